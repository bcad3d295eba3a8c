package x

import (
	"cmp"
	"encoding/xml"
	"iter"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/decode"
	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/tree"
)

// Node is an element of no particular type, as [Tree] reads and writes it, or a run of text
// among an element's children. Comments and processing instructions are not kept.
//
// Its methods take names as descriptions do, but no prefix is bound for them: "p:a" is what the
// document spells so, and "{uri}a" is exact. Those that find nothing return a zero value,
// so calls can be chained: n.Child("head").Child("title").Text.
type Node struct {
	// Name has the namespace's URI as its Space. It is zero for a run of text.
	Name xml.Name
	// Attrs leaves out namespace declarations. A node that was read keeps those that its element
	// carries or may rely on, wherever it is moved, and writing adds any others that are needed.
	Attrs []xml.Attr
	// Children are the child elements and the runs of text between them, in order.
	// An element that has no child elements has none.
	Children []Node
	// Text is a run's text, or that of an element that has no child elements.
	Text string

	// spelling keeps the element's prefix, and the declarations that it carries or relies on.
	spelling *tree.Spelling
}

func nodeFields(n *Node) tree.Fields[Node] {
	return tree.Fields[Node]{Name: &n.Name, Attrs: &n.Attrs, Children: &n.Children, Text: &n.Text, Spelling: &n.spelling}
}

// treeHand is how the engine reads, writes and reaches a Node.
type treeHand struct {
	tree.Access[Node]
	*decode.Trees[Node]
	encode.TreeWriter[Node]
}

func (treeHand) CanWrite() bool { return true }

func describeTree() Decoder[Node] {
	hand := &treeHand{nodeFields, decode.NewTrees(nodeFields), encode.NewTreeWriter(nodeFields)}
	return Decoder[Node]{describing(shape.Node{Kind: shape.Tree, Type: shape.TypeOf[Node](), Hand: hand})}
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
		if err == nil && n.attrFits(&pattern, a.Name) {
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
		if child.Name.Local != "" && child.fits(pattern, home) && !yield(child) {
			return false
		}
		if deep && !child.walk(pattern, deep, yield) {
			return false
		}
	}
	return true
}

// fits reports whether a pattern matches n's name. home is the namespace of its parent.
func (n Node) fits(pattern *plan.Name, home string) bool {
	if !pattern.FitsLocal([]byte(n.Name.Local)) {
		return false
	}
	return pattern.FitsSpace(&plan.Seen{Prefix: []byte(n.spelling.OwnPrefix(n.Name.Space)), Space: n.Name.Space, Home: home})
}

// attrFits reports whether a pattern matches the name of one of n's attributes.
func (n Node) attrFits(pattern *plan.Name, name xml.Name) bool {
	if !pattern.FitsLocal([]byte(name.Local)) {
		return false
	}
	// An attribute in a namespace always has a prefix, even if a node made by hand does not know which.
	prefix := cmp.Or(n.spelling.AttrPrefix(name.Space), name.Space)
	return pattern.FitsSpace(&plan.Seen{Prefix: []byte(prefix), Space: name.Space})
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
	text, err := Tree.Append(nil, n, Fragment(), Lenient())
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
