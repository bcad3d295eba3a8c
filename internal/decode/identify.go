package decode

import (
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// This file tells the direct path whose child a tag is: by its name before it is opened, and
// then by its attributes.

// childName is what is known of the name of a tag that has not been opened.
type childName struct {
	// prefix and length are those of the prefix, with its colon, and of the whole name.
	// Both are 0 if it will take the tag's own declarations to make sense of it.
	prefix, length int
	// fits is whether the name fits its shortcut, unless the tag declares a namespace.
	// Otherwise the shortcut only says which attributes to expect.
	fits bool
}

// spaceMatch is a namespace of the plan's, and the one in the document that it was last found to equal.
type spaceMatch struct{ wanted, found string }

// isKnownSpace reports whether a namespace is surely that of a shortcut. It compares addresses,
// which takes no call.
func (m *machine) isKnownSpace(cut *plan.Shortcut, space string) bool {
	k := &m.matched[cut.SpaceSlot%plan.SpaceSlots]
	return cut.InSpace && isIdentical(cut.Space, k.wanted) && isIdentical(space, k.found)
}

// identify returns the shortcut for the tag at i.
func (m *machine) identify(sc *plan.Scope, guess *plan.Guess, i int) (*plan.Shortcut, childName) {
	// Most often it is the one guessed, with a prefix that has come before.
	prefix, space := m.s.RecentPrefixAt(i + 1)
	in, cut := m.s.View(), guess.First.Load()
	if prefix > 0 && (cut.Anywhere || m.isKnownSpace(cut, space)) && in.Has(i+1+prefix, &cut.Literal) && in.EndsName(i+1+prefix+cut.Len) {
		return cut, childName{prefix: prefix, length: prefix + cut.Len, fits: true}
	}
	return m.lookUp(sc, guess, i, prefix, space)
}

// lookUp is identify for any tag. It is given what RecentPrefixAt says.
func (m *machine) lookUp(sc *plan.Scope, guess *plan.Guess, i, prefix int, space string) (*plan.Shortcut, childName) {
	s, in := m.s, m.s.View()
	local := i + 1 + prefix

	// Try both guesses before parsing the name.
	cut := guess.First.Load()
	end := local + cut.Len
	if !in.Has(local, &cut.Literal) || !in.EndsName(end) {
		cut = guess.Second.Load()
		end = local + cut.Len
		if in.Has(local, &cut.Literal) && in.EndsName(end) {
			if m.rarely(promoteOneIn) {
				guess.Swap()
			}
		} else {
			parsed := s.NameAt(i)
			if parsed.End == 0 {
				return guess.First.Load(), childName{}
			}
			local, end, space = parsed.Local, parsed.End, s.SpaceOf(parsed)
			prefix = local - i - 1
			cut = sc.ShortcutOf(in.Bytes(local, end))
			if cut == plan.NoShortcut {
				// All plans share it, so its own guess must never be corrected.
				return cut, childName{prefix: prefix, length: end - i - 1}
			}
			if cut.Len > 0 && m.rarely(learnOneIn) {
				guess.Learn(cut)
			}
		}
	}

	// The local name is the shortcut's. The namespace may be another's, or no one's.
	name := childName{prefix: prefix, length: end - i - 1, fits: true}
	if prefix == 0 {
		if cut.Unprefixed {
			return cut, name
		}
		space = s.SpaceOf(s.PlainName(i, 0))
	}
	if cut.Anywhere || m.isKnownSpace(cut, space) {
		return cut, name
	}
	if cut.InSpace && cut.Space == space {
		m.matched[cut.SpaceSlot%plan.SpaceSlots] = spaceMatch{cut.Space, space}
		return cut, name
	}
	seen := plan.Seen{Local: in.Bytes(local, end), Prefix: in.Bytes(i+1, max(local-1, i+1)), Space: space, Home: s.Space()}
	if fitting := cut.Fitting(&seen); fitting != nil {
		return fitting, name
	}
	name.fits = false
	return cut, name
}

// Guesses are corrected only now and then: each write to a plan slows the other goroutines that read it.
const (
	learnOneIn   = 16
	promoteOneIn = 64
)

// rarely returns true about once in the given number of calls.
func (m *machine) rarely(oneIn uint32) bool {
	m.dice = m.dice*1664525 + 1013904223
	return m.dice < 1<<31/oneIn*2
}

// choose returns the claim and the case for the child that has just been opened with the
// attributes that cut expects. Either is nil if the general code must find it.
func (m *machine) choose(sc *plan.Scope, cut *plan.Shortcut, name childName) (*plan.Claim, *plan.Case) {
	s := m.s
	if len(cut.Cases) == 0 && name.fits && !s.Tag.Declares {
		return cut.Claim, nil
	}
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

	claim, k := cut.Claim, cut.Usual
	if k == nil || len(cut.Cases) > 1 && s.Tag.Qualified {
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
