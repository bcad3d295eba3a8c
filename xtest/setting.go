package xtest

import (
	"cmp"
	"slices"

	"pgregory.net/rapid"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// setting is where in the value and in the document a node is drawn.
type setting struct {
	t     *rapid.T
	label string
	env   *plan.Env
	// element is the current element's name. space is not empty if a default namespace may apply.
	element plan.Name
	space   string
	// whens are the conditions that tell this element, or its children, from their rivals.
	whens []when
	// text narrows the scalar being drawn.
	text textRule
	// entered are the Recursive nodes around; depth counts those that were entered again.
	entered      []*shape.Node
	depth, lists int
	// room is about how many elements may be drawn here; see size.go.
	room int
	// siblings is the least number of children that the other fields of the record have.
	siblings int
	// closure is the current element's, if it is closed.
	closure *shape.Closure
}

// when is the condition of a When.
type when struct {
	// child is the name of the child that the condition is on, or "" for the current element.
	child, attr, value string
	// holds is whether the value being drawn is inside the When, rather than its rival.
	holds bool
}

// surroundings are what the nodes that share an element with one node say about that element.
type surroundings struct {
	// whens are the conditions on the element and on its children.
	whens []when
	// space is the namespace that an XMLName gives it.
	space string
}

func (s *survey) surroundingsOf(n *shape.Node) *surroundings {
	if known, ok := s.surroundings.Load(n); ok {
		return known.(*surroundings)
	}
	found := new(surroundings)
	for _, part := range sameElement(n) {
		child, parts := "", []*shape.Node{part}
		if isElement(part) && part.Inner.BaseScalar() == nil {
			child, parts = part.Name, sameElement(part.Inner)
		}
		for _, w := range parts {
			if w.Kind == shape.When {
				found.whens = append(found.whens, when{child: child, attr: w.Name, value: w.Text})
			}
		}
		if part.Kind == shape.FullName {
			found.space = cmp.Or(part.Text, found.space)
		}
	}
	s.surroundings.Store(n, found)
	return found
}

// inside returns the setting in the element of the given name, which the Child or Path n goes into.
func (s *survey) inside(at setting, n *shape.Node, name string) setting {
	at.element, _ = at.env.Name(name, plan.ElementName) // the description has compiled
	if at.element.Space != "" && at.element.Prefix == "" {
		at.space = at.element.Space
	}
	at.space = cmp.Or(s.surroundingsOf(n.Inner).space, at.space)
	outer := at.whens
	at.whens, at.closure = nil, n.Closure
	for _, w := range outer {
		if w.child == name {
			at.whens = append(at.whens, when{attr: w.attr, value: w.value})
		}
	}
	return at
}

// among returns the setting with what the fields or alternatives of n add to it.
func (s *survey) among(at setting, n *shape.Node) setting {
	at.whens = append(slices.Clip(at.whens), s.surroundingsOf(n).whens...)
	for _, f := range n.Fields {
		if f.Node.Kind == shape.Closed {
			at.closure = f.Node.Closure
		}
	}
	return at
}

// ruleFor keeps a field that reads the attribute of a When from sending its element elsewhere.
func (at setting) ruleFor(attr string) (rule textRule) {
	for _, w := range at.whens {
		switch {
		case w.child != "" || w.attr != attr:
		case w.holds:
			return textRule{only: &w.value}
		default:
			rule.not = append(rule.not, w.value)
		}
	}
	return rule
}
