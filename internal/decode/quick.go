package decode

import (
	"slices"
	"time"
	"unsafe"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// This file follows a plan's Steps straight through the scanner's window. They apply to an
// activation that has a home: one that reads a new value, with no Expand. A start tag, or a whole
// leaf, is either taken completely or not at all; the code that goes by the Claim then reads it
// from its start, and so finds every error.

// taken is what became of an attempt to take a child by its Step.
type taken uint8

const (
	declined taken = iota // nothing has changed
	finished
	unwinding
)

// children reads content in which only the children count.
func (m *machine) children(f *frame, sc *plan.Scope) bool {
	guess := &sc.FirstChild
	for {
		if f.home != nil && m.s.Direct() {
			var step *plan.Step
			if guess, step = m.leaves(f, guess); step != nil || m.s.Direct() {
				var result taken
				if guess, result = m.directChild(f, sc, guess, step); result == finished {
					continue
				} else if result == unwinding {
					return false
				}
			} else {
				return true
			}
		}
		var kind scan.Kind
		if m.watching && !sc.Tolerant {
			kind = m.nextByTokens(sc, len(m.text), scan.NoWord, false, new([]byte))
		} else {
			kind = m.s.NextTag(&sc.Children.Words, scan.NoWord)
		}
		if kind != scan.Start {
			return kind == scan.End
		}
		if !m.child(f, sc) {
			return false
		}
	}
}

// leaves takes children for as long as each is the guess and a plain leaf. It stops at the
// element's End or before something else, and returns the step if that is its start tag.
func (m *machine) leaves(f *frame, guess *plan.Guess) (*plan.Guess, *plan.Step) {
	s := m.s
	in, i := s.View(), s.Pos()
	for {
		if in.At(i) != '<' {
			if m.watching {
				for in.IsSpace(i) {
					i++
				}
			} else {
				for i = s.TextEnd(i); in.At(i) == '\r'; i = s.TextEnd(i + 1) {
				}
			}
			if in.At(i) != '<' {
				break
			}
		}
		if in.At(i+1) == '/' {
			if s.CloseAt(i) {
				return guess, nil
			}
			break
		}
		step := guess.Load()
		text := i + step.Len + 2
		if !in.Has(i+1, &step.Literal) || !in.EndsName(text-1) {
			break
		}
		if step.Op-plan.StringOp > plan.PureOp-plan.StringOp || in.At(text-1) != '>' || step.Listed || step.Space != "" ||
			f.seen&step.Mark != 0 || step.Mark == 0 {
			s.MoveTo(i)
			return guess, step
		}
		end := s.TextEnd(text)
		if in.At(end) != '<' || in.At(end+1) != '/' || !in.Repeats(i+1, end+2, step.Len+1) || end-i > m.directLen ||
			!(step.Op == plan.StringOp && m.keepShort(unsafe.Add(f.home, step.Offset), in, text, end)) &&
				!m.store(step, unsafe.Add(f.home, step.Offset), in.Bytes(text, end)) {
			s.MoveTo(i)
			return guess, step
		}
		f.seen |= step.Mark
		guess, i = &step.Next, end+step.Len+3
	}
	s.MoveTo(i)
	return guess, nil
}

// directChild takes the child at the scanner's position. step is set if its name is the guess.
func (m *machine) directChild(f *frame, sc *plan.Scope, guess *plan.Guess, step *plan.Step) (*plan.Guess, taken) {
	s := m.s
	start := s.Pos()
	var name scan.DirectName
	var space string
	if step != nil {
		name = scan.DirectName{Start: start, Local: start + 1, End: start + 1 + step.Len}
		name.Binding, space = s.DefaultSpace()
	} else if s.View().At(start) != '<' {
		return guess, declined
	} else if name, space = s.NameAt(start); name.End == 0 {
		return guess, declined
	} else if step = m.stepOf(&sc.Children, guess, name.Local, name.End); step == nil {
		return guess, declined
	}
	if step.Op == plan.NoOp || step.Space == "" && name.Local > start+1 || step.Space != "" && step.Space != space {
		return &step.Next, declined
	}

	p, before := step.Part, m.mismatches
	dst, number := unsafe.Add(f.home, step.Offset), 0
	if step.Listed {
		c := m.cell(f, p.ListCell)
		if number = c.count + 1; c.buffer != nil && number <= c.buffer.Cap && !p.Eventful {
			dst = p.Type.At(c.buffer.Data, c.count)
		} else {
			dst = m.roomForItem(f, p)
		}
	} else if m.isSeen(f, p.Slot) {
		return &step.Next, declined
	}
	var result taken
	if step.Op == plan.RecordOp {
		result = m.record(step.Body, dst, name, number)
	} else {
		result = m.directLeaf(step, dst, name, number)
	}
	if result != finished {
		if result == declined && step.Listed {
			m.dropItem(f, p)
		}
		return &step.Next, result
	}

	if f.seen |= step.Mark; step.Mark == 0 {
		m.see(f, p)
	}
	if step.Listed {
		m.cell(f, p.ListCell).count = number
	}
	if m.mismatches != before {
		f.fail(p)
	}
	if !p.Eventful {
		s.Pop()
	} else if !m.afterChild(f, step.Claim, before) {
		return nil, unwinding
	}
	return &step.Next, finished
}

// stepOf returns the step of the child's local name from i to end, or nil.
func (m *machine) stepOf(t *plan.Table, guess *plan.Guess, i, end int) *plan.Step {
	in := m.s.View()
	if step := guess.Load(); step.Len == end-i && in.Has(i, &step.Literal) {
		return step
	}
	return m.learn(t, guess, in.Bytes(i, end))
}

// learn looks a name up and corrects the guess, though only now and then: each write to a plan
// slows the other goroutines that read it.
func (m *machine) learn(t *plan.Table, guess *plan.Guess, local []byte) *plan.Step {
	word := t.Words.Find(local)
	if word == scan.NoWord {
		return nil
	}
	step := &t.Routes[word].Step
	if m.dice = m.dice*1664525 + 1013904223; m.dice>>28 == 0 && guess.Load() != step {
		guess.Store(step)
	}
	return step
}

// record takes a child whose Body is flat, up to its End.
func (m *machine) record(b *plan.Body, dst unsafe.Pointer, name scan.DirectName, number int) taken {
	s, sc := m.s, &b.Scope
	f := frame{body: b, dst: dst, home: dst, base: len(m.cells), skipped: len(m.skipped)}
	if !b.Bare {
		// A flat Body has no Ref, so nothing can fail yet.
		m.begin(&f)
	} else if b.Cells > 0 {
		m.cells = slices.Grow(m.cells, b.Cells)[:f.base+b.Cells]
	}
	s.BeginTag()
	end := name.End
	if s.View().At(end) != '>' {
		end = m.directAttrs(&f, sc, end)
	}
	if f.seen&sc.NeedsAttrs != sc.NeedsAttrs && m.lacksAttr(&f, sc) || !m.open(name, end, number) {
		m.takeBack(&f)
		return declined
	}

	var ok bool
	switch {
	case sc.Text != nil:
		s.BeginTag()
		ok = m.onlyTextPart(&f, sc)
	case s.AtEnd():
		ok = true
	default:
		ok = m.onlyChildren(&f, sc)
	}
	if !ok {
		return unwinding
	}
	if b.Bare && f.seen&b.Checked == b.Wanted && len(m.skipped) == f.skipped {
		m.cells = m.cells[:f.base]
	} else if !m.end(&f) {
		return unwinding
	}
	return finished
}

// open opens an element whose attributes end at end, if its tag ends there too.
func (m *machine) open(name scan.DirectName, end, number int) bool {
	s, in := m.s, m.s.View()
	empty := in.At(end) == '/'
	if empty {
		end++
	}
	if in.At(end) != '>' || end-name.Start > m.directLen || s.Depth() >= scan.MaxRecursion {
		return false
	}
	if s.Open(name, end, number); empty {
		s.SelfClose()
	}
	return true
}

// takeBack undoes an activation that has read only attributes.
func (m *machine) takeBack(f *frame) {
	for _, c := range f.body.Scope.Attrs.All {
		if m.isSeen(f, c.Part.Slot) {
			c.Part.Type.Reset(m.at(f, c.Part.Place))
		}
	}
	m.abandon(f, &f.body.Group)
	clear(m.cells[f.base:])
	m.cells = m.cells[:f.base]
}

// directAttrs takes the attributes from i on, and returns the first byte that is not theirs.
// For any that it cannot take, that is a byte that cannot end a tag.
func (m *machine) directAttrs(f *frame, sc *plan.Scope, i int) int {
	in, guess := m.s.View(), &sc.FirstAttr
	for {
		step := guess.Load()
		if in.Has(i, &step.Literal) && f.seen&step.Mark == 0 && step.Space == "" && step.Mark != 0 {
			value := i + step.Len + 1
			if quote := in.At(value - 1); quote == '"' || quote == '\'' {
				end := m.s.ValueEnd(value)
				if in.At(end) == quote && (step.Op == plan.StringOp && m.keepShort(unsafe.Add(f.home, step.Offset), in, value, end) ||
					m.store(step, unsafe.Add(f.home, step.Offset), in.Bytes(value, end))) {
					f.seen |= step.Mark
					if guess, i = &step.Next, end+1; !in.IsSpace(i) {
						return i
					}
					continue
				}
			}
		}
		var more bool
		if guess, i, more = m.anyAttr(f, sc, guess, i); !more {
			return i
		}
	}
}

// anyAttr takes the attribute after the white space at i, and reports whether there was one.
func (m *machine) anyAttr(f *frame, sc *plan.Scope, guess *plan.Guess, i int) (_ *plan.Guess, end int, more bool) {
	s, in := m.s, m.s.View()
	if !in.IsSpace(i) {
		return nil, i, false
	}
	for i++; in.IsSpace(i); i++ {
	}
	a, value, end := s.AttrAt(i)
	if a == nil {
		return nil, i, false
	}
	local, space := s.Tag.Local(a), s.AttrSpace(a)
	step := m.learn(&sc.Attrs, guess, local)
	if step == nil {
		// What the code that goes by the Claim would look at, report or note is left to it.
		if m.watching || len(sc.Attrs.Loose) > 0 || isNilName(space, local) || sc.Children.Words.Find(local) != scan.NoWord {
			return nil, i, false
		}
		return guess, end, true
	}
	if step.Op == plan.NoOp || step.Space != space || m.isSeen(f, step.Part.Slot) || isNilName(space, local) ||
		!m.store(step, unsafe.Add(f.home, step.Offset), value) {
		return nil, i, false
	}
	m.see(f, step.Part)
	return &step.Next, end, true
}

func isNilName(space string, local []byte) bool {
	return string(local) == "nil" && space == scan.XSISpace
}

// directLeaf takes a child that is one scalar, up to its End.
func (m *machine) directLeaf(step *plan.Step, dst unsafe.Pointer, name scan.DirectName, number int) taken {
	s := m.s
	s.BeginTag()
	end := name.End
	for more := s.View().At(end) != '>'; more; {
		_, end, more = m.anyAttr(nil, &step.Body.Scope, nil, end)
	}
	if !m.open(name, end, number) {
		return declined
	}
	s.BeginTag()
	if text, ok := s.Leaf(); !ok {
		if !m.inside(step.Claim, dst, 0) {
			return unwinding
		}
	} else if !m.store(step, dst, text) && !m.leafText(step.Claim, dst, text, 0) {
		return unwinding
	}
	return finished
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

// onlyChildren is children, or just a check where nothing is wanted.
func (m *machine) onlyChildren(f *frame, sc *plan.Scope) bool {
	if len(sc.Children.All) == 0 && sc.Deep == nil && (sc.Tolerant || !m.watching && m.s.Depth() > 0) {
		return m.s.Skip()
	}
	return m.children(f, sc)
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
