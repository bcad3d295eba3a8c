package decode

import (
	"bytes"
	"io"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/scan"
)

// TextReader reads the text from here to the next child or the element's end.
type TextReader struct {
	c      *Cursor
	serial int
	// With Expand, ready has been expanded and waiting may be the start of a variable.
	ready, waiting []byte
	ended          bool
}

// longestVariable bounds what a TextReader holds back while a ${name} may be incomplete.
const longestVariable = 4 << 10

// TextReader returns a reader of the current element's text.
func (c *Cursor) TextReader() *TextReader {
	if !c.ok() {
		return &TextReader{c: c}
	}
	c.current.readText = true
	return &TextReader{c: c, serial: c.current.serial}
}

// Read fills p. Its error is io.EOF, or a *fault.Error.
func (r *TextReader) Read(p []byte) (int, error) {
	c := r.c
	if len(p) == 0 && c.Err() == nil {
		return 0, nil
	}
	for len(r.ready) == 0 && !r.ended && c.ready() && c.current.serial == r.serial {
		text := r.next()
		if c.m.Expand != nil {
			r.expand(text)
			continue
		}
		n := copy(p, text)
		if n < len(text) {
			c.m.ahead.from = nowhere
			c.m.s.UnreadText(text[n:], c.m.s.TextPosition())
		}
		if n > 0 {
			return n, nil
		}
	}
	n := copy(p, r.ready)
	r.ready = r.ready[n:]
	switch {
	case n > 0:
		return n, nil
	case c.Err() != nil:
		return 0, c.err
	case r.ended:
		return 0, io.EOF
	}
	return 0, fault.New(fault.Definition, "a TextReader is used after the cursor has left its element")
}

// next returns the next part of the text.
func (r *TextReader) next() []byte {
	r.c.saveTag()
	s := r.c.m.s
	switch s.NextToken() {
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

// expand makes text ready, all but a variable that the next part may complete.
func (r *TextReader) expand(text []byte) {
	r.waiting = append(r.waiting, text...)
	settled := bytes.LastIndexByte(r.waiting, '$')
	if r.ended || settled < 0 || len(r.waiting)-settled > longestVariable || bytes.IndexByte(r.waiting[settled:], '}') >= 0 {
		settled = len(r.waiting)
	}
	r.ready = bytes.Clone(r.c.m.expand(r.waiting[:settled]))
	r.waiting = r.waiting[:copy(r.waiting, r.waiting[settled:])]
}
