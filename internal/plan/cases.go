package plan

import (
	"slices"

	"github.com/xmlcomb/x/internal/scan"
)

// Opening is what a reader needs to take a start tag without looking a name up: the attributes
// for the scanner to expect, and the ways in which the element may then be read.
type Opening struct {
	Expected *scan.Expected
	// Cases are tried in order. If none fits, the claims find out what is wrong.
	Cases []Case
}

// Case is one way to read an element: one Body, of one claim.
type Case struct {
	Tests []Test
	// Claim is set where several claims share an Opening.
	Claim *Claim
	Body  *Body
	// Attrs has a Store, or nil, for each name that is expected.
	Attrs []*Store
	// ExpectsAll is whether no claim takes any other name that has no prefix.
	ExpectsAll bool
}

// Test is a Guard of a Case.
type Test struct {
	*Guard
	// Expected is the index of its attribute, if no other could fit, or else scan.Unexpected.
	Expected uint8
}

// maxExpected is how many names a scan.Expected tells apart.
const maxExpected = 64

// opening returns the Opening of an element that only one claim may take.
func (e *Element) opening() Opening {
	if e.shared.Cases == nil {
		e.shared = newOpening([]*Claim{{Element: e}})
		for i := range e.shared.Cases {
			e.shared.Cases[i].Claim = nil
		}
	}
	return e.shared
}

// newOpening returns the Opening of claims on one name, which their guards tell apart.
func newOpening(claims []*Claim) Opening {
	var o Opening
	var names []string
	for _, c := range claims {
		for _, b := range c.Element.Bodies() {
			o.Cases = append(o.Cases, Case{Claim: c, Body: b})
			names = b.Scope.Attrs.appendUnprefixed(names)
		}
	}
	if len(names) > 0 {
		o.Expected = scan.Expect(names)
	}
	for i := range o.Cases {
		k := &o.Cases[i]
		k.Attrs = make([]*Store, len(names))
		for j, name := range names {
			k.Attrs[j] = k.Body.Scope.Attrs.storeOf(name)
		}
		k.ExpectsAll = k.Body.Scope.Attrs.takesOnly(names)
		for j := range k.Body.Guards {
			k.Tests = append(k.Tests, newTest(&k.Body.Guards[j], names))
		}
	}
	return o
}

// appendUnprefixed adds the names that the table takes when they have no prefix.
func (t *Table) appendUnprefixed(names []string) []string {
	for word, name := range t.Words.words {
		if len(names) < maxExpected && t.Routes[word].Direct != nil && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// takesOnly reports whether the table takes no attribute without a prefix but those of the given names.
func (t *Table) takesOnly(names []string) bool {
	for word, name := range t.Words.words {
		if !slices.Contains(names, name) && t.Attr(word, &Seen{Local: []byte(name)}) != nil {
			return false
		}
	}
	return len(t.Loose) == 0
}

// unqualifiedCase returns the Case of every tag whose attributes have no prefix, if one has them all.
func (o *Opening) unqualifiedCase() *Case {
	for i := range o.Cases {
		tests := o.Cases[i].Tests
		if len(tests) == 0 {
			return &o.Cases[i]
		}
		if !slices.ContainsFunc(tests, Test.asksXSI) {
			break
		}
	}
	return nil
}

func (t Test) asksXSI() bool { return t.Kind != Equals && t.Kind != IsPresent }

// storeOf returns the Store for an attribute with no prefix, or nil if it takes its claim to read it.
func (t *Table) storeOf(name string) *Store {
	word := t.Words.Find([]byte(name))
	if word == NoWord {
		return nil
	}
	c := t.Routes[word].Direct
	if c == nil || c.Part.Mark == 0 {
		return nil
	}
	return newStore(c.Part, c.Part.Node)
}

func newTest(g *Guard, names []string) Test {
	i := slices.Index(names, g.Attr.Local)
	if i < 0 || g.Kind != Equals || g.Attr.Form != Plain || g.Attr.Fold != Exactly {
		return Test{g, scan.Unexpected}
	}
	return Test{g, uint8(i)}
}
