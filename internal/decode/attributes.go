package decode

import (
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// attributes gives the current tag's attributes to the parts that claim them.
func (m *machine) attributes(f *frame, sc *plan.Scope) bool {
	f.unclaimed = 0
	for i := range m.tag.Attrs {
		if !m.attribute(f, sc, i) {
			return false
		}
	}
	if f.unclaimed != 0 {
		m.noteAttrs(f, sc)
	}
	return true
}

// attrBit returns the bit of the attribute at an index. Those from the 64th on share one.
func attrBit(i int) uint64 { return 1 << min(uint(i), 63) }

// isUnclaimed reports whether no claim has taken the attribute at an index.
func (m *machine) isUnclaimed(f *frame, sc *plan.Scope, i int) bool {
	return f.unclaimed&attrBit(i) != 0 && (i < 63 || m.anyClaim(&sc.Attrs, &m.tag.Attrs[i]) == nil)
}

// expectedAttrs is attributes for a tag that the direct path has opened.
func (m *machine) expectedAttrs(f *frame) bool {
	for i := 0; i < len(m.s.Tag.Attrs); i++ {
		a := &m.s.Tag.Attrs[i]
		var st *plan.Store
		if int(a.Expected) < len(f.chosen.Attrs) {
			st = f.chosen.Attrs[a.Expected]
		}
		// A part that has been seen already has come under another spelling.
		if st == nil || f.seen&st.Mark != 0 {
			if isUnexpected(a) && f.chosen.ExpectsAll && !m.RejectUnknown {
				i = m.passAttrs(f, i)
			} else if a.IsDeclaration() && m.declarationClaim(&f.body.Scope.Attrs, a) == nil {
				f.unclaimed |= attrBit(i)
			} else if !m.attribute(f, &f.body.Scope, i) {
				return false
			}
			continue
		}
		f.seen |= st.Mark

		if a.Plain() {
			from, to := a.Bounds()
			switch {
			case st.IsString && m.hasRoomFor(to-from):
				m.keepShort(m.at(f, st.Place), m.s.View(), from, to)
				continue
			case st.Bare:
				if m.parseBase(st, m.at(f, st.Place), m.s.View().Bytes(from, to)) {
					continue
				}
			default:
				err := m.store(st, m.at(f, st.Place), from, to)
				if err == nil && st.After == nil || m.finishAttr(f, i, err) {
					continue
				}
				return false
			}
		}
		if !m.finishAttr(f, i, errDeclined) {
			return false
		}
	}
	if f.unclaimed != 0 {
		m.noteAttrs(f, &f.body.Scope)
	}
	return true
}

// finishAttr goes on with the attribute at an index after store has returned err for it.
func (m *machine) finishAttr(f *frame, i int, err error) bool {
	a := &m.s.Tag.Attrs[i]
	st := f.chosen.Attrs[a.Expected]
	if st.Op == plan.MarkOp {
		return true
	}
	m.attr = a
	err = m.afterStore(err, f, st, m.at(f, st.Place), m.s.Tag.Value(a))
	if err != nil && !m.badAttr(f, st.Part, a, m.s.Tag.Value(a), err) {
		return false
	}
	return st.After == nil || m.finishAtAttr(f, st.After, a)
}

// attribute gives the attribute at an index to the part that claims it, if any.
func (m *machine) attribute(f *frame, sc *plan.Scope, i int) bool {
	a := &m.tag.Attrs[i]
	c := m.anyClaim(&sc.Attrs, a)
	if c == nil {
		f.unclaimed |= attrBit(i)
		return a.IsDeclaration() || m.unclaimedAttr(a, sc)
	}
	if a.IsDeclaration() && m.isSeen(f, c.Part.Slot) {
		return true
	}
	p := c.Part
	again := m.see(f, p)
	if again && p.Repeats != shape.Last {
		return p.Repeats == shape.First || m.failAttr(f, p, a, repeatedAttr(p))
	}
	if p.Kind != plan.AttrPart {
		return true
	}
	text := m.value(m.tag, a)
	if m.s.Err() != nil {
		return false
	}
	m.attr = a
	err := m.scalar(p.Node, m.at(f, p.Place), text, m.modeAt(f, p.Place))
	if err != nil && !m.badAttr(f, p, a, text, err) {
		return false
	}
	return p.After == nil || m.finishAtAttr(f, p.After, a)
}

// badAttr deals with a value that its scalar has refused, and returns whether to go on.
func (m *machine) badAttr(f *frame, p *plan.Part, a *scan.Attr, text []byte, err error) bool {
	return m.excused(p.Absent, m.at(f, p.Place), text, err, m.modeAt(f, p.Place)) || m.failAttr(f, p, a, badValue(text, err))
}

func isCustom(sc *plan.Scope) bool { return sc.Whole != nil && sc.Whole.Node.Kind == shape.Custom }

func (m *machine) failAttr(f *frame, p *plan.Part, a *scan.Attr, err *fault.Error) bool {
	f.fail(p)
	return m.mismatch(m.atAttr(a, err))
}

// finishAtAttr finishes a group whose errors belong to an attribute.
func (m *machine) finishAtAttr(f *frame, g *plan.Group, a *scan.Attr) bool {
	m.blamed = a
	ok := m.finish(f, g)
	m.blamed = nil
	return ok
}

func (m *machine) seenAttr(t *scan.Tag, a *scan.Attr) plan.Seen {
	return plan.Seen{Local: t.Local(a), Prefix: t.Prefix(a), Space: m.s.AttrSpace(a)}
}

// anyClaim returns the claim on an attribute or a declaration, or nil.
func (m *machine) anyClaim(table *plan.Table, a *scan.Attr) *plan.Claim {
	if a.IsDeclaration() {
		return m.declarationClaim(table, a)
	}
	return m.attrClaim(table, a)
}

func (m *machine) attrClaim(table *plan.Table, a *scan.Attr) *plan.Claim {
	if a.IsDeclaration() || len(table.All) == 0 {
		return nil
	}
	word := table.Words.Find(m.tag.Local(a))
	if word == plan.NoWord && len(table.Loose) == 0 {
		return nil
	}
	if word != plan.NoWord && !a.Prefixed() && table.Routes[word].Direct != nil {
		return table.Routes[word].Direct
	}
	name := m.seenAttr(m.tag, a)
	return table.Attr(word, &name)
}

// declarationClaim returns the claim that reads the declaration of a prefix as an attribute of that name, or nil.
func (m *machine) declarationClaim(table *plan.Table, a *scan.Attr) *plan.Claim {
	if !a.Prefixed() || !table.TakesDeclarations {
		return nil
	}
	word := table.Words.Find(m.tag.Local(a))
	if word == plan.NoWord {
		return nil
	}
	for _, c := range table.Routes[word].Claims {
		if c.OrDeclaration {
			return c
		}
	}
	return nil
}

// findAttr returns the index of the attribute of t that a name fits, or -1.
func (m *machine) findAttr(t *scan.Tag, name *plan.Name) int {
	for i := range t.Attrs {
		if a := &t.Attrs[i]; !a.IsDeclaration() && name.FitsLocal(t.Local(a)) {
			if seen := m.seenAttr(t, a); name.FitsSpace(&seen) {
				return i
			}
		}
	}
	return -1
}

// value returns an attribute's value, valid until the next is asked for.
// If it cannot be known, the scan stops.
func (m *machine) value(t *scan.Tag, a *scan.Attr) []byte {
	if !m.s.ReadableIn(t, a) {
		return nil
	}
	return m.expand(t.Value(a))
}

// Attr implements plan.Tag.
func (m *machine) Attr(name *plan.Name) ([]byte, bool) {
	i := m.findAttr(m.tag, name)
	if i < 0 {
		return nil, false
	}
	return m.value(m.tag, &m.tag.Attrs[i]), true
}

// localType returns the local part of the current tag's xsi:type, which g asks about.
func (m *machine) localType(g *plan.Guard) []byte {
	value, _ := m.Attr(&g.Attr)
	_, local := plan.SplitName(lexical.Trim(value))
	return local
}

// Resolve implements plan.Tag.
func (m *machine) Resolve(prefix []byte) (string, bool) { return m.s.Resolve(prefix) }

// Space implements plan.Tag.
func (m *machine) Space() string { return m.s.Space() }

// Latest implements plan.Tag.
func (m *machine) Latest(sequence *plan.Group) *plan.Part {
	return m.cells[m.routing+sequence.Inner].latest
}

func (m *machine) isNil() bool { return m.tag.Qualified && plan.NilGuard.Holds(m) }
