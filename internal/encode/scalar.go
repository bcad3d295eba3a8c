package encode

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"
	"unsafe"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// A scalar that is absent writes nothing and returns one of the first two.
var (
	// errBlank says that empty text will read back as absent.
	errBlank = errors.New("an absent value cannot be an item of a List")
	// errNil says that only xsi:nil will.
	errNil = formless("an absent value would read back as empty text here (put Optional around the Attr or Child)")
	// errUnfit says that w.unfit turned the value down; another alternative may take it.
	errUnfit    = errors.New("unfit")
	errReadOnly = errors.New("the description is read-only: it has a Convert or Custom with no write function, or a Textual with no MarshalText")
)

// scalar writes the text of a scalar.
func (w *Writer) scalar(n *shape.Node, src unsafe.Pointer, where emit.Where) (err error) {
	if n.Kind != shape.Atomic {
		return w.wrappedScalar(n, src, where)
	}
	switch n.Scalar.Form {
	case shape.String, shape.Trimmed, shape.Collapsed:
		return w.Escape(*(*string)(src), where)
	case shape.Int:
		w.Out = lexical.AppendInt(w.Out, shape.LoadInt(src, n.Type.Size))
	case shape.Uint:
		w.Out = lexical.AppendUint(w.Out, shape.LoadUint(src, n.Type.Size))
	case shape.Float:
		if n.Type.Size == 8 {
			w.Out = lexical.AppendFloat(w.Out, *(*float64)(src), 64)
		} else {
			w.Out = lexical.AppendFloat(w.Out, float64(*(*float32)(src)), 32)
		}
	case shape.Bool:
		w.Out = strconv.AppendBool(w.Out, *(*bool)(src))
	case shape.DateTime:
		w.Out, err = lexical.AppendDateTime(w.Out, *(*time.Time)(src))
	case shape.QName:
		return w.qualifiedName(*(*xml.Name)(src), "")
	case shape.Other:
		return w.formatted(n.Scalar, src, where)
	}
	return err
}

func (w *Writer) formatted(s *shape.Scalar, src unsafe.Pointer, where emit.Where) (err error) {
	switch {
	case s.FormatIn != nil:
		// The scalars inside it use w.text, so it gathers its own text at the end of the output.
		start := len(w.Out)
		var out []byte
		out, err = s.FormatIn((*writing)(w), w.Out, src)
		if err == nil {
			w.text = append(w.text[:0], out[start:]...)
		}
		w.Out = w.Out[:start]
	case s.Format != nil:
		w.text, err = s.Format(w.text[:0], src)
	default:
		err = errReadOnly
	}
	if err != nil {
		return err
	}
	if !s.KeepsSpace && len(lexical.Trim(w.text)) != len(w.text) {
		return fmt.Errorf("the white space around %s would not read back", fault.Quote(w.text))
	}
	return w.Escape(stringOf(w.text), where)
}

// writing is the Writer as a shape.Writing.
type writing Writer

// AppendScalar implements shape.Writing.
func (w *writing) AppendScalar(dst []byte, n *shape.Node, src unsafe.Pointer) ([]byte, error) {
	out := w.Out
	w.Out = dst
	err := (*Writer)(w).scalar(n, src, emit.Unescaped)
	dst, w.Out = w.Out, out
	return dst, err
}

// SpaceOf implements shape.Scope.
func (w *writing) SpaceOf(prefix []byte) (string, bool) { return (*writtenTag)(w).Resolve(prefix) }

// qualifiedName writes a name as a value, with the given prefix if that can be had. A prefix with
// no namespace is an undeclared one.
func (w *Writer) qualifiedName(name xml.Name, prefix string) error {
	switch {
	case !scan.IsLocalName(name.Local):
		return fmt.Errorf("%s is not an XML name", fault.Quote(name.Local))
	case prefix == "" && name.Space == w.DefaultSpace():
	case prefix == "" && name.Space == "":
		return formless("the name %s has no namespace, but would read back in the default one, %q", name.Local, w.DefaultSpace())
	case name.Space != "":
		prefix = w.PrefixFor(name.Space, prefix)
		if prefix == "" {
			return formless("the namespace %q has no prefix here (the Namespace method declares one)", name.Space)
		}
	}
	if !w.QName(prefix, name.Local) {
		return w.Failure().Err
	}
	return nil
}

