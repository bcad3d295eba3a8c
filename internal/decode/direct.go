package decode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// This file is the direct path: it follows a plan's Shortcuts through the scanner's window.
// It only finds out sooner whose child a tag is. A tag that it cannot place, or that the scanner's
// fast reader declines, goes to the claims, and so does every error but a bad value.
//
// Its two loops repeat the commonest cases of claimed and element, and keep their state in the
// frames. The compiler saves and reloads every live variable around a call, which would otherwise
// be most of what a small record costs.

// walk is how far the direct path has come among the children of one element.
type walk struct {
	scope *plan.Scope
	guess *plan.Guess // at the next child
	// cut and name are those of the child before which leaves has stopped.
	cut  *plan.Shortcut
	name childName
}

// stop is why leaves has returned.
type stop uint8

const (
	atChild stop = iota // before a start tag
	atEnd               // at the End of the element
	atOther             // before something that takes the scanner's general path
	unwound             // a mismatch has ended the run
)

// children reads content in which only the children count.
func (m *machine) children(f *frame, sc *plan.Scope) bool {
	if m.s.Depth() < m.directDepth && sc.Wildcard != nil {
		// A wrapper borrows the frame of the element around it.
		outer := f.walk
		f.scope, f.guess = sc, &sc.FirstChild
		why := m.leaves(f)
		ok := why == atEnd || m.directChildren(f, why)
		f.walk = outer
		return ok
	}
	for {
		kind := m.nextTag(sc)
		if kind != scan.Start {
			return kind == scan.End
		}
		if !m.child(f, sc) {
			return false
		}
	}
}

// nextTag passes the text before the next tag, and reports it if anyone wants to hear of it.
func (m *machine) nextTag(sc *plan.Scope) scan.Kind {
	if m.watching && !sc.Tolerant {
		return m.nextByTokens(sc, len(m.text), nil)
	}
	return m.s.NextTag()
}

// leaves reads children for as long as each is a scalar with no attributes and plain text, without
// opening their elements.
func (m *machine) leaves(f *frame) stop {
	if !m.s.Direct() {
		return atOther
	}
	for {
		// Pass the text before the tag. If anyone wants to hear of it, it may only be blank.
		s := m.s
		in, i := s.View(), s.Pos()
		if !in.IsTag(i) {
			if m.watching {
				i = in.IndentEnd(i)
			} else {
				i = s.TextEnd(i)
			}
			s.MoveTo(i)
			if !in.IsTag(i) {
				if !m.skipText(f.scope) {
					return atOther
				}
				continue
			}
		}
		if in.IsEndTag(i) {
			if s.CloseAt(i) {
				return atEnd
			}
			return atOther
		}

		// Most often the name is the one guessed, with no prefix.
		cut := f.guess.First.Load()
		if (cut.Unprefixed || m.matched.holds(cut, s)) && in.Has(i+1, &cut.Literal) && in.EndsName(i+1+cut.Len) {
			f.name = childName{length: cut.Len, fits: true}
		} else {
			cut, f.name = m.identify(f.scope, f.guess, i)
			if !f.name.fits {
				f.cut = cut
				return atChild
			}
			s = m.s
			in, i = s.View(), s.Pos()
		}
		f.cut, f.guess = cut, &cut.Next

		// The start tag must be only the name, and plain text must lead to the end tag.
		st, text := cut.Leaf, i+f.name.length+len("<>")
		if st == nil || in.At(text-1) != '>' {
			return atChild
		}
		end := s.TextEnd(text)
		if !in.IsEndTag(end) || !in.Closes(end, i, f.name.length) || end-i > m.longestLeaf {
			return atChild
		}

		// Short strings in fields of their own take no call.
		if !cut.Single || f.seen&st.Mark != 0 || !st.IsString || !m.hasRoomFor(end-text) {
			why, taken := m.takeLeaf(f, text, end)
			if !taken {
				return why
			}
			continue
		}
		f.seen |= st.Mark
		s.MoveTo(end + f.name.length + len("</>"))
		m.keepShort(m.at(f, st.Place), in, text, end)
	}
}

