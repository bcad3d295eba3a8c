package decode

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/interrupt"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// A range is read as a document of its own: the file's head, up to the first child of the element
// that holds the records, and then the input from one seam to the next. The seam of an offset is
// the first start tag from there on that seems to be such a child (see seamSearch). Two
// neighbours guess alike, since the guess depends only on the file. The one before proves the
// guess, or else fails: it must arrive at the seam in the state that the head leaves, and meet no
// record between its own end and the seam. The first range starts at 0, so by induction all are right.

// ErrSplit is the cause of every failure to split an input.
var ErrSplit = errors.New("the input cannot be split")

func cannotSplit(why string) *fault.Error {
	return fault.Wrap(fault.External, fmt.Errorf("%w: %s (Stream reads it in one piece)", ErrSplit, why))
}

// StreamRange is Stream for the records whose start tags begin from start up to end.
func StreamRange(r io.ReaderAt, start, end int64, p *plan.Program, o *Options, consume Consumer) {
	// The file heeds the context, so that the scanners can read it on this goroutine.
	scanning := o.Options
	if o.Context != nil {
		r, scanning.Context = interrupt.NewReaderAt(o.Context, r), nil
	}
	whole := func() { Stream(scan.New(io.NewSectionReader(r, 0, math.MaxInt64), &scanning), p, o, consume) }
	if start == 0 && endsBy(r, end) {
		whole()
		return
	}
	if start == end {
		return
	}
	scanning.Wrap = nil

	h, err := readHead(r, p, o, &scanning)
	switch {
	case err != nil:
		consume(nil, err)
	case h.scanner != nil:
		defer h.scanner.Release()
		h.stream(start, end, p, o, consume)
	case h.wrongRoot || start <= h.size && h.size < end:
		whole()
	}
}

// endsBy reports whether a file has no byte at the offset.
func endsBy(r io.ReaderAt, offset int64) bool {
	n, err := readAt(r, make([]byte, 1), offset)
	return n == 0 && err == io.EOF //nolint:errorlint // only io.EOF itself is an orderly end
}

func readAt(r io.ReaderAt, p []byte, offset int64) (int, error) {
	return scan.ReadSome(io.NewSectionReader(r, offset, int64(len(p))), p)
}

// span is the state of one range. It is the reader of the head and then of the range's own input.
type span struct {
	*head
	search *seamSearch
	end    int64
	// skipped is how many bytes after the head are left out.
	skipped int64
	// next is the offset of the next read. After it has passed end, the search runs just ahead of it.
	next int64
	seam scan.Seam
	// missed is the offset of the first record that starts after the end, or 0.
	missed int64
}

// stream yields the records of one range of the file.
func (h *head) stream(start, end int64, p *plan.Program, o *Options, consume Consumer) {
	sp := &span{head: h, search: newSeamSearch(h), end: max(end, h.size)}
	if start > 0 {
		found := sp.search.find(max(start, h.size), end)
		if sp.search.err != nil {
			consume(nil, readFailure(sp.search.err, start))
		}
		if !found || sp.search.err != nil {
			return
		}
		sp.skipped = sp.search.at - h.size
	}
	sp.search.restart(sp.end)

	m := newMachine(scan.New(sp, h.options), o)
	m.s.LinesUnknown = sp.skipped > 0
	m.share = &share{span: sp}
	// What is wrong in the head is for the first range to tell.
	tells := func() bool { return sp.missed == 0 && (start == 0 || m.s.Consumed() > h.consumed) }
	if report := m.OnUnknown; report != nil {
		m.OnUnknown = func(path string) {
			if tells() {
				report(sp.pathInFile(path))
			}
		}
	}
	st := m.newStream(p, func(record unsafe.Pointer, err *fault.Error) bool {
		return !tells() || consume(record, sp.errorInFile(err))
	})
	st.span, m.stream = sp, st
	m.document(p, p.Type.New(), 0)
	if !st.done {
		if err := sp.verdict(m); err != nil {
			st.end(nil)
			if !st.done {
				consume(nil, err)
			}
		}
	}
	m.release()
}

