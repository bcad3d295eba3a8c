package xpath

import engine "github.com/antchfx/xpath"

// operand is a list of strings that a formula refers to: the texts of some nodes, or one text.
type operand struct {
	name  string
	nodes selector
	text  func(context) string
	// convert, if set, is applied to each string.
	convert func(string) string
}

// operandNavigator shows the engine a formula's operands as a small document: a root, an element
// for each operand, and in that an element for each string. An operand is evaluated on entering
// it, so "or" and "and" skip what they do not need.
type operandNavigator struct {
	context  context
	operands []*operand
	// operand and value are the place. They are none above their levels.
	operand, value int
	// nodes are those of the operand that was entered.
	nodes []int
}

func newOperandNavigator(c context, operands []*operand) *operandNavigator {
	return &operandNavigator{context: c, operands: operands, operand: none, value: none}
}

func (n *operandNavigator) NodeType() engine.NodeType {
	if n.operand == none {
		return engine.RootNode
	}
	return engine.ElementNode
}

func (n *operandNavigator) LocalName() string { return n.operands[n.operand].name }
func (n *operandNavigator) Prefix() string    { return "" }

func (n *operandNavigator) Value() string {
	o := n.operands[n.operand]
	var value string
	if o.nodes != nil {
		value = n.context.doc.text(n.nodes[n.value])
	} else {
		value = o.text(n.context)
	}
	if o.convert != nil {
		return o.convert(value)
	}
	return value
}

func (n *operandNavigator) Copy() engine.NodeNavigator {
	same := *n
	return &same
}

func (n *operandNavigator) MoveTo(other engine.NodeNavigator) bool {
	*n = *other.(*operandNavigator)
	return true
}

func (n *operandNavigator) MoveToChild() bool {
	switch {
	case n.operand == none:
		return advance(&n.operand, len(n.operands))
	case n.value != none:
		return false
	case n.operands[n.operand].nodes == nil:
		return advance(&n.value, 1)
	}
	n.nodes = n.operands[n.operand].nodes(n.context)
	return advance(&n.value, len(n.nodes))
}

func (n *operandNavigator) MoveToNext() bool {
	if n.value == none {
		return advance(&n.operand, len(n.operands))
	}
	return advance(&n.value, len(n.nodes))
}

func advance(index *int, count int) bool {
	if *index+1 >= count {
		return false
	}
	*index++
	return true
}

// Formulas use the child axis alone, which needs none of these.

func (n *operandNavigator) MoveToRoot()               {}
func (n *operandNavigator) MoveToParent() bool        { return false }
func (n *operandNavigator) MoveToFirst() bool         { return false }
func (n *operandNavigator) MoveToPrevious() bool      { return false }
func (n *operandNavigator) MoveToNextAttribute() bool { return false }
