package emit

import (
	"strings"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/scan"
)

// Markup says how to take content that is given as markup. The zero value takes it in the scope
// at hand, and passes it on as it is spelled.
type Markup struct {
	// StandsAlone is whether a name without a prefix is in no namespace, unless the markup declares
	// one. Declarations that the scope has already are then left out.
	StandsAlone bool
	// Exact refuses characters that the encoding lacks, whose references would read back as other markup.
	Exact bool
	// Indents applies Indent inside the markup.
	Indents bool
	// Bound, if set, has prefixes that the markup may use although they are not in scope.
	Bound markup.Bindings
}

// Markup checks content, and writes it. It does not keep text.
func (w *Writer) Markup(text string, how Markup) bool {
	if text == "" || !w.OK() {
		return w.OK()
	}
	text, outline, ok := w.check(text, how)
	if !ok || text == "" {
		return ok
	}
	followsRoot := w.roots > 0
	if w.depth == 0 && !w.countRoots(text, outline) {
		return false
	}
	w.CloseTag()
	w.Count++
	if how.Indents && w.Indents() {
		w.writeIndented(text, outline, followsRoot)
	} else {
		w.writeChecked(text)
	}
	return w.OK()
}

// check returns text as it is to be written, and its outline if that is known.
func (w *Writer) check(text string, how Markup) (checked string, outline *scan.Outline, ok bool) {
	if w.isReady(text, &how) {
		return text, &w.outline, true
	}
	text, err := (&placing{w, how}).prepare(text)
	if err != nil {
		w.Fail(err)
		return "", nil, false
	}
	return text, nil, w.mustHave(text, "the markup")
}

// isReady reports whether text is ordinary, well-formed, and right for this place as it is. If so, it sets w.outline.
func (w *Writer) isReady(text string, how *Markup) (ok bool) {
	if w.encoding != nil {
		return false
	}
	if how.StandsAlone && strings.IndexByte(text, '<') >= 0 && (w.defaultSpace != "" || strings.Contains(text, "xmlns")) {
		return false
	}
	// A value may refer to a prefix that is wanted but not yet declared.
	if w.declared < len(w.wanted.list) && strings.IndexByte(text, '<') >= 0 {
		return false
	}
	limits := w.Limits
	limits.Depth -= w.depth
	w.outline, ok = scan.PlainContent(text, &limits, func(prefix string) bool {
		space := w.SpaceOf(prefix)
		return space != "" && space == w.meant(prefix, how)
	})
	return ok
}

// writeChecked writes content that is well-formed by itself, so that it also is after what has been written.
func (w *Writer) writeChecked(text string) {
	switch {
	case text[0] == '>' || text[0] == ']':
		before, edge := w.lastTwo(), min(len(text), len("]>"))
		head, rest := markup.SplitSeam(before[:], []byte(text[:edge]))
		w.Out = append(append(w.Out, head...), rest...)
		text = text[edge:]
	case w.depth == 0 && strings.HasPrefix(text, byteOrderMark):
		w.Out, text = appendReference(w.Out, '\uFEFF'), text[len(byteOrderMark):]
	}
	// Long markup passes through the buffer in batches, so that the buffer need not grow.
	for len(text) > batch && w.sink != nil && w.holds == 0 && w.transcoder == nil && w.OK() {
		w.Out, text = append(w.Out, text[:batch]...), text[batch:]
		w.send(false)
	}
	w.Out = append(w.Out, text...)
}

// countRoots counts the elements of checked content that is in no element.
func (w *Writer) countRoots(text string, outline *scan.Outline) bool {
	hasText := false
	if outline != nil && !outline.HasText {
		w.roots += outline.Elements
	} else {
		s := w.scanChecked(text)
		defer s.Release()
		for kind := s.NextToken(); kind == scan.Start || kind == scan.Text; kind = s.NextToken() {
			if kind == scan.Start {
				w.roots++
				s.LeaveTo(1)
			} else {
				from, to := spanOf(s)
				hasText = hasText || strings.Trim(text[from:to], " \t\r\n") != ""
			}
		}
	}
	if !w.Fragment && (hasText || w.roots > 1) {
		return w.Failf(fault.Value, "%s is not one root element (Fragment() allows any content)", fault.Quote(text))
	}
	return true
}

const wrapperStart, wrapperEnd = "<_>", "</_>"

// scanChecked returns a scanner inside a wrapper around checked content. It is lenient, since the
// prefixes that are in scope are not declared.
func (w *Writer) scanChecked(text string) *scan.Scanner {
	s := scan.NewString(wrapperStart+text+wrapperEnd, &scan.Options{Mode: scan.Lenient, Limits: w.wrappedLimits(), Charset: "UTF-8"})
	s.NextToken()
	return s
}

// spanOf returns where the content has the latest token of a scanner from scanChecked.
func spanOf(s *scan.Scanner) (from, to int) {
	span := s.Span()
	return int(span.Start) - len(wrapperStart), int(span.End) - len(wrapperStart)
}

// wrappedLimits are the limits for content inside a wrapper that stands for the current element.
func (w *Writer) wrappedLimits() scan.Limits {
	limits := w.Limits
	limits.Depth -= w.depth - 1
	return limits
}