// verdict returns what is wrong at the end of a range's run, if anything.
func (sp *span) verdict(m *machine) *fault.Error {
	failure := m.failure()
	reachedSeam := failure != nil && failure.Cause == error(&sp.seam) //nolint:errorlint // never wrapped
	switch {
	case failure != nil && !reachedSeam:
		return sp.errorInFile(failure)
	case sp.missed > 0:
		return sp.wrongSeam(sp.missed, "the range that follows would miss the record here, whose surroundings differ from the first record's")
	case reachedSeam && (sp.seam.Surroundings == "" || m.inRecord):
		return sp.wrongSeam(sp.search.at, "what looks like a record here is inside a comment, CDATA or another record")
	case reachedSeam && sp.seam.Surroundings != sp.surroundings:
		return sp.wrongSeam(sp.search.at, fmt.Sprintf(
			"what looks like a record here is inside %s, whose names or namespaces differ from those around the first, in %s", failure.Path, sp.path))
	case reachedSeam:
		return nil
	}
	// The document has ended. Lenient may have left junk after it unread, which must not look like records.
	fileEnded := sp.next < sp.end && endsBy(sp.file, sp.next)
	if !fileEnded && sp.search.find(sp.end, math.MaxInt64) {
		return sp.wrongSeam(sp.search.at, "what looks like a record here comes after the root")
	}
	if sp.search.err != nil {
		return readFailure(sp.search.err, sp.end)
	}
	return nil
}

func (sp *span) wrongSeam(at int64, why string) *fault.Error {
	err := fault.Wrap(fault.External, fmt.Errorf("%w at byte %d: %s (cut it elsewhere, or let Stream read it in one piece)", ErrSplit, sp.end, why))
	err.Offset = at
	return err
}

func readFailure(cause error, offset int64) *fault.Error {
	err := fault.Wrap(fault.External, cause)
	err.Offset = offset
	return err
}

// Read delivers the head and then the range's input. It ends with the seam, or with the file.
func (sp *span) Read(p []byte) (int, error) {
	if sp.next == sp.size {
		sp.next += sp.skipped
	}
	limit := sp.end
	switch {
	case sp.next < sp.size:
		limit = sp.size
	case sp.next >= sp.end:
		sp.search.keepFrom(sp.next)
		found := sp.search.advance(sp.next + searchStride)
		limit = sp.search.at
		switch {
		case sp.search.err != nil:
			return 0, sp.search.err
		case limit == sp.next && found:
			return 0, &sp.seam
		case limit <= sp.next:
			return 0, io.EOF
		}
	}
	n, err := sp.search.readAt(p[:min(int64(len(p)), limit-sp.next)], sp.next)
	sp.next += int64(n)
	return n, err
}

// holds reports whether the scanner's offset is no further than the range's end.
func (sp *span) holds(offset int64) bool { return sp.missed == 0 && offset+sp.skipped <= sp.end }

// checkRecord notes if the record that the scanner is in starts after the range's end.
func (sp *span) checkRecord(s *scan.Scanner) {
	if sp.next <= sp.end || sp.missed > 0 {
		return // locating each record would take time
	}
	if start := s.ElementPosition().Offset + sp.skipped; start >= sp.end {
		sp.missed = start
	}
}

// inFile turns a position of the scanner into one in the file. After a gap, lines are not known.
func (sp *span) inFile(at fault.Position) fault.Position {
	if sp.skipped == 0 || at.Offset < sp.size {
		return at
	}
	return fault.Position{Offset: at.Offset + sp.skipped}
}

// pathInFile drops the record's number, the first in a path, if it does not count from the file's first.
func (sp *span) pathInFile(path string) string {
	before, rest, numbered := strings.Cut(path, "[")
	if sp.skipped == 0 || !numbered {
		return path
	}
	_, after, _ := strings.Cut(rest, "]")
	return before + after
}

func (sp *span) errorInFile(err *fault.Error) *fault.Error {
	if err == nil {
		return nil
	}
	placed := *err
	placed.Position, placed.Path = sp.inFile(err.Position), sp.pathInFile(err.Path)
	return &placed
}
