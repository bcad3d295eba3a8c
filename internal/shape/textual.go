package shape

import (
	"encoding"
	"slices"
	"unsafe"
)

// Textual has the flags of a scalar that a type's own methods read and write.
var Textual = Scalar{ReadsEmpty: true, Lossy: true, RunsUserCode: true}

// TextualOf returns the scalar of a type that reads, and perhaps writes, itself.
func TextualOf[T any, P interface {
	*T
	encoding.TextUnmarshaler
}]() Node {
	s := Textual
	s.Identity = "Textual"
	s.Parse = func(dst unsafe.Pointer, text []byte) error {
		// A fresh value shares nothing with what DecodeInto was given.
		var zero T
		*(*T)(dst) = zero
		// The text is a copy: callees that keep it are common enough.
		return P(dst).UnmarshalText(slices.Clone(text))
	}
	if _, ok := any(P(nil)).(encoding.TextMarshaler); ok {
		s.Format = func(dst []byte, src unsafe.Pointer) ([]byte, error) {
			text, err := any(P(src)).(encoding.TextMarshaler).MarshalText()
			return append(dst, text...), err
		}
	}
	return s.For(TypeOf[T]())
}
