package encode

import (
	"encoding/xml"
	"slices"
	"strconv"
	"unsafe"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// startOf writes what a block adds to the open start tag.
func (w *Writer) startOf(f *frame, block *plan.Block) bool {
	for _, p := range block.Attrs {
		if src := w.at(f, p.Place); src != nil && !w.attribute(f, p, src) {
			return false
		}
	}
	w.EndDeclarations()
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
	start, count := len(w.Out), w.Count
	err := w.scalar(p.Node, src, emit.InText)
	w.Out = w.Out[:start]
	if err != errNil || !w.OK() {
		return w.OK()
	}
	if p.In.TakesAttrs || claimOn(&p.In.Attrs, &emit.Name{Prefix: "xsi", Local: "nil", Space: scan.XSISpace}) != nil {
		return w.failOn(errNilTaken)
	}
	name := w.attrName(&plan.NilGuard.Attr)
	ok := w.unclaimedAttr(&name, plan.NilGuard.Value, nil)
	// Saying that there is nothing does not make a wrapper worth writing.
	w.Count = count
	return ok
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
	name := emit.Name{Local: c.Name.Local}
	if c.Open != "" && w.TakesAttrLiteral() {
		w.Out = append(w.Out, c.Open...)
	} else {
		name = w.attrName(&c.Name)
		w.BeginAttr(&name)
	}
	from := len(w.Out)
	var err error
	switch {
	case !w.OK():
	case c.Rivals && claimOn(&c.In.Attrs, &name) != c:
		w.Failf(fault.Value, "another field would read the attribute")
	case p.Kind == plan.AttrPart:
		err = w.scalar(p.Node, src, emit.InAttr)
	case p.Kind == plan.GuardPart:
		err = w.guardValue(p.Guard)
	case w.guest != nil:
		err = w.Escape(w.guest.ID(w.cell(f, p.Cell).count, p.Kind == plan.RefPart), emit.InAttr)
	default:
		w.Out = strconv.AppendInt(w.Out, int64(w.cell(f, p.Cell).count), 10)
	}
	if err != nil && err != errBlank {
		w.failOn(err)
	}
	if !w.OK() || !w.EndAttr(&name, from) {
		w.FailedIn("@"+name.String(), 0)
		return false
	}
	w.trace(f, p)
	return true
}

func (w *Writer) guardValue(g *plan.Guard) error {
	t := &g.Type
	switch {
	case g.Kind != plan.HasType:
		return w.Escape(g.Value, emit.InAttr)
	case t.Form == plan.Spelled:
		return w.qualifiedName(xml.Name{Space: w.spelledSpace(t.Prefix, t.Local), Local: t.Local}, t.Prefix)
	case t.Form == plan.Exact:
		return w.qualifiedName(xml.Name{Space: t.Space, Local: t.Local}, t.Prefix)
	}
	return w.qualifiedName(xml.Name{Space: w.DefaultSpace(), Local: t.Local}, "")
}
