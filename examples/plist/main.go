// Plist reads an Apple property list, which is recursive, and writes it back.
//
//	go run ./examples/plist [FILE]
package main

import (
	"bytes"
	_ "embed"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/examples/internal/cli"
)

// Value is a string, *big.Int, float64, bool, time.Time, []byte, []Value or Dict.
type Value any

// Dict keeps its entries in order.
type Dict []Entry

// Entry is a <key> and the value that follows it.
type Entry struct {
	Key   string
	Value Value
}

// flag is <true/> or <false/>. On writing, each turns down the other's value.
func flag(value bool) x.Decoder[bool] {
	return x.Convert(x.Child(fmt.Sprint(value), x.Ignore),
		func(struct{}) (bool, error) { return value, nil },
		func(b bool) (struct{}, error) {
			if b != value {
				return struct{}{}, errors.New("the other flag")
			}
			return struct{}{}, nil
		})
}

// integer is wider than x.Int64: property lists hold unsigned 64-bit numbers too, and hexadecimal.
var integer = x.Convert(x.Trimmed,
	func(text string) (*big.Int, error) {
		base := 10
		if strings.ContainsAny(text, "xX") {
			base = 0
		}
		if n, ok := new(big.Int).SetString(text, base); ok {
			return n, nil
		}
		return nil, fmt.Errorf("%.40q is not an integer", text)
	},
	func(n *big.Int) (string, error) { return n.String(), nil })

var value = x.Recursive(func(value x.Decoder[Value]) x.Decoder[Value] {
	entries := x.Many(x.Sequence(func(e *Entry) x.Fields {
		return x.Fields{x.Child("key", x.String).Into(&e.Key), value.Into(&e.Value)}
	}))
	dict := x.Struct(func(d *Dict) x.Fields { return x.Fields{entries.Into((*[]Entry)(d))} })
	return x.OneOf(
		x.As[Value](x.Child("string", x.String)),
		x.As[Value](x.Child("integer", integer)),
		x.As[Value](x.Child("real", x.Float64)),
		x.As[Value](flag(true)),
		x.As[Value](flag(false)),
		x.As[Value](x.Child("date", x.DateTime)),
		x.As[Value](x.Child("data", x.Base64)),
		x.As[Value](x.Child("array", x.Many(value))),
		x.As[Value](x.Child("dict", dict)),
	)
})

type document struct {
	version string
	root    Value
}

var plist = x.Child("plist", x.Struct(func(d *document) x.Fields {
	return x.Fields{x.Attr("version", x.String).Default("1.0").Into(&d.version), value.Into(&d.root)}
}))

const prolog = xml.Header +
	`<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">` + "\n"

func run(w *bytes.Buffer, r io.Reader) error {
	d, err := plist.Decode(r, x.RejectUnknown()) // what was skipped could not be written back
	if err != nil {
		return err
	}
	if err := plist.Encode(w, d, x.Prolog(prolog), x.Indent("\t")); err != nil {
		return err
	}
	return w.WriteByte('\n')
}

//go:embed sample.plist
var sample string

func main() { cli.Main(run, sample) }
