package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xmlcomb/x/examples/internal/exampletest"
)

func TestSample(t *testing.T) {
	for _, document := range []string{sample, exampletest.Gzip(t, sample)} {
		exampletest.Equal(t, exampletest.Output(t, run, document), `
nodes:  3
ways:   1, with 2 node references
tags:   3
bounds: 48.1371,11.5601 to 48.1402,11.5754
newest: 2025-01-15T18:00:00Z`)
	}
}

func TestEmptyExtract(t *testing.T) {
	exampletest.Equal(t, exampletest.Output(t, run, "<osm/>"), "nodes:  0\nways:   0, with 0 node references\ntags:   0")
}

func TestCorpus(t *testing.T) {
	document := exampletest.Corpus(t, "osm.xml")
	exampletest.Contains(t, exampletest.Output(t, run, document), fmt.Sprintf("nodes:  %d\nways:   %d, with %d node",
		strings.Count(document, "<node "), strings.Count(document, "<way "), strings.Count(document, "<nd ")))
}
