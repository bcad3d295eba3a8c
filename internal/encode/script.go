package encode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/kernel"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// This file follows a plan's Scripts. It writes what the general code would, and hands it any
// child that has no Script. A block is stored without a bounds check only where the output has room for it.

// canFollow reports whether s, if there is one, can write the value here.
func (w *Writer) canFollow(s *plan.Script, src unsafe.Pointer) bool {
	return s != nil && w.depth > 0 && w.depth < w.Limits.Depth-s.Levels && w.declared == len(w.hoisted) && w.encoding == nil &&
		(!s.Indirect || *(*unsafe.Pointer)(src) != nil) && (len(s.Needs) == 0 || w.hasBindings(s.Needs))
}

func (w *Writer) hasBindings(needs []plan.Binding) bool {
	for i := range needs {
		b := &needs[i]
		if b.Prefix == "" && b.Space != w.defaultSpace || b.Prefix != "" && b.Space != w.spaceOf(b.Prefix) {
			return false
		}
	}
	return true
}

func (w *Writer) spelling(s *plan.Spelling) {
	n := len(w.out)
	if len(s.Text) > int(unsafe.Sizeof(s.Block)) || cap(w.out)-n < int(unsafe.Sizeof(s.Block)) {
		w.out = append(w.out, s.Text...)
		return
	}
	// Two moves of 16 bytes are compiled inline, where one of 32 would be a call.
	room := (*[2][16]byte)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(w.out)), n))
	room[0] = s.Block[0]
	room[1] = s.Block[1]
	w.out = w.out[:n+len(s.Text)]
}

// plainlyOmits reports whether an optional string, number or pointer is zero.
func plainlyOmits(s *plan.Stroke, src unsafe.Pointer) bool {
	return s.Omit == plan.StringOp && len(*(*string)(src)) == 0 || s.Omit == plan.Int64Op && *(*uint64)(src) == 0
}

// strokeText writes a stroke's scalar.
func (w *Writer) strokeText(s *plan.Stroke, src unsafe.Pointer, where context) bool {
	if s.Scalar.Is(shape.String) && where != inCDATA {
		text, n := *(*string)(src), 0
		w.out, n = kernel.AppendEscaped(w.out, text, where == inAttr)
		return n == len(text) || w.failOn(badCharacter(text, n))
	}
	err := w.scalar(s.Scalar, src, where)
	return err == nil || w.failOn(err)
}

// follow writes an element by its script, inside a parent whose start tag is closed.
func (w *Writer) follow(s *plan.Script, src unsafe.Pointer, index int) bool {
	if s.Indirect {
		src = *(*unsafe.Pointer)(src)
	}
	before := len(w.out)
	if w.Indent != "" {
		w.newLine()
	}
	w.spelling(&s.Open)
	for i := range s.Attrs {
		a := &s.Attrs[i]
		if value := unsafe.Add(src, a.Offset); !plainlyOmits(a, value) && (a.Omit != plan.PureOp || !a.Part.Type.IsZero(value)) {
			if w.spelling(&a.Open); !w.strokeText(a, value, inAttr) {
				w.failedIn("@"+a.Open.Text[1:len(a.Open.Text)-len(`="`)], 0)
				w.failedIn(s.Name, index)
				return false
			}
			w.out = append(w.out, '"')
		}
	}
	w.out = append(w.out, '>')

	start := w.position()
	if s.Text != nil && !w.strokeText(s.Text, unsafe.Add(src, s.Text.Offset), textContext(s.Text.CDATA)) ||
		len(s.Children) > 0 && !w.followChildren(s, src) {
		w.failedIn(s.Name, index)
		return false
	}
	switch {
	case w.position() > start:
		if w.Indent != "" && s.Text == nil {
			w.newLine()
		}
		w.spelling(&s.Close)
	case s.Wrapper:
		w.takeBack(before)
		return true
	default:
		w.out = append(w.out[:len(w.out)-1], "/>"...)
	}
	w.solid++
	return len(w.out) < flushSize || w.flush()
}

// takeBack drops the output from an index on, which holds no more than one indented tag.
func (w *Writer) takeBack(from int) {
	if n := len(w.gaps); n > 0 && w.gaps[n-1].from >= from {
		w.gaps = w.gaps[:n-1]
	}
	w.out = w.out[:from]
}

func (w *Writer) followChildren(s *plan.Script, src unsafe.Pointer) bool {
	space := w.space
	if w.space = w.defaultSpace; s.Own != nil {
		w.space = s.Own.Space
	}
	w.depth++
	for i := range s.Children {
		c := &s.Children[i]
		value, ok := unsafe.Add(src, c.Offset), true
		switch {
		case plainlyOmits(c, value) || c.Omit == plan.PureOp && c.Part.Type.IsZero(value):
		case c.Wrapper != nil:
			ok = w.follow(c.Wrapper, src, 0)
		case c.Part.List == nil:
			ok = w.followChild(c, value, 0)
		case c.Claim == nil:
			ok = w.list(&frame{}, c.Item, value)
		default:
			list := (*shape.Slice)(value)
			for i := 0; i < list.Len && ok; i++ {
				ok = w.followChild(c, c.Part.Type.At(list.Data, i), i+1)
			}
		}
		if !ok {
			return false
		}
	}
	w.depth--
	w.space = space
	return true
}

func (w *Writer) followLeaf(c *plan.Stroke, src unsafe.Pointer, index int) bool {
	if w.Indent != "" {
		w.newLine()
	}
	w.spelling(&c.Open)
	start := len(w.out)
	if !w.strokeText(c, src, textContext(c.CDATA)) {
		w.failedIn(c.Claim.Name.String(), index)
		return false
	}
	if len(w.out) == start {
		w.out = append(w.out[:start-1], "/>"...)
	} else {
		w.spelling(&c.Close)
	}
	return len(w.out) < flushSize || w.flush()
}

func (w *Writer) followChild(c *plan.Stroke, src unsafe.Pointer, index int) bool {
	if c.Scalar != nil {
		return w.followLeaf(c, src, index)
	}
	if c.Claim != nil {
		if s := c.Claim.Script(); w.canFollow(s, src) {
			return w.follow(s, src, index)
		}
	}
	// A scripted Body has no optional group and no Sequence, so its parts need no cells.
	return w.occurrence(&frame{}, c.Part, src, index)
}
