package decode

import (
	"encoding/xml"
	"unsafe"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/tree"
)

// treeReader is the reading half of a Tree's Hand.
type treeReader interface {
	// readTree reads the current element into the node at dst, less the attributes that claims take.
	readTree(m *machine, dst unsafe.Pointer, claims *plan.Table) bool
}

// Trees reads trees of nodes of type N.
type Trees[N any] struct {
	access tree.Access[N]
	// list stands for the children of a node, which grow as the items of any list do.
	list plan.Part
}

// NewTrees returns a reader of the nodes that access reaches.
func NewTrees[N any](access tree.Access[N]) *Trees[N] {
	return &Trees[N]{access, plan.Part{Type: shape.TypeOf[N]()}}
}

func (t *Trees[N]) readTree(m *machine, dst unsafe.Pointer, claims *plan.Table) bool {
	var zero N
	*(*N)(dst) = zero
	return t.element(m, (*N)(dst), claims)
}

// element reads the current element into a zero node, and brings the scanner to its End. claims is
// nil below the top. The collector makes each store of a pointer costly, so none is of a zero.
func (t *Trees[N]) element(m *machine, dst *N, claims *plan.Table) bool {
	s, node := m.s, t.access(dst)
	depth := s.Depth()
	if depth > scan.MaxRecursion {
		return m.tooDeep()
	}
	*node.Name = m.currentName().Name
	if len(m.tag.Attrs) > 0 {
		*node.Attrs = m.treeAttrs(claims)
	}
	spelling := m.spellings.Start(s, m.tag, claims != nil)
	update(&m.tag, &s.Tag) // a cursor's copy of the start tag has served

	var children cell
	for {
		// Where it can, the text is taken before the tag behind it is read, and so is not copied twice.
		text, kind, tagIsRead := m.treeText()
		run, isIndent := indentation(text)
		if !isIndent {
			run = m.keep(text)
			spelling = m.spellings.Text(s, depth, spelling, text)
		}
		if !tagIsRead {
			kind = s.NextToken()
		}
		switch {
		case run == "":
		case kind == scan.End && children.count == 0:
			*node.Text = run
		default:
			*t.access(t.nextChild(m, &children)).Text = run
		}
		if kind == scan.End {
			break
		}
		if kind != scan.Start || !t.element(m, t.nextChild(m, &children), nil) {
			return false
		}
		if !s.Leave() {
			s.Pop()
		}
	}
	update(node.Spelling, spelling)
	if children.count > 0 {
		*node.Children = unsafe.Slice((*N)(m.keepItems(children.buffer, t.list.Type, children.count)), children.count)
	}
	return true
}

// nextChild adds a zero node to a list. It stays in its place until the next is added.
func (t *Trees[N]) nextChild(m *machine, list *cell) *N {
	if list.buffer == nil && m.usesStock() {
		list.buffer = m.stock.Open(t.list.Type)
	}
	if list.buffer == nil {
		list.buffer = m.Acquire(t.list.Type)
	}
	if list.count == list.buffer.Cap {
		m.growList(list, &t.list)
	}
	list.count++
	return (*N)(t.list.Type.At(list.buffer.Data, list.count-1))
}

const (
	spaceIndent = "\n                                                                "
	tabIndent   = "\n\t\t\t\t\t\t\t\t\t\t\t\t\t\t\t\t"
)

// indentation returns a text as a constant, if it is empty or only indents a line. Half the nodes of many trees are such.
func indentation(text []byte) (string, bool) {
	switch n := len(text); {
	case n == 0:
		return "", true
	case text[0] != '\n':
	case n <= len(spaceIndent) && string(text) == spaceIndent[:n]:
		return spaceIndent[:n], true
	case n <= len(tabIndent) && string(text) == tabIndent[:n]:
		return tabIndent[:n], true
	}
	return "", false
}

// treeText returns the text up to the next tag, valid until that is read, and the tag's kind if it has been.
func (m *machine) treeText() (text []byte, kind scan.Kind, tagIsRead bool) {
	text, beforeTag := m.s.TextBeforeTag()
	if !beforeTag {
		start := len(m.text)
		m.text, kind = m.s.NextText(m.text, start)
		text, m.text = m.text[start:], m.text[:start]
	}
	if m.Expand != nil {
		text = m.expand(text)
	}
	return text, kind, !beforeTag
}

// treeAttrs returns the attributes of the machine's tag, less declarations and those that claims take.
func (m *machine) treeAttrs(claims *plan.Table) []xml.Attr {
	t := m.tag
	attrs, n := m.tokens.attrs.cut(len(t.Attrs)), 0
	for i := range t.Attrs {
		a := &t.Attrs[i]
		if a.IsDeclaration() || claims != nil && m.attrClaim(claims, a) != nil {
			continue
		}
		m.fillAttr(&attrs[n], t, a)
		n++
	}
	if n == 0 {
		return nil
	}
	return attrs[:n:n]
}
