package generate

import (
	"encoding/xml"
	"reflect"
	"strconv"
	"unsafe"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/schema"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/structure"
)

// builder makes the Terms that a model's source would, for types made by reflection. Those cannot
// refer to themselves, so their pointers, slices and interfaces say nothing of what they hold.
// A mapped type is left as the schema has it, or is any markup.
type builder struct {
	*model
	schema *structure.Schema
	nodes  map[*simple]*shape.Node
	types  map[*definition]reflect.Type
}

func newBuilder(m *model) *builder {
	b := &builder{model: m, nodes: make(map[*simple]*shape.Node), types: make(map[*definition]reflect.Type)}
	// All is made now, since documents may be read on several goroutines.
	for _, s := range m.simples {
		b.simpleNode(s)
	}
	for _, d := range m.definitions {
		b.definitionType(d)
	}
	b.schema = &structure.Schema{Declare: b.declarations}
	return b
}

func (b *builder) declarations() []structure.Declaration {
	var all []structure.Declaration
	for _, binding := range b.bindings {
		all = append(all, structure.Declaration{Kind: structure.Prefix, Prefix: binding.Prefix, Space: binding.Space})
	}
	add := func(kind structure.DeclarationKind, entries []entry) {
		for _, e := range entries {
			all = append(all, structure.Declaration{Kind: kind, Names: []string{b.spell(e.name)}, Term: b.term(e.expr)})
		}
	}
	add(structure.GlobalElement, b.elements)
	add(structure.GlobalAttribute, b.attributes)
	add(structure.GlobalType, b.model.types)
	return all
}

var termKinds = map[call]structure.TermKind{
	elementCall: structure.Element, attributeCall: structure.Attribute, derivedCall: structure.Derived, pointerCall: structure.Pointer,
}

func (b *builder) term(e *expr) *structure.Term {
	scalar := func(n *shape.Node) *structure.Term {
		return &structure.Term{Kind: structure.Simple, Key: n, Node: func() *shape.Node { return n }}
	}
	switch e.call {
	case simpleCall, plainCall:
		return scalar(b.simpleNode(e.simple))
	case userCall:
		return scalar(shape.Of(x.InnerXML))
	case textCall:
		return scalar(shape.Of(x.String))
	case complexCall:
		d := e.definition
		return &structure.Term{Kind: structure.Complex, Key: d, Type: b.types[d], Describe: func(v unsafe.Pointer) structure.Part { return b.part(d, v) }}
	case nilCall:
		return &structure.Term{Kind: structure.Nillable, Inner: b.term(e.inner), Type: b.typeOf(e)}
	case anyCall:
		return &structure.Term{Kind: structure.Any, Wildcard: e.wildcard.built()}
	case anyTypeCall:
		return &structure.Term{Kind: structure.AnyType}
	}
	return &structure.Term{Kind: termKinds[e.call], Name: b.spell(e.name), Inner: b.term(e.inner)}
}

func (w *wildcard) built() structure.Wildcard {
	process := map[schema.Process]structure.Process{schema.Strict: structure.Strict, schema.Lax: structure.Lax, schema.Skip: structure.Skip}[w.Process]
	if w.Not {
		return structure.Wildcard{Except: w.Spaces, Process: process}
	}
	return structure.Wildcard{Only: append([]string{}, w.Spaces...), Process: process}
}

var partKinds = map[binder]structure.PartKind{
	one: structure.One, optional: structure.Optional, orZero: structure.OrZero, repeated: structure.Repeated,
	otherAttrs: structure.OtherAttrs, order: structure.Order, texts: structure.Texts,
}

func (b *builder) part(d *definition, v unsafe.Pointer) structure.Part {
	p := structure.Part{Kind: structure.Sequence, Field: v}
	if d.form == interfaceForm {
		p.Kind = structure.Choice
	} else if d.unordered {
		p.Kind = structure.All
	}
	for _, e := range d.alternatives {
		p.Parts = append(p.Parts, structure.Part{Kind: structure.Case, Term: b.term(e)})
	}
	for i, f := range d.allFields() {
		member := structure.Part{Kind: partKinds[f.binder()], Field: unsafe.Add(v, b.types[d].Field(i).Offset), Min: f.min, Max: f.max}
		if f.expr != nil {
			member.Term = b.term(f.expr)
		}
		p.Parts = append(p.Parts, member)
	}
	if d.anyAttribute != nil {
		p.Parts = append(p.Parts, structure.Part{Kind: structure.AnyAttribute, Wildcard: d.anyAttribute.built()})
	}
	return p
}

