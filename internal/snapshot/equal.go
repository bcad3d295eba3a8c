package snapshot

import (
	"bytes"
	"math"
	"reflect"
	"time"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

// In all comparisons NaN equals NaN, an empty list or map equals nil, and times need the same offset.

// Equal reports whether value is what old, a copy, was. Neither may change between calls.
func (s *Snapshot) Equal(t *shape.Type, old, value unsafe.Pointer) bool {
	s.equal.snapshot = s
	return s.equal.compare(t, old, value)
}

// Same is Equal, but does not look inside the Objects.
func (s *Snapshot) Same(t *shape.Type, old, value unsafe.Pointer) bool {
	if s.Objects == nil {
		return s.Equal(t, old, value)
	}
	return (&comparer{snapshot: s, stopsAtObjects: true}).compare(t, old, value)
}

// Comparer compares values that were made apart, so that functions count only for being there.
// The zero value is ready.
type Comparer struct{ comparer }

// Equal reports whether two values are equal. Neither may change between calls.
func (c *Comparer) Equal(t *shape.Type, a, b unsafe.Pointer) bool { return c.compare(t, a, b) }

type comparer struct {
	snapshot       *Snapshot
	stopsAtObjects bool
	// depth is how many references have been followed to get here; links, how many pointers to more of them in all.
	depth, links int
	// assumed are the pairs that this comparison has entered, once it has reason to suspect sharing or a cycle.
	assumed map[pair]bool
	// unequal are deep pairs that have been found to differ. A caller that descends towards the
	// difference would otherwise look for it anew at each level.
	unequal map[pair]bool
}

type pair struct {
	reference
	other unsafe.Pointer
}

// Nothing is remembered down to the depth shallow, or for the first fewLinks.
const shallow, fewLinks = 12, 256

func (c *comparer) compare(t *shape.Type, a, b unsafe.Pointer) bool {
	c.assumed, c.links = nil, 0
	return c.values(layoutOf(t.Reflect), a, b)
}

func (c *comparer) values(l *layout, a, b unsafe.Pointer) bool {
	for i := range l.members {
		m := &l.members[i]
		p, q := unsafe.Add(a, m.offset), unsafe.Add(b, m.offset)
		var equal bool
		switch {
		case m.kind == text:
			equal = *(*string)(p) == *(*string)(q)
		case m.kind <= float && m.size == 8 && *(*[8]byte)(p) == *(*[8]byte)(q):
			equal = true
		default:
			equal = c.members(m, p, q)
		}
		if !equal {
			return false
		}
	}
	return true
}

func (c *comparer) members(m *member, a, b unsafe.Pointer) bool {
	switch m.kind {
	case float:
		return bytes.Equal(bytesAt(a, m.size), bytesAt(b, m.size)) || isNaN(a, m.size) && isNaN(b, m.size)
	case function:
		f, g := *(*unsafe.Pointer)(a), *(*unsafe.Pointer)(b)
		return f == g || c.snapshot == nil && f != nil && g != nil
	case instant:
		return sameTime(*(*time.Time)(a), *(*time.Time)(b))
	case pointer:
		return c.pointers(m, *(*unsafe.Pointer)(a), *(*unsafe.Pointer)(b))
	case slice:
		p, q := (*shape.Slice)(a), (*shape.Slice)(b)
		return p.Len == q.Len && (p.Len == 0 || c.follow(m, reference{p.Data, m.inner.Type, p.Len}, q.Data))
	case array:
		return c.arrays(m.inner, a, b, m.typ.Len())
	case mapping:
		p, q := *(*unsafe.Pointer)(a), *(*unsafe.Pointer)(b)
		return m.value(a).Len() == m.value(b).Len() && c.follow(m, reference{p, m.inner.Type, mapLength}, q)
	case boxed:
		return c.boxes(m.value(a).Elem(), m.value(b).Elem())
	default:
		return bytes.Equal(bytesAt(a, m.size), bytesAt(b, m.size))
	}
}

func isNaN(p unsafe.Pointer, size uintptr) bool {
	if size == 4 {
		return math.IsNaN(float64(*(*float32)(p)))
	}
	return math.IsNaN(*(*float64)(p))
}

func sameTime(a, b time.Time) bool {
	if a == b { //nolint:staticcheck // identical times need no look at their zones
		return true
	}
	_, offset := a.Zone()
	_, other := b.Zone()
	return a.Equal(b) && offset == other
}

func (c *comparer) pointers(m *member, a, b unsafe.Pointer) bool {
	s := c.snapshot
	switch {
	case a == nil || b == nil || a == b:
		return a == b
	case c.stopsAtObjects && s.Objects[m.inner.Type]:
		return s.Original(a) == s.Original(b)
	case s != nil && m.isTracked():
		// Two constants of an Enum may point to equal values.
		copied := s.copies[reference{b, m.inner.Type, pointerLength}]
		if copied != nil && copied != a {
			return false
		}
	}
	if m.inner.refers {
		c.links++
	}
	return c.follow(m, reference{a, m.inner.Type, pointerLength}, b)
}

// follow compares what two pointers, slices or maps of one length refer to.
func (c *comparer) follow(m *member, a reference, b unsafe.Pointer) bool {
	both := pair{a, b}
	switch {
	case a.at == b || c.assumed != nil && c.assumed[both]:
		return true
	case c.unequal != nil && c.unequal[both]:
		return false
	case c.assumed != nil:
		c.assumed[both] = true
	case c.depth > shallow || c.links > fewLinks:
		c.assumed = make(map[pair]bool)
	}
	c.depth++
	var equal bool
	if a.length == mapLength {
		equal = c.maps(m, a.at, b)
	} else {
		equal = c.arrays(m.inner, a.at, b, max(a.length, 1))
	}
	c.depth--
	if !equal && c.depth > shallow {
		if c.unequal == nil {
			c.unequal = make(map[pair]bool)
		}
		c.unequal[both] = true
	}
	return equal
}

func (c *comparer) arrays(l *layout, a, b unsafe.Pointer, count int) bool {
	if l.isBytes() {
		size := uintptr(count) * l.Size
		return bytes.Equal(bytesAt(a, size), bytesAt(b, size))
	}
	for i := range count {
		p, q := l.At(a, i), l.At(b, i)
		// A copy shares its strings, so an item that has not been touched is often the very same bytes.
		isIntact := c.snapshot != nil && bytes.Equal(bytesAt(p, l.Size), bytesAt(q, l.Size))
		if !isIntact && !c.values(l, p, q) {
			return false
		}
	}
	return true
}

func (c *comparer) maps(m *member, a, b unsafe.Pointer) bool {
	others := m.value(unsafe.Pointer(&b))
	for key, value := range m.value(unsafe.Pointer(&a)).Seq2() {
		other := others.MapIndex(key)
		if !other.IsValid() || !c.values(m.inner, addressOf(value), addressOf(other)) {
			return false
		}
	}
	return true
}

func (c *comparer) boxes(a, b reflect.Value) bool {
	if !a.IsValid() || !b.IsValid() {
		return a.IsValid() == b.IsValid()
	}
	return a.Type() == b.Type() && c.values(layoutOf(a.Type()), addressOf(a), addressOf(b))
}
