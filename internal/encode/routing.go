package encode

import (
	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/plan"
)

// writtenTag is the open start tag, as its reader will see it.
type writtenTag Writer

// Attr implements plan.Tag.
func (t *writtenTag) Attr(name *plan.Name) ([]byte, bool) {
	attrs := t.Attrs()
	for i := range attrs {
		seen := asSeen(&attrs[i].Name, "")
		if name.Fits(&seen) {
			return t.Value(&attrs[i]), true
		}
	}
	return nil, false
}

// Resolve implements plan.Tag.
func (t *writtenTag) Resolve(prefix []byte) (string, bool) {
	space := t.SpaceOf(stringOf(prefix))
	return space, space != "" || len(prefix) == 0
}

// Latest implements plan.Tag.
func (t *writtenTag) Latest(sequence *plan.Group) *plan.Part {
	return t.cells[t.routing+sequence.Inner].latest
}

// Count implements plan.Counter.
func (t *writtenTag) Count(list *plan.Part) int { return t.cells[t.routing+list.ListCell].count }

// asSeen returns a name as a reader sees it. home is that of plan.Seen.
func asSeen(name *emit.Name, home string) plan.Seen {
	return plan.Seen{Local: bytesOf(name.Local), Prefix: bytesOf(name.Prefix), Space: name.Space, Home: home}
}

// claimOn returns the claim that would read an attribute, or nil.
func claimOn(claims *plan.Table, name *emit.Name) *plan.Claim {
	seen := asSeen(name, "")
	return claims.Attr(claims.Words.Find(seen.Local), &seen)
}

// readsBack reports whether a reader would give e, whose start tag is open, to the claim c and the body b.
func (w *Writer) readsBack(c *plan.Claim, b *plan.Body, e *emit.Element) bool {
	tag := (*writtenTag)(w)
	seen := asSeen(&e.Name, e.ParentSpace())
	if w.Depth() == 1 {
		seen.Home = e.Name.Space
	}
	route := func(t *plan.Table) *plan.Claim { return t.Child(t.Words.Find(seen.Local), &seen, tag) }
	taker := route(&c.In.Children)
	if taker == nil && c.In.Deep != nil {
		taker = route(&c.In.Deep.Children)
	}
	if taker != c {
		return false
	}
	if c.Element == nil {
		return true
	}
	return c.Element.Select(tag) == b && (c.Part.Absent == nil || c.Element.Nillable || !plan.NilGuard.Holds(tag))
}
