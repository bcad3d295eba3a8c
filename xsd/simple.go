package xsd

import (
	"fmt"
	"reflect"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/shape"
)

// A datatype is a simple type: a primitive, narrowed by the facets of each step of derivation.
// Every pointer that it is given is to a value laid out as its primitive's typ.
type datatype struct {
	*primitive
	base   *datatype // nil for the primitive itself
	facets []Facet
	space  whiteSpace
	// takesEmpty is whether empty text may be a value.
	takesEmpty bool
	// hasIfEmpty is whether it must tell empty text from white space, and so be given both.
	hasIfEmpty bool
	// spelled is, in a Lexical, the type whose text it keeps.
	spelled *datatype

	// A schema has thousands of types and a program uses few, so rules are compiled on first use.
	compiling sync.Once
	compiled  atomic.Pointer[rules]
}

// A primitive is how one kind of value is read, written and measured. Lists and unions are primitives
// made of other datatypes. A facet does not apply if the function that it needs is nil.
type primitive struct {
	name string
	typ  *shape.Type
	// parse gets text whose white space has been dealt with. Its own errors are a shape.Mismatch.
	// It is nil for strings, which are their text.
	parse  func(r shape.Reading, dst unsafe.Pointer, text []byte) error
	format func(w shape.Writing, dst []byte, src unsafe.Pointer) ([]byte, error)
	// key is the same for equal values of one family, given a value and its text.
	key func(r shape.Reading, value unsafe.Pointer, text []byte) string
	// family names the primitives whose values may be equal, such as all the integers.
	family string

	compare   func(a, b unsafe.Pointer) order
	precision func(value unsafe.Pointer) (total, fraction int)
	length    func(value unsafe.Pointer, text []byte) int
	unit      string // what length counts

	// spellings returns a pattern of other texts of the value that format wrote as text.
	spellings func(text string) string
	// sample makes up a text, which may or may not satisfy the rules.
	sample func(s *sampler, of *rules) string

	// parts are the item of a list, or the members of a union.
	parts           []*datatype
	isList, isUnion bool
	// verify reports a fault in a scalar of package x that stands for a primitive.
	verify                  func() error
	usesScope, runsUserCode bool
}

// An order is the outcome of a comparison. Times, durations and floats are only partly ordered.
type order uint8

const (
	unordered order = iota
	less
	equal
	greater
)

func orderOf(comparison int) order {
	switch {
	case comparison < 0:
		return less
	case comparison > 0:
		return greater
	}
	return equal
}

// node returns the description of values of type typ by t.
func (t *datatype) node(typ *shape.Type) shape.Node {
	s := &shape.Scalar{
		ParseIn: t.read, FormatIn: t.write, Verify: t.verifyAll, Sample: t.sampleText, Detail: t,
		Parse: t.readDetached, Format: t.writeDetached,
		ReadsEmpty: t.takesEmpty, KeepsSpace: t.space.keepsEnds() || t.hasIfEmpty, UsesScope: t.usesScope, RunsUserCode: t.runsUserCode,
	}
	return s.For(typ)
}

// retyped returns the simple type n for values of type t, which has the same underlying type.
func retyped(n *shape.Node, t *shape.Type) shape.Node {
	if n.Kind == shape.Atomic && len(n.Fields) == 0 {
		return n.Scalar.For(t)
	}
	return derived(n, t, nil)
}

// derived returns the scalar n with more facets, for values of type t.
func derived(n *shape.Node, t *shape.Type, facets []Facet) shape.Node {
	base, err := datatypeOf(n)
	if err != nil {
		return shape.Fault(t, "%v", err)
	}
	return base.restrict(facets).node(t)
}

func (t *datatype) restrict(facets []Facet) *datatype {
	if t.spelled != nil {
		return lexicalOf(t.spelled.restrict(facets))
	}
	narrow := &datatype{primitive: t.primitive, base: t, facets: facets, space: t.space, takesEmpty: t.takesEmpty, hasIfEmpty: t.hasIfEmpty}
	for _, f := range facets {
		switch f.kind {
		case whiteSpaceFacet:
			narrow.space = whiteSpace(f.count)
		case ifEmptyFacet:
			narrow.takesEmpty, narrow.hasIfEmpty = true, true
		default:
		}
	}
	return narrow
}

