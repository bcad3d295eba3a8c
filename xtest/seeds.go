package xtest

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

// This file has the texts and values with which the search for a notation starts.

// commonNotations have no fractions of a second: time.Parse reads those under any layout, so a
// Convert that uses one layout both ways would be blamed for dropping them.
var commonNotations = []string{
	"0", "1", "-1", "7", "42", "-42", "+5", "007", "255", "256", "1000", "65536", "1234567", "4294967296",
	"0.05", "-0.05", "0.50", "-0.50", "1.05", "-1.05", "12.34", "-12.34", "100.00", "-0.00", "19.99", "1234567.89",
	"0.5", "-0.5", "1.5", "-2.5", "0.001", "-0.001", "1.005", "0.291", "0.571", "3.14159", "-0.1275", "0.0000001",
	"0,05", "-0,05", "12,34", "1,234.56", "1.234,56", "$12.34", "-$0.05", "12.34 EUR", "-0.05 USD", "EUR 12.34", "50%", "-0.5%", "1/3", "-1/2",
	"2024-02-29", "2024-03-04", "2024-12-30", "2021-01-01", "1999-12-31", "1969-07-20", "2024-3-4", "20240304", "04.03.2024", "03/04/2024", "2024/03/04", "2024-03",
	"4 Mar 2024", "Mar 4, 2024", "March 4, 2024", "2024-03-04Z", "2024-03-04+02:00",
	"2024-03-04T15:06:07Z", "2024-03-04T00:30:00+02:00", "2024-12-31T23:30:00-00:30", "2024-03-04T15:06:07", "2024-03-04 15:06:07",
	"2024-03-04 15:06", "20240304T150607Z", "Mon, 04 Mar 2024 15:06:07 +0200", "Mon, 04 Mar 2024 15:06:07 GMT", "1709564767",
	"00:00", "15:06", "9:05", "00:00:00", "15:06:07", "3:06PM", "+05:30", "-00:30", "-03:30", "1h30m", "-30m", "1.5s", "PT1H30M", "P1D",
	"1.2.3", "1.10.0", "1,2", "-1,2", "1 2", "1.5 -2.5", "3x4", "#0a0b0c", "0x0F", "true", "false", "yes", "no",
}

var (
	// The numbers are small, since a write function may take one for a count or an index.
	seedNumbers = []int64{123456, -5, 5, -105, 1, 2, 3, 0, 12, 100, -30, -1800}
	seedTimes   = []time.Time{
		time.Date(2024, 3, 4, 15, 6, 7, 0, time.UTC),
		time.Date(1999, 12, 31, 0, 30, 59, 120_000_000, time.FixedZone("", 2*3600)),
		// By ISO's weeks, this day is in the next year.
		time.Date(2024, 12, 30, 12, 0, 0, 0, time.UTC),
		time.Date(2031, 1, 13, 23, 45, 0, 1_000, time.FixedZone("", -30*60)),
	}
	durationType = reflect.TypeFor[time.Duration]()
)

// seedValues returns a few values of t.
func seedValues(t *shape.Type) []unsafe.Pointer {
	values := make([]unsafe.Pointer, len(seedNumbers))
	for i := range values {
		values[i] = t.New()
		fillSeed(t.ValueAt(values[i]), i, 3)
	}
	return values
}

// fillSeed gives the addressable v the seed numbered i, in all its numbers and times down to a depth.
func fillSeed(v reflect.Value, i, depth int) {
	n := seedNumbers[i]
	switch kind := v.Kind(); {
	case depth < 0:
	case v.Type() == timeType:
		v.Set(reflect.ValueOf(seedTimes[i%len(seedTimes)]))
	case v.Type() == durationType:
		v.SetInt(n * int64(time.Second))
	case v.CanInt():
		v.SetInt(n)
	case v.CanUint():
		v.SetUint(uint64(max(n, -n)))
	case v.CanFloat():
		v.SetFloat(float64(n) / 100)
	case kind == reflect.Bool:
		v.SetBool(n < 0)
	case kind == reflect.String:
		v.SetString("EUR")
	case kind == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fillSeed(v.Elem(), i, depth-1)
	case kind == reflect.Array:
		for j := range v.Len() {
			fillSeed(v.Index(j), i, depth-1)
		}
	case kind == reflect.Struct:
		for field, value := range v.Fields() {
			// A private pointer has rules that a made-up target would break.
			if field.IsExported() || field.Type.Kind() != reflect.Pointer {
				fillSeed(reflect.NewAt(field.Type, value.Addr().UnsafePointer()).Elem(), i, depth-1)
			}
		}
	}
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

type digitRun struct{ from, to int }

func digitRuns(text string) (runs []digitRun) {
	for i := range len(text) {
		switch {
		case !isDigit(text[i]):
		case i > 0 && isDigit(text[i-1]):
			runs[len(runs)-1].to++
		default:
			runs = append(runs, digitRun{i, i + 1})
		}
	}
	return runs
}

// distinctLayouts returns the first few texts that have digits and differ in more than those.
func distinctLayouts(texts []string, most int) (kept []string) {
	var layouts []string
	for _, text := range texts {
		layout := strings.Join(strings.FieldsFunc("<"+text+">", func(r rune) bool { return '0' <= r && r <= '9' }), "0")
		if len(kept) < most && strings.Contains(layout, "0") && !slices.Contains(layouts, layout) {
			kept, layouts = append(kept, text), append(layouts, layout)
		}
	}
	return kept
}

// edges are where clocks, calendars and decimals roll over.
var edges = []int{0, 1, 5, 9, 10, 12, 13, 23, 29, 31, 57, 59, 99, 999, 1900, 1968, 2000, 2069}

// variations returns a text with each of its numbers at each edge, in the same width, and with the other sign.
func variations(text string) []string {
	runs := digitRuns(text)
	lead, rest := text[:runs[0].from], text[runs[0].from:]
	all := []string{"-" + text, lead + "-" + rest}
	if strings.Contains(lead, "-") {
		all = []string{strings.Replace(lead, "-", "", 1) + rest}
	}
	for _, run := range runs {
		for _, edge := range edges {
			digits := fmt.Sprintf("%0*d", run.to-run.from, edge)
			if len(digits) <= max(run.to-run.from, 2) {
				all = append(all, text[:run.from]+digits+text[run.to:])
			}
		}
	}
	return all
}
