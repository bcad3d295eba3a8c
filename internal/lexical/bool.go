package lexical

import "errors"

var errBool = errors.New("is not true, false, 1 or 0")

// ParseBool reads true, false, 1 or 0, in any letter case.
func ParseBool(b []byte) (bool, error) {
	switch {
	case len(b) == 1 && b[0]|1 == '1':
		return b[0] == '1', nil
	case isWord(b, "true"):
		return true, nil
	case isWord(b, "false"):
		return false, nil
	}
	return false, errBool
}

// isWord reports whether b spells word, which is ASCII letters, in any letter case.
func isWord(b []byte, word string) bool {
	if len(b) != len(word) {
		return false
	}
	for i, c := range b {
		if c|0x20 != word[i]|0x20 {
			return false
		}
	}
	return true
}
