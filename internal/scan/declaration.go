package scan

import (
	"bytes"

	"github.com/xmlcomb/x/internal/fault"
)

// declarationParser reads the XML declaration at pos into the document's state.
type declarationParser struct{ *lexer }

// usualDeclarations need no parsing.
var usualDeclarations = [...]string{
	`<?xml version="1.0" encoding="UTF-8"?>`,
	`<?xml version="1.0" encoding="utf-8"?>`,
}

func startsWithUsualDeclaration(b []byte) bool {
	n := len(usualDeclarations[0])
	return len(b) >= n && (string(b[:n]) == usualDeclarations[0] || string(b[:n]) == usualDeclarations[1])
}

// parse consumes the declaration and reports whether it names an encoding.
func (p declarationParser) parse() (labelled bool) {
	p.doc.sawMarkup, p.doc.sawDeclaration = true, true
	p.doc.version11, p.doc.standalone = false, false
	switch {
	case p.Encoding() == nil && p.Limits.Value >= int64(len("UTF-8")) && startsWithUsualDeclaration(p.buf[p.pos:p.end]):
		p.pos += len(usualDeclarations[0])
		return true
	case p.Mode == Strict:
		return p.exact()
	}
	return p.sloppy()
}

// exact holds the declaration to the grammar.
//
//	XMLDecl ::= '<?xml' VersionInfo EncodingDecl? SDDecl? S? '?>'
func (p declarationParser) exact() (labelled bool) {
	at, version, i := p.pseudoAttribute(len("<?xml"), "version")
	digits, isOne := bytes.CutPrefix(version, []byte("1."))
	if at == 0 {
		p.expected(p.spaces(i), `version="1.0" in the XML declaration`)
	} else if !isOne || len(digits) == 0 || len(bytes.Trim(digits, "0123456789")) > 0 {
		p.fail(at, "the XML version is %s, expected 1.0", fault.Quote(version))
	}

	at, label, i := p.pseudoAttribute(i, "encoding")
	labelled = at > 0
	if labelled {
		if !isEncName(label) {
			p.fail(at, "%s is not the name of an encoding", fault.Quote(label))
		}
		p.checkLabel(at, label)
	}

	at, standalone, i := p.pseudoAttribute(i, "standalone")
	p.doc.standalone = string(standalone) == "yes"
	if at > 0 && !p.doc.standalone && string(standalone) != "no" {
		p.fail(at, `standalone is %s, expected "yes" or "no"`, fault.Quote(standalone))
	}

	i = p.spaces(i)
	if p.has(i, procInstClose) {
		p.pos += i + len(procInstClose)
	} else {
		p.expected(i, `"?>" to end the XML declaration, after version, encoding and standalone in that order`)
	}
	return labelled
}

// pseudoAttribute parses S name Eq value at i, if it is there. at is where the value starts, or 0.
func (p declarationParser) pseudoAttribute(i int, name string) (at int, value []byte, end int) {
	j := p.spaces(i)
	if j == i || !p.has(j, name) {
		return 0, nil, i
	}
	j = p.spaces(j + len(name))
	if p.peek(j) != '=' {
		p.expected(j, "'='")
	}
	j = p.spaces(j + 1)
	end, _ = p.attValue(j)
	if p.err != nil {
		return 0, nil, i
	}
	return j + 1, p.slice(j+1, end), end + 1
}

// EncName ::= [A-Za-z] ([A-Za-z0-9._] | '-')*
func isEncName(label []byte) bool {
	for _, c := range label {
		if !is(c, nameChar) {
			return false
		}
	}
	return len(label) > 0 && is(label[0], nameStart) && label[0] != '_'
}

