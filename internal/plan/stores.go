package plan

import (
	"reflect"
	"slices"

	"github.com/xmlcomb/x/internal/shape"
)

// Store is how a reader turns one text into the value of a part. It lays the commonest scalars
// flat: a base that is parsed by Op, then the Checks and the Convert around it, then a pointer.
// Text that the base refuses is read again by Node, which finds the error or the absent value.
type Store struct {
	Op Op
	// Bare is whether the base is all there is: no Then, Pointee or After. IsString is whether it is also a String.
	Bare, IsString bool
	// Operand says where the base's value waits for a Convert in Then.
	Operand Operand
	// Mark, Place and After are the part's.
	Mark uint64
	Place
	After      *Group
	Part       *Part
	Node, Base *shape.Node
	// Then are the Checks, and at most one Convert or As, innermost first.
	Then []*shape.Node
	// Pointee is set if the value lies behind a new pointer.
	Pointee *shape.Type
}

// Op says how the base of a Store is parsed.
type Op uint8

// The operations.
const (
	NoOp   Op = iota // there is no base: Node is read as it is
	MarkOp           // nothing is kept: the attribute of a Guard or a Ref
	StringOp
	Int64Op
	Float64Op
	DateTimeOp
	ParseOp // the descriptor's Parse
	PureOp  // any other scalar that runs no code of the user's
)

// Operand is a kind of temporary value.
type Operand uint8

// The operands.
const (
	NoOperand Operand = iota
	StringOperand
	WordOperand // up to eight bytes with no pointer
)

// newStore returns the Store of a part whose text the scalar n describes.
func newStore(p *Part, n *shape.Node) *Store {
	st := &Store{Mark: p.Mark, Place: p.Place, After: p.After, Part: p, Node: n}
	if n == nil {
		st.Op, st.Bare = MarkOp, st.After == nil
		return st
	}
	if !st.flatten() {
		return &Store{Mark: p.Mark, Place: p.Place, After: p.After, Part: p, Node: n}
	}
	st.Op = opOf(st.Base)
	st.Bare = st.Then == nil && st.Pointee == nil && st.After == nil
	st.IsString = st.Bare && st.Op == StringOp
	return st
}

// flatten takes the wrappers off Node, and reports whether they have a flat form.
func (st *Store) flatten() bool {
	n, mayBeAbsent, converts := st.Node, false, false
	for ; !n.Kind.IsScalar(); n = n.Inner {
		mayBeAbsent = mayBeAbsent || n.Kind.MayBeAbsent()
		switch n.Kind {
		case shape.Ptr, shape.Optional:
			if st.Pointee != nil || st.Then != nil {
				return false
			}
			st.Pointee = n.Inner.Type
		case shape.Convert, shape.As:
			// Where text may be absent, a Convert's refusal of empty text is no error.
			if converts || mayBeAbsent {
				return false
			}
			converts = true
			st.Then = append(st.Then, n)
		case shape.Check:
			st.Then = append(st.Then, n)
		default:
		}
	}
	slices.Reverse(st.Then)
	st.Base = n
	if converts {
		st.Operand = operandOf(n.Type)
	}
	return n.Kind == shape.Atomic && !n.Scalar.RunsUserCode && (!converts || st.Operand != NoOperand)
}

func operandOf(t *shape.Type) Operand {
	switch {
	case t.Reflect.Kind() == reflect.String:
		return StringOperand
	case t.Flat && t.Size <= 8:
		return WordOperand
	}
	return NoOperand
}

func opOf(n *shape.Node) Op {
	switch {
	case n.Is(shape.String):
		return StringOp
	case n.Is(shape.Int) && n.Type.Size == 8:
		return Int64Op
	case n.Is(shape.Float) && n.Type.Size == 8:
		return Float64Op
	case n.Is(shape.DateTime):
		return DateTimeOp
	case n.Is(shape.Other) && n.Scalar.ParseIn == nil && !n.Scalar.KeepsSpace:
		return ParseOp
	}
	return PureOp
}
