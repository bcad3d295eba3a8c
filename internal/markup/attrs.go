package markup

import (
	"encoding/xml"
	"strings"

	"github.com/xmlcomb/x/internal/scan"
)

// Bindings are the prefixes that a description binds, and so declares whenever it writes.
type Bindings interface {
	// SpaceOf returns the namespace of a prefix, or "".
	SpaceOf(prefix string) string
	// HasPrefixFor reports whether a namespace is bound to a prefix other than "".
	HasPrefixFor(space string) bool
}

// AttrList collects attributes of one start tag for OtherAttrs. Each comes after the declarations
// that its value may refer to, in the form that encoding/xml gives them. An undeclared prefix
// is shown by a declaration with no namespace.
type AttrList struct {
	Attrs []xml.Attr
	// Bound are left out, as writing restores them.
	Bound Bindings

	declared prefixSet
}

// Add adds an attribute of the current element of s. prefix is that of its name, and value is
// attr's own.
func (l *AttrList) Add(s *scan.Scanner, attr xml.Attr, prefix, value []byte) {
	// Most documents have no prefixes, and their element is written with none either.
	if len(prefix) == 0 && !s.HasPrefixes() && (s.Space() == "" || !l.Bound.HasPrefixFor(s.Space())) {
		l.Attrs = append(l.Attrs, attr)
		return
	}
	if _, bound := s.Resolve(prefix); !bound {
		l.declare(s, prefix, "")
	}
	if attr.Name.Space != scan.XMLSpace {
		l.declareMentioned(s, value, attr.Name == xml.Name{Space: scan.XSISpace, Local: "type"})
		l.declareDefault(s, value)
	}
	l.Attrs = append(l.Attrs, attr)
}

// declareMentioned adds the declarations of a value's prefixes. That of a type is always added.
func (l *AttrList) declareMentioned(s *scan.Scanner, value []byte, isType bool) {
	for prefix := range Mentions(value) {
		space, bound := s.Resolve(prefix)
		if bound && (isType || l.Bound.SpaceOf(s.Intern(prefix)) != space) {
			l.declare(s, prefix, space)
		}
	}
}

// declareDefault adds the default namespace, unless writing restores it.
func (l *AttrList) declareDefault(s *scan.Scanner, value []byte) {
	space, _ := s.Resolve(nil)
	if space != "" && space != ImpliedDefault(l.Bound, s.Space()) && UsesDefault(value) {
		l.declare(s, nil, space)
	}
}

// ImpliedDefault returns the default namespace of an AttrList that declares none: its element's own
// or, if the description has a prefix for that, the description's.
func ImpliedDefault(bound Bindings, elementSpace string) string {
	if bound.HasPrefixFor(elementSpace) {
		return bound.SpaceOf("")
	}
	return elementSpace
}

func (l *AttrList) declare(s *scan.Scanner, prefix []byte, space string) {
	if l.declared.has(prefix) {
		return
	}
	name := xml.Name{Local: "xmlns"}
	kept := s.Intern(prefix)
	if kept != "" {
		name = xml.Name{Space: "xmlns", Local: kept}
	}
	l.declared.add(kept)
	l.Attrs = append(l.Attrs, xml.Attr{Name: name, Value: space})
}

// Declared returns the prefix that an attribute declares, if it is a declaration.
func Declared(name xml.Name) (prefix string, ok bool) {
	switch {
	case name.Space == "xmlns":
		return name.Local, name.Local != ""
	case name.Space != "" || !strings.HasPrefix(name.Local, "xmlns"):
		return "", false
	}
	// Users of encoding/xml put the prefix into the local name, to have it written as it is.
	prefix, ok = strings.CutPrefix(name.Local, "xmlns:")
	if !ok {
		return "", name.Local == "xmlns"
	}
	return prefix, prefix != ""
}

// MarksUndeclared reports whether an attribute of an AttrList says that a prefix has no declaration.
func MarksUndeclared(a *xml.Attr) bool {
	if a.Value != "" {
		return false
	}
	prefix, _ := Declared(a.Name)
	return prefix != ""
}
