package scan

import (
	"encoding/binary"
	"sync/atomic"
)

// NoWord stands for a name that a vocabulary lacks.
const NoWord = -1

// Vocabulary is the set of local names that a reader expects among one element's children
// or attributes. The scanner learns which tends to follow which, and compares its guess
// with the input eight bytes at a time. A name that equals a word needs no other check.
// The zero value is empty; no word may be added once it is in use.
type Vocabulary struct {
	words   []word
	lengths uint64         // a bit for each length, modulo 64
	index   map[string]int // once there are too many words to search
	// first is the guess for the first name.
	first uint32
}

type word struct {
	head, mask [2]uint64 // the first 16 bytes
	text       string
	bit        uint64
	attrs      *Vocabulary
	// next is the guess for the name after this one. Guesses are shared by all who use the
	// vocabulary, and accessed atomically; a wrong one only costs time.
	next  uint32
	index int32
}

const (
	searchedWords = 8
	headLen       = 16
	// strangerBit is the bit of the names that are no word.
	strangerBit = 1 << 63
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
		text: name, bit: 1 << (len(v.words) % 63), attrs: &emptyVocabulary, index: int32(len(v.words)),
	})
	v.lengths |= 1 << (len(name) & 63)
	if n := len(v.words); n > 1 {
		v.words[n-2].next = uint32(n - 1)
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

// Repeats says that a word is likely to follow itself.
func (v *Vocabulary) Repeats(word int) { v.words[word].next = uint32(word) }

// learn corrects a guess, though only now and then: every write to it slows the other
// goroutines that read the same vocabulary.
func (s *Scanner) learn(guess *uint32, found int) {
	if s.dice = s.dice*1664525 + 1013904223; s.dice>>28 == 0 {
		atomic.StoreUint32(guess, uint32(found))
	}
}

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
