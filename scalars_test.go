package x_test

import (
	"encoding/xml"
	"math"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/xmlcomb/x"
)

// rowScalar checks a scalar as text and as an attribute: v is written as the first spelling,
// and read from each of them, also with white space around it.
func rowScalar[T any](t *testing.T, d x.Decoder[T], v T, spellings ...string) {
	t.Helper()
	text, attr := x.Child("r", d), x.Child("r", x.Attr("k", d))
	rowWrites(t, attr, v, `<r k="`+spellings[0]+`"/>`)
	rowWrites(t, text, v, strings.Replace(`<r>`+spellings[0]+`</r>`, "<r></r>", "<r/>", 1))
	for _, spelling := range spellings {
		for _, padded := range []string{spelling, " \n\t" + spelling + "&#13; "} {
			rowOnlyReads(t, text, `<r>`+padded+`</r>`, v)
			rowOnlyReads(t, attr, `<r k="`+padded+`"/>`, v)
		}
	}
}

func rowBadScalar[T any](t *testing.T, d x.Decoder[T], spellings ...string) {
	t.Helper()
	for _, spelling := range spellings {
		rowRefuses(t, x.Child("r", d), `<r>`+spelling+`</r>`, x.ErrValue)
		rowRefuses(t, x.Child("r", x.Attr("k", d)), `<r k="`+spelling+`"/>`, x.ErrValue)
	}
}

func TestRowsStringsAndBool(t *testing.T) {
	rowScalar(t, x.Trimmed, "a  b", "a  b")
	rowScalar(t, x.Trimmed, "", "")
	rowScalar(t, x.Trimmed, "\u00a0a\u2003", "\u00a0a\u2003")
	rowScalar(t, x.Collapsed, "a b c", "a b c", "a \n b&#9;c")
	rowScalar(t, x.Bool, true, "true", "1", "TRUE", "tRuE")
	rowScalar(t, x.Bool, false, "false", "0", "False")
	rowBadScalar(t, x.Bool, "", "t", "yes", "2", "01", "true false")
}

func TestRowsNumbers(t *testing.T) {
	type small int8
	rowScalar(t, x.Int, 10, "10", "010", "+10", "000000000000000000000000010")
	rowScalar(t, x.Int, 0, "0", "-0")
	rowBadScalar(t, x.Int, "", "-", "2x", "0x10", "1_000", "1.0", "1e3", "1 2", "--1", "٣")
	rowScalar(t, x.Int64, math.MinInt64, "-9223372036854775808")
	rowScalar(t, x.Int64, math.MaxInt64, "9223372036854775807")
	rowBadScalar(t, x.Int64, "9223372036854775808", "-9223372036854775809", "18446744073709551617")
	rowScalar(t, x.Integer[small](), -128, "-128")
	rowBadScalar(t, x.Integer[small](), "128", "-129")
	rowScalar(t, x.Integer[uint64](), math.MaxUint64, "18446744073709551615")
	rowBadScalar(t, x.Integer[uint64](), "18446744073709551616", "-1")
	rowBadScalar(t, x.Integer[uint16](), "65536")
	rowBadScalar(t, x.Integer[int32](), "2147483648")

	rowScalar(t, x.Float64, 1.5, "1.5", "+1.50", "15e-1", ".15E1")
	rowScalar(t, x.Float64, 1e6, "1000000", "1000000.", "1e6")
	rowScalar(t, x.Float64, 123456789012345, "123456789012345")
	rowScalar(t, x.Float64, -0.000012, "-0.000012")
	rowScalar(t, x.Float64, math.Inf(1), "INF", "+INF")
	rowScalar(t, x.Float64, math.Inf(-1), "-INF")
	rowScalar(t, x.Float64, math.NaN(), "NaN")
	rowScalar(t, x.Float[float32](), 0.1, "0.1")
	rowTrip(t, x.Child("r", x.List(x.Float64)), []float64{math.MaxFloat64, math.SmallestNonzeroFloat64, 1e21, 1.0 / 3})
	rowBadScalar(t, x.Float64, "", ".", "1,5", "1e", "0x1p2", "1_0", "1e999")
	rowBadScalar(t, x.Float[float32](), "1e39")
}

