package markup

import (
	"bytes"
	"slices"

	"github.com/xmlcomb/x/internal/scan"
)

// This file is the Copier's account of namespaces. Reading adds declarations straight after the
// name of an outermost element, in the order of their first use. Writing leaves out only what
// reading would put back like that, so markup that stands alone reads back to the letter.

// noDefault is what writing adds, and reading drops, where markup that has no default namespace
// stands inside an element that has one.
const noDefault = ` xmlns=""`

// rely notes that the subtree uses a prefix. With shadowed, a deeper declaration may not be the one meant.
func (c *Copier) rely(prefix []byte, shadowed bool) {
	if c.relied.has(prefix) || !shadowed && c.s.DeclaredInside(prefix, c.floor+1) {
		return
	}
	if space, bound := c.s.Resolve(prefix); bound && space != scan.XMLSpace && space != scan.XMLNSSpace {
		c.relied.add(c.s.Intern(prefix))
	}
}

func (c *Copier) relyOnAttr(a *scan.Attr, value []byte) {
	if c.InScope {
		return
	}
	if a.Prefixed() {
		c.rely(c.s.Tag.Prefix(a), false)
	}
	if c.s.AttrSpace(a) != scan.XMLSpace {
		c.relyOnValue(value, false)
	}
}

func (c *Copier) relyOnValue(value []byte, shadowed bool) {
	for prefix := range Mentions(value) {
		c.rely(prefix, shadowed)
	}
	if !c.relied.has(nil) && UsesDefault(value) {
		c.rely(nil, shadowed)
	}
}

// leaveOutermost settles the declarations of the outermost element, which has ended, and leaves it.
func (c *Copier) leaveOutermost() {
	added, dropped := c.added[:0], 0
	for _, prefix := range c.relied.list {
		space, _ := c.s.Resolve([]byte(prefix))
		if c.s.DeclaredInside([]byte(prefix), c.floor) {
			dropped += c.redundant(prefix, space, c.out[c.gap+dropped:])
			continue
		}
		present := ""
		if c.To != nil {
			space, present = c.To.Meant(prefix), c.To.InScope(prefix)
		}
		if space != present && c.afford(prefix, space) {
			added = AppendDeclaration(added, prefix, space)
		}
	}
	c.s.Pop()
	outer, _ := c.s.Resolve(nil)
	if c.To == nil && outer != "" && bytes.HasPrefix(c.out[c.gap:], []byte(noDefault)) {
		dropped = len(noDefault)
	}
	if dropped > 0 || len(added) > 0 {
		c.out = slices.Replace(c.out, c.gap, c.gap+dropped, added...)
	}
	c.added = added
	c.relied.empty()
}

// redundant returns the length of a declaration that tag starts with and the place already has, or 0.
func (c *Copier) redundant(prefix, space string, tag []byte) int {
	if c.To == nil || c.KeepsRepeats || space == "" || c.To.InScope(prefix) != space {
		return 0
	}
	c.spelled = AppendDeclaration(c.spelled[:0], prefix, space)
	declaration := c.spelled
	if !bytes.HasPrefix(tag, declaration) {
		return 0
	}
	return len(declaration)
}

// afford counts one more copy of a declaration against the limit on expansion.
func (c *Copier) afford(prefix, space string) bool {
	cost := RepeatCost(prefix, space)
	return cost == 0 || c.s.Spend(cost, "the namespace declarations that markup repeats")
}
