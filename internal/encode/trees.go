package encode

import (
	"encoding/xml"
	"unsafe"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/tree"
)

// treeWriter is the writing half of a Tree's Hand. The top node, at src, shares its element with
// other fields, so its name, attributes and content are asked for one by one.
type treeWriter interface {
	// topName also gathers the declarations of the start tag.
	topName(w *Writer, c *plan.Claim, src unsafe.Pointer) emit.Name
	topAttrs(w *Writer, p *plan.Part, src unsafe.Pointer) bool
	topContent(w *Writer, src unsafe.Pointer) bool
}

// TreeWriter writes trees of nodes of type N.
type TreeWriter[N any] struct{ access tree.Access[N] }

// NewTreeWriter returns a writer of the nodes that access reaches.
func NewTreeWriter[N any](access tree.Access[N]) TreeWriter[N] { return TreeWriter[N]{access} }

func (t TreeWriter[N]) topName(w *Writer, c *plan.Claim, src unsafe.Pointer) emit.Name {
	node := t.access((*N)(src))
	var name emit.Name
	w.nodeName(&name, node.Name, *node.Spelling)
	seen := asSeen(&name, w.Space())
	if name.Prefix != "" && name.Space != "" && w.Depth() > 0 && !c.Name.FitsSpace(&seen) {
		// A plain name reads an element of any namespace, as long as it has no prefix.
		name.Prefix = ""
		meant := (*node.Spelling).SpaceOf("")
		if meant != "" && meant != name.Space && usesDefault(*node.Attrs, *node.Text) && leavesSpaceOpen(&c.Name) {
			w.Failf(fault.Value, "a value may refer to the default namespace %s, which is lost if the element has no prefix (name it %q)",
				fault.Quote(meant), spellName(*node.Name))
		}
	}
	t.gather(w, &node, &name, true)
	return name
}

func usesDefault(attrs []xml.Attr, text string) bool {
	return mayUse(attrs, "") || markup.UsesDefault(bytesOf(text))
}

func (t TreeWriter[N]) topAttrs(w *Writer, p *plan.Part, src unsafe.Pointer) bool {
	node := t.access((*N)(src))
	if w.isByHand() && w.TagIsOpen() {
		// Someone else has started the element, whose name may have settled the default namespace.
		for _, known := range (*node.Spelling).Prefixes() {
			if !known.Undeclared && (known.Prefix != "" || w.CanBind("") && usesDefault(*node.Attrs, *node.Text)) {
				w.Bind(emit.Binding{Prefix: known.Prefix, Space: known.Space})
			}
		}
	}
	return w.OK() && w.nodeAttrs(*node.Attrs, *node.Spelling, &p.In.Attrs) && w.admitted(*node.Attrs, p.In.Closure)
}

func (t TreeWriter[N]) topContent(w *Writer, src unsafe.Pointer) bool {
	node := t.access((*N)(src))
	return t.content(w, &node, w.Depth() == 0 || w.isByHand())
}

// nodeName sets name, which is zero, to a node's as it is written here.
func (w *Writer) nodeName(name *emit.Name, given *xml.Name, spelling *tree.Spelling) {
	name.Local, name.Space = given.Local, given.Space
	switch {
	case given.Space == scan.XMLSpace:
		name.Prefix = "xml"
	case spelling != nil:
		own, _ := spelling.Own(given.Space)
		name.Prefix = own.Prefix
		if own.Undeclared {
			name.Space = w.boundSpace(own.Prefix)
		}
	case w.Site != nil:
		w.blendIn(name)
	}
}

// gather notes the declarations of a node's start tag. Below the top, those that it was read with stay
// even if they repeat the scope.
func (t TreeWriter[N]) gather(w *Writer, node *tree.Fields[N], name *emit.Name, isTop bool) {
	for _, p := range (*node.Spelling).Prefixes() {
		// A node that has been renamed may have a binding that its name contradicts.
		isStale := p.Prefix == name.Prefix && p.Space != name.Space
		if !p.Undeclared && !isStale && (p.Carried && !isTop || w.SpaceOf(p.Prefix) != p.Space) {
			w.next.front = append(w.next.front, emit.Binding{Prefix: p.Prefix, Space: p.Space})
		}
	}
	if isTop && len(*node.Children) > 0 {
		hoist(w, t.access, node, name.Prefix)
	}
}

func (w *Writer) nodeAttrs(attrs []xml.Attr, spelling *tree.Spelling, claims *plan.Table) bool {
	for i := 0; i < len(attrs) && w.OK(); i++ {
		a := &attrs[i]
		known, _ := spelling.ForAttr(a.Name.Space)
		if known.Undeclared {
			w.prefixedAttr(known.Prefix, a.Name.Local, a.Value, claims)
		} else {
			w.qualifiedAttr(a, known.Prefix, claims)
		}
	}
	return w.OK()
}

func isRun[N any](node *tree.Fields[N]) bool {
	return *node.Name == (xml.Name{}) && len(*node.Attrs)+len(*node.Children) == 0
}

// content writes what is inside a node. areTops is whether no start tag has been written for it.
func (t TreeWriter[N]) content(w *Writer, node *tree.Fields[N], areTops bool) bool {
	// Where elements have only white space between them, Indent puts its own there. In an edit, the
	// indentation is only the document's habit, and the value must read back as it is.
	reformats := w.Indents() && w.Site == nil && t.hasOnlyElements(node)
	if !reformats {
		w.stopIndenting()
	}
	if !reformats && *node.Text != "" {
		w.Writer.Text(*node.Text, emit.InText)
	}
	children := *node.Children
	// Declared inside the loop, this would move to the heap.
	var child tree.Fields[N]
	for i := 0; i < len(children) && w.OK(); i++ {
		child = t.access(&children[i])
		if !isRun(&child) {
			t.element(w, &child, areTops)
		} else if !reformats {
			w.Writer.Text(*child.Text, emit.InText)
		}
	}
	return w.OK()
}

// hasOnlyElements reports whether a node has no text but white space beside child elements.
func (t TreeWriter[N]) hasOnlyElements(node *tree.Fields[N]) bool {
	hasElements, hasSpace := false, *node.Text != ""
	for i := range *node.Children {
		child := t.access(&(*node.Children)[i])
		switch {
		case !isRun(&child):
			hasElements = true
		case !lexical.IsBlank(bytesOf(*child.Text)):
			return false
		default:
			hasSpace = hasSpace || *child.Text != ""
		}
	}
	return lexical.IsBlank(bytesOf(*node.Text)) && (hasElements || !hasSpace)
}

func (t TreeWriter[N]) element(w *Writer, node *tree.Fields[N], isTop bool) {
	var e emit.Element
	w.nodeName(&e.Name, node.Name, *node.Spelling)
	if !w.checkName(&e.Name) || !w.BeforeChild() {
		return
	}
	if *node.Spelling != nil || isTop {
		t.gather(w, node, &e.Name, isTop)
	}
	ok := w.start(&e)
	if len(*node.Attrs) > 1 {
		w.RecordAttrs()
	}
	if ok && w.nodeAttrs(*node.Attrs, *node.Spelling, nil) && t.content(w, node, false) {
		w.End(&e)
	} else {
		w.FailedIn(e.Name.String(), 0)
	}
}
