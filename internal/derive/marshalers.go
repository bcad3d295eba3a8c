package derive

import (
	"cmp"
	"encoding/xml"
	"reflect"
	"slices"
	"strings"
	"unsafe"

	"github.com/xmlcomb/x/internal/decode"
	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// This file describes the elements that encoding/xml reads or writes, because a method wants
// its Decoder or Encoder.

// byMethods describes a type that needsElementMethods.
func (d *deriver) byMethods(u usage) *shape.Node {
	n := handOf(u)
	if has[xml.Unmarshaler](u.Type) {
		return n
	}
	u.tagged = true
	return d.exactly(n, func(exact *deriver) *shape.Node { return exact.inside(u) })
}

// textElement describes an element that the scalar n reads.
func (d *deriver) textElement(u usage, n *shape.Node) *shape.Node {
	switch {
	case d.exact:
		base := n.BaseScalar()
		base.Untuned = true
	case u.tagged && n.Kind == shape.Atomic && n.Scalar.IsReadOnly() && hasVisibleParts(u.Type):
		// With UnmarshalText alone, a type is written by its fields or items.
		return split(n, handOf(u))
	}
	return n
}

// hasVisibleParts reports whether encoding/xml finds anything to write in t.
func hasVisibleParts(t reflect.Type) bool {
	return t.Kind() == reflect.Slice || t.Kind() == reflect.Array ||
		t.Kind() == reflect.Struct && slices.ContainsFunc(reflect.VisibleFields(t), reflect.StructField.IsExported)
}

// hand is a decode.Hand, an encode.Hand and an encode.ElementHand that leave a type to encoding/xml.
type hand struct {
	typ      reflect.Type
	pointers methods[any]
	// name is that of usage; own is the tag of the type's XMLName.
	name string
	own  xml.Name
	// mayRename is whether a value has a say in its element's name, other than by MarshalXML.
	mayRename bool
}

func handOf(u usage) *shape.Node {
	h := &hand{typ: u.Type, name: u.name}
	h.pointers, _ = methodsOf[any](u.Type)
	if own, named := nameTag(u.Type); named {
		h.own = xml.Name{Space: own.space, Local: own.name}
	}
	h.mayRename = u.Kind() == reflect.Interface || hasXMLName(u.Type)
	n := leaf(shape.Custom, u.Type)
	n.Hand = h
	return n
}

// hasXMLName reports whether encoding/xml takes the name of t's element from a field.
func hasXMLName(t reflect.Type) bool {
	if t.Kind() != reflect.Struct || writesItself(t) {
		return false
	}
	_, found := t.FieldByName(xmlName)
	return found
}

func (*hand) CanWrite() bool { return true }

func (h *hand) Read(c *decode.Cursor, dst unsafe.Pointer) {
	if h.typ.Kind() == reflect.Interface {
		// encoding/xml would drop the element without a word.
		c.Fail(fault.New(fault.Definition, "Auto: "+unknownType, h.typ))
		return
	}
	c.Unmarshal(h.pointers.at(dst))
}

func (h *hand) WriteElement(w *encode.Writer, name xml.Name, src unsafe.Pointer) {
	if name.Local != plan.Wildcard && strings.Contains(h.name, ":") {
		name = xml.Name{Local: h.name}
	}
	w.Marshal(func(e *xml.Encoder) error { return h.encode(e, name, src) })
}

// Write serves where the element has been opened, as for a map's entry.
func (h *hand) Write(w *encode.Writer, src unsafe.Pointer) {
	w.MarshalInside(h.typ, func(e *xml.Encoder) error { return h.encode(e, xml.Name{Local: plan.Wildcard}, src) })
}

// encode writes the value as a field whose elements have the given name, which may be the wildcard.
func (h *hand) encode(e *xml.Encoder, name xml.Name, src unsafe.Pointer) error {
	isFree := name.Local == plan.Wildcard
	if isFree {
		name = cmp.Or(h.own, xml.Name{Local: cmp.Or(h.name, typeName(h.typ))})
	}
	v := h.pointers.at(src)
	if !h.mayRename {
		return e.EncodeElement(v, xml.StartElement{Name: name})
	}
	return encodeRenamed(e, reflect.ValueOf(v), name, isFree || h.typ.Kind() == reflect.Interface)
}

// encodeRenamed lets an XMLName count, as it does in a field but not in EncodeElement. Unless
// the name is free, it can only add a namespace, so that the element still reads back.
func encodeRenamed(e *xml.Encoder, v reflect.Value, name xml.Name, isFree bool) error {
	for links := 0; v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface; links++ {
		if v.IsNil() {
			return nil
		}
		if links > longestChain {
			return encode.ErrRunaway
		}
		v = v.Elem()
	}
	t := v.Type()
	if t.Kind() == reflect.Slice && !writesItself(t) && hasXMLName(pointee(t.Elem())) {
		for i := range v.Len() {
			if err := encodeRenamed(e, v.Index(i), name, isFree); err != nil {
				return err
			}
		}
		return nil
	}
	own := xmlNameOf(v)
	if own.Local != "" && (isFree || localPart(own.Local) == name.Local) {
		name = xml.Name{Space: cmp.Or(own.Space, name.Space), Local: own.Local}
	}
	if v.CanAddr() {
		v = v.Addr()
	}
	return e.EncodeElement(v.Interface(), xml.StartElement{Name: name})
}

// xmlNameOf returns the name that v's XMLName gives by its tag or its value, if any.
func xmlNameOf(v reflect.Value) xml.Name {
	if !hasXMLName(v.Type()) {
		return xml.Name{}
	}
	if own, named := nameTag(v.Type()); named {
		return xml.Name{Space: own.space, Local: own.name}
	}
	if !hasOwnXMLName(v.Type()) {
		return xml.Name{}
	}
	name, _ := reflect.TypeAssert[xml.Name](v.FieldByName(xmlName))
	return name
}
