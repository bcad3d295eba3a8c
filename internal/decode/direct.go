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
// Its loops repeat the commonest cases of claimed and element, and keep their state in a local
// frame. The compiler reloads every live variable after a call, and puts a write barrier on a
// pointer that is stored anywhere else: either would be much of what a small record costs.

// walk is how far the direct path has come among the children of one element.
type walk struct {
	scope *plan.Scope
	// cut and name are those of the child before which leaves has stopped, and guess is at the one after.
	guess *plan.Guess
	cut   *plan.Shortcut
	name  childName
}

// stop is why leaves or run has returned.
type stop uint8

const (
	atChild   stop = iota // before a start tag
	inChild               // after a start tag, which run has opened
	pastChild             // after an end tag
	atEnd                 // at the End of the element
	atOther               // before something that takes the scanner's general path
	unwound               // a mismatch has ended the run
)

// children reads content in which only the children count.
func (m *machine) children(f *frame, sc *plan.Scope) bool {
	if m.s.Depth() < m.directDepth && sc.Wildcard != nil {
		why, guess, cut, name := m.leaves(f, sc, &sc.FirstChild)
		return why == atEnd || m.directChildren(f, why, walk{sc, guess, cut, name})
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
// opening their elements. It returns why it has stopped, and the rest of a walk.
func (m *machine) leaves(f *frame, sc *plan.Scope, guess *plan.Guess) (stop, *plan.Guess, *plan.Shortcut, childName) {
	for m.s.Direct() {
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
				if !m.skipText(sc) {
					break
				}
				continue
			}
		}
		if in.IsEndTag(i) {
			if s.CloseAt(i) {
				return atEnd, nil, nil, childName{}
			}
			break
		}

		// Most often the name is the one guessed, with no prefix.
		cut := guess.First.Load()
		name := childName{length: cut.Len, fits: true}
		if !cut.Unprefixed && !m.isKnownSpace(cut, s.SpaceOf(s.PlainName(i, 0))) || !in.Has(i+1, &cut.Literal) || !in.EndsName(i+1+name.length) {
			cut, name = m.identify(sc, guess, i)
			if !name.fits {
				return atChild, guess, cut, name
			}
			s = m.s
			in, i = s.View(), s.Pos()
		}
		guess = &cut.Next

		// The start tag must be only the name, and plain text must lead to the end tag.
		text := i + name.length + len("<>")
		if cut.Leaf == nil || in.At(text-1) != '>' {
			return atChild, guess, cut, name
		}
		end := s.TextEnd(text)
		if !in.IsEndTag(end) || !in.Closes(end, i, name.length) || end-i > m.longestLeaf {
			return atChild, guess, cut, name
		}

		// A field of its own that holds a short string, or any other bare scalar, is the usual case.
		if st := cut.Leaf; cut.Single && f.seen&st.Mark == 0 && st.Bare {
			next := end + name.length + len("</>")
			if st.IsString && m.hasRoomFor(end-text) {
				f.seen |= st.Mark
				s.MoveTo(next)
				m.keepShort(m.at(f, st.Place), in, text, end)
				continue
			}
			if m.parseBase(st, m.at(f, st.Place), in.Bytes(text, end)) {
				f.seen |= st.Mark
				m.s.MoveTo(next)
				continue
			}
		}
		dst := m.placeLeaf(f, cut)
		if dst == nil {
			return atChild, guess, cut, name
		}
		if !m.takeLeaf(f, cut, dst, text, end) {
			return unwound, nil, nil, childName{}
		}
	}
	return atOther, guess, nil, childName{}
}

// skipText passes text that has references or carriage returns, and reports whether a tag follows.
func (m *machine) skipText(sc *plan.Scope) bool {
	if m.watching && !sc.Tolerant {
		return false
	}
	m.s.MoveTo(m.s.SkipText(m.s.Pos()))
	return m.s.View().IsTag(m.s.Pos())
}

// takeLeaf reads the leaf at the scanner's position, whose text has the given bounds, and passes it.
func (m *machine) takeLeaf(f *frame, cut *plan.Shortcut, dst unsafe.Pointer, text, end int) bool {
	err := m.store(cut.Leaf, dst, text, end)
	if err != nil {
		err = m.afterStore(err, f, cut.Leaf, dst, m.s.View().Bytes(text, end))
	}
	if err != nil {
		return m.badLeaf(f, cut.Claim, dst, err)
	}
	// The end tag is the start tag and a slash.
	m.s.MoveTo(end + text - m.s.Pos() + len("/"))
	return true
}

// directChildren goes on from where leaves has stopped, to the End of the element.
func (m *machine) directChildren(f *frame, why stop, from walk) bool {
	// One frame serves all the children.
	inner := frame{base: len(m.cells)}
	inner.walk = from
	for {
		if why == pastChild {
			why, inner.guess, inner.cut, inner.name = m.leaves(f, inner.scope, inner.guess)
		}
		opened := why == atChild && m.s.OpenAt(m.s.Pos(), inner.name.prefix, inner.name.length, inner.cut.Expected, 0) || why == inChild
		if !opened && (why == atEnd || why == unwound) {
			return why == atEnd
		}
		why = pastChild
		if !opened {
			kind := m.nextTag(inner.scope)
			if kind != scan.Start {
				return kind == scan.End
			}
			if !m.child(f, inner.scope) {
				return false
			}
			continue
		}

		// Most often one claim takes the child, in one way.
		inner.claim, inner.chosen = inner.cut.Claim, inner.cut.Usual
		if inner.chosen == nil || !inner.name.fits || m.s.Tag.Qualified || inner.cut.Closed && !m.closed {
			inner.claim, inner.chosen = m.choose(inner.scope, inner.cut, inner.name)
			if inner.chosen == nil {
				if !m.takeByClaims(f, inner.scope, inner.claim) {
					return false
				}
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
			why, guess, cut, name := m.leaves(&inner, sc, &sc.FirstChild)
			ok = why == atEnd || m.directChildren(&inner, why, walk{&inner.body.Scope, guess, cut, name})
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
		left := m.mismatches == inner.mismatches && !inner.claim.Part.Eventful && m.Trace == nil && m.s.Leave()
		if !left && !m.leaveFrame(f, &inner) {
			return false
		}

		if inner.body.Compact && inner.claim.Part.Runs && m.mayRun(&inner) {
			why = m.run(f, &inner)
		}
	}
}

// leaveFrame is leaveChild for one that inner has read, and makes inner fit for the next.
func (m *machine) leaveFrame(f, inner *frame) bool {
	sound := m.mismatches == inner.mismatches
	inner.failed, inner.moreFailed, inner.misread, inner.mismatches = 0, nil, false, m.mismatches
	return m.leaveChild(f, inner.claim, inner.dst, sound)
}

// takeByClaims reads a child for which the direct path has found no Case. claim is nil if it has not found that either.
func (m *machine) takeByClaims(f *frame, sc *plan.Scope, claim *plan.Claim) bool {
	if claim == nil {
		return m.child(f, sc)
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
