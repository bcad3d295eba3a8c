package xsd_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xsd"
	"github.com/xmlcomb/x/xtest"
)

// A simpleCase is a type with its Go type hidden.
type simpleCase struct {
	// rewrite reads a text, and returns the one that its value is written as.
	rewrite   func(text string) (string, error)
	err       func() error
	roundTrip func(*testing.T)
}

func simple[T any](d x.Decoder[T]) simpleCase {
	element := x.Child("v", d).Namespace("p", "urn:p")
	return simpleCase{
		err:       element.Err,
		roundTrip: func(t *testing.T) { xtest.RoundTrip(t, element) },
		rewrite: func(text string) (string, error) {
			v, err := element.DecodeString(`<v xmlns:q="urn:p" xmlns:o="urn:o">` + text + "</v>")
			if err != nil {
				return "", err
			}
			out, err := element.Append(nil, v)
			if err != nil {
				return "cannot write: " + err.Error(), nil
			}
			return x.Child("v", x.String).DecodeBytes(out)
		},
	}
}

type (
	size     any
	currency string
)

var simpleCases = []struct {
	name string
	simpleCase
	// good is texts, or "text=>written"; bad is texts, or "text=>part of the message". Bars divide them.
	good, bad string
}{
	{"normalizedString", simple(xsd.NormalizedStringType), " a\tb\n=> a b |", ""},
	{"token", simple(xsd.TokenType), " a \n b =>a b|a\u00a0\u00a0b|", ""},
	{"language", simple(xsd.LanguageType), "en|de-CH-1996| en =>en", "|en_GB=>language tag|toolonglang|en-"},
	{"Name", simple(xsd.NameType), "a:b:|_é", "|1a|a b=>not an XML name"},
	{"NCName", simple(xsd.NCNameType), "a.b-c", "a:b=>colon|-a"},
	{"NMTOKENS", simple(xsd.NMTokensType), " 1\n a:b =>1 a:b", `=>at least 1|a ?=>has the item "?", which is not a name token`},
	{"anyURI", simple(xsd.AnyURIType), "|a b|../é?x[]=1#y|urn:a:b|http://u:p@[::1]:80/%2F|mailto:a@b", "%zz|a#b#c|:a|1a:b|http://a:b/=>URI"},
	{"boolean", simple(xsd.BooleanType), "true|0=>false| 1 =>true", "TRUE|True|yes||01"},
	{"decimal", simple(xsd.DecimalType), "99.90|+007.=>7|-.5=>-0.5|-0.00=>0.00|123456789012345678901234567890.10", "|.|1e3|1,5|1.2.3|+|--1|NaN|1 2"},
	{"integer", simple(xsd.IntegerType), "+07=>7|-123456789012345678901234567890", "1.0||1e3"},
	{"positiveInteger", simple(xsd.PositiveIntegerType), "1|99999999999999999999", "0=>is not at least 1|-99999999999999999999"},
	{"nonPositiveInteger", simple(xsd.NonPositiveIntegerType), "0|-5", "1"},
	{"unsignedByte", simple(xsd.UnsignedByteType), "255|+007=>7|-0=>0", "256|-1|1.0|"},
	{"long", simple(xsd.LongType), "-9223372036854775808|+000000000000000000000001=>1", "9223372036854775808|1_0|0x1|1 2"},
	{"NOTATION", simple(xsd.NotationType), " q:a =>p:a|a", "|q:|:a|q:a:b|1a|q: a"},
	{"double", simple(xsd.DoubleType), "1.5|1E3=>1000|-0|INF|-INF|NaN|.5e-1=>0.05|-1e999=>-INF", "inf|+INF|Infinity|nan|1e|e1|0x10|1_0|"},
	{"float", simple(xsd.FloatType), "0.1|1234567.891|1e999=>INF", "-NaN"},
	{"facets of a float", simple(xsd.Restrict(xsd.FloatType, xsd.MaxInclusive("0.1"), xsd.Enumeration("0.1"))), "0.1|0.100000001", "0.1000001"},
	{"float32 of x", simple(xsd.Restrict(x.Float[float32](), xsd.MaxExclusive("0.1"))), "0.09", "0.1"},
	{"dateTime", simple(xsd.DateTimeType),
		"2026-06-06T09:30:00|2024-02-29T24:00:00.000Z|-0044-03-15T12:00:00+00:00|12026-01-01T00:00:00.1234567890120-00:00|2026-06-06T09:30:00.50-14:00",
		"2026-06-06|2026-02-29T00:00:00=>does not exist|0000-01-01T00:00:00|02026-01-01T00:00:00|2026-06-06T24:00:01|2026-06-06T09:30:60|" +
			"2026-06-06T09:30:00+0100|2026-06-06T09:30:00+14:01=>offset|2026-06-06T09:30:00.|2026-06-06t09:30:00|2026-06-06T09:30|+2026-06-06T09:30:00"},
	{"date", simple(xsd.DateType), "2026-06-06|2026-06-06Z|2026-06-06-05:00", "2026-6-6|2026-06-31|2026-06-06T00:00:00|"},
	{"time", simple(xsd.TimeType), "09:30:00|23:59:59.999+05:45", "9:30:00|25:00:00|09:30"},
	{"gYearMonth", simple(xsd.GYearMonthType), "2026-06|2026-06-05:00", "2026-13|2026"},
	{"gYear", simple(xsd.GYearType), "2026|-0001Z|2026-05:00", "26|0000|1234567890=>nine digits"},
	{"gMonthDay", simple(xsd.GMonthDayType), "--02-29|--12-31Z", "--02-30|-02-01"},
	{"gMonth", simple(xsd.GMonthType), "--06|--06-05:00", "--00|--06--"},
	{"gDay", simple(xsd.GDayType), "---31|---01+01:00", "---32|--01"},
	{"duration", simple(xsd.DurationType), "P1Y2M3DT4H5M6.50S|PT90M|-P0D|P0Y0M1DT0H0M0S|PT0.0S|P01M=>P1M|PT.5S=>PT0.5S",
		"P|PT|P1DT|P1S|PT1D|P1M1Y|P1.5D|P-1D|1D|P1W|PT1HT1M|PT1H1|P99999999999999999999Y=>out of range"},
	{"hexBinary", simple(xsd.HexBinaryType), "0aFF=>0AFF|", "0|0g|0a ff"},
	{"base64Binary", simple(xsd.Base64BinaryType), "YQ==|Y W\nJ j=>YWJj|YQ= ==>YQ==|", "YQ|YR==|YQ==YQ==|Y"},

	{"length", simple(xsd.Restrict(xsd.StringType, xsd.MinLength(2), xsd.MaxLength(3))), "ab|😀😀😀| a ", "😀=>has 1 character, and must have at least 2|abcd=>at most 3"},
	{"length after collapsing", simple(xsd.Restrict(xsd.StringType, xsd.WhiteSpace("collapse"), xsd.Length(3))), " a  b =>a b", "ab"},
	{"length in bytes", simple(xsd.Restrict(xsd.HexBinaryType, xsd.Length(2))), "0102", "01=>has 1 byte, and must have 2"},
	{"digits", simple(xsd.Restrict(xsd.DecimalType, xsd.TotalDigits(4), xsd.FractionDigits(2))), "99.99|001.5000=>1.5000|1000|0.00000",
		"1.234=>3 digits after the point|100.25=>has 5 digits|10000|1000000000000000000000.0"},
	{"digits of a small number", simple(xsd.Restrict(xsd.DecimalType, xsd.TotalDigits(2))), "0.01", "0.001"},
	{"range", simple(xsd.Restrict(xsd.DecimalType, xsd.MinInclusive("-90"), xsd.MaxExclusive("90.0"))), "-90.000|89.99999999999999999999999", "90=>is not less than 90.0|-90.01"},
	{"narrow range", simple(xsd.Restrict(xsd.UnsignedLongType, xsd.MinExclusive("18446744073709551613"), xsd.MaxExclusive("18446744073709551615"))), "18446744073709551614", "18446744073709551615|5"},
	{"range of floats", simple(xsd.Restrict(xsd.DoubleType, xsd.MinInclusive("0"))), "-0|INF", "NaN|-1e-300"},
	{"range of times", simple(xsd.Restrict(xsd.DateTimeType, xsd.MinInclusive("2026-01-02T00:00:00Z"))), "2026-01-01T23:00:00-01:00|2026-01-02T14:00:01", "2026-01-02T13:00:00|2026-01-02T00:59:59+01:00"},
	{"range of durations", simple(xsd.Restrict(xsd.DurationType, xsd.MaxInclusive("P1M"))), "P27D|P0Y1M|-P9Y", "P30D|P32D|P1MT0.0000000001S"},
	{"enumeration", simple(xsd.Restrict(xsd.DecimalType, xsd.Enumeration("1.0"), xsd.Enumeration("20"))), "1.00|+20=>20", `2=>is not one of "1.0", "20"|-1|10`},
	{"enumeration of names", simple(xsd.Restrict(xsd.QNameType, xsd.Enumeration("{urn:p}a"), xsd.MaxLength(1))), "q:a=>p:a", "a|o:a|z:a=>not declared|{urn:p}a"},
	{"Enum", simple(xsd.Enum[currency](xsd.TokenType, "EUR", "USD")), " EUR =>EUR", "eur|"},
	{"fixed", simple(xsd.Restrict(xsd.BooleanType, xsd.Fixed("1"), xsd.IfEmpty("1"))), "true=>1|=>1", `false=>is not the fixed value "1"| `},
	{"fixed double", simple(xsd.Restrict(xsd.DoubleType, xsd.Fixed(" 1.0"))), "1.0|1=>1.0", "2"},
	{"fixed decimal", simple(xsd.Restrict(xsd.DecimalType, xsd.Fixed("+.5"))), "+.5|0.5=>+.5|0.50", "5"},
	{"fixed list", simple(xsd.Restrict(x.List(xsd.IntType), xsd.Fixed("01 2"))), "1 2=>01 2", "1"},
	{"default", simple(xsd.Restrict(xsd.IntType, xsd.IfEmpty("4"))), "=>4| 5 =>5", " "},
	{"default of a Lexical", simple(xsd.Restrict(xsd.Lexical(xsd.IntType), xsd.IfEmpty("4"))), "| 05 =>05", " "},
	{"fixed string", simple(xsd.Restrict(xsd.StringType, xsd.Fixed("a"), xsd.IfEmpty("a"))), "a|", "b| "},
	{"patterns of two steps", simple(xsd.Restrict(xsd.Restrict(xsd.TokenType, xsd.Pattern("a+", "b+")), xsd.Pattern(".."))), "aa|bb", "a=>pattern ..|ab=>pattern a+ or b+"},

	// What was read must be written so that it still matches.
	{"padded", simple(xsd.Restrict(xsd.IntType, xsd.Pattern(`\d{3}`))), "007|000", "7"},
	{"signed", simple(xsd.Restrict(xsd.DecimalType, xsd.Pattern(`[+\-]\d\d\.\d\d|\.\d|\d\.`))), "+01.50|-01.00|.5|5.", "1.50"},
	{"bit", simple(xsd.Restrict(xsd.BooleanType, xsd.Pattern(`0|1`))), "0|1", "true"},
	{"scientific", simple(xsd.Restrict(xsd.DoubleType, xsd.Pattern(`\d\.\d{3}E-?\d\d`))), "1.500E02|2.000E-30", "150"},
	{"digest", simple(xsd.Restrict(xsd.HexBinaryType, xsd.Pattern(`[0-9a-f]{4}`))), "0aff", "0AFF"},
	{"padded duration", simple(xsd.Restrict(xsd.DurationType, xsd.Pattern(`PT\d\dH\d\dM`))), "PT01H00M", "PT1H"},
	{"padded items", simple(xsd.Restrict(x.List(xsd.Restrict(xsd.IntType, xsd.Pattern(`\+\d+`))), xsd.Pattern(`.\d .\d\d`))), "+1\n+02=>+1 +02", "+1 +2"},

	{"list", simple(xsd.Restrict(x.List(xsd.DecimalType), xsd.Enumeration("1 2", ""))), "1.0  2=>1.0 2|", "1|2 1"},
	{"lexical", simple(xsd.Restrict(xsd.Lexical(xsd.IntType), xsd.MaxInclusive("9"))), " +007 =>+007", "10|a"},
	{"lexical names", simple(x.OneOf(xsd.Lexical(x.List(xsd.QNameType)), xsd.Enum[string](xsd.TokenType, "#all"))), "q:a  b=>p:a b|#all", "z:a"},
	{"union", simple(x.OneOf(xsd.Lexical(xsd.NonNegativeIntegerType), xsd.Enum[string](xsd.TokenType, "unbounded"))), "01| unbounded =>unbounded",
		`-1=>fits no alternative (is not at least 0; is not one of "unbounded")`},
	{"union with a string", simple(xsd.Restrict(x.OneOf(xsd.Lexical(xsd.IntType), xsd.StringType), xsd.Enumeration("1", " a"))), " 01 =>01| a", "a|2"},
	{"union of Go types", simple(xsd.Restrict(x.OneOf(x.As[size](x.Int), x.As[size](xsd.DateType), x.As[size](x.Trimmed)), xsd.Pattern(".{1,10}"))), "07=>7|2026-06-06|big", "far too long"},
	{"scalars of x", simple(xsd.Restrict(x.Float64, xsd.MinExclusive("0"), xsd.Enumeration("1.5", "inf"))), "1.50=>1.5|Infinity=>INF", "2"},
	{"digits under a Check", simple(xsd.Restrict(xsd.DecimalType.Check(func(xsd.Decimal) error { return nil }), xsd.FractionDigits(1))), "1.5", "1.25"},
	{"time of x", simple(xsd.Restrict(x.Date, xsd.MinInclusive("2000-01-01"))), "2000-01-01", "1999-12-31"},
}

