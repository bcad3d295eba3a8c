package xsd_test

import (
	"encoding/json"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/xmlcomb/x/xsd"
)

func zoneNamed(t *testing.T, name string) *time.Location {
	zone, err := time.LoadLocation(name)
	if err != nil {
		t.Fatal(err)
	}
	return zone
}

func randomDecimal(random *rand.Rand) string {
	digits := func() string {
		var b strings.Builder
		for range random.IntN(3) * random.IntN(13) {
			b.WriteByte("0001999"[random.IntN(7)])
		}
		return b.String()
	}
	return []string{"", "-", "+"}[random.IntN(3)] + digits() + "0." + digits()
}

func TestDecimalAgreesWithRat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 10_000 {
		text, other := randomDecimal(random), randomDecimal(random)
		d, e := xsd.MustParse[xsd.Decimal](text), xsd.MustParse[xsd.Decimal](other)
		r, _ := new(big.Rat).SetString(text)
		s, _ := new(big.Rat).SetString(other)
		scale := len(text) - 1 - strings.IndexByte(text, '.')
		if d.Rat().Cmp(r) != 0 || d.Scale() != scale || d.String() != r.FloatString(scale) || d.Sign() != r.Sign() {
			t.Fatalf("%s: got %v", text, d)
		}
		if d.Cmp(e) != r.Cmp(s) {
			t.Fatalf("%s against %s: got %d", text, other, d.Cmp(e))
		}
		if back, exact := xsd.DecimalFromRat(r, scale); back != d || !exact || xsd.DecimalFromBig(d.Coefficient(), scale) != d {
			t.Fatalf("%s came back as %v", text, back)
		}
		cents := r.Mul(r, big.NewRat(100, 1))
		if got, ok := d.Units(2); ok != (cents.IsInt() && cents.Num().IsInt64()) || ok && got != cents.Num().Int64() {
			t.Fatalf("%s in cents: got %d, %v", text, got, ok)
		}
	}
}

func TestDecimalConstructors(t *testing.T) {
	rounded := func(a, b int64, scale int) xsd.Decimal {
		d, exact := xsd.DecimalFromRat(big.NewRat(a, b), scale)
		if exact {
			t.Errorf("%d/%d is not exact at scale %d", a, b, scale)
		}
		return d
	}
	for want, d := range map[string]xsd.Decimal{
		"0": {}, "-0.05": xsd.NewDecimal(-5, 2), "1200": xsd.NewDecimal(12, -2), "-922337203685477580.8": xsd.NewDecimal(math.MinInt64, 1),
		"0.13": rounded(1, 8, 2), "-0.13": rounded(-1, 8, 2), "0.00": rounded(-1, 1000, 2), "1300": rounded(1250, 1, -2),
	} {
		if d.String() != want || d != xsd.MustParse[xsd.Decimal](want) {
			t.Errorf("got %v, want %s", d, want)
		}
	}
	if f := xsd.NewDecimal(1, 1).Float64(); f != 0.1 {
		t.Errorf("got %v", f)
	}
}

func TestIntegerAtTheEdgeOfInt64(t *testing.T) {
	var previous xsd.Integer
	for i, c := range []struct {
		text string
		fits bool
	}{{"-9223372036854775809", false}, {"-9223372036854775808", true}, {"-000000000000000000000000", true}, {"+09223372036854775807", true}, {"9223372036854775808", false}} {
		n := xsd.MustParse[xsd.Integer](c.text)
		want, _ := new(big.Int).SetString(c.text, 10)
		small, fits := n.Int64()
		if fits != c.fits || fits && small != want.Int64() || n.Big().Cmp(want) != 0 || n != xsd.IntegerFromBig(want) || n.String() != want.String() {
			t.Errorf("%s: got %v, %v", c.text, n, fits)
		}
		if i > 0 && previous.Cmp(n) != -1 {
			t.Errorf("%v is not less than %v", previous, n)
		}
		previous = n
	}
}

