package plan

import (
	"reflect"
	"slices"
	"sync/atomic"

	"github.com/xmlcomb/x/internal/shape"
)

// Script is a short cut for writing a child about which there are no questions to ask: its
// names are fixed, no other claim could read it, and its parts lie at fixed offsets.
type Script struct {
	// Open is "<name", and Close "</name>".
	Open, Close Spelling
	Name        string
	// Needs are the bindings that must be in scope for the names to be spelled so.
	Needs []Binding
	// Own is the element's own binding, if its name is exact.
	Own *Binding
	// Indirect is whether the value is a pointer to what the strokes write.
	Indirect bool
	// Wrapper is whether the element is left out if it is empty.
	Wrapper bool
	// Levels is how deep the wrappers and leaves inside it go.
	Levels          int
	Attrs, Children []Stroke
	Text            *Stroke
}

// Stroke is one part of a Script, or one of its wrappers.
type Stroke struct {
	Offset uintptr
	// Omit is how to tell that the part is left out; NoOp if it never is.
	Omit   Op
	Scalar *shape.Node
	Item   *Item
	Part   *Part
	// Claim is set if the part has only one, and is single or a list with no bounds.
	Claim   *Claim
	Wrapper *Script
	// Open is ` name="` or, for a child that is only a Scalar, "<name>"; Close is then "</name>".
	Open, Close Spelling
	CDATA       bool
}

// Spelling is a text that can be copied as a block, if it is short.
type Spelling struct {
	Block [2][16]byte
	Text  string
}

func spell(text string) Spelling {
	s := Spelling{Text: text}
	copy(s.Block[1][:], text[copy(s.Block[0][:], text):])
	return s
}

// lazyScript is made on first use, since many descriptions are never written.
type lazyScript struct{ script atomic.Pointer[Script] }

var noScript Script

// Script returns the short cut for a claim on a child, or nil if it has none.
func (c *Claim) Script() *Script {
	s := c.script.Load()
	if s == nil {
		s = c.firstScript()
	}
	if s == &noScript {
		return nil
	}
	return s
}

func (c *Claim) firstScript() *Script {
	s := &noScript
	if e := c.Element; e != nil && e.Variants == nil && c.Part.Sequence == nil {
		b := &e.Body
		groups := b.Group.Groups
		indirect := len(groups) == 1 && b.Home != Own && groups[0].Node.Kind == shape.Ptr && groups[0].Offset == 0 && len(groups[0].Groups) == 0
		if made := newScript(c, &b.Block); made != nil && (len(groups) == 0 || indirect) {
			s, made.Indirect = made, indirect
		}
	}
	c.script.Store(s)
	return s
}

func newScript(c *Claim, block *Block) *Script {
	s := &Script{Wrapper: c.Wrapper != nil}
	name, ok := s.need(&c.Name)
	if !ok || c.Doubtful || !block.Scope.Simple || s.Wrapper && (len(block.Attrs) > 0 || block.Scope.Text != nil) {
		return nil
	}
	if s.Name, s.Open, s.Close = name, spell("<"+name), spell("</"+name+">"); len(s.Needs) > 0 {
		s.Own = &s.Needs[0]
	}
	for _, p := range block.Attrs {
		if p.Kind != AttrPart || p.Claims[0].Rivals || !isSelfContained(p.Node) {
			return nil
		}
		if name, ok = s.need(&p.Claims[0].Name); !ok {
			return nil
		}
		s.Attrs = append(s.Attrs, Stroke{Open: spell(" " + name + `="`), Offset: p.Offset, Omit: omitOp(p), Scalar: p.Node, Part: p})
	}
	for i := range block.Items {
		if !s.addItem(&block.Items[i]) {
			return nil
		}
	}
	return s
}

func (s *Script) addItem(item *Item) bool {
	p := item.Part
	if p == nil {
		wrapper := newScript(item.Wrapper, item.Block)
		s.Children = append(s.Children, Stroke{Wrapper: wrapper})
		if wrapper != nil {
			// A wrapper is written only by its element's script, which so answers for its needs.
			s.Needs, s.Levels = append(s.Needs, wrapper.Needs...), max(s.Levels, wrapper.Levels+1)
		}
		return wrapper != nil
	}
	stroke := Stroke{Offset: p.Offset, Omit: omitOp(p), Scalar: p.Node, Item: item, Part: p, CDATA: p.CDATA}
	if p.Kind == TextPart {
		s.Text = &stroke
		return isSelfContained(p.Node)
	}
	if len(p.Claims) == 1 && p.Claims[0].Via == nil && p.Claims[0].Element != nil && (p.List == nil || p.List.Kind == shape.Many && p.List.Min == 0 && p.List.Max < 0) {
		stroke.Claim = p.Claims[0]
	}
	if c := stroke.Claim; c != nil && !c.Doubtful && c.Element.Leaf != nil && isSelfContained(c.Element.Leaf) {
		if name, ok := s.need(&c.Name); ok {
			stroke.Scalar, stroke.CDATA = c.Element.Leaf, c.Element.Body.Scope.Text.CDATA
			stroke.Open, stroke.Close, s.Levels = spell("<"+name+">"), spell("</"+name+">"), max(s.Levels, 1)
		}
	}
	s.Children = append(s.Children, stroke)
	return p.Kind == ChildPart && !p.Sink
}

// need returns the one way to spell a name, and notes the binding that it takes.
func (s *Script) need(n *Name) (string, bool) {
	if n.Form == Exact && (n.Prefix != "" || n.AsDefault) {
		if b := (Binding{Prefix: n.Prefix, Space: n.Space}); !slices.ContainsFunc(s.Needs, b.equal) {
			s.Needs = append(s.Needs, b)
		}
		return n.String(), n.Local != Wildcard
	}
	return n.Local, n.isLiteral()
}

// isSelfContained reports whether writing a scalar only ever appends its text, or fails for good.
func isSelfContained(n *shape.Node) bool {
	return !n.BaseScalar().NeedsScope() && !n.Has(func(k shape.Kind) bool { return k.MayBeAbsent() || k == shape.As })
}

func omitOp(p *Part) Op {
	switch kind := p.Type.Reflect.Kind(); {
	case p.Absent == nil || p.Absent.Kind == shape.Default || p.Absent.WritesZero:
		return NoOp
	case kind == reflect.String:
		return StringOp
	case p.Type.Size == 8 && (kind <= reflect.Float64 || kind == reflect.Pointer):
		return Int64Op
	}
	return PureOp
}
