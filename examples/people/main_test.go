package main

import (
	"testing"

	"github.com/xmlcomb/x/examples/internal/exampletest"
)

func TestSampleIsReadAndWrittenBack(t *testing.T) {
	exampletest.Equal(t, exampletest.Output(t, run, sample), `
1: Ada Lovelace, job &{1842 Translator & analyst}, tags ["mathematics" "engines"]
2: Alan Turing, job <nil>, tags []
`+sample)
}
