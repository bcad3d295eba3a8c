package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/bench/corpus"
)

// A report runs sections and prints them as Markdown.
type report struct {
	schedule
	kinds []string // of the documents to use; none means all

	out     io.Writer
	err     error // the first from out
	summary [][]string
	decoded []result // for the chart
}

func (r *report) wants(kind string) bool { return len(r.kinds) == 0 || slices.Contains(r.kinds, kind) }

func (r *report) print(paragraphs ...string) {
	for _, p := range paragraphs {
		if r.err == nil {
			_, r.err = fmt.Fprint(r.out, strings.TrimSpace(p), "\n\n")
		}
	}
}

// summarize adds a row to the closing table, if any result has the ratio.
func (r *report) summarize(work, against string, results []result, name, base string) {
	mean, lowest := meanRatio(results, name, base)
	if math.IsNaN(mean) {
		return
	}
	worst := ""
	if len(results) > 1 {
		worst = fmt.Sprintf("%s (%s)", formatRatio(lowest.ratio(name, base)), lowest.name)
	}
	r.summary = append(r.summary, []string{work, against, formatRatio(mean), worst})
}

func (r *report) printSummary() {
	if len(r.summary) > 0 {
		r.print("## Summary", markdown(2, append([][]string{{"Work", "Against", "Geometric mean", "Lowest"}}, r.summary...)))
	}
}

func (r *report) printMethod() {
	build := ""
	if builtPureGo() {
		build = ", purego"
	}
	r.print(fmt.Sprintf("%s, %d CPUs; %s %s/%s%s; %s documents. Each figure is the median of %d interleaved turns that last about %v in all, "+
		"with default options and the collector on.",
		cpuName(), runtime.NumCPU(), runtime.Version(), runtime.GOOS, runtime.GOARCH, build, documentOrigin(), r.rounds, r.total))
}

func documentOrigin() string {
	if corpus.Dir() == "" {
		return "generated"
	}
	return "real"
}

func cpuName() string {
	if info, err := os.ReadFile("/proc/cpuinfo"); err == nil {
		if m := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); m != nil {
			return strings.TrimSpace(string(m[1]))
		}
	}
	return "Unnamed processor"
}

func builtPureGo() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.ContainsFunc(info.Settings, func(s debug.BuildSetting) bool {
		return s.Key == "-tags" && slices.Contains(strings.Split(s.Value, ","), "purego")
	})
}
