package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
)

const sample = "../../../examples/osm/sample.osm"

func TestMain(m *testing.M) {
	*jobopts.EnvironmentType = "LOOPBACK"
	beam.Init()
	m.Run()
}

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestCounts(t *testing.T) {
	output := filepath.Join(t.TempDir(), "counts.txt")
	if err := run(t.Context(), sample, output); err != nil {
		t.Fatal(err)
	}
	counts := map[string]int{}
	for _, match := range regexp.MustCompile(`<tag k="(.*?)"`).FindAllStringSubmatch(contents(t, sample), -1) {
		counts[match[1]]++
	}
	var want []string
	for key, count := range counts {
		want = append(want, line(Tally{key, count})+"\n")
	}
	slices.Sort(want)
	if got := slices.Sorted(strings.Lines(contents(t, output))); len(want) == 0 || !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// The manual's other pages are compiled in the root module, which has no Beam.
func TestManualQuotesThisProgram(t *testing.T) {
	blocks := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(contents(t, "../../../docs/beam.md"), -1)
	if len(blocks) == 0 {
		t.Error("the page has no Go")
	}
	for _, block := range blocks {
		if !strings.Contains(contents(t, "main.go"), block[1]) {
			t.Errorf("main.go lacks this:\n%s", block[1])
		}
	}
}
