package decode

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// mismatch reports that the document does not fit the description, and returns whether to go on.
func (m *machine) mismatch(err *fault.Error) bool {
	m.mismatches++
	switch {
	case m.s.Err() != nil:
		// What the scanner could not deliver is the cause.
		return false
	case m.onMismatch == nil:
		m.err = err
		return false
	}
	return m.onMismatch(err)
}

func (m *machine) atElement(err *fault.Error) *fault.Error {
	return m.atDepth(m.s.Depth()-m.outside, err)
}

func (m *machine) atDepth(depth int, err *fault.Error) *fault.Error {
	err.Position, err.Path = m.s.PositionAt(depth), m.s.PathAt(depth)
	return err
}

func (m *machine) atAttr(a *scan.Attr, err *fault.Error) *fault.Error {
	err.Position, err.Path = m.s.AttrPosition(a), m.attrPath(m.tag, a)
	return err
}

func (m *machine) attrPath(t *scan.Tag, a *scan.Attr) string {
	return m.s.Path() + "/@" + fault.Cut(t.Name(a))
}

func (m *machine) tooDeep() bool {
	m.s.Stop(m.atElement(fault.New(fault.Limit, "a description cannot follow elements more than %d deep", scan.MaxRecursion)))
	return false
}

func repeatedChild(name []byte, p *plan.Part) *fault.Error {
	if len(p.Claims) > 1 {
		return fault.New(fault.Unexpected, "found <%s>, but only %s is expected (Many reads them all)", fault.Cut(name), p.Label())
	}
	return fault.New(fault.Unexpected, "<%s> is repeated, expected only one (Many reads them all; First keeps the first)", fault.Cut(name))
}

func repeatedAttr(p *plan.Part) *fault.Error {
	return fault.New(fault.Unexpected, "%s is repeated", p.Label())
}

func (m *machine) childInText() bool {
	return m.mismatch(m.atElement(fault.New(fault.Unexpected,
		"found <%s> inside text that is being read (InnerText joins all the text; InnerXML keeps the markup)", fault.Cut(m.s.Name()))))
}

func (m *machine) wrongRoot(sc *plan.Scope) bool {
	name := m.s.Name()
	seen := m.seenName()
	detail := ""
	for _, c := range sc.Children.All {
		if detail == "" {
			detail = nearMiss(c, &seen)
		}
	}
	if detail == "" {
		detail = forgottenRoot(sc, name)
	}
	expected := ""
	if len(sc.Children.All) > 0 {
		expected = ", expected " + shape.Choices(sc.Children.All, (*plan.Claim).Label)
	}
	err := m.atElement(fault.New(fault.Unexpected, "found the root <%s>%s%s%s", fault.Cut(name), expected, detail, m.s.FormatHint()))
	if m.stream != nil && !m.Fragment {
		m.err = err
		return false
	}
	return m.mismatch(err)
}

func forgottenRoot(sc *plan.Scope, root []byte) string {
	combinator := "Child"
	if len(sc.Children.All) > 0 && sc.Children.All[0].Part != nil && sc.Children.All[0].Part.Sink {
		combinator = "Path"
	}
	return " (a description starts at the document: if this one is for what is inside the root, wrap it in " +
		combinator + "(" + fault.Quote(root) + ", …))"
}

func (m *machine) noVariant(e *plan.Element) *fault.Error {
	var expected []string
	var found *scan.Attr
	for _, b := range e.Variants {
		for i := range b.Guards {
			g := &b.Guards[i]
			if g.Kind > plan.HasType || g.Holds(m) {
				continue
			}
			if j := m.findAttr(m.tag, &g.Attr); j >= 0 && found == nil {
				found = &m.tag.Attrs[j]
			}
			if !slices.Contains(expected, g.String()) {
				expected = append(expected, g.String())
			}
			break
		}
	}
	choices := shape.Choices(expected, func(s string) string { return s })
	if len(expected) > 1 {
		choices = "one of " + choices
	}
	if found == nil {
		return m.atElement(fault.New(fault.Missing, "missing an attribute that picks the alternative: expected %s", choices))
	}
	return m.atAttr(found, fault.New(fault.Unexpected, "found %s=%s, expected %s",
		fault.Cut(m.tag.Name(found)), fault.Quote(m.tag.Value(found)), choices))
}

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

// unknownAttrs reports every attribute of the current tag.
func (m *machine) unknownAttrs() bool {
	for i := range m.tag.Attrs {
		if !m.unknownAttr(&m.tag.Attrs[i], &emptyScope) {
			return false
		}
	}
	return true
}

func (m *machine) unknownText() bool {
	return m.unknown(m.s.Path()+"/text()", func() *fault.Error {
		return m.strayText(m.s.TextPosition(), m.s.Depth(), "found text where only elements are expected")
	})
}

func (m *machine) strayText(at fault.Position, depth int, message string) *fault.Error {
	return &fault.Error{Kind: fault.Unexpected, Position: at, Path: m.s.PathAt(depth), Message: message}
}

// suggestion says what an unknown name might have been.
func suggestion(claims []*plan.Claim, seen *plan.Seen, label func(*plan.Claim) string) string {
	for _, c := range claims {
		if detail := nearMiss(c, seen); detail != "" {
			return ", expected " + label(c) + detail
		}
	}
	for _, c := range claims {
		if isTypo(c.Name.Local, seen.Local) {
			return " (did you mean " + label(c) + "?)"
		}
	}
	if len(claims) == 0 {
		return ""
	}
	return ", expected " + shape.Choices(claims, label)
}

// nearMiss explains why a name that resembles a claim's is not taken, or returns "".
func nearMiss(c *plan.Claim, seen *plan.Seen) string {
	name := &c.Name
	switch {
	case name.Local == plan.Wildcard:
		return ""
	case name.Fits(seen):
		return " (its attributes do not fit the When)"
	case name.FitsLocal(seen.Local):
		found := "no namespace"
		if seen.Space != "" {
			found = "the namespace " + strconv.Quote(seen.Space)
		}
		if name.Form == plan.Exact && name.Space != "" {
			found += ", not " + strconv.Quote(name.Space)
		}
		if (name.Prefix != "" || name.AsDefault) && seen.Space != "" {
			return fmt.Sprintf(" (it is in %s; Namespace(%q, %q) would match it)", found, name.Prefix, seen.Space)
		}
		return fmt.Sprintf(" (it is in %s; %q would match it)", found, "{"+seen.Space+"}"+name.Local)
	case name.Resembles(seen.Local, false):
		return " (IgnoreCase would match it)"
	case name.Resembles(seen.Local, true):
		return " (Style can respell the names)"
	}
	return ""
}

// isTypo reports whether one slip of the fingers turns a into b: a letter added, dropped,
// changed, or swapped with the next.
func isTypo(a string, b []byte) bool {
	const shortest = 3
	if min(len(a), len(b)) < shortest {
		return false
	}
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return len(a)+len(b) > 0 && len(a) <= 1 && len(b) <= 1 || len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
}
