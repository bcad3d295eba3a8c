package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/xmlcomb/x/examples/internal/exampletest"
)

func TestSampleInEachForm(t *testing.T) {
	var zipped strings.Builder
	w := gzip.NewWriter(&zipped)
	if _, err := io.WriteString(w, sample); err != nil || w.Close() != nil {
		t.Fatal("cannot compress the sample")
	}
	for _, document := range []string{sample, zipped.String(), exampletest.File(t, "testdata/dump.xml.bz2")} {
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

func TestProgress(t *testing.T) {
	file, err := os.Open("dump.xml")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	var terminal strings.Builder
	meter := newProgress(&terminal, file)
	data, err := io.ReadAll(iotest.OneByteReader(meter))
	meter.erase()
	if err != nil || string(data) != sample {
		t.Fatalf("read %q, %v", data, err)
	}
	exampletest.Contains(t, terminal.String(), "\r0 MB, 50%\r0 MB, 51%\r", "\r0 MB, 100%\r          \r")
}

func TestCorpus(t *testing.T) {
	document := exampletest.Corpus(t, "wiki.xml")
	exampletest.Contains(t, exampletest.Output(t, run, document), "longest:   Anarchism",
		fmt.Sprintf("pages:     %d (redirects: %d)\n", strings.Count(document, "<page>"), strings.Count(document, "<redirect ")))
}
