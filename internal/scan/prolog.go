package scan

import (
	"bytes"
	"io"
	"slices"

	"github.com/xmlcomb/x/internal/charset"
	"github.com/xmlcomb/x/internal/fault"
)

// document is what the prolog said, and how far the top level has come.
type document struct {
	begun, sawMarkup, sawDeclaration, sawDoctype bool
	inDTD                                        bool
	roots                                        int
	rootName                                     string
	standalone, version11                        bool
	sniffed                                      *charset.Encoding
	marked                                       bool // by a byte-order mark
	looksLike                                    string
}

const htmlPage = "an HTML page"

// ahead is the lookahead from pos.
func (in *input) ahead(i int) byte {
	if i >= windowSize {
		return 0
	}
	return in.glance(i)
}

// topLevel parses outside the root.
//
//	document ::= XMLDecl? Misc* (doctypedecl Misc*)? element Misc*
func (s *Scanner) topLevel() Kind {
	if !s.doc.begun {
		s.doc.begun = true
		s.begin()
		return s.opening()
	}
	textAllowed := s.Fragment && s.TopText
	if !textAllowed && s.skipSpaces() {
		return kindIf(s.ReportProlog, Outside)
	}
	switch c := s.peek(0); {
	case c == 0 && !s.InEntity():
		return s.endOfDocument()
	case c == '<':
		return s.topMarkup()
	case textAllowed:
		return s.content()
	case s.Mode != Strict && s.take(byteOrderMark):
		// Files that were joined, or given a header, keep their marks.
		s.doc.marked = s.doc.marked || !s.Fragment && s.Encoding() == nil
		return kindIf(s.ReportProlog, Outside)
	}
	return s.strayText()
}

// opening parses what can only stand first in the input.
func (s *Scanner) opening() Kind {
	ahead := lookahead(s.ahead)
	skipped := 0
	switch {
	case s.Mode == Strict && s.has(0, "<?xml") && isSpace(s.peek(len("<?xml"))):
		s.checkEncodingIsStated(declarationParser{&s.lexer}.parse())
		return kindIf(s.ReportProlog, Declaration)
	case s.Mode == Strict:
		s.checkEncodingIsStated(false)
	case s.Fragment && ahead.isDeclaration(ahead.blanks(0)):
		// Without the declaration, these blanks might be the start of the fragment's text.
		skipped = ahead.blanks(0)
	}
	if !s.Fragment && s.doc.looksLike == "" {
		skipped = ahead.notice(s.Mode)
		if skipped > 0 {
			s.tolerate(ahead.blanks(0), "found a message before the XML declaration (Lenient() skips it)")
		}
	}
	if s.err != nil {
		return Failed
	}
	s.pos += skipped
	return kindIf(s.ReportProlog && skipped > 0, Outside)
}

func (s *Scanner) checkEncodingIsStated(labelled bool) {
	if s.doc.sniffed != nil && !s.doc.marked && !labelled && s.Charset == "" {
		s.fail(0, "the input is %s, but has neither a byte-order mark nor an encoding declaration", s.doc.sniffed.Name())
	}
}

func (s *Scanner) endOfDocument() Kind {
	if s.endOfPiece() {
		return nothing
	}
	if s.source.stop != io.EOF || s.doc.roots == 0 && !s.Fragment {
		s.failStarved()
	}
	s.state |= atEnd
	return End
}

func (s *Scanner) topMarkup() Kind {
	s.doc.sawMarkup = true
	switch c := s.peek(1); {
	case c == '?' && lookahead(s.peek).isDeclaration(0):
		return s.declaration()
	case c == '?' || c == '/' || s.has(0, commentOpen) || s.Fragment && s.TopText && s.has(0, "<!["):
		return s.markup()
	case c == '!':
		p := dtdParser{s.references()}
		p.doctype()
		return kindIf(s.ReportProlog, Doctype)
	}
	return s.root()
}

// declaration parses a declaration at the top level. Strict reads its only one in opening.
func (s *Scanner) declaration() Kind {
	switch {
	case s.doc.roots > 0 && !s.Fragment:
		remedy := "Fragment() reads several"
		if s.rootMayBeNotice() {
			remedy += "; Lenient() skips a server's message before the declaration"
		}
		s.doc.rootName = "" // a second document is data, which not even Lenient may drop
		s.fail(0, "found a second document after the root element (%s)", remedy)
	case s.Mode == Strict:
		return s.markup()
	case !s.Fragment && (s.doc.sawDeclaration || s.doc.sawDoctype):
		s.tolerate(0, misplacedDeclaration)
	}
	declarationParser{&s.lexer}.parse()
	return kindIf(s.ReportProlog, Declaration)
}

// rootMayBeNotice reports whether Lenient would have searched beyond the root for a declaration.
func (in *input) rootMayBeNotice() bool {
	return in.Mode != Lenient && !in.Fragment && !in.doc.sawDeclaration && !in.doc.sawDoctype &&
		slices.Contains(firstNoticeTags, in.doc.rootName)
}

func (s *Scanner) root() Kind {
	name := s.slice(1, s.nameChars(1))
	if s.doc.roots > 0 && !s.Fragment {
		if string(name) == s.doc.rootName {
			// A second document is data, which not even Lenient may drop.
			s.doc.rootName = ""
		}
		s.fail(0, "found <%s> after the root element (Fragment() reads several roots)%s", fault.Cut(name), s.junkRemedy())
		return Failed
	}
	if bytes.EqualFold(name, []byte("html")) {
		s.doc.looksLike = htmlPage
	}
	s.doc.rootName = s.Intern(name)
	if s.state == outsideRoot && s.OpenAt(s.pos, 0, 0, nil, 0) {
		s.pinAll()
	} else if s.startTag() != Start {
		return Failed
	}
	s.doc.roots++
	return Start
}

func (in *input) strayText() Kind {
	if in.doc.roots > 0 {
		in.fail(0, "found text after the root element%s", in.junkRemedy())
		return Failed
	}
	if c := in.peek(0); !in.doc.sawMarkup && (c == '{' || c == '[') {
		in.doc.looksLike = "JSON"
	} else if in.isFileName() {
		in.doc.looksLike = "the name of a file, which DecodeFile takes"
	}
	in.expected(0, "'<' to start the root element")
	return Failed
}

// isFileName reports whether the input is a string in memory that names an XML file.
func (in *input) isFileName() bool {
	rest := in.buf[in.pos:in.end]
	return in.source.isReadString() && !in.doc.sawMarkup &&
		bytes.HasSuffix(rest, []byte(".xml")) && !bytes.ContainsAny(rest, "<\n")
}

// inJunk reports whether a syntax error here is junk after the root.
func (in *input) inJunk() bool {
	return in.doc.roots > 0 && in.Depth() == 0 && !in.Fragment && in.doc.rootName != ""
}

func (in *input) junkRemedy() string {
	if in.inJunk() {
		return " (Lenient() ignores junk after the root)"
	}
	return ""
}

// forgiveJunk ends the document instead of failing, where Lenient allows that.
func (in *input) forgiveJunk() Kind {
	if in.Mode != Lenient || in.err.Kind != fault.Syntax || !in.inJunk() {
		return Failed
	}
	in.forgive()
	if in.Wrap != nil && !in.drain() {
		return Failed
	}
	in.state |= atEnd
	return End
}
