package beamio_test

import (
	"context"
	"fmt"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/local"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/transforms/stats"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/beamio"
)

var latitudes = beamio.Register("latitudes", x.Path("osm", x.Child("node", x.Attr("lat", x.Float64))))

func printNorthmost(latitude float64) { fmt.Println("northmost:", latitude) }
func printMisfit(m beamio.Misfit)     { fmt.Printf("byte %d: %s\n", m.Offset, m.Path) }

func init() {
	register.Function1x0(printNorthmost)
	register.Function1x0(printMisfit)
}

func ExampleRead() {
	// A program's main starts with flag.Parse and beam.Init.
	p, s := beam.NewPipelineWithRoot()
	records, misfits := beamio.Read(s, "../examples/osm/*.osm", latitudes)
	beam.ParDo0(s, printNorthmost, stats.Max(s, records))
	beam.ParDo0(s, printMisfit, misfits)
	if _, err := prism.Execute(context.Background(), p); err != nil {
		fmt.Println(err)
	}
	// Unordered output:
	// northmost: 48.1402
	// byte 309: /osm/node[3]
}
