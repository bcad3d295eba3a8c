package emit

import (
	"slices"

	"github.com/xmlcomb/x/internal/fault"
)

// Name is the name of an element or attribute as it is written. Its parts must be names of XML.
// A Prefix with no Space is left undeclared.
type Name struct{ Prefix, Local, Space string }

func (n *Name) String() string {
	if n.Prefix == "" {
		return n.Local
	}
	return n.Prefix + ":" + n.Local
}

func appendName(dst []byte, name *Name) []byte {
	if name.Prefix != "" {
		dst = append(append(dst, name.Prefix...), ':')
	}
	return append(dst, name.Local...)
}

// Element is an element from its Start to its End.
type Element struct {
	Name  Name
	outer scope
}

// ParentSpace returns the namespace of the element's parent.
func (e *Element) ParentSpace() string { return e.outer.space }

// BeforeChild makes room for a start tag: it closes the parent's, counts roots and depth, and indents.
func (w *Writer) BeforeChild() bool {
	w.CloseTag()
	w.Count++
	if w.depth == 0 {
		w.roots++
		if w.roots == 1 {
			return w.OK()
		}
		if !w.Fragment {
			return w.Failf(fault.Value, "a document has only one root element (put a Child around a list, or allow several with Fragment())")
		}
	}
	if w.depth >= w.Limits.Depth {
		return w.TooDeep()
	}
	w.NewLine()
	return w.OK()
}

// Start opens a start tag after BeforeChild. It has the given declarations, the one that its name
// needs, and those of the wanted prefixes that are still free. Reserved declarations are in scope at
// once, but are written among the attributes, by DeclareHere; EndDeclarations must follow those.
func (w *Writer) Start(e *Element, declarations, reserved []Binding) bool {
	name := &e.Name
	e.outer = w.scope
	w.Out = appendName(append(w.Out, '<'), name)
	w.depth++
	w.open, w.recording, w.hasDefault = true, false, false
	w.prefix, w.space = name.Prefix, name.Space
	w.outerBindings, w.outerAttrs = len(w.inScope.list), len(w.tag.attrs)

	own := Binding{name.Prefix, name.Space}
	if name.Prefix != "" && name.Space == "" {
		w.allowUndeclared(name)
	} else if w.SpaceOf(name.Prefix) != name.Space && !slices.Contains(declarations, own) && !slices.Contains(reserved, own) {
		w.declare(own)
	}
	if len(declarations)+len(reserved) > 0 {
		w.declareAll(declarations, reserved)
	}
	if w.declared < len(w.wanted.list) {
		w.declareWanted()
	}
	w.mustHave(name.Local, "a name")
	w.writeDeclarations()
	return w.OK()
}

func (w *Writer) allowUndeclared(name *Name) bool {
	if !w.Lenient {
		return w.Failf(fault.Value, "the prefix of %s is not declared (Namespace binds it, or Lenient() writes it as it is)", name.String())
	}
	return w.mustHave(name.Prefix, "a prefix")
}

// TagIsOpen reports whether the current element can still get attributes.
func (w *Writer) TagIsOpen() bool { return w.open }

// CloseTag ends the open start tag, if there is one, since content follows.
func (w *Writer) CloseTag() {
	if w.open {
		w.writeDeclarations()
		w.Out, w.open = append(w.Out, '>'), false
	}
}

// End ends the current element, and sends the output if enough has gathered.
func (w *Writer) End(e *Element) bool {
	w.depth--
	switch {
	case !w.open:
		w.NewLine()
		w.writeEndTag(&e.Name)
	case w.LongEnd != nil && w.LongEnd(e.Name.Local):
		w.CloseTag()
		w.writeEndTag(&e.Name)
	default:
		w.writeDeclarations()
		w.Out, w.open = append(w.Out, w.Site.emptyEnd()...), false
	}
	w.inScope.truncate(w.outerBindings)
	w.tag.truncate(w.outerAttrs)
	w.scope = e.outer
	return w.Drain()
}

func (w *Writer) writeEndTag(name *Name) {
	w.Out = append(appendName(append(w.Out, "</"...), name), '>')
}
