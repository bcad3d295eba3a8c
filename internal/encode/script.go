package encode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/kernel"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// This file follows a plan's Scripts. It writes what element would, and hands any child that has no
// Script back to occurrence.

// canFollow reports whether s, if there is one, can write the value here.
func (w *Writer) canFollow(s *plan.Script, src unsafe.Pointer) bool {
	if s == nil || !w.TakesLiterals(s.Levels) || s.Indirect && *(*unsafe.Pointer)(src) == nil {
		return false
	}
	for i := range s.Needs {
		if w.SpaceOf(s.Needs[i].Prefix) != s.Needs[i].Space {
			return false
		}
	}
	return true
}

// follow writes an element by its script, inside a parent whose start tag is closed.
func (w *Writer) follow(s *plan.Script, src unsafe.Pointer, index int) outcome {
	if s.Indirect {
		src = *(*unsafe.Pointer)(src)
	}
	if s.Check != nil && !w.FailValue(s.Check.Rule(src)) {
		w.FailedIn(s.Name, index)
		return failed
	}
	before := len(w.Out)
	w.NewLine()
	w.Put(&s.Open)
	for i := range s.Attrs {
		a := &s.Attrs[i]
		value := unsafe.Add(src, a.Offset)
		if isPlainlyZero(a, value) || a.Omit == plan.OmitZero && a.Part.Type.IsZero(value) {
			continue
		}
		w.Put(&a.Open)
		if err := w.itemText(a, value); err != nil {
			w.failOn(err)
			w.FailedIn("@"+a.Name, 0)
			w.FailedIn(s.Name, index)
			return failed
		}
		w.Out = append(w.Out, '"')
	}
	w.Out = append(w.Out, '>')

	// Children may send the output, so this is a position and not an index.
	start := w.Position()
	if s.Text != nil {
		err := w.itemText(s.Text, unsafe.Add(src, s.Text.Offset))
		if err == errUnfit && s.MayTurnDown {
			return unfit
		}
		if err != nil {
			w.failOn(err)
			w.FailedIn(s.Name, index)
			return failed
		}
	} else if len(s.Children) > 0 && !w.followChildren(s, src) {
		w.FailedIn(s.Name, index)
		return failed
	}

	switch {
	case w.Position() > start:
		if !s.Verbatim {
			w.NewLine()
		}
		w.Put(&s.Close)
	case s.Wrapper:
		w.TakeBack(before)
		return written
	default:
		w.EndEmpty(s.Local, &s.Close)
	}
	w.Count++
	return outcomeOf(w.Drain())
}

// isPlainlyZero reports whether an item is left out, in the cases that need no call to tell.
func isPlainlyZero(item *plan.ScriptItem, src unsafe.Pointer) bool {
	return item.Omit == plan.OmitEmptyString && len(*(*string)(src)) == 0 || item.Omit == plan.OmitZeroWord && *(*uint64)(src) == 0
}

// itemText writes an item's scalar.
func (w *Writer) itemText(item *plan.ScriptItem, src unsafe.Pointer) error {
	switch item.Plain {
	case plan.PlainString:
		// The kernel stops only at what XML cannot hold.
		text := *(*string)(src)
		out, taken := kernel.AppendEscaped(w.Out, text, item.Where == emit.InAttr)
		if taken == len(text) {
			w.Out = out
			return nil
		}
	case plan.PlainInt64:
		w.Out = lexical.AppendInt(w.Out, *(*int64)(src))
		return nil
	case plan.PlainFloat64:
		w.Out = lexical.AppendFloat(w.Out, *(*float64)(src), 64)
		return nil
	case plan.NotPlain:
	}
	return w.scalar(item.Scalar, src, item.Where)
}

func (w *Writer) followChildren(s *plan.Script, src unsafe.Pointer) bool {
	space := w.DefaultSpace()
	if s.Own != nil {
		space = s.Own.Space
	}
	outer := w.Enter(space)
	if s.Verbatim {
		w.KeepInline()
	}
	for i := range s.Children {
		c := &s.Children[i]
		value, ok := unsafe.Add(src, c.Offset), true
		switch {
		case isPlainlyZero(c, value) || c.Omit == plan.OmitZero && c.Part.Type.IsZero(value):
		case c.Wrapper != nil:
			ok = w.follow(c.Wrapper, src, 0) == written
		case c.Part.Kind == plan.OtherPart:
			ok = w.innerMarkup(c.Part, value)
		case c.Part.List == nil && c.Scalar != nil:
			ok = w.followLeaf(c, value, 0)
		case c.Part.List == nil:
			ok = w.followChild(c, value, 0)
		case c.Claim == nil:
			// A map, a list with bounds or one of alternatives.
			ok = w.list(&frame{}, c.Item, value)
		default:
			list := (*shape.Slice)(value)
			ok = list.Len == 0 || w.followList(c, list)
		}
		if !ok {
			return false
		}
	}
	w.Leave(outer)
	return true
}

// followList writes the items of a list that has one claim and no bounds.
func (w *Writer) followList(c *plan.ScriptItem, list *shape.Slice) bool {
	// An item leaves the scope as it found it, so the answer for the first holds for all, unless one may be nil.
	s := c.Claim.Script()
	takesAll := c.Scalar == nil && w.canFollow(s, list.Data) && !s.Indirect && !s.MayTurnDown
	ok := true
	for i := 0; i < list.Len && ok; i++ {
		item := c.Part.Type.At(list.Data, i)
		if takesAll {
			ok = w.follow(s, item, i+1) == written
		} else {
			ok = w.followChild(c, item, i+1)
		}
	}
	return ok
}

// followChild writes one occurrence of a child of a scripted element.
func (w *Writer) followChild(c *plan.ScriptItem, src unsafe.Pointer, index int) bool {
	if c.Scalar != nil {
		return w.followLeaf(c, src, index)
	}
	if c.Claim != nil {
		if s := c.Claim.Script(); w.canFollow(s, src) && !s.MayTurnDown {
			return w.follow(s, src, index) == written
		}
	}
	// A scripted Body has no optional group and no Sequence, so its parts need no cells.
	return w.occurrence(&frame{}, c.Part, src, index)
}

// followLeaf writes a child that is only a scalar. Its parent's script has answered for its name.
func (w *Writer) followLeaf(c *plan.ScriptItem, src unsafe.Pointer, index int) bool {
	w.NewLine()
	w.Put(&c.Open)
	start := len(w.Out)
	if err := w.itemText(c, src); err != nil {
		w.failOn(err)
		w.FailedIn(c.Claim.Name.String(), index)
		return false
	}
	if len(w.Out) == start {
		w.EndEmpty(c.Claim.Name.Local, &c.Close)
	} else {
		w.Put(&c.Close)
	}
	return w.Drain()
}
