package decode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// This file is the direct path: it follows a plan's Shortcuts through the scanner's window.
// It only finds out sooner whose child a tag is. A tag that it cannot place, or that the scanner's
// fast reader declines, goes to the claims, and so does every error but a bad value.

// children reads content in which only the children count.
func (m *machine) children(f *frame, sc *plan.Scope) bool {
	s, guess := m.s, &sc.FirstChild
	direct := m.Expand == nil && s.RoomBelow() > 0 && sc.Wildcard != nil
	watchesText := m.watching && !sc.Tolerant
	for {
		for direct && s.Direct() {
			// Pass the text before the tag. If anyone wants to hear of it, it may only be blank.
			in, i := s.View(), s.Pos()
			if !in.IsTag(i) {
				if watchesText {
					i = in.IndentEnd(i)
				} else {
					i = s.TextEnd(i)
					if !in.IsTag(i) {
						i = s.SkipText(i)
					}
				}
				s.MoveTo(i)
				if !in.IsTag(i) {
					break
				}
			}
			if in.IsEndTag(i) {
				if s.CloseAt(i) {
					return true
				}
				break
			}

			// Most often the name is the one guessed, with no prefix.
			cut := guess.Load()
			name := childName{length: cut.Len, fits: true}
			if !cut.Unprefixed || !standsAt(in, i+1, cut) {
				cut, name = m.identify(sc, guess, i)
			}
			if name.fits {
				guess = &cut.Next
			}

			// A leaf with no attributes and plain text is read without opening its element.
			if st := cut.Leaf; st != nil && name.fits && m.Trace == nil {
				if end, next := s.LeafAt(i, name.length); next != 0 {
					var dst unsafe.Pointer
					if cut.Single && f.seen&st.Mark == 0 {
						f.seen |= st.Mark
						dst = m.at(f, st.Place)
					} else {
						dst = m.placeLeaf(f, cut)
					}
					if dst != nil {
						text := i + name.length + len("<>")
						if st.Op == plan.StringOp && st.Bare && m.hasRoomFor(end-text) {
							m.keepShort(dst, in, text, end)
						} else if err := m.store(f, st, dst, in.Bytes(text, end)); err != nil {
							if !m.badLeaf(f, cut.Claim, dst, err) {
								return false
							}
							continue
						}
						s.MoveTo(next)
						continue
					}
				}
			}

			if !s.OpenAt(i, name.prefix, name.length, cut.Expected, 0) {
				break
			}
			// Most often one claim takes the child, in one way.
			claim, k := cut.Claim, cut.Only
			if k == nil || !name.fits || s.Tag.Qualified {
				claim, k = m.choose(sc, cut, name)
			}
			if claim == nil {
				claim = m.route(f, &sc.Children)
			}
			if !m.take(f, sc, claim, k) {
				return false
			}
		}

		var kind scan.Kind
		if watchesText {
			kind = m.nextByTokens(sc, len(m.text), nil)
		} else {
			kind = s.NextTag()
		}
		if kind != scan.Start {
			return kind == scan.End
		}
		if !m.child(f, sc) {
			return false
		}
	}
}

// childName is what is known of the name of a tag that has not been opened.
type childName struct {
	// prefix and length are those of the prefix, with its colon, and of the whole name.
	// Both are 0 if it will take the tag's own declarations to make sense of it.
	prefix, length int
	// fits is whether the name fits its shortcut, unless the tag declares a namespace.
	// Otherwise the shortcut only says which attributes to expect.
	fits bool
}

func standsAt(in scan.View, local int, cut *plan.Shortcut) bool {
	return in.Has(local, &cut.Literal) && in.EndsName(local+cut.Len)
}

// identify returns the shortcut for the tag at i.
func (m *machine) identify(sc *plan.Scope, guess *plan.Guess, i int) (*plan.Shortcut, childName) {
	s, in := m.s, m.s.View()
	prefix, space := s.RecentPrefixAt(i + 1)
	cut := guess.Load()
	// An optional field that is absent, or the end of a list, is the commonest reason for a wrong guess.
	if !standsAt(in, i+1+prefix, cut) {
		cut = cut.Following
	}
	name := childName{prefix: prefix, length: prefix + cut.Len}
	if !standsAt(in, i+1+prefix, cut) {
		parsed := s.NameAt(i)
		if parsed.End == 0 {
			return guess.Load(), childName{}
		}
		name = childName{prefix: parsed.Local - i - 1, length: parsed.End - i - 1}
		space = s.SpaceOf(parsed)
		cut = m.learn(sc, guess, in.Bytes(parsed.Local, parsed.End))
		if cut == plan.NoShortcut {
			// All plans share it, so its guess must never be the one that is corrected.
			return cut, name
		}
	}

	name.fits = true
	if name.prefix == 0 {
		if cut.Unprefixed {
			return cut, name
		}
		space, _ = s.Resolve(nil)
	}
	if cut.InSpace && cut.Space == space {
		return cut, name
	}
	local := i + 1 + name.prefix
	seen := plan.Seen{Local: in.Bytes(local, i+1+name.length), Prefix: in.Bytes(i+1, max(local-1, i+1)), Space: space, Home: s.Space()}
	if fitting := cut.Fitting(&seen); fitting != nil {
		return fitting, name
	}
	name.fits = false
	return cut, name
}

