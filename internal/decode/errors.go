package decode

import (
	"slices"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// mismatch reports that the document does not fit the description, and returns whether to go on.
func (m *machine) mismatch(err *fault.Error) bool {
	m.mismatches++
	if m.closed {
		// The description is a schema's, so it is the document that must change.
		err.DropAdvice()
	}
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
		return fault.New(fault.Unexpected, "found <%s>, but only %s is expected", fault.Cut(name), p.Label()).Advise("Many reads them all")
	}
	err := fault.New(fault.Unexpected, "<%s> is repeated, expected only one", fault.Cut(name))
	if isDerived(p) {
		return err.Advise("a slice reads them all")
	}
	return err.Advise("Many reads them all; First keeps the first")
}

// isDerived reports whether a part is a field of Auto's, around which the user cannot put a combinator.
func isDerived(p *plan.Part) bool {
	return len(p.Claims) > 0 && p.Claims[0].Name.Derived
}

func repeatedAttr(p *plan.Part) *fault.Error {
	return fault.New(fault.Unexpected, "%s is repeated", p.Label())
}

func (m *machine) childInText() bool { return m.childInTextOf(&emptyScope) }

func (m *machine) childInTextOf(sc *plan.Scope) bool {
	remedy := "InnerText joins all the text; InnerXML keeps the markup"
	if len(sc.Children.All) > 0 {
		// Those two cannot stand beside other children.
		remedy = "a Child of that name reads it; a field of Ignore skips it"
	}
	return m.mismatch(m.atElement(fault.New(fault.Unexpected, "found <%s> inside text that is being read", fault.Cut(m.s.Name())).Advise(remedy)))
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
	if detail == "" && m.s.FormatHint() == "" && !namesRoots(sc) {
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

// namesRoots reports whether a document's scope is plainly that of a whole document: it has one
// required child, which is a choice or a schema's.
func namesRoots(sc *plan.Scope) bool {
	all := sc.Children.All
	if len(all) == 0 || len(sc.Attrs.All) > 0 || sc.ReadsText() {
		return false
	}
	p := all[0].Part
	if p == nil || p.List != nil || p.Optional || slices.ContainsFunc(all, func(c *plan.Claim) bool { return c.Part != p }) {
		return false
	}
	return len(all) > 1 || all[0].Element.Closed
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
			if g.Kind == plan.IsTrue || g.Kind == plan.IsPresent || g.Holds(m) {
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
