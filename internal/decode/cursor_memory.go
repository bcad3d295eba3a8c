package decode

import (
	"bytes"
	"encoding/xml"
	"unsafe"

	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/tree"
)

// handScratch is the memory that cursors and trees reuse from run to run.
type handScratch struct {
	ahead lookahead
	// idleLevels are linked through their outer.
	idleLevels     *level
	levelsOpened   int
	patterns       *patternCache
	recentBindings [8]boundEnv
	names          *nameCache
	tokens         tokenSlabs
	spellings      tree.Recorder
	// placesAsked is whether a Custom has asked where it is, so that workers must be told.
	placesAsked bool
	// sharedOut is whether workers have read ahead of the scanner.
	sharedOut bool
}

func (h *handScratch) recycled() handScratch {
	// A few levels serve most documents. One odd tag or document must not stay in the pool.
	const keptLevels, keptAttrs = 16, 64
	var kept *level
	for l, n := h.idleLevels, 0; l != nil && n < keptLevels; n++ {
		next := l.outer
		if cap(l.saved.Attrs) <= keptAttrs {
			*l = level{outer: kept, saved: l.saved, read: l.read}
			kept = l
		}
		l = next
	}
	return handScratch{
		ahead: lookahead{text: scan.Recycle(h.ahead.text)}, idleLevels: kept,
		patterns: h.patterns, recentBindings: h.recentBindings, names: h.names, tokens: h.tokens, spellings: h.spellings,
	}
}

// tokenSlabs are the unused ends of the arrays that tokens are cut from. What has been cut is never
// touched again, and points into no older slab of its kind, so a kept token holds on to little.
type tokenSlabs struct {
	attrs  []xml.Attr
	starts []xml.StartElement
	texts  []xml.CharData
}

const (
	attrsInSlab  = 64
	tokensInSlab = 32
)

// cut takes n zero values from a slab, which it replaces by one of the given size if need be.
func cut[E any](slab *[]E, n, size int) []E {
	if n > len(*slab) {
		if n > size/2 {
			return make([]E, n)
		}
		*slab = make([]E, size)
	}
	values := (*slab)[:n:n]
	*slab = (*slab)[n:]
	return values
}

// charData returns a token with a copy of text.
func (m *machine) charData(text []byte) xml.Token {
	if len(text) == 0 || len(text) > maxSlabString {
		return xml.CharData(bytes.Clone(text))
	}
	// The copy is seen only as these bytes, never as a string, so the caller may change it.
	kept := m.keep(text)
	data := &cut(&m.tokens.texts, 1, tokensInSlab)[0]
	*data = unsafe.Slice(unsafe.StringData(kept), len(kept))
	return boxed(anyCharData, unsafe.Pointer(data))
}

// startElement returns a token of the name and the attributes.
func (m *machine) startElement(name xml.Name, attrs []xml.Attr) xml.Token {
	start := &cut(&m.tokens.starts, 1, tokensInSlab)[0]
	start.Name, start.Attr = name, attrs
	return boxed(anyStartElement, unsafe.Pointer(start))
}

var anyCharData, anyStartElement xml.Token = xml.CharData(nil), xml.StartElement{}

// boxed returns a token of like's type whose value is *value, which must never change again.
// A conversion would allocate a copy, and that is a third of the cost of a token.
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
