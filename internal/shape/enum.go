package shape

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
)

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
	return ScalarOf(Scalar{Words: words, ReadsEmpty: words[0] == ""}, func(text []byte) (T, error) {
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
