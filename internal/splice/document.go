package splice

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/scan"
)

// Document is an input and the changes made to it so far. Its first error sticks.
type Document struct {
	// Root is the document node, around the root element.
	Root *Node
	// Expand, if set, replaces the placeholders in a text as the reader does.
	Expand func(text string) string
	// Indent is the unit of indentation to use where the document shows none.
	Indent string

	original *scan.Original
	options  scan.Options
	// added is the text of new nodes. Its spans begin after those of the original.
	added []byte
	// references are all the nodes of that kind, whose entities must stay whole.
	references []*Node
	spare      []Node
	names      map[string]string
	habits     habits
	err        *fault.Error
}

// Err returns the first error.
func (d *Document) Err() *fault.Error { return d.err }

// Fail stops the edit with err, which is placed at n, unless it has stopped already.
func (d *Document) Fail(n *Node, err *fault.Error) {
	if d.err != nil {
		return
	}
	err.Position, err.Path = d.position(n), d.path(n)+err.Path
	d.err = err
}

// position returns where n stands in the input. A new node has that of the element around it.
func (d *Document) position(n *Node) fault.Position {
	for n.start >= d.addedFrom() {
		n = n.parent
	}
	if n.Kind == Root {
		return fault.Position{}
	}
	text := d.original.Text
	at := n.start
	if n.Kind == Attribute && !n.borrowed {
		at = n.spelledName.start
	}
	before := text[:at]
	lines := bytes.Count(before, []byte("\n")) + bytes.Count(before, []byte("\r")) - bytes.Count(before, []byte("\r\n"))
	line := before[bytes.LastIndexAny(before, "\r\n")+1:]
	// The input that is left when the rest is cut off has the length of the offset.
	head, _ := d.original.Splice([]scan.Patch{{Span: scan.Span{Start: int64(at), End: int64(len(text))}}})
	return fault.Position{Line: lines + 1, Column: utf8.RuneCount(line) + 1, Offset: int64(len(head))}
}

func (d *Document) path(n *Node) string {
	var steps []fault.Step
	for ; n.parent != nil; n = n.parent {
		switch n.Kind {
		case Attribute:
			steps = append(steps, fault.Step{Name: "@" + n.name})
		case Element:
			steps = append(steps, fault.Step{Name: d.NameOf(n), Index: d.number(n)})
		default:
		}
	}
	slices.Reverse(steps)
	return fault.Path(len(steps), func(i int) fault.Step { return steps[i] })
}

// number returns the place of n among the siblings of its name, or 0 if it has none.
func (d *Document) number(n *Node) int {
	count, number := 0, 0
	for sibling := n.parent.first; sibling != nil; sibling = sibling.next {
		if sibling.Kind == Element && d.NameOf(sibling) == d.NameOf(n) {
			count++
		}
		if sibling == n {
			number = count
		}
	}
	if count < 2 {
		return 0
	}
	return number
}

// NameOf returns an element's qualified name without opening it.
func (d *Document) NameOf(n *Node) string {
	if !n.folded {
		return n.name
	}
	tag := d.Spelling(n)
	return d.intern(tag[1:bytes.IndexAny(tag, " \t\r\n/>")])
}

// Spelling returns the text that n was parsed from.
func (d *Document) Spelling(n *Node) []byte { return d.text(n.span) }

// addedFrom leaves a gap, so that no span of the original touches one of the added text.
func (d *Document) addedFrom() int { return len(d.original.Text) + 1 }

func (d *Document) text(s span) []byte {
	if from := d.addedFrom(); s.start >= from {
		return d.added[s.start-from : s.end-from]
	}
	return d.original.Text[s.start:s.end]
}

func (d *Document) add(text ...string) span {
	start := d.addedFrom() + len(d.added)
	for _, t := range text {
		d.added = append(d.added, t...)
	}
	return span{start, d.addedFrom() + len(d.added)}
}

func (d *Document) newNode(kind Kind, s span) *Node {
	if len(d.spare) == 0 {
		const batch = 128
		d.spare = make([]Node, batch)
	}
	n := &d.spare[0]
	d.spare = d.spare[1:]
	n.Kind, n.span = kind, s
	return n
}

// IsChanged reports whether anything has been changed.
func (d *Document) IsChanged() bool { return d.Root.changed }

// AroundChanges returns the innermost element or attribute that holds all the changes.
func (d *Document) AroundChanges() *Node {
	for n := d.Root; ; {
		var changed []*Node
		for _, child := range slices.AppendSeq(slices.Clone(n.attrs), d.Children(n)) {
			if child.changed || child.start >= d.addedFrom() {
				changed = append(changed, child)
			}
		}
		if len(changed) != 1 || changed[0].start >= d.addedFrom() {
			return n
		}
		n = changed[0]
	}
}

// Bytes returns the changed document, in the input's encoding.
func (d *Document) Bytes() ([]byte, *fault.Error) {
	for _, reference := range d.references {
		d.checkEntity(reference)
	}
	if d.err != nil {
		return nil, d.err
	}
	var p patcher
	d.spell(d.Root, func(s span) {
		if s.start >= d.addedFrom() {
			p.add(d.text(s))
		} else {
			p.keep(s)
		}
	})
	out, err := d.original.Splice(p.finish(len(d.original.Text)))
	if err != nil {
		d.Fail(d.AroundChanges(), fault.Wrap(fault.Value, err))
	}
	return out, d.err
}

// checkEntity fails unless the nodes of an entity still follow its reference as they did.
func (d *Document) checkEntity(reference *Node) {
	next := reference.next
	for _, n := range reference.lent {
		if n != next || n.changed {
			d.Fail(n, fault.New(fault.Value, "this comes from the entity %s, which Edit cannot change", d.Spelling(reference)))
			return
		}
		next = n.next
	}
}

// spell gives the spans that spell n as it now is.
func (d *Document) spell(n *Node, to func(span)) {
	if !n.changed {
		to(n.span)
		return
	}
	tagEnd, endTag := n.tagEnd, n.endTag
	if n.Kind == Element {
		to(n.spelledName)
		for _, a := range n.attrs {
			d.spell(a, to)
		}
		if n.first != nil && endTag.start == endTag.end {
			tagEnd, endTag = d.add(">"), d.add("</", n.name, ">")
		}
	}
	to(tagEnd)
	for child := n.first; child != nil; child = child.next {
		d.spell(child, to)
	}
	to(endTag)
}

// patcher turns the pieces of the output, in order, into patches of the input.
type patcher struct {
	patches []scan.Patch
	// done is how much of the input has been kept or dropped, and text waits to be put there.
	done int
	text []byte
}

func (p *patcher) add(text []byte) { p.text = append(p.text, text...) }

func (p *patcher) keep(s span) {
	switch done := int64(p.done); {
	case s.start == s.end:
	case s.start < p.done:
		moved := scan.Span{Start: int64(s.start), End: int64(s.end)}
		p.patches = append(p.patches, scan.Patch{Span: scan.Span{Start: done, End: done}, Text: p.text, Copy: moved})
		p.text = nil
	default:
		p.dropTo(s.start)
		p.done = s.end
	}
}

func (p *patcher) dropTo(end int) {
	if end > p.done || len(p.text) > 0 {
		p.patches = append(p.patches, scan.Patch{Span: scan.Span{Start: int64(p.done), End: int64(end)}, Text: p.text})
		p.text = nil
	}
}

func (p *patcher) finish(length int) []scan.Patch {
	p.dropTo(length)
	return p.patches
}
