package decode

import (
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

// store is scalar for a part that has a Store. It stands beside scalar because walking the
// wrappers for each value halves the speed of records whose attributes have a Check or a Convert.
func (m *machine) store(f *frame, st *plan.Store, dst unsafe.Pointer, text []byte) error {
	// value is where the part's value is made, and base where the base's is.
	value := dst
	if st.Pointee != nil {
		value = m.newValue(st.Pointee)
	}
	base := value
	switch st.Operand {
	case plan.NoOperand:
	case plan.StringOperand:
		base = unsafe.Pointer(&m.operands.text)
	case plan.WordOperand:
		m.operands.word = 0
		base = unsafe.Pointer(&m.operands.word)
	}

	if st.Op == plan.StringOp {
		*(*string)(base) = m.keep(text)
	} else if !m.parseBase(st, base, text) {
		return m.scalar(st.Node, dst, text, m.modeOf(f, st.Part))
	}

	for _, n := range st.Then {
		n = m.real(n)
		if n.Kind == shape.Check {
			if err := n.Rule(base); err != nil {
				return ruleError{err}
			}
			continue
		}
		if err := n.Read(value, base); err != nil {
			return conversionError{err}
		}
		base = value
	}
	if st.Pointee != nil {
		*(*unsafe.Pointer)(dst) = value
	}
	return nil
}

// parseBase reads the base of a Store, if it can. Numbers and times are tried as they stand: with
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
	case plan.ParseOp:
		return m.real(st.Base).Scalar.Parse(dst, lexical.Trim(text)) == nil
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