// rows splits "a=>b|c" into pairs.
func rows(list string) (pairs [][2]string) {
	for row := range strings.SplitSeq(list, "|") {
		if i := strings.LastIndex(row, "=>"); i >= 0 {
			pairs = append(pairs, [2]string{row[:i], row[i+2:]})
		} else if list != "" {
			pairs = append(pairs, [2]string{row, "\x00"})
		}
	}
	return pairs
}

func TestSimpleTypes(t *testing.T) {
	for _, c := range simpleCases {
		t.Run(c.name, func(t *testing.T) {
			for _, row := range rows(c.good) {
				want := strings.Replace(row[1], "\x00", row[0], 1)
				if got, err := c.rewrite(row[0]); err != nil || got != want {
					t.Errorf("%q: got %q, %v; want %q", row[0], got, err, want)
				}
			}
			for _, row := range rows(c.bad) {
				want := strings.Trim(row[1], "\x00")
				if _, err := c.rewrite(row[0]); !errors.Is(err, x.ErrValue) || !strings.Contains(err.Error(), want) {
					t.Errorf("%q: got %v, want an ErrValue with %q", row[0], err, want)
				}
			}
			c.roundTrip(t)
		})
	}
}

func written[T any](d x.Decoder[T], v T) string {
	out, err := x.Child("v", x.Attr("a", d)).Append(nil, v)
	if err != nil {
		return err.Error()
	}
	return string(out)
}

