package scan

import (
	"bytes"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/fault"
)

// nothing is what a parser of the general path returns when it consumed input that makes no token.
const nothing = Kind(255)

var lineFeed = []byte{'\n'}

// Next returns the next token, by the general path.
func (s *Scanner) Next() Kind {
	for {
		s.tokenAt, s.rewritten, s.openedCDATA = s.pos, false, false
		if s.divert&textHeld == 0 {
			s.held = nil
		}
		var kind Kind
		switch {
		case s.divert&failed != 0:
		case s.divert&textHeld != 0:
			s.divert &^= textHeld
			s.Data, s.rewritten, kind = s.held, true, Text
		case s.divert&atEnd != 0:
			kind = End
		case s.divert&inCDATA != 0:
			kind = s.cdata(0)
		case s.divert&outsideRoot != 0:
			kind = s.topLevel()
			if !s.ReportProlog && (kind == Declaration || kind == Doctype || kind == Outside) {
				kind = nothing
			}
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

// content ::= CharData? ((element | Reference | CDSect | PI | Comment) CharData?)*
func (s *Scanner) content() Kind {
	switch s.peek(0) {
	case 0:
		if s.divert&inEntity != 0 {
			s.leaveEntity()
		} else if !s.endOfPiece() {
			s.expected(0, "an end tag")
		}
		return nothing
	case '<':
		return s.markup()
	case '&':
		return s.contentReference()
	case '\r':
		return s.lineEnd(0)
	}
	end := s.nextTextMark(s.pos)
	if end == s.pos {
		at := s.locate(end)
		if s.divert&inEntity == 0 {
			at.Column -= len("]]")
			at.Offset -= int64(width(s.encoding, []byte("]]")))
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
	if s.divert&inEntity != 0 {
		s.Data = s.span(i, i+1)
	} else if s.peek(i+1) == '\n' {
		i++
	}
	s.pos += i + 1
	return Text
}

func (s *Scanner) markup() Kind {
	switch s.peek(1) {
	case '/':
		return s.endTag()
	case '?':
		return s.procInst()
	case '!':
		if s.has(2, "--") {
			return s.comment()
		}
		if s.has(2, "[CDATA[") {
			s.divert, s.openedCDATA = s.divert|inCDATA, true
			return s.cdata(len("<![CDATA["))
		}
		s.fail(0, `found "<!" that starts neither a comment nor a CDATA section`)
		return Failed
	}
	return s.startTag()
}

// cdata returns the next piece, from i on, of a CDATA section.
//
//	CDSect ::= '<![CDATA[' (Char* - (Char* ']]>' Char*)) ']]>'
func (s *Scanner) cdata(i int) Kind {
	switch c := s.peek(i); {
	case c == 0:
		s.expected(i, `"]]>" to end the CDATA section`)
		return Failed
	case c == '\r':
		return s.lineEnd(i)
	case s.has(i, "]]>"):
		s.divert &^= inCDATA
		s.Data = nil
		s.pos += i + len("]]>")
		return Text
	}
	// The first byte is plain text. The piece ends before the next one that may not be.
	start := s.pos + i
	end := s.end
	if j := bytes.IndexByte(s.buf[start+1:end], ']'); j >= 0 {
		end = start + 1 + j
	}
	if j := bytes.IndexByte(s.buf[start:end], '\r'); j >= 0 {
		s.Data, s.pos = s.unixLines(start, end)
		return Text
	}
	s.Data, s.pos = s.buf[start:end], end
	return Text
}

// unixLines returns buf[start:end] with its line ends normalised, and where it stopped:
// before a last CR, whose LF may be yet to come.
func (s *Scanner) unixLines(start, end int) ([]byte, int) {
	if s.divert&inEntity != 0 {
		return s.buf[start:end], end
	}
	if s.buf[end-1] == '\r' {
		end--
	}
	s.scratch = appendUnixLines(s.scratch[:0], s.buf[start:end])
	return s.scratch, end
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

// Comment ::= '<!--' ((Char - '-') | ('-' (Char - '-')))* '-->'
func (s *Scanner) comment() Kind {
	const open = len("<!--")
	end := s.until(open, "--", s.ReportMisc, `"-->" to end the comment`)
	if s.peek(end+2) != '>' {
		s.fail(end, `found "--" inside a comment`)
		return Failed
	}
	return s.misc(Comment, open, end, len("-->"))
}

// PI ::= '<?' PITarget (S (Char* - (Char* '?>' Char*)))? '?>'
func (s *Scanner) procInst() Kind {
	nameEnd := s.plainName(2, "the target of a processing instruction")
	if bytes.EqualFold(s.span(2, nameEnd), []byte("xml")) {
		s.fail(0, "an XML declaration is written <?xml, and only at the start of the input%s", s.junkRemedy())
	}
	if class[s.peek(nameEnd)] != space && !s.has(nameEnd, "?>") {
		s.expected(nameEnd, `white space or "?>"`)
	}
	end := s.until(nameEnd, "?>", s.ReportMisc, `"?>" to end the processing instruction`)
	if s.err != nil {
		return Failed
	}
	if s.ReportMisc {
		s.Target = s.span(2, nameEnd)
		nameEnd = s.spaces(nameEnd)
	}
	return s.misc(ProcInst, nameEnd, end, len("?>"))
}

// misc consumes a comment or processing instruction whose text runs from i to end.
func (s *Scanner) misc(kind Kind, i, end, closeLen int) Kind {
	if !s.ReportMisc {
		kind = nothing
	} else if s.Data = s.span(i, end); s.divert&inEntity == 0 && bytes.IndexByte(s.Data, '\r') >= 0 {
		s.scratch = appendUnixLines(s.scratch[:0], s.Data)
		s.Data = s.scratch
	}
	s.pos += end + closeLen
	return kind
}

// until returns where the delimiter next stands, from i on. Unless told to keep them, it
// consumes the bytes before it as it goes, and so needs constant memory.
func (s *Scanner) until(i int, delimiter string, keep bool, what string) int {
	start := i
	for s.peek(i+len(delimiter)-1) != 0 {
		j := bytes.Index(s.buf[s.pos+i:s.end], []byte(delimiter))
		if j >= 0 {
			i += j
		} else {
			i = s.end - s.pos - (len(delimiter) - 1)
			for !utf8.RuneStart(s.buf[s.pos+i]) {
				i++
			}
		}
		if keep && int64(i-start) > s.Limits.Value {
			s.failLimit(0, "Value", s.Limits.Value, "a comment, instruction or literal is longer than %d bytes")
		} else if j >= 0 {
			return i
		} else if !keep {
			s.pos, i = s.pos+i, 0
		}
	}
	s.expected(s.end-s.pos, what)
	return 0
}
