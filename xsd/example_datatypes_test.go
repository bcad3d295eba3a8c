package xsd_test

import (
	"fmt"
	"math/big"
	"os"
	"time"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xsd"
)

func ExampleDecimal() {
	price := x.Child("price", xsd.DecimalType)
	net, err := price.DecodeString("<price>99.90</price>")
	fmt.Println(net, err)
	fmt.Println(net.Units(2))

	gross, _ := xsd.DecimalFromRat(new(big.Rat).Mul(net.Rat(), big.NewRat(119, 100)), 2)
	fmt.Println(price.Encode(os.Stdout, gross))
	// Output:
	// 99.90 <nil>
	// 9990 true
	// <price>118.88</price><nil>
}

func ExampleInteger() {
	serials, err := x.Child("serials", x.List(xsd.IntegerType)).DecodeString("<serials>7 18446744073709551616</serials>")
	for _, n := range serials {
		_, isSmall := n.Int64()
		fmt.Println(n, isSmall, err)
	}
	// Output:
	// 7 true <nil>
	// 18446744073709551616 false <nil>
}

func ExampleDateTime() {
	office := time.FixedZone("CET", 3600)
	for _, text := range []string{"2026-01-06T09:30:00", "2026-01-06T09:30:00Z"} {
		at := xsd.MustParse[xsd.DateTime](text)
		fmt.Println(at, at.Zone != nil, at.Time(office).UTC().Hour())
	}
	// Output:
	// 2026-01-06T09:30:00 false 8
	// 2026-01-06T09:30:00Z true 9
}

func ExampleDuration() {
	term := xsd.MustParse[xsd.Duration]("P1M")
	fmt.Println(xsd.DateOf(term.AddTo(time.Date(2026, time.January, 31, 0, 0, 0, 0, time.UTC))))
	fmt.Println(xsd.Duration{Minutes: 90}.Duration())
	// Output:
	// 2026-02-28
	// 1h30m0s true
}

func ExampleParse() {
	_, err := xsd.Parse[xsd.Date]("2026-02-30")
	fmt.Println(err)
	// Output: "2026-02-30" names a month or day that does not exist
}

func ExampleRestrict() {
	percent := x.Child("rate", xsd.Restrict(xsd.DecimalType, xsd.MinInclusive("0"), xsd.MaxInclusive("100"), xsd.FractionDigits(1)))
	fmt.Println(percent.DecodeString("<rate>7.50</rate>"))
	_, err := percent.Append(nil, xsd.NewDecimal(101, 0))
	fmt.Println(err)
	// Output:
	// 7.50 <nil>
	// /rate: "101" is not at most 100
}

func ExamplePattern() {
	agent := x.Child("agent", xsd.Restrict(x.Int, xsd.Pattern(`\d{3}`)))
	fmt.Println(agent.Encode(os.Stdout, 7))
	// Output: <agent>007</agent><nil>
}

func ExampleIfEmpty() {
	copies := x.Child("copies", xsd.Restrict(xsd.IntType, xsd.IfEmpty("1")))
	fmt.Println(copies.DecodeString("<copies/>"))
	// Output: 1 <nil>
}

func ExampleEnum() {
	type Side string
	const Credit, Debit Side = "CRDT", "DBIT"
	side := x.Child("side", xsd.Enum(xsd.TokenType, Credit, Debit))
	fmt.Println(side.DecodeString("<side> DBIT </side>"))
	_, err := side.DecodeString("<side>debit</side>")
	fmt.Println(err)
	// Output:
	// DBIT <nil>
	// 1:1: /side: "debit" is not one of "CRDT", "DBIT"
}

func ExampleLexical() {
	occurs := x.Child("max", x.OneOf(xsd.Lexical(xsd.NonNegativeIntegerType), xsd.Enum(xsd.TokenType, "unbounded")))
	fmt.Println(occurs.DecodeString("<max> +01 </max>"))
	fmt.Println(occurs.DecodeString("<max>unbounded</max>"))
	// Output:
	// +01 <nil>
	// unbounded <nil>
}
