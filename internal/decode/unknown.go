package decode

import (
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// unknown tells the options about something unclaimed, and returns whether to go on. That is an
// attribute of the current element, or else what its path and the suffix lead to.
func (m *machine) unknown(a *scan.Attr, suffix string, refusal func() *fault.Error) bool {
	if m.OnUnknown != nil {
		m.OnUnknown(m.unknownPath(a, suffix))
	}
	return !m.RejectUnknown || m.mismatch(refusal())
}

func (m *machine) unknownPath(a *scan.Attr, suffix string) string {
	m.path = append(m.s.AppendPath(m.path[:0]), suffix...)
	if a != nil {
		m.path = fault.AppendCut(append(m.path, "/@"...), m.tag.Name(a))
	}
	return m.keep(m.path)
}

// passAttrs takes the run of attributes from an index on that the Case of f knows to be unclaimed,
// where that is no error. It returns the index of the last.
func (m *machine) passAttrs(f *frame, i int) int {
	t, stem := &m.s.Tag, 0
	if m.OnUnknown != nil && mindsAttrs(&f.body.Scope) {
		// They share the element's path.
		m.path = append(m.s.AppendPath(m.path[:0]), "/@"...)
		stem = len(m.path)
	}
	for ; i < len(t.Attrs) && isUnexpected(&t.Attrs[i]); i++ {
		f.unclaimed |= attrBit(i)
		if stem > 0 {
			m.path = fault.AppendCut(m.path[:stem], t.Name(&t.Attrs[i]))
			m.OnUnknown(m.keep(m.path))
		}
	}
	return i - 1
}

// isUnexpected reports whether an attribute has no prefix, declares nothing, and is none that was expected.
func isUnexpected(a *scan.Attr) bool {
	return a.Expected == scan.Unexpected && !a.Prefixed() && !a.IsDeclaration()
}

// mindsAttrs reports whether an attribute that no claim of a scope takes is unknown.
func mindsAttrs(sc *plan.Scope) bool { return !sc.TakesAttrs && !sc.Tolerant && !isCustom(sc) }

// unknownType reports an xsi:type that no alternative names.
func (m *machine) unknownType(a *scan.Attr) bool {
	return m.unknown(a, "", func() *fault.Error {
		return m.atAttr(a, fault.New(fault.Unexpected, "unknown type %s", fault.Quote(m.tag.Value(a))).Advise("a When on xsi:type reads it"))
	})
}

// unknownFallback reports the xsi:type, if any, of a child that the rivals of its claim have turned down.
func (m *machine) unknownFallback(e *plan.Element) bool {
	i, b := m.findAttr(m.tag, &plan.TypeAttr), e.Select(m)
	if i < 0 || b == nil {
		return true
	}
	a, sc := &m.tag.Attrs[i], &b.Scope
	known := sc.Typed || sc.Closure != nil || !mindsAttrs(sc) || m.attrClaim(&sc.Attrs, a) != nil
	return known || m.unknownType(a)
}

func (m *machine) unknownChild(sc *plan.Scope) bool {
	return m.unknown(nil, "", func() *fault.Error {
		seen := m.seenName()
		return m.atElement(fault.New(fault.Unexpected, "unknown element <%s>%s",
			fault.Cut(m.s.Name()), suggestion(sc.Children.All, &seen, (*plan.Claim).Label)))
	})
}

func (m *machine) unknownAttr(a *scan.Attr, sc *plan.Scope) bool {
	if a.IsDeclaration() {
		return true
	}
	if m.s.AttrSpace(a) == scan.XSISpace {
		return !sc.Typed || string(m.tag.Local(a)) != "type" || m.unknownType(a)
	}
	return m.unknown(a, "", func() *fault.Error {
		seen := m.seenAttr(m.tag, a)
		return m.atAttr(a, fault.New(fault.Unexpected, "unknown attribute %s%s", fault.Cut(m.tag.Name(a)),
			suggestion(sc.Attrs.All, &seen, func(c *plan.Claim) string { return c.Name.String() })))
	})
}

var emptyScope plan.Scope

// unknownAttrs reports every attribute of the current tag, in a scope that claims none.
func (m *machine) unknownAttrs(sc *plan.Scope) bool {
	for i := range m.tag.Attrs {
		if !m.unclaimedAttr(&m.tag.Attrs[i], sc) {
			return false
		}
	}
	return true
}

// unclaimedAttr deals with an attribute that no claim takes, and returns whether to go on.
func (m *machine) unclaimedAttr(a *scan.Attr, sc *plan.Scope) bool {
	if sc.Closure != nil && sc.Closure.Admit != nil {
		return m.admit(a, sc)
	}
	return !m.watching || !mindsAttrs(sc) || m.unknownAttr(a, sc)
}

func (m *machine) unknownText() bool {
	return m.unknown(nil, "/text()", func() *fault.Error {
		return m.strayText(m.s.TextPosition(), m.s.Depth(), "found text where only elements are expected")
	})
}

func (m *machine) strayText(at fault.Position, depth int, message string) *fault.Error {
	return &fault.Error{Kind: fault.Unexpected, Position: at, Path: m.s.PathAt(depth), Message: message}
}
