package scan

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/kernel"
)

// simpleReference returns the character and size of the reference at i, if it is whole and
// needs neither a DTD nor Lenient, or size 0.
func (s *Scanner) simpleReference(i int) (rune, int) {
	if char, size := s.View().predefined(i); size > 0 {
		return rune(char), size
	}
	rest := s.buf[i:min(s.end, i+s.fastTagLen)]
	char, size := parseCharRef(rest)
	if IsChar(char) {
		return char, size
	}
	if size == 0 || s.Mode == Strict {
		return 0, 0
	}
	s.token.rewritten = true
	return parseSurrogatePair(rest)
}

// SkipText returns the first byte from i on that is not text, or is for the general path.
func (s *Scanner) SkipText(i int) int {
	in, marks := s.View(), viewOf(s.marks.Text)
	for {
		i = marks.nextMark(i)
		switch in.At(i) {
		case '\r':
			i++
		case '&':
			_, size := s.simpleReference(i)
			if size == 0 {
				return i
			}
			i += size
		default:
			return i
		}
	}
}

// Leaf returns the rest of the current element, and brings it to its End, if that is in the
// window and is either text or one CDATA section. Otherwise it consumes nothing.
// The text is valid until the next token.
func (s *Scanner) Leaf() ([]byte, bool) {
	if s.state != 0 {
		return nil, s.state == atEnd
	}
	in, start := s.View(), s.pos
	end := s.TextEnd(start)
	if !in.IsEndTag(end) {
		return s.unplainLeaf(end)
	}
	if int64(end-start) > s.Limits.Value || !s.CloseAt(end) {
		return nil, false
	}
	return in.Bytes(start, end), true
}

// unplainLeaf is Leaf for content whose first mark, at i, is not an end tag.
func (s *Scanner) unplainLeaf(i int) ([]byte, bool) {
	in, start := s.View(), s.pos
	var text []byte
	var end int
	if i == start && in.Has(i, &cdataLiteral) {
		text, end = s.wholeCDATA(i)
		text = s.unixLines(text)
	} else {
		// Finding the end tag first spares a copy that would be made again.
		end = i + max(bytes.IndexByte(s.buf[i:s.end], '<'), 0)
		if !in.IsEndTag(end) {
			return nil, false
		}
		s.scratch, i = s.appendText(s.scratch[:0], start)
		if i != end {
			return nil, false
		}
		text = s.scratch
	}
	if !in.IsEndTag(end) || int64(len(text)) > s.Limits.Value || !s.CloseAt(end) {
		return nil, false
	}
	return text, true
}

var cdataLiteral = NewLiteral("", cdataOpen, "")

// wholeCDATA returns the raw text and the end of the CDATA section at i. If the window lacks
// its end, that is i.
func (w *window) wholeCDATA(i int) (text []byte, end int) {
	text, after, closed := bytes.Cut(w.buf[i+len(cdataOpen):w.end], []byte(cdataClose))
	if !closed {
		return nil, i
	}
	return text, w.end - len(after)
}

// NextText is NextTag for a reader of text: it appends what precedes the tag to dst, whose
// bytes from start on count against the limit of one value.
func (s *Scanner) NextText(dst []byte, start int) ([]byte, Kind) {
	for {
		if len(dst) > windowSize && cap(dst)-len(dst) < windowSize {
			// Doubling keeps the garbage of a huge text within its size.
			dst = slices.Grow(dst, int(min(int64(len(dst)), s.Limits.Value+windowSize)))
		}
		if s.state == 0 && !s.View().IsTag(s.pos) {
			dst, s.pos = s.appendText(dst, s.pos)
		}
		if int64(len(dst)-start) > s.Limits.Value {
			s.FailTooLong()
		}
		switch kind := s.NextToken(); kind {
		case Text:
			dst = append(dst, s.Data...)
		case Unresolved:
			s.FailUnresolved()
		case Start, End, Failed:
			return dst, kind
		default:
		}
	}
}

// appendText appends the text at i, and returns its end: markup, or something for the general path.
func (s *Scanner) appendText(dst []byte, i int) ([]byte, int) {
	in := s.View()
	for {
		end := s.TextEnd(i)
		dst = append(dst, in.Bytes(i, end)...)
		char, size := '\n', 0
		switch c := in.At(end); {
		case c == '&':
			char, size = s.simpleReference(end)
		case c == '\r' && in.At(end+1) == '\n':
			size = len("\r\n")
		}
		if size == 0 {
			return dst, end
		}
		dst, i = utf8.AppendRune(dst, char), end+size
		if in.At(end) == '&' {
			// References seldom come alone: escaped markup has one every few bytes.
			dst, i = kernel.AppendUnescaped(dst, s.buf, s.marks.Text, i)
		}
	}
}
