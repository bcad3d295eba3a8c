package shape

import "encoding/xml"

// TreeNode is the value of a Tree. x.Node has the same layout, which a test holds.
type TreeNode struct {
	Name     xml.Name
	Attrs    []xml.Attr
	Children []TreeNode
	Text     string
	// Prefixes are the bindings that the element's names and values use. They depend on how
	// the element is spelled but not on where its namespaces were declared.
	Prefixes []Prefix
}

// Prefix is one namespace binding that a TreeNode uses.
type Prefix struct {
	Prefix, Space string
	// Own marks the prefix of the element's own name.
	Own bool
}
