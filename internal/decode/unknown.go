package decode

import (
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// unknown tells the options about something unclaimed at path, and returns whether to go on.
func (m *machine) unknown(path string, refusal func() *fault.Error) bool {
	if m.OnUnknown != nil {
		m.OnUnknown(path)
	}
	return !m.RejectUnknown || m.mismatch(refusal())
}

func (m *machine) unknownChild(sc *plan.Scope) bool {
	return m.unknown(m.s.Path(), func() *fault.Error {
		seen := m.seenName()
		return m.atElement(fault.New(fault.Unexpected, "unknown element <%s>%s",
			fault.Cut(m.s.Name()), suggestion(sc.Children.All, &seen, (*plan.Claim).Label)))
	})
}

func (m *machine) unknownAttr(a *scan.Attr, sc *plan.Scope) bool {
	if a.IsDeclaration() || m.s.AttrSpace(a) == scan.XSISpace {
		return true
	}
	return m.unknown(m.attrPath(m.tag, a), func() *fault.Error {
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
	return !m.watching || sc.TakesAttrs || sc.Tolerant || isCustom(sc) || m.unknownAttr(a, sc)
}

func (m *machine) unknownText() bool {
	return m.unknown(m.s.Path()+"/text()", func() *fault.Error {
		return m.strayText(m.s.TextPosition(), m.s.Depth(), "found text where only elements are expected")
	})
}

func (m *machine) strayText(at fault.Position, depth int, message string) *fault.Error {
	return &fault.Error{Kind: fault.Unexpected, Position: at, Path: m.s.PathAt(depth), Message: message}
}