func (t *datatype) rules() *rules {
	if r := t.compiled.Load(); r != nil {
		return r
	}
	t.compiling.Do(func() { t.compiled.Store(compileRules(t)) })
	return t.compiled.Load()
}

// verifyAll reports what is wrong with the type itself.
func (t *datatype) verifyAll() error { return t.rules().err }

// read parses and checks a text. If a facet refuses the value, it leaves dst zero.
func (t *datatype) read(r shape.Reading, dst unsafe.Pointer, text []byte) error {
	rules := t.rules()
	if len(text) == 0 && rules.ifEmpty != nil {
		return t.readEmpty(dst, *rules.ifEmpty)
	}
	text = t.space.apply(text)
	if t.parse == nil {
		err := rules.check(r, nil, text)
		if err == nil {
			*(*string)(dst) = r.Keep(text)
		}
		return err
	}
	if err := t.parse(r, dst, text); err != nil || rules.allowsAll {
		return err
	}
	err := rules.check(r, dst, text)
	if err != nil {
		t.typ.Reset(dst)
	}
	return err
}

// staysEmpty reports whether a value can say that its text was empty, and so be written back that way.
func (t *datatype) staysEmpty() bool {
	kind := t.typ.Reflect.Kind()
	return kind == reflect.String || kind == reflect.Slice
}

func (t *datatype) readEmpty(dst unsafe.Pointer, standIn string) error {
	if t.staysEmpty() {
		t.typ.Reset(dst)
		return nil
	}
	return t.parse(detached{}, dst, t.space.apply([]byte(standIn)))
}

// write appends a text that read accepts, and reads as the same value.
func (t *datatype) write(w shape.Writing, dst []byte, src unsafe.Pointer) ([]byte, error) {
	rules := t.rules()
	if rules.ifEmpty != nil && t.staysEmpty() && t.typ.IsZero(src) {
		return dst, nil
	}
	out, err := t.format(w, dst, src)
	if err != nil {
		return dst, err
	}
	text := out[len(dst):]
	if !t.space.leaves(text) {
		return dst, fmt.Errorf("the white space in %s would not read back, as the type %s", fault.Quote(text), t.space.effect())
	}
	if rules.allowsAll {
		return out, nil
	}
	literal := text
	if t.usesScope {
		// Prefixes mean nothing to the facets, which have no document.
		literal, err = t.format(detached{}, nil, src)
		if err != nil {
			return dst, err
		}
	}
	if err := rules.checkValue(detached{}, src, literal); err != nil {
		return dst, quoted(text, err)
	}
	if _, isDetached := w.(detached); isDetached && t.usesScope {
		return out, nil
	}
	if fixed := rules.fixed; fixed != nil && string(text) == fixed.usual {
		out = append(dst, fixed.text...)
		text = out[len(dst):]
	}
	err = rules.checkText(text)
	if err == nil {
		return out, nil
	}
	if other, ok := t.respell(text); ok {
		return append(dst, other...), nil
	}
	return dst, quoted(text, err)
}

func (t *datatype) readDetached(dst unsafe.Pointer, text []byte) error {
	return t.read(detached{}, dst, text)
}

func (t *datatype) writeDetached(dst []byte, src unsafe.Pointer) ([]byte, error) {
	return t.write(detached{}, dst, src)
}

// keyOf reads a text, and returns what is the same for all texts of equal values.
func (t *datatype) keyOf(text []byte) (string, error) {
	value := t.typ.New()
	if err := t.readDetached(value, text); err != nil {
		return "", err
	}
	return t.key(detached{}, value, t.space.apply(text)), nil
}

// mismatch returns an error that is made to follow the quoted text.
func mismatch(format string, args ...any) error {
	return shape.Mismatched(fmt.Errorf(format, args...))
}
