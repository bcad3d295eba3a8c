package x

import (
	"reflect"
	"sync/atomic"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// description is what a Decoder[T] holds: a Node of type T, and its plans.
type description struct {
	node          shape.Node // first: see shape.Of
	whole, stream atomic.Pointer[plan.Compiled]
	// reading is the plan for Decode and Validate, until there is a whole one.
	reading atomic.Pointer[plan.Compiled]
}

func init() {
	shape.Describe = func(n shape.Node) *shape.Node { return &describing(n).node }
}

func describing(n shape.Node) *description { return &description{node: n} }

// describe is for constructors that few programs call for many types, as it is compiled for each.
func describe[T any](n shape.Node) Decoder[T] { return Decoder[T]{describing(n)} }

// nilPointer is (*T)(nil), which names T to code that is not generic.
type nilPointer = any

func typeOf(t nilPointer) *shape.Type { return shape.TypeFor(reflect.TypeOf(t).Elem()) }

func faulty(t *shape.Type, format string, args ...any) *description {
	return describing(shape.Fault(t, format, args...))
}

// or returns d, built if it is lazy, or, for the zero Decoder of the given type, a fault.
//
//go:noinline
func (d *description) or(t nilPointer) *description {
	if d != nil && d.node.Built != nil {
		return (*description)(unsafe.Pointer(d.node.Built()))
	}
	if d != nil {
		return d
	}
	missing := typeOf(t)
	return faulty(missing,
		"a Decoder[%s] is used before it has been given a value (Recursive lets a description refer to itself)", missing.Reflect)
}

// plan returns the plan of the whole value or of a stream of them, compiling it on first use.
func (d *description) plan(stream bool) (*plan.Program, *fault.Error) {
	cache := &d.whole
	if stream {
		cache = &d.stream
	}
	if c := cache.Load(); c != nil {
		return c.Program, nil
	}
	c, err := plan.For(&d.node, stream)
	if err != nil {
		return nil, err
	}
	cache.Store(c)
	return c.Program, nil
}

// readingPlan is plan for a run that only reads a whole value. A description that is built inline
// can share that one, even if it holds functions.
func (d *description) readingPlan() (*plan.Program, *fault.Error) {
	if c := d.whole.Load(); c != nil {
		return c.Program, nil
	}
	if c := d.reading.Load(); c != nil {
		return c.Program, nil
	}
	c, err := plan.ForReading(&d.node)
	if err != nil {
		return nil, err
	}
	d.reading.Store(c)
	return c.Program, nil
}

//go:noinline
func (d *description) err() error {
	_, err := d.readingPlan()
	return public(err, "")
}
