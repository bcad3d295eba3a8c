package splice

import (
	"bytes"
	"slices"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/fault"
)

// Attrs returns an element's attributes, with its namespace declarations and the DTD's defaults.
func (d *Document) Attrs(element *Node) []*Node {
	d.Open(element)
	return element.attrs
}

// addAttr adds an attribute after an element's others, set apart and quoted as they are.
func (d *Document) addAttr(element *Node, name, value string) *Node {
	d.Open(element)
	a := d.newNode(Attribute, d.add())
	a.parent, a.borrowed, a.details = element, true, &details{name: name}
	element.attrs = append(element.attrs, a)
	d.writeOut(a)
	d.SetAttr(a, value)
	return a
}

// writeOut spells an attribute that the start tag lacks, with no value.
func (d *Document) writeOut(a *Node) {
	lead, quote := " ", string(d.quoteOf(a.parent))
	if last := lastWritten(a.parent.attrs); last != nil {
		spelled := d.text(last.tagEnd)
		lead = string(spelled[:len(spelled)-len(bytes.TrimLeft(spelled, " \t\r\n"))])
	}
	a.borrowed, a.value, a.tagEnd, a.endTag = false, "", d.add(lead, a.name, "=", quote), d.add(quote)
	a.touch()
}

// OrderAttrs puts some of an element's attributes, in the order given, into the places that they hold between them.
func (d *Document) OrderAttrs(element *Node, attrs []*Node) {
	listed := make(map[*Node]bool, len(attrs))
	for _, a := range attrs {
		listed[a] = true
	}
	for i, a := range element.attrs {
		if !listed[a] {
			continue
		}
		if a != attrs[0] {
			element.attrs[i] = attrs[0]
			element.touch()
		}
		attrs = attrs[1:]
	}
}

// Declare gives an element a namespace declaration or, if there is no namespace, takes one away.
func (d *Document) Declare(element *Node, b emit.Binding) {
	name := "xmlns"
	if b.Prefix != "" {
		name += ":" + b.Prefix
	}
	switch own := d.attrNamed(element, name); {
	case own != nil && b.Space == "":
		d.RemoveAttr(own)
	case own != nil:
		d.SetAttr(own, b.Space)
	case b.Space != "":
		d.addAttr(element, name, b.Space)
	}
}

func (d *Document) attrNamed(element *Node, name string) *Node {
	if i := slices.IndexFunc(d.Attrs(element), func(a *Node) bool { return a.name == name }); i >= 0 {
		return element.attrs[i]
	}
	return nil
}

// SetAttr gives an attribute a value. One that the DTD gave is written out.
func (d *Document) SetAttr(a *Node, value string) {
	switch {
	case value == d.expand(a.value):
	case a.borrowed:
		d.writeOut(a)
		d.SetAttr(a, value)
	default:
		if a.first == nil && a.value != "" {
			text := d.newNode(Text, span{a.tagEnd.end, a.endTag.start})
			text.details = &details{value: a.value}
			a.link(nil, text)
		}
		d.SetText(d.TextIn(a), value, false)
		a.value = value
	}
}

// RemoveAttr takes out an attribute and the white space before it.
func (d *Document) RemoveAttr(a *Node) {
	if a.borrowed && !a.parent.borrowed {
		d.Fail(a, fault.New(fault.Value, "the attribute cannot be removed, as the DTD gives it a default"))
	}
	element := a.parent
	// A copy keeps the list whole for a caller that is ranging over it.
	element.attrs = slices.DeleteFunc(slices.Clone(element.attrs), func(other *Node) bool { return other == a })
	element.touch()
}

func (d *Document) setName(element *Node, name string) {
	if name == element.name {
		return
	}
	element.name, element.spelledName = name, d.add("<", name)
	if element.endTag.start < element.endTag.end {
		element.endTag = d.add("</", name, ">")
	}
	element.touch()
}

// MoveContent replaces all that is inside an element with what is inside another.
func (d *Document) MoveContent(to, from *Node) {
	d.checkPlaceholders(to, string(d.Spelling(to)))
	for child := range d.Children(to) {
		child.detach()
	}
	for child := range d.Children(from) {
		to.insert(to.last, child)
	}
}

// SetComments makes the comments among an element's children those of another. Equal ones at either end stay.
func (d *Document) SetComments(n, from *Node) {
	old, fresh := d.Comments(n), d.Comments(from)
	for len(old) > 0 && len(fresh) > 0 && old[len(old)-1].value == fresh[len(fresh)-1].value {
		old, fresh = old[:len(old)-1], fresh[:len(fresh)-1]
	}
	var latest *Node
	for i, comment := range fresh {
		switch {
		case i >= len(old):
			latest = n.insert(latest, comment)
		case old[i].value == comment.value:
			latest = old[i]
		default:
			latest = n.insert(old[i], comment)
			old[i].detach()
		}
	}
	for _, comment := range old[min(len(fresh), len(old)):] {
		d.Remove(comment)
	}
}

// Comments returns the comments among an element's children.
func (d *Document) Comments(n *Node) []*Node {
	return slices.DeleteFunc(slices.Collect(d.Children(n)), func(child *Node) bool { return child.Kind != Comment })
}
