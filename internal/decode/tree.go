package decode

import (
	"slices"

	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

var noClaims plan.Table

// tree reads the current element, less the attributes that claims take.
func (m *machine) tree(n *shape.TreeNode, claims *plan.Table) bool {
	s := m.s
	if s.Depth() > scan.MaxRecursion {
		return m.tooDeep()
	}
	*n = shape.TreeNode{Name: m.ownName(), Attrs: m.otherAttrs(claims, false)}
	m.notePrefixes(n, claims)
	m.tag = &s.Tag // a cursor's copy of the start tag has served
	for start := len(m.text); ; {
		var kind scan.Kind
		m.text, kind = s.NextText(m.text, start)
		if text := m.expand(m.text[start:]); kind == scan.End && n.Children == nil {
			n.Text = m.keep(text)
			m.notePrefix(n, markup.PrefixIn(text))
		} else if len(text) > 0 {
			n.Children = append(n.Children, shape.TreeNode{Text: m.keep(text)})
		}
		if m.text = m.text[:start]; kind != scan.Start {
			return kind == scan.End
		}
		n.Children = append(n.Children, shape.TreeNode{})
		if !m.tree(&n.Children[len(n.Children)-1], &noClaims) {
			return false
		}
		s.Pop()
	}
}

// notePrefixes records the bindings that the current tag's names and values use.
func (m *machine) notePrefixes(n *shape.TreeNode, claims *plan.Table) {
	s, t := m.s, m.tag
	prefixed := s.Prefixed() && s.Space() != ""
	if prefixed {
		n.Prefixes = append(n.Prefixes, shape.Prefix{Prefix: s.Intern(s.Prefix()), Space: s.Space(), Own: true})
	}
	for i := range t.Attrs {
		a := &t.Attrs[i]
		if a.IsDeclaration() || m.attrClaim(claims, a) != nil {
			continue
		}
		m.notePrefix(n, t.Prefix(a))
		inValue := markup.PrefixIn(t.Value(a))
		m.notePrefix(n, inValue)
		if inValue == nil && prefixed && s.AttrSpace(a) == scan.XSISpace && string(t.Local(a)) == "type" {
			space, _ := s.Resolve(nil)
			n.Prefixes = append(n.Prefixes, shape.Prefix{Space: space})
		}
	}
}

func (m *machine) notePrefix(n *shape.TreeNode, prefix []byte) {
	// Looking only at the latest keeps an element with many prefixes linear; a repeat does no harm.
	const searched = 16
	recent := n.Prefixes[max(len(n.Prefixes)-searched, 0):]
	if len(prefix) == 0 || slices.ContainsFunc(recent, func(p shape.Prefix) bool { return p.Prefix == string(prefix) }) {
		return
	}
	if space, bound := m.s.Resolve(prefix); bound && space != scan.XMLSpace && space != scan.XMLNSSpace {
		n.Prefixes = append(n.Prefixes, shape.Prefix{Prefix: m.s.Intern(prefix), Space: space})
	}
}
