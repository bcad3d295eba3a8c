package decode

import (
	"io"
	"slices"
)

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
	skip := int(offset - e.start)
	for len(e.data) < skip+n && !e.atEOF && e.err == nil {
		// Most is wanted for short trials, beyond which little should be read.
		have, portion := len(e.data), min(max(len(e.data)/8, 4<<10), 64<<10)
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
