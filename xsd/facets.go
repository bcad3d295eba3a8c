package xsd

import (
	"slices"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/shape"
)

// Facet is one constraint on a simple type; see [Restrict]. Values are given as a schema spells
// them, and compared as values: "1.0" allows 1.00. A qualified name is given as "{uri}local".
type Facet struct {
	kind  facetKind
	count int
	texts []string
}

// A facetKind is the name of the function that makes the Facet.
type facetKind string

const (
	lengthFacet         facetKind = "Length"
	minLengthFacet      facetKind = "MinLength"
	maxLengthFacet      facetKind = "MaxLength"
	totalDigitsFacet    facetKind = "TotalDigits"
	fractionDigitsFacet facetKind = "FractionDigits"
	minInclusiveFacet   facetKind = "MinInclusive"
	maxInclusiveFacet   facetKind = "MaxInclusive"
	minExclusiveFacet   facetKind = "MinExclusive"
	maxExclusiveFacet   facetKind = "MaxExclusive"
	enumerationFacet    facetKind = "Enumeration"
	fixedFacet          facetKind = "Fixed"
	patternFacet        facetKind = "Pattern"
	whiteSpaceFacet     facetKind = "WhiteSpace"
	ifEmptyFacet        facetKind = "IfEmpty"
	// lexicalFacet is the pattern of a built-in type, and what to say of a text that does not match it.
	lexicalFacet facetKind = "lexical"
)

// Restrict is the scalar base, narrowed by facets that are checked both when it reads and when
// it writes. A facet that makes no sense for the base is an [x.ErrDefinition].
//
// The base is any scalar: a type of this package or of x, an [x.List], or a union made by [x.OneOf].
//
//go:noinline
func Restrict[T any](base x.Decoder[T], facets ...Facet) x.Decoder[T] {
	n := nodeOrFault(base)
	return shape.DecoderOf[x.Decoder[T]](derived(n, n.Type, slices.Clone(facets)))
}

// Enum is base, limited to the values and read as a string type of the user's, which may have
// a constant for each. With no values it only changes the type.
//
//go:noinline
func Enum[T ~string](base x.Decoder[string], values ...T) x.Decoder[T] {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = string(v)
	}
	return shape.DecoderOf[x.Decoder[T]](enumerated(nodeOrFault(base), shape.TypeOf[T](), texts))
}

func enumerated(base *shape.Node, t *shape.Type, values []string) shape.Node {
	if len(values) == 0 {
		return retyped(base, t)
	}
	return derived(base, t, []Facet{{kind: enumerationFacet, texts: values}})
}

// nodeOrFault returns the description in d, which is a faulty one if d is zero.
func nodeOrFault[T any](d x.Decoder[T]) *shape.Node {
	if n := shape.Of(d); n != nil {
		return n
	}
	return unset(shape.TypeOf[T]())
}

func unset(t *shape.Type) *shape.Node {
	n := shape.Fault(t, "a Decoder[%s] is used before it has been given a value", t.Reflect)
	return &n
}

// Length is the exact count of a string's characters, of binary data's bytes, or of a list's items.
func Length(n int) Facet { return Facet{kind: lengthFacet, count: n} }

// MinLength is the least [Length].
func MinLength(n int) Facet { return Facet{kind: minLengthFacet, count: n} }

// MaxLength is the greatest [Length].
func MaxLength(n int) Facet { return Facet{kind: maxLengthFacet, count: n} }

// TotalDigits is the most digits that a number may need. Zeros that do not change its value are free.
func TotalDigits(n int) Facet { return Facet{kind: totalDigitsFacet, count: n} }

// FractionDigits is the most digits that a number may need after its point: 2 allows 1.500.
func FractionDigits(n int) Facet { return Facet{kind: fractionDigitsFacet, count: n} }

// MinInclusive is the least number, time or duration. A value that cannot be ordered against
// a bound is refused: NaN, P30D against P1M, or a time with no zone within 14 hours of one with.
func MinInclusive(value string) Facet { return Facet{kind: minInclusiveFacet, texts: []string{value}} }

// MaxInclusive is the greatest value; see [MinInclusive].
func MaxInclusive(value string) Facet { return Facet{kind: maxInclusiveFacet, texts: []string{value}} }

// MinExclusive is what all values are greater than; see [MinInclusive].
func MinExclusive(value string) Facet { return Facet{kind: minExclusiveFacet, texts: []string{value}} }

// MaxExclusive is what all values are less than; see [MinInclusive].
func MaxExclusive(value string) Facet { return Facet{kind: maxExclusiveFacet, texts: []string{value}} }

// Enumeration is the values that are allowed. Several in one [Restrict] add up.
func Enumeration(values ...string) Facet {
	return Facet{kind: enumerationFacet, texts: slices.Clone(values)}
}

// Fixed is the only value that is allowed. It is written as it is spelled here, unless the Go
// value has a spelling of its own, as a Decimal has its scale.
func Fixed(value string) Facet { return Facet{kind: fixedFacet, texts: []string{value}} }

// Pattern is regular expressions of XML Schema, one of which the whole text must match. Several in
// one [Restrict] are alternatives too. A value whose usual text does not match is written in another
// that does, if there is one: under `\d{3}`, 7 is written as 007.
func Pattern(alternatives ...string) Facet {
	return Facet{kind: patternFacet, texts: slices.Clone(alternatives)}
}

// WhiteSpace says what is done to a string before it is checked: "preserve", "replace" (tabs and line
// ends become spaces) or "collapse" (as [x.Collapsed] does). A string that this would change cannot be written.
func WhiteSpace(rule string) Facet {
	space := unknownSpace
	switch rule {
	case "preserve":
		space = preserve
	case "replace":
		space = replace
	case "collapse":
		space = collapse
	}
	return Facet{kind: whiteSpaceFacet, count: int(space)}
}

// IfEmpty makes empty text valid, as an element's default or fixed value does, and reads it as the
// value. White space is not empty. A string or a slice stays empty, so that it is written back as it was.
func IfEmpty(value string) Facet { return Facet{kind: ifEmptyFacet, texts: []string{value}} }
