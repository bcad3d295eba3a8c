package plan

import (
	"slices"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/shape"
)

// Functions cannot be compared, so a description that holds one equals no other. Readers
// therefore share a template: the plan of the description with its functions and values left
// open. Each such Node has a number, under which a reader finds the real one in Program.Bound.

// ForReading returns a plan of n that only package decode may run.
func ForReading(n *shape.Node) (*Compiled, *fault.Error) {
	s := survey{budget: maxCachedNodes}
	hash := s.hash(n)
	if len(s.late) == 0 || s.budget <= 0 {
		return s.plan(n, hash, forWhole)
	}
	template, err := s.plan(n, hash, forTemplate)
	if err != nil {
		return nil, err
	}
	bound := *template.Program
	bound.Bound = s.late
	return &Compiled{Program: &bound, template: template}, nil
}

// isLate reports whether a template leaves the functions or the value of n open.
func isLate(n *shape.Node) bool {
	return n.Kind == shape.Default || n.Kind == shape.Convert || n.Kind == shape.Check || n.Kind == shape.Atomic && n.Scalar.IsEnum()
}

// stripper makes the description of a template. It numbers Nodes in the order in which a survey meets them.
type stripper struct{ count int32 }

func (s *stripper) strip(n *shape.Node) *shape.Node {
	if n == nil || isOpaque(n) {
		return n
	}
	before, open := s.count, *n
	if isLate(n) {
		s.count++
		open = n.LeftOpen(s.count)
	}
	open.Inner = s.strip(n.Inner)
	open.Fields = slices.Clone(n.Fields)
	for i := range open.Fields {
		open.Fields[i].Node = s.strip(open.Fields[i].Node)
	}
	if s.count == before {
		return n
	}
	return &open
}
