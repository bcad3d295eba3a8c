// Package markup moves markup from one place to another without changing its meaning. It finds the
// namespace declarations that names, values and text rely on, and takes them along.
package markup

import (
	"bytes"

	"github.com/xmlcomb/x/internal/kernel"
)

// AppendDeclaration appends a namespace declaration, with the space before it.
// XML must be able to hold every character of space.
func AppendDeclaration(dst []byte, prefix, space string) []byte {
	dst = append(dst, " xmlns"...)
	if prefix != "" {
		dst = append(append(dst, ':'), prefix...)
	}
	dst, _ = kernel.AppendEscaped(append(dst, `="`...), space, true)
	return append(dst, '"')
}

// ordinaryDeclaration is a length that the declarations of real vocabularies stay under.
const ordinaryDeclaration = 256

// RepeatCost returns what one more copy of a declaration counts against Limits.Expansion.
// Ordinary ones are free, since they can only multiply a document by a constant.
func RepeatCost(prefix, space string) int { return max(len(prefix)+len(space)-ordinaryDeclaration, 0) }

// SplitSeam divides content, which is to follow before, after a '>' that would complete "]]>"
// across the seam, and escapes that. The two were legal only while they stood apart.
func SplitSeam(before, content []byte) (head string, rest []byte) {
	switch {
	case bytes.HasPrefix(content, []byte(">")) && bytes.HasSuffix(before, []byte("]]")):
		return "&gt;", content[1:]
	case bytes.HasPrefix(content, []byte("]>")) && bytes.HasSuffix(before, []byte("]")):
		return "]&gt;", content[2:]
	}
	return "", content
}
