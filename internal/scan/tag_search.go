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
		if int(a.nameLen) == len(name) && !a.Prefixed() && string(t.Name(a)) == name && !a.IsDeclaration() {
			return i
		}
		i++
	}
	return -1
}