func (w *Writer) words(item *shape.Node, list *shape.Slice, where emit.Where) error {
	if where == emit.InCDATA {
		where = emit.InText
	}
	for i := range list.Len {
		if i > 0 {
			w.Out = append(w.Out, ' ')
		}
		start := len(w.Out)
		err := w.scalar(item, item.Type.At(list.Data, i), where)
		if err == errBlank || err == errNil {
			return formless("%v", errBlank)
		}
		if err != nil {
			return err
		}
		if text := w.Out[start:]; len(text) == 0 || hasSpace(text) {
			return formless("item %d of a List is %s, but items cannot be empty or hold white space", i+1, fault.Quote(text))
		}
	}
	return nil
}

// hasSpace reports whether escaped text holds white space.
func hasSpace(text []byte) bool {
	return slices.ContainsFunc(text, lexical.IsSpace) || bytes.Contains(text, []byte("&#9;")) ||
		bytes.Contains(text, []byte("&#10;")) || bytes.Contains(text, []byte("&#13;"))
}

func (w *Writer) wrappedScalar(n *shape.Node, src unsafe.Pointer, where emit.Where) error {
	switch n.Kind {
	case shape.List:
		return w.words(n.Inner, (*shape.Slice)(src), where)
	case shape.Optional, shape.Ptr:
		switch p := *(*unsafe.Pointer)(src); {
		case p != nil:
			return w.present(n, p, where)
		case n.Kind == shape.Ptr:
			return w.turnDown(n, src)
		case mayReadEmpty(n.Inner):
			return errNil
		}
		return errBlank
	case shape.OrZero:
		if !n.Type.IsZero(src) {
			return w.present(n, src, where)
		}
		if !mayReadEmpty(n.Inner) || emptyIsZero(n.Inner) {
			return errBlank
		}
		start := len(w.Out)
		if w.scalar(n.Inner, src, where) != nil {
			w.Out = w.Out[:start]
			return errNil
		}
		return nil
	case shape.Default:
		return w.present(n, src, where)
	case shape.Convert, shape.As:
		temp := w.Acquire(n.Inner.Type)
		err := w.convert(n, temp.Data, src)
		if err == nil {
			err = w.scalar(n.Inner, temp.Data, where)
		}
		w.Discard(temp, n.Inner.Type, 1)
		return err
	case shape.Check:
		if err := n.Rule(src); err != nil {
			return err
		}
	default:
	}
	return w.scalar(n.Inner, src, where)
}

// present writes the inner value of a wrapper, which must not take it for absent.
func (w *Writer) present(n *shape.Node, inner unsafe.Pointer, where emit.Where) error {
	err := w.scalar(n.Inner, inner, where)
	switch {
	case n.Kind == shape.Ptr:
	case err == errBlank:
		// The inner wrapper takes empty text first, so the text must be there.
		return nil
	case err == errNil:
		return formless("an absent value inside an optional one would read back as the outer one's absence")
	}
	return err
}

// mayReadEmpty reports whether empty text may be a value of a scalar.
func mayReadEmpty(n *shape.Node) bool {
	return n.Has(shape.Kind.MayBeAbsent) || n.BaseScalar().ReadsEmpty()
}

// emptyIsZero reports whether a scalar is known to read empty text as its zero value.
func emptyIsZero(n *shape.Node) bool {
	return n.Kind == shape.List || n.Is(shape.String) || n.Is(shape.Trimmed) || n.Is(shape.Collapsed)
}

func (w *Writer) convert(n *shape.Node, dst, src unsafe.Pointer) error {
	if n.Write == nil {
		return errReadOnly
	}
	err := n.Write(dst, src)
	if err == shape.ErrOtherType {
		return w.turnDown(n, src)
	}
	return err
}

// turnDown notes that the wrapper n cannot take a value, which another alternative may.
func (w *Writer) turnDown(n *shape.Node, src unsafe.Pointer) error {
	w.unfit, w.unfitType = n, nil
	if n.Kind == shape.As {
		w.unfitType = n.Dynamic(src)
	}
	return errUnfit
}

// failOn stops the writer with an error from a scalar or a wrapper.
func (w *Writer) failOn(err error) bool {
	switch {
	case err == errReadOnly:
		w.Fail(fault.Wrap(fault.Definition, err))
	case err != errUnfit:
		w.Fail(fault.Wrap(fault.Value, err))
	case w.unfit == nil:
		w.Failf(fault.Value, "the element would not read back as what it is: another field or alternative would take it, or none would")
	case w.unfit.Kind != shape.As:
		w.Failf(fault.Value, "the %s is nil (Nillable or OrZero allows that)", w.unfit.Type.Reflect)
	case w.unfitType == nil:
		w.Failf(fault.Value, "the %s is nil (OrZero allows that)", w.unfit.Type.Reflect)
	default:
		w.Failf(fault.Value, "no alternative writes a %s (As adds one)", w.unfitType)
	}
	return false
}
