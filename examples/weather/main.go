// Weather reads a forecast in the US National Weather Service's DWML, where times, temperatures and
// icons are parallel lists, and joins them into a table.
//
//	go run ./examples/weather [FILE]
package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/examples/internal/cli"
)

// Forecast is the lists as the document has them.
type Forecast struct {
	Times  map[string][]time.Time // by layout
	Places []Place
}

// Place is the forecast for one location.
type Place struct {
	Key          string
	Temperatures []Series[float64]
	Icons        []Series[string]
}

// Series has a value, or nil, for each time of its layout.
type Series[T any] struct {
	Kind, Units, Layout string
	Values              []*T
}

func series[T any](name, item string, value x.Decoder[T]) x.Decoder[[]Series[T]] {
	return x.Many(x.Child(name, x.Struct(func(s *Series[T]) x.Fields {
		return x.Fields{
			x.Attr("type", x.String).OrZero().Into(&s.Kind),
			x.Attr("units", x.String).OrZero().Into(&s.Units),
			x.Attr("time-layout", x.Trimmed).Into(&s.Layout),
			x.Many(x.Child(item, x.Optional(value))).Into(&s.Values),
		}
	})))
}

var place = x.Child("parameters", x.Struct(func(p *Place) x.Fields {
	return x.Fields{
		x.Attr("applicable-location", x.Trimmed).Into(&p.Key),
		series("temperature", "value", x.Float64).Into(&p.Temperatures),
		series("conditions-icon", "icon-link", x.Trimmed).Into(&p.Icons),
	}
}))

// A second <data> holds current observations.
var forecast = x.Child("dwml", x.Child("data", x.Struct(func(f *Forecast) x.Fields {
	return x.Fields{
		x.Map("time-layout", x.Child("layout-key", x.Trimmed), x.Many(x.Child("start-valid-time", x.DateTime))).Into(&f.Times),
		x.Many(place).Into(&f.Places),
	}
})).First())

// table has the cells of each row by the row's time.
type table map[string][]string

func add[T any](rows table, times map[string][]time.Time, list []Series[T], cell func(Series[T], T) string) error {
	for _, s := range list {
		if len(s.Values) > len(times[s.Layout]) {
			return fmt.Errorf("%s has %d values, but layout %q has %d times", s.Kind, len(s.Values), s.Layout, len(times[s.Layout]))
		}
		for i, value := range s.Values {
			if value != nil {
				when := times[s.Layout][i].Format("2006-01-02 15:04 -07:00")
				rows[when] = append(rows[when], cell(s, *value))
			}
		}
	}
	return nil
}

func temperature(s Series[float64], degrees float64) string {
	return fmt.Sprintf("%s %g°%.1s", s.Kind, degrees, s.Units)
}

func icon(_ Series[string], url string) string { return url }

func run(w *bytes.Buffer, r io.Reader) error {
	f, err := forecast.Decode(r)
	if err != nil {
		return err
	}
	for _, p := range f.Places {
		rows := table{}
		if err := add(rows, f.Times, p.Temperatures, temperature); err != nil {
			return err
		}
		if err := add(rows, f.Times, p.Icons, icon); err != nil {
			return err
		}
		fmt.Fprintln(w, p.Key)
		for _, when := range slices.Sorted(maps.Keys(rows)) {
			fmt.Fprintf(w, "%s  %s\n", when, strings.Join(rows[when], ", "))
		}
	}
	return nil
}

//go:embed forecast.xml
var sample string

func main() { cli.Main(run, sample) }
