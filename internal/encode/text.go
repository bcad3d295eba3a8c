package encode

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/kernel"
	"github.com/xmlcomb/x/internal/scan"
)

// context is where text is written.
type context uint8

const (
	inText context = iota
	inAttr
	inCDATA
	// unescaped is for a part of a scalar's text, which is escaped as a whole.
	unescaped
)

// bytesOf and stringOf share memory with their argument, so the result must not be changed or kept.
func bytesOf(s string) []byte  { return unsafe.Slice(unsafe.StringData(s), len(s)) }
func stringOf(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// escape writes text so that it reads back unchanged.
func (w *Writer) escape(text string, where context) error {
	if where == inCDATA {
		return w.cdata(text)
	}
	if where == unescaped {
		w.out = append(w.out, text...)
		return nil
	}
	start := len(w.out)
	var n int
	if w.out, n = kernel.AppendEscaped(w.out, text, where == inAttr); n < len(text) {
		return badCharacter(text, n)
	}
	if w.encoding != nil {
		w.out = w.refer(w.out, start)
	}
	return nil
}

func badCharacter(text string, at int) error {
	r, size := utf8.DecodeRuneInString(text[at:])
	if r == utf8.RuneError && size == 1 {
		return fmt.Errorf("%s has the byte 0x%02X at %d, which is not UTF-8 (Base64 writes any bytes)", fault.Quote(text), text[at], at)
	}
	return fmt.Errorf("%s has %U at byte %d, which XML cannot hold (Base64 writes any bytes)", fault.Quote(text), r, at)
}

// checkCharacters reports the first character of text that XML cannot hold.
func checkCharacters(text string) error {
	for i, r := range text {
		if !scan.IsChar(r) || r == utf8.RuneError && !strings.HasPrefix(text[i:], string(utf8.RuneError)) {
			return badCharacter(text, i)
		}
	}
	return nil
}

func (w *Writer) lacks(r rune) bool { return w.encoding != nil && !w.encoding.Has(r) }

// refer replaces the characters of b[start:] that the encoding lacks with references.
func (w *Writer) refer(b []byte, start int) []byte {
	if w.encoding == nil {
		return b
	}
	first := strings.IndexFunc(stringOf(b[start:]), w.lacks)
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
	if w.encoding == nil {
		return true
	}
	for _, r := range text {
		if w.lacks(r) {
			return w.fail(fault.Value, "%s has %q, which %s lacks", what, r, w.encoding.Name())
		}
	}
	return true
}

// cdata writes text as CDATA sections, broken around what a section cannot hold.
func (w *Writer) cdata(text string) error {
	if err := checkCharacters(text); err != nil {
		return err
	}
	section := func(s string) {
		if s != "" {
			w.out = append(append(append(w.out, "<![CDATA["...), s...), "]]>"...)
		}
	}
	start := 0
	for i, r := range text {
		if r == '>' && strings.HasSuffix(text[start:i], "]]") {
			section(text[start:i])
			start = i
		} else if r == '\r' || w.lacks(r) {
			section(text[start:i])
			w.out, start = appendReference(w.out, r), i+utf8.RuneLen(r)
		}
	}
	section(text[start:])
	return nil
}

// content writes text, which write appends, into the current element. An element that gets
// none can still close itself.
func (w *Writer) content(write func() error) (wrote bool, err error) {
	w.flushDeclarations()
	open, start := w.open, len(w.out)
	w.closeTag()
	from := len(w.out)
	if err = write(); len(w.out) == from {
		w.out, w.open = w.out[:start], open
		return false, err
	}
	if w.solid++; w.depth == 0 && !w.Fragment {
		w.fail(fault.Definition, "text needs an element: put a Child around the description")
	}
	return true, err
}

// plainText writes a string as content.
func (w *Writer) plainText(text string, where context) bool {
	if _, err := w.content(func() error { return w.escape(text, where) }); err != nil {
		w.Fail(fault.Wrap(fault.Value, err))
	}
	return w.err == nil
}

// comment writes a comment.
func (w *Writer) comment(text string) bool {
	if err := checkCharacters(text); err != nil {
		w.Fail(fault.Wrap(fault.Value, err))
	} else if strings.Contains(text, "--") {
		w.fail(fault.Value, `a comment cannot hold "--", as %s does`, fault.Quote(text))
	}
	if w.err != nil || !w.mustHave(text, "a comment") {
		return false
	}
	if w.closeTag(); w.depth > 0 || w.roots > 0 {
		w.newLine()
	}
	w.out = append(append(w.out, "<!--"...), text...)
	if strings.HasSuffix(text, "-") {
		w.out = append(w.out, ' ')
	}
	if w.out = append(w.out, "-->"...); w.depth == 0 && w.roots == 0 {
		w.newLine()
	}
	w.solid++
	return true
}
