package scan

import (
	"bytes"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/fault"
)

// Classes of bytes. The order matters: from nameChar up, a byte continues an ASCII name.
const (
	other uint8 = iota
	space
	colon
	wide
	nameChar
	nameStart
)

var class = func() (t [256]uint8) {
	for c := range t {
		switch {
		case c >= utf8.RuneSelf:
			t[c] = wide
		case c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z':
			t[c] = nameStart
		case c == '-' || c == '.' || '0' <= c && c <= '9':
			t[c] = nameChar
		case c == ':':
			t[c] = colon
		case c == ' ' || c == '\t' || c == '\r' || c == '\n':
			t[c] = space
		}
	}
	return t
}()

// IsChar reports whether XML 1.0 can hold r.
//
//	Char ::= #x9 | #xA | #xD | [#x20-#xD7FF] | [#xE000-#xFFFD] | [#x10000-#x10FFFF]
func IsChar(r rune) bool {
	return 0x20 <= r && r <= 0xD7FF || r == '\t' || r == '\n' || r == '\r' ||
		0xE000 <= r && r <= 0xFFFD || 0x10000 <= r && r <= utf8.MaxRune
}

// isNameStart is NameStartChar without the colon.
func isNameStart(r rune) bool {
	if r < utf8.RuneSelf {
		return class[r] == nameStart
	}
	return 0xC0 <= r && r <= 0x2FF && r != 0xD7 && r != 0xF7 ||
		0x370 <= r && r <= 0x1FFF && r != 0x37E ||
		0x3001 <= r && r <= 0xD7FF ||
		r == 0x200C || r == 0x200D ||
		0x2070 <= r && r <= 0x218F ||
		0x2C00 <= r && r <= 0x2FEF ||
		0xF900 <= r && r <= 0xFDCF ||
		0xFDF0 <= r && r <= 0xFFFD ||
		0x10000 <= r && r <= 0xEFFFF
}

// isNameChar is NameChar without the colon.
func isNameChar(r rune) bool {
	if r < utf8.RuneSelf {
		return class[r] >= nameChar
	}
	return isNameStart(r) || r == 0xB7 || 0x300 <= r && r <= 0x36F || r == 0x203F || r == 0x2040
}

// IsLocalName reports whether name is an NCName: a name with no colon.
func IsLocalName(name string) bool {
	for i, r := range name {
		if !isNameChar(r) || i == 0 && !isNameStart(r) {
			return false
		}
	}
	return name != "" && utf8.ValidString(name)
}

// nameCharsLen returns the length of the run of name characters, colons included, that starts b.
func nameCharsLen(b []byte) int {
	i := 0
	for i < len(b) {
		switch c := class[b[i]]; {
		case c == wide:
			r, size := utf8.DecodeRune(b[i:])
			if !isNameChar(r) {
				return i
			}
			i += size
		case c >= colon:
			i++
		default:
			return i
		}
	}
	return i
}

func startsName(b []byte) bool {
	r, size := utf8.DecodeRune(b)
	return size > 0 && isNameStart(r)
}

// nameChars returns the end of the run of name characters at i.
func (s *Scanner) nameChars(i int) int { return s.nameCharsUpTo(i, s.Limits.Name) }

func (s *Scanner) nameCharsUpTo(i int, limit int64) int {
	end := i
	for s.peek(end) != 0 {
		end += nameCharsLen(s.buf[s.pos+end : s.end])
		if int64(end-i) > limit {
			s.failLimit(i, "Name", s.Limits.Name, "a name is longer than %d bytes")
		}
		if s.pos+end < s.end {
			break
		}
	}
	return end
}

// qualifiedName parses the name at i and returns where its local part starts and where it ends.
//
//	QName ::= (NCName ':')? NCName
func (s *Scanner) qualifiedName(i int, what string) (local, end int) {
	end = s.nameChars(i)
	name := s.span(i, end)
	prefixLen := bytes.IndexByte(name, ':') + 1
	switch rest := name[prefixLen:]; {
	case !startsName(name) && prefixLen != 1:
		s.expected(i, what)
	case prefixLen == 1 || !startsName(rest) || bytes.IndexByte(rest, ':') >= 0:
		s.fail(i, "%s is not a valid name: a colon must stand between a prefix and a local name", fault.Quote(name))
	}
	return i + prefixLen, end
}

// plainName parses the name at i, which may not have a colon, and returns its end.
func (s *Scanner) plainName(i int, what string) int {
	local, end := s.qualifiedName(i, what)
	if local > i {
		s.fail(i, "found %s, expected %s, which has no colon", fault.Quote(s.span(i, end)), what)
	}
	return end
}

// spaces returns the end of the white space at i.
func (s *Scanner) spaces(i int) int {
	for class[s.peek(i)] == space {
		i++
	}
	return i
}

// skipSpaces consumes white space and reports whether there was any.
func (s *Scanner) skipSpaces() bool {
	found := false
	for class[s.peek(0)] == space {
		s.pos++
		found = true
	}
	return found
}
