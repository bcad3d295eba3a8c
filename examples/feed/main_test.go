package main

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xmlcomb/x/examples/internal/exampletest"
)

func TestRSS2(t *testing.T) {
	exampletest.Equal(t, exampletest.Output(t, run, sample), `
Tide & Time <https://example.org/tide>, items: 2
- Spring tides
  date   2026-03-03 13:00 UTC
  by     Harbour Radio
  link   https://example.org/tide/2
  media  https://example.org/tide/2.mp3
  length 1:02:03
- Q&A
  date   last Thursday`)
}

func TestRSS1(t *testing.T) {
	exampletest.Equal(t, exampletest.Output(t, run, exampletest.File(t, "testdata/rss1.xml")), `
Lighthouse log <https://example.org/log>, items: 1
- Fog
  date   2026-02-01 05:30 UTC
  by     The keeper
  link   https://example.org/log/1`)
}

func TestAtom(t *testing.T) {
	exampletest.Equal(t, exampletest.Output(t, run, exampletest.File(t, "testdata/atom.xml")), `
Chart corrections <https://example.org/charts>, items: 1
- A new buoy
  date   2026-01-20 10:00 UTC
  by     Survey office
  link   https://example.org/charts/7
  media  https://example.org/charts/7.ogg`)
}

func TestDateSpellings(t *testing.T) {
	want := time.Date(2026, 3, 3, 0, 0, 0, 0, time.UTC)
	for _, text := range []string{
		"Tue, 03 Mar 2026 00:00:00 GMT", "Tue, 03 Mar 2026 01:00:00 +0100", "Tue, 03 Mar 2026 01:00:00 +01:00",
		"Mon, 2 Mar 2026 16:00 PST", "Tues, 3 March 2026 00:00:00 UT", "Tue 3 Mar 26 00:00:00 Z", "3 Mar 2026",
		"Tue, 03 Mar 2026 00:00:00 +0000 (UTC)", "Tuesday, March 3, 2026", "2026-03-03", "2026-03-03 00:00:00",
		"2026-03-03T00:00:00.000Z", "2026-03-02T19:00:00-05:00", "2026-03-03T09:00+09:00", "2026-03-03T01:00:00+0100",
	} {
		if got, err := parseDate(text); err != nil || !got.Time.Equal(want) {
			t.Errorf("%q: got %v, %v", text, got.Time, err)
		}
	}
}

func TestCorpus(t *testing.T) {
	document := exampletest.Corpus(t, "rss.xml")
	out, items := exampletest.Output(t, run, document), strings.Count(document, "<item>")
	exampletest.Contains(t, out, fmt.Sprintf("New Rustacean <https://newrustacean.com>, items: %d\n", items))
	if dates := strings.Count(out, " UTC\n"); dates != items {
		t.Errorf("%d of %d dates were understood", dates, items)
	}
}
