package plan

import (
	"reflect"
	"slices"
	"sync/atomic"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// Script is a short cut for writing a child about which there are no questions to ask: its
// names are fixed, no other claim could read it, and its parts lie at fixed offsets.
type Script struct {
	// Open is "<name", and Close "</name>".
	Open, Close emit.Literal
	// Name is as it is written, and Local lacks its prefix.
	Name, Local string
	// Needs are the bindings that must be in scope for the names to be spelled so.
	Needs []emit.Binding
	// Own is the element's own binding, if its name is exact.
	Own *emit.Binding
	// Indirect is whether the value is a pointer to what the items write.
	Indirect bool
	// Check, if set, has a rule for the value.
	Check *shape.Node
	// Verbatim is that of the element's Scope.
	Verbatim bool
	// Wrapper is whether the element is left out if it is empty.
	Wrapper bool
	// MayTurnDown is whether the element is a leaf whose scalar may leave a value to another alternative.
	MayTurnDown bool
	// Levels is how deep the wrappers and leaves inside it go.
	Levels          int
	Attrs, Children []ScriptItem
	Text            *ScriptItem
}

// ScriptItem is one part of a Script, or one of its wrappers.
type ScriptItem struct {
	Offset uintptr
	Omit   Omit
	Plain  PlainKind
	Where  emit.Where
	// Scalar is set for an attribute, the text, and a child that is only a scalar.
	Scalar *shape.Node
	Item   *Item
	Part   *Part
	// Claim is set if the part has only one, and is single or a list with no bounds.
	Claim   *Claim
	Wrapper *Script
	// Open is ` name="` or, for a child that is only a Scalar, "<name>"; Close is then "</name>".
	Open, Close emit.Literal
	// Name is an attribute's, as it is written.
	Name string
}

// PlainKind names the most common scalars, which a script writes without looking at their Node.
type PlainKind uint8

// The plain kinds.
const (
	NotPlain PlainKind = iota
	PlainString
	PlainInt64
	PlainFloat64
)

// Omit says how to tell that an optional part is left out.
type Omit uint8

// The tests. The two before OmitZero are its common cases.
const (
	OmitNever Omit = iota
	OmitEmptyString
	OmitZeroWord // of 64 bits
	OmitZero
)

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
	if e := c.Element; e != nil && e.Variants == nil {
		if made := newScript(c, &e.Body.Block); made != nil && made.takeGroups(&e.Body) {
			s = made
		}
	}
	c.script.Store(s)
	return s
}

// takeGroups reports whether the Body has no group, or only a Ptr or a Check around its whole value.
func (s *Script) takeGroups(b *Body) bool {
	groups := b.Group.Groups
	if len(groups) == 0 {
		return true
	}
	g := groups[0]
	if len(groups) > 1 || g.Offset != 0 || len(g.Groups) > 0 {
		return false
	}
	if g.Node.Kind == shape.Check {
		s.Check = g.Node
	}
	s.Indirect = g.Node.Kind == shape.Ptr && b.Home != Own
	return s.Check != nil || s.Indirect
}

// isScriptable reports whether a scope holds only its text, or only children and markup.
func isScriptable(sc *Scope) bool {
	hasOnlyMarkup := len(sc.Extras) == 1 && sc.Extras[0].Node.Kind == shape.Source && sc.Wrapper == nil
	return sc.Simple || hasOnlyMarkup && !sc.ReadsText() && sc.Order == nil
}

func newScript(c *Claim, block *Block) *Script {
	s := &Script{Wrapper: c.Wrapper != nil, Local: c.Name.Local, Verbatim: block.Scope.Verbatim}
	name, ok := s.need(&c.Name)
	if !ok || c.Doubtful || !isScriptable(block.Scope) || s.Wrapper && (len(block.Attrs) > 0 || block.Scope.Text != nil) {
		return nil
	}
	s.Name, s.Open, s.Close = name, emit.NewLiteral("<"+name), emit.NewLiteral("</"+name+">")
	s.MayTurnDown = c.Element != nil && c.Element.Leaf != nil && c.Element.Leaf.Has(turnsDown)
	if len(s.Needs) > 0 {
		s.Own = &s.Needs[0]
	}
	for _, p := range block.Attrs {
		if !s.addAttr(p) {
			return nil
		}
	}
	for i := range block.Items {
		if !s.addItem(&block.Items[i]) {
			return nil
		}
	}
	return s
}

