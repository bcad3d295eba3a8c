package xtest

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"pgregory.net/rapid"

	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// speller writes an outline in one of its spellings. Each choice has the plainest form first.
type speller struct {
	t   *rapid.T
	out []byte
	// fresh is the start of prefixes that the written document does not have.
	fresh string
}

// spellings draws other ways to spell a document that Encode has written.
func (s subject[T]) spellings(written []byte) *rapid.Generator[[]byte] {
	doc, err := outline(s.program, written, s.program.HasRefs && inspectsRefs(shape.Of(s.d)))
	if err != nil {
		return failing[[]byte](fmt.Errorf("cannot read what Encode wrote, %q: %w", written, err))
	}
	fresh := "q"
	for bytes.Contains(written, []byte(fresh)) {
		fresh += "q"
	}
	return rapid.Custom(func(t *rapid.T) []byte { return (&speller{t: t, fresh: fresh}).document(doc) })
}

func (s *speller) write(parts ...string) {
	for _, part := range parts {
		s.out = append(s.out, part...)
	}
}

func (s *speller) oneOf(label string, forms ...string) string {
	return forms[pick(s.t, len(forms), label)]
}

// sometimes is true for one draw in four or so.
func (s *speller) sometimes(label string) bool { return pick(s.t, 4, label) == 3 }

func (s *speller) space() string {
	if !s.sometimes("white space") {
		return ""
	}
	return s.oneOf("white space", " ", "\n", "\t", "\r\n", "\r", "\n    ")
}

func (s *speller) document(doc *element) []byte {
	encoding := s.oneOf("encoding", "UTF-8", "UTF-8 with a mark", "UTF-16LE", "UTF-16BE")
	if encoding != "UTF-8" {
		s.write("\ufeff")
	}
	isWide := strings.HasPrefix(encoding, "UTF-16")
	if rapid.Bool().Draw(s.t, "declaration") {
		label := "UTF-8"
		if isWide {
			label = "UTF-16"
		}
		s.write(`<?xml version=`, s.oneOf("version", `"1.0"`, `'1.0'`),
			s.oneOf("label", "", ` encoding="`+label+`"`, ` encoding='`+strings.ToLower(label)+`'`),
			s.oneOf("standalone", "", ` standalone="yes"`), s.space(), "?>")
	}
	s.content(doc, doc.bindings, nil)
	if !isWide {
		return s.out
	}
	var order binary.AppendByteOrder = binary.LittleEndian
	if encoding == "UTF-16BE" {
		order = binary.BigEndian
	}
	var wide []byte
	for _, unit := range utf16.Encode([]rune(string(s.out))) {
		wide = order.AppendUint16(wide, unit)
	}
	return wide
}

// shuffled returns the items in an order that keeps each lane's.
func shuffled[P any](t *rapid.T, items []P, lanesOf func(P) lanes) []P {
	items = slices.Clone(items)
	for i := 1; i < len(items); i++ {
		for j, steps := i, pick(t, i+1, "order"); steps > 0; j, steps = j-1, steps-1 {
			ahead := lanesOf(items[j-1])
			if slices.ContainsFunc(lanesOf(items[j]), func(lane any) bool { return slices.Contains(ahead, lane) }) {
				break
			}
			items[j-1], items[j] = items[j], items[j-1]
		}
	}
	return items
}

// namer chooses the prefixes of one element, and so the declarations on its tag.
type namer struct {
	*speller
	e        *element
	bindings map[string]string
}

// prefixed spells a name with its own prefix, or with another for the same namespace.
func (n namer) prefixed(of name) string {
	prefix := of.prefix
	if of.space == scan.XMLSpace {
		return "xml:" + of.local
	}
	if prefix == "" || !n.e.pinned && rapid.Bool().Draw(n.t, "another prefix") {
		// A prefix that is bound to something else is passed over, as the tag may be using it.
		for i := 0; ; i++ {
			prefix = n.fresh + strconv.Itoa(i)
			space, bound := n.bindings[prefix]
			if !bound || space == of.space {
				break
			}
		}
	}
	n.bindings[prefix] = of.space
	return prefix + ":" + of.local
}

func (n namer) ownName() string {
	e := n.e
	isPlain := func(of name) bool { return of.prefix == "" }
	needsDefault := slices.ContainsFunc(e.attrs, func(a attribute) bool { return slices.ContainsFunc(a.names, isPlain) }) ||
		slices.ContainsFunc(e.content, func(c content) bool { return slices.ContainsFunc(c.names, isPlain) })
	if e.pinned {
		maps.Copy(n.bindings, e.bindings)
	} else if needsDefault {
		n.bindings[""] = e.bindings[""]
	}
	mayDrop := e.mayDropPrefix && e.space != scan.XMLSpace && (!needsDefault || e.bindings[""] == e.space)
	switch plain := e.prefix == ""; {
	case e.pinned && plain:
		return e.local
	case plain && (!e.mayAddPrefix || !n.sometimes("add a prefix")), !plain && !e.pinned && mayDrop && n.sometimes("drop the prefix"):
		n.bindings[""] = e.space
		return e.local
	case !plain && !e.mayAddPrefix:
		n.bindings[e.prefix] = e.space
		return e.prefix + ":" + e.local
	}
	return n.prefixed(e.name)
}

