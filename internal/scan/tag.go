package scan

// Tag holds the attributes of a start tag, namespace declarations among them.
type Tag struct {
	Attrs []Attr
	// Qualified is whether any attribute has a prefix or is a declaration.
	Qualified bool

	raw    []byte // the window
	cooked []byte // normalised values, and the names of defaulted attributes
}

// Attr is one attribute. Its Tag has the bytes.
type Attr struct {
	name, local, nameEnd int
	value, valueEnd      int
	space                int
	flags                uint8
}

const (
	dirty      uint8 = 1 << iota // the raw value has references or line ends
	normalised                   // the value is in cooked
	defaulted                    // the name is in cooked too
	unresolved                   // the value is the name of an entity that could not be expanded
)

// Prefixed reports whether the name has a prefix.
func (a *Attr) Prefixed() bool { return a.local > a.name }

// IsDeclaration reports whether the attribute declares a namespace.
func (a *Attr) IsDeclaration() bool { return a.space == xmlnsBinding }

// Name returns the name as the document spells it.
func (t *Tag) Name(a *Attr) []byte {
	if a.flags&defaulted != 0 {
		return t.cooked[a.name:a.nameEnd]
	}
	return t.raw[a.name:a.nameEnd]
}

// Local returns the local name.
func (t *Tag) Local(a *Attr) []byte { return t.Name(a)[a.local-a.name:] }

// Prefix returns the prefix.
func (t *Tag) Prefix(a *Attr) []byte { return t.Name(a)[:max(a.local-a.name-1, 0)] }

// Value returns the normalised value of an attribute that is Readable.
func (t *Tag) Value(a *Attr) []byte {
	if a.flags&normalised != 0 {
		return t.cooked[a.value:a.valueEnd]
	}
	return t.raw[a.value:a.valueEnd]
}

// CopyFrom makes t a copy of src that outlives the next token.
func (t *Tag) CopyFrom(src *Tag) {
	*t = Tag{Attrs: t.Attrs[:0], Qualified: src.Qualified, cooked: t.cooked[:0]}
	for i := range src.Attrs {
		from := &src.Attrs[i]
		a := t.appendCooked(src.Name(from), from.local-from.name, src.Value(from))
		a.space, a.flags = from.space, a.flags|from.flags&unresolved
	}
}

// appendCooked adds an attribute whose bytes are not in the window.
func (t *Tag) appendCooked(name []byte, local int, value []byte) *Attr {
	at := len(t.cooked)
	t.cooked = append(append(t.cooked, name...), value...)
	t.Attrs = append(t.Attrs, Attr{
		name: at, local: at + local, nameEnd: at + len(name), value: at + len(name), valueEnd: len(t.cooked),
		flags: normalised | defaulted,
	})
	return &t.Attrs[len(t.Attrs)-1]
}

// AttrSpace returns the namespace of an attribute of an open element.
func (s *Scanner) AttrSpace(a *Attr) string { return s.bindings[a.space].uri }

// Readable reports whether the value of an attribute of s.Tag is known; if not, it stops the scan.
func (s *Scanner) Readable(a *Attr) bool { return s.ReadableIn(&s.Tag, a) }

// ReadableIn is Readable for a copy of the current element's tag.
func (s *Scanner) ReadableIn(t *Tag, a *Attr) bool {
	if a.flags&unresolved == 0 {
		return true
	}
	s.stopAt(s.AttrPosition(a), unresolvedError(t.Value(a)))
	return false
}
