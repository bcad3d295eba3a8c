package scan

import (
	"bytes"
	"unicode/utf16"
)

// This file tells whether captured source means the same to a parser that knows only XML's
// predefined entities, and has no tolerances.

// MayRewrite reports whether a token to come may be Rewritten, other than for its surrogates.
func (s *Scanner) MayRewrite() bool {
	return s.Mode == Lenient || s.doc.version11 || len(s.Entities) > 0 || len(s.dtd.entities) > 0 || s.dtd.hasUnseenParts ||
		s.state&(inEntity|inCDATA|textUnread|tagsHaveDefaults) != 0
}

// HasSurrogates reports whether source has what looks like a reference to a surrogate.
func HasSurrogates(source []byte) bool {
	for {
		at := bytes.Index(source, []byte("&#"))
		if at < 0 {
			return false
		}
		char, _ := parseCharRef(source[at:])
		if utf16.IsSurrogate(char) {
			return true
		}
		source = source[at+len("&#"):]
	}
}
