package markup

import (
	"bytes"
	"iter"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/scan"
)

// Only a vocabulary knows which of its values hold names. These functions go by a value's looks,
// and err towards keeping a declaration, which does no harm.

// Mentions yields the names in a value or a run of text that may be prefixes: each that stands
// before a colon, as in a QName or an XPath, and each in a list of names, as in mc:Ignorable.
func Mentions(value []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		_ = eachBeforeColon(value, yield) && eachListed(value, yield)
	}
}

// MayUse reports whether a value may refer to a prefix or, if that is "", to the default namespace.
func MayUse(value []byte, prefix string) bool {
	if prefix == "" {
		return UsesDefault(value)
	}
	for name := range Mentions(value) {
		if string(name) == prefix {
			return true
		}
	}
	return false
}

// Qualifiers yields each name that stands before a colon.
func Qualifiers(text []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) { eachBeforeColon(text, yield) }
}

func eachBeforeColon(text []byte, yield func([]byte) bool) bool {
	for {
		colon := bytes.IndexByte(text, ':')
		if colon < 0 {
			return true
		}
		name := trailingName(text[:colon])
		if isPrefix(name) && !yield(name) {
			return false
		}
		text = text[colon+1:]
	}
}

// trailingName returns the longest name that text ends with.
func trailingName(text []byte) []byte {
	start := len(text)
	for i := len(text); i > 0; {
		r, size := utf8.DecodeLastRune(text[:i])
		if !isNameChar(r) {
			break
		}
		i -= size
		if isNameStart(r) {
			start = i
		}
	}
	return text[start:]
}

func isPrefix(name []byte) bool {
	return len(name) > 0 && string(name) != "xml" && string(name) != "xmlns"
}

func eachListed(value []byte, yield func([]byte) bool) bool {
	if !isNameList(value) {
		return true
	}
	for word, rest := nextWord(value); len(word) > 0; word, rest = nextWord(rest) {
		if isPrefix(word) && !yield(word) {
			return false
		}
	}
	return true
}

func separates(c byte) bool { return lexical.IsSpace(c) || c == ',' }

func nextWord(list []byte) (word, rest []byte) {
	start := 0
	for start < len(list) && separates(list[start]) {
		start++
	}
	end := start
	for end < len(list) && !separates(list[end]) {
		end++
	}
	return list[start:end], list[end:]
}

// isNameList reports whether a value is only names, prefixed or not, and keywords such as
// #default. Numbers fail at their first byte, and prose at its first punctuation.
func isNameList(value []byte) bool {
	inWord := false
	for i := 0; i < len(value); {
		r, size := utf8.DecodeRune(value[i:])
		switch {
		case inWord && (isNameChar(r) || r == ':'):
		case separates(value[i]):
			inWord = false
		case !inWord && (isNameStart(r) || r == '#'):
			inWord = true
		default:
			return false
		}
		i += size
	}
	return true
}

// UsesDefault reports whether a value may hold a name in the default namespace: it is a list of
// names of which one has no prefix, or a path with such a step.
func UsesDefault(value []byte) bool {
	if !isNameList(value) {
		return hasPlainStep(lexical.Trim(value))
	}
	for word, rest := nextWord(value); len(word) > 0; word, rest = nextWord(rest) {
		if bytes.IndexByte(word, ':') < 0 {
			return true
		}
	}
	return false
}

func hasPlainStep(path []byte) bool {
	if !bytes.ContainsAny(path, "/[") || bytes.Contains(path, []byte("://")) {
		return false
	}
	isBoundary := func(r rune) bool { return !isNameChar(r) && r != ':' && r != '@' }
	for step := range bytes.FieldsFuncSeq(path, isBoundary) {
		first, _ := utf8.DecodeRune(step)
		if isNameStart(first) && bytes.IndexByte(step, ':') < 0 {
			return true
		}
	}
	return false
}

// The two below answer for ASCII themselves, since they see every byte of many values.

func isNameStart(r rune) bool {
	if r < utf8.RuneSelf {
		return r == '_' || 'a' <= r|0x20 && r|0x20 <= 'z'
	}
	return scan.IsNameStart(r)
}

func isNameChar(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r|0x20 && r|0x20 <= 'z' || '0' <= r && r <= '9' || r == '_' || r == '-' || r == '.'
	}
	return scan.IsNameChar(r)
}
