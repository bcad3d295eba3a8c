package decode

import (
	"slices"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// arranged reads the content of a scope that has Texts or an Order.
func (m *machine) arranged(f *frame, sc *plan.Scope) bool {
	m.tag = &m.s.Tag // a cursor's copy of the start tag has served
	start := len(m.ranks)
	var ok bool
	if sc.Texts != nil {
		ok = m.textsAndChildren(f, sc)
	} else {
		ok = m.children(f, sc)
	}
	if sc.Order != nil {
		var order []int
		if !slices.IsSorted(m.ranks[start:]) {
			order = slices.Clone(m.ranks[start:])
		}
		*(*[]int)(m.at(f, sc.Order.Place)) = order
	}
	m.ranks = m.ranks[:start]
	return ok
}

// keepsOrder reports whether anyone will look at the Order of a scope.
func (f *frame) keepsOrder(sc *plan.Scope) bool {
	return sc.Order != nil && (f.how&discarding == 0 || sc.Order.Needed)
}

// textsAndChildren reads the content of a scope that has Texts.
func (m *machine) textsAndChildren(f *frame, sc *plan.Scope) bool {
	var texts []string
	keeps := f.how&discarding == 0 || sc.Texts.Needed
	start, children := len(m.text), 0
	for {
		var kind scan.Kind
		m.text, kind = m.s.NextText(m.text, start)
		if kind == scan.Failed {
			return false
		}
		var claim *plan.Claim
		if kind == scan.Start {
			claim = m.route(f, &sc.Children)
		}
		if kind == scan.Start && claim == nil {
			// The text on both sides of a child that is skipped is one run.
			if !m.unclaimedChild(f, sc) {
				return false
			}
			continue
		}
		if text := m.expand(m.text[start:]); len(text) > 0 && keeps {
			texts = append(texts, make([]string, children-len(texts))...)
			texts = append(texts, m.keep(text))
		}
		m.text = m.text[:start]
		if kind == scan.End {
			*(*[]string)(m.at(f, sc.Texts.Place)) = texts
			return true
		}
		children++
		if !m.claimed(f, claim) {
			return false
		}
	}
}
