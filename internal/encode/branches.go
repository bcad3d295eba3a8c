package encode

import (
	"slices"

	"github.com/xmlcomb/x/internal/plan"
)

// branch writes the value of a choice of content with the first alternative that can.
func (w *Writer) branch(f *frame, p *plan.Part) bool {
	children := w.cell(f, p.Sequence.Inner).count
	// Only a trial leaves an alternative part of the way, with the Sequence's cells moved on.
	var before []cell
	if p.Trial {
		before = slices.Clone(w.cells[f.base:])
	}
	result := w.choose(len(p.Branches), p.Trial, func(i int) outcome {
		copy(w.cells[f.base:], before)
		b := p.Branches[i]
		err := w.prepare(f, &b.Group)
		if err == nil && w.items(f, &b.Block, false) {
			err = w.checkTraces(f, &b.Group)
		}
		w.unprepare(f, &b.Group)
		switch {
		case !w.OK():
			return failed
		case err == nil && b != p.Fallback && w.cell(f, p.Sequence.Inner).count == children:
			err = formless("the alternative has no children, so it would read back as an earlier one")
		}
		return w.outcomeFor(err)
	})
	if result == unfit {
		w.failOn(errUnfit)
	}
	if w.cell(f, p.Sequence.Inner).count > children {
		w.trace(f, p)
	}
	return result == written
}
