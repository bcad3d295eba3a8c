package xsd

import (
	"errors"
	"reflect"
	"sync"
	"time"
	"unicode/utf8"
	"unsafe"

	"github.com/xmlcomb/x/internal/decode"
	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/shape"
)

// detached reads and writes text away from any document: the values of facets, samples, and
// what is about to be written.
type detached struct{}

// Keep implements shape.Reading.
func (detached) Keep(text []byte) string { return string(text) }

// SpaceOf implements shape.Scope.
func (detached) SpaceOf(prefix []byte) (string, bool) { return "", len(prefix) == 0 }

// Scalar implements shape.Reading.
func (detached) Scalar(n *shape.Node, dst unsafe.Pointer, text []byte) error {
	return decode.DetachedText(n, dst, text)
}

// AppendScalar implements shape.Writing.
func (detached) AppendScalar(dst []byte, n *shape.Node, src unsafe.Pointer) ([]byte, error) {
	return encode.AppendDetachedText(dst, n, src)
}

var (
	stringDatatype = datatypeFor(stringPrimitive("string"), preserve)
	// plainDatatypes has the *datatype of each plainScalar, so that many restrictions share one.
	plainDatatypes sync.Map
)

// A plainScalar is one of the scalars that the engines read themselves.
type plainScalar struct {
	form shape.Form
	typ  *shape.Type
}

// datatypeOf returns the datatype behind a scalar, making one if it is a scalar of package x.
func datatypeOf(n *shape.Node) (*datatype, error) {
	scalar := n.BaseScalar()
	switch {
	case scalar == nil:
		return nil, notScalar(n)
	case n.Kind == shape.List:
		return listOf(n.Inner)
	case n.Kind != shape.Atomic:
		return adopted(n, scalar), nil
	case len(n.Fields) > 0:
		return unionOf(n)
	}
	if t, ok := n.Scalar.Detail.(*datatype); ok {
		return t, nil
	}
	if n.Scalar.Parse != nil || n.Is(shape.Other) {
		return adopted(n, n), nil
	}
	key := plainScalar{n.Scalar.Form, n.Type}
	t, ok := plainDatatypes.Load(key)
	if !ok {
		t, _ = plainDatatypes.LoadOrStore(key, plainDatatype(n))
	}
	return t.(*datatype), nil
}

func notScalar(n *shape.Node) error {
	for steps := 0; n != nil && steps < 100; steps++ {
		if n.Kind == shape.Faulty {
			return errors.New(n.Text)
		}
		n = n.Inner
	}
	return errors.New("a simple type must be made of scalars (put the Child or Attr around it)")
}

func plainDatatype(n *shape.Node) *datatype {
	switch n.Scalar.Form {
	case shape.String:
		return stringDatatype
	case shape.Trimmed:
		return datatypeFor(stringDatatype.primitive, trim)
	case shape.Collapsed:
		return datatypeFor(stringDatatype.primitive, collapse)
	case shape.Int:
		return datatypeFor(signedPrimitive(n.Type), trim)
	case shape.Uint:
		return datatypeFor(unsignedPrimitive(n.Type), trim)
	case shape.QName:
		return datatypeFor(qNamePrimitive(), trim)
	default:
		return adopted(n, n)
	}
}

// adopted returns a datatype that leaves reading and writing to n, which is or wraps scalar.
// Its values take the facets that their Go type suggests.
func adopted(n, scalar *shape.Node) *datatype {
	p := primitiveLike(n.Type)
	p.parse = func(r shape.Reading, dst unsafe.Pointer, text []byte) error { return r.Scalar(n, dst, text) }
	p.format = func(w shape.Writing, dst []byte, src unsafe.Pointer) ([]byte, error) {
		return w.AppendScalar(dst, n, src)
	}
	if p.key == nil {
		keyedByText(p)
	}
	t := &datatype{primitive: p, space: trim, takesEmpty: scalar.ReadsEmpty() || n.Has(shape.Kind.MayBeAbsent)}
	if scalar.KeepsSpace() {
		t.space = preserve
	}
	p.runsUserCode = n != scalar || n.Kind != shape.Atomic || n.Scalar.RunsUserCode
	p.isList = scalar.Kind == shape.List
	inner := scalar
	if p.isList {
		inner = scalar.Inner.BaseScalar()
	}
	if inner != nil && inner.Kind == shape.Atomic {
		p.verify, p.usesScope = inner.Scalar.Verify, inner.Scalar.UsesScope
	}
	p.sample = sampleForeign(inner)
	return t
}

func primitiveLike(t *shape.Type) *primitive {
	p := &primitive{name: "a " + t.Reflect.String(), family: t.Reflect.String(), typ: t}
	var like *primitive
	switch zero := reflect.Zero(t.Reflect); {
	case zero.CanInt():
		like = signedPrimitive(t)
	case zero.CanUint():
		like = unsignedPrimitive(t)
	case zero.CanFloat():
		like = comparedAsFloat(&primitive{typ: t}, int(8*t.Size))
	case t == shape.TypeOf[Decimal]():
		like = decimalPrimitive()
		p.precision = like.precision
	case t == shape.TypeOf[Integer]():
		like = integerPrimitive()
		p.precision = like.precision
	case t == shape.TypeOf[time.Time]():
		p.compare = func(a, b unsafe.Pointer) order { return orderOf((*time.Time)(a).Compare(*(*time.Time)(b))) }
	case zero.Kind() == reflect.String:
		p.unit = "character"
		p.length = func(value unsafe.Pointer, _ []byte) int { return utf8.RuneCountInString(*(*string)(value)) }
	case zero.Kind() == reflect.Slice:
		p.unit = "item"
		p.length = func(value unsafe.Pointer, _ []byte) int { return (*shape.Slice)(value).Len }
	}
	if like != nil {
		p.compare, p.key = like.compare, like.key
	}
	return p
}
