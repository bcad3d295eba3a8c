package xsd

import (
	"bytes"
	"fmt"
	"sync"
	"unsafe"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/shape"
)

// Lexical is text that the scalar d can read, kept as it was written but for d's rule on white
// space: "+007" stays "+007". A qualified name, whose prefix would lose its meaning, becomes "{uri}local".
// [Restrict] applies to d.
//
//go:noinline
func Lexical[T any](d x.Decoder[T]) x.Decoder[string] {
	return shape.DecoderOf[x.Decoder[string]](lexicalNode(nodeOrFault(d)))
}

func lexicalNode(n *shape.Node) shape.Node {
	text := shape.TypeOf[string]()
	t, err := datatypeOf(n)
	switch {
	case err != nil:
		return shape.Fault(text, "%v", err)
	case t.parse == nil || t.spelled != nil:
		return t.node(text)
	}
	return lexicalOf(t).node(text)
}

func lexicalOf(t *datatype) *datatype {
	s := &spelling{of: t}
	p := &primitive{
		name: t.name, family: t.family, typ: shape.TypeOf[string](), parts: []*datatype{t},
		parse: s.parse, format: s.format, key: s.key, sample: s.sample,
		usesScope: t.usesScope, runsUserCode: t.runsUserCode,
	}
	space := t.space
	if t.hasIfEmpty {
		space = preserve // which leaves it to t
	}
	return &datatype{primitive: p, space: space, takesEmpty: t.takesEmpty, spelled: t}
}

// A spelling is the text of a value, which it reads only to check it.
type spelling struct {
	of *datatype
	// values holds an unsafe.Pointer to each value that is free to be read into.
	values sync.Pool
}

func (s *spelling) borrow() unsafe.Pointer {
	if value, ok := s.values.Get().(unsafe.Pointer); ok {
		return value
	}
	return s.of.typ.New()
}

func (s *spelling) giveBack(value unsafe.Pointer) {
	// User code may have kept a pointer into the value.
	if !s.of.runsUserCode {
		s.of.typ.Reset(value)
		s.values.Put(value)
	}
}

// normalized returns a text as its type sees it.
func (t *datatype) normalized(r shape.Reading, text []byte) []byte {
	switch {
	case t.spelled != nil:
		return t.spelled.normalized(r, text)
	case t.isList:
		return collapse.apply(text)
	case t.isUnion && !collapse.leaves(text):
		return t.memberFor(r, text).normalized(r, text)
	}
	return t.space.apply(text)
}

func (s *spelling) parse(r shape.Reading, dst unsafe.Pointer, text []byte) error {
	value := s.borrow()
	defer s.giveBack(value)
	err := s.of.read(r, value, text)
	if err != nil {
		return err
	}
	text = s.of.normalized(r, text)
	if s.of.usesScope && len(text) > 0 {
		text, err = s.of.format(detached{}, nil, value)
	}
	if err == nil {
		*(*string)(dst) = r.Keep(text)
	}
	return err
}

func (s *spelling) format(w shape.Writing, dst []byte, src unsafe.Pointer) ([]byte, error) {
	value := s.borrow()
	defer s.giveBack(value)
	out := append(dst, *(*string)(src)...)
	text := out[len(dst):]
	if err := s.of.read(detached{}, value, text); err != nil {
		return dst, quoted(text, err)
	}
	switch {
	case !bytes.Equal(s.of.normalized(detached{}, text), text):
		return dst, fmt.Errorf("the white space in %s would not read back", fault.Quote(text))
	case s.of.usesScope && len(text) > 0:
		return s.of.write(w, dst, value)
	}
	return out, nil
}

func (s *spelling) key(_ shape.Reading, value unsafe.Pointer, _ []byte) string {
	key, _ := s.of.keyOf([]byte(*(*string)(value))) // which has been read before
	return key
}
