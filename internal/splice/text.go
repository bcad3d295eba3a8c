package splice

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/fault"
)

// Passage is the text nodes that read as one value, whatever stands between them.
type Passage struct {
	nodes []*Node
	// If there are none, text would go into parent after this node, or first if it is nil.
	parent, after *Node
}

// TextIn returns the text directly inside an element or an attribute.
func (d *Document) TextIn(n *Node) Passage {
	p := Passage{parent: n}
	for child := range d.Children(n) {
		if child.IsText() {
			p.nodes = append(p.nodes, child)
		}
	}
	return p
}

// TextBelow returns the text inside an element, at any depth.
func (d *Document) TextBelow(n *Node) Passage {
	p := Passage{parent: n}
	var gather func(*Node)
	gather = func(element *Node) {
		for child := range d.Children(element) {
			if child.IsText() {
				p.nodes = append(p.nodes, child)
			} else if child.Kind == Element {
				gather(child)
			}
		}
	}
	gather(n)
	return p
}

// Gaps returns the text before each child of n that divides it, and after the last.
func (d *Document) Gaps(n *Node, divides func(element *Node) bool) []Passage {
	gaps := []Passage{{parent: n}}
	for child := range d.Children(n) {
		gap := &gaps[len(gaps)-1]
		if child.Kind == Element && divides(child) {
			gaps = append(gaps, Passage{parent: n, after: child})
			continue
		}
		gap.after = child
		if child.IsText() {
			gap.nodes = append(gap.nodes, child)
		}
	}
	return gaps
}

// Read returns what a passage reads as.
func (d *Document) Read(p Passage) string { return d.expand(d.Unexpanded(p)) }

// Unexpanded is Read, with any placeholders left as they are.
func (d *Document) Unexpanded(p Passage) string {
	if len(p.nodes) == 1 {
		return d.valueOf(p.nodes[0])
	}
	var text strings.Builder
	for _, n := range p.nodes {
		text.WriteString(d.valueOf(n))
	}
	return text.String()
}

func (d *Document) valueOf(n *Node) string {
	if n.Kind == Text {
		return n.value
	}
	return normalizeLineEnds(string(d.Spelling(n)))
}

func (d *Document) expand(text string) string {
	if d.Expand == nil {
		return text
	}
	return d.Expand(text)
}

// checkPlaceholders fails if text, which is about to be rewritten, has placeholders. What they
// stand for may be secret, and must not end up in the document.
func (d *Document) checkPlaceholders(n *Node, text string) {
	if d.expand(text) != text {
		d.Fail(n, fault.New(fault.Value, "%s has a placeholder, which a change would replace (edit it without Expand)", fault.Quote(text)))
	}
}

// HasCDATA reports whether any text directly inside an element is a CDATA section.
func (d *Document) HasCDATA(n *Node) bool {
	return slices.ContainsFunc(d.TextIn(n).nodes, func(text *Node) bool { return bytes.Contains(d.Spelling(text), []byte(sectionStart)) })
}

// SetText makes a passage read as text. What the two have in common at either end keeps its
// spelling, and comments stay. cdata is how to write text where there was none.
func (d *Document) SetText(p Passage, text string, cdata bool) {
	if d.Read(p) == text {
		return
	}
	d.checkPlaceholders(p.parent, d.Unexpanded(p))
	atoms := d.atoms(p)
	head, tail := commonEnds(joined(atoms), text)
	atoms, from, to := cutAt(atoms, head, tail)
	from, to = widen(atoms, from, to)
	fresh := text[len(joined(atoms[:from])) : len(text)-len(joined(atoms[to:]))]
	inSection := slices.ContainsFunc(atoms[from:to], func(a atom) bool { return a.form == section })

	parent, after := p.parent, p.after
	nodes := d.separate(atoms)
	switch {
	case from < to:
		parent, after = nodes[from].parent, nodes[from]
	case from > 0:
		parent, after = nodes[from-1].parent, nodes[from-1]
	case len(nodes) > 0:
		parent, after = nodes[0].parent, nodes[0].prev
	}
	if fresh != "" || inSection {
		parent.insert(after, d.newText(parent, fresh, inSection || cdata && len(atoms) == 0))
	}
	for _, n := range nodes[from:to] {
		n.detach()
	}
}

// separate gives each atom a node of its own, and returns them.
func (d *Document) separate(atoms []atom) []*Node {
	nodes := make([]*Node, len(atoms))
	for i, a := range atoms {
		nodes[i] = a.node
		if a.span != a.node.span {
			nodes[i] = d.newNode(Text, a.span)
			nodes[i].details = &details{value: a.value}
			a.node.parent.link(a.node.prev, nodes[i])
			if a.end == a.node.end {
				a.node.detach()
			}
		}
	}
	return nodes
}

func (d *Document) newText(parent *Node, text string, cdata bool) *Node {
	where, site := emit.InText, d.spellingAt(parent)
	if parent.Kind == Attribute {
		where = emit.InAttr
	} else if cdata {
		where = emit.InCDATA
	}
	escaped, err := emit.AppendText(nil, text, where, &site)
	if err != nil {
		d.Fail(parent, fault.Wrap(fault.Value, err))
	}
	if text == "" {
		escaped = []byte(sectionStart + sectionEnd)
	}
	n := d.newNode(Text, d.add(string(escaped)))
	n.details = &details{value: text}
	return n
}

// commonEnds returns how many bytes of whole characters two texts share at the start, and then
// where in old the part that they share at the end begins.
func commonEnds(old, text string) (head, tail int) {
	for head < len(old) && head < len(text) && old[head] == text[head] {
		head++
	}
	for head > 0 && head < len(old) && !utf8.RuneStart(old[head]) {
		head--
	}
	tail = len(old)
	for end := len(text); tail > head && end > head && old[tail-1] == text[end-1]; end-- {
		tail--
	}
	// Together with what comes before them, these could spell "]]>".
	for tail < len(old) && (!utf8.RuneStart(old[tail]) || old[tail] == ']' || old[tail] == '>') {
		tail++
	}
	return head, tail
}

// cutAt returns the atoms with literals divided at two offsets of their value, and the range of
// those that lie between the offsets or across one.
func cutAt(atoms []atom, head, tail int) (cut []atom, from, to int) {
	offset := 0
	add := func(a atom) {
		cut = append(cut, a)
		if offset+len(a.value) <= head {
			from = len(cut)
		}
		if offset < tail {
			to = len(cut)
		}
		offset += len(a.value)
	}
	for _, a := range atoms {
		for _, at := range [...]int{head, tail} {
			if size := at - offset; a.form == literal && 0 < size && size < len(a.value) {
				add(atom{a.node, span{a.start, a.start + size}, a.value[:size], literal})
				a.start, a.value = a.start+size, a.value[size:]
			}
		}
		add(a)
	}
	return cut, from, max(from, to)
}

// widen takes in a CDATA section beside an insertion, so that the new text goes inside it.
func widen(atoms []atom, from, to int) (int, int) {
	switch {
	case from < to:
	case from > 0 && atoms[from-1].form == section:
		from--
	case to < len(atoms) && atoms[to].form == section:
		to++
	}
	return from, to
}

func joined(atoms []atom) string {
	var text strings.Builder
	for _, a := range atoms {
		text.WriteString(a.value)
	}
	return text.String()
}