func TestRowsTimes(t *testing.T) {
	noon := time.Date(2024, 2, 29, 12, 0, 0, 0, time.UTC)
	rowScalar(t, x.DateTime, noon, "2024-02-29T12:00:00Z", "2024-02-29T12:00:00", "2024-02-29T17:30:00.000+05:30")
	rowScalar(t, x.DateTime, noon.Add(12*time.Hour), "2024-03-01T00:00:00Z", "2024-02-29T24:00:00Z")
	rowScalar(t, x.DateTime, noon.Add(1).In(time.FixedZone("", -3600)), "2024-02-29T11:00:00.000000001-01:00")
	rowBadScalar(t, x.DateTime, "", "2023-02-29T12:00:00Z", "2024-02-29T25:00:00Z", "2024-02-29T12:00:00Zx", "noon")
	for _, odd := range []time.Time{{}, noon.AddDate(9000, 0, 0), noon.AddDate(-3000, 0, 0), noon.In(time.FixedZone("", 1234)), noon.In(time.FixedZone("", 20*3600))} {
		rowLawful(t, x.Child("r", x.DateTime), odd)
	}
	rowScalar(t, x.Date, noon.Add(-12*time.Hour), "2024-02-29", "2024-02-29Z")
	rowSpells(t, x.Child("r", x.Date), `<r>2024-02-29-12:00</r>`, noon.In(time.FixedZone("", -12*3600)))
	rowBadScalar(t, x.Date, "", "2024-13-01", "2024-2-9", "29.02.2024")
	rowWrites(t, x.Child("r", x.Date), noon, `<r>2024-02-29</r>`)

	rowScalar(t, x.Duration, 90*time.Minute, "PT1H30M", "PT90M", "P0DT5400S")
	rowScalar(t, x.Duration, 0, "PT0S", "P0D")
	rowScalar(t, x.Duration, -1500*time.Millisecond, "-PT1.5S")
	rowReads(t, x.Child("r", x.Duration), `<r>P0Y0M2DT1H</r>`, 49*time.Hour)
	rowTrip(t, x.Child("r", x.List(x.Duration)), []time.Duration{math.MinInt64, math.MaxInt64, 1})
	rowBadScalar(t, x.Duration, "", "P", "PT", "1h", "P1H", "P1Y", "P1M", "P999999D")

	feed := x.Time(time.RFC1123Z, time.RFC1123, time.DateTime)
	rowScalar(t, feed, noon, "Thu, 29 Feb 2024 12:00:00 +0000", "Thu, 29 Feb 2024 12:00:00 GMT", "Thu, 29 Feb 2024 12:00:00 UT",
		"Thu, 29 Feb 2024 07:00:00 EST", "Thu, 29 Feb 2024 08:00:00 EDT", "Thu, 29 Feb 2024 06:00:00 CST", "Thu, 29 Feb 2024 07:00:00 CDT",
		"Thu, 29 Feb 2024 05:00:00 MST", "Thu, 29 Feb 2024 06:00:00 MDT", "Thu, 29 Feb 2024 04:00:00 PST", "Thu, 29 Feb 2024 05:00:00 PDT",
		"2024-02-29 12:00:00")
	rowBadScalar(t, feed, "", "Thu, 29 Feb 2024 12:00:00 XYZ", "2024-02-29")
	for _, layout := range []string{time.RFC1123, time.DateTime} {
		rowLawful(t, x.Child("r", x.Time(layout)), noon.In(time.FixedZone("CET", 3600)))
		rowLawful(t, x.Child("r", x.Time(layout)), noon.In(time.FixedZone("CST", 8*3600)))
	}
}

func TestRowsOtherScalars(t *testing.T) {
	rowScalar(t, x.Base64, []byte("hello"), "aGVsbG8=", "aGVs\n bG8=")
	rowBadScalar(t, x.Base64, "a", "a$==", "aGVsbG8=x")
	rowOnlyReads(t, x.Child("r", x.Hex), `<r> 00fF </r>`, []byte{0, 255})
	rowTrip(t, x.Child("r", x.Hex), []byte{0, 171})
	rowTrip(t, rowRoot(x.Attr("k", x.Hex), x.Base64), rowOf[[]byte, []byte](nil, nil))
	rowBadScalar(t, x.Hex, "f", "0g", "0x00")

	values := map[string]int{"on": 1, "yes": 1, "off": 0}
	enum := x.Enum(values)
	values["late"] = 2
	rowScalar(t, enum, 1, "on", "yes")
	rowBadScalar(t, enum, "", "ON", "late")
	rowUnwritable(t, x.Child("r", enum), 2, x.ErrValue)
	rowScalar(t, x.Enum(map[string]int{"": 3}), 3, "")
	rowLawful(t, x.Child("r", x.Enum(map[string]int{" a": 1})), 1)

	rowScalar(t, x.List(x.Int), []int{1, -2, 3}, "1 -2 3", "1\n\t-2   3")
	rowScalar(t, x.List(x.Int), nil, "")
	rowBadScalar(t, x.List(x.Int), "1,2", "1 x")
	rowUnwritable(t, x.Child("r", x.List(x.String)), []string{"a b"}, x.ErrValue)
	rowUnwritable(t, x.Child("r", x.List(x.String)), []string{""}, x.ErrValue)

	address := x.Textual[netip.Addr]()
	rowScalar(t, address, netip.MustParseAddr("192.0.2.1"), "192.0.2.1")
	rowBadScalar(t, address, "192.0.2")

	name := x.Child("r", x.QName)
	rowReads(t, name, `<r xmlns:p="urn:p"> p:a </r>`, xml.Name{Space: "urn:p", Local: "a"})
	rowReads(t, name, `<r xmlns="urn:d">a</r>`, xml.Name{Space: "urn:d", Local: "a"})
	rowSpells(t, name, `<r>a</r>`, xml.Name{Local: "a"})
	rowSpells(t, name.Namespace("p", "urn:p"), `<r xmlns:p="urn:p">p:a</r>`, xml.Name{Space: "urn:p", Local: "a"})
	rowReads(t, x.Child("r", x.Child("a", x.Attr("k", x.List(x.QName)))), `<r xmlns:p="urn:p"><a k="p:a q:b" xmlns:q="urn:q"/></r>`,
		[]xml.Name{{Space: "urn:p", Local: "a"}, {Space: "urn:q", Local: "b"}})
	rowBadScalar(t, x.QName, "", "p:a", "a b", ":a", "1a")
	rowUnwritable(t, name, xml.Name{Local: "a b"}, x.ErrValue)
	rowLawful(t, x.Child("{urn:d}r", x.QName), xml.Name{Local: "a"})
}
