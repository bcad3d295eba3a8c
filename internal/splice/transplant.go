package splice

import (
	"bytes"
	"cmp"
	"strconv"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/scan"
)

// This file takes names, attributes and elements that were written for one place to another,
// where other prefixes may be in scope.

// Copy returns the Markup of an element and all inside it. If it is verbatim, no white space is added.
func (d *Document) Copy(n *Node, verbatim bool) Markup {
	return func(style *Style) []byte {
		o := emit.Options{Site: &style.Site, Lenient: d.options.Mode == scan.Lenient, Limits: d.options.Limits}
		if !verbatim {
			o.Indent = style.Indent
		}
		var w emit.Writer
		w.Begin(nil, nil, &o)
		d.copyElement(&w, n)
		if !w.OK() {
			d.Fail(n.parent, w.Err())
		}
		return w.Finish()
	}
}

func (d *Document) copyElement(w *emit.Writer, n *Node) {
	d.Open(n)
	e := emit.Element{Name: nameAt(w, n)}
	own, _ := n.SplitName()
	var declarations []emit.Binding
	for _, a := range n.attrs {
		prefix, declares := a.Declares()
		if declares && prefix != own && prefix != e.Name.Prefix && w.SpaceOf(prefix) != a.value {
			declarations = append(declarations, emit.Binding{Prefix: prefix, Space: a.value})
		}
	}
	if !w.BeforeChild() || !w.Start(&e, declarations, nil) {
		return
	}
	text := d.Unexpanded(d.TextIn(n))
	bind := func(b emit.Binding) { w.Declare(b) }
	eachUnbound(text, n, w.SpaceOf, bind)
	for _, a := range n.attrs {
		if _, declares := a.Declares(); !declares {
			eachUnbound(a.value, n, w.SpaceOf, bind)
			copyAttr(w, a)
		}
	}
	if text != "" {
		w.KeepInline()
	}
	for child := n.first; child != nil && w.OK(); child = child.next {
		d.copyChild(w, child)
	}
	w.End(&e)
}

func (d *Document) copyChild(w *emit.Writer, n *Node) {
	switch {
	case n.Kind == Element:
		d.copyElement(w, n)
	case n.Kind == Comment:
		w.Comment(n.value)
	case n.Kind == Instruction:
		w.Markup(normalizeLineEnds(string(d.Spelling(n))), emit.Markup{})
	case bytes.HasPrefix(d.Spelling(n), []byte(sectionStart)):
		w.Text(n.value, emit.InCDATA)
	default:
		w.Text(d.valueOf(n), emit.InText)
	}
}

func copyAttr(w *emit.Writer, a *Node) {
	name := emit.Name{Space: a.Space()}
	name.Prefix, name.Local = a.SplitName()
	if name.Space != "" {
		name.Prefix = w.PrefixFor(name.Space, name.Prefix)
	}
	w.Attr(&name, a.value)
}

// nameAt returns an element's name with a prefix that the writer has in scope, if it has one.
func nameAt(w *emit.Writer, n *Node) emit.Name {
	name := emit.Name{Space: n.Space()}
	name.Prefix, name.Local = n.SplitName()
	switch {
	case name.Space == "" || w.SpaceOf(name.Prefix) == name.Space:
	case w.DefaultSpace() == name.Space:
		name.Prefix = ""
	default:
		name.Prefix = cmp.Or(w.PrefixOf(name.Space), name.Prefix)
	}
	return name
}

// eachUnbound gives the bindings that a value at n may refer to, and whose prefixes spaceOf lacks.
func eachUnbound(value string, n *Node, spaceOf func(prefix string) string, to func(emit.Binding)) {
	for name := range markup.Mentions([]byte(value)) {
		prefix := string(name)
		if space := n.Resolve(prefix); space != "" && spaceOf(prefix) == "" {
			to(emit.Binding{Prefix: prefix, Space: space})
		}
	}
}

// BindFor declares on an element the prefixes that a value, which was written at from, may need.
func (d *Document) BindFor(element *Node, value string, from *Node) {
	if element.Kind == Element {
		eachUnbound(value, from, element.Resolve, func(b emit.Binding) { d.Declare(element, b) })
	}
}

// CopyAttr adds an attribute of another element.
func (d *Document) CopyAttr(element, a *Node) *Node {
	d.BindFor(element, a.value, a)
	prefix, local := a.SplitName()
	return d.AddQualifiedAttr(element, emit.Name{Prefix: prefix, Local: local, Space: a.Space()}, a.value)
}

// AddQualifiedAttr adds an attribute, with whatever prefix the element has for its namespace.
func (d *Document) AddQualifiedAttr(element *Node, name emit.Name, value string) *Node {
	if name.Space != "" {
		name.Prefix = d.prefixFor(element, name.Space, name.Prefix)
	}
	return d.addAttr(element, name.String(), value)
}

// Rename gives an element another name. The elements inside it keep theirs.
func (d *Document) Rename(element *Node, space, local string) {
	d.Open(element)
	prefix, _ := element.SplitName()
	switch inScope := prefixOf(element, space); {
	case space == element.XMLName().Space:
	case space == element.Resolve(""):
		prefix = ""
	case inScope != "":
		prefix = inScope
	case prefix == "" || space == "":
		prefix = ""
		d.setDefault(element, space)
	default:
		prefix = d.prefixFor(element, space, "")
	}
	if prefix != "" {
		local = prefix + ":" + local
	}
	d.setName(element, local)
}

// setDefault changes the default namespace of an element, but not of its children.
func (d *Document) setDefault(element *Node, space string) {
	children := d.Elements(element)
	spaces := make([]string, len(children))
	for i, child := range children {
		d.Open(child)
		spaces[i] = child.Resolve("")
	}
	d.declareDefault(element, space)
	for i, child := range children {
		if child.Resolve("") != spaces[i] {
			d.declareDefault(child, spaces[i])
		}
	}
}

func (d *Document) declareDefault(element *Node, space string) {
	isInherited := element.parent.Resolve("") == space
	switch own := d.attrNamed(element, "xmlns"); {
	case own == nil:
		d.addAttr(element, "xmlns", space)
	case isInherited:
		d.RemoveAttr(own)
	default:
		d.SetAttr(own, space)
	}
}

// prefixOf returns a prefix that an element has for a namespace, or "".
func prefixOf(element *Node, space string) string {
	for b := range element.Bindings() {
		if b.Prefix != "" && b.Space == space && element.Resolve(b.Prefix) == space {
			return b.Prefix
		}
	}
	return ""
}

// prefixFor returns a prefix that an element has for a namespace, declaring one if it must.
func (d *Document) prefixFor(element *Node, space, preferred string) string {
	if preferred != "" && element.Resolve(preferred) == space {
		return preferred
	}
	if inScope := prefixOf(element, space); inScope != "" {
		return inScope
	}
	for n := 1; preferred == "" || element.Resolve(preferred) != ""; n++ {
		preferred = "ns" + strconv.Itoa(n)
	}
	d.Declare(element, emit.Binding{Prefix: preferred, Space: space})
	return preferred
}
