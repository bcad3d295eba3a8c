package edit

import (
	"slices"
	"strings"
	"unsafe"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/splice"
)

// This file edits the text between children. That is done last, when the children are in place.

// texts edits a Texts. Even if it is unchanged, its items must stay with their numbers.
func (el *element) texts(p *plan.Part) {
	gaps := func() []splice.Passage {
		claimed := el.claimed()
		return el.doc.Gaps(el.node, func(n *splice.Node) bool { return claimed[n] })
	}
	var texts []string
	if value := el.value.at(p.Place); el.isSettled(p) || value == nil {
		for _, gap := range gaps() {
			texts = append(texts, el.doc.Read(gap))
		}
	} else {
		texts = *(*[]string)(value)
	}
	el.afterwards = append(el.afterwards, func() {
		for i, gap := range gaps() {
			text := ""
			if i < len(texts) {
				text = texts[i]
			}
			el.doc.SetText(gap, text, p.CDATA)
		}
	})
}

// runOf returns the alternative of a part that takes runs of text, or nil.
func runOf(p *plan.Part) *plan.Claim {
	if i := slices.IndexFunc(p.Claims, func(c *plan.Claim) bool { return c.Scalar != nil }); i >= 0 {
		return p.Claims[i]
	}
	return nil
}

func isRun(run *plan.Claim, value unsafe.Pointer) bool {
	claims := run.Part.Claims
	i := slices.IndexFunc(claims, func(c *plan.Claim) bool { return accepts(c, value) })
	return i >= 0 && claims[i] == run
}

// runText returns the text of a run's value.
func (el *element) runText(host *splice.Node, run *plan.Claim, value unsafe.Pointer) string {
	_, fresh := el.drafts(host, host, scalarPart(run.Part, run.Scalar), nil, value)
	if fresh == nil {
		return ""
	}
	el.doc.BindFor(host, el.textOf(fresh), fresh)
	return el.textOf(fresh)
}

// setRun makes a passage the given text, or leaves it with white space that the run does not read.
func (el *element) setRun(run *plan.Claim, passage splice.Passage, text string) {
	if !run.Scalar.BaseScalar().Is(shape.String) {
		text = withMarginsOf(el.doc.Read(passage), trim(text))
	}
	el.doc.SetText(passage, text, run.CDATA)
}

// singleRun edits the text of a part that is either text or one child. It returns the child's value, if it is one.
func (el *element) singleRun(run *plan.Claim, value unsafe.Pointer) unsafe.Pointer {
	if value == nil || !isRun(run, value) {
		for _, host := range el.hosts[run.In] {
			if passage := el.doc.TextIn(host); !isBlank(el.doc.Read(passage)) || value == nil && len(el.doc.Elements(host)) == 0 {
				el.doc.SetText(passage, "", false)
			}
		}
		return value
	}
	if host := el.host(run.In); host != nil {
		text := el.runText(host, run, value)
		el.afterwards = append(el.afterwards, func() { el.setRun(run, el.doc.TextIn(host), text) })
	}
	return nil
}

// mixedList is a list whose items are runs of text and elements.
type mixedList struct {
	*element
	run *plan.Claim
	// bases and values are the items that are elements.
	bases, values []unsafe.Pointer
	// runs has those before each of the values, and after the last.
	runs [][]unsafe.Pointer
	// spellings has the document's text for the runs of the base, by their hashes.
	spellings map[uint64][]spelledRun
}

type spelledRun struct {
	value unsafe.Pointer
	text  string
}

func (el *element) separateRuns(run *plan.Claim, bases, values []unsafe.Pointer) *mixedList {
	m := &mixedList{element: el, run: run, runs: make([][]unsafe.Pointer, 1), spellings: make(map[uint64][]spelledRun)}
	var baseRuns []unsafe.Pointer
	for _, base := range bases {
		if isRun(run, base) {
			baseRuns = append(baseRuns, base)
		} else {
			m.bases = append(m.bases, base)
		}
	}
	for _, value := range values {
		if isRun(run, value) {
			m.runs[len(m.values)] = append(m.runs[len(m.values)], value)
		} else {
			m.values, m.runs = append(m.values, value), append(m.runs, nil)
		}
	}
	texts := m.readRuns()
	for i := 0; i < len(texts) && len(texts) == len(baseRuns); i++ {
		if _, isKnown := m.spelling(baseRuns[i]); !isKnown {
			hash := el.snapshot.Hash(run.Part.Type, baseRuns[i])
			m.spellings[hash] = append(m.spellings[hash], spelledRun{baseRuns[i], texts[i]})
		}
	}
	return m
}

// readRuns returns the runs of text that the reader has taken for items.
func (m *mixedList) readRuns() []string {
	var texts []string
	for _, host := range m.hosts[m.run.In] {
		for _, gap := range m.doc.Gaps(host, func(*splice.Node) bool { return true }) {
			if text := m.doc.Read(gap); text != "" && (m.run.Scalar.BaseScalar().Is(shape.String) || !isBlank(text)) {
				texts = append(texts, text)
			}
		}
	}
	return texts
}

func (m *mixedList) spelling(value unsafe.Pointer) (text string, isKnown bool) {
	t := m.run.Part.Type
	for _, known := range m.spellings[m.snapshot.Hash(t, value)] {
		if m.snapshot.Same(t, known.value, value) {
			return known.text, true
		}
	}
	return "", false
}

// setTexts puts the runs between the elements of the values.
func (m *mixedList) setTexts(elements []*splice.Node) {
	hasRuns := slices.ContainsFunc(m.runs, func(runs []unsafe.Pointer) bool { return len(runs) > 0 })
	if !m.ok() || !hasRuns && len(m.hosts[m.run.In]) == 0 {
		return
	}
	host := m.host(m.run.In)
	if host == nil {
		return
	}
	// Items in a wrapper of their own may share it, and then have one gap between them all.
	isItem, runs := make(map[*splice.Node]bool, len(elements)), m.runs[:1:1]
	for i, n := range elements {
		if top := m.within(m.run.In, n); !isItem[top] {
			isItem[top], runs = true, append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], m.runs[i+1]...)
	}
	gaps := m.doc.Gaps(host, func(n *splice.Node) bool { return isItem[n] })
	if len(gaps) != len(runs) {
		m.failf(host, "the text cannot be placed, as the items lie in several elements")
		return
	}
	for i, gap := range gaps {
		var text strings.Builder
		for _, value := range runs[i] {
			spelled, isKnown := m.spelling(value)
			if !isKnown {
				spelled = m.runText(host, m.run, value)
			}
			text.WriteString(spelled)
		}
		m.setRun(m.run, gap, text.String())
	}
}
