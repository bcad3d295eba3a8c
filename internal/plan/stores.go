package plan

import (
	"reflect"

	"github.com/xmlcomb/x/internal/shape"
)

// Store is how a reader turns one text into the value of a part. It lays the commonest scalars
// flat: a base that is parsed by Op, then a Convert, then a Check, and all that behind a pointer.
// Text that the base refuses is read again by Node, which finds the error or the absent value.
type Store struct {
	Op Op
	// Bare is whether the base is all there is, with no After. IsString is whether it is also a String.
	Bare, IsString bool
	// Mark, Place and After are the part's.
	Mark uint64
	Place
	After      *Group
	Part       *Part
	Node, Base *shape.Node
	// Convert, which may be an As, takes a string or up to eight bytes with no pointer.
	Convert, Check *shape.Node
	// Pointee, if set, reads the value that lies behind a new pointer, and the rest is unused.
	Pointee *Store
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
	EnumOp
	ParseOp // the descriptor's Parse
	PureOp  // any other scalar that runs no code of the user's
)

// newStore returns the Store of a part whose text the scalar n describes.
func newStore(p *Part, n *shape.Node) *Store {
	st := &Store{Mark: p.Mark, Place: p.Place, After: p.After, Part: p, Node: n}
	if n == nil {
		st.Op = MarkOp
	} else {
		st.flatten(false)
	}
	st.Bare = st.Op != NoOp && st.Convert == nil && st.Check == nil && st.After == nil
	st.IsString = st.Bare && st.Op == StringOp
	return st
}

// flatten takes the wrappers off Node, if they have a flat form. mayBeAbsent is whether one further out says so.
func (st *Store) flatten(mayBeAbsent bool) {
	var convert, check *shape.Node
	n := st.Node
	for ; !n.Kind.IsScalar(); n = n.Inner {
		mayBeAbsent = mayBeAbsent || n.Kind.MayBeAbsent()
		switch n.Kind {
		case shape.Ptr, shape.Optional:
			if convert == nil && check == nil {
				st.pointTo(n.Inner, mayBeAbsent)
			}
			return
		case shape.Convert, shape.As:
			// Where text may be absent, a Convert's refusal of empty text is no error.
			if convert != nil || mayBeAbsent || !isOperand(n.Inner.Type) {
				return
			}
			convert = n
		case shape.Check:
			if convert != nil || check != nil {
				return
			}
			check = n
		default:
		}
	}
	if n.Kind == shape.Atomic && !n.Scalar.RunsUserCode {
		st.Op, st.Base, st.Convert, st.Check = opOf(n), n, convert, check
	}
}

func (st *Store) pointTo(n *shape.Node, mayBeAbsent bool) {
	pointee := &Store{Node: n}
	pointee.flatten(mayBeAbsent)
	if pointee.Op != NoOp {
		st.Pointee = pointee
	}
}

func isOperand(t *shape.Type) bool {
	return t.Reflect.Kind() == reflect.String || t.Flat && t.Size <= 8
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
	case n.Scalar.IsEnum():
		return EnumOp
	case n.Is(shape.Other) && n.Scalar.ParseIn == nil && !n.Scalar.KeepsSpace:
		return ParseOp
	}
	return PureOp
}
