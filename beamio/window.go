package beamio

import (
	"io"
	"sync"
)

const (
	pageSize = 64 << 10
	// headPages hold a file's head and the first records, which each block reads.
	headPages = 2 * longestHead / pageSize
	// recentPages reach further back than a range looks ahead.
	recentPages = 32
)

// A window reads at any offset of a file that is a stream, as those of Cloud Storage and S3 are.
// It keeps the pages that blocks come back to, so a run of blocks takes one pass.
type window struct {
	mu     sync.Mutex
	source *source
	// next is the number of the page that the source's reader is at.
	next int64
	// pages has those of the head, and then a ring of the others.
	pages [headPages + recentPages]page
	// err is the first failure, after which next is not known.
	err error
}

// A page has pageSize bytes, or fewer at the end of the file.
type page struct {
	number int64
	data   []byte
}

func (w *window) ReadAt(p []byte, offset int64) (n int, err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for n < len(p) {
		within := offset % pageSize
		data := w.pageAt(offset / pageSize)
		switch {
		case w.err != nil:
			return n, w.err
		case within >= int64(len(data)):
			return n, io.EOF
		}
		copied := copy(p[n:], data[within:])
		n += copied
		offset += int64(copied)
	}
	return n, nil
}

func (w *window) slot(number int64) *page {
	if number >= headPages {
		number = headPages + number%recentPages
	}
	return &w.pages[number]
}

// pageAt returns nothing for a page past the end of the file.
func (w *window) pageAt(number int64) []byte {
	p := w.slot(number)
	if p.data != nil && p.number == number {
		return p.data
	}
	// The pages on the way are kept, since a range looks a little behind where it starts.
	if number < w.next || number > w.next+recentPages {
		w.jump(max(number-1, 0))
	}
	for w.err == nil && w.next <= number {
		w.load()
	}
	return p.data
}

func (w *window) jump(to int64) {
	err := w.source.move(w.next*pageSize, to*pageSize)
	if err != nil && err != io.EOF {
		w.err = err
	}
	w.next = to
}

// load reads the next page. It does not use io.ReadFull, whose error for the last page is also
// that of a broken download.
func (w *window) load() {
	p := w.slot(w.next)
	if p.data == nil {
		p.data = make([]byte, 0, pageSize)
	}
	p.number, p.data = w.next, p.data[:0]
	w.next++
	for len(p.data) < pageSize {
		n, err := w.source.reader.Read(p.data[len(p.data):pageSize])
		p.data = p.data[:len(p.data)+n]
		if err == io.EOF {
			return
		}
		if err != nil {
			w.err = err
			return
		}
	}
}
