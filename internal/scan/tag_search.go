package scan

// FindPlain returns the index of the attribute that is spelled name, has no prefix and is no
// declaration, or -1. The search starts at an index, and wraps around.
func (t *Tag) FindPlain(name string, i int) int {
	attrs := t.Attrs
	for range attrs {
		if uint(i) >= uint(len(attrs)) {
			i = 0
		}
		a := &attrs[i]
		if int(a.nameLen) == len(name) && !a.Prefixed() && isSpelled(t.Name(a), name) && !a.IsDeclaration() {
			return i
		}
		i++
	}
	return -1
}

// isSpelled compares names of one length, which is not 0. Most attributes have so few bytes that a call would be most of the work.
func isSpelled(text []byte, name string) bool {
	if n := len(name); n <= 3 {
		return text[0] == name[0] && text[n/2] == name[n/2] && text[n-1] == name[n-1]
	}
	return string(text) == name
}
