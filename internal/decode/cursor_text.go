package decode

import (
	"bytes"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/scan"
)

// TextReader reads the text from here to the next child or the element's end.
type TextReader struct {
	c     *Cursor
	entry int
	// With Expand, ready has been expanded and waiting may be the start of a variable.
	ready, waiting []byte
	ended          bool
}

// longestVariable bounds what a TextReader holds back while a ${name} may be incomplete.
const longestVariable = 4 << 10

// TextReader returns a reader of the current element's text.
func (c *Cursor) TextReader() *TextReader {
	c.top().readText = true
	return &TextReader{c: c, entry: c.top().entry}
}

// Read fills p. The error is the cursor's; 0 with no error means the end of the text.
func (r *TextReader) Read(p []byte) (int, *fault.Error) {
	c := r.c
	for len(r.ready) == 0 && !r.ended && c.ready() && c.top().entry == r.entry {
		text := r.next()
		if c.m.Expand == nil && len(text) > 0 {
			n := copy(p, text)
			if n < len(text) {
				c.m.s.UnreadText(text[n:], c.m.s.TextPosition())
			}
			return n, nil
		}
		r.waiting = append(r.waiting, text...)
		settled := bytes.LastIndexByte(r.waiting, '$')
		if r.ended || settled < 0 || len(r.waiting)-settled > longestVariable || bytes.IndexByte(r.waiting[settled:], '}') >= 0 {
			settled = len(r.waiting)
		}
		r.ready = bytes.Clone(c.m.expand(r.waiting[:settled]))
		r.waiting = r.waiting[:copy(r.waiting, r.waiting[settled:])]
	}
	n := copy(p, r.ready)
	if r.ready = r.ready[n:]; n > 0 {
		return n, nil
	}
	if c.Err() == nil && !r.ended {
		return 0, fault.New(fault.Definition, "a TextReader is used after the cursor has left its element")
	}
	return 0, c.err
}

// next returns the next piece of text.
func (r *TextReader) next() []byte {
	s := r.c.m.s
	switch s.Next() {
	case scan.Text:
		return s.Data
	case scan.Unresolved:
		s.FailUnresolved()
	case scan.Start:
		s.Unread()
	default:
	}
	r.ended = true
	return nil
}
