package xpath

import (
	"sync"

	engine "github.com/antchfx/xpath"
)

// axis is one of XPath's axes. The engine walks it, from one node at a time.
type axis struct {
	name   string
	walker func() *engine.Expr
}

var axes = func() map[string]*axis {
	all := make(map[string]*axis)
	for _, name := range []string{
		"ancestor", "ancestor-or-self", "attribute", "child", "descendant", "descendant-or-self",
		"following", "following-sibling", "parent", "preceding", "preceding-sibling", "self",
	} {
		all[name] = &axis{name, sync.OnceValue(func() *engine.Expr { return engine.MustCompile(name + "::node()") })}
	}
	return all
}()

// nearestFirst reports whether walk yields nodes in the order of their positions.
func (a *axis) nearestFirst() bool { return a.name != "preceding" }

// walk yields the nodes on the axis until yield returns false.
func (a *axis) walk(d *document, from int, yield func(int) bool) bool {
	start := &d.items[from]
	if start.kind == attribute && a.name == "attribute" {
		return true
	}
	if start.kind == attribute && a.name == "following" {
		// The engine would leave out the content of the attribute's element.
		return axes["descendant"].walk(d, start.parent, yield) && a.walk(d, start.parent, yield)
	}
	at := &navigator{doc: d, id: from, upwards: a.name == "ancestor" || a.name == "ancestor-or-self"}
	for nodes := a.walker().Select(at); nodes.MoveNext(); {
		if !yield(nodes.Current().(*navigator).id) {
			return false
		}
	}
	return true
}

// navigator shows the engine the structure of a document. Names and values are not its concern.
type navigator struct {
	doc *document
	id  int
	// upwards hides earlier siblings, which the engine counts for each ancestor to tell nodes
	// apart. Their depths suffice, and a long list would take quadratic time.
	upwards bool
}

func (n *navigator) NodeType() engine.NodeType {
	switch n.doc.items[n.id].kind {
	case root:
		return engine.RootNode
	case element:
		return engine.ElementNode
	case attribute:
		return engine.AttributeNode
	default:
		return engine.TextNode
	}
}

func (n *navigator) LocalName() string { return "" }
func (n *navigator) Prefix() string    { return "" }
func (n *navigator) Value() string     { return "" }

func (n *navigator) Copy() engine.NodeNavigator {
	same := *n
	return &same
}

func (n *navigator) MoveTo(other engine.NodeNavigator) bool { return n.moveTo(other.(*navigator).id) }

func (n *navigator) MoveToRoot()          { n.id = 0 }
func (n *navigator) MoveToParent() bool   { return n.moveTo(n.doc.items[n.id].parent) }
func (n *navigator) MoveToChild() bool    { return n.moveTo(n.doc.items[n.id].firstChild) }
func (n *navigator) MoveToNext() bool     { return n.moveTo(n.doc.items[n.id].next) }
func (n *navigator) MoveToPrevious() bool { return !n.upwards && n.moveTo(n.doc.items[n.id].previous) }

func (n *navigator) MoveToFirst() bool {
	return n.doc.items[n.id].previous != none && n.MoveToParent() && n.MoveToChild()
}

// MoveToNextAttribute relies on attributes being numbered right after their element.
func (n *navigator) MoveToNextAttribute() bool {
	next := n.id + 1
	return next < len(n.doc.items) && n.doc.items[next].kind == attribute && n.moveTo(next)
}

func (n *navigator) moveTo(id int) bool {
	if id == none {
		return false
	}
	n.id = id
	return true
}
