package decode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// leaf reads the inside of a child that is one scalar.
func (m *machine) leaf(c *plan.Claim, dst unsafe.Pointer, how mode) bool {
	sc := &c.Element.Body.Scope
	if sc.Text.Optional && m.isNil() {
		how |= absent
	}
	if m.watching && !m.unknownAttrs(sc) {
		return false
	}
	text, ok := m.s.Leaf()
	if !ok {
		before := m.mismatches
		text, ok = m.onlyText(sc.SkipsInText)
		if !ok || m.mismatches != before {
			return ok
		}
	}
	if m.Expand != nil {
		text = m.expand(text)
	}
	err := m.scalar(c.Element.Leaf, dst, text, how)
	return err == nil || m.excused(c.Part.Absent, dst, text, err, how) || m.mismatch(m.atElement(badValue(text, err)))
}

// onlyText returns the rest of an element that may hold nothing but text, unless it skips children.
// The result is valid until text is next read.
func (m *machine) onlyText(skips bool) ([]byte, bool) {
	start := len(m.text)
	for {
		var kind scan.Kind
		m.text, kind = m.s.NextText(m.text, start)
		if kind != scan.Start {
			text := m.text[start:]
			m.text = m.text[:start]
			return text, kind == scan.End
		}
		if !skips && !m.childInText() || !m.leave() {
			return nil, false
		}
	}
}

// onlyTextPart reads content in which only the text counts.
func (m *machine) onlyTextPart(f *frame, sc *plan.Scope) bool {
	isNil := sc.Text.Optional && m.isNil()
	text, ok := m.s.Leaf()
	if !ok {
		return m.mixed(f, sc, nil)
	}
	st := sc.TextStore
	if st == nil || f.seen&st.Mark != 0 || f.misread || m.Expand != nil {
		return m.takeText(f, sc.Text, text, isNil)
	}
	f.seen |= st.Mark
	dst := m.at(f, st.Place)
	if st.Bare && m.parseBase(st, dst, text) {
		return true
	}
	err := m.scalar(st.Node, dst, text, m.modeAt(f, st.Place))
	return err == nil || m.badText(f, sc.Text, text, err)
}

// takeText gives the text of the element that has just ended to its part.
func (m *machine) takeText(f *frame, p *plan.Part, text []byte, isNil bool) bool {
	saysNil := isNil && p.Around != nil && m.anySeen(f, p.Around)
	if p.Around != nil && !saysNil && lexical.IsBlank(text) && (len(text) == 0 || !p.Node.BaseScalar().Is(shape.String)) {
		// No text does not make a group present. If something else does, the end of the group reads it.
		return true
	}
	again := m.see(f, p)
	if again && p.Repeats != shape.Last {
		return m.repeated(f, p)
	}
	how := m.modeAt(f, p.Place)
	if isNil {
		how |= absent
	}
	return f.misread || m.parseText(f, p, text, how)
}

func (m *machine) parseText(f *frame, p *plan.Part, text []byte, how mode) bool {
	text = m.expand(text)
	err := m.scalar(p.Node, m.at(f, p.Place), text, how)
	return err == nil || m.badText(f, p, text, err)
}

func (m *machine) badText(f *frame, p *plan.Part, text []byte, err error) bool {
	f.fail(p)
	return m.mismatch(m.atElement(badValue(text, err)))
}

// takeRun gives the run of text before a tag to the alternative that takes runs.
// In a list, only String keeps blank runs. A single value is text only if it is not a child.
func (m *machine) takeRun(f *frame, c *plan.Claim, text []byte, next scan.Kind) bool {
	p, blank := c.Part, lexical.IsBlank(text)
	outside := 0
	if next == scan.Start {
		outside = 1
	}
	fail := func(err *fault.Error) bool {
		f.fail(p)
		return m.mismatch(m.atDepth(m.s.Depth()-outside, err))
	}
	if p.List != nil && (len(text) == 0 || blank && !c.Scalar.BaseScalar().Is(shape.String)) {
		return true
	}
	if p.List == nil && blank && (next == scan.Start || m.isSeen(f, p.Slot) || (p.Optional || p.Around != nil) && len(text) == 0) {
		return true
	}

	dst, again := m.at(f, p.Place), m.see(f, p)
	switch {
	case p.List != nil:
		dst = m.nextItem(f, p)
		if dst == nil {
			return fail(tooManyError(p))
		}
	case again:
		return p.Repeats == shape.First || fail(fault.New(fault.Unexpected, "found the text %s after %s", fault.Quote(text), p.Label()))
	}
	text, m.outside = m.expand(text), outside
	err := m.scalar(c.Scalar, dst, text, f.how.fresh())
	m.outside = 0
	switch {
	case err == nil:
	case blank && p.List == nil && !isRefusal(err):
		m.unsee(f, p.Slot)
	case !fail(badValue(text, err)):
		return false
	}
	return !p.Sink || m.endStreamedItem(f, p)
}
