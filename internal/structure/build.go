package structure

import (
	"reflect"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

// place is where a complex type stands, and so what it describes.
type place uint8

const (
	inGroup    place = iota // some of an element's children
	inElement               // the whole inside of an element
	inNillable              // the same, where xsi:nil="false" may stand
	inNil                   // the attributes of an element that says xsi:nil="true"
)

// builder makes Nodes. Equal descriptions get one Node, and so share their plans.
type builder struct {
	*Schema
	checksOnly bool
	// shared is keyed by a Simple's Key, a complexKey, a wrapperKey or a wildcardKey.
	shared map[any]*shape.Node
	// pending fill in the insides of elements, which may contain each other.
	pending []func()
	leaf    *shape.Closure
}

type complexKey struct {
	key any
	at  place
}

type wrapperKey struct {
	kind     shape.Kind
	inner    *shape.Node
	name     string
	min, max int
}

func newBuilder(s *Schema, checksOnly bool) builder {
	leaf := &shape.Closure{Admit: admitOnLeaf}
	if checksOnly {
		// The Node that is being checked keeps all attributes.
		leaf = &shape.Closure{Admit: (&openings{Schema: s, isSimple: true}).admit}
	}
	return builder{Schema: s, checksOnly: checksOnly, shared: make(map[any]*shape.Node), leaf: leaf}
}

func (b *builder) finish() {
	for i := 0; i < len(b.pending); i++ {
		b.pending[i]()
	}
	b.pending = nil
}

func (b *builder) share(key any, build func() *shape.Node) *shape.Node {
	if b.shared[key] == nil {
		n := build()
		b.shared[key] = n
	}
	return b.shared[key]
}

var nothing = shape.TypeFor(reflect.TypeFor[struct{}]())

func faulty(t *shape.Type, format string, args ...any) *shape.Node {
	return new(shape.Fault(t, format, args...))
}

func (b *builder) term(t *Term, at place) *shape.Node {
	if t == nil {
		return faulty(nothing, "an xsd.Type is used before it has been given a value")
	}
	switch t.Kind {
	case Declared:
		return b.term(b.actual(t), at)
	case Simple:
		return b.share(t.Key, t.Node)
	case Complex:
		return b.complex(t, at)
	case Element:
		return b.wrap(wrapperKey{kind: shape.Child, name: t.Name, inner: b.term(t.Inner, inElement)})
	case Attribute:
		return b.wrap(wrapperKey{kind: shape.Attr, name: t.Name, inner: b.term(t.Inner, inGroup)})
	case Derived:
		inner := b.term(t.Inner, at)
		return &shape.Node{Kind: shape.When, Type: inner.Type, Inner: inner, Name: "xsi:type", Text: t.Name}
	case Nillable:
		return b.nillable(t)
	case Pointer:
		return b.wrap(wrapperKey{kind: shape.Ptr, inner: b.term(t.Inner, at)})
	case Any:
		return b.anyElement(t.Wildcard)
	default:
		return b.anyType()
	}
}

// open is the Closure of an element whose description deals with all attributes by itself.
var open = new(shape.Closure)

func (b *builder) wrap(key wrapperKey) *shape.Node {
	return b.share(key, func() *shape.Node {
		n := &shape.Node{Kind: key.kind, Type: key.inner.Type, Inner: key.inner, Name: key.name, Min: key.min, Max: key.max}
		switch n.Kind {
		case shape.Many:
			n.Type = n.Type.Slice()
		case shape.Ptr, shape.Optional:
			n.Type = n.Type.Pointer()
		case shape.Child:
			n.Closure = open
			if n.Inner.Kind != shape.Recursive && n.Inner.BaseScalar() != nil {
				n.Closure = b.leaf
			}
		default:
		}
		return n
	})
}

func (b *builder) complex(t *Term, at place) *shape.Node {
	key := complexKey{t.Key, at}
	if known := b.shared[key]; known != nil {
		return known
	}
	self := &shape.Node{Kind: shape.Recursive, Type: shape.TypeFor(t.Type)}
	b.shared[key] = self
	if at != inGroup {
		b.pending = append(b.pending, func() { self.Inner = b.describe(t, at) })
		return self
	}
	// Only a faulty group meets itself, which the plan then reports.
	self.Inner = b.describe(t, at)
	b.shared[key] = self.Inner
	return self.Inner
}

func (b *builder) describe(t *Term, at place) (n *shape.Node) {
	typ := shape.TypeFor(t.Type)
	defer func() {
		if p := recover(); p != nil {
			n = faulty(typ, "the function that describes %s panics on a blank value: %v", t.Type, p)
		}
	}()
	blank := typ.New()
	part := t.Describe(blank)
	if part.Kind == Choice && part.Field == blank {
		return b.choice(typ, part.Parts, at)
	}
	r := record{builder: b, typ: typ, blank: blank, at: at, openings: openings{Schema: b.Schema, names: b.typeNames[t.Key]}}
	r.add(part)
	return r.node()
}

// choice describes an interface by its alternatives: elements, groups and text, or the types of an element.
func (b *builder) choice(iface *shape.Type, cases []Part, at place) *shape.Node {
	if len(cases) == 0 {
		return faulty(iface, "the Choice of %s has no Case", iface.Reflect)
	}
	n := &shape.Node{Kind: shape.OneOf, Type: iface}
	for _, c := range cases {
		if c.Kind != Case {
			return faulty(iface, "the Choice of %s has a part that is no Case", iface.Reflect)
		}
		n.Fields = append(n.Fields, shape.Field{Node: b.alternative(iface, b.term(c.Term, at))})
	}
	return n
}

// words is the layout of an interface: the word that says what it holds, and a pointer.
type words struct{ dynamic, data unsafe.Pointer }

// alternative puts a pointer to a struct, or a string, into an interface. It needs no code of the type's own.
func (b *builder) alternative(iface *shape.Type, n *shape.Node) *shape.Node {
	kind := n.Type.Reflect.Kind()
	if kind == reflect.Struct && n.Kind != shape.Faulty {
		n = b.wrap(wrapperKey{kind: shape.Ptr, inner: n})
	}
	as := shape.AsOf(iface, n, nil, nil)
	switch {
	case n.Kind == shape.Faulty:
		return faulty(iface, "%s", n.Text)
	case as.Kind == shape.Faulty:
		return &as
	case kind != reflect.Struct && kind != reflect.String:
		return faulty(iface, "a Case must be a struct or a string, not %s", n.Type.Reflect)
	}
	sample := reflect.New(iface.Reflect)
	sample.Elem().Set(reflect.Zero(n.Type.Reflect))
	dynamic := (*words)(sample.UnsafePointer()).dynamic
	as.Read = func(dst, src unsafe.Pointer) error {
		data := *(*unsafe.Pointer)(src)
		if kind == reflect.String {
			data = unsafe.Pointer(new(*(*string)(src)))
		}
		*(*words)(dst) = words{dynamic, data}
		return nil
	}
	as.Write = func(dst, src unsafe.Pointer) error {
		switch held := (*words)(src); {
		case held.dynamic != dynamic:
			return shape.ErrOtherType
		case kind == reflect.String:
			*(*string)(dst) = *(*string)(held.data)
		default:
			*(*unsafe.Pointer)(dst) = held.data
		}
		return nil
	}
	return &as
}
