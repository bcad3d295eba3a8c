package scan

import (
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/charset"
	"github.com/xmlcomb/x/internal/fault"
)

// Err returns the error that stopped the scanner, if any.
func (in *input) Err() *fault.Error { return in.err }

// Stop ends the scan with err, unless it has ended already. Every later token is Failed.
func (in *input) Stop(err *fault.Error) {
	if in.err == nil {
		in.err = err
		in.state |= failed
		// With nothing left to read, every loop of the general path ends.
		in.hidden, in.end = in.end-in.pos, in.pos
	}
}

// forgive takes back the error, for Lenient to go on from pos.
func (in *input) forgive() {
	in.err = nil
	in.state &^= failed
	in.hidden, in.end = 0, in.end+in.hidden
}

func (in *input) stopAt(at fault.Position, err *fault.Error) {
	if in.err != nil {
		return
	}
	err.Position, err.Path = at, in.Path()
	if in.doc.inDTD && err.Kind != fault.External {
		err.Message = "in the DTD: " + err.Message
	}
	if in.InEntity() {
		err.Message += fmt.Sprintf(" (in the entity %q)", fault.Cut(in.expansion.innermost().entity.name))
	}
	if err.Kind == fault.Syntax {
		err.Message += in.formatHint()
	}
	in.Stop(err)
}

// FormatHint returns a clause for a root that is not the expected one: what the input looks like.
func (in *input) FormatHint() string {
	// Other formats have roots named b and p.
	if in.Depth() == 1 && in.rootMayBeNotice() && len(in.doc.rootName) > 1 {
		return "; if that starts a server's message before the XML declaration, Lenient() skips it"
	}
	return in.formatHint()
}

// formatHint returns a clause that names what the input looks like, if that is not XML.
func (in *input) formatHint() string {
	if in.doc.looksLike == "" {
		return ""
	}
	return "; the input looks like " + in.doc.looksLike
}

// fail reports a syntax error at i bytes after pos. If the parser ran out of input on
// its way there, that is the true cause, and is reported instead.
func (in *input) fail(i int, format string, args ...any) {
	if in.err != nil {
		return
	}
	if in.source.starved {
		in.failStarved()
		return
	}
	in.stopAt(in.locate(in.pos+i), fault.New(fault.Syntax, format, args...))
}

// tolerate is fail for a fault that Lenient reads. The message says how.
func (in *input) tolerate(i int, format string, args ...any) {
	in.token.rewritten = true
	if in.Mode != Lenient {
		in.fail(i, format, args...)
	}
}

// expected reports that what stands at i is not what the grammar needs.
func (in *input) expected(i int, what string) {
	found := "the end of the entity"
	if in.peek(i) != 0 {
		r, _ := utf8.DecodeRune(in.buf[in.pos+i:])
		found = fmt.Sprintf("%q", r)
	}
	in.fail(i, "found %s, expected %s", found, what)
}

// LimitError describes a limit that was passed. what has a %d for the limit.
func LimitError(field string, limit int64, what string) *fault.Error {
	if field == "Depth" && limit == MaxRecursion {
		return fault.New(fault.Limit, what+" (that is the ceiling of Limits.Depth)", limit)
	}
	return fault.New(fault.Limit, what+" (raise it with Limit(Limits{%s: n}))", limit, field)
}

func (in *input) failLimit(i int, field string, limit int64, what string) {
	in.stopAt(in.locate(in.pos+i), LimitError(field, limit, what))
}

// FailTooLong reports that the current element's text is too long to hold.
func (in *input) FailTooLong() {
	in.stopAt(in.ElementPosition(), LimitError("Value", in.Limits.Value, "the text is longer than %d bytes"))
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
func (in *input) failStarved() {
	if in.err != nil {
		return
	}
	stop := in.source.stop
	err := fault.Wrap(fault.External, stop)
	if own, ok := stop.(*characterError); ok { //nolint:errorlint // never wrapped
		err = &fault.Error{Kind: fault.Syntax, Message: own.message, Cause: own.cause}
		if in.doc.looksLike != "" && !in.doc.sawMarkup {
			err.Message = "found binary data, expected XML" // Lenient would not help
		}
	} else if bad, ok := errors.AsType[*charset.BadBytes](stop); ok {
		err = fault.New(fault.Syntax, "%v (the Charset option names the true encoding)", bad)
		if bad.Truncated {
			err.Cause = io.ErrUnexpectedEOF
		}
	} else if stop == io.EOF {
		err = &fault.Error{Kind: fault.Syntax, Message: in.earlyEnd(), Cause: io.ErrUnexpectedEOF}
	}
	in.stopAt(in.locate(in.end), err)
}

// ofLine returns a clause that gives the line on which the current element began.
func (in *input) ofLine() string {
	if in.LinesUnknown {
		return ""
	}
	return fmt.Sprintf(" of line %d", in.ElementPosition().Line)
}

func (in *input) earlyEnd() string {
	switch {
	case in.Depth() > 0:
		return fmt.Sprintf("the input ends early: <%s>%s is not closed", fault.Cut(in.Name()), in.ofLine())
	case in.doc.roots > 0:
		return "the input ends early, inside markup"
	case in.pos == in.end && !in.doc.sawMarkup:
		return "the input is empty"
	}
	return "the input ends early, with no root element"
}
