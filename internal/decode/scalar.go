package decode

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"strings"
	"time"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// A scalar's error goes on from the quoted text ("is not an integer"), unless it is one of these.
type (
	// conversionError is from a user's Convert or UnmarshalText.
	conversionError struct{ error }
	// ruleError is from a user's Check.
	ruleError struct{ error }
	// itemError is about one item of a List.
	itemError struct{ bad *fault.Error }
)

func conversionFailure(err error) error {
	if err == nil {
		return nil
	}
	return conversionError{err}
}

func (e itemError) Error() string { return e.bad.Message }

// isRefusal reports whether an error stands even for empty text.
func isRefusal(err error) bool {
	switch err := err.(type) {
	case ruleError:
		return true
	case conversionError:
		_, refused := err.error.(shape.Refusal)
		return refused
	}
	return false
}

func badValue(text []byte, err error) *fault.Error {
	switch err := err.(type) {
	case itemError:
		return err.bad
	case ruleError:
		return fault.Wrap(fault.Value, err.error)
	case conversionError:
		const longestCause = 400
		cause := err.Error()
		if len(cause) > longestCause && len(text) > longestCause/2 {
			// The cause is likely to quote the input in full.
			cause = fault.Cut(cause)
		}
		return &fault.Error{Kind: fault.Value, Cause: err.error, Message: fault.Quote(lexical.Trim(text)) + ": " + cause}
	}
	text, remedy := lexical.Trim(text), ""
	if len(text) == 0 {
		remedy = "Optional, Default or OrZero reads empty text as absent"
	} else if _, notDate := lexical.ParseDate(text); notDate == nil && strings.Contains(err.Error(), "date and time") {
		remedy = "Date reads a date alone"
	}
	return fault.New(fault.Value, "%s %v", fault.Quote(text), err).Advise(remedy)
}

// scalar reads text into dst, which it leaves alone on error.
func (m *machine) scalar(n *shape.Node, dst unsafe.Pointer, text []byte, how mode) error {
	if n.Kind != shape.Atomic {
		return m.wrappedScalar(n, dst, text, how)
	}
	switch n.Scalar.Form {
	case shape.String:
		*(*string)(dst) = m.keep(text)
	case shape.Int:
		v, err := lexical.ParseInt(lexical.Trim(text), int(8*n.Type.Size))
		if err != nil {
			return m.refused(n, dst, text, err)
		}
		shape.StoreUint(dst, n.Type.Size, uint64(v))
	case shape.Uint:
		v, err := lexical.ParseUint(lexical.Trim(text), int(8*n.Type.Size))
		if err != nil {
			return m.refused(n, dst, text, err)
		}
		shape.StoreUint(dst, n.Type.Size, v)
	case shape.Float:
		v, err := lexical.ParseFloat(lexical.Trim(text), int(8*n.Type.Size))
		switch {
		case err != nil:
			return m.refused(n, dst, text, err)
		case n.Type.Size == 8:
			*(*float64)(dst) = v
		default:
			*(*float32)(dst) = float32(v)
		}
	case shape.DateTime:
		v, err := lexical.ParseDateTime(lexical.Trim(text))
		if err != nil {
			return m.refused(n, dst, text, err)
		}
		*(*time.Time)(dst) = v
	case shape.Bool:
		v, err := lexical.ParseBool(lexical.Trim(text))
		if err != nil {
			return m.refused(n, dst, text, err)
		}
		*(*bool)(dst) = v
	case shape.Trimmed:
		*(*string)(dst) = m.keep(lexical.Trim(text))
	case shape.Collapsed:
		m.collapse = lexical.AppendCollapsed(m.collapse[:0], lexical.Trim(text))
		*(*string)(dst) = m.keep(m.collapse)
	case shape.QName:
		return m.qualifiedName((*xml.Name)(dst), lexical.Trim(text))
	case shape.Other:
		if how&given != 0 && n.Scalar.Continues && m.takeOver(dst, n.Type, how) {
			n.Type.Reset(dst)
		}
		return m.parse(m.real(n).Scalar, dst, text)
	}
	return nil
}

// refused gives the text that a Form has refused with err to the scalar's Parse, if it has one.
func (m *machine) refused(n *shape.Node, dst unsafe.Pointer, text []byte, err error) error {
	if n.Scalar.Parse == nil || m.parse(n.Scalar, dst, text) != nil {
		return err
	}
	return nil
}

func (m *machine) parse(s *shape.Scalar, dst unsafe.Pointer, text []byte) error {
	if !s.KeepsSpace {
		text = lexical.Trim(text)
	}
	var err error
	if s.ParseIn != nil {
		err = s.ParseIn((*reading)(m), dst, text)
	} else {
		err = s.Parse(dst, text)
	}
	switch err.(type) {
	case nil, shape.Mismatch, conversionError, ruleError, itemError:
		return err
	}
	return conversionError{err}
}

// reading is the machine as a shape.Reading.
type reading machine

// Keep implements shape.Reading.
func (r *reading) Keep(text []byte) string { return r.keep(text) }

