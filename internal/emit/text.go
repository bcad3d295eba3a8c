package emit

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/kernel"
	"github.com/xmlcomb/x/internal/scan"
)

// Where is the place of a text, which decides how it is escaped.
type Where uint8

// The places. Unescaped is for a part of a text that is later escaped as a whole.
const (
	InText Where = iota
	InAttr
	InCDATA
	Unescaped
)

// TextPlace returns the place of an element's text.
func TextPlace(cdata bool) Where {
	if cdata {
		return InCDATA
	}
	return InText
}

const byteOrderMark = "\uFEFF"

// Escape writes text so that it reads back unchanged. An error does not stop the writer.
func (w *Writer) Escape(text string, where Where) (err error) {
	if where == InCDATA || where == Unescaped || w.respells {
		w.Out, err = w.appendText(w.Out, text, where)
		return err
	}
	// The usual case is all done by the kernel, which stops only at what XML cannot hold.
	start, taken := len(w.Out), 0
	w.Out, taken = kernel.AppendEscaped(w.Out, text, where == InAttr)
	if taken < len(text) {
		w.Out, err = w.appendText(w.Out[:start], text, where)
	}
	return err
}

// appendText is Escape for every case, to any buffer.
func (w *Writer) appendText(dst []byte, text string, where Where) ([]byte, error) {
	if where == Unescaped {
		return append(dst, text...), nil
	}
	if where == InCDATA {
		return w.appendCDATA(dst, text)
	}
	out, taken := kernel.AppendEscaped(dst, text, where == InAttr)
	if taken < len(text) {
		legal, err := w.legal(text)
		if err != nil {
			return dst, err
		}
		out, _ = kernel.AppendEscaped(out, legal[taken:], where == InAttr)
	}
	return w.Site.respell(w.refer(out, len(dst)), len(dst), where), nil
}

// firstIllegal returns the index and size of the first character that XML cannot hold, or size 0.
func firstIllegal(text string) (at, size int) {
	for at < len(text) {
		r, size := utf8.DecodeRuneInString(text[at:])
		if !scan.IsChar(r) || r == utf8.RuneError && size == 1 {
			return at, size
		}
		at += size
	}
	return at, 0
}

// legal returns text with the Replacement for what XML cannot hold. With none, that is an error.
func (w *Writer) legal(text string) (string, error) {
	at, size := firstIllegal(text)
	if size == 0 {
		return text, nil
	}
	if w.Replacement == nil {
		return "", illegalError(text, at)
	}
	var out strings.Builder
	for size > 0 {
		out.WriteString(text[:at])
		out.WriteString(*w.Replacement)
		text = text[at+size:]
		at, size = firstIllegal(text)
	}
	out.WriteString(text)
	return out.String(), nil
}

func illegalError(text string, at int) error {
	const remedy = "(the option ReplaceInvalid replaces or drops it; Base64 writes any bytes)"
	r, size := utf8.DecodeRuneInString(text[at:])
	if r == utf8.RuneError && size == 1 {
		return fmt.Errorf("%s has the byte 0x%02X at %d, which is not UTF-8 %s", fault.Quote(text), text[at], at, remedy)
	}
	return fmt.Errorf("%s has %U at byte %d, which XML cannot hold %s", fault.Quote(text), r, at, remedy)
}

func (w *Writer) lacks(r rune) bool { return w.encoding != nil && !w.encoding.Has(r) }

// refer replaces the characters of b[start:] that the encoding lacks with references.
func (w *Writer) refer(b []byte, start int) []byte {
	if w.encoding == nil {
		return b
	}
	first := bytes.IndexFunc(b[start:], w.lacks)
	if first < 0 {
		return b
	}
	rest := string(b[start+first:])
	b = b[:start+first]
	for _, r := range rest {
		if w.lacks(r) {
			b = appendReference(b, r)
		} else {
			b = utf8.AppendRune(b, r)
		}
	}
	return b
}

func appendReference(dst []byte, r rune) []byte {
	return append(strconv.AppendInt(append(dst, "&#"...), int64(r), 10), ';')
}

