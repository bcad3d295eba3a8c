package encode

import (
	"slices"
	"strconv"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// scope is the namespace state that the end of an element restores.
type scope struct {
	// space is the current element's namespace.
	space, defaultSpace string
	// bound is how many of the bindings are in scope; declared, how many of the hoisted ones.
	bound, declared int
}

// spaceOf returns the namespace of a prefix in scope, or "".
func (w *Writer) spaceOf(prefix string) string {
	for i := len(w.bindings) - 1; i >= 0; i-- {
		if b := &w.bindings[i]; b.Prefix == prefix {
			return b.Space
		}
	}
	if prefix == "xml" {
		return scan.XMLSpace
	}
	return ""
}

// prefixOf returns a prefix in scope for a namespace, or "".
func (w *Writer) prefixOf(space string) string {
	if space == scan.XMLSpace {
		return "xml"
	}
	for i := len(w.bindings) - 1; i >= 0; i-- {
		if b := &w.bindings[i]; b.Space == space && w.spaceOf(b.Prefix) == space {
			return b.Prefix
		}
	}
	return ""
}

// declare binds a prefix on the open start tag. The text waits, since a value may be half written.
func (w *Writer) declare(prefix, space string) {
	if err := (&plan.Binding{Prefix: prefix, Space: space}).Check(); err != nil {
		w.Fail(fault.Wrap(fault.Value, err))
		return
	}
	w.mustHave(prefix, "a prefix")
	start := len(w.tag.declarations)
	w.tag.declarations = w.refer(markup.AppendDeclaration(w.tag.declarations, prefix, space), start)
	if prefix == "" {
		w.defaultSpace = space
		return
	}
	w.bindings = append(w.bindings, plan.Binding{Prefix: prefix, Space: space})
	w.bound = len(w.bindings)
}

func (w *Writer) flushDeclarations() {
	if len(w.tag.declarations) > 0 {
		w.out, w.tag.declarations = append(w.out, w.tag.declarations...), w.tag.declarations[:0]
	}
}

// declareHoisted declares, on the open start tag, the description's prefixes that are still free.
func (w *Writer) declareHoisted() {
	for _, b := range w.hoisted[w.declared:] {
		if w.spaceOf(b.Prefix) == "" {
			w.declare(b.Prefix, b.Space)
		}
	}
	w.declared = len(w.hoisted)
}

// prefixFor returns a prefix for a namespace, declaring one on the open start tag if need be.
// It never rebinds a prefix, which the tag may have used already.
func (w *Writer) prefixFor(space, wanted string) string {
	if wanted != "" && w.spaceOf(wanted) == space {
		return wanted
	}
	if wanted == "" || w.spaceOf(wanted) != "" {
		if prefix := w.prefixOf(space); prefix != "" {
			return prefix
		}
	}
	if wanted == "" && space == scan.XSISpace {
		wanted = "xsi"
	}
	for n := len(w.bindings) + 1; wanted == "" || w.spaceOf(wanted) != ""; n++ {
		wanted = "ns" + strconv.Itoa(n)
	}
	if !w.open {
		w.failOn(formless("the namespace %q has no prefix here (the Namespace method declares one)", space))
	}
	w.declare(wanted, space)
	return wanted
}

// spelledSpace returns the namespace of a name whose prefix its description does not bind.
func (w *Writer) spelledSpace(n *plan.Name) string {
	space := w.spaceOf(n.Prefix)
	if i := slices.IndexFunc(w.hoisted, func(b plan.Binding) bool { return b.Prefix == n.Prefix }); space == "" && i >= 0 {
		space = w.hoisted[i].Space
	}
	if space == "" {
		w.fail(fault.Definition, "writing %s needs the prefix's namespace: add .Namespace(%q, uri)", n.String(), n.Prefix)
	}
	return space
}

// elementName is the name of an element that is being written.
type elementName struct{ prefix, local, space string }

func (n *elementName) String() string {
	if n.prefix == "" {
		return n.local
	}
	return n.prefix + ":" + n.local
}

// spell decides how a name is written here.
func (w *Writer) spell(n *plan.Name) elementName {
	name := elementName{n.Prefix, n.Local, n.Space}
	switch {
	case n.Form <= plan.Plain:
		name.space = w.defaultSpace
	case n.Form == plan.Spelled:
		name.space = w.spelledSpace(n)
	case n.Prefix == "" && !n.AsDefault && n.Space != w.defaultSpace && n.Space != "":
		name.prefix = w.prefixOf(n.Space)
		if i := slices.IndexFunc(w.hoisted[w.declared:], func(b plan.Binding) bool { return b.Space == n.Space }); name.prefix == "" && i >= 0 {
			name.prefix = w.hoisted[w.declared+i].Prefix
		}
	}
	return name
}
