package markup

import (
	"bytes"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/kernel"
	"github.com/xmlcomb/x/internal/scan"
)

// Copier copies content. Tokens keep their spelling wherever that means the same anywhere.
// Each outermost element gains the declarations that its subtree relies on.
type Copier struct {
	// Expand, if set, rewrites text and attribute values.
	Expand func([]byte) []byte
	// Refer, if set, turns characters of escaped[start:] into references.
	Refer func(escaped []byte, start int) []byte
	// To is where the copy goes. With none, the copy stands alone.
	To Place
	// KeepsRepeats keeps the declarations that To has already.
	KeepsRepeats bool
	// InScope makes a copy for the scope that the content has: no declaration is added or removed.
	InScope bool

	s     *scan.Scanner
	out   []byte
	floor int
	// run is the text since the latest markup, of which run[copied:] waits to be escaped.
	run    []byte
	copied int
	// gap is where, in out, the name of the outermost open element ends.
	gap int
	// relied are the prefixes, "" among them, that this element's subtree takes from it or from outside.
	relied prefixSet
	// added and spelled are room for declarations.
	added, spelled []byte
}

// Place is a point in a document that is being written.
type Place interface {
	// InScope returns the namespace that a prefix has there, or "".
	InScope(prefix string) string
	// Meant returns the namespace of a prefix that the markup uses but does not declare.
	Meant(prefix string) string
}

// Append appends the rest of the current element's content to dst, and brings s to its End.
func (c Copier) Append(dst []byte, s *scan.Scanner) ([]byte, bool) {
	c.s, c.out, c.floor = s, dst, s.Depth()
	s.ReportMisc = true
	defer func() { s.ReportMisc = false }()
	respells := c.Expand != nil || c.Refer != nil
	for {
		kind := s.NextToken()
		if kind == scan.Failed {
			return dst, false
		}
		raw, verbatim := s.Raw()
		if kind != scan.Text {
			c.endRun(kind)
		}
		switch kind {
		case scan.Start:
			c.start(raw, verbatim && !respells)
		case scan.End:
			if s.Depth() == c.floor {
				return c.out, s.Err() == nil
			}
			c.end(raw, verbatim)
		case scan.Text:
			c.text(raw, verbatim && !respells)
		case scan.Unresolved:
			s.FailUnresolved()
		default:
			c.misc(kind, raw, verbatim)
		}
		if int64(len(c.out)-len(dst)+len(c.run)-c.copied) > s.Limits.Value {
			s.FailTooLong()
		}
	}
}

func (c *Copier) text(raw []byte, verbatim bool) {
	if !verbatim {
		c.run = append(c.run, c.s.Data...)
		return
	}
	c.escape(c.run[c.copied:], false)
	head, rest := SplitSeam(c.out, raw)
	c.out = append(append(c.out, head...), rest...)
	if !c.InScope && c.s.Depth() > c.floor {
		c.run = append(c.run, c.s.Data...)
	}
	c.copied = len(c.run)
}

// endRun finishes the text before a token of the given kind.
func (c *Copier) endRun(next scan.Kind) {
	if len(c.run) == 0 {
		return
	}
	text := c.expanded(c.run)
	c.escape(text[c.copied:], false)
	depth, shadowed := c.s.Depth(), false
	if next == scan.Start {
		// The scanner is in the next element by now, whose declarations do not apply to the text.
		depth--
		shadowed = slices.ContainsFunc(c.s.Tag.Attrs, func(a scan.Attr) bool { return a.IsDeclaration() })
	}
	if !c.InScope && depth > c.floor {
		c.relyOnValue(text, shadowed)
	}
	c.run, c.copied = c.run[:0], 0
}

// expanded applies Expand, and stops the scan if that brings in what markup cannot hold.
func (c *Copier) expanded(text []byte) []byte {
	if c.Expand == nil {
		return text
	}
	result := c.Expand(text)
	if bytes.Equal(result, text) {
		return text
	}
	for rest := result; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		isTolerated := r < ' ' && c.s.Mode == scan.Lenient
		if r == utf8.RuneError && size == 1 || !scan.IsChar(r) && !isTolerated {
			err := fault.New(fault.Value, "Expand gives %s, whose %q cannot stand in markup", fault.Quote(result), rest[:size])
			err.Position = c.s.ElementPosition()
			c.s.Stop(err)
			return nil
		}
		rest = rest[size:]
	}
	return result
}

func (c *Copier) escape(text []byte, attr bool) {
	start := len(c.out)
	for rest := string(text); rest != ""; {
		var n int
		c.out, n = kernel.AppendEscaped(c.out, rest, attr)
		rest = rest[n:]
		if rest != "" {
			// A character that the mode tolerated stays a reference.
			r, size := utf8.DecodeRuneInString(rest)
			c.out, rest = fmt.Appendf(c.out, "&#%d;", r), rest[size:]
		}
	}
	if c.Refer != nil {
		c.out = c.Refer(c.out, start)
	}
}

// misc copies a comment or a processing instruction.
func (c *Copier) misc(kind scan.Kind, raw []byte, verbatim bool) {
	switch {
	case verbatim:
		c.out = append(c.out, raw...)
	case kind == scan.ProcInst:
		c.out = fmt.Appendf(c.out, "<?%s %s?>", c.s.Target, c.s.Data)
	default:
		// Lenient reads comments in which hyphens meet. A space keeps them apart.
		c.out = append(c.out, "<!--"...)
		for i, b := range c.s.Data {
			c.out = append(c.out, b)
			if b == '-' && (i+1 == len(c.s.Data) || c.s.Data[i+1] == '-') {
				c.out = append(c.out, ' ')
			}
		}
		c.out = append(c.out, "-->"...)
	}
}

func (c *Copier) start(raw []byte, verbatim bool) {
	s, t := c.s, &c.s.Tag
	if s.Depth() == c.floor+1 {
		c.gap = len(c.out) + len("<") + len(s.Name())
	}
	if !c.InScope {
		c.rely(s.Prefix(), false)
	}
	if verbatim {
		c.out = append(c.out, raw...)
	} else {
		c.out = append(append(c.out, '<'), s.Name()...)
	}
	for i := range t.Attrs {
		a := &t.Attrs[i]
		if !s.Readable(a) {
			return
		}
		value := t.Value(a)
		if !a.IsDeclaration() {
			value = c.expanded(value)
			c.relyOnAttr(a, value)
		}
		if !verbatim {
			c.out = fmt.Appendf(c.out, ` %s="`, t.Name(a))
			c.escape(value, true)
			c.out = append(c.out, '"')
		}
	}
	switch {
	case verbatim:
	case s.SelfClosed():
		c.out = append(c.out, "/>"...)
	default:
		c.out = append(c.out, '>')
	}
}

func (c *Copier) end(raw []byte, verbatim bool) {
	s := c.s
	if verbatim {
		c.out = append(c.out, raw...)
	} else if !s.SelfClosed() {
		c.out = fmt.Appendf(c.out, "</%s>", s.Name())
	}
	if c.InScope || s.Depth() > c.floor+1 {
		s.Pop()
	} else {
		c.leaveOutermost()
	}
}
