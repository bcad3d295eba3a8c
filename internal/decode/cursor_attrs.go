package decode

import (
	"cmp"
	"encoding/xml"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// Attr returns an attribute of the current element, and fails if it is required and absent.
func (c *Cursor) Attr(text string, required bool) (string, bool) {
	if !c.ok() {
		return "", false
	}
	m, l := c.m, c.current
	i := -1
	if l.env == &noTuning {
		i = l.findPlainAttr(text)
	}
	if i < 0 {
		name := c.pattern(text, plan.AttrName)
		if name == nil {
			return "", false
		}
		i = m.findAttr(l.tag, name)
		if i < 0 && required {
			c.failMissingAttr(name)
		}
	}
	if i < 0 {
		return "", false
	}
	l.markRead(i)
	a := &l.tag.Attrs[i]
	if a.Plain() && m.Expand == nil {
		return m.keepPlain(a), true
	}
	return m.keep(m.value(l.tag, a)), c.ok()
}

// keepPlain returns the value of a Plain attribute of the scanner's own tag.
func (m *machine) keepPlain(a *scan.Attr) (value string) {
	in := m.s.View()
	from, to := a.Bounds()
	if !m.hasRoomFor(to - from) {
		return m.keep(in.Bytes(from, to))
	}
	m.keepShort(unsafe.Pointer(&value), in, from, to)
	return value
}

// findPlainAttr returns the index of the attribute that is spelled name and has no prefix, or -1.
// That is the only one that such a name fits, unless it is tuned, and it shows the name to be valid.
func (l *level) findPlainAttr(name string) int {
	// Attributes are mostly asked for in their order, so the search starts after the last one found.
	i := l.tag.FindPlain(name, l.nextAttr)
	l.nextAttr = i + 1
	return i
}

func (c *Cursor) failMissingAttr(name *plan.Name) {
	t, found := c.current.tag, ""
	for i := 0; i < len(t.Attrs) && found == ""; i++ {
		a := &t.Attrs[i]
		seen := c.m.seenAttr(t, a)
		detail := resemblance(name, &seen)
		if detail != "" && !a.IsDeclaration() {
			found = "; found " + fault.Cut(t.Name(a)) + detail
		}
	}
	c.Fail(fault.New(fault.Missing, "missing the attribute %s%s", name.String(), found))
}

// ReadAttr is a short cut for Read, if n is an untuned Attr of one of the engine's own scalars, which
// may be optional. Finding and running a plan would cost several times as much as the parsing. It
// reports false, and has done nothing, if it does not apply or if anything is amiss.
// dst is zero, and may be on the stack.
func (c *Cursor) ReadAttr(n *shape.Node, dst unsafe.Pointer) bool {
	attr := n
	if n.Kind.MayBeAbsent() {
		attr = n.Inner
	}
	if attr.Kind != shape.Attr || attr.Habits != (shape.Habits{}) || !attr.Inner.IsSelfContained() || !c.ok() {
		return false
	}
	m, l := c.m, c.current
	// The engine's own scalars call no other code, keep no pointer to dst, and leave it alone on error.
	result := offHeap(dst)
	i := l.findPlainAttr(attr.Name)
	if i < 0 {
		isAbsent := n != attr && c.lacksAttr(attr.Name)
		if isAbsent && n.Kind == shape.Default {
			n.Type.CopyOne(result, n.Value)
		}
		return isAbsent
	}
	a := &l.tag.Attrs[i]
	if m.Expand != nil || !m.s.ReadableIn(l.tag, a) {
		return false
	}
	text, value := l.tag.Value(a), result
	if n.Kind == shape.Optional {
		value = attr.Type.New()
	}
	if len(text) == 0 || m.scalar(attr.Inner, value, text, 0) != nil {
		return false
	}
	if n.Kind == shape.Optional {
		*(*unsafe.Pointer)(result) = value
	}
	l.markRead(i)
	return true
}

// lacksAttr reports whether text is a valid name, and the current element has no attribute that it fits.
func (c *Cursor) lacksAttr(text string) bool {
	name, err := c.m.pattern(cmp.Or(c.current.own, &noTuning), text, plan.AttrName)
	return err == nil && c.m.findAttr(c.current.tag, name) < 0
}

// fillAttr sets a zero dst to an attribute, as encoding/xml has it.
func (m *machine) fillAttr(dst *xml.Attr, t *scan.Tag, a *scan.Attr) {
	if a.Prefixed() {
		dst.Name.Space = m.s.AttrSpace(a)
		if dst.Name.Space == "" || a.IsDeclaration() {
			dst.Name.Space = m.s.Intern(t.Prefix(a))
		}
	}
	dst.Name.Local = m.knownName("", t.Local(a)).Local
	if a.Plain() && m.Expand == nil {
		dst.Value = m.keepPlain(a)
	} else {
		dst.Value = m.keep(m.value(t, a))
	}
}
