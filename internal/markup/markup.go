// Package markup copies an element's content as markup that stands alone.
package markup

import (
	"bytes"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/kernel"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/scan"
)

const noDefault = ` xmlns=""`

// Copier copies content. Tokens keep their spelling wherever that means the same anywhere.
// Each outermost element gains the declarations that its subtree relies on.
type Copier struct {
	// Expand, if set, rewrites text and attribute values.
	Expand func([]byte) []byte
	// ForDefault prepares the copy for a place that has a default namespace: outermost elements
	// that rely on having none say so. A copy out of such a place drops that again.
	ForDefault bool

	s      *scan.Scanner
	out    []byte
	floor  int
	text   []byte // waits to be escaped
	gap    int    // in out, after the name of the outermost open element
	needed []string
	noted  map[string]bool
}

// Append appends the rest of the current element's content to dst, and brings s to its End.
func (c Copier) Append(dst []byte, s *scan.Scanner) ([]byte, bool) {
	c.s, c.out, c.floor = s, dst, s.Depth()
	s.ReportMisc = true
	defer func() { s.ReportMisc = false }()
	for {
		kind := s.Next()
		raw, verbatim := s.Raw()
		if verbatim = verbatim && (c.Expand == nil || kind > scan.Text); kind != scan.Text || verbatim {
			c.flushText()
		}
		switch {
		case kind == scan.Failed:
			return dst, false
		case kind == scan.Unresolved:
			s.FailUnresolved()
		case kind == scan.End && s.Depth() == c.floor:
			return c.out, true
		case kind == scan.End:
			c.end(raw, verbatim)
		case kind == scan.Start:
			c.start(raw, verbatim)
		case verbatim:
			c.copy(raw)
		case kind == scan.Text:
			c.text = append(c.text, s.Data...)
		case kind == scan.Comment:
			c.out = fmt.Appendf(c.out, "<!--%s-->", s.Data)
		default:
			c.out = fmt.Appendf(c.out, "<?%s %s?>", s.Target, s.Data)
		}
		if int64(len(c.out)-len(dst)+len(c.text)) > s.Limits.Value {
			s.FailTooLong()
		}
	}
}

func (c *Copier) copy(raw []byte) {
	// An entity's "]]" and the document's ">" were legal only while they stood apart.
	if bytes.HasPrefix(raw, []byte(">")) && bytes.HasSuffix(c.out, []byte("]]")) {
		c.out, raw = append(c.out, "&gt;"...), raw[1:]
	}
	c.out = append(c.out, raw...)
}

func (c *Copier) flushText() {
	if len(c.text) > 0 {
		c.escape(c.text, false)
		c.text = c.text[:0]
	}
}

func (c *Copier) escape(text []byte, attr bool) {
	if c.Expand != nil {
		text = c.Expand(text)
	}
	for rest := string(text); ; {
		var n int
		if c.out, n = kernel.AppendEscaped(c.out, rest, attr); n == len(rest) {
			return
		}
		// A control character that the mode tolerated stays a reference.
		c.out, rest = fmt.Appendf(c.out, "&#%d;", rest[n]), rest[n+1:]
	}
}

func (c *Copier) start(raw []byte, verbatim bool) {
	s, t := c.s, &c.s.Tag
	nameEnd := len(c.out) + 1 + len(s.Name())
	if verbatim {
		c.out = append(c.out, raw...)
	} else {
		c.spellTag()
	}
	if s.Depth() == c.floor+1 {
		c.gap = nameEnd
	}
	c.use(s.Prefix())
	for i := range t.Attrs {
		a := &t.Attrs[i]
		if a.IsDeclaration() || !s.Readable(a) {
			continue
		}
		if a.Prefixed() {
			c.use(t.Prefix(a))
		}
		if prefix := PrefixIn(t.Value(a)); prefix != nil {
			c.use(prefix)
		}
	}
}

func (c *Copier) spellTag() {
	t := &c.s.Tag
	c.out = append(append(c.out, '<'), c.s.Name()...)
	for i := range t.Attrs {
		a := &t.Attrs[i]
		c.out = fmt.Appendf(c.out, ` %s="`, t.Name(a))
		c.escape(t.Value(a), true)
		c.out = append(c.out, '"')
	}
	if c.s.SelfClosed() {
		c.out = append(c.out, '/')
	}
	c.out = append(c.out, '>')
}

// PrefixIn returns the prefix of a value that starts like a prefixed name, or nil.
func PrefixIn(value []byte) []byte {
	const longestName = 256
	if value = lexical.Trim(value); len(value) > longestName {
		return nil
	}
	// The rest is not checked, since names also stand first in values such as "ns:Item[3]" or an XPath.
	prefix, rest, _ := bytes.Cut(value, []byte{':'})
	if first, size := utf8.DecodeRune(rest); size > 0 && len(prefix) > 0 && scan.IsLocalName(string(first)) {
		return prefix
	}
	return nil
}

// use notes that the subtree relies on a prefix.
func (c *Copier) use(prefix []byte) {
	if c.noted[string(prefix)] || c.s.DeclaredInside(prefix, c.floor) {
		return
	}
	if space, _ := c.s.Resolve(prefix); space == scan.XMLSpace || space == "" && (len(prefix) > 0 || !c.ForDefault) {
		return
	}
	if c.noted == nil {
		c.noted = make(map[string]bool)
	}
	c.needed = append(c.needed, string(prefix))
	c.noted[string(prefix)] = true
}

func (c *Copier) end(raw []byte, verbatim bool) {
	s := c.s
	if verbatim {
		c.out = append(c.out, raw...)
	} else if !s.SelfClosed() {
		c.out = fmt.Appendf(c.out, "</%s>", s.Name())
	}
	if s.Pop(); s.Depth() > c.floor {
		return
	}
	if space, _ := s.Resolve(nil); space != "" && bytes.HasPrefix(c.out[c.gap:], []byte(noDefault)) {
		c.out = slices.Delete(c.out, c.gap, c.gap+len(noDefault))
	}
	var declarations []byte
	for _, prefix := range c.needed {
		space, _ := s.Resolve([]byte(prefix))
		declarations = AppendDeclaration(declarations, prefix, space)
	}
	c.out = slices.Insert(c.out, c.gap, declarations...)
	c.needed, c.noted = c.needed[:0], nil
}

// AppendDeclaration appends a namespace declaration, with the space before it.
// XML must be able to hold every character of space.
func AppendDeclaration(dst []byte, prefix, space string) []byte {
	if dst = append(dst, " xmlns"...); prefix != "" {
		dst = append(append(dst, ':'), prefix...)
	}
	dst, _ = kernel.AppendEscaped(append(dst, `="`...), space, true)
	return append(dst, '"')
}
