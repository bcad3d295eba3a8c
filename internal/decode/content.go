package decode

import (
	"encoding/xml"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// startExtras fills the extras that the start tag settles, and returns the others.
func (m *machine) startExtras(f *frame, sc *plan.Scope) (comments, source *plan.Part) {
	for _, p := range sc.Extras {
		switch dst := m.at(f, p.Place); p.Node.Kind {
		case shape.OwnName:
			*(*string)(dst) = m.s.Intern(m.s.Local())
		case shape.FullName:
			*(*xml.Name)(dst) = m.ownName()
		case shape.OtherAttrs:
			others := m.otherAttrs(&sc.Attrs, true)
			if others == nil {
				continue
			}
			*(*[]xml.Attr)(dst) = others
		case shape.Declaration:
			space := m.declared(p.Node.Name)
			if space == "" {
				continue
			}
			*(*string)(dst) = space
		case shape.Comments:
			comments = p
		default:
			source = p
		}
		m.see(f, p)
	}
	return comments, source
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
	case !sc.ReadsText() && comments == nil:
		m.tag = &m.s.Tag // a cursor's copy of the start tag has served
		ok = m.onlyChildren(f, sc)
	default:
		ok = m.mixed(f, sc, comments)
	}
	if ok && source != nil {
		*(*string)(m.at(f, source.Place)) = m.keep(m.s.EndCapture(mark))
	}
	return ok && m.s.Err() == nil
}

// declared returns the namespace that the current start tag declares for a prefix, or "".
func (m *machine) declared(prefix string) string {
	for i := range m.tag.Attrs {
		a := &m.tag.Attrs[i]
		if a.IsDeclaration() && a.Prefixed() == (prefix != "") && (prefix == "" || string(m.tag.Local(a)) == prefix) {
			return m.s.Intern(m.tag.Value(a))
		}
	}
	return ""
}

func (m *machine) ownName() xml.Name {
	if m.s.Depth() == 0 {
		return xml.Name{}
	}
	return m.xmlName(m.seenName())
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
	for reported := !m.watching || sc.Tolerant; ; {
		s.ReportMisc = comments != nil
		kind := s.NextToken()
		s.ReportMisc = false
		switch {
		case kind <= scan.End:
			return kind
		case kind == scan.Comment:
			if *comments = append(*comments, s.Data...); int64(len(*comments)) > s.Limits.Value {
				s.FailTooLong()
			}
		case kind == scan.ProcInst:
		case sc.ReadsText() && kind == scan.Unresolved:
			s.FailUnresolved()
		case sc.ReadsText():
			m.text = append(m.text, s.Data...)
		case !reported && !lexical.IsBlank(s.Data):
			if reported = true; !m.unknownText() {
				return scan.Failed
			}
		}
		if int64(len(m.text)-start) > s.Limits.Value {
			s.FailTooLong()
		}
	}
}

// onlyText returns the rest of an element that may hold nothing but text.
// The result is valid until text is next read.
func (m *machine) onlyText() ([]byte, bool) {
	if text, ok := m.s.CDATALeaf(); ok {
		return text, true
	}
	start := len(m.text)
	for {
		var kind scan.Kind
		if m.text, kind = m.s.NextText(m.text, start); kind != scan.Start {
			text := m.text[start:]
			m.text = m.text[:start]
			return text, kind == scan.End
		}
		if !m.childInText() || !m.leave() {
			return nil, false
		}
	}
}

// takeText gives the text of the element that has just ended to its part.
func (m *machine) takeText(f *frame, p *plan.Part, text []byte, isNil bool) bool {
	saysNil := isNil && p.Around != nil && m.anySeen(f, p.Around)
	if p.Around != nil && !saysNil && lexical.IsBlank(text) && (len(text) == 0 || !p.Node.BaseScalar().Is(shape.String)) {
		// No text does not make a group present. If something else does, the end of the group reads it.
		return true
	}
	if m.see(f, p) && p.Repeats != shape.Last {
		return m.repeated(f, p)
	}
	how := m.modeAt(f, p.Place)
	if isNil {
		how |= absent
	}
	return f.failed == ^uint64(0) || m.parseText(f, p, text, how)
}

func (m *machine) parseText(f *frame, p *plan.Part, text []byte, how mode) bool {
	if m.Expand != nil {
		text = m.expand(text)
	}
	err := m.scalar(p.Node, m.at(f, p.Place), text, how)
	if err == nil {
		return true
	}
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
	how := f.how & discarding
	dst := m.at(f, p.Place)
	switch {
	case p.List != nil && (len(text) == 0 || blank && !c.Scalar.BaseScalar().Is(shape.String)):
		return true
	case p.List != nil:
		if m.see(f, p); m.isFull(f, p) {
			return fail(tooManyError(p))
		}
		dst = m.nextItem(f, p)
	case blank && (next == scan.Start || m.isSeen(f, p.Slot) || (p.Optional || p.Around != nil) && len(text) == 0):
		return true
	case m.see(f, p):
		return p.Repeats == shape.First || fail(fault.New(fault.Unexpected, "found the text %s after %s", fault.Quote(text), p.Label()))
	}
	text, m.outside = m.expand(text), outside
	err := m.scalar(c.Scalar, dst, text, how)
	if m.outside = 0; err != nil {
		if blank && p.List == nil && !isRule(err) {
			*m.marks(f, p.Slot) &^= 1 << (p.Slot & 63)
		} else if !fail(badValue(text, err)) {
			return false
		}
	}
	return !p.Sink || m.emit(f, p)
}

// whole gives all the content to the part that takes it.
func (m *machine) whole(f *frame, sc *plan.Scope) bool {
	p := sc.Whole
	if m.see(f, p) {
		return m.repeated(f, p) && m.s.Skip()
	}
	dst, start, before := m.at(f, p.Place), len(m.text), m.mismatches
	var ok bool
	switch p.Node.Kind {
	case shape.Tree:
		return m.tree((*shape.TreeNode)(dst), &sc.Attrs)
	case shape.Custom:
		if ok = m.custom(p, dst); m.mismatches != before {
			f.fail(p)
		}
		return ok
	case shape.InnerXML:
		var copier markup.Copier
		if m.Expand != nil {
			copier.Expand = m.expand
		}
		m.text, ok = copier.Append(m.text, m.s)
		*(*string)(dst) = m.keep(m.text[start:])
	default:
		ok = m.innerText(start)
		*(*string)(dst) = m.keep(m.expand(m.text[start:]))
	}
	m.text = m.text[:start]
	return ok
}

func (m *machine) innerText(start int) bool {
	for depth := m.s.Depth(); ; {
		var kind scan.Kind
		m.text, kind = m.s.NextText(m.text, start)
		if kind == scan.Failed || kind == scan.End && m.s.Depth() == depth {
			return kind == scan.End
		}
		if kind == scan.End {
			m.s.Pop()
		}
	}
}
