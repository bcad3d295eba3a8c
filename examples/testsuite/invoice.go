// Package testsuite is a small format and its tests, as a user of xtest would write them.
//
//	go test ./examples/testsuite
package testsuite

import (
	"fmt"
	"regexp"
	"time"

	"github.com/xmlcomb/x"
)

// Invoice is an <invoice>.
type Invoice struct {
	Number Number
	Issued time.Time
	Note   *string
	Lines  []Line
}

// Line is one <line> of an invoice.
type Line struct {
	Item     string
	Quantity uint8
	Cents    int32
}

// Number identifies an invoice: INV-0042.
type Number string

// Total is what the invoice comes to, in cents.
func (inv Invoice) Total() int64 {
	var total int64
	for _, l := range inv.Lines {
		total += int64(l.Quantity) * int64(l.Cents)
	}
	return total
}

var numberPattern = regexp.MustCompile(`^INV-[0-9]{4}$`)

var number = x.Convert(x.Trimmed, func(text string) (Number, error) {
	if !numberPattern.MatchString(text) {
		return "", fmt.Errorf("an invoice number matches %s", numberPattern)
	}
	return Number(text), nil
}, func(n Number) (string, error) { return string(n), nil })

var line = x.Struct(func(l *Line) x.Fields {
	return x.Fields{
		x.Attr("quantity", x.Integer[uint8]()).Default(1).Into(&l.Quantity),
		x.Attr("cents", x.Integer[int32]()).Into(&l.Cents),
		x.Collapsed.Into(&l.Item),
	}
})

// Document reads and writes an invoice.
var Document = x.Child("invoice", x.Struct(func(inv *Invoice) x.Fields {
	return x.Fields{
		x.Attr("number", number).Into(&inv.Number),
		x.Child("issued", x.Date).Into(&inv.Issued),
		x.Optional(x.Child("note", x.String)).Into(&inv.Note),
		x.Sized("lines", x.ManyN(x.Child("line", line), 1, -1)).Into(&inv.Lines),
	}
})).Namespace("", "urn:example:invoice")
