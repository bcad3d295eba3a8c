package main

import (
	"bytes"
	"io"
	"slices"
	"testing"
)

func TestRangesOfADumpHaveAllItsNodes(t *testing.T) {
	d := must(loadDump(2 << 20))(t)
	whole := must(io.ReadAll(io.NewSectionReader(d, 0, d.size()+1)))(t)
	checkEqual(t, true, bytes.Equal(whole, slices.Concat(d.head, bytes.Repeat(d.body, int(d.repeats)), d.tail)))
	checkEqual(t, int64(bytes.Count(whole, []byte("<node "))), must(d.tile(5))(t).nodes)
}