func TestWriting(t *testing.T) {
	cents := xsd.Restrict(xsd.DecimalType, xsd.Pattern(`\d+\.\d\d`))
	sizes := xsd.Restrict(x.OneOf(x.As[size](x.Int), x.As[size](x.Trimmed)), xsd.Pattern(".+"))
	noon := xsd.DateTimeOf(time.Date(2026, 6, 6, 12, 0, 0, 0, time.UTC))
	number := x.Convert(x.Trimmed, strconv.Atoi, func(n int) (string, error) { return strconv.Itoa(n), nil })
	for _, c := range [][2]string{
		{written(cents, xsd.NewDecimal(5, 0)), `"5.00"`},
		{written(cents, xsd.NewDecimal(5000, 3)), `"5.00"`},
		{written(cents, xsd.NewDecimal(5001, 3)), `"5.001" does not match the pattern`},
		{written(xsd.Restrict(xsd.DateTimeType, xsd.Pattern(`.*\.\d{3}\+.*`)), noon), `"2026-06-06T12:00:00.000+00:00"`},
		{written(xsd.Restrict(xsd.DurationType, xsd.Pattern(`P\dDT\dH\d\dM`)), xsd.Duration{Hours: 2}), `"P0DT2H00M"`},
		{written(xsd.TokenType, "a  b"), "would not read back"},
		{written(xsd.NormalizedStringType, "a\nb"), "would not read back"},
		{written(xsd.NCNameType, "a b"), "is not an XML name"},
		{written(xsd.PositiveIntegerType, xsd.Integer{}), `"0" is not at least 1`},
		{written(xsd.DateType, xsd.Date{Year: 2026, Month: 2, Day: 30}), "the date 2026-02-30 names a month or day that does not exist"},
		{written(xsd.Restrict(x.List(xsd.StringType), xsd.Length(1)), []string{"a b"}), "cannot be empty or hold white space"},
		{written(xsd.NMTokensType, nil), "at least 1"},
		{written(xsd.Lexical(xsd.IntType), "x"), `"x" is not an integer`},
		{written(xsd.Lexical(xsd.IntType), " 1"), "would not read back"},
		{written(xsd.Restrict(xsd.QNameType, xsd.Fixed("{urn:a}b")), xml.Name{Space: "urn:b", Local: "b"}), "is not the fixed value"},
		{written(xsd.Restrict(number, xsd.MaxInclusive("9")), 10), "is not at most 9"},
		{written[size](sizes, "7"), `"7" would read back as another value`},
		{written[size](sizes, 1.5), "no alternative writes a float64"},
	} {
		if !strings.Contains(c[0], c[1]) {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestFaultyTypes(t *testing.T) {
	var unset x.Decoder[string]
	for want, c := range map[string]simpleCase{
		"xsd.Pattern: [a is not valid":          simple(xsd.Restrict(xsd.StringType, xsd.Pattern("a", "[a"))),
		"xsd.Length: it does not apply":         simple(xsd.Restrict(xsd.DecimalType, xsd.Length(1))),
		"xsd.MinInclusive: it does not apply":   simple(xsd.Restrict(xsd.StringType, xsd.MinInclusive("a"))),
		"xsd.TotalDigits: it does not apply":    simple(xsd.Restrict(xsd.DoubleType, xsd.TotalDigits(1))),
		`xsd.MaxInclusive: "x" is not`:          simple(xsd.Restrict(xsd.DecimalType, xsd.MaxInclusive("x"))),
		`xsd.Enumeration: "1" is not an XML`:    simple(xsd.Enum[string](xsd.NameType, "1")),
		`xsd.IfEmpty: "ab" has 2`:               simple(xsd.Restrict(xsd.StringType, xsd.IfEmpty("ab"), xsd.MaxLength(1))),
		"is greater than the maximum":           simple(xsd.Restrict(xsd.PositiveIntegerType, xsd.MaxInclusive("0"))),
		"no length":                             simple(xsd.Lexical(x.List(xsd.Restrict(xsd.TokenType, xsd.MinLength(2), xsd.MaxLength(1))))),
		"cannot keep white space":               simple(xsd.Restrict(xsd.TokenType, xsd.WhiteSpace("preserve"))),
		"must be \"preserve\"":                  simple(xsd.Restrict(xsd.StringType, xsd.WhiteSpace("trim"))),
		"the zero Facet":                        simple(xsd.Restrict(xsd.StringType, xsd.Facet{})),
		"cannot hold Lists":                     simple(xsd.Lexical(x.List(xsd.NMTokensType))),
		"made of scalars":                       simple(xsd.Restrict(x.Child("a", x.String), xsd.Length(1))),
		"is used before it has been given a va": simple(xsd.Lexical(unset)),
	} {
		if err := c.err(); !errors.Is(err, x.ErrDefinition) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestOrdinaryValuesDoNotAllocate(t *testing.T) {
	type entry struct {
		amount xsd.Decimal
		count  xsd.Integer
		at     xsd.DateTime
	}
	d := x.Child("r", x.Many(x.Child("e", x.Struct(func(e *entry) x.Fields {
		return x.Fields{
			x.Attr("a", xsd.Restrict(xsd.DecimalType, xsd.MinInclusive("0"), xsd.FractionDigits(2), xsd.Pattern(`\d+\.\d+`))).Into(&e.amount),
			x.Attr("n", xsd.PositiveIntegerType).Into(&e.count),
			x.Attr("t", xsd.DateTimeType).Into(&e.at),
		}
	}))))
	const entries = 1000
	document := fmt.Sprintf("<r>%s</r>", strings.Repeat(`<e a="1234.50" n="7" t="2026-06-06T09:30:00.250+02:00"/>`, entries))
	allocations := testing.AllocsPerRun(5, func() {
		if _, err := d.DecodeString(document); err != nil {
			t.Fatal(err)
		}
	})
	if allocations > entries/10 {
		t.Errorf("%v allocations for %d entries", allocations, entries)
	}
}
