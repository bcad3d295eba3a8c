package main

import (
	"bytes"
	"strings"
	"testing"

	"github.com/xmlcomb/x/examples/internal/exampletest"
)

func TestSample(t *testing.T) {
	exampletest.Equal(t, exampletest.Output(t, run, sample), `
point1
2026-01-10 07:00 -05:00  maximum 28°F, https://example.org/icons/snow.png
2026-01-10 19:00 -05:00  minimum -4°F
2026-01-11 07:00 -05:00  https://example.org/icons/cloud.png
2026-01-12 07:00 -05:00  maximum 34°F`)
}

func TestValuesWithoutTimes(t *testing.T) {
	err := run(new(bytes.Buffer), strings.NewReader(strings.Replace(sample, "<value>-4</value>", "<value>-4</value><value>0</value>", 1)))
	if err == nil {
		t.Fatal("no error")
	}
	exampletest.Equal(t, err.Error(), `minimum has 2 values, but layout "nights" has 1 times`)
}

func TestCorpus(t *testing.T) {
	exampletest.Contains(t, exampletest.Output(t, run, exampletest.Corpus(t, "small/nws-dwml.xml")),
		"point1\n2020-03-06 19:00 -05:00  minimum 35°F\n", "2020-03-11 08:00 -04:00  maximum 62°F\n")
}
