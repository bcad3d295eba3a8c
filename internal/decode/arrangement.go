package decode

import (
	"slices"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// arranged reads the content of a scope that has Texts or an Order.
func (m *machine) arranged(f *frame, sc *plan.Scope) bool {
	m.tag = &m.s.Tag // a cursor's copy of the start tag has served
	var texts []string
	var order []int
	start, children := len(m.text), 0
	for {
		kind := m.nextArranged(sc, start)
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
		if text := m.expand(m.text[start:]); len(text) > 0 {
			texts = append(texts, make([]string, children-len(texts))...)
			texts = append(texts, m.keep(text))
		}
		m.text = m.text[:start]
		if kind == scan.End {
			break
		}
		children++
		if sc.Order != nil && claim.Part != nil {
			order = append(order, claim.Part.Rank)
		}
		if !m.claimed(f, claim) {
			return false
		}
	}
	if sc.Texts != nil {
		*(*[]string)(m.at(f, sc.Texts.Place)) = texts
	}
	if sc.Order != nil {
		if slices.IsSorted(order) {
			order = nil
		}
		*(*[]int)(m.at(f, sc.Order.Place)) = order
	}
	return true
}

// nextArranged reads on to the next tag, and keeps the text before it if the scope wants it.
func (m *machine) nextArranged(sc *plan.Scope, start int) (kind scan.Kind) {
	switch {
	case sc.Texts != nil:
		m.text, kind = m.s.NextText(m.text, start)
		return kind
	case m.watching:
		return m.nextByTokens(sc, start, nil)
	}
	return m.s.NextTag()
}
