package charset

import (
	"bytes"
	"encoding/binary"
	"slices"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding"
)

// A multiByte is an East Asian encoding without shifts. Characters of two bytes come from a table
// that is filled by asking x/text about each pair, and the rare others from x/text one at a time.
type multiByte struct {
	form
	allows func(char []byte) bool // narrows x/text's superset; nil for all of it

	// These transformers have no state, so they can be shared.
	decoder *encoding.Decoder
	encoder *encoding.Encoder

	tables func() *pairTables
}

// A form is the structure of a multi-byte encoding.
type form struct {
	source encoding.Encoding
	// size returns the length of the character that starts b, as far as b shows it. b[0] is not ASCII.
	size    func(b []byte) int
	longest int
}

type pairTables struct {
	chars [bmpSize / 2]uint16 // by the pair less its top bit; 0 for none
	codes [bmpSize]uint16     // a character's byte or pair; 0 for ASCII and for none
}

func (t *pairTables) char(lead, trail byte) rune {
	return rune(t.chars[uint(lead&0x7f)<<8|uint(trail)])
}

func (t *pairTables) code(r rune) uint16 {
	if r >= bmpSize {
		return 0
	}
	return t.codes[r]
}

func newMultiByte(f form, allows func([]byte) bool) *multiByte {
	m := &multiByte{form: f, allows: allows, decoder: f.source.NewDecoder(), encoder: f.source.NewEncoder()}
	m.tables = sync.OnceValue(m.buildTables)
	return m
}

func (m *multiByte) buildTables() *pairTables {
	t := new(pairTables)
	pair, scratch := make([]byte, 2), make([]byte, 0, 32)
	for code := 0x80; code < bmpSize; code++ {
		binary.BigEndian.PutUint16(pair, uint16(code))
		char := pair
		if code < 0x100 {
			char = pair[1:]
		}
		if char[0] < utf8.RuneSelf || m.size(char) != len(char) {
			continue
		}
		text, ok := m.decodeChar(scratch, char)
		r, size := utf8.DecodeRune(text)
		if !ok || size != len(text) || r >= bmpSize {
			continue
		}
		if len(char) == 2 {
			t.chars[code&0x7fff] = uint16(r)
		}
		// Of two spellings, x/text knows the usual one.
		if t.codes[r] == 0 {
			t.codes[r] = uint16(code)
		} else if usual, _ := m.encodeChar(text[len(text):], text); bytes.Equal(usual, char) {
			t.codes[r] = uint16(code)
		}
	}
	return t
}

// decodeChar appends the text of one character. Only GB18030 can spell U+FFFD: from any other bytes
// it is x/text's way of saying no.
func (m *multiByte) decodeChar(dst, char []byte) ([]byte, bool) {
	if m.allows != nil && !m.allows(char) {
		return dst, false
	}
	dst = slices.Grow(dst, maxGrowth*len(char))
	text := dst[len(dst):cap(dst)]
	n, _, err := m.decoder.Transform(text, char, true)
	if err != nil || bytes.Contains(text[:n], []byte("\ufffd")) && string(char) != "\x84\x31\xa4\x37" {
		return dst, false
	}
	return dst[:len(dst)+n], true
}

// encodeChar appends the bytes of one character, if they read back as it.
func (m *multiByte) encodeChar(dst, text []byte) ([]byte, bool) {
	dst = slices.Grow(dst, (1+maxGrowth)*m.longest)
	char := dst[len(dst):cap(dst)]
	n, _, err := m.encoder.Transform(char, text, true)
	if err != nil {
		return dst, false
	}
	if back, ok := m.decodeChar(char[n:n], char[:n]); !ok || !bytes.Equal(back, text) {
		return dst, false
	}
	return dst[:len(dst)+n], true
}

func (m *multiByte) decode(dst, src []byte, _ *shift) (out []byte, n, bad int) {
	t := m.tables()
	for n < len(src) {
		if src[n] < utf8.RuneSelf {
			dst = append(dst, src[n])
			n++
			continue
		}
		if n+1 < len(src) {
			if r := t.char(src[n], src[n+1]); r != 0 {
				dst = utf8.AppendRune(dst, r)
				n += 2
				continue
			}
		}
		size := m.size(src[n:])
		if size > len(src)-n {
			break
		}
		var ok bool
		dst, ok = m.decodeChar(dst, src[n:n+size])
		if !ok {
			return dst, n, size
		}
		n += size
	}
	return dst, n, 0
}

func (m *multiByte) encode(dst, text []byte, _ *shift) (out []byte, n int) {
	t := m.tables()
	for n < len(text) {
		r, size := nextRune(text[n:])
		switch code := t.code(r); {
		case size == 0:
			return dst, n
		case r < utf8.RuneSelf:
			dst = append(dst, byte(r))
		case code > 0xff:
			dst = binary.BigEndian.AppendUint16(dst, code)
		case code != 0:
			dst = append(dst, byte(code))
		default:
			var ok bool
			dst, ok = m.encodeChar(dst, text[n:n+size])
			if !ok {
				return dst, n
			}
		}
		n += size
	}
	return dst, n
}

func (m *multiByte) width(text []byte) (n int) {
	t := m.tables()
	for r := range runes(text) {
		switch code := t.code(r); {
		case code > 0xff:
			n += 2
		case code != 0 || r < utf8.RuneSelf:
			n++
		case m.longest == 2 && (r == '\u0304' || r == '\u030c'):
			// Big5 has these accents only in one pair with the letter before them.
		default:
			n += m.longest
		}
	}
	return n
}
