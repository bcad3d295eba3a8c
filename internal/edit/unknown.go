package edit

import (
	"slices"
	"strings"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/pairing"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/splice"
)

// This file finds unknown content: what an element holds that its value does not, and a wrong
// guess would therefore lose or misplace. It is given as its spellings, a line for each.

// checkDoubts fails if unknown content depends on a choice that the values did not settle.
// unknownOf returns the first node of an old item, and its unknown content.
func (e *editor) checkDoubts(doubts []pairing.Doubt, unknownOf func(item int) (*splice.Node, string)) {
	type found struct {
		node    *splice.Node
		unknown string
	}
	known := make(map[int]found)
	lookUp := func(item int) found {
		if _, isKnown := known[item]; !isKnown {
			node, unknown := unknownOf(item)
			known[item] = found{node, unknown}
		}
		return known[item]
	}
	for i := 0; i < len(doubts) && e.ok(); i++ {
		item := lookUp(doubts[i].Item)
		if doubts[i].Twin == pairing.None {
			if item.unknown != "" {
				e.failf(item.node, "cannot tell what became of this item, which holds the undescribed %s "+
					"(remove, add and change items in separate edits, a field at a time, or put Ptr around the item to have it followed)", excerpt(item.unknown))
			}
		} else if twin := lookUp(doubts[i].Twin); twin.unknown != item.unknown && item.node != nil {
			e.failf(item.node, "cannot tell this item from an equal one, and only one of them holds the undescribed %s "+
				"(describe that, or put Ptr around the item to have it followed)", excerpt(onlyInOne(item.unknown, twin.unknown)))
		}
		e.isInDoubt = !e.ok()
	}
}

func excerpt(unknown string) string {
	first, _, _ := strings.Cut(unknown, "\n")
	return fault.Cut(trim(first))
}

// onlyInOne returns the rest of one of two different contents, from the first line at which they part.
func onlyInOne(a, b string) string {
	for {
		line, restOfA, _ := strings.Cut(a, "\n")
		other, restOfB, _ := strings.Cut(b, "\n")
		if a == "" {
			return b
		}
		if line != other || b == "" {
			return a
		}
		a, b = restOfA, restOfB
	}
}

// refuseToDrop fails if an element that is about to be written anew has unknown content.
func (e *editor) refuseToDrop(o occurrence) {
	if unknown := e.unknownIn(o); unknown != "" {
		e.failf(o.node, "the element would have to be written anew, and so lose the undescribed %s (describe that)", excerpt(unknown))
	}
}

func (e *editor) unknownIn(o occurrence) string {
	u := unknowns{editor: e}
	u.element(o)
	return u.text.String()
}

// unknownInItem returns the unknown content of a list's item, with the comments that go along with it.
func (el *element) unknownInItem(item listItem, base unsafe.Pointer) string {
	u := unknowns{editor: el.editor}
	for _, o := range item {
		if o.node != nil {
			u.element(o)
		}
	}
	if u.hasCustom && len(item) == 1 && !el.program.HasRefs {
		// Only what a Custom writes tells what it knows.
		if written := el.writtenChild(item[0], item[0].claim, base); written != nil {
			u.text.Reset()
			u.beyond(item[0].node, written)
		}
	}
	if len(item) > 1 {
		own := make(map[*splice.Node]bool)
		for _, o := range item {
			own[o.node] = true
		}
		u.add(unknownBetween(item, own)...)
	}
	u.add(splice.Notes(item.firstNode())...)
	return u.text.String()
}

// unknownBetween returns the elements among those of an item that are not claimed, and hold none that is.
// If other parts of the parent stand among them too, the item is no closed stretch, and none are its own.
func unknownBetween(item listItem, claimed map[*splice.Node]bool) []*splice.Node {
	around := make(map[*splice.Node]bool)
	r := splice.Around(item.firstNode(), item[len(item)-1].node)
	for _, o := range item {
		for n := o.node; n != nil && n != r.First.Parent(); n = n.Parent() {
			around[n] = true
		}
	}
	between := slices.DeleteFunc(r.Nodes(), func(n *splice.Node) bool { return n.Kind != splice.Element || around[n] })
	if slices.ContainsFunc(between, func(n *splice.Node) bool { return claimed[n] }) {
		return nil
	}
	return between
}