// skipText passes text that has references or carriage returns, and reports whether a tag follows.
func (m *machine) skipText(sc *plan.Scope) bool {
	if m.watching && !sc.Tolerant {
		return false
	}
	m.s.MoveTo(m.s.SkipText(m.s.Pos()))
	return m.s.View().IsTag(m.s.Pos())
}

// takeLeaf reads the leaf that leaves has found, whose text has the given bounds. If leaves
// cannot go on after that, it says why.
func (m *machine) takeLeaf(f *frame, text, end int) (why stop, taken bool) {
	st := f.cut.Leaf
	var dst unsafe.Pointer
	if f.cut.Single && f.seen&st.Mark == 0 {
		f.seen |= st.Mark
		dst = m.at(f, st.Place)
	} else {
		dst = m.placeLeaf(f, f.cut)
		if dst == nil {
			return atChild, false
		}
	}
	switch {
	case st.IsString && m.hasRoomFor(end-text):
		m.keepShort(dst, m.s.View(), text, end)
	case st.Bare && m.parseBase(st, dst, m.s.View().Bytes(text, end)):
	default:
		err := m.store(st, dst, text, end)
		if err != nil {
			err = m.afterStore(err, f, st, dst, m.s.View().Bytes(text, end))
		}
		if err != nil && !m.badLeaf(f, f.cut.Claim, dst, err) {
			return unwound, false
		}
		if err != nil {
			return atOther, false
		}
	}
	m.s.MoveTo(end + f.name.length + len("</>"))
	return 0, true
}

// directChildren goes on from where leaves has stopped, to the End of the element.
func (m *machine) directChildren(f *frame, why stop) bool {
	// One frame serves all the children.
	inner := frame{base: len(m.cells)}
	for why != atEnd {
		if why == unwound {
			return false
		}
		if why == atOther || !m.s.OpenAt(m.s.Pos(), f.name.prefix, f.name.length, f.cut.Expected, 0) {
			kind := m.nextTag(f.scope)
			if kind != scan.Start {
				return kind == scan.End
			}
			if !m.child(f, f.scope) {
				return false
			}
			why = m.leaves(f)
			continue
		}

		// Most often one claim takes the child, in one way.
		inner.claim, inner.chosen = f.cut.Claim, f.cut.Usual
		if inner.chosen == nil || !f.name.fits || m.s.Tag.Qualified || f.cut.Closed && !m.closed {
			inner.claim, inner.chosen = m.choose(f.scope, f.cut, f.name)
			if inner.chosen == nil {
				if !m.takeByClaims(f, inner.claim) {
					return false
				}
				why = m.leaves(f)
				continue
			}
		}

		// A list that has room needs only its count raised.
		inner.dst = nil
		if p := inner.claim.Part; p.Unordered && m.Trace == nil {
			list := m.cell(f, p.ListCell)
			inner.dst, inner.how = list.nextItem(p.Type), list.how
			m.s.Number(list.count)
		}
		if inner.dst == nil {
			var ok bool
			inner.dst, inner.how, ok = m.place(f, inner.claim)
			if !ok {
				return false
			}
			if inner.dst == nil {
				why = m.leaves(f)
				continue
			}
		}

		// Begin the child's frame. The cells beyond the slice's length are zero.
		inner.body, inner.seen, inner.unclaimed = inner.chosen.Body, 0, 0
		inner.skipped, inner.mismatches = len(m.skipped), m.mismatches
		cells := inner.base + inner.body.Cells
		if inner.body.Light && uint(cells) <= uint(cap(m.cells)) && inner.how&merging == 0 && m.Trace == nil {
			m.cells = m.cells[:cells]
			if len(inner.body.Pointers) > 0 {
				m.openPointers(&inner)
			}
		} else if !m.begin(&inner) {
			return false
		}
		if len(m.s.Tag.Attrs) > 0 && !m.expectedAttrs(&inner) {
			return false
		}
		if sc := &inner.body.Scope; !sc.Simple && sc.SimpleContent && (inner.unclaimed != 0 || sc.ReadsTag) && !m.tagExtras(&inner) {
			return false
		}

		ok := true
		switch sc := &inner.body.Scope; {
		case !sc.SimpleContent:
			ok = m.generalContent(&inner, sc)
		case sc.Text != nil:
			ok = m.onlyTextPart(&inner, sc)
		case !m.s.Direct():
			// The tag has closed itself.
		case m.s.Depth() < m.directDepth && (len(sc.ByWord) > 0 || m.s.View().IsEndTag(m.s.Pos())):
			inner.scope, inner.guess = sc, &sc.FirstChild
			why := m.leaves(&inner)
			ok = why == atEnd || m.directChildren(&inner, why)
		default:
			ok = m.onlyChildren(&inner, sc)
		}
		if !ok {
			return false
		}

		// End it. With no groups to finish and nothing amiss, only lists and defaults are left.
		g := &inner.body.Outline
		if inner.body.Light && inner.seen&g.RequiredMarks == g.RequiredMarks && len(m.skipped) == inner.skipped && m.mismatches == inner.mismatches {
			due := g.Due(inner.seen)
			if due != 0 && !m.finishParts(&inner, due) {
				return false
			}
			m.releaseCells(&inner)
		} else if !m.end(&inner) {
			return false
		}
		if m.mismatches != inner.mismatches || inner.claim.Part.Eventful || m.Trace != nil || !m.s.Leave() {
			inner.failed, inner.moreFailed, inner.misread = 0, nil, false
			if !m.leaveChild(f, inner.claim, inner.dst, m.mismatches == inner.mismatches) {
				return false
			}
		}

		// The next child is most often another of the same list.
		if s := m.s; f.cut.Runs && f.name.prefix == 0 && f.name.fits && s.Direct() && !m.watching {
			in, i := s.View(), s.Pos()
			if !in.IsTag(i) {
				i = s.TextEnd(i)
				s.MoveTo(i)
			}
			if in.IsTag(i) && in.Has(i+1, &f.cut.Literal) && in.EndsName(i+1+f.name.length) {
				continue
			}
		}
		why = m.leaves(f)
	}
	return true
}

