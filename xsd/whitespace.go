package xsd

import (
	"bytes"

	"github.com/xmlcomb/x/internal/lexical"
)

// whiteSpace is what a type does to the white space of a text before it reads it.
type whiteSpace uint8

const (
	preserve whiteSpace = iota
	replace
	collapse
	// trim is collapse for the types that allow no space inside, or split at it.
	trim
	unknownSpace
)

func (s whiteSpace) keepsEnds() bool { return s == preserve || s == replace }

func (s whiteSpace) effect() string {
	switch s {
	case replace:
		return "makes tabs and line ends spaces"
	case collapse:
		return "collapses it"
	default:
		return "trims it"
	}
}

// apply returns a part of text if it can, and otherwise a copy.
func (s whiteSpace) apply(text []byte) []byte {
	switch s {
	case replace:
		if !s.leaves(text) {
			text = bytes.Map(spaceFor, text)
		}
	case collapse:
		text = lexical.Trim(text)
		if !isCollapsedInside(text) {
			text = lexical.AppendCollapsed(make([]byte, 0, len(text)), text)
		}
	case trim:
		text = lexical.Trim(text)
	default:
	}
	return text
}

// leaves reports whether apply would change nothing.
func (s whiteSpace) leaves(text []byte) bool {
	switch s {
	case replace:
		for _, c := range text {
			if c < ' ' && lexical.IsSpace(c) {
				return false
			}
		}
		return true
	case collapse:
		return len(lexical.Trim(text)) == len(text) && isCollapsedInside(text)
	default:
		return len(s.apply(text)) == len(text)
	}
}

// isCollapsedInside takes trimmed text, in which something follows each space.
func isCollapsedInside(text []byte) bool {
	for i, c := range text {
		if lexical.IsSpace(c) && (c != ' ' || text[i+1] == ' ') {
			return false
		}
	}
	return true
}

func spaceFor(r rune) rune {
	if isSpace(r) {
		return ' '
	}
	return r
}

func isSpace(r rune) bool { return r <= ' ' && lexical.IsSpace(byte(r)) }
