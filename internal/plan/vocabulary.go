package plan

// NoWord stands for a name that a vocabulary lacks.
const NoWord = -1

// Vocabulary numbers the local names of one element's children or attributes.
type Vocabulary struct {
	words   []string
	lengths uint64         // a bit for each length, modulo 64
	index   map[string]int // once there are too many words to search
}

const searchedWords = 16

// add returns the index of name, adding it if need be.
func (v *Vocabulary) add(name string) int {
	if i := v.Find([]byte(name)); i != NoWord {
		return i
	}
	v.words = append(v.words, name)
	v.lengths |= 1 << (len(name) & 63)
	if v.index != nil {
		v.index[name] = len(v.words) - 1
	} else if len(v.words) > searchedWords {
		v.index = make(map[string]int, 2*len(v.words))
		for i, word := range v.words {
			v.index[word] = i
		}
	}
	return len(v.words) - 1
}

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
	for i, word := range v.words {
		if len(word) == len(name) && word[0] == name[0] && word == string(name) {
			return i
		}
	}
	return NoWord
}
