package xpath

import (
	"encoding/xml"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/scan"
)

// SetText sets the text of each element, attribute or text node that is selected. An element that
// has child elements is an error, since they would be lost.
//
// Like the other changes, it returns [ErrNoMatch] if nothing is selected, and changes nothing if
// it returns an error.
func (e *Expr) SetText(n *x.Node, text string) error {
	check := func(it *item) error {
		if it.kind == root || it.kind == element && slices.ContainsFunc(it.node.Children, isElement) {
			return fmt.Errorf("%s has child elements; select its text() or Remove them first", describe(it))
		}
		return nil
	}
	return e.change(n, check, func(_ *document, it *item) {
		switch it.kind {
		case attribute:
			it.node.Attrs[it.index].Value = text
		case element:
			it.node.Text, it.node.Children = text, nil
		default:
			it.node.Text = text
		}
	})
}

// SetAttr sets or adds an attribute of each element that is selected. A prefix in its name is one
// that [Namespace] bound.
func (e *Expr) SetAttr(n *x.Node, name, value string) error {
	prefix, local, prefixed := strings.Cut(name, ":")
	attr := xml.Attr{Name: xml.Name{Local: name}, Value: value}
	if prefixed {
		attr.Name = xml.Name{Space: e.namespaces[prefix], Local: local}
	}
	switch {
	case name == "xmlns" || prefix == "xmlns":
		return e.failed(errors.New("a namespace declaration is not an attribute; writing adds those that are needed"))
	case !scan.IsLocalName(attr.Name.Local) || !scan.IsLocalName(prefix):
		return e.failed(fmt.Errorf("%q is not a name", name))
	case prefixed && attr.Name.Space == "":
		return e.failed(fmt.Errorf("the prefix %q is not bound; pass xpath.Namespace(%[1]q, uri)", prefix))
	}
	return e.change(n, needElement, func(_ *document, it *item) {
		i := slices.IndexFunc(it.node.Attrs, func(a xml.Attr) bool { return a.Name == attr.Name })
		if i < 0 {
			it.node.Attrs = append(slices.Clip(it.node.Attrs), attr)
		} else {
			it.node.Attrs[i] = attr
		}
	})
}

// Append adds markup after the content of each element that is selected. In it, a name without a
// prefix is in the default namespace of that place, and the prefixes are those that [Namespace]
// bound. They give way to the document's own for the same namespaces. Where the element's children
// are indented, the new ones are too.
func (e *Expr) Append(n *x.Node, markup string) error {
	check := func(it *item) error {
		if _, err := e.parseContent(markup, ""); err != nil {
			return err
		}
		return needElement(it)
	}
	return e.change(n, check, func(d *document, it *item) {
		// The markup has passed the check, and each element needs its own copy.
		content, _ := e.parseContent(markup, d.defaultNamespace(it))
		d.adoptPrefixes(content, it)
		appendContent(it.node, content)
	})
}

// Remove removes the elements, attributes and text nodes that are selected. An element that has
// a line to itself takes the line with it.
func (e *Expr) Remove(n *x.Node) error {
	check := func(it *item) error {
		if it.kind == root || it.node == n && it.kind == element {
			return errors.New("the node given cannot remove itself; give its parent")
		}
		return nil
	}
	doc, ids, err := e.selectChecked(n, check)
	if err != nil {
		return err
	}
	removed := make(map[int][]*item)
	for _, id := range ids {
		it := &doc.items[id]
		removed[it.parent] = append(removed[it.parent], it)
	}
	// Inner parents come first, while the pointers to them hold.
	for _, parent := range slices.Backward(slices.Sorted(maps.Keys(removed))) {
		removeFrom(doc.items[parent].node, removed[parent])
	}
	return nil
}

// change applies a change from the last node to the first, so that a change to one node's
// Children comes after those inside them.
func (e *Expr) change(n *x.Node, check func(*item) error, apply func(*document, *item)) error {
	doc, ids, err := e.selectChecked(n, check)
	if err != nil {
		return err
	}
	for _, id := range slices.Backward(ids) {
		apply(doc, &doc.items[id])
	}
	return nil
}

func (e *Expr) selectChecked(n *x.Node, check func(*item) error) (*document, []int, error) {
	doc, ids, err := e.selectIn(n)
	if err != nil {
		return nil, nil, err
	}
	if len(ids) == 0 {
		return nil, nil, e.failed(ErrNoMatch)
	}
	for _, id := range ids {
		if err := check(&doc.items[id]); err != nil {
			return nil, nil, e.failed(err)
		}
	}
	return doc, ids, nil
}

func needElement(it *item) error {
	if it.kind != element {
		return fmt.Errorf("%s is not an element", describe(it))
	}
	return nil
}

func describe(it *item) string {
	switch it.kind {
	case root:
		return `"/"`
	case element:
		return "<" + it.qualifiedName() + ">"
	case attribute:
		return "@" + it.qualifiedName()
	default:
		return "text"
	}
}
