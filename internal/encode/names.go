package encode

import (
	"cmp"
	"encoding/xml"
	"strings"
	"unsafe"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// This file decides how the names of a description, or of a value, are written where they stand.

// boundSpace returns the namespace that a prefix has on the next start tag, or "".
func (w *Writer) boundSpace(prefix string) string {
	return cmp.Or(w.next.spaceOf(prefix), w.SpaceOf(prefix), w.WantedSpace(prefix, 0))
}

// spelledSpace returns the namespace of a name whose prefix its description does not bind.
// Under Lenient there may be none.
func (w *Writer) spelledSpace(prefix, local string) string {
	space := w.boundSpace(prefix)
	if space == "" && !w.Lenient {
		w.Failf(fault.Definition, "writing %s:%s needs the prefix's namespace: add .Namespace(%q, uri)", prefix, local, prefix)
	}
	return space
}

// elementName decides how the name of the next start tag is written.
func (w *Writer) elementName(n *plan.Name) emit.Name {
	name := emit.Name{Prefix: n.Prefix, Local: n.Local, Space: n.Space}
	switch {
	case leavesSpaceOpen(n):
		name.Space = w.DefaultSpace()
	case n.Form == plan.Spelled:
		name.Space = w.spelledSpace(n.Prefix, n.Local)
	case w.Site != nil:
		w.blendIn(&name)
	case n.Prefix == "" && !n.AsDefault && n.Space != w.DefaultSpace() && n.Space != "":
		name.Prefix = cmp.Or(w.PrefixOf(n.Space), w.WantedPrefix(n.Space), w.next.prefixOf(n.Space))
	}
	if w.guest != nil {
		// A copy keeps the caller's name off the heap.
		return w.guest.Respell(&w.Writer, new(*n), name)
	}
	return name
}

// blendIn spells an element's name as the document around it does, if that has its namespace in scope.
func (w *Writer) blendIn(name *emit.Name) {
	if name.Space == w.DefaultSpace() {
		name.Prefix = ""
	} else if name.Space != "" && w.SpaceOf(name.Prefix) != name.Space {
		name.Prefix = cmp.Or(w.PrefixOf(name.Space), name.Prefix)
	}
}

// attrName decides how an attribute's name is written on the open start tag.
func (w *Writer) attrName(n *plan.Name) emit.Name {
	name := emit.Name{Local: n.Local, Space: n.Space}
	if n.Form == plan.Spelled {
		name.Prefix, name.Space = n.Prefix, w.spelledSpace(n.Prefix, n.Local)
	}
	if n.Local == plan.Wildcard {
		w.Failf(fault.Definition, `an attribute named "*" cannot be written (OtherAttrs keeps the names)`)
	} else if name.Space != "" {
		name.Prefix = w.PrefixFor(name.Space, n.Prefix)
	}
	return name
}

// nameFor sets name to that of the element that a claim writes.
func (w *Writer) nameFor(name *emit.Name, f *frame, c *plan.Claim, sc *plan.Scope) {
	var src unsafe.Pointer
	if sc.Namer != nil {
		src = w.at(f, sc.Namer.Place)
	}
	switch {
	case src != nil:
		*name = w.nameInValue(c, sc.Namer.Node, src)
		w.checkFits(c, name)
	case c.Name.Local == plan.Wildcard:
		w.Failf(fault.Definition, `writing "*" needs a Name or Tree inside, to say what the element is called`)
	case leavesSpaceOpen(&c.Name) && w.guest == nil:
		// The usual case of elementName, without the copies.
		name.Local, name.Space = c.Name.Local, w.DefaultSpace()
	default:
		*name = w.elementName(&c.Name)
	}
}

// nameInValue returns the name that the value of a Name, an XMLName or a Tree gives its element.
func (w *Writer) nameInValue(c *plan.Claim, n *shape.Node, src unsafe.Pointer) emit.Name {
	switch n.Kind {
	case shape.Tree:
		return n.Hand.(treeWriter).topName(w, c, src)
	case shape.FullName:
		return w.fullName(c, n, *(*xml.Name)(src))
	default:
		name := w.elementName(&c.Name)
		name.Local = *(*string)(src)
		return name
	}
}

// checkFits fails unless a name that came from a value is one that the claim reads.
func (w *Writer) checkFits(c *plan.Claim, name *emit.Name) {
	seen := asSeen(name, name.Space)
	if w.checkName(name) && !c.Name.Fits(&seen) {
		w.Failf(fault.Value, "the name %s does not fit %s", spellName(xml.Name{Space: name.Space, Local: name.Local}), c.Name.String())
	}
}

// checkName fails unless a name that came from a value is an element's.
func (w *Writer) checkName(name *emit.Name) bool {
	if scan.IsLocalName(name.Local) || name.Prefix == "" && w.isLenientName(name.Local) {
		return true
	}
	return w.Failf(fault.Value, "%s is not the name of an element", fault.Quote(name.Local))
}

// isLenientName reports whether Lenient is in force, and reads a name with colons as a local one.
// That is so where XML 1.0 allows it and Namespaces does not.
func (w *Writer) isLenientName(name string) bool {
	prefix, local, _ := strings.Cut(name, ":")
	return w.Lenient && scan.IsName(name) && (!scan.IsLocalName(prefix) || !scan.IsLocalName(local))
}

// fullName applies an XMLName field, as far as the claim would still read the element.
func (w *Writer) fullName(c *plan.Claim, n *shape.Node, given xml.Name) emit.Name {
	name := w.elementName(&c.Name)
	// A name that was read says that it has no namespace; a default one inherits its parent's.
	exact := given.Local != ""
	if !exact {
		given = xml.Name{Space: n.Text, Local: n.Name}
	}
	if prefix, local, prefixed := strings.Cut(given.Local, ":"); prefixed && scan.IsLocalName(prefix) {
		if c.Name.Form == plan.AnySpace && c.Name.FitsLocal(bytesOf(local)) {
			if given.Space == "" {
				given.Space = w.spelledSpace(prefix, local)
			}
			return emit.Name{Prefix: prefix, Local: local, Space: given.Space}
		}
		given.Local, exact = local, false
	}
	if given.Local != "" && c.Name.FitsLocal(bytesOf(given.Local)) {
		name.Local = given.Local
	}
	if (exact || given.Space != "") && leavesSpaceOpen(&c.Name) {
		name.Space = given.Space
	}
	return name
}

// leavesSpaceOpen reports whether a name without a prefix fits n in any namespace.
func leavesSpaceOpen(n *plan.Name) bool { return n.Form == plan.AnySpace || n.Form == plan.Plain }

func spellName(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return "{" + name.Space + "}" + name.Local
}
