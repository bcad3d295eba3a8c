package decode

import (
	"encoding/xml"
	"sync"
	"unsafe"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/tree"
)

// treeReader is the reading half of a Tree's Hand.
type treeReader interface {
	// readTree reads the current element into the node at dst, less the attributes that claims take.
	readTree(m *machine, dst unsafe.Pointer, claims *plan.Table) bool
}

// Trees reads trees of nodes of type N.
type Trees[N any] struct {
	access   tree.Access[N]
	builders sync.Pool
}

// NewTrees returns a reader of the nodes that access reaches.
func NewTrees[N any](access tree.Access[N]) *Trees[N] { return &Trees[N]{access: access} }

// treeBuilder is the state of reading one tree.
type treeBuilder[N any] struct {
	access tree.Access[N]
	// stack has the open elements, each followed by its children so far. At its end an element's
	// children are copied out, at their exact size. Beyond its length it is zero.
	stack []N
}

func (t *Trees[N]) readTree(m *machine, dst unsafe.Pointer, claims *plan.Table) bool {
	b, _ := t.builders.Get().(*treeBuilder[N])
	if b == nil {
		b = &treeBuilder[N]{access: t.access}
	}
	ok := b.element(m, claims)
	*(*N)(dst) = b.stack[0]
	clear(b.stack)
	const mostKept = 1 << 16
	if cap(b.stack) <= mostKept {
		b.stack = b.stack[:0]
		t.builders.Put(b)
	}
	return ok
}

// push adds a zero node to the stack. Its fields are valid until the next push.
func (b *treeBuilder[N]) push() tree.Fields[N] {
	n := len(b.stack)
	if n == cap(b.stack) {
		b.stack = append(make([]N, 0, 2*n+16), b.stack...)
	}
	b.stack = b.stack[:n+1]
	return b.access(&b.stack[n])
}

// element pushes the current element, and brings the scanner to its End. claims is nil below the top.
func (b *treeBuilder[N]) element(m *machine, claims *plan.Table) bool {
	s, own := m.s, len(b.stack)
	depth := s.Depth()
	node := b.push()
	if depth > scan.MaxRecursion {
		return m.tooDeep()
	}
	*node.Name = m.currentName().Name
	if len(m.tag.Attrs) > 0 {
		*node.Attrs = m.treeAttrs(claims)
	}
	spelling := m.spellings.Start(s, m.tag, claims != nil)
	m.tag = &s.Tag // a cursor's copy of the start tag has served

	for {
		// Where it can, the text is taken before the tag behind it is read, and so is not copied twice.
		text, kind, tagIsRead := m.treeText()
		if len(text) > 0 && s.HasPrefixes() && !lexical.IsBlank(text) {
			spelling = m.spellings.Text(s, depth, spelling, text)
		}
		run := m.keep(text)
		if !tagIsRead {
			kind = s.NextToken()
		}
		isLeaf := kind != scan.Start && len(b.stack) == own+1
		if isLeaf {
			*node.Text, *node.Spelling = run, spelling
			return kind == scan.End
		}
		if run != "" {
			*b.push().Text = run
		}
		if kind != scan.Start {
			children := b.stack[own+1:]
			node = b.access(&b.stack[own])
			*node.Children, *node.Spelling = append(make([]N, 0, len(children)), children...), spelling
			clear(children)
			b.stack = b.stack[:own+1]
			return kind == scan.End
		}
		if !b.element(m, nil) {
			return false
		}
		s.Pop()
	}
}

// treeText returns the text up to the next tag, valid until that is read, and the tag's kind if it has been.
func (m *machine) treeText() (text []byte, kind scan.Kind, tagIsRead bool) {
	text, beforeTag := m.s.TextBeforeTag()
	if !beforeTag {
		start := len(m.text)
		m.text, kind = m.s.NextText(m.text, start)
		text, m.text = m.text[start:], m.text[:start]
	}
	if m.Expand != nil {
		text = m.expand(text)
	}
	return text, kind, !beforeTag
}

// treeAttrs returns the attributes of the machine's tag, less declarations and those that claims take.
func (m *machine) treeAttrs(claims *plan.Table) []xml.Attr {
	t := m.tag
	attrs, n := m.tokens.attrs.cut(len(t.Attrs)), 0
	for i := range t.Attrs {
		a := &t.Attrs[i]
		if a.IsDeclaration() || claims != nil && m.attrClaim(claims, a) != nil {
			continue
		}
		attrs[n].Name = m.attrName(t, a).Name
		attrs[n].Value = m.keep(m.value(t, a))
		n++
	}
	if n == 0 {
		return nil
	}
	return attrs[:n:n]
}
