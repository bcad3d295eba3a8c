package decode

import (
	"slices"
	"time"
	"unsafe"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// This file follows a plan's Steps. They apply to an activation that has a home: one that
// reads a new value with no option that looks at text or at what is unclaimed. Whatever a
// Step cannot do, every error included, is left to the code that goes by the Claim.

// record is element for a flat Body, in an activation that has a home.
func (m *machine) record(b *plan.Body, dst unsafe.Pointer) bool {
	f := frame{body: b, dst: dst, home: dst, base: len(m.cells), skipped: len(m.skipped)}
	if b.Cells > 0 {
		m.cells = slices.Grow(m.cells, b.Cells)[:f.base+b.Cells]
		if b.Home != plan.Own {
			f.home = b.Fields.Node.Inner.Type.New()
			m.cell(&f, b.Home).ptr = f.home
			*(*unsafe.Pointer)(unsafe.Add(dst, b.Fields.Offset)) = f.home
		}
	}
	sc := &b.Scope
	if len(m.s.Tag.Attrs) > 0 && !m.quickAttributes(&f, sc) {
		return false
	}
	if sc.Text != nil {
		if !m.onlyTextPart(&f, sc) {
			return false
		}
	} else if !m.s.AtEnd() && !m.children(&f, sc) {
		return false
	}
	if f.seen&b.Checked != b.Wanted && !m.finishInside(&f, b.Fields) {
		return false
	}
	// A finished list has emptied its own cell.
	if b.Home != plan.Own {
		m.cell(&f, b.Home).ptr = nil
	}
	if m.cells = m.cells[:f.base]; len(m.skipped) > f.skipped {
		m.forgetSkipped(f.skipped)
	}
	return true
}

// quickAttributes is attributes for a tag that the scanner looked up in the scope's own words.
func (m *machine) quickAttributes(f *frame, sc *plan.Scope) bool {
	t := &m.s.Tag
	for i := range t.Attrs {
		a := &t.Attrs[i]
		if word := uint(a.Word); word < uint(len(sc.Attrs.Routes)) {
			step := &sc.Attrs.Routes[word].Step
			if f.seen&step.Mark == 0 && a.Plain() {
				dst, text := unsafe.Add(f.home, step.Offset), t.Value(a)
				if step.Op == plan.StringOp && m.keepShort((*string)(dst), text) || m.store(step, dst, text) {
					f.seen |= step.Mark
					continue
				}
			}
		} else if len(sc.Attrs.Loose) == 0 {
			continue
		}
		if !m.attribute(f, sc, a) {
			return false
		}
	}
	if f.seen&sc.NeedsAttrs != sc.NeedsAttrs || len(t.Attrs) > len(sc.Attrs.All) {
		m.noteAttrs(f, sc)
	}
	return true
}

// store reads text as a step's scalar. It fails on anything but a plain, valid value.
func (m *machine) store(step *plan.Step, dst unsafe.Pointer, text []byte) bool {
	switch step.Op {
	case plan.StringOp:
		*(*string)(dst) = m.keep(text)
		return true
	case plan.Int64Op:
		v, err := lexical.ParseInt(text, 64)
		return err == nil && set(dst, v)
	case plan.Float64Op:
		v, err := lexical.ParseFloat(text, 64)
		return err == nil && set(dst, v)
	case plan.DateTimeOp:
		v, err := lexical.ParseDateTime(text)
		return err == nil && set[time.Time](dst, v)
	default:
		return step.Op == plan.PureOp && m.scalar(step.Scalar, dst, text, 0) == nil
	}
}

func set[T any](dst unsafe.Pointer, v T) bool {
	*(*T)(dst) = v
	return true
}

// children reads content in which only the children count.
func (m *machine) children(f *frame, sc *plan.Scope) bool {
	s := m.s
	for after := scan.NoWord; ; {
		if kind := s.NextTag(&sc.Children.Words, after); kind != scan.Start {
			return kind == scan.End
		}
		var step *plan.Step
		if word := s.Tag.Word; word != scan.NoWord {
			after, step = word, &sc.Children.Routes[word].Step
		}
		if step == nil || step.Op == plan.NoOp || f.home == nil || s.Tag.Qualified && step.Part.Optional || !m.inSpace(step) {
			if !m.child(f, sc) {
				return false
			}
			continue
		}

		dst := unsafe.Add(f.home, step.Offset)
		if step.Listed {
			if c := m.cell(f, step.Part.ListCell); c.buffer != nil && c.count < c.buffer.Cap {
				dst = step.Part.Type.At(c.buffer.Data, c.count)
				c.count++
				s.Number(c.count)
			} else {
				dst = m.nextItem(f, step.Part)
				s.Number(m.cell(f, step.Part.ListCell).count)
			}
		} else if f.seen&step.Mark != 0 {
			if !m.child(f, sc) {
				return false
			}
			continue
		}
		f.seen |= step.Mark

		if step.Op != plan.RecordOp && !s.Tag.Qualified {
			if text, ok := s.Leaf(); ok {
				if !(step.Op == plan.StringOp && m.keepShort((*string)(dst), text)) && !m.store(step, dst, text) &&
					!m.slowLeaf(f, step, dst, text) {
					return false
				}
				s.Pop()
				continue
			}
		}
		before := m.mismatches
		if step.Op == plan.RecordOp && s.Depth() <= scan.MaxRecursion {
			if !m.record(step.Body, dst) {
				return false
			}
		} else if !m.inside(step.Claim, dst, hinted) {
			return false
		}
		if m.mismatches != before {
			f.fail(step.Part)
		}
		s.Pop()
	}
}

func (m *machine) inSpace(step *plan.Step) bool {
	if step.Space == "" {
		return !m.s.Prefixed()
	}
	return step.Space == m.s.Space()
}

func (m *machine) slowLeaf(f *frame, step *plan.Step, dst unsafe.Pointer, text []byte) bool {
	before := m.mismatches
	ok := m.leafText(step.Claim, dst, text, 0)
	if m.mismatches != before {
		f.fail(step.Part)
	}
	return ok
}

// onlyTextPart reads content in which only the text counts.
func (m *machine) onlyTextPart(f *frame, sc *plan.Scope) bool {
	isNil := sc.Text.Optional && m.isNil()
	text, ok := m.s.Leaf()
	if !ok {
		return m.generalContent(f, sc)
	}
	if step := &sc.TextStep; f.home != nil && f.seen&step.Mark == 0 && m.store(step, unsafe.Add(f.home, step.Offset), text) {
		f.seen |= step.Mark
		return true
	}
	return m.takeText(f, sc.Text, text, isNil)
}
