package plan

import (
	"slices"
	"sync/atomic"

	"github.com/xmlcomb/x/internal/scan"
)

// Shortcut lets a reader take the children of one name straight from the scanner's window, where
// the name alone says whose they are. Whatever it does not settle, the claims do.
type Shortcut struct {
	// Literal is the local name.
	scan.Literal
	// Unprefixed is whether the shortcut takes every such name that has no prefix, InSpace whether
	// it takes every one in Space, and Anywhere whether it takes all. For any other, Name must be asked.
	Unprefixed, InSpace, Anywhere bool
	// SpaceSlot is a hash of Space, under which a reader remembers having compared it.
	SpaceSlot uint8
	// Single is whether the child is a Leaf that comes once, in any order, and has a Mark.
	Single bool
	// Closed is whether the child has a shape.Closure.
	Closed bool
	// Next guesses at the child after this one.
	Next Guess
	// Leaf is set if the child is one scalar, and its end asks for nothing more.
	Leaf *Store
	Opening
	// Usual is set if one Case reads the child whenever none of its attributes has a prefix.
	Usual *Case
	Space string
	// Name and Claim are nil if more than the name decides. Claim is also nil if the Cases do.
	Name  *Name
	Claim *Claim
	// Else is for the names that Name does not fit.
	Else *Shortcut
}

// SpaceSlots is how many values a SpaceSlot has.
const SpaceSlots = 8

// Guess is the two shortcuts that are likeliest to come next. They start out in the order of the
// fields, and readers correct them as they go. Neither is nil, and a wrong one only costs time.
type Guess struct{ First, Second atomic.Pointer[Shortcut] }

func (g *Guess) set(first, second *Shortcut) {
	g.First.Store(first)
	g.Second.Store(second)
}

// Swap tries the second guess first from now on.
func (g *Guess) Swap() { g.set(g.Second.Load(), g.First.Load()) }

// Learn makes cut the second guess, unless it is the first.
func (g *Guess) Learn(cut *Shortcut) {
	if g.First.Load() != cut && g.Second.Load() != cut {
		g.Second.Store(cut)
	}
}

// NoShortcut matches no name and takes no child.
var NoShortcut = &Shortcut{Literal: scan.NewLiteral("", "", "")}

// Shortcuts are those of a Scope. One that was not compiled has none, not even a Wildcard.
type Shortcuts struct {
	FirstChild Guess
	// ByWord has one for each word of the table of children, and Wildcard is for all other names.
	ByWord   []Shortcut
	Wildcard *Shortcut
	// TextStore is set if the text always counts as a value.
	TextStore *Store
}

// ShortcutOf returns the first shortcut for a local name.
func (s *Scope) ShortcutOf(local []byte) *Shortcut {
	if word := s.Children.Words.Find(local); word != NoWord {
		return &s.ByWord[word]
	}
	return s.Wildcard
}

// Fitting returns the shortcut, from cut on, that takes a name, or nil.
func (cut *Shortcut) Fitting(name *Seen) *Shortcut {
	for cut != nil && cut.Name != nil && !cut.Name.Fits(name) {
		cut = cut.Else
	}
	return cut
}

func (s *Scope) addShortcuts() {
	t := &s.Children
	s.ByWord = make([]Shortcut, len(t.Routes))
	next, afterNext := NoShortcut, NoShortcut
	for word := len(t.Routes) - 1; word >= 0; word-- {
		cut, local := &s.ByWord[word], t.Words.words[word]
		cut.Literal = scan.NewLiteral("", local, "")
		cut.fill(t.Routes[word].Claims, local, next, afterNext)
		next, afterNext = cut, next
	}
	s.FirstChild.set(next, afterNext)

	s.Wildcard = NoShortcut
	if slices.ContainsFunc(t.Loose, func(c *Claim) bool { return c.Name.Local == Wildcard }) {
		s.Wildcard = &Shortcut{Literal: NoShortcut.Literal}
		s.Wildcard.fill(t.Loose, Wildcard, next, afterNext)
	}
	if p := s.Text; p != nil && p.Around == nil && !p.Optional && p.Mark != 0 {
		s.TextStore = newStore(p, p.Node)
	}

	if s.Deep != nil && s.Deep != s {
		s.Deep.addShortcuts()
	}
	for _, claim := range t.All {
		if claim.Wrapper != nil {
			claim.Wrapper.addShortcuts()
		}
	}
}

// fill makes the chain of shortcuts for the ranked claims on a local name. Each is first guessed to
// be followed by the next fields, or by itself if it is a list.
func (cut *Shortcut) fill(claims []*Claim, local string, next, afterNext *Shortcut) {
	head := cut
	head.Next.set(next, afterNext)
	for i := 0; ; i++ {
		c := claims[i]
		if c.isContested(claims) {
			return
		}
		cut.Name = &c.Name
		if cut == head {
			head.noteSureNames(local)
		}
		if c.Part != nil && c.Part.List != nil {
			cut.Next.set(head, next)
		}
		if c.guarded() {
			cut.Opening = newOpening(alternatives(claims[i:]))
			return
		}
		cut.take(c)
		// A wildcard seldom gets a name that another claim has, so it is left to the claims.
		if i+1 == len(claims) || claims[i+1].Name.Local == Wildcard && local != Wildcard {
			return
		}
		cut.Else = &Shortcut{Literal: head.Literal}
		cut = cut.Else
		cut.Next.set(next, afterNext)
	}
}

func (cut *Shortcut) take(c *Claim) {
	cut.Claim = c
	e, p := c.Element, c.Part
	cut.Closed = e != nil && e.Closed
	switch {
	case e == nil:
	case e.Leaf == nil:
		cut.Opening = e.opening()
		cut.Usual = cut.unqualifiedCase()
	case !p.Eventful && p.Branch == nil && p.In.Order == nil:
		cut.Leaf = newStore(p, e.Leaf)
		cut.Single = p.List == nil && p.Mark != 0 && p.Sequence == nil && !e.Closed
	}
}

// isContested reports whether the children before it decide if c takes a name that it fits.
func (c *Claim) isContested(claims []*Claim) bool {
	return c.Part != nil && c.Part.Sequence != nil &&
		slices.ContainsFunc(claims, func(other *Claim) bool { return other != c && !c.Name.isApart(&other.Name) })
}

// alternatives returns the first claims, as far as they have one name and only guards decide among them.
func alternatives(claims []*Claim) []*Claim {
	first := &claims[0].Name
	for i, c := range claims {
		if c.Element == nil || !c.Name.equal(first) || i > 0 && c.isContested(claims) {
			return claims[:i]
		}
		if !c.guarded() {
			return claims[:i+1]
		}
	}
	return claims
}

// noteSureNames notes which names the first shortcut on a local name takes without asking.
func (cut *Shortcut) noteSureNames(local string) {
	name := cut.Name
	if local == Wildcard && name.Local != Wildcard {
		return
	}
	cut.Unprefixed = name.takesUnprefixed()
	cut.Anywhere = name.Form == AnySpace && !name.Other || name.Anywhere == local
	cut.InSpace, cut.Space = name.Form == Exact, name.Space
	for _, c := range []byte(name.Space) {
		cut.SpaceSlot = (cut.SpaceSlot + c) % SpaceSlots
	}
}
