package charset

import (
	"strings"
	"unicode/utf8"
)

// A shift says which set of characters the bytes of a 7-bit encoding stand for at present.
type shift uint8

const (
	unshifted shift = iota // ASCII
	pairs                  // JIS X 0208 or GB 2312
	rarePairs              // JIS X 0212
	katakana
)

// A shifter is a codec with shifts.
type shifter interface {
	// shiftTo appends what changes state to next.
	shiftTo(dst []byte, next shift, state *shift) []byte
}

// A sevenBit is an EUC encoding with the top bits cleared, and shifts to tell its pairs from ASCII.
type sevenBit struct {
	euc    *multiByte
	escape byte
	// sequences all start with escape. The first for each shift is the one to write.
	sequences []sequence
	// reserved holds the ASCII characters that cannot be written as they are.
	reserved string
}

// A sequence changes the shift, or else stands for text.
type sequence struct {
	bytes  string
	shifts bool
	next   shift
	text   string
}

// newISO2022JP follows RFC 1468, and also reads the katakana and JIS X 0212 that mailers added.
func newISO2022JP(eucJP *multiByte) *sevenBit {
	return &sevenBit{euc: eucJP, escape: 0x1b, reserved: "\x0e\x0f\x1b", sequences: []sequence{
		{bytes: "\x1b(B", shifts: true, next: unshifted},
		{bytes: "\x1b(J", shifts: true, next: unshifted},
		{bytes: "\x1b$B", shifts: true, next: pairs},
		{bytes: "\x1b$@", shifts: true, next: pairs},
		{bytes: "\x1b$(D", shifts: true, next: rarePairs},
		{bytes: "\x1b(I", shifts: true, next: katakana},
	}}
}

// newHZ follows RFC 1843.
func newHZ(gb2312 *multiByte) *sevenBit {
	return &sevenBit{euc: gb2312, escape: '~', reserved: "~", sequences: []sequence{
		{bytes: "~}", shifts: true, next: unshifted},
		{bytes: "~{", shifts: true, next: pairs},
		{bytes: "~~", text: "~"},
		{bytes: "~\n"},
	}}
}

func (c *sevenBit) decode(dst, src []byte, state *shift) (out []byte, n, bad int) {
	for n < len(src) {
		var size int
		ok := true
		switch b := src[n]; {
		case b >= utf8.RuneSelf:
			return dst, n, 1
		case b == c.escape:
			dst, size, ok = c.decodeSequence(dst, src[n:], state)
		case *state == unshifted || b <= ' ':
			dst, size = append(dst, b), 1
			if b == '\n' {
				*state = unshifted // each line starts in ASCII
			}
		default:
			dst, size, ok = c.decodeShifted(dst, src[n:], *state)
		}
		if !ok {
			return dst, n, size
		}
		n += size
	}
	return dst, n, 0
}

// decodeSequence reads the sequence that starts src. If that is not ok, size is the count of bad
// bytes, or 0 if src holds only part of it.
func (c *sevenBit) decodeSequence(dst, src []byte, state *shift) (out []byte, size int, ok bool) {
	for _, s := range c.sequences {
		n := min(len(src), len(s.bytes))
		if string(src[:n]) != s.bytes[:n] {
			continue
		}
		if n < len(s.bytes) {
			return dst, 0, false
		}
		if s.shifts {
			*state = s.next
		}
		return append(dst, s.text...), n, true
	}
	return dst, 1, false
}

// decodeShifted is decodeSequence for a character outside ASCII.
func (c *sevenBit) decodeShifted(dst, src []byte, state shift) (out []byte, size int, ok bool) {
	var r rune
	switch {
	case state == katakana:
		r, size = c.euc.tables().char(0x8e, src[0]|0x80), 1
	case len(src) < 2:
		return dst, 0, false
	case src[1] >= utf8.RuneSelf:
		return dst, 2, false
	case state == rarePairs:
		dst, ok = c.euc.decodeChar(dst, []byte{0x8f, src[0] | 0x80, src[1] | 0x80})
		return dst, 2, ok
	default:
		r, size = c.euc.tables().char(src[0], src[1]|0x80), 2
	}
	if r == 0 {
		return dst, size, false
	}
	return utf8.AppendRune(dst, r), size, true
}

func (c *sevenBit) encode(dst, text []byte, state *shift) (out []byte, n int) {
	t := c.euc.tables()
	for n < len(text) {
		r, size := utf8.DecodeRune(text[n:])
		switch code := t.code(r); {
		case code>>8 >= 0xa1:
			dst = append(c.shiftTo(dst, pairs, state), byte(code>>8)&0x7f, byte(code)&0x7f)
		case r >= utf8.RuneSelf:
			return dst, n
		case !strings.ContainsRune(c.reserved, r):
			dst = append(c.shiftTo(dst, unshifted, state), byte(r))
		default:
			escaped := c.escaped(r)
			if escaped == "" {
				return dst, n
			}
			dst = append(c.shiftTo(dst, unshifted, state), escaped...)
		}
		n += size
	}
	return dst, n
}

// escaped returns the sequence that stands for r, if there is one.
func (c *sevenBit) escaped(r rune) string {
	for _, s := range c.sequences {
		if s.text == string(r) {
			return s.bytes
		}
	}
	return ""
}

func (c *sevenBit) shiftTo(dst []byte, next shift, state *shift) []byte {
	for i := 0; *state != next; i++ {
		if s := c.sequences[i]; s.shifts && s.next == next {
			dst, *state = append(dst, s.bytes...), next
		}
	}
	return dst
}

func (c *sevenBit) width(text []byte) int {
	n := 0
	for r := range runes(text) {
		n++
		if r >= utf8.RuneSelf {
			n++
		}
	}
	return n
}