// mustHave fails if the encoding lacks a character of something that cannot use references.
func (w *Writer) mustHave(text, what string) bool {
	return w.encoding == nil || w.checkEncodable(text, what)
}

func (w *Writer) checkEncodable(text, what string) bool {
	for _, r := range text {
		if w.lacks(r) {
			return w.Failf(fault.Value, "%s has %q, which %s lacks", what, r, w.encoding.Name())
		}
	}
	return true
}

// QName writes a name as a value. Its prefix, if it has one, must be in scope.
func (w *Writer) QName(prefix, local string) bool {
	w.Out = appendName(w.Out, &Name{Prefix: prefix, Local: local})
	return w.mustHave(local, "a name") && w.OK()
}

// appendCDATA writes text as CDATA sections, broken around what a section cannot hold.
func (w *Writer) appendCDATA(dst []byte, text string) ([]byte, error) {
	text, err := w.legal(text)
	if err != nil {
		return dst, err
	}
	out, start := dst, 0
	for i, r := range text {
		if r == '>' && strings.HasSuffix(text[start:i], "]]") {
			out = appendSection(out, text[start:i])
			start = i
		} else if r == '\r' || w.lacks(r) {
			out = appendReference(appendSection(out, text[start:i]), r)
			start = i + utf8.RuneLen(r)
		}
	}
	return w.Site.respell(appendSection(out, text[start:]), len(dst), InCDATA), nil
}

func appendSection(dst []byte, text string) []byte {
	if text == "" {
		return dst
	}
	return append(append(append(dst, "<![CDATA["...), text...), "]]>"...)
}

// Content is content that is being written, from BeginContent to EndContent.
type Content struct {
	// From is where it starts in Out.
	From    int
	wasOpen bool
}

// BeginContent gets ready for text.
func (w *Writer) BeginContent() Content {
	wasOpen := w.open
	w.CloseTag()
	return Content{len(w.Out), wasOpen}
}

// EndContent reports whether any text was written. If not, the element can still close itself.
func (w *Writer) EndContent(c Content) (wrote bool) {
	if len(w.Out) == c.From {
		if c.wasOpen {
			w.Out, w.open = w.Out[:c.From-len(">")], true
		}
		return false
	}
	w.Count++
	if w.depth == 0 {
		w.checkTopText(c.From)
	}
	return true
}

// checkTopText looks at the text from Out[from] on, which is in no element.
func (w *Writer) checkTopText(from int) {
	if !w.Fragment {
		w.Failf(fault.Definition, "text needs an element: put a Child around the description")
	}
	// At the very start, a reader would take U+FEFF for a byte-order mark.
	if bytes.HasPrefix(w.Out[from:], []byte(byteOrderMark)) {
		w.Out = slices.Replace(w.Out, from, from+len(byteOrderMark), appendReference(nil, '\uFEFF')...)
	}
}

// Text writes a string as content.
func (w *Writer) Text(text string, where Where) bool {
	if text == "" {
		return w.OK()
	}
	content := w.BeginContent()
	w.FailValue(w.Escape(text, where))
	w.EndContent(content)
	return w.OK()
}

// Comment writes a comment. One that ends in a hyphen gets a space after it.
func (w *Writer) Comment(text string) bool {
	text, err := w.legal(text)
	if strings.Contains(text, "--") {
		return w.Failf(fault.Value, `a comment cannot hold "--", as %s does`, fault.Quote(text))
	}
	if !w.FailValue(err) || !w.mustHave(text, "a comment") {
		return false
	}
	w.CloseTag()
	isBeforeRoot := w.depth == 0 && w.roots == 0
	if !isBeforeRoot {
		w.NewLine()
	}
	w.Out = append(append(w.Out, "<!--"...), text...)
	if strings.HasSuffix(text, "-") {
		w.Out = append(w.Out, ' ')
	}
	w.Out = append(w.Out, "-->"...)
	if isBeforeRoot {
		w.NewLine()
	}
	w.Count++
	return true
}
