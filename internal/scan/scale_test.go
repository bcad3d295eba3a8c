//go:build unix

package scan_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"syscall"
	"testing"

	"github.com/xmlcomb/x/internal/scan"
)

// BenchmarkScale reads awkward documents at a usual size and at ten times it. Where the work
// is linear, the two have about the same MB/s and the same allocation for each byte of input.
func BenchmarkScale(b *testing.B) {
	repeat := strings.Repeat
	for _, c := range []struct {
		name     string
		n        int
		document func(n int) string
		mode     scan.Mode
		// longestRead, if set, cuts the input into short reads.
		longestRead int
		// located asks for the position of each element.
		located bool
	}{
		{name: "attributes", n: 1000, document: func(n int) string { return "<a" + numbered(" b%06d='v'", n) + "/>" }},
		{name: "declarations", n: 1000, document: func(n int) string {
			return "<a" + numbered(" xmlns:p%06[1]d='u%06[1]d'", n) + ">" + numbered("<p%06d:b/>", n) + "</a>"
		}},
		{name: "long-namespace", n: 1000, document: func(n int) string {
			return "<a xmlns:p='" + repeat("u", 100*n) + "'>" + repeat("<b xmlns=''"+numbered(" p:c%d=''", 30)+"/>", n) + "</a>"
		}},
		{name: "distinct-names", n: 10_000, document: func(n int) string { return "<a>" + numbered("<b%06[1]d c%06[1]d=''/>", n) + "</a>" }},
		{name: "nesting", n: 1000, document: func(n int) string { return repeat("<a>", n) + repeat("</a>", n) }},
		{name: "nested-declarations", n: 1000, document: func(n int) string {
			return numbered("<p%06[1]d:a xmlns:p%06[1]d='u'><b>", n/2) + unwind("</b></p%06d:a>", n/2)
		}},
		{name: "entities", n: 1000, document: func(n int) string {
			return "<!DOCTYPE a [" + numbered("<!ENTITY e%06d '<b/>'>", n) + "]><a>" + numbered("&e%06d;", n) + "</a>"
		}},
		{name: "defaults", n: 1000, document: func(n int) string {
			return "<!DOCTYPE a [" + numbered("<!ATTLIST b c%06d CDATA 'v'>", n) + "]><a>" + repeat("<b/>", 10) + "</a>"
		}},
		{name: "huge-attribute", n: 1 << 20, longestRead: 16, document: func(n int) string { return "<a b='" + repeat("x", n) + "'/>" }},
		{name: "huge-text", n: 1 << 20, longestRead: 16, document: func(n int) string { return "<a>" + repeat("x", n) + "</a>" }},
		{name: "huge-cdata", n: 1 << 20, longestRead: 16, document: func(n int) string { return "<a><![CDATA[" + repeat("x", n) + "]]></a>" }},
		{name: "huge-comment", n: 1 << 20, longestRead: 16, document: func(n int) string { return "<a><!--" + repeat("x", n) + "--></a>" }},
		{name: "repairs", n: 100_000, mode: scan.Lenient, document: func(n int) string { return "<a>" + repeat("<b>\x93</b>", n) + "</a>" }},
		{name: "positions", n: 100_000, located: true, document: func(n int) string {
			return "<a><b c='" + repeat("x", 10*n) + "'/>" + repeat("<b/>", n) + "</a>"
		}},
	} {
		for _, n := range []int{c.n, 10 * c.n} {
			b.Run(fmt.Sprintf("%s/%d", c.name, n), func(b *testing.B) {
				document, random := c.document(n), rand.New(rand.NewPCG(0, 0))
				b.SetBytes(int64(len(document)))
				b.ReportAllocs()
				start := cpuTime(b)
				for b.Loop() {
					var r io.Reader = strings.NewReader(document)
					if c.longestRead > 0 {
						r = &cutReader{rest: document, longestRead: c.longestRead, random: random}
					}
					readAll(b, scan.New(r, &scan.Options{Mode: c.mode}), c.located)
				}
				b.ReportMetric(float64(cpuTime(b)-start)/float64(b.N), "cpu-ns/op")
			})
		}
	}
}

// cpuTime returns the process's nanoseconds so far, which other load disturbs less than the clock's.
func cpuTime(b *testing.B) int64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return usage.Utime.Nano() + usage.Stime.Nano()
}

// unwind is numbered, counting down.
func unwind(format string, n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, n-1-i)
	}
	return text.String()
}

// readAll reads every tag, and holds each run of text.
func readAll(b *testing.B, s *scan.Scanner, located bool) {
	defer s.Release()
	var text []byte
	for {
		var kind scan.Kind
		switch text, kind = s.NextText(text[:0], 0); {
		case kind == scan.Failed:
			b.Fatal(s.Err())
		case kind == scan.Start && located && s.ElementPosition().Line != 1:
			b.Fatal("the document has only one line")
		case kind == scan.End && s.Depth() == 0:
			return
		case kind == scan.End:
			s.Pop()
		}
	}
}
