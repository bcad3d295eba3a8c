package scan

import "encoding/binary"

// NoWord stands for a name that a vocabulary lacks.
const NoWord = -1

// Vocabulary is the set of local names that a reader expects among one element's children
// or attributes. The scanner learns which tends to follow which, and compares its guess
// with the input eight bytes at a time. A name that equals a word needs no other check.
// The zero value is empty; once in use a Vocabulary is read-only.
type Vocabulary struct {
	words   []word
	lengths uint64         // a bit for each length, modulo 64
	index   map[string]int // once there are too many words to search
	// slot is where the guesses for this vocabulary start. It derives from the words, so
	// what was learnt survives a description that is rebuilt for each call. Vocabularies
	// may share slots: a wrong guess only costs time.
	slot uint
}

type word struct {
	head, mask [2]uint64 // the first 16 bytes
	text       string
	bit        uint64
	attrs      *Vocabulary
}

const (
	guessSlots    = 1 << 12
	searchedWords = 8
	headLen       = 16
)

var emptyVocabulary Vocabulary

// Add returns the index of name, which must satisfy IsLocalName, adding it if need be.
func (v *Vocabulary) Add(name string) int {
	if i := v.Find([]byte(name)); i != NoWord {
		return i
	}
	var head, mask [headLen]byte
	for i := range copy(head[:], name) {
		mask[i] = 0xFF
	}
	load := binary.LittleEndian.Uint64
	v.words = append(v.words, word{
		head: [2]uint64{load(head[:]), load(head[8:])}, mask: [2]uint64{load(mask[:]), load(mask[8:])},
		text: name, bit: nameBit(len(name), name[0], name[len(name)-1]), attrs: &emptyVocabulary,
	})
	v.lengths |= 1 << (len(name) & 63)
	for i := range len(name) {
		v.slot = v.slot*31 + uint(name[i])
	}
	if v.index != nil {
		v.index[name] = len(v.words) - 1
	} else if len(v.words) > searchedWords {
		v.index = make(map[string]int, 2*len(v.words))
		for i := range v.words {
			v.index[v.words[i].text] = i
		}
	}
	return len(v.words) - 1
}

// Expect sets the attributes to expect on the elements that a word names.
func (v *Vocabulary) Expect(word int, attrs *Vocabulary) { v.words[word].attrs = attrs }

// Word returns the name that has the given index.
func (v *Vocabulary) Word(i int) string { return v.words[i].text }

// Reserve makes room for n words.
func (v *Vocabulary) Reserve(n int) { v.words = make([]word, 0, n) }

// Find returns the index of name, or NoWord.
func (v *Vocabulary) Find(name []byte) int {
	if v.lengths>>(len(name)&63)&1 == 0 {
		return NoWord
	}
	if v.index != nil {
		if i, ok := v.index[string(name)]; ok {
			return i
		}
		return NoWord
	}
	for i := range v.words {
		if text := v.words[i].text; len(text) == len(name) && text[0] == name[0] && text == string(name) {
			return i
		}
	}
	return NoWord
}

// nameBit hashes a name to one bit: names whose bits differ are different.
func nameBit(length int, first, last byte) uint64 {
	return 1 << ((uint(length)*11 + uint(first)*5 + uint(last)) & 63)
}
