package charset

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
)

// BadBytes is the error for input that is not in its encoding.
type BadBytes struct {
	Bytes     []byte
	Encoding  string
	Truncated bool // the input ended inside a character
}

// Error names the bytes and the encoding.
func (e *BadBytes) Error() string {
	noun, verb := "bytes", "are"
	if len(e.Bytes) == 1 {
		noun, verb = "byte", "is"
	}
	for _, b := range e.Bytes {
		noun += fmt.Sprintf(" 0x%02X", b)
	}
	if e.Truncated {
		return fmt.Sprintf("the input ends inside a character of %s, after the %s", e.Encoding, noun)
	}
	return fmt.Sprintf("the %s %s not valid %s", noun, verb, e.Encoding)
}

var errBadCount = errors.New("the reader returned an impossible count of bytes")

const (
	inputSize = 16 << 10
	minRoom   = 16 * maxGrowth // holds whatever 16 bytes decode to, and no character or shift is that long
)

// A Reader turns an Encoding into UTF-8.
type Reader struct {
	encoding *Encoding
	source   io.Reader
	err      error // what to return once input and pending are used up
	state    shift
	input    []byte // read and not yet decoded; part of buffer
	pending  []byte // decoded and not yet delivered; part of spill
	refused  []byte // the input from the first bad byte on
	buffer   []byte
	spill    [2 * minRoom]byte // stands in for a destination that is too small to decode into
}

// NewReader returns a reader of the UTF-8 that r's bytes stand for. It delivers all that precedes a
// fault, and then a *BadBytes or r's own error. It reads from r only when it has nothing to deliver,
// and returns 0, nil only when r did.
func (e *Encoding) NewReader(r io.Reader) *Reader {
	return &Reader{encoding: e, source: r, buffer: make([]byte, inputSize)}
}

func (r *Reader) Read(p []byte) (int, error) {
	for len(r.pending) == 0 && len(p) > 0 {
		if len(p) < minRoom {
			r.pending = r.spill[:r.decode(r.spill[:])]
			if len(r.pending) > 0 {
				break
			}
		} else if n := r.decode(p); n > 0 {
			return n, nil
		}
		if r.err == io.EOF && len(r.input) > 0 { //nolint:errorlint // only io.EOF itself is an orderly end
			r.fail(len(r.input), true)
		}
		if r.err != nil {
			return 0, r.err
		}
		if !r.fill() {
			return 0, nil
		}
	}
	n := copy(p, r.pending)
	r.pending = r.pending[n:]
	return n, nil
}

// Buffered returns the encoded bytes from text on, which is the last that r has delivered, to
// the last that it has read. Of a character with two spellings, it gives the usual one.
func (r *Reader) Buffered(text []byte) []byte {
	state := unshifted
	out, _ := r.encoding.codec.encode(nil, slices.Concat(text, r.pending), &state)
	if c, ok := r.encoding.codec.(shifter); ok {
		out = c.shiftTo(out, r.state, &state)
	}
	return slices.Concat(out, r.input, r.refused)
}

// decode turns input into UTF-8 in p until either runs out.
func (r *Reader) decode(p []byte) int {
	out := p[:0:len(p)]
	for len(r.input) > 0 && len(p)-len(out) >= minRoom {
		var n, bad int
		chunk := r.input[:min(len(r.input), (len(p)-len(out))/maxGrowth)]
		out, n, bad = r.encoding.codec.decode(out, chunk, &r.state)
		r.input = r.input[n:]
		if bad > 0 {
			r.fail(bad, false)
		} else if n == 0 {
			break
		}
	}
	return len(out)
}

// fill reads once, after the part of a character that is left, and reports whether anything came of it.
func (r *Reader) fill() bool {
	kept := copy(r.buffer, r.input)
	n, err := r.source.Read(r.buffer[kept:])
	if n < 0 || n > len(r.buffer)-kept {
		n, err = 0, errBadCount
	}
	r.input, r.err = r.buffer[:kept+n], err
	return n > 0 || err != nil
}

func (r *Reader) fail(n int, truncated bool) {
	r.err = &BadBytes{Bytes: bytes.Clone(r.input[:n]), Encoding: r.encoding.name, Truncated: truncated}
	r.refused, r.input = r.input, nil
}
