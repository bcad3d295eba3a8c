package charset

import (
	"errors"
	"fmt"
	"unicode/utf8"
)

var errNotUTF8 = errors.New("the text is not valid UTF-8")

// An Encoder turns one stream of UTF-8 into an Encoding. It writes no byte-order mark.
type Encoder struct {
	encoding *Encoding
	state    shift
}

// NewEncoder returns an Encoder for a new stream.
func (e *Encoding) NewEncoder() *Encoder { return &Encoder{encoding: e} }

// Append appends the bytes of text, which holds whole characters. The last call returns to the initial
// shift state. A character that the encoding lacks is an error, returned with all that precedes it.
func (e *Encoder) Append(dst, text []byte, last bool) ([]byte, error) {
	dst, n := e.encoding.codec.encode(dst, text, &e.state)
	if n < len(text) {
		r, size := nextRune(text[n:])
		if size == 0 {
			return dst, errNotUTF8
		}
		return dst, fmt.Errorf("%s has no character %#U", e.encoding.name, r)
	}
	if c, ok := e.encoding.codec.(shifter); ok && last {
		dst = c.shiftTo(dst, unshifted, &e.state)
	}
	return dst, nil
}

// nextRune returns the first character of text. Its size is 0 if it is not valid UTF-8.
func nextRune(text []byte) (r rune, size int) {
	r, size = utf8.DecodeRune(text)
	if r == utf8.RuneError && size == 1 {
		return r, 0
	}
	return r, size
}
