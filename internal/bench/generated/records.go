package generated

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/xmlcomb/x/internal/scan"
)

// Repeat returns a document of at least the given size: the first one up to its first element of a
// local name, then the elements of that name from all of them, over and over, and then the end tags.
// The documents are UTF-8, and agree on their prefixes.
func Repeat(documents [][]byte, name string, size int) ([]byte, error) {
	var head, records, tail []byte
	for _, document := range documents {
		text := bytes.TrimPrefix(document, []byte("\uFEFF"))
		spans, ends, err := findRecords(text, name)
		if err != nil {
			return nil, err
		}
		for _, span := range spans {
			// A record brings its indent.
			start := len(bytes.TrimRight(text[:span.Start], " \t\r\n"))
			if head == nil {
				head, tail = text[:start], ends
			}
			records = append(records, text[start:span.End]...)
		}
	}
	if head == nil {
		return nil, fmt.Errorf("no document has the element %s", name)
	}
	return slices.Concat(head, bytes.Repeat(records, size/len(records)+1), tail), nil
}

// findRecords returns the outermost elements of a name, and the end tags of the first one's ancestors.
func findRecords(text []byte, name string) (spans []scan.Span, ends []byte, err error) {
	s := scan.NewString(string(text), &scan.Options{})
	defer s.Release()
	var open []string
	for {
		kind := s.NextTag()
		switch {
		case kind == scan.Failed:
			return nil, nil, s.Err()
		case s.Depth() == 0:
			slices.Reverse(open)
			for _, name := range open {
				ends = fmt.Appendf(ends, "</%s>", name)
			}
			return spans, ends, nil
		case kind == scan.End:
			s.Pop()
		case string(s.Local()) == name:
			if spans == nil {
				open = open[:s.Depth()-1]
			}
			start := s.TagStart()
			if s.Skip() {
				spans = append(spans, scan.Span{Start: start, End: s.Consumed()})
				s.Pop()
			}
		case spans == nil:
			open = append(open[:s.Depth()-1], string(s.Name()))
		}
	}
}
