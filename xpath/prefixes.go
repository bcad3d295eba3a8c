package xpath

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strings"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/tree"
)

var fieldsOf = tree.AccessOf[x.Node](shape.Of(x.Tree))

// prefix returns the one that the document gave an element or an attribute.
func (it *item) prefix() string {
	name := it.name()
	switch {
	case name.Space == "":
		return ""
	case name.Space == xmlNamespace:
		return "xml"
	case it.kind == attribute:
		return (*fieldsOf(it.node).Spelling).AttrPrefix(name.Space)
	}
	return (*fieldsOf(it.node).Spelling).OwnPrefix(name.Space)
}

func (it *item) qualifiedName() string {
	if prefix := it.prefix(); prefix != "" {
		return prefix + ":" + it.name().Local
	}
	return it.name().Local
}

// adoptPrefixes gives new content the prefixes that are in scope in an element. One that a value
// may refer to stays.
func (d *document) adoptPrefixes(content []x.Node, parent *item) {
	for i := range content {
		n := &content[i]
		spelling := fieldsOf(n).Spelling
		*spelling = (*spelling).Respelled(func(p tree.Prefix) string {
			if p.Carried || p.Prefix == "" || mentions(n, p.Prefix+":") {
				return p.Prefix
			}
			isInAttr := slices.ContainsFunc(n.Attrs, func(a xml.Attr) bool { return a.Name.Space == p.Space })
			if !isInAttr && p.Space == d.defaultNamespace(parent) {
				return ""
			}
			return cmp.Or(d.prefixIn(parent, p.Space), p.Prefix)
		})
		d.adoptPrefixes(n.Children, parent)
	}
}

// mentions reports whether n's own values or text contain a string.
func mentions(n *x.Node, s string) bool {
	return strings.Contains(n.Text, s) ||
		slices.ContainsFunc(n.Attrs, func(a xml.Attr) bool { return strings.Contains(a.Value, s) }) ||
		slices.ContainsFunc(n.Children, func(child x.Node) bool { return !isElement(child) && strings.Contains(child.Text, s) })
}

// prefixIn returns the nearest prefix for a namespace, at or above an element, or "".
func (d *document) prefixIn(it *item, space string) string {
	for ; it.kind == element; it = &d.items[it.parent] {
		if prefix := (*fieldsOf(it.node).Spelling).AttrPrefix(space); prefix != "" {
			return prefix
		}
	}
	return ""
}
