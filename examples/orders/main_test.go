package main

import (
	"strings"
	"testing"

	"github.com/xmlcomb/x/examples/internal/exampletest"
)

func TestSampleIsTotalledAndShipped(t *testing.T) {
	exampletest.Equal(t, exampletest.Output(t, run, sample),
		"A-17: 204.80 by a card that expires in 2028-01\n"+strings.Replace(sample, `id="A-17"`, `id="A-17" status="shipped"`, 1))
}
