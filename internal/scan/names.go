package scan

import (
	"bytes"
	"unicode/utf8"
)

// class is the set of roles that a byte can have.
type class uint8

const (
	space     class = 1 << iota
	nameStart       // ASCII, and not the colon
	nameChar        // likewise
	colon
	wide // part of a character beyond ASCII
)

var classes = func() (t [256]class) {
	for c := range t {
		switch {
		case c >= utf8.RuneSelf:
			t[c] = wide
		case c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z':
			t[c] = nameStart | nameChar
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

// is reports whether c has any of the roles.
func is(c byte, roles class) bool { return classes[c]&roles != 0 }

func isSpace(c byte) bool { return classes[c] == space }

func isQuote(c byte) bool { return c == '"' || c == '\'' }

// IsNameStart is NameStartChar without the colon.
func IsNameStart(r rune) bool {
	if r < utf8.RuneSelf {
		return is(byte(r), nameStart)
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

// IsNameChar is NameChar without the colon.
func IsNameChar(r rune) bool {
	if r < utf8.RuneSelf {
		return is(byte(r), nameChar)
	}
	return IsNameStart(r) || r == 0xB7 || 0x300 <= r && r <= 0x36F || r == 0x203F || r == 0x2040
}

// IsLocalName reports whether name is an NCName: a name with no colon.
func IsLocalName(name string) bool {
	ascii := 0
	for ascii < len(name) && isNameByte[name[ascii]] {
		ascii++
	}
	if ascii == len(name) {
		return name != "" && is(name[0], nameStart)
	}
	for i, r := range name {
		if !IsNameChar(r) || i == 0 && !IsNameStart(r) {
			return false
		}
	}
	return utf8.ValidString(name)
}

// nameCharsLen returns the length of the run of name characters, colons included, that starts b.
func nameCharsLen(b []byte) int {
	i := 0
	for i < len(b) {
		if is(b[i], nameChar|colon) {
			i++
			continue
		}
		r, size := utf8.DecodeRune(b[i:])
		if !IsNameChar(r) {
			break
		}
		i += size
	}
	return i
}

// startsName reports whether a name with no colon could start b.
func startsName(b []byte) bool {
	r, size := utf8.DecodeRune(b)
	return size > 0 && IsNameStart(r)
}

// IsName reports whether name is a Name of XML 1.0, which may have colons anywhere.
func IsName(name string) bool {
	b := []byte(name)
	return utf8.Valid(b) && nameCharsLen(b) == len(b) && startsAnyName(b)
}

func startsAnyName(b []byte) bool { return startsName(b) || len(b) > 0 && b[0] == ':' }

// prefixLen returns the length of the prefix, with its colon, of a Name of XML 1.0, and whether
// Namespaces in XML allows the name. If not, it has no prefix.
//
//	QName ::= (NCName ':')? NCName
func prefixLen(name []byte) (n int, qualified bool) {
	n = bytes.IndexByte(name, ':') + 1
	if n == 1 || !startsName(name[n:]) || bytes.IndexByte(name[n:], ':') >= 0 {
		return 0, false
	}
	return n, true
}
