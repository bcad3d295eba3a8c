package x

import (
	"cmp"
	"encoding/xml"
	"iter"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// Node is an element of no particular type, as [Tree] reads and writes it, or a run of text
// among an element's children. Comments and processing instructions are not kept.
//
// Its methods take names as descriptions do. Those that find nothing return a zero value,
// so calls can be chained: n.Child("head").Child("title").Text.
type Node struct {
	// Name has the namespace's URI as its Space. It is zero for a run of text.
	Name xml.Name
	// Attrs leaves out namespace declarations: writing adds those that are needed.
	Attrs []xml.Attr
	// Children are the child elements and the runs of text between them, in order.
	// An element that has no child elements has none.
	Children []Node
	// Text is a run's text, or that of an element that has no child elements.
	Text string

	// prefixes keep the document's spelling. With them, the layout is shape.TreeNode's.
	prefixes []shape.Prefix
}

func describeTree() Decoder[Node] {
	return Decoder[Node]{describing(shape.Node{Kind: shape.Tree, Type: shape.TypeOf[Node]()})}
}

// Attr returns the value of an attribute, or "".
func (n Node) Attr(name string) string {
	value, _ := n.LookupAttr(name)
	return value
}

// LookupAttr returns the value of an attribute, and whether there is one.
func (n Node) LookupAttr(name string) (string, bool) {
	pattern, err := new(plan.Env).Name(name, plan.AttrName)
	for _, a := range n.Attrs {
		if err == nil && n.fits(&pattern, a.Name, a.Name.Space != "", "") {
			return a.Value, true
		}
	}
	return "", false
}

// Child returns the first child element that has the name, or the zero Node.
func (n Node) Child(name string) Node {
	for child := range n.All(name) {
		return child
	}
	return Node{}
}

// All yields the child elements that have the name.
func (n Node) All(name string) iter.Seq[Node] { return n.search(name, false) }

// Descendants yields the elements below n that have the name, at any depth, in document order.
func (n Node) Descendants(name string) iter.Seq[Node] { return n.search(name, true) }

func (n Node) search(name string, deep bool) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		if pattern, err := new(plan.Env).Name(name, plan.ElementName); err == nil {
			n.walk(&pattern, deep, yield)
		}
	}
}

func (n Node) walk(pattern *plan.Name, deep bool, yield func(Node) bool) bool {
	for _, child := range n.Children {
		home := n.Name.Space
		if n.Name.Local == "" {
			home = child.Name.Space
		}
		prefixed := slices.ContainsFunc(child.prefixes, func(p shape.Prefix) bool { return p.Own })
		if child.Name.Local != "" && child.fits(pattern, child.Name, prefixed, home) && !yield(child) ||
			deep && !child.walk(pattern, deep, yield) {
			return false
		}
	}
	return true
}

// fits reports whether a pattern matches n's own name or that of one of its attributes.
func (n Node) fits(pattern *plan.Name, name xml.Name, prefixed bool, home string) bool {
	seen := plan.Seen{Local: []byte(name.Local), Space: name.Space, Home: home}
	if prefixed {
		seen.Prefix = []byte(name.Space)
		if i := slices.IndexFunc(n.prefixes, func(p shape.Prefix) bool { return p.Space == name.Space && p.Prefix != "" }); i >= 0 {
			seen.Prefix = []byte(n.prefixes[i].Prefix)
		}
	}
	return pattern.Fits(&seen)
}

// InnerText returns all the text in n, at any depth.
func (n Node) InnerText() string {
	var text strings.Builder
	n.writeText(&text)
	return text.String()
}

func (n Node) writeText(to *strings.Builder) {
	to.WriteString(n.Text)
	for _, child := range n.Children {
		child.writeText(to)
	}
}

// String returns n as XML, or says why it cannot be written.
func (n Node) String() string {
	if n.Name != (xml.Name{}) {
		n = Node{Children: []Node{n}}
	}
	text, err := Tree.Append(nil, n, Fragment())
	if err != nil {
		return "!(" + err.Error() + ")"
	}
	return string(text)
}

// Equal reports whether two nodes are the same XML. Prefixes, the order of attributes and
// the way text is divided into runs do not count.
func (n Node) Equal(other Node) bool {
	byName := func(a, b xml.Attr) int {
		return cmp.Or(cmp.Compare(a.Name.Space, b.Name.Space), cmp.Compare(a.Name.Local, b.Name.Local))
	}
	if n.Name != other.Name ||
		!slices.Equal(slices.SortedFunc(slices.Values(n.Attrs), byName), slices.SortedFunc(slices.Values(other.Attrs), byName)) {
		return false
	}
	texts, elements := n.content()
	otherTexts, otherElements := other.content()
	return slices.Equal(texts, otherTexts) && slices.EqualFunc(elements, otherElements, Node.Equal)
}

// content returns the child elements, and the text before each of them and after the last.
func (n Node) content() (texts []string, elements []Node) {
	texts = []string{n.Text}
	for _, child := range n.Children {
		if child.Name == (xml.Name{}) {
			texts[len(texts)-1] += child.Text
		} else {
			texts, elements = append(texts, ""), append(elements, child)
		}
	}
	return texts, elements
}
