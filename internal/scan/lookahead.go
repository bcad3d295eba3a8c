package scan

import (
	"slices"
	"strings"
)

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

// The HTML in which servers print their messages. A paragraph often has no end tag.
var (
	noticeTags = strings.Fields("b strong i em font span a code p pre div table tr th td h1 h2 h3 h4 br hr")
	voidTags   = strings.Fields("br hr p")
)

// notice returns the length of the message that a server has printed before the declaration, or 0.
// That is text and a little HTML. Any other element is data, as is one that has the root's name
// or encloses the declaration.
func (at lookahead) notice(mode Mode) int {
	start := at.blanks(0)
	if !at.mayStartNotice(start, mode) {
		return 0
	}
	open := make(map[string]int) // for each name met, how many of its elements are open
	i := start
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
		default:
			name, depth := at.tag(i)
			if name != "" && !slices.Contains(noticeTags, name) {
				return 0
			}
			open[name] += depth
			i++
		}
	}
	for name, count := range open {
		if count > 0 && (!slices.Contains(voidTags, name) || name == "p" && at.has(start, "<p")) {
			return 0
		}
	}
	root, _ := at.tag(at.doctype(at.misc(at.past(i, ">"))))
	if _, met := open[root]; met && root != "" {
		return 0
	}
	return i
}

// tag returns the name of the tag at i, in lower case, and what the tag adds to the depth.
// The name is "" if there is only a stray '<'.
func (at lookahead) tag(i int) (name string, depth int) {
	if at(i) != '<' {
		return "", 0
	}
	start, depth := i+len("<"), 1
	if at(start) == '/' {
		start, depth = start+1, -1
	}
	end := start
	for at(end) != '>' {
		if at(end) == 0 || at(end) == '<' {
			return "", 0
		}
		end++
	}
	name = strings.ToLower(at.name(start))
	if name == "" || at(end-1) == '/' {
		depth = 0
	}
	return name, depth
}

// mayStartNotice reports whether to search for a declaration after what stands at i. A search
// waits for input, so on an open connection it must not start at a likely root.
func (at lookahead) mayStartNotice(i int, mode Mode) bool {
	if at(i) != '<' {
		return true
	}
	isTag := func(name string) bool { return at.has(i+1, name) && !is(at(i+1+len(name)), nameChar|colon|wide) }
	// PHP starts with a line break, or else with "<b>Notice", "<b>Warning" and the like.
	if isTag("br") || at.has(i, "<b>") && 'A' <= at(i+len("<b>")) && at(i+len("<b>")) <= 'Z' {
		return true
	}
	return mode == Lenient && slices.ContainsFunc(firstNoticeTags, isTag)
}

var firstNoticeTags = strings.Fields("b strong font span p pre div hr h1 h2 h3 h4")
