// Osm streams the nodes and ways of an OpenStreetMap file into typed records and prints a summary.
// The file may be plain, .gz or .bz2, and memory does not grow with it. On a terminal it shows its progress.
//
//	go run ./examples/osm [FILE]
package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/examples/internal/cli"
	"github.com/xmlcomb/x/examples/internal/progress"
)

// Object is what nodes and ways have in common. Extracts often leave out all but the ID.
type Object struct {
	ID      int64
	Version int
	Edited  time.Time
	User    string
	Tags    []Tag
}

// Tag is a key and its value.
type Tag struct{ Key, Value string }

// Node is a point. A deleted one has no position.
type Node struct {
	Object
	Position *Position
}

// Position is in degrees.
type Position struct{ Lat, Lon float64 }

// Way is a line through nodes.
type Way struct {
	Object
	Nodes []int64
}

// Record is a Node or a Way.
type Record interface{ common() Object }

func (o Object) common() Object { return o }

var (
	tag = x.Child("tag", x.Struct(func(t *Tag) x.Fields {
		return x.Fields{x.Attr("k", x.String).Into(&t.Key), x.Attr("v", x.String).Into(&t.Value)}
	}))
	position = x.Struct(func(p *Position) x.Fields {
		return x.Fields{x.Attr("lat", x.Float64).Into(&p.Lat), x.Attr("lon", x.Float64).Into(&p.Lon)}
	})
	object = x.Struct(func(o *Object) x.Fields {
		return x.Fields{
			x.Attr("id", x.Int64).Into(&o.ID),
			x.Attr("version", x.Int).OrZero().Into(&o.Version),
			x.Attr("timestamp", x.DateTime).OrZero().Into(&o.Edited),
			x.Attr("user", x.String).OrZero().Into(&o.User),
			x.Many(tag).Into(&o.Tags),
		}
	})
	node = x.Child("node", x.Struct(func(n *Node) x.Fields {
		return x.Fields{object.Into(&n.Object), x.Optional(position).Into(&n.Position)}
	}))
	way = x.Child("way", x.Struct(func(w *Way) x.Fields {
		return x.Fields{object.Into(&w.Object), x.Many(x.Child("nd", x.Attr("ref", x.Int64))).Into(&w.Nodes)}
	}))
	records = x.Path("osm", x.OneOf(x.As[Record](node), x.As[Record](way)))
)

func run(w *bytes.Buffer, r io.Reader) error {
	r, erase := progress.Show(r)
	defer erase()
	var (
		nodes, ways, references, tags int
		newest                        time.Time
		low, high                     = Position{math.Inf(1), math.Inf(1)}, Position{math.Inf(-1), math.Inf(-1)}
	)
	for record, err := range records.Stream(r, x.Decompress()) {
		if err != nil {
			return err
		}
		switch record := record.(type) {
		case Node:
			nodes++
			if p := record.Position; p != nil {
				low = Position{min(low.Lat, p.Lat), min(low.Lon, p.Lon)}
				high = Position{max(high.Lat, p.Lat), max(high.Lon, p.Lon)}
			}
		case Way:
			ways++
			references += len(record.Nodes)
		}
		o := record.common()
		tags += len(o.Tags)
		if o.Edited.After(newest) {
			newest = o.Edited
		}
	}
	fmt.Fprintf(w, "nodes:  %d\nways:   %d, with %d node references\ntags:   %d\n", nodes, ways, references, tags)
	if low.Lat <= high.Lat {
		fmt.Fprintf(w, "bounds: %.4f,%.4f to %.4f,%.4f\n", low.Lat, low.Lon, high.Lat, high.Lon)
	}
	if !newest.IsZero() {
		fmt.Fprintf(w, "newest: %s\n", newest.Format(time.RFC3339))
	}
	return nil
}

//go:embed sample.osm
var sample string

func main() { cli.Main(run, sample) }