// takeByClaims reads a child for which the direct path has found no Case. claim is nil if it has not found that either.
func (m *machine) takeByClaims(f *frame, claim *plan.Claim) bool {
	if claim == nil {
		return m.child(f, f.scope)
	}
	return m.claimed(f, claim)
}

// placeLeaf takes a leaf as the next occurrence of its part, and returns where its value goes.
// If anything speaks against that, it changes nothing and returns nil.
func (m *machine) placeLeaf(f *frame, cut *plan.Shortcut) unsafe.Pointer {
	p := cut.Leaf.Part
	if cut.Closed && !m.closed {
		return nil
	}
	if p.List == nil {
		if m.isSeen(f, p.Slot) || p.Sequence != nil && !m.advance(f, p) {
			return nil
		}
		m.see(f, p)
		return m.at(f, p.Place)
	}
	if m.isFull(f, p) || p.Sequence != nil && !m.advance(f, p) {
		return nil
	}
	if item := m.cell(f, p.ListCell).nextItem(p.Type); item != nil {
		return item
	}
	m.see(f, p)
	return m.nextItem(f, p)
}

// badLeaf opens the leaf at the scanner's position, whose text has been refused, to report it.
func (m *machine) badLeaf(f *frame, c *plan.Claim, dst unsafe.Pointer, err error) bool {
	s, p := m.s, c.Part
	s.NextTag()
	if p.List != nil {
		s.Number(m.cell(f, p.ListCell).count)
	}
	text, _ := s.Leaf()
	if !m.excused(p.Absent, dst, text, err, m.modeOf(f, p)) {
		f.fail(p)
		if !m.mismatch(m.atElement(badValue(text, err))) {
			return false
		}
	}
	return m.leave()
}
