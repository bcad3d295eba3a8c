package decode

import (
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// content reads the content of the current element: a Body's own, or a wrapper.
func (m *machine) content(f *frame, sc *plan.Scope) bool {
	switch {
	case !sc.Simple:
		return m.generalContent(f, sc)
	case sc.Text != nil:
		return m.onlyTextPart(f, sc)
	}
	return m.onlyChildren(f, sc)
}

// generalContent reads the content of any scope, and the parts that need no claim.
func (m *machine) generalContent(f *frame, sc *plan.Scope) bool {
	comments, source := m.startExtras(f, sc)
	var mark int64
	if source != nil {
		mark = m.s.StartCapture()
	}
	var ok bool
	switch {
	case sc.Whole != nil:
		ok = m.whole(f, sc)
	case sc.Texts != nil || sc.Order != nil:
		ok = m.arranged(f, sc)
	case comments == nil && !sc.ReadsText():
		m.tag = &m.s.Tag // a cursor's copy of the start tag has served
		ok = m.onlyChildren(f, sc)
	case comments == nil && sc.Text != nil && len(sc.Children.All) == 0 && m.tag == &m.s.Tag:
		ok = m.onlyTextPart(f, sc)
	default:
		ok = m.mixed(f, sc, comments)
	}
	if ok && source != nil {
		ok = m.keepSource(f, source, m.s.EndCapture(mark))
	}
	return ok && m.s.Err() == nil
}

// onlyChildren is children, or just a check where nothing is wanted.
func (m *machine) onlyChildren(f *frame, sc *plan.Scope) bool {
	if len(sc.Children.All) == 0 && sc.Deep == nil && (sc.Tolerant || !m.watching && m.s.Depth() > 0) {
		return m.s.Skip()
	}
	return m.children(f, sc)
}

// mixed reads content in which text, comments or unknown things count as well as children.
func (m *machine) mixed(f *frame, sc *plan.Scope, commentPart *plan.Part) bool {
	s, start := m.s, len(m.text)
	isNil := sc.Text != nil && sc.Text.Optional && m.isNil()
	m.tag = &s.Tag // a cursor's copy of the start tag has served
	var comments []byte
	for {
		var kind scan.Kind
		if commentPart != nil {
			kind = m.nextByTokens(sc, start, &comments)
		} else {
			m.text, kind = s.NextText(m.text, start)
		}
		if kind == scan.Failed {
			return false
		}
		if sc.Run != nil {
			if !m.takeRun(f, sc.Run, m.text[start:], kind) {
				return false
			}
			m.text = m.text[:start]
		}
		if kind == scan.End {
			break
		}
		if !m.child(f, sc) {
			return false
		}
	}
	if len(comments) > 0 {
		*(*string)(m.at(f, commentPart.Place)) = m.keep(comments)
	}
	text := m.text[start:]
	m.text = m.text[:start]
	return sc.Text == nil || m.takeText(f, sc.Text, text, isNil)
}

// nextByTokens is NextText or NextTag for a reader that must see comments or stray text.
func (m *machine) nextByTokens(sc *plan.Scope, start int, comments *[]byte) scan.Kind {
	s := m.s
	reported := !m.watching || sc.Tolerant
	for {
		s.ReportMisc = comments != nil
		kind := s.NextToken()
		s.ReportMisc = false
		switch {
		case kind.IsTag():
			return kind
		case kind == scan.Comment:
			*comments = append(*comments, s.Data...)
			if int64(len(*comments)) > s.Limits.Value {
				s.FailTooLong()
			}
		case kind == scan.ProcInst:
		case sc.ReadsText() && kind == scan.Unresolved:
			s.FailUnresolved()
		case sc.ReadsText():
			m.text = append(m.text, s.Data...)
		case !reported && !lexical.IsBlank(s.Data):
			reported = true
			if !m.unknownText() {
				return scan.Failed
			}
		}
		if int64(len(m.text)-start) > s.Limits.Value {
			s.FailTooLong()
		}
	}
}
