package encode

import (
	"slices"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/plan"
)

// contentOf writes all the content of a scope: its items, as its Order and Texts arrange them.
func (w *Writer) contentOf(f *frame, block *plan.Block, isLeaf bool) bool {
	sc := block.Scope
	if sc.Order != nil {
		block = reordered(block, *(*[]int)(w.at(f, sc.Order.Place)))
	}
	return w.items(f, block, isLeaf) && (sc.Texts == nil || w.lastText(f, sc.Texts))
}

// reordered returns the block with the parts that order lists in front. Others keep their order.
func reordered(block *plan.Block, order []int) *plan.Block {
	if len(order) == 0 {
		return block
	}
	place := func(item plan.Item) int {
		if p := item.Part; p != nil && p.Kind == plan.ChildPart && slices.Contains(order, p.Rank) {
			return slices.Index(order, p.Rank)
		}
		return len(order)
	}
	items := slices.Clone(block.Items)
	slices.SortStableFunc(items, func(a, b plan.Item) int { return place(a) - place(b) })
	return &plan.Block{Scope: block.Scope, Items: items}
}

// textBeforeChild writes the next of the Texts, if there is one.
func (w *Writer) textBeforeChild(f *frame, p *plan.Part) bool {
	texts, c := *(*[]string)(w.at(f, p.Place)), w.cell(f, p.ListCell)
	c.count++
	return c.count > len(texts) || w.Writer.Text(texts[c.count-1], emit.TextPlace(p.CDATA))
}

// lastText writes the text after the last child.
func (w *Writer) lastText(f *frame, p *plan.Part) bool {
	texts, children := *(*[]string)(w.at(f, p.Place)), w.cell(f, p.ListCell).count
	if len(texts) > children+1 {
		return w.failOn(formless("there are %d Texts, but %d children leave room for %d", len(texts), children, children+1))
	}
	if len(texts) > 0 && texts[len(texts)-1] == "" {
		return w.failOn(formless("empty text at the end of Texts would not read back: leave it out"))
	}
	return w.textBeforeChild(f, p)
}
