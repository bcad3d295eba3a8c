package encode

import (
	"slices"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// This file writes the namespace declarations that a value holds, in fields tagged xmlns.

func (w *Writer) declarationsOf(f *frame, sc *plan.Scope) []plan.Binding {
	var all []plan.Binding
	for _, p := range sc.Extras {
		if p.Node.Kind != shape.Declaration {
			continue
		}
		if space := (*string)(w.at(f, p.Place)); space != nil && *space != "" {
			all = append(all, plan.Binding{Prefix: p.Node.Name, Space: *space})
			w.trace(f, p)
		}
	}
	return all
}

// nameUnder is nameFor for an element whose own declarations apply to its name.
func (w *Writer) nameUnder(declarations []plan.Binding, f *frame, c *plan.Claim, sc *plan.Scope) elementName {
	hoisted := len(w.hoisted)
	w.hoisted = append(w.hoisted, declarations...)
	name, _ := w.nameFor(f, c, sc)
	w.hoisted = w.hoisted[:hoisted]
	for _, b := range declarations {
		if b.Prefix == name.prefix {
			name.space = b.Space
		}
	}
	if seen := name.seen(name.space); !c.Name.FitsSpace(&seen) {
		w.fail(fault.Value, "the element declares the namespace %s for itself, and so does not fit %s", fault.Quote(name.space), c.Name.String())
	}
	return name
}

// declareAll adds to the open start tag those declarations that it does not have yet.
func (w *Writer) declareAll(declarations []plan.Binding, outer *scope) {
	for _, b := range declarations {
		has, space := w.defaultSpace != outer.defaultSpace, w.defaultSpace
		if b.Prefix != "" {
			has = slices.ContainsFunc(w.bindings[w.tag.bound:], func(own plan.Binding) bool { return own.Prefix == b.Prefix })
			space = w.spaceOf(b.Prefix)
		}
		if !has {
			w.declare(b.Prefix, b.Space)
		} else if space != b.Space {
			w.fail(fault.Value, "the prefix %q is declared as both %s and %s", b.Prefix, fault.Quote(space), fault.Quote(b.Space))
		}
	}
}
