// Graph reads and writes an object graph in the wire format of Java's Simple XML with its
// CycleStrategy: class picks the type, id and reference share objects, and length sizes an array.
//
//	go run ./examples/graph [FILE]
package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/examples/internal/cli"
)

// Network is a railway, whose stops point to each other.
type Network struct {
	Name    string
	Stops   []Stop
	Notices []string
	Depots  map[string]Stop
}

// Stop is a *Station or a *Halt.
type Stop interface{ place() *Place }

// Place is what all stops have.
type Place struct {
	Name string
	Next Stop
}

func (p *Place) place() *Place { return p }

// Station is a stop with platforms. A null entry of the array reads as "".
type Station struct {
	Place
	Platforms []string
}

// Halt is a stop without.
type Halt struct {
	Place
	OnRequest bool
}

// class is one of the closed set of types that a document may name.
func class[T any](name string, fields func(*T) x.Fields) x.Decoder[Stop] {
	return x.As[Stop](x.When("class", name, x.Ref("id", "reference", x.Struct(fields))))
}

var stop = x.Recursive(func(stop x.Decoder[Stop]) x.Decoder[Stop] {
	place := x.Struct(func(p *Place) x.Fields {
		return x.Fields{x.Attr("name", x.String).Into(&p.Name), x.Child("next", stop).OrZero().Into(&p.Next)}
	})
	return x.OneOf(
		class("example.Station", func(s *Station) x.Fields {
			array := x.Sized("length", x.Many(x.Child("string", x.String)))
			return x.Fields{x.Child("platforms", array).Into(&s.Platforms), place.Into(&s.Place)}
		}),
		class("example.Halt", func(h *Halt) x.Fields {
			return x.Fields{place.Into(&h.Place), x.Attr("onRequest", x.Bool).Into(&h.OnRequest)}
		}),
	)
})

var network = x.Child("network", x.Struct(func(n *Network) x.Fields {
	return x.Fields{
		x.Attr("name", x.String).Into(&n.Name),
		x.Child("stops", x.Many(x.Child("stop", stop))).Into(&n.Stops), // a wrapped list
		x.Many(x.Child("notice", x.String)).Into(&n.Notices),           // an inline list
		x.Child("depots", x.Map("entry", x.Attr("key", x.String), x.Child("stop", stop))).Into(&n.Depots),
	}
}))

func run(w *bytes.Buffer, r io.Reader) error {
	n, err := network.Decode(r)
	if err != nil {
		return err
	}
	for _, s := range n.Stops {
		if p := s.place(); p.Next != nil {
			fmt.Fprintf(w, "%s (%T) leads to %s\n", p.Name, s, p.Next.place().Name)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(n.Depots)) {
		fmt.Fprintf(w, "the %s depot is at %s\n", key, n.Depots[key].place().Name)
	}
	if err := network.Encode(w, n, x.Indent("   ")); err != nil {
		return err
	}
	return w.WriteByte('\n')
}

//go:embed network.xml
var sample string

func main() { cli.Main(run, sample) }
