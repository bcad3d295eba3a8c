package main

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/xmlcomb/x/examples/internal/exampletest"
)

func TestSampleInEachForm(t *testing.T) {
	for _, document := range []string{sample, exampletest.Gzip(t, sample), exampletest.File(t, "testdata/dump.xml.bz2")} {
		exampletest.Equal(t, exampletest.Output(t, run, document), `
pages:     2 (redirects: 1)
revisions: 3, with 72 bytes of text
longest:   Tide, 54 bytes
newest:    2026-02-07T16:45:00Z`)
		if run(new(bytes.Buffer), strings.NewReader(document[:len(document)-5])) == nil {
			t.Error("a file that is cut short gives no error")
		}
	}
}

func TestCorpus(t *testing.T) {
	document := exampletest.Corpus(t, "wiki.xml")
	exampletest.Contains(t, exampletest.Output(t, run, document), "longest:   Anarchism",
		fmt.Sprintf("pages:     %d (redirects: %d)\n", strings.Count(document, "<page>"), strings.Count(document, "<redirect ")))
}
