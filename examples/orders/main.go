// Orders totals an order and marks it as shipped, with types that xdescribe has made from a schema.
//
//	go generate ./examples/orders/...
//	go run ./examples/orders [FILE...]
package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"io"
	"math/big"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/examples/internal/cli"
	"github.com/xmlcomb/x/examples/orders/order"
)

//go:embed order.xml
var sample string

func main() { cli.Main(run, sample) }

func run(out *bytes.Buffer, r io.Reader) error {
	o, err := order.OrderDocument.Decode(r)
	if err != nil {
		return err
	}
	total := new(big.Rat)
	for _, line := range o.Line {
		price := line.Price.Rat()
		total.Add(total, price.Mul(price, big.NewRat(int64(line.Quantity), 1)))
	}
	switch payment := o.CardOrTransfer.(type) {
	case *order.Card:
		fmt.Fprintf(out, "%s: %s by a card that expires in %s\n", o.ID, total.FloatString(2), payment.Expires)
	case *order.Transfer:
		fmt.Fprintf(out, "%s: %s from the account %s\n", o.ID, total.FloatString(2), payment.IBAN)
	}
	o.Status = new(order.StatusShipped)
	return order.OrderDocument.Encode(out, o, x.Indent("  "))
}