// sloppy reads a declaration by its words, and refuses only what is unclear.
func (p declarationParser) sloppy() (labelled bool) {
	end := 1
	for c := p.peek(end); c != '>'; c = p.peek(end) {
		if c == 0 || c == '<' {
			p.expected(end, `"?>" to end the XML declaration`)
			return false
		}
		if int64(end) > p.Limits.Value+windowSize {
			p.failLimit(0, "Value", p.Limits.Value, "the XML declaration is longer than %d bytes")
		}
		end++
	}
	var label []byte
	for f := newFieldReader(p.slice(0, end)); f.next(); {
		switch {
		case f.is("version"):
			p.version(f.at, f.value)
		case f.is("standalone"):
			p.standalone(f.at, f.value)
		case !f.is("encoding"):
			p.tolerate(f.nameAt, "found %s in the XML declaration, expected version, encoding or standalone (Lenient() ignores it)",
				fault.Quote(f.name))
		case len(f.value) > 0:
			label = f.value
			p.checkLabel(f.at, label)
		}
	}
	if p.err == nil {
		p.pos += end + 1
	}
	return label != nil
}

func (p declarationParser) version(at int, version []byte) {
	p.doc.version11 = string(version) == "1.1"
	major := version
	if i := bytes.IndexAny(version, ".,"); i >= 0 {
		major = version[:i]
	}
	if len(version) > 0 && string(major) != "1" || len(bytes.Trim(version, "0123456789.,")) > 0 {
		p.tolerate(at, "the XML version is %s, expected 1.0 (Lenient() reads it as that)", fault.Quote(version))
	}
}

func (p declarationParser) standalone(at int, value []byte) {
	switch {
	case equalsAny(value, "yes", "true", "1"):
		p.doc.standalone = true
	case !equalsAny(value, "no", "false", "0", ""):
		p.tolerate(at, `standalone is %s, expected "yes" or "no" (Lenient() reads it as "no")`, fault.Quote(value))
	}
}

// equalsAny reports whether word is one of the choices, in any letter case.
func equalsAny(word []byte, choices ...string) bool {
	for _, choice := range choices {
		if len(word) == len(choice) && bytes.EqualFold(word, []byte(choice)) {
			return true
		}
	}
	return false
}

// fieldReader cuts a declaration into names and values, whatever its quotes and spaces. A word is
// a run of ASCII name characters. It is a name if '=' follows or the declaration has such a field,
// and all the words up to the next name are its value.
type fieldReader struct {
	text        []byte
	rest        int
	name, value []byte
	nameAt, at  int
}

func newFieldReader(declaration []byte) fieldReader {
	return fieldReader{text: declaration, rest: bytes.IndexAny(declaration, "lL") + 1} // after "<?xml"
}

func (f *fieldReader) is(name string) bool { return equalsAny(f.name, name) }

// word returns the bounds of the next word from i on, which are equal if there is none.
func (f *fieldReader) word(i int) (start, end int) {
	for i < len(f.text) && !is(f.text[i], nameChar) {
		i++
	}
	start = i
	for i < len(f.text) && is(f.text[i], nameChar) {
		i++
	}
	return start, i
}

func (f *fieldReader) isName(start, end int) bool {
	after := end
	for after < len(f.text) && isSpace(f.text[after]) {
		after++
	}
	return after < len(f.text) && f.text[after] == '=' || equalsAny(f.text[start:end], "version", "encoding", "standalone")
}

// next moves to the next field, if there is one.
func (f *fieldReader) next() bool {
	f.nameAt, f.rest = f.word(f.rest)
	f.name, f.value = f.text[f.nameAt:f.rest], nil
	for {
		start, end := f.word(f.rest)
		if start == end || f.isName(start, end) {
			return len(f.name) > 0
		}
		if f.value == nil {
			f.at = start
		}
		f.value, f.rest = f.text[f.at:end], end
	}
}

// Label returns the encoding that an XML declaration names. It does not check the declaration.
func Label(declaration []byte) []byte {
	for f := newFieldReader(declaration); f.next(); {
		if f.is("encoding") && len(f.value) > 0 {
			return f.value
		}
	}
	return nil
}
