package plan

import (
	"slices"
	"sync/atomic"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/shape"
)

// writingPlan is what a Program was compiled from, and the plan that a writer runs in its place.
type writingPlan struct {
	source *shape.Node
	stream bool
	// program holds a *Program, once a writer has asked for it.
	program atomic.Value
}

// ForWriting returns the plan that a writer runs: that of the description in which each Node has
// given way to its Written. If none has one, that is p.
func (p *Program) ForWriting() (*Program, *fault.Error) {
	w := &p.writing
	if known, ok := w.program.Load().(*Program); ok {
		return known, nil
	}
	program := p
	if hasWritten(w.source, make(map[*shape.Node]bool)) {
		compile := Compile
		if w.stream {
			compile = CompileStream
		}
		var err *fault.Error
		program, err = compile(asWritten(w.source, make(map[*shape.Node]*shape.Node)))
		if err != nil {
			return nil, err
		}
	}
	w.program.Store(program)
	return program, nil
}

func hasWritten(n *shape.Node, seen map[*shape.Node]bool) bool {
	if n == nil || n.Written != nil || seen[n] {
		return n != nil && n.Written != nil
	}
	seen[n] = true
	return hasWritten(n.Inner, seen) || slices.ContainsFunc(n.Fields, func(f shape.Field) bool { return hasWritten(f.Node, seen) })
}

// asWritten copies a description, with its sharing and its cycles.
func asWritten(n *shape.Node, copies map[*shape.Node]*shape.Node) *shape.Node {
	for n != nil && n.Written != nil {
		n = n.Written
	}
	if n == nil || n.Inner == nil && n.Fields == nil {
		return n
	}
	if known := copies[n]; known != nil {
		return known
	}
	copied := new(*n)
	copies[n] = copied
	copied.Inner = asWritten(n.Inner, copies)
	copied.Fields = slices.Clone(n.Fields)
	for i := range copied.Fields {
		copied.Fields[i].Node = asWritten(copied.Fields[i].Node, copies)
	}
	return copied
}
