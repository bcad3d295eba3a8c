package decode

import (
	"bytes"

	"github.com/xmlcomb/x/internal/scan"
)

// searchStride is how far a search runs ahead of a reader.
const searchStride = 32 << 10

// seamSearch finds the first seam from an offset on. Whether a tag is a seam depends only on the
// file and the tag's offset, never on where the search began. A wrong guess costs an error, not
// a wrong record, so all here is judgement.
type seamSearch struct {
	excerpt
	*head
	// at is how far there is no seam, and found whether there is one there.
	at    int64
	found bool
	// The sample is of the input after the head: what the children there, and the elements
	// inside them, are called and how they are indented.
	children, nested traits
	// largeChild is whether the sample ends far inside a child.
	largeChild bool
	// No tag from gapStart up to gapEnd looks like a record's. With gapClosed, the one at gapEnd does.
	gapStart, gapEnd int64
	gapClosed        bool
	decoded          []byte
	// doomed has the tags ahead whose trials will fail, if they reach the offset given for each.
	doomed map[int64]int64
	// siblings are the tags that the latest trial has taken for children, counting from its start.
	siblings []int64
}

// traits are the local names and the indentations that some elements have.
type traits struct{ names, indents map[string]bool }

func newSeamSearch(h *head) *seamSearch {
	s := &seamSearch{excerpt: excerpt{source: h.file}, head: h, doomed: map[int64]int64{}}
	for _, t := range [...]*traits{&s.children, &s.nested} {
		*t = traits{map[string]bool{}, map[string]bool{}}
	}
	s.sample()
	return s
}

func (s *seamSearch) sample() {
	s.keepFrom(s.size)
	t, depth := s.scanner.Trial(&trialReader{&s.excerpt, s.size, s.size + shortTrial}), s.scanner.Depth()
	defer t.Release()
	for kind := t.NextTag(); kind != scan.Failed && (kind == scan.Start || t.Depth() > depth); kind = t.NextTag() {
		if kind == scan.End {
			t.Pop()
			continue
		}
		traits := &s.nested
		if t.Depth() == depth+1 {
			traits = &s.children
		}
		traits.names[string(t.Local())] = true
		if indent, ok := s.indentAt(s.size + t.ElementPosition().Offset); ok {
			traits.indents[string(indent)] = true
		}
	}
	s.largeChild = t.Depth() > depth && t.PositionAt(depth+1).Offset < shortTrial/2
	for indent := range s.nested.indents {
		delete(s.children.indents, indent)
	}
	if len(s.nested.names) == 0 {
		delete(s.children.indents, "") // for all that is known, no line is indented
	}
}

// restart begins a new search.
func (s *seamSearch) restart(from int64) { s.at, s.found = from, false }

// find searches from one offset up to another, in constant memory.
func (s *seamSearch) find(from, until int64) bool {
	s.restart(from)
	for s.at < until {
		before := s.at
		s.keepFrom(before)
		if s.advance(before+min(until-before, searchStride)) || s.at == before {
			break
		}
	}
	return s.found
}

// advance searches on up to an offset, or to the end of the file, and reports whether a seam is found.
func (s *seamSearch) advance(until int64) bool {
	for !s.found && s.at < until {
		var isTag bool
		s.at, isTag = s.nextTag(s.at, until)
		if !isTag {
			break
		}
		s.found = s.isSeam(s.at)
		delete(s.doomed, s.at)
		if !s.found {
			s.at++
		}
	}
	return s.found
}

// nextTag returns the offset of the first '<' from one offset up to another. If there is none, it
// returns how far the file goes.
func (s *seamSearch) nextTag(from, until int64) (int64, bool) {
	unit := len(s.tagOpen)
	for from < until {
		data := s.from(from, unit)
		if len(data) < unit {
			return from + int64(len(data)), false
		}
		data = data[:min(int64(len(data)), until-from+int64(unit-1))]
		i := bytes.Index(data, s.tagOpen)
		if i < 0 {
			from += int64(len(data) - (unit - 1))
			continue
		}
		from += int64(i)
		if (from-s.size)%int64(unit) == 0 {
			return from, true
		}
		from++
	}
	return until, false
}

// isSeam reports whether the '<' at an offset seems to start a child of the element that holds the records.
func (s *seamSearch) isSeam(at int64) bool {
	if at == s.size {
		return true
	}
	name := s.nameAt(at)
	if len(name) == 0 {
		return false
	}
	indented := len(s.children.indents) > 0
	likeChild := s.children.names[string(name)] && !s.nested.names[string(name)]
	if indented {
		indent, ok := s.indentAt(at)
		likeChild = ok && s.children.indents[string(indent)]
	}
	if !namesRecord(s.list, name) {
		// A long stretch without records has seams too, or else one range would read it all. Below
		// the root's children, they might be those of another element.
		depth := s.scanner.Depth()
		holderIsUnique := depth == 0 || depth == 1 && !s.options.Fragment
		return holderIsUnique && likeChild && s.gapFollows(at) && s.passesTrial(at, gapTrial)
	}
	anyName, isNested := namesRecord(s.list, []byte("*")), s.nested.names[string(name)]
	switch {
	case likeChild || !indented && !anyName && !isNested:
		return s.passesTrial(at, shortTrial)
	case s.largeChild || isNested && !s.children.names[string(name)]:
		return s.passesTrial(at, longestTrial)
	}
	return s.passesTrial(at, longTrial)
}

// nameAt returns the local name of the tag at an offset, valid until the next call.
func (s *seamSearch) nameAt(at int64) []byte {
	const longestName = 256
	unit := len(s.tagOpen)
	text := s.from(at, longestName*unit)
	text = text[min(len(text), unit):min(len(text), longestName*unit)]
	if encoding := s.scanner.Encoding(); encoding != nil {
		s.decoded = encoding.AppendDecoded(s.decoded[:0], text)
		text = s.decoded
	}
	return likelyName(text)
}

// indentAt returns the bytes before the tag at an offset, if it is the first thing on its line.
func (s *seamSearch) indentAt(at int64) ([]byte, bool) {
	from := max(at-lookBehind, 0)
	data := s.from(from, int(at-from))
	data = data[:min(int64(len(data)), at-from)]
	// The zero bytes are those of UTF-16 and UTF-32.
	line := bytes.TrimRight(data, " \t\x00")
	return data[len(line):], bytes.HasSuffix(line, []byte("\n"))
}

// gapFollows reports whether nothing looks like a record for gapTrial bytes from an offset.
func (s *seamSearch) gapFollows(at int64) bool {
	if at < s.gapStart || at > s.gapEnd {
		s.gapStart, s.gapEnd, s.gapClosed = at, at, false
	}
	for until := at + gapTrial; !s.gapClosed && s.gapEnd < until; {
		var isTag bool
		s.gapEnd, isTag = s.nextTag(s.gapEnd, until)
		if !isTag {
			break
		}
		s.gapClosed = namesRecord(s.list, s.nameAt(s.gapEnd))
		if !s.gapClosed {
			s.gapEnd++
		}
	}
	return s.gapEnd >= at+gapTrial
}
