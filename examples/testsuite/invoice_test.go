package testsuite

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xtest"
)

// Random text is never an invoice number, so that one type needs a generator.
var numbers = xtest.Use(rapid.Map(rapid.StringMatching(`INV-[0-9]{4}`), func(s string) Number { return Number(s) }))

// Whatever can be written reads back, however it is spelled.
func TestRoundTrip(t *testing.T) { xtest.RoundTrip(t, Document, numbers) }

const sample = `<invoice xmlns="urn:example:invoice" number="INV-0042" lines="2"><issued>2025-03-01</issued>` +
	`<line quantity="3" cents="250">Nuts &amp; bolts</line><line quantity="1" cents="1999">Spanner</line></invoice>`

var sampleInvoice = Invoice{
	Number: "INV-0042",
	Issued: time.Date(2025, 3, 1, 0, 0, 0, 0, time.UTC),
	Lines:  []Line{{"Nuts & bolts", 3, 250}, {"Spanner", 1, 1999}},
}

// A round trip cannot tell that a name is misspelled on both sides. One known document can.
func TestWireFormat(t *testing.T) {
	if got, err := Document.Append(nil, sampleInvoice); err != nil || string(got) != sample {
		t.Errorf("got %s, %v\nwant %s", got, err, sample)
	}
}

// Spellings stands in for other people's writers.
func TestOtherSpellings(t *testing.T) {
	spellings := xtest.Spellings(Document, sampleInvoice)
	rapid.Check(t, func(t *rapid.T) {
		got, err := Document.DecodeString(spellings.Draw(t, "document"), x.RejectUnknown())
		if diff := cmp.Diff(sampleInvoice, got); err != nil || diff != "" {
			t.Fatalf("%v\n%s", err, diff)
		}
	})
}

// Values feeds properties that have nothing to do with XML.
func TestCreditCancelsInvoice(t *testing.T) {
	invoices := xtest.Values(Document, numbers)
	rapid.Check(t, func(t *rapid.T) {
		inv := invoices.Draw(t, "invoice")
		// The lowest int32 has no opposite, and Values is sure to try it.
		inv.Lines = slices.DeleteFunc(inv.Lines, func(l Line) bool { return l.Cents == -1<<31 })
		for _, l := range inv.Lines {
			inv.Lines = append(inv.Lines, Line{l.Item, l.Quantity, -l.Cents})
		}
		if total := inv.Total(); total != 0 {
			t.Fatalf("%d cents are left", total)
		}
	})
}

func TestBadNumberIsRefused(t *testing.T) {
	_, err := Document.DecodeString(`<invoice xmlns="urn:example:invoice" number="42"/>`)
	if at, ok := errors.AsType[*x.Error](err); !ok || !errors.Is(err, x.ErrValue) || at.Path != "/invoice/@number" {
		t.Errorf("got %v", err)
	}
}