var (
	pointerType = reflect.TypeFor[unsafe.Pointer]()
	attrsType   = reflect.TypeFor[[]xml.Attr]()
	fieldTypes  = map[binder]reflect.Type{
		optional: pointerType, repeated: reflect.TypeFor[[]struct{}](),
		otherAttrs: attrsType, order: reflect.TypeFor[[]int](), texts: reflect.TypeFor[[]string](),
	}
)

func (b *builder) definitionType(d *definition) reflect.Type {
	switch {
	case b.types[d] != nil:
	case d.form == interfaceForm:
		b.types[d] = reflect.TypeFor[any]()
	case d.form == textForm:
		b.types[d] = reflect.TypeFor[string]()
	default:
		var fields []reflect.StructField
		for i, f := range d.allFields() {
			t := fieldTypes[f.binder()]
			if t == nil {
				t = b.typeOf(f.expr)
			}
			fields = append(fields, reflect.StructField{Name: "F" + strconv.Itoa(i), Type: t})
		}
		fields[0].Tag = reflect.StructTag(d.name) // which keeps apart two structs that have the same fields
		b.types[d] = reflect.StructOf(fields)
	}
	return b.types[d]
}

func (b *builder) typeOf(e *expr) reflect.Type {
	switch e = e.value(); {
	case e.definition != nil:
		return b.definitionType(e.definition)
	case e.simple != nil:
		return b.simpleNode(e.simple).Type.Reflect
	case e.call == userCall:
		return reflect.TypeFor[string]()
	case e.call == pointerCall:
		return pointerType
	case e.call == nilCall:
		return reflect.StructOf([]reflect.StructField{
			{Name: "Value", Type: b.typeOf(e.inner)}, {Name: "Nil", Type: reflect.TypeFor[bool]()}, {Name: "Attrs", Type: attrsType},
		})
	}
	return reflect.TypeFor[x.Node]()
}

// document returns the description of a root, whose values are pointers.
func (b *builder) document(r *root) x.Decoder[any] {
	return shape.DecoderOf[x.Decoder[any]](shape.Lazy(func() shape.Node {
		n := b.schema.Build(&structure.Term{Kind: structure.Pointer, Inner: b.term(r.expr)})
		box := func(dst, src unsafe.Pointer) error {
			*(*any)(dst) = n.Type.ValueAt(src).Interface()
			return nil
		}
		unbox := func(dst, src unsafe.Pointer) error {
			v := reflect.ValueOf(*(*any)(src))
			if !v.IsValid() || v.Type() != n.Type.Reflect {
				return shape.ErrOtherType
			}
			n.Type.ValueAt(dst).Set(v)
			return nil
		}
		return shape.AsOf(shape.TypeOf[any](), n, box, unbox)
	}))
}

// verify returns the first fault in the descriptions. One plan serves all the roots and global elements.
func (b *builder) verify() error {
	if err := b.verifySimpleTypes(); err != nil {
		return err
	}
	var terms []*structure.Term
	for _, r := range b.roots {
		terms = append(terms, b.term(r.expr))
	}
	for _, e := range b.elements {
		terms = append(terms, b.term(&expr{call: elementCall, name: e.name, inner: e.expr}))
	}
	all := &structure.Term{Kind: structure.Complex, Key: b, Type: reflect.ArrayOf(len(terms), pointerType)}
	all.Describe = func(v unsafe.Pointer) structure.Part {
		p := structure.Part{Kind: structure.Sequence}
		for i, t := range terms {
			p.Parts = append(p.Parts, structure.Part{Kind: structure.Optional, Field: unsafe.Add(v, i*int(pointerType.Size())), Term: t})
		}
		return p
	}
	if err := carry(b.schema.Build(all)).Err(); err != nil {
		return b.roots[0].element.At.Errorf("the schema cannot be described: %v", err)
	}
	return nil
}
