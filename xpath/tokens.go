package xpath

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/scan"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	symbolToken
	nameToken // NCName, QName or prefix:*
	numberToken
	literalToken // with its quotes
	badToken
)

type token struct {
	kind tokenKind
	text string
	// at is the offset in the expression.
	at int
}

const space = " \t\r\n"

// numeral is XPath's Number, with the exponent that libxml2 allows.
var numeral = regexp.MustCompile(`^([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?`)

// symbols has the longer of two with one beginning first.
var symbols = strings.Fields(`// / :: .. . != <= >= < > = ( ) [ ] @ , | + - * $`)

// tokenAt returns the first token at or after an offset.
func tokenAt(source string, at int) token {
	rest := strings.TrimLeft(source[at:], space)
	at = len(source) - len(rest)
	if rest == "" {
		return token{endToken, "", at}
	}
	if digits := numeral.FindString(rest); digits != "" {
		return token{numberToken, digits, at}
	}
	if name := leadingName(rest); name != "" {
		return token{nameToken, name, at}
	}
	if rest[0] == '"' || rest[0] == '\'' {
		if length := strings.IndexByte(rest[1:], rest[0]); length >= 0 {
			return token{literalToken, rest[:length+2], at}
		}
	}
	for _, symbol := range symbols {
		if strings.HasPrefix(rest, symbol) {
			return token{symbolToken, symbol, at}
		}
	}
	_, size := utf8.DecodeRuneInString(rest)
	return token{badToken, rest[:size], at}
}

func leadingName(text string) string {
	first := localLength(text)
	after, prefixed := strings.CutPrefix(text[first:], ":")
	switch {
	case first == 0 || !prefixed:
		return text[:first]
	case strings.HasPrefix(after, "*"):
		return text[:first+2]
	case localLength(after) > 0:
		return text[:first+1+localLength(after)]
	}
	return text[:first]
}

// localLength returns the length of the NCName that text begins with.
func localLength(text string) int {
	for i, r := range text {
		if r == ':' || i == 0 && !scan.IsNameStart(r) || !scan.IsNameChar(r) {
			return i
		}
	}
	return len(text)
}