// Scalar implements shape.Reading.
func (r *reading) Scalar(n *shape.Node, dst unsafe.Pointer, text []byte) error {
	err := (*machine)(r).scalar(n, dst, text, 0)
	switch err.(type) {
	case nil, shape.Mismatch, conversionError, ruleError, itemError:
		return err
	}
	return shape.Mismatched(err)
}

// AttrName implements shape.AttrNamer.
func (r *reading) AttrName() xml.Name {
	m := (*machine)(r)
	return m.xmlName(m.seenAttr(m.tag, m.attr))
}

// SpaceOf implements shape.Scope.
func (r *reading) SpaceOf(prefix []byte) (string, bool) {
	if r.outside > 0 {
		return r.s.ResolveOutside(prefix)
	}
	return r.s.Resolve(prefix)
}

var errNotName = errors.New("is not a qualified name")

func (m *machine) qualifiedName(dst *xml.Name, text []byte) error {
	prefix, local := plan.SplitName(text)
	name := m.s.Intern(local)
	if !scan.IsLocalName(name) || len(prefix) == 0 && len(local) < len(text) {
		return errNotName
	}
	space, bound := (*reading)(m).SpaceOf(prefix)
	if !bound {
		if m.Mode != scan.Lenient {
			return fmt.Errorf("has the prefix %s, which is not declared", fault.Quote(prefix))
		}
		space = string(prefix)
	}
	*dst = xml.Name{Space: space, Local: name}
	return nil
}

func (m *machine) list(item *shape.Node, dst *shape.Slice, text []byte) error {
	if len(text) == 0 {
		*dst = shape.Slice{}
		return nil
	}
	t, count := item.Type, 0
	b := m.Acquire(t)
	defer func() { m.Discard(b, t, count) }()
	for word := range bytes.FieldsFuncSeq(text, func(r rune) bool { return r <= ' ' && lexical.IsSpace(byte(r)) }) {
		if count == b.Cap {
			b.Grow(t, count, 0)
		}
		count++
		if err := m.scalar(item, t.At(b.Data, count-1), word, 0); err != nil {
			return itemError{badValue(word, err)}
		}
	}
	items := b.Data
	if !b.Kept {
		items = t.Clone(b.Data, count)
	}
	*dst = shape.Slice{Data: items, Len: count, Cap: count}
	return nil
}

func (m *machine) wrappedScalar(n *shape.Node, dst unsafe.Pointer, text []byte, how mode) error {
	inner := n.Inner
	switch n.Kind {
	case shape.List:
		return m.list(inner, (*shape.Slice)(dst), lexical.Trim(text))
	case shape.Optional, shape.Default, shape.OrZero:
		if how&absent != 0 {
			m.standIn(n, dst, how)
			return nil
		}
		var err error
		if n.Kind == shape.Optional {
			err = m.pointerTo(n, dst, text, how)
		} else {
			err = m.scalar(inner, dst, text, how)
		}
		if err != nil && m.excused(n, dst, text, err, how) {
			return nil
		}
		return err
	case shape.Ptr:
		return m.pointerTo(n, dst, text, how)
	case shape.Convert, shape.As:
		temp := m.Acquire(inner.Type)
		err := m.scalar(inner, temp.Data, text, how&absent)
		if err == nil {
			err = conversionFailure(m.real(n).Read(dst, temp.Data))
		}
		m.Discard(temp, inner.Type, 1)
		return err
	case shape.Check:
		if err := m.scalar(inner, dst, text, how); err != nil {
			return err
		}
		if err := m.real(n).Rule(dst); err != nil {
			return ruleError{err}
		}
		return nil
	default:
		return m.scalar(inner, dst, text, how)
	}
}

// pointerTo reads text into the target of the pointer n. That is new, unless the scalar goes on
// from an earlier occurrence.
func (m *machine) pointerTo(n *shape.Node, dst unsafe.Pointer, text []byte, how mode) error {
	p := *(*unsafe.Pointer)(dst)
	continues := how&merging != 0 && n.Inner.Kind == shape.Atomic && n.Inner.Scalar.Continues
	if !continues || p == nil || m.isGiven(p, n.Type, how) {
		p = m.newValue(n.Inner.Type)
	}
	err := m.scalar(n.Inner, p, text, how&absent)
	if err != nil {
		return err
	}
	*(*unsafe.Pointer)(dst) = p
	if continues && how&given != 0 {
		m.noteMade(p, n.Type, madeValue{})
	}
	return nil
}

// excused reports whether an error only means that optional text is empty, and if so fills dst.
func (m *machine) excused(optional *shape.Node, dst unsafe.Pointer, text []byte, err error, how mode) bool {
	if optional == nil || m.closed || !lexical.IsBlank(text) || isRefusal(err) {
		return false
	}
	m.standIn(optional, dst, how)
	return true
}

// standIn gives dst, which is zero unless merging, the value of something absent.
func (m *machine) standIn(optional *shape.Node, dst unsafe.Pointer, how mode) {
	if optional.Kind == shape.Default && how&merging == 0 {
		m.real(optional).CopyDefault(dst)
	}
}
