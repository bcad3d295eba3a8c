package structure

import (
	"cmp"
	"encoding/xml"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/xmlcomb/x"
)

// sampler returns the Sample of a strict wildcard, which takes no element that a property test would make up.
func (s *Schema) sampler(w Wildcard, inside x.Decoder[x.Node]) func(pick func(int) int) string {
	samples := sync.OnceValue(func() []string { return s.samples(w, x.Child("*", inside)) })
	return func(pick func(int) int) string { return samples()[pick(len(samples()))] }
}

// samples returns the declared elements that are valid with no more than a text. If there are
// none, it returns one that names its type, which XML Schema allows instead.
func (s *Schema) samples(w Wildcard, d x.Decoder[x.Node]) []string {
	byName := func(a, b xml.Name) int { return cmp.Or(cmp.Compare(a.Space, b.Space), cmp.Compare(a.Local, b.Local)) }
	var all []string
	for _, name := range slices.SortedFunc(maps.Keys(s.elements), byName) {
		if !w.admits(name.Space) {
			continue
		}
		for _, text := range [...]string{"", "1", "a"} {
			markup, err := d.Append(nil, x.Node{Name: name, Text: text})
			if err == nil {
				all = append(all, string(markup))
			}
		}
	}
	if all != nil {
		return all
	}
	var space strings.Builder
	_ = xml.EscapeText(&space, []byte(append(slices.Clip(w.Only), "urn:example:any")[0])) // a Builder takes everything
	return []string{`<any xmlns="` + space.String() + `" xmlns:xs="` + xsdSpace + `" xmlns:xsi="` + xsiType.Space + `" xsi:type="xs:anyType"/>`}
}