// learn looks a local name up and corrects the guess, though only now and then: each write to a
// plan slows the other goroutines that read it.
func (m *machine) learn(sc *plan.Scope, guess *plan.Guess, local []byte) *plan.Shortcut {
	cut := sc.ShortcutOf(local)
	m.dice = m.dice*1664525 + 1013904223
	if m.dice>>28 == 0 && cut.Len > 0 && guess.Load() != cut {
		guess.Store(cut)
	}
	return cut
}

// placeLeaf takes a leaf as the next occurrence of its part, and returns where its value goes.
// If anything speaks against that, it changes nothing and returns nil.
func (m *machine) placeLeaf(f *frame, cut *plan.Shortcut) unsafe.Pointer {
	p := cut.Leaf.Part
	taken := p.List == nil && m.isSeen(f, p.Slot) || p.List != nil && m.isFull(f, p)
	if taken || cut.Claim.Element.Closed && !m.closed || p.Sequence != nil && !m.advance(f, p) {
		return nil
	}
	m.see(f, p)
	if p.List == nil {
		return m.at(f, p.Place)
	}
	if item := m.cell(f, p.ListCell).nextItem(p.Type); item != nil {
		return item
	}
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

// choose returns the claim and the case for the child that has just been opened with the
// attributes that cut expects. Either is nil if the general code must find it.
func (m *machine) choose(sc *plan.Scope, cut *plan.Shortcut, name childName) (*plan.Claim, *plan.Case) {
	s := m.s
	if name.length == 0 || s.Tag.Declares {
		sure := name.length > 0 && (cut.Unprefixed && name.prefix == 0 || cut.InSpace && cut.Space == s.Space())
		if !sure {
			expected, seen := cut.Expected, m.seenName()
			cut = sc.ShortcutOf(seen.Local).Fitting(&seen)
			if cut == nil || cut.Expected != expected {
				return nil, nil
			}
		}
	} else if !name.fits {
		return nil, nil
	}

	claim, k := cut.Claim, cut.Only
	if k == nil {
		k = m.firstCase(cut.Cases)
	}
	if k == nil {
		return claim, nil
	}
	if k.Claim != nil {
		claim = k.Claim
	}
	if claim.Element.Closed && !m.closed || s.Tag.Qualified && (m.isNilled(claim) || claim.Fallback && m.watching) {
		return claim, nil
	}
	return claim, k
}

// firstCase returns the first case whose tests the current tag passes, or nil.
func (m *machine) firstCase(cases []plan.Case) *plan.Case {
	t := &m.s.Tag
	// Tests mostly ask about one attribute, so its value is found once.
	var value, typeName []byte
	valueOf := uint8(scan.Unexpected)
cases:
	for i := range cases {
		for _, test := range cases[i].Tests {
			switch {
			case test.Expected != scan.Unexpected:
				if t.Found>>(test.Expected&63)&1 == 0 {
					continue cases
				}
				if valueOf != test.Expected {
					value, valueOf = expectedValue(t, test.Expected), test.Expected
				}
				if string(value) != test.Value {
					continue cases
				}
			case test.Kind == plan.Equals || test.Kind == plan.IsPresent:
				if !test.Holds(m) {
					continue cases
				}
			case !t.Qualified:
				// The other kinds ask about an xsi: attribute.
				continue cases
			default:
				if test.Kind == plan.HasType && typeName == nil {
					typeName = m.localType(test.Guard)
				}
				if test.Kind == plan.HasType && !test.Type.FitsLocal(typeName) || !test.Holds(m) {
					continue cases
				}
			}
		}
		return &cases[i]
	}
	return nil
}

func expectedValue(t *scan.Tag, index uint8) []byte {
	i := 0
	for t.Attrs[i].Expected != index {
		i++
	}
	return t.Value(&t.Attrs[i])
}
