package decode

import (
	"fmt"
	"slices"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// While a required part is still to come, an activation notes the names that it passes over,
// so that it can say what it found instead.

// skipped is an unclaimed name, or a wrapper that ended without something required.
type skipped struct {
	in *plan.Scope
	// The name is in skippedNames. A wrapper has none, but has a place.
	from, to    int
	space, home string
	isAttr      bool
	place       *fault.Error
}

// maxSkipped bounds the notes of one activation; longestNoted bounds a name.
const (
	maxSkipped   = 64
	longestNoted = 128
)

func (m *machine) note(f *frame, sc *plan.Scope, name []byte, seen plan.Seen, isAttr bool) {
	if len(m.skipped)-f.skipped >= maxSkipped || len(name) > longestNoted {
		return
	}
	from := len(m.skippedNames)
	m.skippedNames = append(m.skippedNames, name...)
	to := len(m.skippedNames)
	m.skipped = append(m.skipped, skipped{sc, from, to, seen.Space, seen.Home, isAttr, nil})
}

func (m *machine) noteChild(f *frame, sc *plan.Scope) { m.note(f, sc, m.s.Name(), m.seenName(), false) }

// noteAttrs notes the unclaimed attributes if one is missing, and any that is named like a child.
func (m *machine) noteAttrs(f *frame, sc *plan.Scope) {
	lacking := f.seen&sc.NeedsAttrs != sc.NeedsAttrs && m.lacksAttr(f, sc)
	if !lacking && f.seen&sc.NeedsChildren == sc.NeedsChildren {
		return
	}
	for i := range m.tag.Attrs {
		a := &m.tag.Attrs[i]
		if !a.IsDeclaration() && m.isUnclaimed(f, sc, i) && (lacking || sc.Children.Words.Find(m.tag.Local(a)) != plan.NoWord) {
			m.note(f, sc, m.tag.Name(a), m.seenAttr(m.tag, a), true)
		}
	}
}

func (m *machine) lacksAttr(f *frame, sc *plan.Scope) bool {
	return slices.ContainsFunc(sc.Attrs.All, func(c *plan.Claim) bool {
		return c.Part.Kind == plan.AttrPart && !c.Part.Optional && !m.isSeen(f, c.Part.Slot)
	})
}

func (m *machine) noteWrapper(f *frame, sc *plan.Scope) {
	lacks := func(c *plan.Claim) bool {
		p := c.Part
		return p == nil || !p.Optional && p.Around == nil && (p.List == nil || p.List.Min > 0) && !m.isSeen(f, p.Slot)
	}
	if m.wrapperPlace(f, sc) == nil && (slices.ContainsFunc(sc.Children.All, lacks) || slices.ContainsFunc(sc.Attrs.All, lacks)) {
		end := len(m.skippedNames)
		m.skipped = append(m.skipped, skipped{in: sc, from: end, to: end, place: m.atElement(new(fault.Error))})
	}
}

func (m *machine) wrapperPlace(f *frame, sc *plan.Scope) *fault.Error {
	for _, note := range m.skipped[f.skipped:] {
		if note.in == sc && note.place != nil {
			return note.place
		}
	}
	return nil
}

func (m *machine) forgetSkipped(keep int) {
	m.skippedNames = m.skippedNames[:m.skipped[keep].from]
	m.skipped = m.skipped[:keep]
}

// missing reports that a required part has not come.
func (m *machine) missing(f *frame, p *plan.Part) bool {
	if p.Kind == plan.TextPart && p.Around != nil {
		// The text was empty, in a group that something else made present.
		return m.parseText(f, p, nil, m.modeAt(f, p.Place))
	}
	if f.misread {
		return true
	}
	f.fail(p)
	err := m.atElement(fault.New(fault.Missing, "missing %s", p.Label()))
	// The error is about the innermost wrapper that came, and names the outermost that did not.
	claims, in := p.Claims, p.In
	for sc := p.In; sc.Wrapper != nil; sc = sc.Parent {
		if place := m.wrapperPlace(f, sc); place != nil {
			err.Position, err.Path = place.Position, place.Path
			break
		}
		err.Message += " in " + sc.Wrapper.Label()
		claims, in = []*plan.Claim{sc.Wrapper}, sc.Parent
	}
	if p.Repeat != nil {
		err.Message += fmt.Sprintf(" in item %d of the repeated Sequence", m.cell(f, p.Repeat.ListCell).count)
	}
	found, explained := m.foundInstead(f, claims, in, p.Kind == plan.AttrPart && in == p.In)
	err.Message += found
	if !explained {
		err = err.Advise(m.remedyForMissing(p))
	}
	return m.mismatch(err)
}

// remedyForMissing names the likeliest fix when nothing in the document resembles the part.
func (m *machine) remedyForMissing(p *plan.Part) string {
	if p.List != nil || len(p.Claims) != 1 {
		return ""
	}
	c, scalar := p.Claims[0], p.Node
	if c.Element != nil {
		scalar = c.Element.Leaf
	}
	switch {
	case isDerived(p):
		return ""
	case scalar != nil && scalar.Has(shape.Kind.MayBeAbsent):
		return "Optional, Default and OrZero go around the Child or Attr, not inside it"
	case c.Element != nil && p.In.Wrapper == nil && p.Repeat == nil && c.Name.Local == string(m.s.Local()):
		return "this element is itself a " + c.Label() + ": is that Child given twice?"
	case p.Kind == plan.AttrPart:
		return "Optional, Default or OrZero allows its absence; Child reads an element"
	}
	return "Optional, Default or OrZero allows its absence"
}

// foundInstead describes the unclaimed names in a scope, and reports whether one is a near miss.
func (m *machine) foundInstead(f *frame, claims []*plan.Claim, in *plan.Scope, wantAttr bool) (string, bool) {
	var others []string
	typo := ""
	for _, note := range m.skipped[f.skipped:] {
		if note.in != in || note.place != nil {
			continue
		}
		name := m.skippedNames[note.from:note.to]
		seen := plan.Seen{Space: note.space, Home: note.home}
		seen.Prefix, seen.Local = plan.SplitName(name)
		label := fmt.Sprintf("<%s>", name)
		if note.isAttr {
			label = string(name)
		}
		for _, c := range claims {
			switch detail := nearMiss(c, &seen); {
			case detail != "" && note.isAttr == wantAttr:
				return "; found " + label + detail, true
			case detail != "" && note.isAttr:
				return "; found the attribute " + label + " (Attr reads an attribute)", true
			case detail != "":
				return "; found the element " + label + " (Child reads an element)", true
			case note.isAttr == wantAttr && isTypo(c.Name.Local, seen.Local):
				typo = "; found " + label + " (is one of them misspelt?)"
			}
		}
		if note.isAttr == wantAttr && !slices.Contains(others, label) {
			others = append(others, label)
		}
	}
	if typo != "" || len(others) == 0 {
		return typo, typo != ""
	}
	return "; found " + shape.Choices(others, func(s string) string { return s }) + ", which nothing reads", false
}
