package xtest_test

import (
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"net/netip"
	"os"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/xmlcomb/x"
)

func TestMain(m *testing.M) {
	// These are defaults: the command line is parsed later. Planted faults should leave no files.
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// fake records the failure of a test that is meant to fail.
type fake struct {
	testing.TB
	report string
}

func (f *fake) Errorf(format string, args ...any) { f.report += fmt.Sprintf(format, args...) }

func wantReport(t *testing.T, run func(testing.TB), parts ...string) {
	t.Helper()
	f := &fake{TB: t}
	run(f)
	for _, part := range parts {
		if !strings.Contains(f.report, part) {
			t.Errorf("the report lacks %q:\n%s", part, f.report)
		}
	}
}

type scalars struct {
	exact, trimmed, collapsed string
	yes                       bool
	small                     int8
	big                       uint64
	single                    float32
	double                    float64
	at, day, stamp            time.Time
	span                      time.Duration
	blob, digest              []byte
	level                     int
	words                     []string
	name                      xml.Name
	unmapped                  int
}

var scalarsInside = x.Struct(func(s *scalars) x.Fields {
	return x.Fields{
		x.Attr("exact", x.String).Into(&s.exact),
		x.Child("trimmed", x.Trimmed.CDATA()).Into(&s.trimmed),
		x.Child("collapsed", x.Collapsed).Into(&s.collapsed),
		x.Attr("yes", x.Bool).Into(&s.yes),
		x.Attr("small", x.Integer[int8]()).Into(&s.small),
		x.Child("big", x.Integer[uint64]()).OrZero().Into(&s.big),
		x.Child("single", x.Float[float32]()).Default(1).Into(&s.single),
		x.Child("double", x.Float64).Into(&s.double),
		x.Path("when/at", x.DateTime).Into(&s.at),
		x.Path("when", x.Attr("day", x.Date)).Into(&s.day),
		x.Descendant("stamp", x.Time(time.RFC822Z, time.RFC3339)).Into(&s.stamp),
		x.Child("span", x.Duration).First().Into(&s.span),
		x.Child("blob", x.Base64).Into(&s.blob),
		x.Attr("p:digest", x.Hex).Into(&s.digest),
		x.Child("p:level", x.Enum(map[string]int{"low": 1, "high": 2})).Into(&s.level),
		x.Child("words", x.List(x.String)).Into(&s.words),
		x.Child("name", x.QName).Into(&s.name),
	}
}).Namespace("p", "urn:p")

type (
	figure interface{ isFigure() }
	circle struct{ Radius int }
	square struct{ Side int }
)

func (circle) isFigure() {}
func (square) isFigure() {}

var (
	circleInside = x.Struct(func(c *circle) x.Fields { return x.Fields{x.Attr("radius", x.Int).Into(&c.Radius)} })
	squareInside = x.Struct(func(s *square) x.Fields { return x.Fields{x.Attr("side", x.Int).Into(&s.Side)} })
)

type vertex struct {
	Label string
	Edges []*vertex
}

var graph = x.Child("graph", x.Many(x.Child("vertex", x.Recursive(func(self x.Decoder[*vertex]) x.Decoder[*vertex] {
	return x.Ref("id", "ref", x.Struct(func(v *vertex) x.Fields {
		return x.Fields{x.Attr("label", x.String).Into(&v.Label), x.Many(x.Child("to", self)).Into(&v.Edges)}
	}))
}))))

type point struct{ X, Y string }

var points = rapid.Custom(func(t *rapid.T) point {
	digits := rapid.StringMatching(`[0-9]{0,3}`)
	return point{digits.Draw(t, "X"), digits.Draw(t, "Y")}
})

func customPoint(write func(*x.Writer, point)) x.Decoder[point] {
	return x.Child("point", x.Custom(func(c *x.Cursor) (p point) {
		p.X = c.Attr("x")
		c.OptionalChild("y", func() { p.Y = c.Text() })
		return p
	}, write))
}

var addresses = rapid.Map(rapid.Byte(), func(b byte) netip.Addr { return netip.AddrFrom4([4]byte{192, 0, 2, b}) })

// sample returns the generator's first values.
func sample[T any](g *rapid.Generator[T], count int) []T {
	values := make([]T, count)
	for i := range values {
		values[i] = g.Example(i)
	}
	return values
}
