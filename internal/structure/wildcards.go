package structure

import (
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"slices"
	"unsafe"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/shape"
)

// What a wildcard admits is kept as an x.Node. If the schema has something to say about the node, it
// is written out and read again, by descriptions whose own wildcards only check and keep nothing.
// So however deep wildcards nest, each element is read twice at most.

type wildcardKey string

func (b *builder) anyElement(w Wildcard) *shape.Node {
	return b.share(wildcardKey(fmt.Sprintf("%q %t %q %d", w.Only, w.Only == nil, w.Except, w.Process)), func() *shape.Node {
		inside := b.untyped(func(n x.Node) bool {
			return !w.admits(n.Name.Space) || w.Process == Strict || w.Process == Lax && b.concerns(&n)
		}, func(c *x.Cursor) { b.checkElement(c, &w) })
		n := &shape.Node{Kind: shape.OneOf, Type: inside.Type}
		for _, part := range w.split() {
			child := &shape.Node{Kind: shape.Child, Type: n.Type, Name: part.pattern(), Inner: inside, Closure: open}
			if w.Process == Strict {
				child.Closure = &shape.Closure{Sample: b.sampler(part, shape.DecoderOf[x.Decoder[x.Node]](*inside))}
			}
			n.Fields = append(n.Fields, shape.Field{Node: child})
		}
		if len(n.Fields) == 1 {
			return n.Fields[0].Node
		}
		return n
	})
}

// split returns a wildcard for each namespace that w lists, or w.
func (w Wildcard) split() []Wildcard {
	if len(w.Only) == 0 {
		return []Wildcard{w}
	}
	var parts []Wildcard
	for _, space := range slices.Compact(slices.Sorted(slices.Values(w.Only))) {
		parts = append(parts, Wildcard{Only: []string{space}})
	}
	return parts
}

// pattern returns a name that matches what w admits: exactly that, if a schema can say w of elements.
func (w Wildcard) pattern() string {
	switch {
	case len(w.Only) == 1:
		return "{" + w.Only[0] + "}*"
	case slices.Contains(w.Except, ""):
		return "{!" + slices.Max(w.Except) + "}*"
	}
	return "*"
}

func (b *builder) anyType() *shape.Node {
	return b.share(AnyType, func() *shape.Node {
		return b.untyped(func(n x.Node) bool { return b.concerns(&n) }, func(c *x.Cursor) { b.checkContent(c, startTags.Read(c)) })
	})
}

// untyped describes an element's inside as an x.Node, to which check applies if needsCheck says so.
func (b *builder) untyped(needsCheck func(x.Node) bool, check func(*x.Cursor)) *shape.Node {
	checking := shape.Of(x.Custom(func(c *x.Cursor) x.Node {
		check(c)
		return x.Node{}
	}, nil))
	if b.checksOnly {
		return checking
	}
	document := shape.DecoderOf[x.Decoder[x.Node]](shape.Node{Kind: shape.Child, Type: checking.Type, Name: "*", Inner: checking, Closure: open})
	return shape.Of(x.Tree.Check(func(n x.Node) error {
		if !needsCheck(n) {
			return nil
		}
		return reread(n, document)
	}))
}

// The node is in memory already, and the caller's own limits have been or will be applied to it.
var unlimited = x.Limit(x.Limits{Depth: 100_000, Attrs: math.MaxInt32, Name: math.MaxInt64, Value: math.MaxInt64})

func reread(n x.Node, document x.Decoder[x.Node]) error {
	text, err := anyRoot.Append(nil, n, unlimited)
	if err == nil {
		_, err = document.DecodeBytes(text, unlimited)
	}
	if inner, ok := errors.AsType[*x.Error](err); ok {
		// Its position is not one in the caller's document.
		return fmt.Errorf("at %s: %w", inner.Path, inner.Err)
	}
	return err
}

var anyRoot = x.Child("*", x.Tree)

// concerns reports whether the schema has a declaration for something in n, or n names a type.
func (s *Schema) concerns(n *x.Node) bool {
	if slices.Contains(s.spaces, n.Name.Space) && s.elements[n.Name] != nil {
		return true
	}
	for _, a := range n.Attrs {
		if a.Name == xsiType || s.attributes[a.Name] != nil {
			return true
		}
	}
	for i := range n.Children {
		if s.concerns(&n.Children[i]) {
			return true
		}
	}
	return false
}

type startTag struct {
	name  xml.Name
	typ   *xml.Name
	attrs []xml.Attr
}

// startTags is a Sequence, so it leaves the element's content unread.
var startTags = x.Sequence(func(t *startTag) x.Fields {
	return x.Fields{
		shape.DecoderOf[x.Decoder[xml.Name]](shape.Node{Kind: shape.FullName, Type: shape.TypeOf[xml.Name]()}).Into(&t.name),
		x.Optional(x.Attr("xsi:type", x.QName)).Into(&t.typ),
		x.OtherAttrs.Into(&t.attrs),
	}
})

var lax = &Wildcard{Process: Lax}

// checkElement checks the current element, which w has taken, by its global declaration.
func (s *Schema) checkElement(c *x.Cursor, w *Wildcard) {
	tag := startTags.Read(c)
	declared := s.elements[tag.name]
	switch {
	case !w.admits(tag.name.Space):
		c.Fail(fmt.Errorf("the element %s is in a namespace that the wildcard does not admit", spell(tag.name)))
	case w.Process == Skip:
		c.Skip()
	case declared != nil:
		declared.inside().Read(c)
	case w.Process == Strict && tag.typ == nil:
		c.Fail(fmt.Errorf("the schema does not declare the element %s", spell(tag.name)))
	default:
		s.checkContent(c, tag)
	}
}

// checkContent checks the current element, whose type is anyType or the one that it names.
func (s *Schema) checkContent(c *x.Cursor, tag startTag) {
	if tag.typ != nil {
		switch named := s.types[*tag.typ]; {
		case named == nil:
			c.Fail(unknownType(*tag.typ))
		case named.term.Kind != AnyType && !slices.ContainsFunc(tag.attrs, isNil):
			named.inside().Read(c)
			return
		}
	}
	for _, a := range tag.attrs {
		c.Fail(s.checkAttr(a.Name, a.Value, Lax))
	}
	for range c.Find() {
		s.checkElement(c, lax)
	}
}

func isNil(a xml.Attr) bool { return a.Name == xml.Name{Space: xsiType.Space, Local: "nil"} }

// carrier reads a value of any type behind a pointer.
type carrier = x.Decoder[unsafe.Pointer]

// checkerOf returns the description that checks the rest of an element by t.
func (s *Schema) checkerOf(t *Term) carrier {
	s.building.Lock()
	defer s.building.Unlock()
	inside := s.checker.term(t, inElement)
	s.checker.finish()
	closed := &shape.Node{Kind: shape.Closed, Type: nothing, Closure: open}
	if inside.BaseScalar() != nil {
		closed.Closure = s.checker.leaf
	}
	whole := &shape.Node{Kind: shape.Struct, Type: inside.Type, Fields: []shape.Field{{Node: closed}, {Node: inside}}}
	return shape.DecoderOf[carrier](*s.inNamespaces(&shape.Node{Kind: shape.Ptr, Type: inside.Type.Pointer(), Inner: whole}))
}
