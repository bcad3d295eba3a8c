package scan

import (
	"bytes"
	"io"

	"github.com/xmlcomb/x/internal/charset"
	"github.com/xmlcomb/x/internal/fault"
)

// document is what the prolog said, and how far the top level has come.
type document struct {
	begun, declared, sawMarkup, sawDoctype bool
	roots                                  int
	rootName                               string
	standalone, version11                  bool
	sniffed                                *charset.Encoding
	marked                                 bool // by a byte-order mark
	looksLike                              string
}

const htmlPage = "an HTML page"

// topLevel parses outside the root.
//
//	document ::= XMLDecl? Misc* (doctypedecl Misc*)? element Misc*
func (s *Scanner) topLevel() Kind {
	if !s.begun {
		s.begun = true
		s.detect()
	}
	if !s.declared {
		return s.begin()
	}
	textAllowed := s.Fragment && s.TopText
	if !textAllowed && s.skipSpaces() {
		return Outside
	}
	switch c := s.peek(0); {
	case c == 0 && s.divert&inEntity == 0:
		if s.stop != io.EOF || s.roots == 0 && !s.Fragment {
			s.failStarved()
		}
		s.divert |= atEnd
		return End
	case c != '<' && textAllowed:
		return s.content()
	case s.Fragment && s.Mode != Strict && s.take("\uFEFF"):
		return Outside // files that were joined keep their byte-order marks
	case c != '<':
		return s.strayText()
	}
	s.sawMarkup = true
	switch c := s.peek(1); {
	case c == '?' && s.Fragment && s.Mode != Strict && s.atDeclaration():
		s.declaration()
		return Declaration
	case c == '?' && s.roots > 0 && !s.Fragment && s.atDeclaration():
		s.rootName = "" // a second document is data, which not even Lenient may drop
		s.fail(0, "found a second document after the root element (Fragment() reads several)")
		return Failed
	case c == '?' || c == '/' || c == '!' && (s.has(2, "--") || textAllowed && s.has(2, "[")):
		return s.markup()
	case c == '!':
		s.doctype()
		return Doctype
	}
	return s.root()
}

func (s *Scanner) begin() Kind {
	if s.Mode != Strict && !s.Fragment && s.skipSpaces() {
		return Outside
	} else if s.Mode != Strict {
		// Unless a declaration follows, the space may be the start of the fragment's text.
		if i := s.spaces(0); i > 0 && s.has(i, "<?xml") && class[s.peek(i+len("<?xml"))] == space {
			s.pos += i
			return Outside
		}
	}
	s.declared = true
	kind, labelled := nothing, false
	if s.atDeclaration() {
		kind, labelled = Declaration, s.declaration()
	}
	if s.Mode == Strict && s.sniffed != nil && !s.marked && !labelled && s.Charset == "" {
		s.fail(0, "the input is %s, but has neither a byte-order mark nor an encoding declaration", s.sniffed.Name())
	}
	return kind
}

func (s *Scanner) root() Kind {
	nameEnd := s.nameChars(1)
	name := s.span(1, nameEnd)
	if s.roots > 0 && !s.Fragment {
		if string(name) == s.rootName {
			// A second document is data, which not even Lenient may drop.
			s.rootName = ""
		}
		s.fail(0, "found <%s> after the root element (Fragment() reads several roots)%s", fault.Cut(name), s.junkRemedy())
		return Failed
	}
	if bytes.EqualFold(name, []byte("html")) {
		s.looksLike = htmlPage
	}
	s.rootName = s.Intern(name)
	kind := s.startTag()
	if kind == Start {
		s.roots++
	}
	return kind
}

func (s *Scanner) strayText() Kind {
	if s.roots > 0 {
		s.fail(0, "found text after the root element%s", s.junkRemedy())
		return Failed
	}
	if c := s.peek(0); !s.sawMarkup && (c == '{' || c == '[') {
		s.looksLike = "JSON"
	} else if s.isFileName() {
		s.looksLike = "the name of a file, which DecodeFile takes"
	}
	s.expected(0, "'<' to start the root element")
	return Failed
}

// isFileName reports whether the input is a string in memory that names an XML file.
func (s *Scanner) isFileName() bool {
	rest := s.buf[s.pos:s.end]
	return s.reader == &s.memory && s.memory.Len() == 0 && !s.sawMarkup &&
		bytes.HasSuffix(rest, []byte(".xml")) && !bytes.ContainsAny(rest, "<\n")
}

// inJunk reports whether a syntax error here is junk after the root.
func (s *Scanner) inJunk() bool {
	return s.roots > 0 && s.Depth() == 0 && !s.Fragment && s.rootName != ""
}

func (s *Scanner) junkRemedy() string {
	if s.inJunk() {
		return " (Lenient() ignores junk after the root)"
	}
	return ""
}

// forgiveJunk ends the document instead of failing, where Lenient allows that.
func (s *Scanner) forgiveJunk() Kind {
	if s.Mode != Lenient || s.err.Kind != fault.Syntax || !s.inJunk() {
		return Failed
	}
	s.err, s.divert = nil, s.divert&^failed|atEnd
	return End
}

func (s *Scanner) atDeclaration() bool { return s.has(0, "<?xml") && class[s.peek(5)] == space }

// declaration reports whether the declaration at s.pos names an encoding.
//
//	XMLDecl ::= '<?xml' VersionInfo EncodingDecl? SDDecl? S? '?>'
func (s *Scanner) declaration() (labelled bool) {
	s.sawMarkup = true
	at, version, i := s.pseudoAttribute(len("<?xml"), "version")
	digits, isOne := bytes.CutPrefix(version, []byte("1."))
	if at == 0 {
		s.expected(s.spaces(i), `version="1.0" in the XML declaration`)
	} else if !isOne || len(digits) == 0 || len(bytes.Trim(digits, "0123456789")) > 0 {
		s.fail(at, "the XML version is %s, expected 1.0", fault.Quote(version))
	}
	s.version11 = s.Mode != Strict && string(version) == "1.1"

	at, label, i := s.pseudoAttribute(i, "encoding")
	if labelled = at > 0; labelled {
		if !isEncName(label) {
			s.fail(at, "%s is not the name of an encoding", fault.Quote(label))
		}
		s.checkLabel(at, label)
	}

	at, standalone, i := s.pseudoAttribute(i, "standalone")
	s.standalone = string(standalone) == "yes"
	if at > 0 && !s.standalone && string(standalone) != "no" {
		s.fail(at, `standalone is %s, expected "yes" or "no"`, fault.Quote(standalone))
	}

	if i = s.spaces(i); s.has(i, "?>") {
		s.pos += i + len("?>")
	} else {
		s.expected(i, `"?>" to end the XML declaration, after version, encoding and standalone in that order`)
	}
	return labelled
}

// pseudoAttribute parses S name Eq value at i, if it is there. at is where the value starts, or 0.
func (s *Scanner) pseudoAttribute(i int, name string) (at int, value []byte, end int) {
	j := s.spaces(i)
	if j == i || !s.has(j, name) {
		return 0, nil, i
	}
	if j = s.spaces(j + len(name)); s.peek(j) != '=' {
		s.expected(j, "'='")
	}
	j = s.spaces(j + 1)
	if end, _ = s.attValue(j); s.err != nil {
		return 0, nil, i
	}
	return j + 1, s.span(j+1, end), end + 1
}

// EncName ::= [A-Za-z] ([A-Za-z0-9._] | '-')*
func isEncName(label []byte) bool {
	for _, c := range label {
		if class[c] < nameChar {
			return false
		}
	}
	return len(label) > 0 && class[label[0]] == nameStart && label[0] != '_'
}