func (s *Script) addAttr(p *Part) bool {
	if p.Kind != AttrPart || p.Claims[0].Rivals || !isSelfContained(p.Node) {
		return false
	}
	n := &p.Claims[0].Name
	if n.Space == scan.XMLSpace && n.Local == "space" && p.In.Text == nil {
		// Its value decides whether the children are indented.
		return false
	}
	name, ok := s.need(n)
	item := ScriptItem{Open: emit.NewLiteral(" " + name + `="`), Name: name, Offset: p.Offset, Omit: omitOf(p), Part: p}
	item.setScalar(p.Node, emit.InAttr)
	s.Attrs = append(s.Attrs, item)
	return ok
}

func (s *Script) addItem(item *Item) bool {
	p := item.Part
	if p == nil {
		wrapper := newScript(item.Wrapper, item.Block)
		s.Children = append(s.Children, ScriptItem{Wrapper: wrapper})
		if wrapper != nil {
			// A wrapper is written only by its element's script, which so answers for its needs.
			s.Needs, s.Levels = append(s.Needs, wrapper.Needs...), max(s.Levels, wrapper.Levels+1)
		}
		return wrapper != nil
	}
	added := ScriptItem{Offset: p.Offset, Omit: omitOf(p), Item: item, Part: p}
	if p.Kind == TextPart {
		added.setScalar(p.Node, emit.TextPlace(p.CDATA))
		s.Text = &added
		return isSelfContained(p.Node)
	}
	if p.Kind == OtherPart && p.Node.Kind == shape.Source {
		s.Children = append(s.Children, ScriptItem{Offset: p.Offset, Part: p})
		return true
	}
	isUnbounded := p.List == nil || p.List.Kind == shape.Many && p.List.Min == 0 && p.List.Max < 0
	if len(p.Claims) == 1 && p.Claims[0].Via == nil && p.Claims[0].Element != nil && isUnbounded {
		added.Claim = p.Claims[0]
	}
	if c := added.Claim; c != nil && !c.Doubtful && c.Element.Leaf != nil && isSelfContained(c.Element.Leaf) {
		if name, ok := s.need(&c.Name); ok {
			added.setScalar(c.Element.Leaf, emit.TextPlace(c.Element.Body.Scope.Text.CDATA))
			added.Open, added.Close = emit.NewLiteral("<"+name+">"), emit.NewLiteral("</"+name+">")
			s.Levels = max(s.Levels, 1)
		}
	}
	s.Children = append(s.Children, added)
	return p.Kind == ChildPart && !p.Sink
}

func (item *ScriptItem) setScalar(n *shape.Node, where emit.Where) {
	item.Scalar, item.Where = n, where
	switch {
	case n.Is(shape.String) && where != emit.InCDATA:
		item.Plain = PlainString
	case n.Is(shape.Int) && n.Type.Size == 8:
		item.Plain = PlainInt64
	case n.Is(shape.Float) && n.Type.Size == 8:
		item.Plain = PlainFloat64
	}
}

// need returns the one way to spell a name, and notes the binding that it takes.
func (s *Script) need(n *Name) (string, bool) {
	if n.Form != Exact || n.Prefix == "" && !n.AsDefault {
		return n.Local, n.isLiteral()
	}
	if b := (emit.Binding{Prefix: n.Prefix, Space: n.Space}); !slices.Contains(s.Needs, b) {
		s.Needs = append(s.Needs, b)
	}
	return n.String(), n.Local != Wildcard
}

// isSelfContained reports whether writing a scalar only ever appends its text, or fails.
func isSelfContained(n *shape.Node) bool {
	return !n.BaseScalar().NeedsScope() && !n.Has(shape.Kind.MayBeAbsent)
}

func turnsDown(k shape.Kind) bool { return k == shape.As || k == shape.Ptr }

func omitOf(p *Part) Omit {
	switch kind := p.Type.Reflect.Kind(); {
	case p.Absent == nil || p.Absent.Kind == shape.Default || p.Absent.WritesZero:
		return OmitNever
	case kind == reflect.String:
		return OmitEmptyString
	case p.Type.Size == 8 && (kind <= reflect.Float64 || kind == reflect.Pointer):
		return OmitZeroWord
	}
	return OmitZero
}
