// Package splice changes a document in place. The document is a tree of nodes that know their
// spans, and whatever is not changed is copied out as the bytes that it was.
//
// The package knows how documents are laid out, and nothing of descriptions.
package splice

import (
	"encoding/xml"
	"iter"
	"strings"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/scan"
)

// Kind says what a Node is.
type Kind uint8

// The kinds of Node. White space is cut before each line end, so that a line can be moved whole.
const (
	Root      Kind = iota // the document
	Element               // its children are its content
	Attribute             // its children are the text of its value
	Text
	Space // white space within a line
	Break // a line end and the indentation after it
	Comment
	Instruction
	Opaque    // the XML declaration, the DOCTYPE, or junk that was tolerated
	Reference // to an entity that holds markup, whose nodes follow it
)

// span is a range of the document's text or, past its end, of the text that has been added.
type span struct{ start, end int }

// Node is one piece of a document.
type Node struct {
	Kind Kind
	// changed is whether the node's span no longer spells it. It then holds for its parent too.
	changed bool
	// folded is whether an element's attributes and content have yet to be parsed.
	folded bool
	// borrowed is whether an entity or a DTD default gave the node, whose span is then empty.
	borrowed bool
	// Verbatim says that white space in an element is data, so that none is added or removed.
	Verbatim bool

	span
	parent, prev, next *Node
	*details
}

// details are what white space and folded elements, which are most nodes, do without.
type details struct {
	// name is qualified. value is what a text, an attribute or a comment reads as.
	name, value string
	first, last *Node
	attrs       []*Node
	// An element is '<', its name, attrs, tagEnd, its content and endTag. For an attribute,
	// tagEnd runs from the white space before it through its opening quote, and endTag is the other.
	tagEnd, endTag span
	// spelledName is the name in the start tag, unless the element has been renamed.
	spelledName span
	// lent are the nodes of a Reference.
	lent []*Node
}

// Parent returns the node that n stands in, or last stood in.
func (n *Node) Parent() *Node { return n.parent }

// Name returns the qualified name of an attribute or of an element that has been opened.
func (n *Node) Name() string { return n.name }

// Value returns what an attribute or a comment reads as.
func (n *Node) Value() string { return n.value }

// IsText reports whether the node is character data of any kind.
func (n *Node) IsText() bool { return n.Kind == Text || n.Kind == Space || n.Kind == Break }

// IsNote reports whether the node is a comment or a processing instruction.
func (n *Node) IsNote() bool { return n.Kind == Comment || n.Kind == Instruction }

// IsBorrowed reports whether the node came from an entity or a DTD default.
func (n *Node) IsBorrowed() bool { return n.borrowed }

// Declares returns the prefix that an attribute binds, if it is a namespace declaration.
func (n *Node) Declares() (prefix string, ok bool) {
	if n.name == "xmlns" {
		return "", true
	}
	prefix, local := n.SplitName()
	return local, prefix == "xmlns"
}

// SplitName returns the parts of the node's name. One that only Lenient reads has no prefix.
func (n *Node) SplitName() (prefix, local string) {
	prefix, local, _ = strings.Cut(n.name, ":")
	if prefix == "" || !scan.IsLocalName(local) {
		return "", n.name
	}
	return prefix, local
}

// Space returns the namespace of an element or attribute. It is empty for an undeclared prefix.
func (n *Node) Space() string {
	prefix, _ := n.SplitName()
	if n.Kind == Attribute && prefix == "" {
		return ""
	}
	return n.Resolve(prefix)
}

// XMLName returns the name as a Tree has it, where an undeclared prefix stands for itself.
func (n *Node) XMLName() xml.Name {
	prefix, local := n.SplitName()
	space := n.Space()
	if space == "" {
		space = prefix
	}
	return xml.Name{Space: space, Local: local}
}

// Resolve returns the namespace that a prefix has at the node, or "".
func (n *Node) Resolve(prefix string) string {
	if prefix == "xml" {
		return scan.XMLSpace
	}
	for b := range n.Bindings() {
		if b.Prefix == prefix {
			return b.Space
		}
	}
	return ""
}

// Bindings yields the declarations on the node and around it, innermost first.
func (n *Node) Bindings() iter.Seq[emit.Binding] {
	return func(yield func(emit.Binding) bool) {
		for at := n; at != nil; at = at.parent {
			for _, a := range at.attrs {
				prefix, declares := a.Declares()
				if declares && !yield(emit.Binding{Prefix: prefix, Space: a.value}) {
					return
				}
			}
		}
	}
}

// PreservesSpace reports whether xml:space asks for the white space in an open element to be left alone.
func (n *Node) PreservesSpace() bool {
	for ; n != nil; n = n.parent {
		for _, a := range n.attrs {
			if a.name == "xml:space" {
				return a.value == "preserve"
			}
		}
	}
	return false
}

// Depth returns how many elements are open inside n.
func (n *Node) Depth() int {
	depth := 0
	for ; n.parent != nil; n = n.parent {
		depth++
	}
	return depth
}

// Children yields the nodes inside n. The loop's body may remove the one that it is given.
func (d *Document) Children(n *Node) iter.Seq[*Node] {
	d.Open(n)
	return func(yield func(*Node) bool) {
		for child := n.first; child != nil; {
			next := child.next
			if !yield(child) {
				return
			}
			child = next
		}
	}
}

// Elements returns the child elements of n.
func (d *Document) Elements(n *Node) []*Node {
	var elements []*Node
	for child := range d.Children(n) {
		if child.Kind == Element {
			elements = append(elements, child)
		}
	}
	return elements
}

func (n *Node) touch() {
	for ; n != nil && !n.changed; n = n.parent {
		n.changed = true
	}
}

// link puts child into n after prev, or first if prev is nil.
func (n *Node) link(prev, child *Node) {
	child.parent, child.prev = n, prev
	if prev == nil {
		child.next, n.first = n.first, child
	} else {
		child.next, prev.next = prev.next, child
	}
	if child.next == nil {
		n.last = child
	} else {
		child.next.prev = child
	}
}

// insert is link as a change. It returns the last of the children.
func (n *Node) insert(prev *Node, children ...*Node) *Node {
	for _, child := range children {
		n.link(prev, child)
		prev = child
	}
	n.touch()
	return prev
}

// detach takes n out of its parent's content.
func (n *Node) detach() {
	if n.prev == nil {
		n.parent.first = n.next
	} else {
		n.prev.next = n.next
	}
	if n.next == nil {
		n.parent.last = n.prev
	} else {
		n.next.prev = n.prev
	}
	n.prev, n.next = nil, nil
	n.parent.touch()
}

func (n *Node) is(kind Kind) bool { return n != nil && n.Kind == kind }
