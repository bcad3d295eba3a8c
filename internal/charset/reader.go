package charset

import (
	"bytes"
	"errors"
	"fmt"
	"io"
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

type reader struct {
	encoding *Encoding
	source   io.Reader
	err      error // what to return once input and pending are used up
	state    shift
	input    []byte // read and not yet decoded; part of buffer
	pending  []byte // decoded and not yet delivered; part of spill
	buffer   []byte
	spill    [2 * minRoom]byte // stands in for a destination that is too small to decode into
}

// NewReader returns a reader of the UTF-8 that r's bytes stand for. It delivers all that precedes a
// fault, and then a *BadBytes or r's own error. It reads from r only when it has nothing to deliver,
// and returns 0, nil only when r did.
func (e *Encoding) NewReader(r io.Reader) io.Reader {
	return &reader{encoding: e, source: r, buffer: make([]byte, inputSize)}
}

func (r *reader) Read(p []byte) (int, error) {
	for len(r.pending) == 0 && len(p) > 0 {
		if len(p) < minRoom {
			if r.pending = r.spill[:r.decode(r.spill[:])]; len(r.pending) > 0 {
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

// decode turns input into UTF-8 in p until either runs out.
func (r *reader) decode(p []byte) int {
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
func (r *reader) fill() bool {
	kept := copy(r.buffer, r.input)
	n, err := r.source.Read(r.buffer[kept:])
	if n < 0 || n > len(r.buffer)-kept {
		n, err = 0, errBadCount
	}
	r.input, r.err = r.buffer[:kept+n], err
	return n > 0 || err != nil
}

func (r *reader) fail(n int, truncated bool) {
	r.err = &BadBytes{Bytes: bytes.Clone(r.input[:n]), Encoding: r.encoding.name, Truncated: truncated}
	r.input = nil
}
