// Package xpath finds and changes places in an [x.Node] with XPath 1.0.
//
//	doc, err := x.Tree.DecodeFile("pom.xml")
//	version := xpath.MustCompile("//dependency[artifactId='junit']/version").Text(&doc)
//
// The node that a method is given is the context node, and the top of the document: "/" is that
// node if it is nameless, as from a bare [x.Tree], and otherwise a parent made for it.
//
// It differs from the specification in these ways:
//   - An element name without a prefix matches the elements that have none, in any default
//     namespace. [Namespace] with an empty prefix makes it match one namespace, or none.
//   - A Node has no comments, processing instructions, namespace nodes or ID attributes, so
//     comment(), processing-instruction(), namespace:: and id() are errors, as are variables.
//     Text on both sides of a comment or in a CDATA section is one text node.
//   - Numbers may have an exponent, as in 1e3.
package xpath

import (
	"errors"
	"fmt"

	"github.com/xmlcomb/x"
)

// ErrNoMatch is the error, for [errors.Is], of a method that needs a node and selects none.
var ErrNoMatch = errors.New("nothing matches")

// Expr is a compiled expression. Goroutines may share one.
type Expr struct {
	source     string
	namespaces map[string]string
	// nodes is nil unless the expression is a node-set.
	nodes  selector
	text   func(context) string
	number func(context) float64
	truth  func(context) bool
}

// Option is an option of [Compile].
type Option struct{ prefix, uri string }

// Namespace binds a prefix for the expression; the document may use any other. The empty prefix
// binds element names that have none, to no namespace if uri is empty too. xml is always bound.
func Namespace(prefix, uri string) Option { return Option{prefix, uri} }

// Compile checks an expression. Its error says what is wrong, and at which character.
func Compile(expr string, opts ...Option) (*Expr, error) {
	namespaces := map[string]string{"xml": xmlNamespace}
	for _, o := range opts {
		namespaces[o.prefix] = o.uri
	}
	p := newParser(expr, namespaces)
	whole := p.whole()
	e := &Expr{
		source: expr, namespaces: namespaces, nodes: whole.nodes,
		text: p.textOf(whole), number: p.numberOf(whole), truth: p.truthOf(whole),
	}
	if p.err != nil {
		return nil, e.failed(p.err)
	}
	return e, nil
}

// MustCompile is [Compile] for an expression that is part of the program. It panics on an error.
func MustCompile(expr string, opts ...Option) *Expr {
	e, err := Compile(expr, opts...)
	if err != nil {
		panic(err)
	}
	return e
}

// String returns the expression as it was written.
func (e *Expr) String() string { return e.source }

// Text returns the result as XPath's string() does: the text of the first node, or "" for none.
func (e *Expr) Text(n *x.Node) string { return e.text(contextOf(n)) }

// Number returns the result as XPath's number() does, which is NaN for text that is no number.
func (e *Expr) Number(n *x.Node) float64 { return e.number(contextOf(n)) }

// Bool returns the result as XPath's boolean() does: for nodes, whether there is one.
func (e *Expr) Bool(n *x.Node) bool { return e.truth(contextOf(n)) }

// Texts returns the text of each node, attributes included, in document order. A result that is a
// string, a number or a boolean is one text.
func (e *Expr) Texts(n *x.Node) []string {
	c := contextOf(n)
	if e.nodes == nil {
		return []string{e.text(c)}
	}
	var texts []string
	for _, id := range e.nodes(c) {
		texts = append(texts, c.doc.text(id))
	}
	return texts
}

// All returns the nodes in document order. They point into n, and stay valid until the Children
// of a node above them change. For the text of an element that has no child elements it gives
// that element, which holds it as Text.
//
// An attribute or a result that is no node is an error. To select nothing is not.
func (e *Expr) All(n *x.Node) ([]*x.Node, error) {
	doc, ids, err := e.selectIn(n)
	if err != nil {
		return nil, err
	}
	nodes := make([]*x.Node, 0, len(ids))
	for _, id := range ids {
		it := &doc.items[id]
		switch {
		case it.kind == attribute:
			return nil, e.failed(errors.New("an attribute is not a Node; use Text, Texts, SetText or Remove"))
		case it.node == nil:
			return nil, e.failed(errAboveTop)
		case len(nodes) == 0 || nodes[len(nodes)-1] != it.node:
			nodes = append(nodes, it.node)
		}
	}
	return nodes, nil
}

// First returns the first node of [Expr.All], or [ErrNoMatch].
func (e *Expr) First(n *x.Node) (*x.Node, error) {
	nodes, err := e.All(n)
	if err != nil {
		return nil, err
	}
	if len(nodes) == 0 {
		return nil, e.failed(ErrNoMatch)
	}
	return nodes[0], nil
}

var errAboveTop = errors.New(`"/" is above the element given, and has no Node; use "/*"`)

func (e *Expr) selectIn(n *x.Node) (*document, []int, error) {
	if e.nodes == nil {
		return nil, nil, e.failed(errors.New("the result is a value, not nodes; use Text, Number or Bool"))
	}
	c := contextOf(n)
	return c.doc, e.nodes(c), nil
}

func (e *Expr) failed(err error) error { return fmt.Errorf("xpath %q: %w", e.source, err) }
