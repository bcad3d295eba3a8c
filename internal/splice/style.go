package splice

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/lexical"
)

// habits are the ways of the document's author. Each is found when it is first needed.
type habits struct {
	quote             byte
	lineEnd, emptyEnd string
	// unit is one level of indentation, if knowsUnit.
	unit      string
	knowsUnit bool
}

// Style is how to write something new so that it looks like what is around it.
type Style struct {
	emit.Site
	// Indent is one level of indentation inside a new element, or "" for none.
	Indent string
}

// StyleIn returns the style of names, values and compact content inside an element.
func (d *Document) StyleIn(n *Node) *Style {
	d.Open(n)
	style := &Style{Site: d.spellingAt(n)}
	style.Bindings, style.Depth = slices.Collect(n.Bindings()), n.Depth()
	slices.Reverse(style.Bindings)
	if n.Kind == Element {
		style.Space = n.Space()
	}
	return style
}

// spellingAt returns the part of a style that escaping needs.
func (d *Document) spellingAt(n *Node) emit.Site {
	quote := d.quoteOf(n)
	return emit.Site{Encoding: d.original.Encoding, LineEnd: d.habits.lineEnd, EmptyEnd: d.habits.emptyEnd, Quote: quote}
}

// firstValue matches a start tag up to the quote that opens its first attribute's value.
var firstValue = regexp.MustCompile(`<[^\s<>!?]+\s+[^\s<>=]+\s*=\s*["']`)

func (d *Document) findHabits() {
	text := d.original.Text
	// The lines of the root count for more than those of a prolog, which a tool may have added.
	body := text
	for n := d.Root.first; n != nil && n.Kind != Element && n.end <= len(text); n = n.next {
		body = text[n.end:]
	}
	d.habits.lineEnd = cmp.Or(firstLineEnd(body), firstLineEnd(text), "\n")
	d.habits.emptyEnd = "/>"
	if i := bytes.Index(body, []byte("/>")); i > 0 && body[i-1] == ' ' {
		d.habits.emptyEnd = " />"
	}
	// A long document that shows no quote at its start is not searched to its end.
	const searched = 1 << 16
	d.habits.quote = '"'
	if quoted := firstValue.Find(body[:min(len(body), searched)]); quoted != nil {
		d.habits.quote = quoted[len(quoted)-1]
	}
}

func firstLineEnd(text []byte) string {
	i := bytes.IndexAny(text, "\r\n")
	if i < 0 {
		return ""
	}
	return leadingLineEnd(text[i:])
}

// quoteOf returns the quote of an attribute, of an element's last attribute, or else the document's.
func (d *Document) quoteOf(n *Node) byte {
	if d.habits.quote == 0 {
		d.findHabits()
	}
	if n.Kind != Attribute {
		n = lastWritten(n.attrs)
	}
	if n == nil {
		return d.habits.quote
	}
	return d.text(n.endTag)[0]
}

func lastWritten(attrs []*Node) *Node {
	for _, a := range slices.Backward(attrs) {
		if !a.borrowed {
			return a
		}
	}
	return nil
}

// indentation returns the white space of a Break after its line end.
func (d *Document) indentation(lineBreak *Node) string {
	text := d.Spelling(lineBreak)
	return string(text[len(leadingLineEnd(text)):])
}

// margin returns the indentation of an element, if it begins a line. A root counts as one that does.
func (d *Document) margin(n *Node) (margin string, begins bool) {
	if before := lineStart(n).prev; before.is(Break) {
		return d.indentation(before), true
	}
	return "", n.parent.is(Root)
}

// innerMargin returns the indentation of the first line inside an open element that holds markup.
func (d *Document) innerMargin(n *Node) (margin string, found bool) {
	for child := n.first; child != nil; child = child.next {
		if child.Kind != Element && child.Kind != Comment {
			continue
		}
		if child.prev.is(Break) {
			return d.indentation(child.prev), true
		}
		if child.Kind == Element {
			break
		}
	}
	return "", false
}

// unitInside returns how much further than an open element its content is indented, if it shows that.
func (d *Document) unitInside(n *Node) (unit string, found bool) {
	outer, begins := d.margin(n)
	inner, indented := d.innerMargin(n)
	unit, nested := strings.CutPrefix(inner, outer)
	return unit, begins && indented && nested
}

// unitAt returns one level of indentation, from the open element n, those around it or the rest
// of the document. It reports false for a document that is not laid out in lines.
func (d *Document) unitAt(n *Node) (unit string, found bool) {
	for ; n.Kind == Element; n = n.parent {
		unit, found = d.unitInside(n)
		if found {
			return unit, true
		}
	}
	if !d.habits.knowsUnit {
		d.habits.unit, d.habits.knowsUnit = cmp.Or(d.firstUnit(d.Root), d.Indent), true
	}
	return d.habits.unit, d.habits.unit != ""
}

func (d *Document) firstUnit(n *Node) string {
	for child := n.first; child != nil; child = child.next {
		if child.Kind != Element || child.folded {
			continue
		}
		if unit, found := d.unitInside(child); found && unit != "" {
			return unit
		}
		if unit := d.firstUnit(child); unit != "" {
			return unit
		}
	}
	return ""
}

// styleBeside returns the style of a new sibling of an element.
func (d *Document) styleBeside(sibling *Node, ownLine bool) *Style {
	d.Open(sibling)
	style := d.StyleIn(sibling.parent)
	if lastWritten(sibling.attrs) != nil {
		style.Quote = d.quoteOf(sibling)
	}
	if !ownLine {
		return style
	}
	style.Margin, _ = d.margin(sibling)
	if !d.isOneLineRecord(sibling) {
		style.Indent, _ = d.unitAt(sibling)
	}
	return style
}

// isOneLineRecord reports whether an open element holds elements, and no text or line break.
func (d *Document) isOneLineRecord(n *Node) bool {
	found := false
	for child := n.first; child != nil; child = child.next {
		if child.Kind == Break || child.Kind == Text && !lexical.IsBlank([]byte(child.value)) {
			return false
		}
		found = found || child.Kind == Element
	}
	return found
}