// unknowns gathers unknown content.
type unknowns struct {
	*editor
	text      strings.Builder
	hasCustom bool
}

func (u *unknowns) add(nodes ...*splice.Node) {
	for _, n := range nodes {
		if !n.IsBorrowed() {
			u.text.WriteString(trim(string(u.doc.Spelling(n))) + "\n")
		}
	}
}

// element adds what the plan passes over in an element.
func (u *unknowns) element(o occurrence) {
	sc := o.claim.Wrapper
	switch {
	case o.body != nil:
		sc = &o.body.Scope
	case sc == nil && u.nilAttr(o.node) == nil:
		u.add(o.node)
		return
	case sc == nil:
		sc = new(plan.Scope)
	}
	if sc.Whole != nil && sc.Whole.Node.Kind == shape.Custom {
		u.hasCustom = true
		u.add(o.node)
		return
	}
	for _, a := range u.doc.Attrs(o.node) {
		if _, declares := a.Declares(); !declares && !sc.TakesAttrs && claimOn(&sc.Attrs, a) == nil && a != u.nilAttr(o.node) {
			u.add(a)
		}
	}
	switch {
	case sc.Whole == nil:
		u.content(o, sc)
	case sc.Whole.Node.Kind == shape.Tree:
		u.notesBelow(o.node)
	case sc.Whole.Node.Kind == shape.InnerText:
		u.add(slices.DeleteFunc(slices.Collect(u.doc.Children(o.node)), (*splice.Node).IsText)...)
	}
}

func (u *unknowns) content(o occurrence, sc *plan.Scope) {
	claimed := make(map[*splice.Node]*record)
	finder, records := u.doc.FinderIn(o.node), u.trace.records
	for i := o.index + 1; i < o.end; i = records[i].end {
		if r := &records[i]; r.claim != nil {
			claimed[r.findWith(&finder)] = r
		}
	}
	reads := func(kind shape.Kind) bool {
		return slices.ContainsFunc(sc.Extras, func(p *plan.Part) bool { return p.Node.Kind == kind })
	}
	for child := range u.doc.Children(o.node) {
		switch {
		case reads(shape.Source), child.Kind == splice.Comment && reads(shape.Comments):
		case claimed[child] != nil:
			u.element(occurrence{claimed[child], child})
		case child.Kind == splice.Element || child.IsNote() || child.Kind == splice.Text && !sc.ReadsText():
			u.add(child)
		}
	}
}

func (u *unknowns) notesBelow(n *splice.Node) {
	for child := range u.doc.Children(n) {
		if child.IsNote() {
			u.add(child)
		} else if child.Kind == splice.Element {
			u.notesBelow(child)
		}
	}
}

// beyond adds what an element has beyond what its value was written as.
func (u *unknowns) beyond(n, written *splice.Node) {
	known := u.attrsByName(written)
	for _, a := range u.doc.Attrs(n) {
		if _, declares := a.Declares(); !declares && known.find(a) == nil {
			u.add(a)
		}
	}
	counterparts := make(map[*splice.Node]*splice.Node)
	children := u.doc.Elements(written)
	for i, child := range u.counterparts(n, children) {
		counterparts[child] = children[i]
	}
	hasText, hasComments := u.textOf(written) != "", len(u.doc.Comments(written)) > 0
	for child := range u.doc.Children(n) {
		switch {
		case counterparts[child] != nil:
			u.beyond(child, counterparts[child])
		case child.Kind == splice.Comment && hasComments:
		case child.Kind == splice.Element || child.IsNote() || child.Kind == splice.Text && !hasText:
			u.add(child)
		}
	}
}
