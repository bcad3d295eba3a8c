// Package zones tests how times meet zones, through the public API.
package zones

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xsd"
	"github.com/xmlcomb/x/xtest"
)

func named(name string) *time.Location {
	zone, err := time.LoadLocation(name)
	if err != nil {
		panic(err)
	}
	return zone
}

var (
	berlin, saoPaulo, apia = named("Europe/Berlin"), named("America/Sao_Paulo"), named("Pacific/Apia")
	local                  = x.Time(time.DateTime, time.RFC3339)
)

func TestReadingInZone(t *testing.T) {
	for _, c := range []struct {
		d          x.Decoder[time.Time]
		text, want string
	}{
		{x.InZone(berlin, x.DateTime), "2026-06-06T00:30:00", "2026-06-06T00:30:00+02:00"},
		{x.InZone(berlin, x.DateTime), "2026-01-06T24:00:00", "2026-01-07T00:00:00+01:00"},
		{x.InZone(berlin, x.DateTime), "2026-06-06T00:30:00Z", "2026-06-06T00:30:00Z"},
		{x.InZone(berlin, x.DateTime), "2026-10-25T02:30:00", "2026-10-25T02:30:00+02:00"},
		{x.InZone(berlin, x.DateTime), "2026-03-29T02:30:00", "the clocks of Europe/Berlin skip"},
		{x.InZone(saoPaulo, x.DateTime), "2018-02-17T23:30:00", "2018-02-17T23:30:00-02:00"},
		{x.InZone(berlin, x.Date), "2026-06-06", "2026-06-06T00:00:00+02:00"},
		{x.InZone(saoPaulo, x.Date), "2018-11-04", "2018-11-04T01:00:00-02:00"},
		{x.InZone(apia, x.Date), "2011-12-30", "the calendar of Pacific/Apia skips"},
		{x.InZone(berlin, local), "2026-06-06 00:30:00", "2026-06-06T00:30:00+02:00"},
		{x.InZone(berlin, local), "2026-06-06T00:30:00-0300", "2026-06-06T00:30:00-03:00"},
		{x.InZone(berlin, x.Time("2006-01-02 15:04Z")), "2026-06-06 00:30Z", "2026-06-06T00:30:00Z"},
		{x.InZone(berlin, x.InZone(apia, local.OrZero())), "2026-06-06 00:30:00", "2026-06-06T00:30:00+02:00"},
		// Zones of one name are still two zones.
		{x.InZone(time.FixedZone("A", 3600), x.DateTime), "2026-06-06T00:30:00", "2026-06-06T00:30:00+01:00"},
		{x.InZone(time.FixedZone("A", 7200), x.DateTime), "2026-06-06T00:30:00", "2026-06-06T00:30:00+02:00"},
		// The error for a name with several meanings gives a remedy.
		{x.Time(time.RFC1123), "Sat, 06 Jun 2026 00:30:00 BST", "InZone"},
		{x.InZone(named("Europe/London"), x.Time(time.RFC1123, "Mon, 02 Jan 2006 15:04:05 BST")), "Sat, 06 Jun 2026 00:30:00 BST", "2026-06-06T00:30:00+01:00"},
	} {
		got, err := x.Child("t", c.d).DecodeString("<t>" + c.text + "</t>")
		if err == nil && got.Format(time.RFC3339) != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, %v; want %s", c.text, got, err, c.want)
		}
	}
}

func TestWritingInZone(t *testing.T) {
	for _, c := range []struct {
		d             x.Decoder[time.Time]
		instant, want string
	}{
		{x.InZone(berlin, local), "2026-06-05T22:30:00Z", ">2026-06-06 00:30:00<"},
		{x.InZone(berlin, x.Time(time.TimeOnly)), "2026-06-05T22:30:00Z", ">00:30:00<"},
		{x.InZone(berlin, x.Date), "2026-06-05T22:30:00Z", ">2026-06-06<"},
		{x.InZone(berlin, x.Date), "2026-06-06T00:00:00+02:00", ">2026-06-06<"},
		{x.InZone(saoPaulo, x.Date), "2026-06-06T00:00:00Z", ">2026-06-06Z<"},
		{x.InZone(berlin, x.DateTime), "2026-06-06T00:30:00+02:00", ">2026-06-06T00:30:00+02:00<"},
		{x.InZone(berlin, local), "2026-10-25T00:30:00Z", ">2026-10-25 02:30:00<"},
		{x.InZone(berlin, local), "2026-10-25T01:30:00Z", "show 2026-10-25 02:30:00 twice"},
		{x.Time(time.DateOnly), "2026-06-06T00:30:00+02:00", ">2026-06-06<"},
		{x.Time(time.TimeOnly), "2026-06-06T00:30:00+02:00", ">00:30:00<"},
	} {
		v, _ := time.Parse(time.RFC3339, c.instant)
		out, err := x.Child("t", c.d).Append(nil, v)
		if got := fmt.Sprint(string(out), err); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.instant, got, c.want)
		}
	}
}

func TestInZoneRoundTrips(t *testing.T) {
	for _, d := range []x.Decoder[time.Time]{x.DateTime, x.Date, local, x.Time(time.TimeOnly), x.Time(time.DateOnly)} {
		xtest.RoundTrip(t, x.Child("t", x.InZone(saoPaulo, d)))
	}
}

