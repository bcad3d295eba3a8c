// Package charset detects character encodings and transcodes between them and UTF-8.
//
// The mappings are those of golang.org/x/text. The decoding loops are this package's own, because
// x/text's turn a bad byte into U+FFFD and here it must be an error. Tables are built on first use.
package charset

import (
	"sync"
	"unicode/utf8"
)

// An Encoding is a character encoding. It is safe for concurrent use, and equal encodings are equal pointers.
type Encoding struct {
	name   string
	codec  codec
	unit   int // 0 means 1
	ebcdic bool
	bom    string // only where the name leaves the byte order open

	repertoireOnce sync.Once
	repertoire     *[bmpSize / 8]byte // a bit for each character that Has accepts
}

const bmpSize = 1 << 16 // the characters of the Basic Multilingual Plane

// A codec does the work of one family of encodings.
type codec interface {
	// decode appends the UTF-8 of src[:n] to dst, at most maxGrowth bytes for each byte of src. It stops at
	// the end of src, at a character that src holds only part of, or at bad bytes: src[n:n+bad].
	decode(dst, src []byte, state *shift) (out []byte, n, bad int)

	// encode appends the bytes of text[:n] to dst. It stops at a character that it does not have.
	encode(dst, text []byte, state *shift) (out []byte, n int)

	// width returns how many bytes were decoded to give text.
	width(text []byte) int
}

const maxGrowth = 3

// The Unicode encodings with a fixed byte order. None of them reads or writes a byte-order mark by itself.
var (
	UTF8    = &Encoding{name: "UTF-8", codec: utf8Codec{}}
	UTF16LE = &Encoding{name: "UTF-16LE", codec: utf16Codec{}, unit: 2}
	UTF16BE = &Encoding{name: "UTF-16BE", codec: utf16Codec{bigEndian: true}, unit: 2}
	UTF32LE = &Encoding{name: "UTF-32LE", codec: utf32Codec{}, unit: 4}
	UTF32BE = &Encoding{name: "UTF-32BE", codec: utf32Codec{bigEndian: true}, unit: 4}
)

// Name returns the label to write in an XML declaration.
func (e *Encoding) Name() string { return e.name }

// Unit returns the bytes in a code unit: 1, 2 or 4.
func (e *Encoding) Unit() int { return max(e.unit, 1) }

// ASCIICompatible reports whether an XML declaration has the same bytes as in ASCII. Later bytes below
// 0x80 need not be ASCII: they may be the second half of a character, or follow a shift.
func (e *Encoding) ASCIICompatible() bool { return e.Unit() == 1 && !e.ebcdic }

// Stateful reports whether the meaning of a byte depends on shifts before it, as in ISO-2022-JP.
func (e *Encoding) Stateful() bool {
	_, shifts := e.codec.(shifter)
	return shifts
}

// AnyOrder reports whether the name leaves the byte order open, as UTF-16 and UTF-32 do.
// Such an Encoding reads and writes big-endian.
func (e *Encoding) AnyOrder() bool { return e.bom != "" }

// BOM returns the byte-order mark that output must start with. It is empty unless AnyOrder is true.
func (e *Encoding) BOM() []byte { return []byte(e.bom) }

// Width returns how many bytes of input were decoded to give text, which may be cut anywhere in the
// Unicode and single-byte encodings, and must hold whole characters in the others. It does not count
// shift sequences, and takes the usual spelling of the few characters that have two.
func (e *Encoding) Width(text []byte) int { return e.codec.width(text) }

// Has reports whether r can be written so that it reads back as r, whether the reader takes the
// encoding's name exactly or as its usual superset.
func (e *Encoding) Has(r rune) bool {
	switch {
	case !utf8.ValidRune(r):
		return false
	case e == UTF8 || e.Unit() > 1:
		return true
	case r >= bmpSize:
		return newProbe(e).survives(r)
	}
	e.repertoireOnce.Do(func() {
		e.repertoire = new([bmpSize / 8]byte)
		p := newProbe(e)
		for r := range rune(bmpSize) {
			if utf8.ValidRune(r) && p.survives(r) {
				e.repertoire[r/8] |= 1 << (r % 8)
			}
		}
	})
	return e.repertoire[r/8]>>(r%8)&1 != 0
}

// A probe writes single characters and reads them back.
type probe struct {
	writer              codec
	readers             [2]codec
	state               shift
	text, encoded, back [16]byte
}

func newProbe(e *Encoding) *probe {
	return &probe{writer: e.codec, readers: [2]codec{Lookup(e.name, true).codec, Lookup(e.name, false).codec}}
}

func (p *probe) survives(r rune) bool {
	text := utf8.AppendRune(p.text[:0], r)
	p.state = unshifted
	encoded, n := p.writer.encode(p.encoded[:0], text, &p.state)
	if n != len(text) {
		return false
	}
	for _, reader := range p.readers {
		p.state = unshifted
		if back, n, _ := reader.decode(p.back[:0], encoded, &p.state); n != len(encoded) || string(back) != string(text) {
			return false
		}
	}
	return true
}
