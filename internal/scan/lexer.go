package scan

import (
	"bytes"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/fault"
)

// lexer parses the small productions that the document and the DTD share. Its indexes count
// from pos. After an error nothing is left to read, so its callers need no checks of their own to stop.
type lexer struct{ input }

// has reports whether text stands at i. It reads no further than the first difference.
func (l *lexer) has(i int, text string) bool {
	for j := range len(text) {
		if l.peek(i+j) != text[j] {
			return false
		}
	}
	return true
}

// take consumes text, if it is next.
func (l *lexer) take(text string) bool {
	if !l.has(0, text) {
		return false
	}
	l.pos += len(text)
	return true
}

// spaces returns the end of the white space at i.
func (l *lexer) spaces(i int) int {
	for isSpace(l.peek(i)) {
		i++
	}
	return i
}

// skipSpaces consumes white space and reports whether there was any.
func (l *lexer) skipSpaces() bool {
	found := false
	for isSpace(l.peek(0)) {
		l.pos++
		found = true
	}
	return found
}

// nameChars returns the end of the run of name characters at i.
func (l *lexer) nameChars(i int) int { return l.nameCharsUpTo(i, l.Limits.Name) }

func (l *lexer) nameCharsUpTo(i int, limit int64) int {
	end := i
	for l.peek(end) != 0 {
		end += nameCharsLen(l.buf[l.pos+end : l.end])
		if int64(end-i) > limit {
			l.failLimit(i, "Name", l.Limits.Name, "a name is longer than %d bytes")
		}
		if l.pos+end < l.end {
			break
		}
	}
	return end
}

// name returns the end of the name at i.
//
//	Name ::= NameStartChar (NameChar)*
func (l *lexer) name(i int, what string) int {
	end := l.nameChars(i)
	if !startsAnyName(l.slice(i, end)) {
		l.expected(i, what)
	}
	return end
}

// qualifiedName parses the name at i, and returns the length of its prefix and its end.
func (l *lexer) qualifiedName(i int, what string) (prefix, end int) {
	end = l.name(i, what)
	prefix, qualified := prefixLen(l.slice(i, end))
	if !qualified {
		l.tolerate(i, "%s is not a valid name: a colon must stand between a prefix and a local name (Lenient() reads it as a name with no prefix)",
			fault.Quote(l.slice(i, end)))
	}
	return prefix, end
}

// plainName parses the name at i, which may not have a colon, and returns its end.
func (l *lexer) plainName(i int, what string) int {
	end := l.name(i, what)
	if name := l.slice(i, end); bytes.IndexByte(name, ':') >= 0 {
		l.tolerate(i, "found %s, expected %s, which has no colon (Lenient() allows one)", fault.Quote(name), what)
	}
	return end
}

// attValue returns where the value whose opening quote is at i has its closing one.
//
//	AttValue ::= '"' ([^<&"] | Reference)* '"' | "'" ([^<&'] | Reference)* "'"
func (l *lexer) attValue(i int) (end int, flags attrFlags) {
	quote := l.peek(i)
	if !isQuote(quote) {
		l.expected(i, "a value in quotes")
		return i, 0
	}
	for end = i + 1; l.peek(end) != 0; {
		end = l.valueEnd(l.pos+end) - l.pos
		if int64(end-i-1) > l.Limits.Value {
			l.failValueTooLong(i)
			return i, 0
		}
		switch l.buf[l.pos+end] {
		case quote:
			return end, flags
		case 0:
			continue
		case '<':
			l.fail(end, "found '<' in an attribute value (write &lt;, or is a closing quote missing?)")
			return i, 0
		case '"', '\'':
		default:
			flags = dirty
		}
		end++
	}
	l.expected(end, "the value's closing quote")
	return i, 0
}

func (l *lexer) failValueTooLong(i int) {
	l.failLimit(i, "Value", l.Limits.Value, "an attribute value is longer than %d bytes")
}

const (
	commentOpen, commentClose = "<!--", "-->"
	cdataOpen, cdataClose     = "<![CDATA[", "]]>"
	procInstClose             = "?>"
)

// comment consumes the comment at pos, and returns its text if told to keep that.
//
//	Comment ::= '<!--' ((Char - '-') | ('-' (Char - '-')))* '-->'
func (l *lexer) comment(keep bool) []byte {
	delimiter := "--"
	if l.Mode == Lenient {
		delimiter = commentClose
	}
	end := l.until(len(commentOpen), delimiter, keep, `"-->" to end the comment`)
	if l.peek(end+2) != '>' {
		l.fail(end, `found "--" inside a comment (Lenient() reads on to "-->")`)
		return nil
	}
	var text []byte
	if keep {
		text = l.slice(len(commentOpen), end)
		// The closing delimiter's first hyphen counts, since the text may not end in one either.
		l.token.rewritten = l.Mode == Lenient && bytes.Contains(l.slice(len(commentOpen), end+1), []byte("--"))
	}
	l.pos += end + len(commentClose)
	return text
}

const misplacedDeclaration = "an XML declaration is written <?xml, and only at the start of the input (Lenient() ignores one elsewhere)"

// procInst consumes the processing instruction at pos, and returns its parts if told to keep them.
// They are nil for an XML declaration that Lenient ignores.
//
//	PI ::= '<?' PITarget (S (Char* - (Char* '?>' Char*)))? '?>'
func (l *lexer) procInst(keep bool) (target, text []byte) {
	nameEnd := l.plainName(len("<?"), "the target of a processing instruction")
	delimiter := procInstClose
	if bytes.EqualFold(l.slice(len("<?"), nameEnd), []byte("xml")) {
		l.tolerate(0, misplacedDeclaration)
		// A sloppy declaration lacks its '?', and a search for one would pass over elements.
		keep, delimiter = false, ">"
	}
	if !isSpace(l.peek(nameEnd)) && !l.has(nameEnd, procInstClose) {
		l.expected(nameEnd, `white space or "?>"`)
	}
	end := l.until(nameEnd, delimiter, keep, `"?>" to end the processing instruction`)
	if l.err != nil {
		return nil, nil
	}
	if keep {
		target, text = l.slice(len("<?"), nameEnd), l.slice(l.spaces(nameEnd), end)
	}
	l.pos += end + len(delimiter)
	return target, text
}

// until returns where the delimiter next stands, from i on. Unless told to keep them, it
// consumes the bytes before it as it goes, and so needs constant memory.
func (l *lexer) until(i int, delimiter string, keep bool, what string) int {
	start := i
	for l.peek(i+len(delimiter)-1) != 0 {
		j := bytes.Index(l.buf[l.pos+i:l.end], []byte(delimiter))
		if j >= 0 {
			i += j
		} else {
			// The window may end inside the delimiter.
			i = l.end - l.pos - (len(delimiter) - 1)
			for !utf8.RuneStart(l.buf[l.pos+i]) {
				i++
			}
		}
		switch {
		case keep && int64(i-start) > l.Limits.Value:
			l.failLimit(0, "Value", l.Limits.Value, "a comment, instruction or literal is longer than %d bytes")
		case j >= 0:
			return i
		case !keep:
			l.pos, i = l.pos+i, 0
		}
	}
	l.expected(l.end-l.pos, what)
	return 0
}
