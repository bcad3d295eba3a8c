package x

import (
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

// This file builds the Nodes of the combinators. Its functions are kept from inlining, which
// would copy them into the code of every described type.

func untyped(kind shape.Kind, t nilPointer) *description {
	return describing(shape.Node{Kind: kind, Type: typeOf(t)})
}

// around returns a description that has d inside it, and d's type.
func (d *description) around(kind shape.Kind) *description {
	outer := new(description)
	outer.node.Kind, outer.node.Inner, outer.node.Type = kind, &d.node, d.node.Type
	return outer
}

//go:noinline
func (d *description) named(kind shape.Kind, name string) *description {
	outer := d.around(kind)
	outer.node.Name = name
	return outer
}

//go:noinline
func (d *description) when(attr, value string) *description {
	outer := d.named(shape.When, attr)
	outer.node.Text = value
	return outer
}

//go:noinline
func (d *description) withDefault(value unsafe.Pointer) *description {
	return describing(shape.DefaultOf(&d.node, value))
}

//go:noinline
func (d *description) checked(isNil bool, rule func(unsafe.Pointer) error) *description {
	if isNil {
		return faulty(d.node.Type, "Check is given a nil function")
	}
	outer := d.around(shape.Check)
	outer.node.Rule = rule
	return outer
}

//go:noinline
func (d *description) inNamespace(prefix, uri string, aliases []string) *description {
	outer := d.named(shape.Namespace, prefix)
	outer.node.Text, outer.node.Words = uri, slices.Clone(aliases)
	return outer
}

//go:noinline
func (d *description) styled(elements, attrs func(string) string) *description {
	outer := d.around(shape.Style)
	outer.node.Styles = &shape.Styles{Elements: elements, Attrs: attrs}
	return outer
}

//go:noinline
func (d *description) repeated(least, most int) *description {
	t := d.node.Type.Slice()
	if least < 0 || 0 <= most && most < least {
		return faulty(t, "ManyN cannot have from %d to %d items", least, most)
	}
	outer := d.around(shape.Many)
	outer.node.Type, outer.node.Min, outer.node.Max = t, least, most
	return outer
}

//go:noinline
func (d *description) listed() *description {
	outer := d.around(shape.List)
	outer.node.Type = d.node.Type.Slice()
	return outer
}

//go:noinline
func (d *description) behindPointer(kind shape.Kind, name, text string) *description {
	outer := d.named(kind, name)
	outer.node.Type, outer.node.Text = d.node.Type.Pointer(), text
	return outer
}

//go:noinline
func (d *description) as(iface nilPointer, box, unbox func(dst, src unsafe.Pointer) error) *description {
	return describing(shape.AsOf(typeOf(iface), &d.node, box, unbox))
}

//go:noinline
func (d *description) converted(t *shape.Type, read, write func(dst, src unsafe.Pointer) error) *description {
	if read == nil {
		return faulty(t, "Convert is given a nil read function")
	}
	outer := d.around(shape.Convert)
	outer.node.Type, outer.node.Read, outer.node.Write = t, read, write
	return outer
}

func record(kind shape.Kind, t *shape.Type, isNil bool, list func(blank unsafe.Pointer) Fields) (d *description) {
	if isNil {
		return faulty(t, "Struct or Sequence is given a nil function")
	}
	defer func() {
		if p := recover(); p != nil {
			d = faulty(t, "the function that lists the fields of %s panics on a blank value (for a pointer, use Ptr and a Struct): %v", t.Reflect, p)
		}
	}()
	blank := t.New()
	listed := list(blank)
	fields := make([]shape.Field, len(listed))
	for i, f := range listed {
		if f.node == nil {
			return faulty(t, "field %d of %s is the zero Field", i+1, t.Reflect)
		}
		offset, ok := t.OffsetOf(blank, f.target, f.node.Type.Size)
		if !ok {
			return faulty(t, "field %d%s goes Into a variable outside the %s: use a field of the function's argument", i+1, f.node.Mention(), t.Reflect)
		}
		fields[i] = shape.Field{Node: f.node, Offset: offset}
	}
	return describing(shape.Record(kind, t, fields))
}

func oneOf(t nilPointer, count int, alternative func(i int) *description) *description {
	if count == 0 {
		return faulty(typeOf(t), "OneOf has no alternatives")
	}
	fields := make([]shape.Field, count)
	for i := range fields {
		fields[i].Node = &alternative(i).or(t).node
	}
	if isUnion(fields) {
		return describing(union(fields).node())
	}
	return describing(shape.Node{Kind: shape.OneOf, Type: fields[0].Node.Type, Fields: fields})
}

func recursive(t nilPointer, isNil bool, define func(self *description) *description) *description {
	if isNil {
		return faulty(typeOf(t), "Recursive is given a nil function")
	}
	self := untyped(shape.Recursive, t)
	self.node.Inner = &define(self).or(t).node
	return self
}

// define gives the description that Forward has made its meaning.
func (d *description) define(as *description) {
	if d.node.Inner != nil {
		as = faulty(d.node.Type, "a Forward is defined twice")
	}
	d.node.Inner = &as.node
}
