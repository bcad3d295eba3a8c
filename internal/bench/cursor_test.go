package main

import (
	"testing"

	"github.com/xmlcomb/x/internal/bench/corpus"
	"github.com/xmlcomb/x/internal/bench/model"
)

func TestReadingByHandGivesWhatUnmarshalDoes(t *testing.T) {
	doc := must(corpus.Load("osm"))(t)
	want := must(workloadOf("osm").decoders[standard](doc))(t)
	checkEqual(t, want.(model.OSM), must(model.ReadOSM(newReader(doc)))(t))
}
