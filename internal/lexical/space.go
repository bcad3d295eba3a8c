// Package lexical turns text into numbers, times and binary data, and back.
//
// Parsers take valid UTF-8 that is already trimmed, and never keep it. The message of a parser's
// error is a predicate, made to follow the quoted text: `"2x" is not an integer`. The message of
// an Append function's error is a whole clause. Like append, the Append functions may write to
// the spare capacity of dst.
package lexical

// IsSpace reports whether c is XML white space: a space, tab, line feed or carriage return.
func IsSpace(c byte) bool {
	return c <= ' ' && (c == ' ' || c == '\n' || c == '\t' || c == '\r')
}

// Trim returns b without the white space at its ends.
func Trim(b []byte) []byte {
	for len(b) > 0 && IsSpace(b[0]) {
		b = b[1:]
	}
	for len(b) > 0 && IsSpace(b[len(b)-1]) {
		b = b[:len(b)-1]
	}
	return b
}

// IsBlank reports whether b holds nothing but white space.
func IsBlank(b []byte) bool {
	for _, c := range b {
		if !IsSpace(c) {
			return false
		}
	}
	return true
}

// AppendCollapsed appends b, trimmed and with each run of white space made one space.
func AppendCollapsed(dst, b []byte) []byte {
	b = Trim(b)
	start := 0
	for i := 0; i < len(b); i++ {
		// After Trim, white space is always followed by something else.
		if !IsSpace(b[i]) || b[i] == ' ' && !IsSpace(b[i+1]) {
			continue
		}
		dst = append(append(dst, b[start:i]...), ' ')
		for IsSpace(b[i]) {
			i++
		}
		start = i
	}
	return append(dst, b[start:]...)
}
