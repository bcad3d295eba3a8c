package scan

import (
	"bytes"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/fault"
)

var lineFeed = []byte{'\n'}

// Next returns the next token, by the general path.
func (s *Scanner) Next() Kind {
	for {
		s.token = token{start: s.pos}
		var kind Kind
		switch {
		case s.state&failed != 0:
		case s.state&textUnread != 0:
			s.state &^= textUnread
			s.token.rewritten, s.token.wasUnread = true, true
			s.Data, kind = s.unread.text, Text
		case s.state&atEnd != 0:
			kind = End
		case s.state&inCDATA != 0:
			kind = s.cdata(0)
		case s.state&outsideRoot != 0:
			kind = s.topLevel()
		default:
			kind = s.content()
		}
		if s.err != nil {
			return s.forgiveJunk()
		}
		if kind != nothing {
			return kind
		}
	}
}

func (s *Scanner) references() referenceParser { return referenceParser{&s.lexer, &s.dtd} }

// content ::= CharData? ((element | Reference | CDSect | PI | Comment) CharData?)*
func (s *Scanner) content() Kind {
	switch s.peek(0) {
	case 0:
		if s.InEntity() {
			s.leaveEntity()
		} else if !s.endOfPiece() {
			s.expected(0, "an end tag")
		}
		return nothing
	case '<':
		return s.markup()
	case '&':
		return s.reference()
	case '\r':
		return s.lineEnd(0)
	}
	end := s.TextEnd(s.pos)
	if end == s.pos {
		// The only mark left is that of the '>' of "]]>".
		at := s.locate(end)
		if !s.InEntity() {
			at.Column -= len("]]")
			at.Offset -= int64(width(s.lines.encoding, []byte("]]")))
		}
		s.stopAt(at, fault.New(fault.Syntax, `found "]]>" in text (write ]]&gt;)`))
	}
	s.Data, s.pos = s.buf[s.pos:end], end
	return Text
}

// lineEnd turns the CR or CRLF at i into a line feed. A CR in an entity came from a
// character reference, and stays.
func (s *Scanner) lineEnd(i int) Kind {
	s.Data = lineFeed
	if s.InEntity() {
		s.Data = s.slice(i, i+1)
	} else if s.peek(i+1) == '\n' {
		i++
	}
	s.pos += i + 1
	return Text
}

// reference parses the reference at pos, in an element's content.
func (s *Scanner) reference() Kind {
	r := s.references().inContent()
	kind := Text
	switch e := r.entity; {
	case s.err != nil:
		return Failed
	case r.unresolved != nil:
		s.Data, kind = r.unresolved, Unresolved
	case e == nil:
		s.scratch = utf8.AppendRune(s.scratch[:0], r.char)
		s.Data = s.scratch
	case e.literal:
		s.Data = e.text
	case e.plain:
		s.Data = e.text
		s.spend(0, len(e.text))
	default:
		s.enterEntity(e, r.size)
		return nothing
	}
	s.pos += r.size
	return kind
}

func (s *Scanner) markup() Kind {
	switch s.peek(1) {
	case '/':
		return s.endTag()
	case '?':
		target, text := s.procInst(s.ReportMisc)
		if target == nil {
			return nothing
		}
		s.Target, s.Data = target, s.unixLines(text)
		return ProcInst
	case '!':
		if s.has(0, commentOpen) {
			s.Data = s.unixLines(s.comment(s.ReportMisc))
			return kindIf(s.ReportMisc, Comment)
		}
		if s.has(0, cdataOpen) {
			s.state |= inCDATA
			s.token.opensCDATA = true
			return s.cdata(len(cdataOpen))
		}
		s.fail(0, `found "<!" that starts neither a comment nor a CDATA section`)
		return Failed
	}
	return s.startTag()
}

func kindIf(reported bool, kind Kind) Kind {
	if reported {
		return kind
	}
	return nothing
}

func (s *Scanner) startTag() Kind {
	p := tagParser{s.references(), &s.Tag, &s.ns}
	return p.startTag()
}

// endTag parses the tag at pos, which must close the current element.
//
//	ETag ::= '</' QName S? '>'
func (s *Scanner) endTag() Kind {
	nameEnd := s.nameChars(len("</"))
	name := s.slice(len("</"), nameEnd)
	switch {
	case s.Depth() == 0:
		s.fail(0, "found </%s>, but no element is open%s", fault.Cut(name), s.junkRemedy())
	case !bytes.Equal(name, s.Name()):
		s.fail(0, "found </%s>, expected </%s> to close the element%s", fault.Cut(name), fault.Cut(s.Name()), s.ofLine())
	case s.InEntity() && s.Depth() == s.expansion.innermost().depth:
		s.fail(0, "</%s> closes an element that began outside the entity", fault.Cut(name))
	}
	i := s.spaces(nameEnd)
	if s.peek(i) != '>' {
		s.expected(i, "'>' to finish the end tag")
		return Failed
	}
	s.pos += i + 1
	s.state |= atEnd
	return End
}

// cdata returns the next token, from i on, of a CDATA section.
//
//	CDSect ::= '<![CDATA[' (Char* - (Char* ']]>' Char*)) ']]>'
func (s *Scanner) cdata(i int) Kind {
	switch c := s.peek(i); {
	case c == 0:
		s.expected(i, `"]]>" to end the CDATA section`)
		return Failed
	case c == '\r':
		return s.lineEnd(i)
	case s.has(i, cdataClose):
		s.state &^= inCDATA
		s.Data = nil
		s.pos += i + len(cdataClose)
		return Text
	}
	// The first byte is plain text. The token ends before "]]>", or before what may yet become
	// that or a CRLF.
	start := s.pos + i
	rest, _, closed := bytes.Cut(s.buf[start+1:s.end], []byte(cdataClose))
	for n := 0; !closed && n < len("]]"); n++ {
		rest = bytes.TrimSuffix(rest, []byte("]"))
	}
	s.pos = start + 1 + len(bytes.TrimSuffix(rest, []byte("\r")))
	s.Data = s.unixLines(s.buf[start:s.pos])
	return Text
}

// unixLines returns text of the window with its line ends normalised. An entity's have been already.
func (s *Scanner) unixLines(text []byte) []byte {
	if s.InEntity() || bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	s.scratch = appendUnixLines(s.scratch[:0], text)
	return s.scratch
}

func appendUnixLines(dst, text []byte) []byte {
	for {
		line, rest, found := bytes.Cut(text, []byte{'\r'})
		dst = append(dst, line...)
		if !found {
			return dst
		}
		dst, text = append(dst, '\n'), bytes.TrimPrefix(rest, lineFeed)
	}
}
