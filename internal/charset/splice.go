package charset

import "errors"

// A Cut is a place between two characters of encoded bytes.
type Cut struct {
	// Offset counts the encoded bytes before it, and Decoded the bytes of their UTF-8.
	Offset, Decoded int
	state           shift
}

var errInsideCharacter = errors.New("an offset is inside a character, or beyond the text")

// Seek returns the cut in src that follows the given number of bytes of UTF-8. from is an earlier
// cut, or zero. A shift back to ASCII counts with the characters before it.
func (e *Encoding) Seek(src []byte, from Cut, decoded int) (Cut, error) {
	var room [512 * maxGrowth]byte
	at := from
	for at.Decoded < decoded {
		// No more bytes than could reach the target, and near it one character.
		next, ok := e.advance(src, at, min(decoded-at.Decoded, len(room))/maxGrowth, room[:0])
		if !ok || next.Decoded > decoded {
			return at, errInsideCharacter
		}
		at = next
	}
	if at.state != unshifted {
		next, ok := e.advance(src, at, 1, room[:0])
		if ok && next.Decoded == decoded && next.state == unshifted {
			at = next
		}
	}
	return at, nil
}

// advance decodes up to size bytes after a cut, or more if they hold no whole character or shift.
func (e *Encoding) advance(src []byte, at Cut, size int, room []byte) (Cut, bool) {
	for size = max(size, 1); ; size++ {
		end := min(at.Offset+size, len(src))
		out, n, bad := e.codec.decode(room, src[at.Offset:end], &at.state)
		if n > 0 || bad > 0 || end == len(src) {
			at.Offset += n
			at.Decoded += len(out)
			return at, n > 0
		}
	}
}

// AppendCopy appends the bytes of src between two cuts, after the shift that they need.
func (e *Encoder) AppendCopy(dst, src []byte, from, to Cut) []byte {
	if c, ok := e.encoding.codec.(shifter); ok {
		dst = c.shiftTo(dst, from.state, &e.state)
		e.state = to.state
	}
	return append(dst, src[from.Offset:to.Offset]...)
}
