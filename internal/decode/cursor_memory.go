package decode

import (
	"bytes"
	"encoding/xml"
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/tree"
)

// handScratch is the memory that cursors and trees reuse from run to run.
type handScratch struct {
	ahead lookahead
	// levels is a stack for all the machine's cursors. Those beyond openLevels are idle.
	levels       []*level
	openLevels   int
	levelsOpened int
	patterns     *patternCache
	rebindings   [8]rebinding
	boundPlans   map[boundPlanKey]*plan.Compiled
	names        *nameCache
	tokens       tokenSlabs
	spellings    tree.Recorder
	// placesAsked is whether a Custom has asked where it is, so that workers must be told.
	placesAsked bool
	// sharedOut is whether workers have read ahead of the scanner.
	sharedOut bool
}

func (h *handScratch) recycled() handScratch {
	// A few levels serve most documents. One odd tag or document must not stay in the pool.
	const keptLevels, keptAttrs = 16, 64
	kept := h.levels[:min(len(h.levels), keptLevels)]
	if len(kept) < len(h.levels) {
		kept = slices.Clone(kept)
	}
	for _, l := range kept {
		if cap(l.saved.Attrs) > keptAttrs {
			*l = level{index: l.index}
		}
		l.tag = nil // it may be the scanner's
	}
	return handScratch{
		ahead: lookahead{text: scan.Recycle(h.ahead.text)}, levels: kept,
		patterns: h.patterns, rebindings: h.rebindings, names: h.names, tokens: h.tokens, spellings: h.spellings,
	}
}

// tokenSlabs are the arrays that tokens are cut from.
type tokenSlabs struct {
	attrs  slab[xml.Attr]
	starts slab[xml.StartElement]
	texts  slab[xml.CharData]
}

// slab spares small values an allocation each. What has been cut is never touched again, and points
// into no older slab of its kind, so a value that is kept holds on to little.
type slab[E any] struct {
	values []E
	used   int
}

// slabLen is how many values a slab has. With the allocator's header, these fill its size classes.
const slabLen = 85

// cut takes n zero values.
func (s *slab[E]) cut(n int) []E {
	if s.used+n > len(s.values) {
		if n > slabLen/2 {
			return make([]E, n)
		}
		s.values, s.used = make([]E, slabLen), 0
	}
	s.used += n
	return s.values[s.used-n : s.used : s.used]
}

// charData returns a token with a copy of text.
func (m *machine) charData(text []byte) xml.Token {
	if len(text) == 0 || len(text) > maxSlabString {
		return xml.CharData(bytes.Clone(text))
	}
	// The copy is seen only as these bytes, never as a string, so the caller may change it.
	kept := m.keep(text)
	data := &m.tokens.texts.cut(1)[0]
	*data = unsafe.Slice(unsafe.StringData(kept), len(kept))
	return boxed(anyCharData, unsafe.Pointer(data))
}

// startElement returns a token of the name and the attributes.
func (m *machine) startElement(name xml.Name, attrs []xml.Attr) xml.Token {
	start := &m.tokens.starts.cut(1)[0]
	start.Name, start.Attr = name, attrs
	return boxed(anyStartElement, unsafe.Pointer(start))
}

var anyCharData, anyStartElement xml.Token = xml.CharData(nil), xml.StartElement{}

// boxed returns a token of like's type whose value is *value, which must never change again.
// A conversion would allocate a copy for each token.
func boxed(like xml.Token, value unsafe.Pointer) xml.Token {
	type emptyInterface struct{ dynamicType, value unsafe.Pointer }
	(*emptyInterface)(unsafe.Pointer(&like)).value = value
	return like
}

// sameMemory is a comparison that costs nothing for long strings, and may miss that two are equal.
func sameMemory(a, b string) bool {
	return len(a) == len(b) && (a == "" || unsafe.StringData(a) == unsafe.StringData(b))
}

// offHeap hides p from escape analysis, for a callee that keeps no pointer to it.
//
//go:nosplit
//go:nocheckptr
func offHeap(p unsafe.Pointer) unsafe.Pointer {
	address := uintptr(p)
	return *(*unsafe.Pointer)(unsafe.Pointer(&address))
}
