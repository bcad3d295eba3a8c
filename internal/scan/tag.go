package scan

import "github.com/xmlcomb/x/internal/fault"

// Tag holds the attributes of a start tag, namespace declarations among them.
type Tag struct {
	Attrs []Attr
	// Found has bit k set if the attribute whose Expected is k is there.
	Found uint64
	// Others is the number of attributes that are Unexpected and not declarations.
	Others int
	// Qualified is whether any attribute has a prefix or is a declaration.
	Qualified bool
	// Declares is whether any attribute is a declaration.
	Declares bool
	dirty    bool // whether any attribute is

	raw    *[]byte // the window
	cooked []byte  // normalised values, and the names of defaulted attributes
}

// Attr is one attribute. Its Tag has the bytes.
type Attr struct {
	name            int
	value, valueEnd int
	attrForm
}

// attrForm is the part of an Attr that does not depend on where it stands.
type attrForm struct {
	nameLen   int32
	prefixLen int32 // with its colon
	binding   int32 // of its namespace
	flags     attrFlags
	// Expected is the name's index among those that OpenAt was told to expect, or Unexpected.
	Expected uint8
}

type attrFlags uint8

const (
	dirty      attrFlags = 1 << iota // the raw value has references or line ends
	normalised                       // the value is in cooked
	defaulted                        // the name is in cooked too
	unresolved                       // the value is the name of an entity that could not be expanded
)

// Prefixed reports whether the name has a prefix.
func (a *Attr) Prefixed() bool { return a.prefixLen > 0 }

// IsDeclaration reports whether the attribute declares a namespace.
func (a *Attr) IsDeclaration() bool { return a.binding == xmlnsBinding }

// Plain reports whether the value stands as it is in the window, between its Bounds.
func (a *Attr) Plain() bool { return a.flags == 0 }

// Bounds returns where the window has a Plain value.
func (a *Attr) Bounds() (from, to int) { return a.value, a.valueEnd }

// Reset makes t a tag with no attributes.
func (t *Tag) Reset() {
	t.Attrs = t.Attrs[:0]
	t.Found, t.Others, t.Qualified, t.Declares, t.dirty = 0, 0, false, false, false
}

// Name returns the name as the document spells it.
func (t *Tag) Name(a *Attr) []byte {
	if a.flags&defaulted != 0 {
		return t.cooked[a.name : a.name+int(a.nameLen)]
	}
	return (*t.raw)[a.name : a.name+int(a.nameLen)]
}

// Local returns the local name.
func (t *Tag) Local(a *Attr) []byte { return t.Name(a)[a.prefixLen:] }

// Prefix returns the prefix.
func (t *Tag) Prefix(a *Attr) []byte { return t.Name(a)[:max(a.prefixLen-1, 0)] }

// Value returns the normalised value of an attribute that is Readable.
func (t *Tag) Value(a *Attr) []byte {
	if a.flags&normalised != 0 {
		return t.cooked[a.value:a.valueEnd]
	}
	return (*t.raw)[a.value:a.valueEnd]
}

// declaredPrefix returns the prefix that a declaration binds, or nil for the default namespace.
func (t *Tag) declaredPrefix(a *Attr) []byte {
	if a.Prefixed() {
		return t.Local(a)
	}
	return nil
}

// CopyFrom makes t a copy of src that outlives the next token.
func (t *Tag) CopyFrom(src *Tag) {
	t.Found, t.Others, t.Qualified, t.Declares = src.Found, src.Others, src.Qualified, src.Declares
	t.Attrs, t.cooked = append(t.Attrs[:0], src.Attrs...), t.cooked[:0]
	if len(t.Attrs) == 0 {
		return
	}
	// The copy's bytes are all in cooked: first the source's, then the stretch of the window that it uses.
	from, to := t.Attrs[0].name, 0
	for i := range t.Attrs {
		if t.Attrs[i].flags&normalised != 0 {
			t.cooked = append(t.cooked, src.cooked...)
			break
		}
	}
	shift := len(t.cooked) - from
	for i := range t.Attrs {
		a := &t.Attrs[i]
		if a.flags&defaulted == 0 {
			to = a.name + int(a.nameLen)
			a.name += shift
		}
		if a.flags&normalised == 0 {
			to = a.valueEnd
			a.value, a.valueEnd = a.value+shift, a.valueEnd+shift
		}
		a.flags |= normalised | defaulted
	}
	if to > 0 {
		t.cooked = append(t.cooked, (*src.raw)[from:to]...)
	}
}

// appendCooked adds an attribute whose bytes are not in the window.
func (t *Tag) appendCooked(name, value []byte, form attrForm) {
	at := len(t.cooked)
	t.cooked = append(append(t.cooked, name...), value...)
	form.flags |= normalised | defaulted
	t.Attrs = append(t.Attrs, Attr{at, at + len(name), len(t.cooked), form})
}

// cook makes the bytes of cooked from start on the value of a.
func (t *Tag) cook(a *Attr, start int) {
	a.value, a.valueEnd = start, len(t.cooked)
	a.flags = a.flags&^dirty | normalised
}

// AttrSpace returns the namespace of an attribute of an open element.
func (s *Scanner) AttrSpace(a *Attr) string { return s.ns.bindings[a.binding].uri }

// AttrPosition returns where an attribute of the latest tag starts.
func (in *input) AttrPosition(a *Attr) fault.Position {
	if a.flags&defaulted != 0 {
		return in.ElementPosition()
	}
	return in.locate(a.name)
}

// Readable reports whether the value of an attribute of s.Tag is known; if not, it stops the scan.
func (s *Scanner) Readable(a *Attr) bool { return s.ReadableIn(&s.Tag, a) }

// ReadableIn is Readable for a copy of the current element's tag.
func (in *input) ReadableIn(t *Tag, a *Attr) bool {
	if a.flags&unresolved == 0 {
		return true
	}
	in.failUnreadable(t, a)
	return false
}

func (in *input) failUnreadable(t *Tag, a *Attr) {
	in.stopAt(in.AttrPosition(a), unresolvedError(t.Value(a)))
}
