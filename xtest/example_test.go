package xtest_test

import (
	"fmt"
	"net/netip"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xtest"
)

// printer stands in for a test's *testing.T, and prints the start of a failure.
type printer struct{ testing.TB }

func (printer) Helper()      {}
func (printer) Name() string { return "Example" }
func (printer) Errorf(format string, args ...any) {
	report, _, _ := strings.Cut(fmt.Sprintf(format, args...), "\ndiff")
	fmt.Println(report)
}

var t printer

func ExampleRoundTrip() {
	// This description forgets the sign when it writes.
	balance := x.Child("balance", x.Convert(x.Int,
		func(n int) (int, error) { return n, nil },
		func(n int) (int, error) { return max(n, -n), nil }))
	xtest.RoundTrip(t, balance)
	// Output:
	// xtest: the compact XML does not read back
	// value: -1
	// XML:   <balance>1</balance>
}

func ExampleValues() {
	dice := x.Child("dice", x.ManyN(x.Child("die", x.Enum(map[string]int{"six": 6})), 2, 2))
	fmt.Println(xtest.Values(dice).Example()) // in a property: Draw(t, "dice")
	// Output: [6 6]
}

func ExampleDocuments() {
	greeting := x.Child("greeting", x.Attr("to", x.String))
	documents := xtest.Documents(greeting, "you & me")
	for seed := range 3 {
		fmt.Println(greeting.DecodeBytes(documents.Example(seed)))
	}
	// Output:
	// you & me <nil>
	// you & me <nil>
	// you & me <nil>
}

func ExampleUse() {
	host := x.Child("host", x.Textual[netip.Addr]())
	xtest.RoundTrip(t, host)
	xtest.RoundTrip(t, host, xtest.Use(rapid.Map(rapid.Make[[4]byte](), netip.AddrFrom4)))
	// Output:
	// xtest: cannot draw netip.Addr: a Textual does not say which values it takes; add the option xtest.Use(g), where g is a *rapid.Generator[netip.Addr]
}

func ExampleCompare() {
	// A code is written in capitals, and its case is not meant to come back.
	code := x.Child("code", x.Convert(x.String,
		func(s string) (string, error) { return s, nil },
		func(s string) (string, error) { return strings.ToUpper(s), nil }))
	xtest.RoundTrip(t, code, xtest.Compare(cmp.Transformer("upper", strings.ToUpper)))
	// Output:
}

func ExampleSpellings() {
	count := x.Child("count", x.Int)
	doc := xtest.Spellings(count, 3).Example() // in a property: Draw(t, "document")
	fmt.Println(count.DecodeString(doc))
	// Output: 3 <nil>
}

func ExampleText() {
	type Title struct{ text string }
	title := x.Child("title", x.Custom(
		func(c *x.Cursor) Title { return Title{c.Text()} },
		func(w *x.Writer, t Title) { w.Text(t.text) }))
	xtest.RoundTrip(t, title, xtest.Use(rapid.Map(xtest.Text(), func(s string) Title { return Title{s} })))
	// Output:
}
