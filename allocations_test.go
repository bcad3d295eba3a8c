//go:build !race

// The race detector allocates, and makes pools drop what they are given.

package x_test

import (
	"io"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/xmlcomb/x"
)

type rowPoint struct {
	id    int64
	lat   float64
	seen  time.Time
	valid bool
}

var rowPointChild = x.Child("point", x.Struct(func(p *rowPoint) x.Fields {
	return x.Fields{
		x.Attr("id", x.Int64).Into(&p.id),
		x.Attr("lat", x.Float64).Check(func(lat float64) error { return rowPositive(int(lat)) }).Into(&p.lat),
		x.Path("meta", x.Child("seen", x.DateTime)).Into(&p.seen),
		x.Child("valid", x.Bool).Default(true).Into(&p.valid),
	}
}))

func rowPoints(count int) string {
	return "<r>" + strings.Repeat(`<point id="1" lat='51.5' by="R&amp;D"><!-- é --><meta><seen>2024-02-29T12:00:00Z</seen></meta>`+
		`<p:note xmlns:p="urn:p">a<![CDATA[b]]></p:note></point>`+"\r\n", count) + "</r>"
}

func rowAllocations(t *testing.T, run func() error) int {
	t.Helper()
	// A collection may empty the pools during any one measurement.
	least := math.MaxInt
	for range 3 {
		least = min(least, int(testing.AllocsPerRun(4, func() {
			if err := run(); err != nil {
				t.Fatal(err)
			}
		})))
	}
	return least
}

func TestAllocationsOfDecodingAreItsResult(t *testing.T) {
	doc, r := rowPoints(1000), new(strings.Reader)
	one, list := x.Child("r", rowPointChild.First()), x.Child("r", x.Many(rowPointChild))
	rowEqual(t, rowAllocations(t, func() error { _, err := one.DecodeString(doc); return err }), 0)
	rowEqual(t, rowAllocations(t, func() error { r.Reset(doc); _, err := list.Decode(r); return err }), 1)

	// Each record has a pointer and a list. Strings share their memory, a few KiB at a time.
	const records = 1000
	doc = "<people>" + strings.Repeat(`<person id="1"><name>Ann</name><age>1</age><tag>a</tag><tag>b</tag></person>`, records) + "</people>"
	if got := rowAllocations(t, func() error { _, err := rowPeople.DecodeString(doc); return err }); got > 2*records+20 {
		t.Errorf("%d allocations for %d records", got, records)
	}
}

func TestAllocationsDoNotGrowWithRecords(t *testing.T) {
	ignore, list, stream := x.Child("*", x.Ignore), x.Child("r", x.Many(rowPointChild)), x.Path("r", rowPointChild)
	for name, run := range map[string]func(io.Reader) error{
		"checking":   func(r io.Reader) error { _, err := ignore.Decode(r); return err },
		"validating": func(r io.Reader) error { return list.Validate(r) },
		"streaming":  func(r io.Reader) error { return stream.EncodeStream(io.Discard, stream.Stream(r)) },
	} {
		count := func(doc string) int { return rowAllocations(t, func() error { return run(strings.NewReader(doc)) }) }
		if few, many := count(rowPoints(10)), count(rowPoints(3000)); many > few {
			t.Errorf("%s: %d allocations for 10 records, %d for 3000", name, few, many)
		}
	}
}

func TestAllocationsOfEncodingAreNone(t *testing.T) {
	d, indent := rowRoot(x.Many(rowPersonChild), x.Many(rowPointChild)).Namespace("", "urn:r"), x.Indent("  ")
	v := rowOf([]rowPerson{{1, "R&D <é>", new(2), []string{"a", "b"}}}, []rowPoint{{1, 51.5, time.Unix(1e9, 0), true}})
	buffer := make([]byte, 0, 1024)
	rowEqual(t, rowAllocations(t, func() error { _, err := d.Append(buffer, v); return err }), 0)
	rowEqual(t, rowAllocations(t, func() error { _, err := d.Append(buffer, v, indent); return err }), 0)
	rowEqual(t, rowAllocations(t, func() error { return d.Encode(io.Discard, v) }), 0)
}
