package encode

import (
	"bytes"
	"encoding/xml"
)

// withoutRepeatedDeclarations mends a fault of the Encoder's: an element that has both a namespace
// and an xmlns field declares it twice. The repeat goes if it says the same, or nothing.
func withoutRepeatedDeclarations(text []byte) []byte {
	if !mayRepeatDeclaration(text) {
		return text
	}
	var mended []byte
	d := xml.NewDecoder(bytes.NewReader(text))
	for {
		from := d.InputOffset()
		token, err := d.RawToken()
		if err != nil {
			return append(mended, text[from:]...)
		}
		spelling := text[from:d.InputOffset()]
		if _, isStart := token.(xml.StartElement); isStart {
			spelling = withoutRepeats(spelling)
		}
		mended = append(mended, spelling...)
	}
}

var declarationStart = []byte(" xmlns")

// mayRepeatDeclaration reports whether text has a repeat, if it is in a tag as the Encoder spells them.
func mayRepeatDeclaration(text []byte) bool {
	for {
		at := bytes.Index(text, declarationStart)
		if at < 0 {
			return false
		}
		var tag []byte
		tag, text, _ = bytes.Cut(text[at:], []byte(">"))
		if bytes.Contains(tag[1:], declarationStart) && len(withoutRepeats(tag)) < len(tag) {
			return true
		}
	}
}

// withoutRepeats returns a start tag less the declarations that add nothing to an earlier one.
// The Encoder escapes quotes and '>' in values, so each attribute ends at its second quote.
func withoutRepeats(tag []byte) []byte {
	if bytes.IndexByte(tag, '\'') >= 0 {
		return tag
	}
	first := max(bytes.IndexByte(tag, ' '), 0)
	kept, rest := bytes.Clone(tag[:first]), tag[first:]
	declared := make(map[string]string)
	for {
		name, after, _ := bytes.Cut(rest, []byte(`"`))
		value, after, isWhole := bytes.Cut(after, []byte(`"`))
		if !isWhole {
			return append(kept, rest...)
		}
		earlier, repeats := declared[string(name)]
		if !repeats || len(value) > 0 && string(value) != earlier {
			kept = append(kept, rest[:len(rest)-len(after)]...)
		}
		if !repeats && isDeclaration(name) {
			declared[string(name)] = string(value)
		}
		rest = after
	}
}

// isDeclaration reports whether an attribute, from its space to its equals sign, declares a namespace.
func isDeclaration(name []byte) bool {
	return string(name) == " xmlns=" || bytes.HasPrefix(name, []byte(" xmlns:"))
}
