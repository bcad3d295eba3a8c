package shape

import (
	"encoding"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
)

// Scalar returns a scalar of type T that the given functions read and write.
func Scalar[T any](kind Kind, parse func([]byte) (T, error), format func([]byte, T) ([]byte, error)) Node {
	return Node{
		Kind: kind, Type: TypeOf[T](),
		Parse: func(dst unsafe.Pointer, text []byte) error {
			v, err := parse(text)
			if err == nil {
				*(*T)(dst) = v
			}
			return Mismatched(err)
		},
		Format: func(dst []byte, src unsafe.Pointer) ([]byte, error) { return format(dst, *(*T)(src)) },
	}
}

// EnumOf returns the scalar whose texts are the keys of values.
func EnumOf[T comparable](values map[string]T) Node {
	values = maps.Clone(values)
	words := slices.Sorted(maps.Keys(values))
	if len(words) == 0 {
		return Fault(TypeOf[T](), "Enum has no values")
	}
	names := make(map[T]string, len(words))
	for _, word := range slices.Backward(words) {
		if len(lexical.Trim([]byte(word))) != len(word) {
			return Fault(TypeOf[T](), "Enum can never read %q, as it ignores surrounding white space", word)
		}
		names[values[word]] = word
	}
	n := Scalar(Enum, func(text []byte) (T, error) {
		v, ok := values[string(text)]
		if !ok {
			return v, notOneOf(words)
		}
		return v, nil
	}, func(dst []byte, v T) ([]byte, error) {
		name, ok := names[v]
		if !ok {
			return dst, fmt.Errorf("%s is not a value of the Enum", fault.Quote(fmt.Sprint(v)))
		}
		return append(dst, name...), nil
	})
	n.Words = words
	return n
}

type notOneOf []string

func (words notOneOf) Error() string { return "is not one of " + Choices(words, fault.Quote[string]) }

// Choices lists the first few of some alternatives, for a message.
func Choices[T any](all []T, spell func(T) string) string {
	const most = 12
	var spelled []string
	for _, v := range all[:min(len(all), most)] {
		spelled = append(spelled, spell(v))
	}
	if len(all) > most {
		spelled = append(spelled, "…")
	}
	return strings.Join(spelled, ", ")
}

// TextualOf returns the scalar of a type that reads, and perhaps writes, itself.
func TextualOf[T any, P interface {
	*T
	encoding.TextUnmarshaler
}]() Node {
	n := Node{Kind: Textual, Type: TypeOf[T](), Parse: func(dst unsafe.Pointer, text []byte) error {
		// A fresh value shares nothing with what DecodeInto was given.
		var zero T
		*(*T)(dst) = zero
		// The text is a copy: callees that keep it are common enough.
		return P(dst).UnmarshalText(slices.Clone(text))
	}}
	if _, ok := any(P(nil)).(encoding.TextMarshaler); ok {
		n.Format = func(dst []byte, src unsafe.Pointer) ([]byte, error) {
			text, err := any(P(src)).(encoding.TextMarshaler).MarshalText()
			return append(dst, text...), err
		}
	}
	return n
}

// BaseScalar returns the scalar that n wraps, or nil if n describes more than text.
func (n *Node) BaseScalar() *Node {
	// A Recursive that leads back to itself with no element between never gets to a scalar.
	const longestChain = 1000
	for range longestChain {
		switch k := n.Kind; {
		case k.IsScalar():
			return n
		case k == Nillable || k < Optional || k > Recursive || n.Inner == nil:
			return nil
		}
		n = n.Inner
	}
	return nil
}

// Has reports whether a wrapper of the scalar n, or the scalar at its heart, satisfies is.
func (n *Node) Has(is func(Kind) bool) bool {
	for ; !is(n.Kind); n = n.Inner {
		if n.Kind.IsScalar() {
			return false
		}
	}
	return true
}
