package xsd_test

import (
	"strings"
	"testing"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xsd"
)

func benchmarkLeaf[T any](b *testing.B, name string, d x.Decoder[T], text string) {
	const leaves = 1000
	list := x.Child("r", x.Many(x.Child("v", d)))
	document := "<r>" + strings.Repeat("<v>"+text+"</v>", leaves) + "</r>"
	b.Run(name, func(b *testing.B) {
		for b.Loop() {
			if err := list.Validate(strings.NewReader(document)); err != nil {
				b.Fatal(err)
			}
		}
		b.ReportMetric(float64(b.Elapsed())/float64(b.N*leaves), "ns/leaf")
	})
}

// BenchmarkLeaves checks types that real schemas are full of, each beside the scalar of x that checks least.
func BenchmarkLeaves(b *testing.B) {
	const iban, instant = "DE89370400440532013000", "2026-06-06T09:30:00Z"
	benchmarkLeaf(b, "x.String", x.String, iban)
	benchmarkLeaf(b, "length", xsd.Restrict(xsd.StringType, xsd.MinLength(1), xsd.MaxLength(35)), iban)
	benchmarkLeaf(b, "normalizedString", xsd.NormalizedStringType, iban)
	benchmarkLeaf(b, "token", xsd.TokenType, iban)
	benchmarkLeaf(b, "pattern", xsd.Restrict(xsd.StringType, xsd.Pattern(`[A-Z]{2}[0-9]{2}[a-zA-Z0-9]{1,30}`)), iban)
	benchmarkLeaf(b, "enumeration", xsd.Enum(xsd.StringType, "CRDT", "DBIT"), "DBIT")
	benchmarkLeaf(b, "x.Float64", x.Float64, "46.57608333")
	benchmarkLeaf(b, "decimal", xsd.DecimalType, "46.57608333")
	benchmarkLeaf(b, "latitude", xsd.Restrict(xsd.DecimalType, xsd.MinInclusive("-90.0"), xsd.MaxInclusive("90.0")), "46.57608333")
	benchmarkLeaf(b, "long latitude", xsd.Restrict(xsd.DecimalType, xsd.MinInclusive("-90.0"), xsd.MaxInclusive("90.0")), "46.576083330437541007995605468750")
	benchmarkLeaf(b, "amount", xsd.Restrict(xsd.DecimalType, xsd.MinInclusive("0"), xsd.TotalDigits(18), xsd.FractionDigits(5)), "1234.50")
	benchmarkLeaf(b, "x.DateTime", x.DateTime, instant)
	benchmarkLeaf(b, "dateTime", xsd.DateTimeType, instant)
	benchmarkLeaf(b, "date", xsd.DateType, "2026-06-06")
}
