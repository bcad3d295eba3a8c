package encode

import (
	"encoding/xml"
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// otherPart writes a part that has no description of its own.
func (w *Writer) otherPart(f *frame, p *plan.Part, src unsafe.Pointer) bool {
	if p.Node.Kind == shape.Comments {
		return *(*string)(src) == "" || w.comment(*(*string)(src))
	}
	w.trace(f, p)
	w.solid++
	switch p.Node.Kind {
	case shape.Tree:
		return w.treeContent((*shape.TreeNode)(src))
	case shape.InnerText:
		return w.plainText(*(*string)(src), textContext(p.CDATA))
	case shape.InnerXML:
		return w.innerXML(*(*string)(src))
	case shape.Source:
		text := *(*string)(src)
		_, ok := w.reread(text, true, markup.Copier{})
		return ok && w.markup(text)
	case shape.Custom:
		return w.custom(p, src)
	default:
		return true
	}
}

// innerXML writes markup that stands alone, so that it reads back to the letter.
func (w *Writer) innerXML(text string) bool {
	placed, ok := w.reread(text, false, markup.Copier{ForDefault: w.defaultSpace != ""})
	if ok && (len(w.bindings) > 0 || w.defaultSpace != "") {
		var back string
		if back, ok = w.reread(placed, true, markup.Copier{}); ok && back != text {
			return w.fail(fault.Value, "the markup %s would read back as %s, given the namespaces around it", fault.Quote(text), fault.Quote(back))
		}
	}
	return ok && w.markup(placed)
}

// reread checks markup as an element's content, by itself or in scope, and returns the copier's copy.
func (w *Writer) reread(text string, inScope bool, copier markup.Copier) (string, bool) {
	if text == "" {
		return "", true
	}
	doc := append(w.text[:0], "<_"...)
	if inScope {
		doc = markup.AppendDeclaration(doc, "", w.defaultSpace)
		for i, b := range w.bindings {
			if !slices.ContainsFunc(w.bindings[i+1:], func(later plan.Binding) bool { return later.Prefix == b.Prefix }) {
				doc = markup.AppendDeclaration(doc, b.Prefix, b.Space)
			}
		}
	}
	w.text = append(append(append(doc, '>'), text...), "</_>"...)

	limits := w.Limits
	limits.Depth -= w.depth - 1
	s := scan.NewString(stringOf(w.text), &scan.Options{Mode: scan.Strict, Limits: limits})
	defer s.Release()
	var copied []byte
	if s.Next() == scan.Start {
		copied, _ = copier.Append(nil, s)
	}
	if s.LeaveTo(0) && s.Skip() {
		return stringOf(copied), true
	}
	kind := fault.Value
	if s.Err().Kind == fault.Limit {
		kind = fault.Limit
	}
	return "", w.fail(kind, "%s is not well-formed markup: %s", fault.Quote(text), s.Err().Message)
}

// markup writes content that has been checked.
func (w *Writer) markup(text string) bool {
	if w.depth == 0 && text != "" {
		return w.topMarkup(text)
	}
	_, _ = w.content(func() error {
		w.out = append(w.out, text...)
		return nil
	})
	return w.mustHave(text, "the markup")
}

// topMarkup writes checked content as the document's own.
func (w *Writer) topMarkup(text string) bool {
	s := scan.NewString(text, &scan.Options{Mode: scan.Strict, Fragment: w.Fragment, Limits: w.Limits})
	defer s.Release()
	s.TopText = true
	if w.roots++; !s.Skip() || w.roots > 1 && !w.Fragment {
		return w.fail(fault.Value, "%s is not one root element (Fragment() allows any content)", fault.Quote(text))
	}
	w.out = append(w.out, text...)
	return w.mustHave(text, "the markup")
}

func treeName(n *shape.TreeNode) elementName {
	name := elementName{local: n.Name.Local, space: n.Name.Space}
	if name.space == scan.XMLSpace {
		name.prefix = "xml"
	}
	for _, p := range n.Prefixes {
		if p.Own && p.Space == name.space {
			name.prefix = p.Prefix
		}
	}
	return name
}

// declarePrefixes declares, on its open start tag, the bindings that a node uses. The top of a
// tree also declares those of its descendants that are free, so that each is declared once.
func (w *Writer) declarePrefixes(n *shape.TreeNode, name *elementName, top bool) {
	for _, p := range n.Prefixes {
		taken := p.Prefix == name.prefix || slices.ContainsFunc(w.bindings[w.tag.bound:], func(b plan.Binding) bool { return b.Prefix == p.Prefix })
		if space, _ := (*writtenTag)(w).Resolve(bytesOf(p.Prefix)); space != p.Space && !taken {
			w.declare(p.Prefix, p.Space)
		}
	}
	if top {
		w.declareBelow(n, w.depth)
	}
}

func (w *Writer) declareBelow(n *shape.TreeNode, depth int) {
	// Past this many, searching the bindings would cost more than repeating them.
	const most = 64
	for i := range n.Children {
		child := &n.Children[i]
		for _, p := range child.Prefixes {
			if p.Prefix != "" && len(w.bindings) < most && w.spaceOf(p.Prefix) == "" {
				w.declare(p.Prefix, p.Space)
			}
		}
		if depth > w.Limits.Depth {
			w.tooDeep()
		}
		if w.err != nil {
			return
		}
		w.declareBelow(child, depth+1)
	}
}

func (w *Writer) treeAttrs(n *shape.TreeNode, claims *plan.Table) bool {
	return w.otherAttrs(n.Attrs, claims, func(space string) string {
		if i := slices.IndexFunc(n.Prefixes, func(p shape.Prefix) bool { return p.Space == space }); i >= 0 {
			return n.Prefixes[i].Prefix
		}
		return ""
	})
}

func (w *Writer) treeContent(n *shape.TreeNode) bool {
	if !w.plainText(n.Text, inText) {
		return false
	}
	for i := range n.Children {
		if !w.treeChild(&n.Children[i]) {
			return false
		}
	}
	return true
}

func (w *Writer) treeChild(n *shape.TreeNode) bool {
	if n.Name == (xml.Name{}) && len(n.Attrs)+len(n.Children) == 0 {
		return w.plainText(n.Text, inText)
	}
	name := treeName(n)
	if !scan.IsLocalName(name.local) {
		return w.fail(fault.Value, "%s is not the name of an element", fault.Quote(name.local))
	}
	if !w.beforeChild() {
		return false
	}
	outer, inline := w.scope, w.inline
	w.openTag(&name)
	w.declarePrefixes(n, &name, false)
	w.record(true)
	if w.inline = true; w.err != nil || !w.treeAttrs(n, nil) || !w.treeContent(n) {
		w.failedIn(name.String(), 0)
		return false
	}
	w.endTag(&name, &outer, inline)
	return w.flush()
}
