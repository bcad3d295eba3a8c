package encode

import (
	"encoding/xml"
	"slices"
	"strconv"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// startOf writes what a block adds to the open start tag.
func (w *Writer) startOf(f *frame, block *plan.Block) bool {
	for _, p := range block.Attrs {
		if src := w.at(f, p.Place); src != nil && !w.attribute(f, p, src) {
			return false
		}
	}
	if p := block.Scope.Text; p != nil && p.Preview {
		return w.preview(f, p)
	}
	return true
}

// preview tries out the text, for the prefixes that it declares and to see if it is xsi:nil.
func (w *Writer) preview(f *frame, p *plan.Part) bool {
	src := w.at(f, p.Place)
	if src == nil {
		return true
	}
	start, solid := len(w.out), w.solid
	err := w.scalar(p.Node, src, inText)
	if w.out = w.out[:start]; err == errNil && w.err == nil {
		nilAttr := elementName{"xsi", "nil", scan.XSISpace}
		if p.In.TakesAttrs || claimOn(&p.In.Attrs, &nilAttr) != nil {
			return w.failOn(errNilTaken)
		}
		w.attr(&plan.NilGuard.Attr, plan.NilGuard.Value, nil)
		w.solid = solid
	}
	return w.err == nil
}

var errNilTaken = formless(`an absent value is written as xsi:nil="true", which would read back as something else here`)

// saysNil reports whether the open start tag has xsi:nil="true" for absent text or a Nillable.
func (w *Writer) saysNil(b *plan.Body, sc *plan.Scope) bool {
	isNilVariant := b != nil && slices.ContainsFunc(b.Guards, func(g plan.Guard) bool { return g.Kind == plan.IsTrue })
	return (isNilVariant || sc.Text != nil && sc.Text.Optional) && plan.NilGuard.Holds((*writtenTag)(w))
}

func (w *Writer) attribute(f *frame, p *plan.Part, src unsafe.Pointer) bool {
	if p.Kind == plan.OtherPart {
		return w.attrsOf(f, p, src)
	}
	if p.Absent != nil && isOmitted(p, src) {
		return true
	}
	c := p.Claims[0]
	name := elementName{local: c.Name.Local}
	if c.Open != "" && w.open && w.encoding == nil {
		w.out = append(w.out, c.Open...)
	} else if name = w.attrName(&c.Name); w.err == nil {
		w.beginAttr(&name)
	}
	from := len(w.out)
	var err error
	switch {
	case w.err != nil:
	case c.Rivals && claimOn(&c.In.Attrs, &name) != c:
		w.fail(fault.Value, "another field would read the attribute")
	case p.Kind == plan.AttrPart:
		err = w.scalar(p.Node, src, inAttr)
	case p.Kind != plan.GuardPart:
		w.out = strconv.AppendInt(w.out, int64(w.cell(f, p.Cell).count), 10)
	default:
		err = w.guardValue(p.Guard)
	}
	if err != nil && err != errBlank {
		w.failOn(err)
	}
	if w.err != nil || !w.endAttr(&name, from) {
		w.failedIn("@"+name.String(), 0)
		return false
	}
	w.trace(f, p)
	return true
}

func (w *Writer) guardValue(g *plan.Guard) error {
	t := &g.Type
	switch {
	case g.Kind != plan.HasType:
		return w.escape(g.Value, inAttr)
	case t.Form == plan.Spelled:
		return w.qualifiedName(xml.Name{Space: w.spelledSpace(t), Local: t.Local}, t.Prefix)
	case t.Form == plan.Exact:
		return w.qualifiedName(xml.Name{Space: t.Space, Local: t.Local}, t.Prefix)
	}
	return w.qualifiedName(xml.Name{Space: w.defaultSpace, Local: t.Local}, "")
}

func (w *Writer) attrsOf(f *frame, p *plan.Part, src unsafe.Pointer) bool {
	if p.Node.Kind == shape.Tree {
		return w.treeAttrs((*shape.TreeNode)(src), &p.In.Attrs)
	}
	attrs := *(*[]xml.Attr)(src)
	if len(attrs) > 0 {
		w.trace(f, p)
	}
	return w.unclaimedAttrs(attrs, &p.In.Attrs) && w.admitted(attrs, p.In.Closure)
}

// admitted puts the attributes that have just been written to a Closure, if there is one.
func (w *Writer) admitted(attrs []xml.Attr, closure *shape.Closure) bool {
	if closure == nil || closure.Admit == nil {
		return true
	}
	for _, a := range attrs {
		if a.Name.Space == "xmlns" || a.Name == (xml.Name{Local: "xmlns"}) {
			continue
		}
		var typ xml.Name
		if a.Name == (xml.Name{Space: scan.XSISpace, Local: "type"}) {
			prefix, local := plan.SplitName(lexical.Trim(bytesOf(a.Value)))
			typ.Local = string(local)
			typ.Space, _ = (*writtenTag)(w).Resolve(prefix)
		}
		if err := closure.Admit(a.Name, a.Value, typ); err != nil {
			w.failOn(err)
			w.failedIn("@"+spellName(a.Name), 0)
			return false
		}
	}
	return true
}
