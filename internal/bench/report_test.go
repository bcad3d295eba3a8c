package main

import (
	"encoding/xml"
	"errors"
	"math"
	"regexp"
	"strings"
	"testing"
	"time"
)

var twoResults = []result{
	{"first", 8e6, map[string]float64{described: 0.01, standard: 0.04, byHand: 0.02}},
	{"second", 1e6, map[string]float64{described: 0.01, standard: 0.16}},
}

func TestMeasureInterleavesAndTakesMedians(t *testing.T) {
	var order string
	steady := func(name string, each time.Duration) contender {
		return contender{name, func(runs int) (time.Duration, error) {
			order += name
			if len(order) == 7 {
				return time.Hour, nil
			}
			return time.Duration(runs) * each, nil
		}}
	}
	r := must(schedule{total: time.Second, rounds: 3}.measure("doc", 1e6, []contender{steady("a", time.Millisecond), steady("b", 4*time.Millisecond)}))(t)
	if !regexp.MustCompile("^(ab|ba){5}$").MatchString(order) || math.Abs(r.speed("a")-1000) > 1e-6 || math.Abs(r.ratio("a", "b")-4) > 1e-6 {
		t.Errorf("order %s, seconds %v", order, r.seconds)
	}
}

func TestMeasureReportsFailure(t *testing.T) {
	broken := errors.New("broken")
	if _, err := (schedule{total: time.Second, rounds: 3}).measure("doc", 1, timed(job{"a", func() error { return broken }})); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}

func TestResultTable(t *testing.T) {
	checkEqual(t, `| Document | speed | all | some |
|---|--:|--:|--:|
| first | 800 | 4.0× | 2.00× |
| second | 100 | 16.0× | – |
| **geometric mean** |  | **8.0×** | **2.00×** |
`, resultTable(twoResults, column{"speed", described, ""}, column{"all", described, standard}, column{"some", described, byHand}))
}

func TestSummaryNamesTheLowest(t *testing.T) {
	var r report
	r.summarize("work", "peer", twoResults, described, standard)
	r.summarize("work", "missing peer", twoResults, described, "missing")
	checkEqual(t, [][]string{{"work", "peer", "8.0×", "4.0× (first)"}}, r.summary)
}

func TestChartIsToScale(t *testing.T) {
	var svg struct {
		Rects []struct {
			Width float64 `xml:"width,attr"`
		} `xml:"rect"`
	}
	if err := xml.Unmarshal(drawChart(twoResults), &svg); err != nil {
		t.Fatal(err)
	}
	bars := svg.Rects[len(chartSeries):]
	speeds := []float64{800, 400, 200, 100, 6.25}
	if len(bars) != len(speeds) {
		t.Fatalf("%d bars", len(bars))
	}
	for i, speed := range speeds {
		if want := speed / 800 * longestBar; math.Abs(bars[i].Width-want) > 0.1 {
			t.Errorf("bar %d is %v wide, not %v", i, bars[i].Width, want)
		}
	}
}

func TestSectionsPrintTheirRows(t *testing.T) {
	rows := map[string]string{"decode": "| gpx |", "check": "| gpx |", "encode": "| gpx |", "small": "| x.Auto |", "cliffs": "| 200-fields |", "calls": "| gpx |"}
	for _, s := range sections {
		if row, ok := rows[s.name]; ok {
			var out strings.Builder
			r := &report{schedule: schedule{total: time.Millisecond, rounds: 1}, kinds: []string{"gpx", "wide"}, out: &out}
			if err := s.run(r); err != nil || !strings.Contains(out.String(), row) {
				t.Errorf("%s: %v\n%s", s.name, err, &out)
			}
		}
	}
}

func TestEveryFeatureIsMeasured(t *testing.T) {
	var out strings.Builder
	r := &report{schedule: schedule{total: time.Millisecond, rounds: 1}, out: &out}
	err := r.features()
	if rows := strings.Count(out.String(), "×"); err != nil || rows != len(features()) {
		t.Errorf("%v\n%s", err, &out)
	}
}
