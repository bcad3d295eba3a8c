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

	// Numbers and times are tried as they stand. With white space around them, they go the long way.
	ok := true
	switch st.Op {
	case plan.StringOp:
		*(*string)(base) = m.keep(text)
	case plan.Int64Op:
		v, err := lexical.ParseInt(text, 64)
		ok = err == nil && set(base, v)
	case plan.Float64Op:
		v, err := lexical.ParseFloat(text, 64)
		ok = err == nil && set(base, v)
	case plan.DateTimeOp:
		v, err := lexical.ParseDateTime(text)
		ok = err == nil && set[time.Time](base, v)
	case plan.ParseOp:
		ok = m.real(st.Base).Scalar.Parse(base, lexical.Trim(text)) == nil
	case plan.PureOp:
		ok = m.scalar(st.Base, base, text, 0) == nil
	case plan.NoOp:
		ok = false
	case plan.MarkOp:
	}
	if !ok {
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