func TestAutoTakesInZone(t *testing.T) {
	type event struct{ At time.Time }
	got, err := x.Child("e", x.Auto[event](x.Use(x.InZone(berlin, x.DateTime)))).DecodeString("<e><At>2026-06-06T00:30:00</At></e>")
	if err != nil || got.At.Location() != berlin || got.At.Hour() != 0 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestWorkersTakeInZone(t *testing.T) {
	const records = 60_000 // enough for several pieces
	document := "<r>" + strings.Repeat("<t>2026-06-06T00:30:00</t>", records) + "</r>"
	got, err := x.Child("r", x.Many(x.Child("t", x.InZone(berlin, x.DateTime)))).DecodeString(document, x.Workers(2))
	want := time.Date(2026, 6, 6, 0, 30, 0, 0, berlin)
	if err != nil || len(got) != records || slices.ContainsFunc(got, func(t time.Time) bool { return t != want }) {
		t.Errorf("got %d times, some not %v, or %v", len(got), want, err)
	}
}

func TestCursorAndWriterTakeInZone(t *testing.T) {
	const document = `<r at="2026-06-06 00:30:00">2026-01-06 00:30:00</r>`
	text := x.InZone(berlin, local)
	attr := x.Attr("at", text)
	var summer, winter time.Time
	c := x.NewCursor(strings.NewReader(document))
	c.Child("r", func() { summer, winter = attr.Read(c).UTC(), text.Read(c).UTC() })
	if err := c.Close(); err != nil || summer.Hour() != 22 || winter.Hour() != 23 {
		t.Errorf("got %v, %v, %v", summer, winter, err)
	}
	var out strings.Builder
	w := x.NewWriter(&out)
	w.Child("r", func() {
		attr.Write(w, summer)
		text.Write(w, winter)
	})
	if err := w.Close(); err != nil || out.String() != document {
		t.Errorf("got %s, %v", out.String(), err)
	}
}

func TestInZoneAmongSimpleTypes(t *testing.T) {
	since := xsd.MinInclusive("2026-06-06T00:00:00")
	for name, d := range map[string]x.Decoder[time.Time]{
		"facet": xsd.Restrict(x.InZone(berlin, x.DateTime), since),
		"union": x.OneOf(xsd.Restrict(x.InZone(berlin, x.DateTime), since), x.InZone(berlin, x.Date)),
	} {
		element := x.Child("t", d)
		got, err := element.DecodeString("<t>2026-06-06T00:30:00</t>")
		out, writeErr := element.Append(nil, got)
		if string(out) != "<t>2026-06-06T00:30:00+02:00</t>" {
			t.Errorf("%s: got %s, %v, %v", name, out, err, writeErr)
		}
		if _, err := element.DecodeString("<t>2026-06-05T21:59:59Z</t>"); !errors.Is(err, x.ErrValue) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestZonesAsTheyReallyCome(t *testing.T) {
	type event struct {
		At time.Time `xml:",chardata"`
	}
	auto := x.Convert(x.Auto[event](), func(e event) (time.Time, error) { return e.At, nil }, nil)
	for _, c := range []struct {
		d    x.Decoder[time.Time]
		text string
	}{
		{x.DateTime, "2020-08-04T13:00:00+0100"},
		{x.DateTime, "2020-08-04T13:00:00.000+01"},
		{auto, "2020-08-04T13:00:00+0100"},
		{x.Time(time.RFC3339), "2020-08-04T13:00:00+0100"},
		{x.Time(time.RFC1123Z), "Tue, 04 Aug 2020 13:00:00 +01:00"},
		{x.Time(time.RFC1123), "Tue, 04 Aug 2020 13:00:00 CET"},
		{x.Time(time.RFC1123Z, time.RFC1123), "Tue, 04 Aug 2020 14:00:00 CEST"},
		{x.Time(time.RFC822), "04 Aug 20 21:00 JST"},
		{x.Time(time.UnixDate), "Tue Aug  4 22:00:00 AEST 2020"},
		{x.InZone(apia, x.Time("2006-01-02 15:04 MST")), "2020-08-04 15:00 EEST"},
	} {
		got, err := x.Child("t", c.d).DecodeString("<t>" + c.text + "</t>")
		if err != nil || !got.Equal(time.Date(2020, 8, 4, 12, 0, 0, 0, time.UTC)) {
			t.Errorf("%s: got %v, %v", c.text, got, err)
		}
	}
}

func TestFaultyInZone(t *testing.T) {
	for _, d := range []x.Decoder[time.Time]{x.InZone(nil, x.Date), x.InZone(berlin, x.Textual[time.Time]()), x.InZone(berlin, x.Time()),
		x.InZone(berlin, x.Decoder[time.Time]{}), x.InZone(berlin, x.OneOf(x.DateTime, x.Date)), x.InZone(berlin, xsd.Restrict(x.Date))} {
		if err := x.Child("t", d).Err(); !errors.Is(err, x.ErrDefinition) {
			t.Errorf("got %v", err)
		}
	}
}
