package scan

import "strings"

// lookahead returns byte i of the start of the input, or 0 if there is none within reach. It
// serves both the raw bytes, whose label is wanted before their encoding is known, and the window.
// Its methods read no further than they must.
type lookahead func(i int) byte

const byteOrderMark = "\uFEFF"

// has reports whether text, which is in lower case, stands at i in any case.
func (at lookahead) has(i int, text string) bool {
	for j := range len(text) {
		if c := at(i + j); c != text[j] && (c < 'A' || c > 'Z' || c|0x20 != text[j]) {
			return false
		}
	}
	return true
}

func (at lookahead) spaces(i int) int {
	for isSpace(at(i)) {
		i++
	}
	return i
}

// blanks returns the end of the white space and byte-order marks at i.
func (at lookahead) blanks(i int) int {
	i = at.spaces(i)
	for at.has(i, byteOrderMark) {
		i = at.spaces(i + len(byteOrderMark))
	}
	return i
}

// past returns the end of the next delimiter from i on, or else of what is within reach.
func (at lookahead) past(i int, delimiter string) int {
	for ; at(i) != 0; i++ {
		if at.has(i, delimiter) {
			return i + len(delimiter)
		}
	}
	return i
}

// name returns the run of name characters at i, taking every wide character for one.
func (at lookahead) name(i int) string {
	var name []byte
	for ; is(at(i), nameChar|colon|wide); i++ {
		name = append(name, at(i))
	}
	return string(name)
}

// isDeclaration reports whether an XML declaration starts at i, however it is spelled.
func (at lookahead) isDeclaration(i int) bool {
	if !at.has(i, "<?") {
		return false
	}
	i = at.spaces(i + len("<?"))
	return at.has(i, "xml") && (!is(at(i+len("xml")), nameChar|colon|wide) || at.has(i, "xmlversion="))
}

// misc returns the end of the blanks, comments and instructions at i.
func (at lookahead) misc(i int) int {
	for {
		i = at.blanks(i)
		switch {
		case at.has(i, commentOpen):
			i = at.past(i+len(commentOpen), commentClose)
		case at.has(i, "<?") && !at.isDeclaration(i):
			i = at.past(i+len("<?"), procInstClose)
		default:
			return i
		}
	}
}

// doctype returns the likely end of the DOCTYPE at i and of the misc after it, or i if there is none.
func (at lookahead) doctype(i int) int {
	if !at.has(i, "<!doctype") {
		return i
	}
	for at(i) != 0 && at(i) != '>' {
		if at(i) == '[' {
			return at.misc(at.past(i, "]>"))
		}
		i++
	}
	return at.misc(i + 1)
}

// declaration returns where the first declaration starts, if the mode allows what precedes it.
func (at lookahead) declaration(o *Options) (int, bool) {
	i := at.misc(0)
	if o.Mode == Lenient && !o.Fragment {
		if end := at.notice(o.Mode); end > 0 {
			return end, true
		}
		i = at.doctype(i)
	}
	return i, at.isDeclaration(i)
}

// notice returns the length of the message that a server has printed before the declaration, or 0.
// That is text or HTML, in which no element has the name of the root: such an element is data.
func (at lookahead) notice(mode Mode) int {
	i := at.blanks(0)
	if !at.mayStartNotice(i, mode) {
		return 0
	}
	// A declaration inside the first element belongs to that, unless HTML gives it no end tag.
	first, open := "", 0
	if at(i) == '<' && !at.has(i, "<br") && !at.has(i, "<hr") {
		first = at.name(i + 1)
	}
	names := make(map[string]bool)
	for !at.isDeclaration(i) {
		switch {
		case at(i) == 0:
			return 0
		case at(i) != '<':
			i++
		case at.has(i, commentOpen):
			i = at.past(i+len(commentOpen), commentClose)
		case at.has(i, "<![cdata["):
			i = at.past(i, cdataClose)
		case at(i+1) == '?':
			i = at.past(i, procInstClose)
		case at(i+1) == '/':
			if at.name(i+len("</")) == first {
				open--
			}
			i++
		default:
			name := at.name(i + 1)
			names[name] = true
			if name == first {
				open++
			}
			i++
		}
	}
	root := at.doctype(at.misc(at.past(i, ">")))
	if first != "" && open > 0 || at(root) == '<' && names[at.name(root+1)] {
		return 0
	}
	return i
}

// mayStartNotice reports whether to search for a declaration after what stands at i. A search
// waits for input, so on an open connection it must not start at a likely root.
func (at lookahead) mayStartNotice(i int, mode Mode) bool {
	if at(i) != '<' {
		return true
	}
	isTag := func(tag string) bool { return at.has(i+1, tag) && !is(at(i+1+len(tag)), nameChar|colon|wide) }
	// PHP starts with a line break, or else with "<b>Notice", "<b>Warning" and the like.
	if isTag("br") || at.has(i, "<b>") && 'A' <= at(i+len("<b>")) && at(i+len("<b>")) <= 'Z' {
		return true
	}
	if mode != Lenient {
		return false
	}
	for tag := range strings.FieldsSeq("b strong font span p pre div hr h1 h2 h3 h4") {
		if isTag(tag) {
			return true
		}
	}
	return false
}
