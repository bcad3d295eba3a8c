package decode

import (
	"bytes"

	"github.com/xmlcomb/x/internal/scan"
)

// How much input a start tag is tried on, before it counts as a seam.
const (
	shortTrial = 16 << 10
	// gapTrial is for a tag that is no record's, and is also the least distance to the next that may be.
	gapTrial = 32 << 10
	// longTrial is for a tag that the sample gives reason to doubt.
	longTrial = 256 << 10
	// longestTrial is for one that may well be inside a large record.
	longestTrial = 4 << 20
)

// trialEnd is the error of a trial that has read all that it was given.
type trialEnd struct{}

func (trialEnd) Error() string { return "the trial has ended" }

// trialReader delivers little at a time, since most trials that fail do so at once.
type trialReader struct {
	*excerpt
	next, end int64
}

const trialPortion = 2 << 10

func (r *trialReader) Read(p []byte) (int, error) {
	p = p[:min(int64(len(p)), r.end-r.next, trialPortion)]
	n := copy(p, r.from(r.next, len(p)))
	if n == 0 {
		return 0, trialEnd{}
	}
	r.next += int64(n)
	return n, nil
}

// passesTrial reports whether n bytes from an offset are well-formed, if a child begins there.
func (s *seamSearch) passesTrial(at int64, n int) bool {
	if reach, ok := s.doomed[at]; ok && reach <= at+int64(n) {
		return false
	}
	reader := &trialReader{&s.excerpt, at, at + int64(n)}
	t := s.scanner.Trial(reader)
	defer t.Release()
	s.siblings = s.siblings[:0]
	passed, failsLater := s.judge(t)
	// The trial of a sibling would meet the same fault, so a long list takes one trial and not one
	// for each item. That must be certain, and so needs exact offsets.
	if failsLater && reader.next-at > trialPortion && s.scanner.Encoding() == nil {
		for _, offset := range s.siblings {
			s.doomed[at+offset] = reader.next
		}
	}
	return passed
}

// judge runs a trial. A tag inside another element meets an end tag that closes nothing, and one
// inside CDATA meets "]]>". One inside a comment or an instruction meets its end as text, which is
// legal but telling. failsLater is whether the fault lies after all of s.siblings.
func (s *seamSearch) judge(t *scan.Scanner) (passed, failsLater bool) {
	depth, inHolder := t.Depth(), true
	// A tag in a comment may lack its end tag. What follows then seems to be inside it.
	firstIsSuspect := false
	for {
		switch t.NextToken() {
		case scan.Failed:
			ended := t.Err().Cause == error(trialEnd{}) //nolint:errorlint // never wrapped
			return ended && !firstIsSuspect, !ended
		case scan.Start:
			if inHolder && t.Depth() == depth+1 {
				s.siblings = append(s.siblings, t.ElementPosition().Offset)
			}
		case scan.Text:
			if t.Depth() > depth+1 || !endsCommentOrInstruction(t) {
				continue
			}
			if t.Depth() <= depth {
				return false, false
			}
			firstIsSuspect = firstIsSuspect || t.ElementPosition().Offset == 0
		case scan.End:
			firstIsSuspect = firstIsSuspect && t.Depth() > depth+1
			inHolder = inHolder && t.Depth() > depth
			if t.Depth() == 0 || t.Depth() == 1 && s.options.Mode == scan.Lenient && !s.options.Fragment {
				return true, false // any junk may follow
			}
			t.Pop()
		default:
		}
	}
}

func endsCommentOrInstruction(t *scan.Scanner) bool {
	return bytes.Contains(t.Data, []byte("-->")) || bytes.Contains(t.Data, []byte("?>"))
}
