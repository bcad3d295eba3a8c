// Osmtags counts the keys of the tags in OpenStreetMap files. In the repository's root,
//
//	go run -C beamio ./examples/osmtags -input ../examples/osm/sample.osm
//
// runs it on Prism, inside the process, and prints the commonest keys. See docs/beam.md for other runners.
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/local"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/textio"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/flink"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/spark"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/transforms/stats"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/transforms/top"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/beamio"
)

// Object is a node, a way or a relation.
type Object struct {
	ID   int64
	Keys []string
}

var object = x.Struct(func(o *Object) x.Fields {
	return x.Fields{
		x.Attr("id", x.Int64).Into(&o.ID),
		x.Many(x.Child("tag", x.Attr("k", x.String))).Into(&o.Keys),
	}
})

var objects = beamio.Register("osm objects",
	x.Path("osm", x.OneOf(x.Child("node", object), x.Child("way", object), x.Child("relation", object))))

func countKeys(s beam.Scope, glob string) beam.PCollection {
	records, misfits := beamio.Read(s, glob, objects)
	beam.ParDo0(s, logMisfit, misfits)
	return stats.Count(s, beam.ParDo(s, keysOf, records))
}

func keysOf(o Object, emit func(string)) {
	for _, key := range o.Keys {
		emit(key)
	}
}

func logMisfit(ctx context.Context, m beamio.Misfit) { log.Warn(ctx, m) }

// Tally is how often a key occurs.
type Tally struct {
	Key   string
	Count int
}

func tally(key string, count int) Tally { return Tally{key, count} }

func isRarer(a, b Tally) bool {
	return cmp.Or(cmp.Compare(a.Count, b.Count), cmp.Compare(b.Key, a.Key)) < 0
}

func line(t Tally) string { return fmt.Sprintf("%d\t%s", t.Count, t.Key) }

func printAll(tallies []Tally) {
	for _, t := range tallies {
		fmt.Println(line(t))
	}
}

func init() {
	register.Function2x0(keysOf)
	register.Function2x0(logMisfit)
	register.Function2x1(tally)
	register.Function2x1(isRarer)
	register.Function1x1(line)
	register.Function1x0(printAll)
	register.Emitter1[string]()
}

func run(ctx context.Context, input, output string) error {
	p, s := beam.NewPipelineWithRoot()
	tallies := beam.ParDo(s, tally, countKeys(s, input))
	if output == "" {
		beam.ParDo0(s, printAll, top.Largest(s, tallies, 10, isRarer))
	} else {
		textio.Write(s, output, beam.ParDo(s, line, tallies))
	}
	_, err := beam.Run(ctx, cmp.Or(*runners.Runner, "prism"), p)
	return err
}

func main() {
	input := flag.String("input", "", "a glob of OpenStreetMap files, which may be compressed")
	output := flag.String("output", "", "a file for all the counts; without it, the ten largest are printed")
	flag.Parse()
	beam.Init() // on a worker, it does not return
	if *input == "" {
		fmt.Fprintln(os.Stderr, "usage: osmtags -input GLOB [-output FILE] [Beam's flags]")
		os.Exit(2)
	}
	if err := run(context.Background(), *input, *output); err != nil {
		fmt.Fprintln(os.Stderr, "osmtags:", err)
		os.Exit(1)
	}
}
