package emit

import (
	"bytes"

	"github.com/xmlcomb/x/internal/charset"
)

// Site is a place in an existing document, with its author's habits. Output for it has no prolog,
// does not start with a line break, and stays in UTF-8.
type Site struct {
	// Bindings are in scope, outermost first.
	Bindings []Binding
	// Space is the namespace of the element around the place, and Depth how many are around it.
	Space string
	Depth int
	// Margin is the indentation of the place's own line.
	Margin string
	// LineEnd, EmptyEnd and Quote stand in for "\n", "/>" and '"', if they are set.
	LineEnd, EmptyEnd string
	Quote             byte
	// Encoding, if set, is the document's. What it lacks becomes references.
	Encoding *charset.Encoding
}

// AppendText appends text, escaped for a site.
func AppendText(dst []byte, text string, where Where, site *Site) ([]byte, error) {
	w := Writer{Options: Options{Site: site}, encoding: site.Encoding}
	return w.appendText(dst, text, where)
}

func (w *Writer) enterSite() {
	site := w.Site
	w.encoding, w.respells = site.Encoding, true
	w.depth, w.space, w.Fragment = site.Depth, site.Space, true
	for _, b := range site.Bindings {
		if b.Prefix == "" {
			w.defaultSpace = b.Space
		} else {
			w.inScope.push(b)
		}
	}
	w.outerBindings = len(w.inScope.list)
}

// The methods below give the usual spelling for a nil Site.

func (s *Site) quote() byte {
	if s == nil || s.Quote == 0 {
		return '"'
	}
	return s.Quote
}

func (s *Site) lineEnd() string {
	if s == nil || s.LineEnd == "" {
		return "\n"
	}
	return s.LineEnd
}

func (s *Site) emptyEnd() string {
	if s == nil || s.EmptyEnd == "" {
		return "/>"
	}
	return s.EmptyEnd
}

// respell adapts b[start:], which is escaped in the usual way.
func (s *Site) respell(b []byte, start int, where Where) []byte {
	switch {
	case where == InAttr && s.quote() == '\'':
		return replaceFrom(replaceFrom(b, start, "&quot;", `"`), start, "'", "&apos;")
	case where != InAttr && s.lineEnd() != "\n":
		return replaceFrom(b, start, "\n", s.LineEnd)
	}
	return b
}

func replaceFrom(b []byte, start int, old, replacement string) []byte {
	if !bytes.Contains(b[start:], []byte(old)) {
		return b
	}
	return append(b[:start], bytes.ReplaceAll(b[start:], []byte(old), []byte(replacement))...)
}
