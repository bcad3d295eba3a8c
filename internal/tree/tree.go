// Package tree is the engine's way into x.Node, and keeps how a node's element was spelled.
//
// x.Node is the only tree type. It is declared in package x, for its documentation, and the engine
// cannot import that. So the code that reads and writes trees is generic in the node's type, and
// is given an Access.
package tree

import (
	"encoding/xml"

	"github.com/xmlcomb/x/internal/shape"
)

// Fields points at the fields of one node, whose type is N.
type Fields[N any] struct {
	Name     *xml.Name
	Attrs    *[]xml.Attr
	Children *[]N
	Text     *string
	Spelling **Spelling
}

// Access returns the fields of a node.
type Access[N any] func(*N) Fields[N]

// Fields calls a. As a method it is promoted to the Hand that embeds a, where AccessOf finds it.
func (a Access[N]) Fields(n *N) Fields[N] { return a(n) }

// AccessOf returns the Access that the description x.Tree holds.
func AccessOf[N any](description *shape.Node) Access[N] {
	return description.Hand.(interface{ Fields(*N) Fields[N] }).Fields
}
