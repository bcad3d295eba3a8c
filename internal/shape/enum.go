package shape

import (
	"fmt"
	"maps"
	"math/bits"
	"slices"
	"strings"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
)

// EnumOf returns the scalar whose texts are the keys of values.
func EnumOf[T comparable](values map[string]T) Node {
	words := slices.Sorted(maps.Keys(values))
	if len(words) == 0 {
		return Fault(TypeOf[T](), "Enum has no values")
	}
	constants := make([]T, len(words))
	names := make(map[T]string, len(words))
	for i, word := range slices.Backward(words) {
		if len(lexical.Trim([]byte(word))) != len(word) {
			return Fault(TypeOf[T](), "Enum can never read %q, as it ignores surrounding white space", word)
		}
		constants[i] = values[word]
		names[constants[i]] = word
	}
	index := newWordIndex(words)
	s := &Scalar{Words: words, ReadsEmpty: words[0] == "", Constants: true}
	s.Parse = func(dst unsafe.Pointer, text []byte) error {
		i := index.find(text)
		if i < 0 {
			return Mismatch{notOneOf(words)}
		}
		*(*T)(dst) = constants[i]
		return nil
	}
	s.Format = func(dst []byte, src unsafe.Pointer) ([]byte, error) {
		name, ok := names[*(*T)(src)]
		if !ok {
			return dst, fmt.Errorf("%s is not a value of the Enum", fault.Quote(fmt.Sprint(*(*T)(src))))
		}
		return append(dst, name...), nil
	}
	return s.For(TypeOf[T]())
}

// IsEnum reports whether s is an Enum, as far as a reader's plan can tell.
func (s *Scalar) IsEnum() bool {
	return s.Constants && s.Form == Other && s.ParseIn == nil && s.Verify == nil && !s.KeepsSpace && !s.UsesScope && !s.RunsUserCode
}

// wordIndex finds a text among some words. It is a hash table with open addressing, whose hash
// looks at three bytes: for words as short as these, that takes a quarter of the time of a map.
type wordIndex struct {
	words []string
	slots []wordSlot // at least half are empty
	// crowded stands in where the hash does not tell the words apart.
	crowded map[string]int
}

type wordSlot struct {
	sketch uint32
	number int32 // an index into words plus one, or 0
}

// sketched is the length up to which a sketch is the whole text.
const sketched = 3

// sketchOf packs the first, middle and last byte of a text, and its length up to 255.
func sketchOf[S ~string | ~[]byte](text S) uint32 {
	n := len(text)
	if n == 0 {
		return 0
	}
	return uint32(min(n, 255))<<24 | uint32(text[0])<<16 | uint32(text[n/2])<<8 | uint32(text[n-1])
}

func hashOf(sketch uint32) int { return int(sketch * 0x9E3779B1 >> 12) }

func newWordIndex(words []string) *wordIndex {
	x := &wordIndex{words: words, slots: make([]wordSlot, 2<<bits.Len(uint(len(words))))}
	probes := 0
	for i, word := range words {
		slot := hashOf(sketchOf(word)) & (len(x.slots) - 1)
		for x.slots[slot].number != 0 {
			slot = (slot + 1) & (len(x.slots) - 1)
			probes++
		}
		x.slots[slot] = wordSlot{sketchOf(word), int32(i + 1)}
		if probes > 2*len(words) {
			x.crowded = make(map[string]int, len(words))
			for i, word := range words {
				x.crowded[word] = i + 1
			}
			break
		}
	}
	return x
}

// find returns the index of text, or -1.
func (x *wordIndex) find(text []byte) int {
	if x.crowded != nil {
		return x.crowded[string(text)] - 1
	}
	sketch := sketchOf(text)
	for at := hashOf(sketch); ; at++ {
		slot := x.slots[at&(len(x.slots)-1)]
		i := int(slot.number) - 1
		if i < 0 || slot.sketch == sketch && (len(text) <= sketched || x.words[i] == string(text)) {
			return i
		}
	}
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
