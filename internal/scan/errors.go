package scan

import (
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/charset"
	"github.com/xmlcomb/x/internal/fault"
)

// Stop ends the scan with err, unless it has ended already. Every later token is Failed.
func (s *Scanner) Stop(err *fault.Error) {
	if s.err == nil {
		s.err = err
		s.divert |= failed
		// With nothing left to read, every loop of the general path ends.
		s.end = s.pos
	}
}

func (s *Scanner) stopAt(at fault.Position, err *fault.Error) {
	if s.err != nil {
		return
	}
	err.Position, err.Path = at, s.Path()
	if n := len(s.suspended); n > 0 {
		err.Message += fmt.Sprintf(" (in the entity %q)", fault.Cut(s.suspended[n-1].entity.name))
	}
	if err.Kind == fault.Syntax {
		err.Message += s.FormatHint()
	}
	s.Stop(err)
}

// FormatHint returns a clause that names what the input looks like, if that is not XML.
func (s *Scanner) FormatHint() string {
	if s.looksLike == "" {
		return ""
	}
	return "; the input looks like " + s.looksLike
}

// fail reports a syntax error at i bytes after s.pos. If the parser ran out of input on
// its way there, that is the true cause, and is reported instead.
func (s *Scanner) fail(i int, format string, args ...any) {
	if s.starved {
		s.failStarved()
		return
	}
	s.stopAt(s.locate(s.pos+i), fault.New(fault.Syntax, format, args...))
}

// expected reports that what stands at i is not what the grammar needs.
func (s *Scanner) expected(i int, what string) {
	found := "the end of the entity"
	if s.peek(i) != 0 {
		r, _ := utf8.DecodeRune(s.buf[s.pos+i:])
		found = fmt.Sprintf("%q", r)
	}
	s.fail(i, "found %s, expected %s", found, what)
}

// LimitError describes a limit that was passed. what has a %d for the limit.
func LimitError(field string, limit int64, what string) *fault.Error {
	return fault.New(fault.Limit, what+" (raise it with Limit(Limits{%s: n}))", limit, field)
}

func (s *Scanner) failLimit(i int, field string, limit int64, what string) {
	s.stopAt(s.locate(s.pos+i), LimitError(field, limit, what))
}

// FailTooLong reports that the current element's text is too long to hold.
func (s *Scanner) FailTooLong() {
	s.stopAt(s.ElementPosition(), LimitError("Value", s.Limits.Value, "the text is longer than %d bytes"))
}

// FailUnresolved reports that the latest token, an Unresolved, stands in text that is being read.
func (s *Scanner) FailUnresolved() { s.stopAt(s.TextPosition(), unresolvedError(s.Data)) }

func unresolvedError(name []byte) *fault.Error {
	remedy := "the Entities option can supply it"
	if _, ok := htmlEntity(name); ok {
		remedy = "Lenient() knows HTML's entities, or " + remedy
	}
	return fault.New(fault.Syntax, "the entity &%s; is defined outside the document, and nothing external is read (%s)",
		fault.Cut(name), remedy)
}

// failStarved reports why there is no input beyond the window.
func (s *Scanner) failStarved() {
	if s.err != nil {
		return
	}
	err := fault.Wrap(fault.External, s.stop)
	if own, ok := s.stop.(*characterError); ok { //nolint:errorlint // never wrapped
		err = &fault.Error{Kind: fault.Syntax, Message: own.message, Cause: own.cause}
		if s.looksLike != "" && !s.sawMarkup {
			err.Message = "found binary data, expected XML" // no option would help
		}
	} else if bad, ok := errors.AsType[*charset.BadBytes](s.stop); ok {
		err = fault.New(fault.Syntax, "%v (the Charset option names the true encoding)", bad)
		if bad.Truncated {
			err.Cause = io.ErrUnexpectedEOF
		}
	} else if s.stop == io.EOF {
		err = &fault.Error{Kind: fault.Syntax, Message: s.earlyEnd(), Cause: io.ErrUnexpectedEOF}
	}
	s.stopAt(s.locate(s.end), err)
}

func (s *Scanner) earlyEnd() string {
	switch depth := s.Depth(); {
	case depth > 0:
		return fmt.Sprintf("the input ends early: <%s> of line %d is not closed",
			fault.Cut(s.nameAt(depth)), s.PositionAt(depth).Line)
	case s.roots > 0:
		return "the input ends early, inside markup"
	case s.pos == s.end && !s.sawMarkup:
		return "the input is empty"
	}
	return "the input ends early, with no root element"
}

// characterError is a byte or character that XML cannot hold.
type characterError struct {
	message string
	cause   error
}

func (e *characterError) Error() string { return e.message }

const strayByteRemedy = " (the Charset option names the true encoding; Lenient() reads stray bytes as Windows-1252)"

func badCharacter(b []byte) error {
	r, _ := utf8.DecodeRune(b)
	if r == utf8.RuneError {
		return &characterError{message: fmt.Sprintf("the byte 0x%02X is not valid UTF-8", b[0]) + strayByteRemedy}
	}
	kind := "character"
	if r < ' ' {
		kind = "control character"
	}
	return &characterError{message: fmt.Sprintf("the %s %U is not allowed in XML (Lenient() drops it)", kind, r)}
}

func cutCharacter(first byte) error {
	message := fmt.Sprintf("the input ends inside the UTF-8 character that starts with 0x%02X", first)
	return &characterError{message + strayByteRemedy, io.ErrUnexpectedEOF}
}
