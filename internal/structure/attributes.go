package structure

import (
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unsafe"

	"github.com/xmlcomb/x/internal/decode"
	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

var xsiType = xml.Name{Space: scan.XSISpace, Local: "type"}

// openings say which attributes an element may have, beside those of its fields.
type openings struct {
	*Schema
	wildcard *Wildcard
	// names are those of the element's own type.
	names    []xml.Name
	isSimple bool
	mayBeNil bool
	// drops is whether no field would keep such attributes.
	drops bool
}

// admit is the Admit of a shape.Closure.
func (o *openings) admit(name xml.Name, value string, typ xml.Name) error {
	switch {
	case o.drops:
		return admitOnLeaf(name, value, typ)
	case isInstanceAttr(name):
		return o.admitInstanceAttr(name.Local, strings.TrimSpace(value), typ)
	case o.wildcard == nil || !o.wildcard.admits(name.Space):
		return unknownAttr(name)
	}
	return o.checkAttr(name, value, o.wildcard.Process)
}

func isInstanceAttr(name xml.Name) bool {
	return name.Space == scan.XSISpace && slices.Contains([]string{"type", "nil", "schemaLocation", "noNamespaceSchemaLocation"}, name.Local)
}

func unknownAttr(name xml.Name) error {
	if name.Space == scan.XSISpace {
		return fmt.Errorf("unknown attribute xsi:%s", fault.Cut(name.Local))
	}
	return shape.ErrUnknown
}

var errNotNillable = errors.New("the element is not nillable")

func (o *openings) admitInstanceAttr(local, value string, typ xml.Name) error {
	switch {
	case local == "nil" && !o.mayBeNil:
		return errNotNillable
	case local == "nil" && value != "false" && value != "0":
		return fmt.Errorf("%s is not false (a Nillable's Nil says that an element is nil)", fault.Quote(value))
	case local != "type" || slices.Contains(o.names, typ):
		return nil
	}
	named := o.types[typ]
	switch {
	case named == nil:
		return unknownType(typ)
	case !o.isSimple || named.term.Kind == Complex:
		return fmt.Errorf("the type %s cannot stand in for that of the element", spell(typ))
	}
	return nil
}

func unknownType(name xml.Name) error { return fmt.Errorf("the schema has no type %s", spell(name)) }

func spell(name xml.Name) string {
	if name.Space == "" {
		return fault.Cut(name.Local)
	}
	return "{" + fault.Cut(name.Space) + "}" + fault.Cut(name.Local)
}

// admitOnLeaf refuses what would be lost: a string or a number has no room for attributes.
func admitOnLeaf(name xml.Name, _ string, _ xml.Name) error {
	switch {
	case !isInstanceAttr(name):
		return unknownAttr(name)
	case name.Local == "nil":
		return errNotNillable
	}
	return fmt.Errorf("the element's Go type has no room for xsi:%s (xdescribe -xsi gives it some)", name.Local)
}

// checkAttr checks an attribute that a wildcard admits against its global declaration.
func (s *Schema) checkAttr(name xml.Name, value string, process Process) error {
	declared := s.attributes[name]
	switch {
	case process == Skip || declared == nil && process == Lax:
		return nil
	case declared == nil:
		return fmt.Errorf("the schema does not declare the attribute %s", spell(name))
	}
	return declared.checkText([]byte(value))
}

// checkText checks a text by a simple type, unless that needs the prefixes of the document.
func (g *global) checkText(text []byte) error {
	if g.scalar == nil {
		return nil
	}
	n := g.scalar()
	if usesPrefixes(n) {
		return nil
	}
	err := decode.DetachedText(n, n.Type.New(), text)
	if err != nil {
		return fmt.Errorf("%s %w", fault.Quote(text), err)
	}
	return nil
}

func usesPrefixes(n *shape.Node) bool {
	base := n.BaseScalar()
	if base != nil && base.Kind == shape.List {
		return usesPrefixes(base.Inner)
	}
	return base == nil || base.NeedsScope()
}

// typedText returns the rule that the text of an element of a simple type also fits its xsi:type.
func (s *Schema) typedText(text shape.Field, attrsOffset uintptr) func(unsafe.Pointer) error {
	return func(record unsafe.Pointer) error {
		named := s.types[s.typeIn(*(*[]xml.Attr)(unsafe.Add(record, attrsOffset)))]
		if named == nil || usesPrefixes(text.Node) {
			return nil
		}
		written, err := encode.AppendDetachedText(nil, text.Node, unsafe.Add(record, text.Offset))
		if err != nil {
			return nil // the text's own field reports that
		}
		return named.checkText(written)
	}
}

// typeIn returns the xsi:type among an element's other attributes, which have the declaration that it needs.
func (s *Schema) typeIn(attrs []xml.Attr) xml.Name {
	i := slices.IndexFunc(attrs, func(a xml.Attr) bool { return a.Name == xsiType })
	if i < 0 {
		return xml.Name{}
	}
	value := strings.TrimSpace(attrs[i].Value)
	name, declaration := s.resolve(value, true), xml.Name{Local: "xmlns"}
	if prefix, _, isPrefixed := strings.Cut(value, ":"); isPrefixed {
		declaration = xml.Name{Space: "xmlns", Local: prefix}
	}
	for _, a := range attrs {
		if a.Name == declaration {
			name.Space = a.Value
		}
	}
	return name
}
