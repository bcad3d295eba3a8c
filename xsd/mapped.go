package xsd

import (
	"reflect"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/structure"
)

// This file gives a simple type another Go type than its scalar's.

//go:noinline
func simpleTerm(key any, node func() *shape.Node) *structure.Term {
	return &structure.Term{Kind: structure.Simple, Key: key, Node: node}
}

//go:noinline
func renamedTerm(n *shape.Node, nilPointer any) *structure.Term {
	return simpleTerm([2]any{n, nilPointer}, func() *shape.Node {
		t := shape.TypeFor(reflect.TypeOf(nilPointer).Elem())
		if !isDefinedFrom(t.Reflect, n.Type.Reflect) {
			return new(shape.Fault(t, "xsd.SimpleAs: %s is not defined from %s", t.Reflect, n.Type.Reflect))
		}
		return new(retyped(n, t))
	})
}

func isDefinedFrom(t, base reflect.Type) bool {
	if t.Kind() == reflect.Slice && base.Kind() == reflect.Slice {
		return isDefinedFrom(t.Elem(), base.Elem())
	}
	return t.Kind() == base.Kind() && t.Kind() != reflect.Interface && t.ConvertibleTo(base)
}

//go:noinline
func mappedTerm(base, own *shape.Node) *structure.Term {
	return simpleTerm([2]any{base, own}, func() *shape.Node {
		schemas, err := datatypeOf(base)
		if err != nil {
			return new(shape.Fault(own.Type, "xsd.Mapped: %v", err))
		}
		users, err := datatypeOf(own)
		if err != nil {
			return new(shape.Fault(own.Type, "xsd.Mapped: %v", err))
		}
		return new(mapping{schemas, users, own}.node())
	})
}

// mapping holds the texts of the user's scalar to a type of the schema.
type mapping struct {
	schemas, users *datatype
	own            *shape.Node
}

func (m mapping) node() shape.Node {
	s := &shape.Scalar{
		ParseIn: m.parse, FormatIn: m.format, Verify: m.verify, Sample: m.schemas.sampleText,
		Parse:      func(dst unsafe.Pointer, text []byte) error { return m.parse(detached{}, dst, text) },
		Format:     func(dst []byte, src unsafe.Pointer) ([]byte, error) { return m.format(detached{}, dst, src) },
		ReadsEmpty: m.schemas.takesEmpty, KeepsSpace: true, Lossy: true, RunsUserCode: m.users.runsUserCode,
		UsesScope: m.schemas.usesScope || m.users.usesScope,
	}
	return s.For(m.own.Type)
}

func (m mapping) verify() error {
	if err := m.schemas.verifyAll(); err != nil {
		return err
	}
	return m.users.verifyAll()
}

func (m mapping) parse(r shape.Reading, dst unsafe.Pointer, text []byte) error {
	if err := m.schemas.read(r, m.schemas.typ.New(), text); err != nil {
		return err
	}
	text = m.schemas.normalized(r, text)
	if standIn := m.schemas.rules().ifEmpty; len(text) == 0 && standIn != nil && !m.users.takesEmpty {
		text = []byte(*standIn)
	}
	return r.Scalar(m.own, dst, text)
}

func (m mapping) format(w shape.Writing, dst []byte, src unsafe.Pointer) ([]byte, error) {
	out, err := w.AppendScalar(dst, m.own, src)
	if err != nil || m.schemas.usesScope {
		return out, err
	}
	text := out[len(dst):]
	if err := m.schemas.read(detached{}, m.schemas.typ.New(), text); err != nil {
		return dst, quoted(text, err)
	}
	return out, nil
}
