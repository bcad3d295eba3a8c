package decode

import (
	"errors"
	"time"
	"unsafe"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// operands are where the base of a Store waits for its Convert.
type operands struct {
	text string
	word uint64
}

// of returns the operand of a Store.
func (o *operands) of(st *plan.Store) unsafe.Pointer {
	if st.Base.Type.Flat {
		o.word = 0
		return unsafe.Pointer(&o.word)
	}
	return unsafe.Pointer(&o.text)
}

// errDeclined is how store says that the text must go to scalar, which finds the error or the absent value.
var errDeclined = errors.New("declined")

// store is scalar for a part that has a Store, and a text that stands between two indexes of the
// window. It stands beside scalar because walking the wrappers for each value halves the speed
// of records whose attributes have a Check or a Convert.
func (m *machine) store(st *plan.Store, dst unsafe.Pointer, from, to int) error {
	if st.Pointee != nil {
		return m.storeBehindPointer(st, dst, from, to)
	}

	// The base is read in the value's place, unless a Convert will put the value there.
	base := dst
	if st.Convert != nil {
		base = m.operands.of(st)
	}
	if st.Op == plan.StringOp && m.hasRoomFor(to-from) {
		m.keepShort(base, m.s.View(), from, to)
	} else if !m.parseBase(st, base, m.s.View().Bytes(from, to)) {
		return errDeclined
	}

	if st.Convert != nil {
		if err := m.real(st.Convert).Read(dst, base); err != nil {
			return conversionError{err}
		}
	}
	if st.Check != nil {
		if err := m.real(st.Check).Rule(dst); err != nil {
			return ruleError{err}
		}
	}
	return nil
}

func (m *machine) storeBehindPointer(st *plan.Store, dst unsafe.Pointer, from, to int) error {
	value := m.newValue(st.Pointee.Node.Type)
	err := m.store(st.Pointee, value, from, to)
	if err == nil {
		*(*unsafe.Pointer)(dst) = value
	}
	return err
}

// afterStore turns what store has returned into the error of the text, if it has one.
func (m *machine) afterStore(err error, f *frame, st *plan.Store, dst unsafe.Pointer, text []byte) error {
	if err == errDeclined { //nolint:errorlint // it is never wrapped
		return m.scalar(st.Node, dst, text, m.modeOf(f, st.Part))
	}
	return err
}

// parseBase reads the base of a Store, if it can. Numbers, times and words are tried as they stand: with
// white space around them, they go the long way.
func (m *machine) parseBase(st *plan.Store, dst unsafe.Pointer, text []byte) bool {
	switch st.Op {
	case plan.StringOp:
		return set(dst, m.keep(text))
	case plan.Int64Op:
		v, ok := lexical.ParseDigits(text)
		return ok && set(dst, v) || !ok && m.scalar(st.Base, dst, text, 0) == nil
	case plan.Float64Op:
		v, err := lexical.ParseFloat(text, 64)
		return err == nil && set(dst, v)
	case plan.DateTimeOp:
		v, err := lexical.ParseDateTime(text)
		return err == nil && set[time.Time](dst, v)
	case plan.EnumOp:
		return m.real(st.Base).Scalar.Parse(dst, text) == nil
	case plan.ParseOp:
		return st.Base.Scalar.Parse(dst, lexical.Trim(text)) == nil
	case plan.PureOp:
		return m.scalar(st.Base, dst, text, 0) == nil
	default:
		return st.Op == plan.MarkOp
	}
}

func set[T any](dst unsafe.Pointer, v T) bool {
	*(*T)(dst) = v
	return true
}

// real returns the Node that has the functions and the value of n, which a template may have left open.
func (m *machine) real(n *shape.Node) *shape.Node {
	if n.Late > 0 {
		return m.bound[n.Late-1]
	}
	return n
}
