package decode

// mayRun reports whether the item that a frame has just read may be the first of a run.
func (m *machine) mayRun(item *frame) bool {
	// The name must have been the shortcut's own, with no prefix or declaration to make it another's.
	named := item.name == childName{length: item.cut.Len, fits: true} && (item.cut.Claim == nil || item.cut.Claim == item.claim)
	return named && m.Trace == nil && m.s.Depth()+1 < m.directDepth
}

// run reads the items of a list that follow the one that first has read, for as long as they are
// Compact. It is directChildren less all that cannot change from one item to the next, which takes
// a seventh off the instructions for a worksheet.
func (m *machine) run(f, first *frame) stop {
	var item frame
	list := f.base + first.claim.Part.ListCell
	for m.s.Direct() {
		// The next tag must have the same name, and the list room for it.
		s := m.s
		in, i := s.View(), s.Pos()
		if !in.IsTag(i) {
			if m.watching {
				i = in.IndentEnd(i)
			} else {
				i = s.TextEnd(i)
			}
			s.MoveTo(i)
		}
		if !in.IsTag(i) || !in.Has(i+1, &first.cut.Literal) || !in.EndsName(i+1+first.name.length) {
			break
		}
		if !s.OpenAt(i, 0, first.name.length, first.cut.Expected, 0) {
			return atOther
		}
		if item.body == nil {
			item = *first
		}
		if m.s.Tag.Qualified || item.cut.Usual != item.chosen {
			claim, chosen := m.choose(item.scope, item.cut, item.name)
			if claim != item.claim || chosen == nil || !chosen.Body.Compact || item.base+chosen.Body.Cells > cap(m.cells) {
				return inChild
			}
			item.chosen, item.body = chosen, chosen.Body
		}
		c := &m.cells[list]
		if c.count >= c.room {
			return inChild
		}
		item.dst, item.seen, item.unclaimed = c.nextItem(item.claim.Part.Type), 0, 0
		m.s.Number(c.count)
		m.cells = m.cells[:item.base+item.body.Cells]

		if len(m.s.Tag.Attrs) > 0 && !m.expectedAttrs(&item) {
			return unwound
		}
		if item.unclaimed != 0 && !item.body.Scope.Simple && !m.tagExtras(&item) {
			return unwound
		}
		if m.s.Direct() {
			why, guess, cut, name := m.leaves(&item, &item.body.Scope, &item.body.Scope.FirstChild)
			if why != atEnd && !m.directChildren(&item, why, walk{&item.body.Scope, guess, cut, name}) {
				return unwound
			}
		}

		// An item with which anything is amiss is the last.
		g := &item.body.Outline
		if item.seen&g.RequiredMarks != g.RequiredMarks || len(m.skipped) != item.skipped || m.mismatches != item.mismatches {
			if !m.end(&item) || !m.leaveFrame(f, &item) {
				return unwound
			}
			break
		}
		due := g.Due(item.seen)
		if due != 0 && !m.finishParts(&item, due) {
			return unwound
		}
		m.cells = m.cells[:item.base]
		if (m.mismatches != item.mismatches || !m.s.Leave()) && !m.leaveFrame(f, &item) {
			return unwound
		}
	}
	return pastChild
}
