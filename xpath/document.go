package xpath

import (
	"encoding/xml"
	"strings"

	"github.com/xmlcomb/x"
)

const xmlNamespace = "http://www.w3.org/XML/1998/namespace"

// itemKind is the type of a node in XPath's data model.
type itemKind uint8

const (
	root itemKind = iota
	element
	attribute
	textRun // a nameless child
	ownText // the Text of an element or of the root
)

// none is the number of no item.
const none = -1

// item is a node of XPath's data model. Items are numbered in document order.
type item struct {
	// node is the item, or the element that holds it as an attribute or as Text. A root that was
	// made for an element has none.
	node *x.Node
	kind itemKind
	// index is the item's place in the Attrs or the Children that hold it.
	index                              int
	parent, firstChild, previous, next int
	// end is the number of the first item that is not inside this one.
	end int
}

// document is an index of a tree, made for one evaluation, since a Node does not know its parent.
type document struct {
	items []item
	// absolute keeps the results of absolute paths, which are the same in every predicate.
	absolute map[*path][]int
}

// context is XPath's context: a node, and its position in a list of some size.
type context struct {
	doc                  *document
	node, position, size int
}

func contextOf(n *x.Node) context {
	if n == nil {
		n = new(x.Node)
	}
	d := &document{items: make([]item, 0, 1+countItems(n))}
	if n.Name == (xml.Name{}) {
		d.addTree(n, root, none, 0)
		return context{d, 0, 1, 1}
	}
	d.add(nil, root, none, 0)
	top := d.addTree(n, element, 0, 0)
	d.items[0].firstChild, d.items[0].end = top, len(d.items)
	return context{d, top, 1, 1}
}

// countItems returns at least the number of items in n.
func countItems(n *x.Node) int {
	count := 2 + len(n.Attrs)
	for i := range n.Children {
		count += countItems(&n.Children[i])
	}
	return count
}

func (d *document) add(n *x.Node, kind itemKind, parent, index int) int {
	id := len(d.items)
	d.items = append(d.items, item{n, kind, index, parent, none, none, none, id + 1})
	return id
}

func (d *document) addTree(n *x.Node, kind itemKind, parent, index int) int {
	id := d.add(n, kind, parent, index)
	for i := range n.Attrs {
		d.add(n, attribute, id, i)
	}
	last := none
	link := func(child int) {
		if last == none {
			d.items[id].firstChild = child
		} else {
			d.items[last].next, d.items[child].previous = child, last
		}
		last = child
	}
	if n.Text != "" {
		link(d.add(n, ownText, id, none))
	}
	for i := range n.Children {
		child := &n.Children[i]
		if child.Name != (xml.Name{}) {
			link(d.addTree(child, element, id, i))
		} else if child.Text != "" {
			link(d.add(child, textRun, id, i))
		}
	}
	d.items[id].end = len(d.items)
	return id
}

func (it *item) isText() bool { return it.kind == textRun || it.kind == ownText }

// name returns the name of an element or an attribute, and otherwise the zero name.
func (it *item) name() xml.Name {
	switch it.kind {
	case element:
		return it.node.Name
	case attribute:
		return it.node.Attrs[it.index].Name
	default:
		return xml.Name{}
	}
}

// text returns an item's string-value.
func (d *document) text(id int) string {
	it := &d.items[id]
	switch {
	case it.kind == attribute:
		return it.node.Attrs[it.index].Value
	case it.isText() || it.node != nil && len(it.node.Children) == 0:
		return it.node.Text
	}
	var all strings.Builder
	for _, inner := range d.items[id:it.end] {
		if inner.isText() {
			all.WriteString(inner.node.Text)
		}
	}
	return all.String()
}

// language returns the xml:lang in force at an item.
func (d *document) language(id int) (string, bool) {
	for ; id != none; id = d.items[id].parent {
		if d.items[id].kind != element {
			continue
		}
		for _, a := range d.items[id].node.Attrs {
			if a.Name == (xml.Name{Space: xmlNamespace, Local: "lang"}) {
				return a.Value, true
			}
		}
	}
	return "", false
}
