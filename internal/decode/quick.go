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
func (m *machine) children(f *frame, sc *plan.Scope, guess *plan.Guess) bool {
	s := m.s
	for direct := f.home != nil && s.RoomBelow() > 0; ; {
		if direct && s.Direct() {
			var step *plan.Step
			if guess, step = m.leaves(f, guess); !s.Direct() {
				return true
			}
			var result taken
			if guess, result = m.directChild(f, sc, guess, step); result == finished {
				continue
			} else if result == unwinding {
				return false
			}
		}
		var kind scan.Kind
		if m.watching && !sc.Tolerant {
			kind = m.nextByTokens(sc, len(m.text), nil)
		} else {
			kind = s.NextTag()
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
				i = in.SpaceEnd(i)
			} else if i = s.TextEnd(i); in.At(i) == '\r' {
				i++
				continue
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
		step, prefix := guess.Load(), 0
		if step.Space != "" {
			if prefix = m.prefixFor(step, i); prefix < 0 {
				break
			}
		} else if !in.Has(i+1, &step.Literal) {
			// An optional field that is absent is the commonest reason, so the next one is worth a try.
			if next := step.Following; in.Has(i+1, &next.Literal) && next.Space == "" {
				step = next
			} else if prefix = m.prefixFor(step, i); prefix <= 0 {
				break
			}
		}
		text := i + prefix + step.Len + 2
		if step.Plain && in.At(text-1) == '>' && f.seen&step.Mark == 0 {
			end := s.TextEnd(text)
			if in.At(end) == '<' && in.At(end+1) == '/' && in.Repeats(i+1, end+2, text-i-1) && end-i <= m.directLen {
				if step.Op == plan.StringOp && m.hasRoomFor(end-text) {
					m.keepShort(unsafe.Add(f.home, step.Offset), in, text, end)
				} else if !m.store(step, unsafe.Add(f.home, step.Offset), in.Bytes(text, end)) {
					break
				}
				f.seen |= step.Mark
				guess, i = &step.Next, end+1+text-i
				continue
			}
		}
		if prefix > 0 || !in.EndsName(text-1) {
			break
		}
		s.MoveTo(i)
		return guess, step
	}
	s.MoveTo(i)
	return guess, nil
}

// prefixFor returns the length of the prefix, with its colon, if the tag at i starts with the
// name of a step, in a namespace that the step names or allows. Otherwise it returns -1.
func (m *machine) prefixFor(step *plan.Step, i int) int {
	s := m.s
	prefix, space := s.RecentPrefixAt(i + 1)
	if prefix == 0 {
		space = s.SpaceOf(s.PlainName(i, 0))
	}
	if !s.View().Has(i+1+prefix, &step.Literal) || !step.AnyPrefix && (space != step.Space || space == "") {
		return -1
	}
	return prefix
}

// directChild takes the child at the scanner's position. step is set if its name is known.
func (m *machine) directChild(f *frame, sc *plan.Scope, guess *plan.Guess, step *plan.Step) (*plan.Guess, taken) {
	s := m.s
	start := s.Pos()
	var name scan.DirectName
	if step != nil {
		name = s.PlainName(start, step.Len)
	} else if s.View().At(start) != '<' {
		return guess, declined
	} else if name = s.NameAt(start); name.End == 0 {
		return guess, declined
	} else if step = m.stepOf(&sc.Children, guess, name.Local, name.End); step == nil {
		return guess, declined
	}
	if step.Op == plan.NoOp || step.Space == "" && name.Local > start+1 && !step.AnyPrefix || step.Space != "" && step.Space != s.SpaceOf(name) {
		return &step.Next, declined
	}
	if step.Op == plan.WrapperOp {
		return &step.Next, m.takeWrapper(f, step.Claim.Wrapper, name)
	}
	if !step.Listed && m.isSeen(f, step.Part.Slot) {
		return &step.Next, declined
	}
	return &step.Next, m.take(f, step, name)
}

// take takes the child whose name has been read, and the items of its list that follow at once.
// If it declines, it is for the child that is then next.
func (m *machine) take(f *frame, step *plan.Step, name scan.DirectName) taken {
	s, p, b := m.s, step.Part, step.Body
	inner := frame{body: b, base: len(m.cells), skipped: len(m.skipped)}
	for {
		before, number := m.mismatches, 0
		if inner.dst = unsafe.Add(f.home, step.Offset); step.Listed {
			c := m.cell(f, p.ListCell)
			if number = c.count + 1; step.Runs && c.buffer != nil && number <= c.buffer.Cap {
				inner.dst = p.Type.At(c.buffer.Data, c.count)
			} else {
				inner.dst = m.roomForItem(f, p)
			}
		}
		if inner.home, inner.seen, inner.failed = inner.dst, 0, 0; step.Op == plan.RecordOp && !b.Bare {
			// A flat Body has no Ref, so nothing can fail yet.
			m.begin(&inner)
		} else if b.Cells > 0 {
			m.cells = slices.Grow(m.cells, b.Cells)[:inner.base+b.Cells]
		}

		in, end := s.View(), name.End
		if in.At(end) != '>' {
			end = m.directAttrs(&inner, &b.Scope, end)
		}
		empty := in.At(end) == '/'
		if empty {
			end++
		}
		if needs := b.Scope.NeedsAttrs; in.At(end) != '>' || end-name.Start > m.directLen ||
			inner.seen&needs != needs && m.lacksAttr(&inner, &b.Scope) {
			m.takeBack(f, &inner, p)
			return declined
		}
		if s.Open(name, end, number); empty {
			s.SelfClose()
		}

		if step.Op != plan.RecordOp {
			if !m.leafContent(step, inner.dst) {
				return unwinding
			}
		} else {
			if b.HasLeaves && !empty && s.RoomBelow() > 0 {
				if guess, _ := m.leaves(&inner, &b.Scope.FirstChild); s.Direct() && !m.children(&inner, &b.Scope, guess) {
					return unwinding
				}
			} else if (!empty || b.Scope.Text != nil) && !m.simpleContent(&inner, &b.Scope) {
				return unwinding
			}
			if b.Bare && inner.seen&b.Checked == b.Wanted && len(m.skipped) == inner.skipped {
				m.cells = m.cells[:inner.base]
			} else if !m.end(&inner) {
				return unwinding
			}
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
		if p.Eventful {
			if !m.afterChild(f, step.Claim, before) {
				return unwinding
			}
		} else if !s.Leave() {
			s.Pop()
		}

		if !step.Runs || !s.Direct() {
			return finished
		}
		in, next := s.View(), s.Pos()
		if in.At(next) != '<' && !m.watching {
			next = s.TextEnd(next)
		}
		if in.At(next) != '<' || !in.Has(next+1, &step.Literal) || !in.EndsName(next+1+step.Len) {
			return finished
		}
		s.MoveTo(next)
		name = s.PlainName(next, step.Len)
	}
}

// takeWrapper takes a wrapper whose start tag is only its name.
func (m *machine) takeWrapper(f *frame, sc *plan.Scope, name scan.DirectName) taken {
	if m.s.View().At(name.End) != '>' || name.End-name.Start > m.directLen {
		return declined
	}
	if m.s.Open(name, name.End, 0); !m.onlyChildren(f, sc) {
		return unwinding
	}
	m.leaveWrapper(f, sc)
	return finished
}

// takeBack undoes an attempt at a child of the part p that has read only attributes.
func (m *machine) takeBack(f, inner *frame, p *plan.Part) {
	for _, c := range inner.body.Scope.Attrs.All {
		if m.isSeen(inner, c.Part.Slot) {
			c.Part.Type.Reset(m.at(inner, c.Part.Place))
		}
	}
	m.abandon(inner, &inner.body.Group)
	clear(m.cells[inner.base:])
	if m.cells = m.cells[:inner.base]; p.List != nil {
		m.dropItem(f, p)
	}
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
	if word == plan.NoWord {
		return nil
	}
	step := &t.Routes[word].Step
	if m.dice = m.dice*1664525 + 1013904223; m.dice>>28 == 0 && guess.Load() != step {
		guess.Store(step)
	}
	return step
}

// directAttrs takes the attributes from i on, and returns the first byte that is not theirs.
// For any that it cannot take, that is a byte that cannot end a tag.
func (m *machine) directAttrs(f *frame, sc *plan.Scope, i int) int {
	m.s.BeginTag()
	in, guess := m.s.View(), &sc.FirstAttr
	for in.IsSpace(i) {
		step := guess.Load()
		if !in.Has(i, &step.Literal) {
			if step = step.Following; !in.Has(i, &step.Literal) {
				step = plan.NoStep
			}
		}
		value := i + step.Len + 1
		if quote := in.At(value - 1); step.Plain && f.seen&step.Mark == 0 && (quote == '"' || quote == '\'') {
			if end := m.s.ValueEnd(value); in.At(end) == quote {
				if step.Op == plan.StringOp && m.hasRoomFor(end-value) {
					m.keepShort(unsafe.Add(f.home, step.Offset), in, value, end)
				} else if !m.store(step, unsafe.Add(f.home, step.Offset), in.Bytes(value, end)) {
					return i
				}
				f.seen |= step.Mark
				guess, i = &step.Next, end+1
				continue
			}
		}
		if guess, i = m.anyAttr(f, sc, guess, in.SpaceEnd(i)); guess == nil {
			break
		}
	}
	return i
}

// anyAttr takes the attribute at i and returns its end. If it cannot, the guess is nil.
func (m *machine) anyAttr(f *frame, sc *plan.Scope, guess *plan.Guess, i int) (*plan.Guess, int) {
	s := m.s
	if s.View().EndsName(i) {
		return nil, i
	}
	a, value, end := s.AttrAt(i)
	if a == nil {
		return nil, i
	}
	local, space := s.Tag.Local(a), s.AttrSpace(a)
	step := m.learn(&sc.Attrs, guess, local)
	if step == nil {
		// What the code that goes by the Claim would look at, report or note is left to it.
		if m.watching || len(sc.Attrs.Loose) > 0 || isNilName(space, local) || sc.Children.Words.Find(local) != plan.NoWord {
			return nil, i
		}
		return guess, end
	}
	if step.Op == plan.NoOp || step.Space != space || m.isSeen(f, step.Part.Slot) || isNilName(space, local) ||
		!m.store(step, unsafe.Add(f.home, step.Offset), value) {
		return nil, i
	}
	m.see(f, step.Part)
	return &step.Next, end
}

func isNilName(space string, local []byte) bool {
	return string(local) == "nil" && space == scan.XSISpace
}

// leafContent reads the content of a child that is one scalar.
func (m *machine) leafContent(step *plan.Step, dst unsafe.Pointer) bool {
	text, ok := m.s.Leaf()
	if !ok {
		m.s.BeginTag()
		return m.inside(step.Claim, dst, 0)
	}
	return m.store(step, dst, text) || m.leafText(step.Claim, dst, text, 0)
}

// simpleContent reads the content of a Simple scope whose tag is gone, and was not xsi:nil.
func (m *machine) simpleContent(f *frame, sc *plan.Scope) bool {
	if m.s.BeginTag(); sc.Text != nil {
		return m.onlyTextPart(f, sc)
	}
	return m.onlyChildren(f, sc)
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
	return m.children(f, sc, &sc.FirstChild)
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
