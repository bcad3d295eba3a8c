package xsd_test

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xsd"
)

// A trait says which facets apply to a type, beyond those that apply to all.
type trait int

const (
	none trait = iota
	// measured types are given texts of length 1, 2 and 3.
	measured
	// ordered types are given rising values.
	ordered
	// counted types are ordered, and their values have 1, 2 and 3 digits.
	counted
)

// allowed has the verdicts of a facet on three texts, where it is made of the second.
type allowed = [3]bool

// checkFacets holds reading and writing to the verdict of each facet.
func checkFacets[T any](t *testing.T, base x.Decoder[T], has trait, texts ...string) {
	t.Helper()
	middle := texts[1]
	isOrdered := has == ordered || has == counted
	for _, c := range []struct {
		facet   xsd.Facet
		applies bool
		want    allowed
	}{
		{xsd.Enumeration(middle), true, allowed{1: true}},
		{xsd.Fixed(middle), true, allowed{1: true}},
		{xsd.Pattern(regexp.QuoteMeta(middle)), true, allowed{1: true}},
		{xsd.WhiteSpace("collapse"), true, allowed{true, true, true}},
		{xsd.Length(2), has == measured, allowed{1: true}},
		{xsd.MinLength(2), has == measured, allowed{false, true, true}},
		{xsd.MaxLength(2), has == measured, allowed{true, true, false}},
		{xsd.MinInclusive(middle), isOrdered, allowed{false, true, true}},
		{xsd.MaxInclusive(middle), isOrdered, allowed{true, true, false}},
		{xsd.MinExclusive(middle), isOrdered, allowed{2: true}},
		{xsd.MaxExclusive(middle), isOrdered, allowed{0: true}},
		{xsd.TotalDigits(2), has == counted, allowed{texts[0][0] != '-', true, texts[0][0] == '-'}},
		{xsd.FractionDigits(0), has == counted, allowed{true, true, !strings.Contains(texts[len(texts)-1], ".")}},
	} {
		narrow, what := x.Child("v", xsd.Restrict(base, c.facet)), fmt.Sprintf("%T under %v", base, c.facet)
		if !c.applies {
			if err := narrow.Err(); !errors.Is(err, x.ErrDefinition) {
				t.Errorf("%s: got %v", what, err)
			}
			continue
		}
		for i, text := range texts {
			document := "<v>" + text + "</v>"
			value, err := x.Child("v", base).DecodeString(document)
			_, readErr := narrow.DecodeString(document)
			out, writeErr := narrow.Append(nil, value)
			accepted := readErr == nil && writeErr == nil && string(out) == document
			refused := errors.Is(readErr, x.ErrValue) && errors.Is(writeErr, x.ErrValue)
			if err != nil || accepted != c.want[i] || refused == c.want[i] {
				t.Errorf("%s, %q: %v; read with %v; wrote %s with %v", what, text, err, readErr, out, writeErr)
			}
		}
	}
}

func TestEveryFacetOnEveryType(t *testing.T) {
	for _, d := range []x.Decoder[string]{
		xsd.StringType, xsd.NormalizedStringType, xsd.TokenType, xsd.LanguageType, xsd.NameType, xsd.NCNameType,
		xsd.NMTokenType, xsd.IDType, xsd.IDRefType, xsd.EntityType, xsd.AnyURIType,
	} {
		checkFacets(t, d, measured, "a", "ab", "abc")
	}
	for _, d := range []x.Decoder[[]string]{xsd.NMTokensType, xsd.IDRefsType, xsd.EntitiesType} {
		checkFacets(t, d, measured, "abc", "a b", "a b c")
	}
	checkFacets(t, xsd.HexBinaryType, measured, "0A", "0A0B", "0A0B0C")
	checkFacets(t, xsd.Base64BinaryType, measured, "YQ==", "YWI=", "YWJj")
	checkFacets(t, xsd.BooleanType, none, "false", "true")

	rising, negative := []string{"9", "10", "100"}, []string{"-100", "-10", "-9"}
	checkFacets(t, xsd.DecimalType, counted, "9", "10", "10.5")
	checkFacets(t, xsd.IntegerType, counted, rising...)
	checkFacets(t, xsd.NonNegativeIntegerType, counted, rising...)
	checkFacets(t, xsd.PositiveIntegerType, counted, rising...)
	checkFacets(t, xsd.NonPositiveIntegerType, counted, negative...)
	checkFacets(t, xsd.NegativeIntegerType, counted, negative...)
	checkFacets(t, xsd.LongType, counted, negative...)
	checkFacets(t, xsd.IntType, counted, negative...)
	checkFacets(t, xsd.ShortType, counted, negative...)
	checkFacets(t, xsd.ByteType, counted, negative...)
	checkFacets(t, xsd.UnsignedLongType, counted, rising...)
	checkFacets(t, xsd.UnsignedIntType, counted, rising...)
	checkFacets(t, xsd.UnsignedShortType, counted, rising...)
	checkFacets(t, xsd.UnsignedByteType, counted, rising...)
	checkFacets(t, xsd.FloatType, ordered, "-INF", "0.1", "10")
	checkFacets(t, xsd.DoubleType, ordered, "-1", "0.1", "INF")

	checkFacets(t, xsd.DateTimeType, ordered, "2026-06-06T09:00:00+01:00", "2026-06-06T08:30:00Z", "2026-06-06T08:30:00.001Z")
	checkFacets(t, xsd.DateType, ordered, "-0001-12-31", "2026-06-06", "10000-01-01")
	checkFacets(t, xsd.TimeType, ordered, "09:29:59.9", "09:30:00", "23:00:00")
	checkFacets(t, xsd.GYearMonthType, ordered, "2025-12", "2026-06", "2026-07")
	checkFacets(t, xsd.GYearType, ordered, "0999", "2026", "10000")
	checkFacets(t, xsd.GMonthDayType, ordered, "--01-31", "--02-29", "--03-01")
	checkFacets(t, xsd.GMonthType, ordered, "--01", "--06", "--12")
	checkFacets(t, xsd.GDayType, ordered, "---01", "---15", "---31")
	checkFacets(t, xsd.DurationType, ordered, "P27D", "P1M", "PT800H")
}
