package xsd

import (
	"bytes"
	"encoding/binary"
	"slices"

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
		return !hasByteBelow(text, ' ') || !slices.ContainsFunc(text, func(c byte) bool { return c != ' ' && lexical.IsSpace(c) })
	case collapse:
		return len(lexical.Trim(text)) == len(text) && isCollapsedInside(text)
	default:
		return len(s.apply(text)) == len(text)
	}
}

// isCollapsedInside takes trimmed text, in which something follows each space.
func isCollapsedInside(text []byte) bool {
	if !hasByteBelow(text, ' '+1) {
		return true
	}
	for i, c := range text {
		if lexical.IsSpace(c) && (c != ' ' || text[i+1] == ' ') {
			return false
		}
	}
	return true
}

// hasByteBelow takes eight bytes at a time: subtracting the limit from one that is below it sets its top bit.
func hasByteBelow(text []byte, limit byte) bool {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	for ; len(text) >= 8; text = text[8:] {
		if w := binary.LittleEndian.Uint64(text); (w-ones*uint64(limit))&^w&tops != 0 {
			return true
		}
	}
	for _, c := range text {
		if c < limit {
			return true
		}
	}
	return false
}

func spaceFor(r rune) rune {
	if isSpace(r) {
		return ' '
	}
	return r
}

func isSpace(r rune) bool { return r <= ' ' && lexical.IsSpace(byte(r)) }