func TestCalendarAndTime(t *testing.T) {
	berlin := zoneNamed(t, "Europe/Berlin")
	for text, want := range map[string]string{
		"2026-06-06T00:30:00":       "2026-06-06T00:30:00+02:00",
		"2026-06-06T00:30:00.25Z":   "2026-06-06T00:30:00.25Z",
		"2026-12-31T24:00:00-05:00": "2027-01-01T00:00:00-05:00",
		"2026-03-29T02:30:00":       "2026-03-29T03:30:00+02:00", // skipped
		"2026-10-25T02:30:00":       "2026-10-25T02:30:00+02:00", // shown twice
	} {
		if got := xsd.MustParse[xsd.DateTime](text).Time(berlin).Format(time.RFC3339Nano); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
	second := time.Date(2026, 10, 25, 1, 30, 0, 0, time.UTC).In(berlin)
	for want, got := range map[string]interface{ String() string }{
		"2026-10-25T02:30:00+01:00": xsd.DateTimeOf(second),
		"2026-10-25":                xsd.DateOf(second),
		"02:30:00+01:00":            xsd.TimeOf(second),
		"1849-12-31T23:06:32Z":      xsd.DateTimeOf(time.Date(1850, 1, 1, 0, 0, 0, 0, berlin)),
		"2026-07-01+02:00":          xsd.Date{Year: 2026, Month: 7, Day: 1, Zone: berlin},
		"2026-07-01T09:00:00Z":      xsd.Date{Year: 2026, Month: 7, Day: 1, Zone: time.UTC}.At(xsd.Time{Hour: 9}),
	} {
		if got.String() != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	for want, v := range map[string]any{
		"needs a pointer": xsd.Date{}, "year that is 0": xsd.Date{Month: 1, Day: 1},
		"does not exist": xsd.GMonthDay{Month: 2, Day: 30}, "time of day": xsd.Time{Minute: -1},
		"skip": xsd.DateTime{Year: 2026, Month: 3, Day: 29, Hour: 2, Zone: berlin}, "FixedZone": xsd.Time{Zone: berlin},
		"offset": xsd.GYear{Year: 1, Zone: time.FixedZone("", 15*3600)}, "negative count": xsd.Duration{Days: -1},
	} {
		if _, err := json.Marshal(v); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%#v: got %v, want %q", v, err, want)
		}
	}
}

func TestCalendarEqual(t *testing.T) {
	at := xsd.MustParse[xsd.DateTime]
	if !at("2026-01-01T01:00:00.0+01:00").Equal(at("2025-12-31T24:00:00Z")) || at("2026-01-01T00:00:00").Equal(at("2026-01-01T00:00:00Z")) ||
		at("2026-01-01T00:00:00.0000000001").Equal(at("2026-01-01T00:00:00")) || !xsd.MustParse[xsd.Time]("24:00:00").Equal(xsd.Time{}) {
		t.Error("Equal is not XML Schema's equality")
	}
}

func TestDuration(t *testing.T) {
	of := xsd.MustParse[xsd.Duration]
	start := time.Date(2026, 1, 31, 12, 0, 0, 0, zoneNamed(t, "Europe/Berlin"))
	for text, want := range map[string]string{
		"P1M": "2026-02-28T12:00:00+01:00", "P2Y1M": "2028-02-29T12:00:00+01:00", "-P2M1DT0.5S": "2025-11-29T11:59:59.5+01:00",
		"P60D": "2026-04-01T12:00:00+02:00", "PT1440H": "2026-04-01T13:00:00+02:00",
	} {
		if got := of(text).AddTo(start).Format(time.RFC3339Nano); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
	for _, want := range []time.Duration{0, -90 * time.Minute, math.MinInt64, math.MaxInt64} {
		if got, ok := of(xsd.DurationOf(want).String()).Duration(); got != want || !ok {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	for _, text := range []string{"P1M", "P1Y", "P999999D"} {
		if got, ok := of(text).Duration(); ok {
			t.Errorf("%s: got %v", text, got)
		}
	}
	if !of("P1Y").Equal(of("P12M")) || !of("P1D").Equal(of("PT24H")) || of("P1M").Equal(of("P30D")) || of("PT0S") != (xsd.Duration{}) {
		t.Error("Equal is not XML Schema's equality")
	}
}
