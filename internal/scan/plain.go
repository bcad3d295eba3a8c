package scan

import (
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// This file checks the markup that a writer is handed. It repeats a small part of the grammar,
// because setting up a Scanner costs several times what writing a small element does; see the
// "auto" section of internal/bench. What it accepts, a strict Scanner accepts (FuzzPlainContent).
// What it declines goes to a Scanner, which alone decides that markup is wrong, and says why.

// Outline is what lies at the top level of some content.
type Outline struct {
	Elements int
	// HasText counts white space and empty CDATA sections too.
	HasText bool
}

// PlainContent reports whether text is well-formed content within the limits. It may decline what
// is not ordinary, such as a processing instruction. bound says whether a prefix is in scope around it.
func PlainContent(text string, limits *Limits, bound func(prefix string) bool) (Outline, bool) {
	if int64(len(text)) > limits.Value {
		return Outline{}, false
	}
	if len(text) >= longContent {
		if outline, ok := scanContent(text, *limits); ok {
			return outline, true
		}
	}
	c := plainCheck{text: text, mostAttrs: min(limits.Attrs, plainAttrs), longestName: limits.Name}
	outline, end := c.content(0, min(limits.Depth, plainDepth), bound)
	return outline, end == len(text)
}

// longContent is the length from which a Scanner's kernels make up for setting it up.
const longContent = 8 << 10

// scanContent is PlainContent for text that uses no prefix from outside.
func scanContent(text string, limits Limits) (outline Outline, ok bool) {
	limits.Depth++
	s := New(io.MultiReader(strings.NewReader("<_>"), strings.NewReader(text), strings.NewReader("</_>")), &Options{Mode: Strict, Limits: limits})
	defer s.Release()
	s.Next()
	for kind := s.NextToken(); kind == Start || kind == Text; kind = s.NextToken() {
		if kind == Start {
			outline.Elements++
			s.LeaveTo(1)
		} else {
			outline.HasText = true
		}
	}
	return outline, s.LeaveTo(0) && s.Skip()
}

// The bounds keep the recursion shallow and the searches short.
const plainDepth, plainAttrs, plainPrefixes = 200, 40, 64

// declined is the position that a method of plainCheck returns for what is not plain.
const declined = -1

// plainCheck is the state of PlainContent. Each method takes a position and returns the next.
type plainCheck struct {
	text        string
	mostAttrs   int
	longestName int64
	// declared are the prefixes that the open elements declare.
	declared []string
}

// at returns the byte at i, or zero, which no markup has.
func (c *plainCheck) at(i int) byte {
	if uint(i) < uint(len(c.text)) {
		return c.text[i]
	}
	return 0
}

// content stops at an end tag or at the end of the text. room is how many elements may yet nest.
//
//	content ::= CharData? ((element | Reference | CDSect | Comment) CharData?)*
func (c *plainCheck) content(i, room int, bound func(string) bool) (outline Outline, end int) {
	for i != declined && i < len(c.text) {
		if c.text[i] != '<' {
			// Most text between tags is only indentation.
			i = skipPlain(c.text, i, plainSpace)
			if c.at(i) != '<' {
				i = c.characters(i, '<')
			}
			outline.HasText = true
			continue
		}
		switch c.at(i + 1) {
		case '/':
			return outline, i
		case '!':
			outline.HasText = outline.HasText || c.at(i+2) == '['
			i = c.section(i)
		default:
			i = c.element(i, room, bound)
			outline.Elements++
		}
	}
	return outline, i
}

// characters passes text, or a value, up to the byte stop or the end.
func (c *plainCheck) characters(i int, stop byte) int {
	text := c.text
	for i != declined {
		i = skipText(text, i)
		if i == len(text) || text[i] == stop {
			break
		}
		switch text[i] {
		case '"', '\'':
			i++
		case ']':
			if strings.HasPrefix(text[i:], "]]>") {
				return declined
			}
			i++
		case '&':
			i = c.reference(i)
		default:
			// Any ASCII byte that is left is a '<' in a value, or a control character.
			r, size := utf8.DecodeRuneInString(text[i:])
			if size == 1 || !IsChar(r) {
				return declined
			}
			i += size
		}
	}
	return i
}

// Reference ::= '&' ('lt' | 'gt' | 'amp' | 'apos' | 'quot') ';' | '&#' [0-9]+ ';' | '&#x' [0-9a-fA-F]+ ';'
func (c *plainCheck) reference(i int) int {
	start, base := i+1, 0
	if c.at(start) == '#' {
		start, base = start+1, 10
	}
	if base != 0 && c.at(start) == 'x' {
		start, base = start+1, 16
	}
	end := skipPlain(c.text, start, plainInName)
	name, known := c.text[start:end], false
	if base == 0 {
		known = name == "amp" || name == "lt" || name == "gt" || name == "quot" || name == "apos"
	} else {
		code, err := strconv.ParseUint(name, base, 21)
		known = err == nil && IsChar(rune(code))
	}
	if !known || c.at(end) != ';' {
		return declined
	}
	return end + 1
}

// section passes a comment or a CDATA section.
func (c *plainCheck) section(i int) int {
	opening, closing, last := "<!--", "--", ">"
	if c.at(i+2) == '[' {
		opening, closing, last = "<![CDATA[", "]]>", ""
	}
	rest, opened := strings.CutPrefix(c.text[i:], opening)
	inside, rest, closed := strings.Cut(rest, closing)
	rest, ended := strings.CutPrefix(rest, last)
	if !opened || !closed || !ended {
		return declined
	}
	for _, r := range inside {
		// A real U+FFFD is declined along with the bytes that are not UTF-8.
		if !IsChar(r) || r == utf8.RuneError {
			return declined
		}
	}
	return len(c.text) - len(rest)
}

// plainName is where a name lies: its prefix, with the colon, ends at local.
type plainName struct{ start, local, end int }

// QName ::= (NCName ':')? NCName
func (c *plainCheck) name(i int) (plainName, bool) {
	n := plainName{i, i, skipName(c.text, i)}
	if c.at(n.end) == ':' {
		n.local = n.end + 1
		n.end = skipName(c.text, n.local)
	}
	return n, plainBytes[c.at(n.start)]&plainBytes[c.at(n.local)]&plainAtStart != 0 && int64(n.end-n.start) <= c.longestName
}

func (c *plainCheck) prefix(n plainName) string { return c.text[n.start:max(n.local-1, n.start)] }

func (c *plainCheck) isBound(prefix string, bound func(string) bool) bool {
	return prefix == "xml" || slices.Contains(c.declared, prefix) || prefix != "xmlns" && bound(prefix)
}

// element ::= '<' QName (S Attribute)* S? ('/>' | '>' content '</' QName '>')
func (c *plainCheck) element(i, room int, bound func(string) bool) int {
	n, ok := c.name(i + 1)
	if !ok || room <= 0 {
		return declined
	}
	outer := len(c.declared)
	i = n.end
	if plainBytes[c.at(i)]&plainSpace != 0 {
		i = c.simpleAttributes(i)
	}
	if i == declined {
		i = c.attributes(n.end, bound)
	}
	switch {
	case n.local > n.start && !c.isBound(c.prefix(n), bound):
		return declined
	case c.at(i) == '>':
		// The content ends at "</", if it ends before the text does.
		_, i = c.content(i+1, room-1, bound)
		last := i + len("</") + n.end - n.start
		if i == declined || c.at(last) != '>' || c.text[i+len("</"):last] != c.text[n.start:n.end] {
			return declined
		}
		i = last + 1
	case c.at(i) == '/' && c.at(i+1) == '>':
		i += len("/>")
	default:
		return declined
	}
	c.declared = c.declared[:outer]
	return i
}

// simpleAttributes is attributes for the usual tag: one space before each, and no
// prefixes or declarations. It keeps no list of the names, since most differ at a glance.
func (c *plainCheck) simpleAttributes(i int) int {
	text, tag := c.text, i
	var seen uint64
	for count := 0; uint(i+1) < uint(len(text)) && text[i] == ' '; count++ {
		start := i + 1
		first := text[start]
		if first == '/' {
			return start
		}
		i = skipName(text, start)
		if plainBytes[first]&plainAtStart == 0 || i+2 >= len(text) || text[i] != '=' || text[i+1] != '"' {
			return declined
		}
		glance := uint64(1) << ((uint(first) + 5*uint(text[i-1]) + uint(i-start)) % 64)
		mayRepeat := seen&glance != 0 && strings.Contains(text[tag:start], text[start-1:i+1])
		if mayRepeat || count == c.mostAttrs || int64(i-start) > c.longestName || text[start:i] == "xmlns" {
			return declined
		}
		seen |= glance
		i = skipText(text, i+2)
		if c.at(i) != '"' {
			i = c.characters(i, '"')
		}
		if c.at(i) != '"' {
			return declined
		}
		i++
	}
	if c.at(i) != '>' && c.at(i) != '/' {
		return declined
	}
	return i
}

// attributes passes the attributes of a tag and the white space after them.
//
//	Attribute ::= QName '=' AttValue
func (c *plainCheck) attributes(i int, bound func(string) bool) int {
	var names [plainAttrs]plainName
	count := 0
	for plainBytes[c.at(i)]&plainSpace != 0 {
		i = skipPlain(c.text, i, plainSpace)
		if c.at(i) == '>' || c.at(i) == '/' {
			break
		}
		n, ok := c.name(i)
		quote := c.at(n.end + 1)
		if !ok || c.at(n.end) != '=' || quote != '"' && quote != '\'' || count == c.mostAttrs || c.mayRepeat(n, names[:count]) {
			return declined
		}
		i = c.characters(n.end+2, quote)
		if c.at(i) != quote || c.text[n.start] == 'x' && !c.declare(n, c.text[n.end+2:i]) {
			return declined
		}
		names[count] = n
		count++
		i++
	}
	// A declaration counts for the whole of its tag, so the prefixes are looked up last.
	for _, n := range names[:count] {
		if n.local > n.start && c.prefix(n) != "xmlns" && !c.isBound(c.prefix(n), bound) {
			return declined
		}
	}
	return i
}

// mayRepeat reports whether n may be the same as an earlier name: two prefixes may have one namespace.
func (c *plainCheck) mayRepeat(n plainName, earlier []plainName) bool {
	for _, e := range earlier {
		if c.text[e.local:e.end] == c.text[n.local:n.end] && (e.local > e.start) == (n.local > n.start) {
			return true
		}
	}
	return false
}

// declare notes an attribute if it is a declaration, and reports whether it is free of special rules.
func (c *plainCheck) declare(n plainName, space string) bool {
	isDefault := c.text[n.start:n.end] == "xmlns"
	if !isDefault && c.prefix(n) != "xmlns" {
		return true
	}
	if space == XMLSpace || space == XMLNSSpace || strings.Contains(space, "&#") {
		return false
	}
	if isDefault {
		return true
	}
	prefix := c.text[n.local:n.end]
	c.declared = append(c.declared, prefix)
	return space != "" && prefix != "xml" && prefix != "xmlns" && len(c.declared) <= plainPrefixes
}
