// Package xtest turns a description into property tests. A description knows which values and
// documents are possible, so one line checks that it writes and reads them without loss:
//
//	func TestPeople(t *testing.T) { xtest.RoundTrip(t, people) }
//
// [Values] and [Spellings] are the two generators behind it, for properties of your own.
// They are those of package rapid, whose flags apply: -rapid.checks, -rapid.seed.
//
// A description need not be of a whole document. One that takes only children, such as a list
// with no root, is run with [x.Fragment]. Any other inside of an element is run as
// x.Child("root", d), or under "*" if it holds the element's name.
package xtest

import (
	"fmt"
	"reflect"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/xmlcomb/x"
)

// Option changes how values are drawn or compared. The zero Option does nothing.
type Option struct {
	apply func(*config)
}

type config struct {
	generators map[reflect.Type][]supplied
	compare    []cmp.Option
}

// supplied draws a value from a user's generator into dst.
type supplied func(t *rapid.T, label string, dst reflect.Value)

func configure(opts []Option) config {
	c := config{generators: make(map[reflect.Type][]supplied)}
	for _, o := range opts {
		if o.apply != nil {
			o.apply(&c)
		}
	}
	return c
}

// Use draws the values of type T from g, wherever the description has that type, but for an
// [x.Enum] or [x.Name]. A Custom and a Textual need it, and so does a Check or Convert that
// accepts few values. Checks still filter what g gives. Of several generators for one type,
// each draw takes any.
func Use[T any](g *rapid.Generator[T]) Option {
	return Option{func(c *config) {
		typ := reflect.TypeFor[T]()
		c.generators[typ] = append(c.generators[typ], func(t *rapid.T, label string, dst reflect.Value) {
			v := g.Draw(t, label)
			dst.Set(reflect.ValueOf(&v).Elem())
		})
	}}
}

// Compare adds options to the comparisons of [RoundTrip], for what a description is meant to lose.
func Compare(opts ...cmp.Option) Option {
	return Option{func(c *config) { c.compare = append(c.compare, opts...) }}
}

// Values draws values that d can write, and favours those that break XML code: edge white space,
// markup in text, astral characters, extreme numbers, odd zones, shared and cyclic pointers.
// Fields that d does not mention stay zero.
//
// A Convert gets what its read function makes of the values inside it and, around a scalar, of
// numbers and dates in many notations, its own among them. No value is left out because it does
// not come back, so a faulty description shows in the test that uses them.
// Where it cannot draw, it fails the test and names the [Use] to add.
func Values[T any](d x.Decoder[T], opts ...Option) *rapid.Generator[T] {
	return newSubject(d).values(configure(opts)).generator()
}

// Documents draws spellings of v that must all decode to it. They differ in the order and quotes
// of attributes, prefixes, references, CDATA, comments, processing instructions, white space, the
// order of children, empty-element tags, line ends and encoding, wherever d gives those no meaning.
// They shrink towards what Encode writes. If d cannot write v, drawing fails the test.
//
// rapid prints bytes as numbers. [Spellings] draws the same documents as strings, which it prints as text.
func Documents[T any](d x.Decoder[T], v T) *rapid.Generator[[]byte] {
	s := newSubject(d)
	if s.takesAll {
		// A Custom or a Tree may stand for the document as well as for an inside.
		if _, err := d.Append(nil, v); err == nil {
			s = subjectAsIs(d)
		}
	}
	written, err := s.write(v)
	if err != nil {
		return failing[[]byte](fmt.Errorf("cannot write the value: %w", err))
	}
	return s.spellings(written)
}

// Spellings is [Documents] with strings for bytes, so that a failing test shows its document as text.
func Spellings[T any](d x.Decoder[T], v T) *rapid.Generator[string] {
	return rapid.Map(Documents(d, v), func(doc []byte) string { return string(doc) })
}

// Text draws strings that XML can hold, for generators of your own. They are those that [Values]
// gives an [x.String]: empty, with white space at the edges, with markup, with astral characters.
func Text() *rapid.Generator[string] { return texts }

func failing[T any](err error) *rapid.Generator[T] {
	return rapid.Custom(func(t *rapid.T) (zero T) {
		t.Fatalf("xtest: %v", err)
		return zero
	})
}