// value returns the text of v, with other prefixes and with white space that does not count.
func (n namer) value(v value) string {
	text := v.text
	if v.names != nil {
		words := make([]string, len(v.names))
		for i, word := range v.names {
			words[i] = word.local
			if word.prefix != "" {
				words[i] = n.prefixed(word)
			}
		}
		text = strings.Join(words, " ")
	}
	if v.padded {
		text = n.space() + text + n.space()
	}
	return text
}

func (s *speller) element(e *element, outer map[string]string) {
	n := namer{s, e, maps.Clone(outer)}
	own := n.ownName()
	type spelled struct {
		name, text string
		lanes      lanes
	}
	var attrs, declarations []spelled
	for _, a := range e.attrs {
		name := a.local
		if a.prefix != "" {
			name = n.prefixed(a.name)
		}
		attrs = append(attrs, spelled{name, n.value(a.value), a.lanes})
	}
	texts := make([]string, len(e.content))
	for i, c := range e.content {
		texts[i] = n.value(c.value)
	}
	for _, prefix := range slices.Sorted(maps.Keys(n.bindings)) {
		space := n.bindings[prefix]
		if space != outer[prefix] {
			declarations = append(declarations, spelled{name: strings.TrimSuffix("xmlns:"+prefix, ":"), text: space})
		}
	}

	s.write("<", own)
	for _, a := range shuffled(s.t, append(declarations, attrs...), func(a spelled) lanes { return a.lanes }) {
		quote := s.oneOf("quote", `"`, "'")
		s.write(s.oneOf("separator", " ", " ", "\n", "\t", "\r\n  "), a.name, s.space(), "=", s.space(), quote)
		s.characters(a.text, quote)
		s.write(quote)
	}
	s.write(s.space())
	if len(e.content) == 0 && (e.source == nil || *e.source == "") && !rapid.Bool().Draw(s.t, "end tag") {
		s.write("/>")
		return
	}
	s.write(">")
	s.content(e, n.bindings, texts)
	s.write("</", own, s.space(), ">")
}

// content writes the inside of e. texts are the values of its runs of text.
func (s *speller) content(e *element, bindings map[string]string, texts []string) {
	if e.source != nil {
		s.write(*e.source)
		return
	}
	items := slices.Clone(e.content)
	for i, text := range texts {
		items[i].text = text
	}
	if !e.ordered {
		items = shuffled(s.t, items, func(c content) lanes { return c.lanes })
	}
	for _, c := range items {
		s.filler(e)
		switch {
		case c.child != nil:
			s.element(c.child, bindings)
		case c.comment != nil:
			s.write("<!--", *c.comment, "-->")
		default:
			s.text(e, c.text)
		}
	}
	s.filler(e)
}

// filler writes what means nothing in e.
func (s *speller) filler(e *element) {
	if e.padded {
		s.write(s.space())
	}
	if !s.sometimes("comment") {
		return
	}
	if !e.keepsComments && !rapid.Bool().Draw(s.t, "instruction") {
		s.write(s.oneOf("comment", "<!---->", "<!-- c -->", "<!--<a b='&'>]]>-é-->"))
	} else {
		s.write(s.oneOf("instruction", "<?p?>", "<?p <a>&? ?>"))
	}
}

// text writes a run of text in sections, some of them CDATA.
func (s *speller) text(e *element, text string) {
	for rest := []rune(text); len(rest) > 0; {
		size := len(rest)
		if s.sometimes("split") {
			size -= pick(s.t, size, "split")
		}
		section := string(rest[:size])
		if !strings.Contains(section, "\r") && !strings.Contains(section, "]]>") && s.sometimes("CDATA") {
			s.write("<![CDATA[", strings.ReplaceAll(section, "\n", s.oneOf("line end", "\n", "\r\n", "\r")), "]]>")
		} else {
			s.characters(section, "")
		}
		rest = rest[size:]
		if len(rest) > 0 {
			s.filler(e)
		}
	}
}

var entities = map[rune]string{'&': "&amp;", '<': "&lt;", '>': "&gt;", '"': "&quot;", '\'': "&apos;"}

// characters writes text inside the given quotes or, with none, as content.
func (s *speller) characters(text, quote string) {
	isVaried := s.sometimes("references")
	for _, r := range text {
		form := 0
		if isVaried {
			form = pick(s.t, 4, "reference")
		}
		needsReference := r == '&' || r == '<' || r == '\r' || string(r) == quote ||
			quote != "" && (r == '\n' || r == '\t') || r == '>' && bytes.HasSuffix(s.out, []byte("]]"))
		switch entity := entities[r]; {
		case entity != "" && (form == 1 || form == 0 && needsReference):
			s.write(entity)
		case form == 3:
			s.out = fmt.Appendf(s.out, "&#x%04X;", r)
		case form == 2 || needsReference:
			s.out = fmt.Appendf(s.out, "&#%d;", r)
		case r == '\n' && bytes.HasSuffix(s.out, []byte("\r")):
			// A bare line feed would join the carriage return before it.
			s.write("\r\n")
		case r == '\n' && form == 1:
			s.write(s.oneOf("line end", "\r\n", "\r"))
		case r == ' ' && form == 1 && quote != "":
			// In a value, each of these reads as one space.
			s.write(s.oneOf("space", "\t", "\r\n", "\r"))
		default:
			s.write(string(r))
		}
	}
}
