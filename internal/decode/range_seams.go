package decode

import (
	"bytes"
	"io"
	"slices"

	"github.com/xmlcomb/x/internal/scan"
)

// How much input a start tag is tried on, before it counts as a seam.
const (
	shortTrial = 16 << 10
	// gapTrial is for a tag that is no record's, and is also the least distance to the next that may be.
	gapTrial = 32 << 10
	// longTrial is for a tag that the sample gives reason to doubt.
	longTrial = 256 << 10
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
	// No tag from gapStart up to gapEnd looks like a record's. With gapClosed, the one at gapEnd does.
	gapStart, gapEnd int64
	gapClosed        bool
	decoded          []byte
}

// traits are the local names and the indentations that some elements have.
type traits struct{ names, indents map[string]bool }

func newSeamSearch(h *head) *seamSearch {
	s := &seamSearch{excerpt: excerpt{source: h.file}, head: h}
	for _, t := range [...]*traits{&s.children, &s.nested} {
		*t = traits{map[string]bool{}, map[string]bool{}}
	}
	s.sample()
	return s
}

func (s *seamSearch) sample() {
	s.keepFrom(s.size)
	t, depth := s.trial(s.size, shortTrial), s.scanner.Depth()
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
	anyName := namesRecord(s.list, []byte("*"))
	if likeChild || !indented && !anyName && !s.nested.names[string(name)] {
		return s.passesTrial(at, shortTrial)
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

// trialEnd is the error of a trial that has read all that it was given.
type trialEnd struct{}

func (trialEnd) Error() string { return "the trial has ended" }

// trial returns a scanner of up to n bytes from an offset, as if a child began there.
func (s *seamSearch) trial(at int64, n int) *scan.Scanner {
	return s.scanner.Trial(&trialReader{&s.excerpt, at, at + int64(n)})
}

// trialReader delivers little at a time, since most trials that fail do so at once.
type trialReader struct {
	*excerpt
	next, end int64
}

func (r *trialReader) Read(p []byte) (int, error) {
	const portion = 2 << 10
	p = p[:min(int64(len(p)), r.end-r.next, portion)]
	n := copy(p, r.from(r.next, len(p)))
	if n == 0 {
		return 0, trialEnd{}
	}
	r.next += int64(n)
	return n, nil
}

// passesTrial reports whether n bytes from an offset are well-formed, if a child begins there.
// A tag inside another element meets an end tag that closes nothing, and one inside CDATA meets
// "]]>". One inside a comment or an instruction meets its end as text, which is legal but telling.
func (s *seamSearch) passesTrial(at int64, n int) bool {
	t := s.trial(at, n)
	defer t.Release()
	// A tag in a comment may lack its end tag. What follows then seems to be inside it.
	depth, firstIsSuspect := t.Depth(), false
	for {
		switch t.NextToken() {
		case scan.Failed:
			return t.Err().Cause == error(trialEnd{}) && !firstIsSuspect //nolint:errorlint // never wrapped
		case scan.Text:
			if t.Depth() > depth+1 || !bytes.Contains(t.Data, []byte("-->")) && !bytes.Contains(t.Data, []byte("?>")) {
				continue
			}
			if t.Depth() <= depth {
				return false
			}
			firstIsSuspect = firstIsSuspect || t.ElementPosition().Offset == 0
		case scan.End:
			firstIsSuspect = firstIsSuspect && t.Depth() > depth+1
			if t.Depth() == 0 || t.Depth() == 1 && s.options.Mode == scan.Lenient && !s.options.Fragment {
				return true // any junk may follow
			}
			t.Pop()
		default:
		}
	}
}

// lookBehind is how much an excerpt keeps before the offset that it is asked to.
const lookBehind = 64

// excerpt is the part of a file that a search is at.
type excerpt struct {
	source io.ReaderAt
	start  int64
	data   []byte
	atEOF  bool
	// err is the file's first error. After it the file seems to end, and no result counts.
	err error
}

// keepFrom drops what lies well before an offset.
func (e *excerpt) keepFrom(offset int64) {
	offset = max(offset-lookBehind, 0)
	switch drop := offset - e.start; {
	case drop < 0 || drop > int64(len(e.data)):
		e.start, e.data, e.atEOF = offset, e.data[:0], false
	case drop > int64(len(e.data)/2):
		e.start, e.data = offset, e.data[:copy(e.data, e.data[drop:])]
	}
}

// from returns the bytes from an offset on: at least n, if the file has as many.
// The offset must not have been dropped.
func (e *excerpt) from(offset int64, n int) []byte {
	const portion = 8 << 10
	skip := int(offset - e.start)
	for len(e.data) < skip+n && !e.atEOF && e.err == nil {
		have := len(e.data)
		e.data = slices.Grow(e.data, portion)
		got, err := readAt(e.source, e.data[have:have+portion], e.start+int64(have))
		e.data = e.data[:have+got]
		e.atEOF = err == io.EOF //nolint:errorlint // only io.EOF itself is an orderly end
		if !e.atEOF {
			e.err = err
		}
	}
	return e.data[min(skip, len(e.data)):]
}

// readAt reads from the excerpt if it has the offset, and otherwise from the file.
func (e *excerpt) readAt(p []byte, offset int64) (int, error) {
	if skip := offset - e.start; skip >= 0 && skip < int64(len(e.data)) {
		return copy(p, e.data[skip:]), nil
	}
	return readAt(e.source, p, offset)
}
