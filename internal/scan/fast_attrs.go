package scan

import "unicode/utf8"

// readAttrs fills s.Tag from the white space at i on, in the tag at start. It returns the first
// byte that is not the attributes', which is the sentinel if they are for the general path.
func (s *Scanner) readAttrs(start, i int, expected *Expected) int {
	in, t := s.View(), &s.Tag
	var owner, key uint64
	if expected != nil {
		owner, key = expected.id, expected.id
	} else {
		key = in.rootKey(start, i-start-1)
	}
	root := s.known.root(key)

	// Follow the trie for as long as the tag does. The scanner's tag always has this capacity.
	attrs := (*[maxFastAttrs]Attr)(t.Attrs[:maxFastAttrs])
	var last *knownAttr
	n := 0
	for known := *root; known != nil; {
		name := i + 1
		if !in.Has(name, &known.spelling) || known.owner != owner {
			if in.IsSpace(name) {
				i = in.SpaceEnd(name) - 1
			} else {
				known = known.sibling
			}
			continue
		}
		value := name + known.spelling.Len
		end := s.valueEnd(value)
		a := &attrs[n&(maxFastAttrs-1)]
		a.name, a.value, a.valueEnd = name, value, end
		a.attrForm = known.form
		if in.At(end) != known.quote {
			if !s.restOfValue(a) {
				return s.end
			}
			end = a.valueEnd
		}
		i = end + 1
		n++
		last, known = known, known.child
		if !in.IsSpace(i) {
			break
		}
	}
	t.Attrs = t.Attrs[:n]
	var hashes uint64
	if last != nil {
		t.Found, t.Others, t.Qualified, hashes = last.found, last.others, last.qualified, last.hashes
	}
	if !in.IsSpace(i) {
		return i
	}
	if in.At(i+1) == '/' {
		return i + 1
	}

	// Parse the rest. The first of it extends the trie, so a tag is known once it has come a few times.
	i = s.parseAttrs(i, expected, hashes)
	if len(t.Attrs) > n {
		s.known.learn(root, last, in, &t.Attrs[n], owner)
	}
	return i
}

// parseAttrs is readAttrs for attributes that are not known. hashes has a bit for the hash of each
// local name so far.
func (s *Scanner) parseAttrs(i int, expected *Expected, hashes uint64) int {
	in, t := s.View(), &s.Tag
	for in.IsSpace(i) {
		name := in.SpaceEnd(i + 1)
		if in.EndsName(name) {
			return name
		}
		local, end := name, in.asciiNameEnd(name)
		if in.At(end) != '=' || !is(in.At(name), nameStart) {
			local, end = s.nameAt(name)
		}
		n := len(t.Attrs)
		if end == 0 || in.At(end) != '=' || !isQuote(in.At(end+1)) || n == maxFastAttrs {
			return s.end
		}
		a := &t.Attrs[:n+1][n]
		a.name, a.value, a.valueEnd = name, end+len(`="`), s.valueEnd(end+len(`="`))
		a.nameLen, a.prefixLen = int32(end-name), int32(local-name)
		a.binding, a.flags, a.Expected = noSpace, 0, Unexpected
		if in.At(a.valueEnd) != in.At(end+1) && !s.restOfValue(a) {
			return s.end
		}

		// Only a name whose hash has come before can be a repeat.
		hash := in.hashName(local, end)
		if hashes>>hash&1 != 0 && t.mayRepeat(in, a) {
			return s.end
		}
		hashes |= 1 << hash

		if a.Prefixed() || in.isDeclaration(a) {
			t.Qualified = true
		} else if expected != nil {
			a.Expected = expected.find(in.Bytes(name, end), hash)
		}
		if a.Expected == Unexpected {
			t.Others++
		} else {
			t.Found |= 1 << a.Expected
		}
		t.Attrs = t.Attrs[:n+1]
		i = a.valueEnd + 1
	}
	return i
}

// isDeclaration reports whether the name of a is xmlns, or has that prefix.
func (v View) isDeclaration(a *Attr) bool {
	const xmlns = 'x' | 'm'<<8 | 'l'<<16 | 'n'<<24 | 's'<<32
	return v.word(a.name)&(1<<40-1) == xmlns && (a.nameLen == int32(len("xmlns")) || a.prefixLen == int32(len("xmlns:")))
}

// mayRepeat reports whether t has an attribute with the local name of a, and a prefix if a has one.
// Whether two prefixes mean the same is for the general path to find out.
func (t *Tag) mayRepeat(in View, a *Attr) bool {
	length := a.nameLen - a.prefixLen
	for i := range t.Attrs {
		b := &t.Attrs[i]
		if b.nameLen-b.prefixLen == length && a.Prefixed() == b.Prefixed() &&
			in.Repeats(b.name+int(b.prefixLen), a.name+int(a.prefixLen), int(length)) {
			return true
		}
	}
	return false
}

// restOfValue moves the end of a value from its first mark to its closing quote, and checks what
// it passes. It returns false if the value is for the general path.
func (s *Scanner) restOfValue(a *Attr) bool {
	in := s.View()
	for quote := in.At(a.value - 1); ; a.valueEnd = s.valueEnd(a.valueEnd + 1) {
		switch in.At(a.valueEnd) {
		case quote:
			return true
		case '"', '\'':
			continue
		case '\t', '\n', '\r':
		case '&':
			if _, size := s.simpleReference(a.valueEnd); size == 0 {
				return false
			}
		default:
			return false
		}
		a.flags, s.Tag.dirty = dirty, true
	}
}

// normaliseAttrs replaces the references and line ends that restOfValue found.
func (s *Scanner) normaliseAttrs() {
	in, t := s.View(), &s.Tag
	t.cooked = t.cooked[:0]
	for k := range t.Attrs {
		a := &t.Attrs[k]
		if a.flags&dirty == 0 {
			continue
		}
		start, out := len(t.cooked), t.cooked
		for i := a.value; ; {
			mark := s.valueEnd(i)
			out = append(out, in.Bytes(i, mark)...)
			if mark == a.valueEnd {
				break
			}
			char, size := rune(in.At(mark)), 1
			switch {
			case char == '&':
				char, size = s.simpleReference(mark)
			case char == '\r' && in.At(mark+1) == '\n':
				char, size = ' ', len("\r\n")
			case char < ' ':
				char = ' '
			}
			out = utf8.AppendRune(out, char)
			i = mark + size
		}
		t.cooked = out
		t.cook(a, start)
	}
}

// qualifyAttrs binds the namespaces that the tag of an element at the given depth declares, and
// finds those of its attributes. It returns false if any is for the general path.
func (s *Scanner) qualifyAttrs(depth int) bool {
	in, t := s.View(), &s.Tag
	hasPrefixed := false
	for i := range t.Attrs {
		a := &t.Attrs[i]
		if a.Expected != Unexpected {
			continue // it has no prefix, and declares nothing
		}
		if !in.isDeclaration(a) {
			hasPrefixed = hasPrefixed || a.Prefixed()
			continue
		}
		prefix, uri := t.declaredPrefix(a), t.Value(a)
		if declarationProblem(prefix, uri) != "" || s.ns.size > defaultValueLimit/2 {
			return false
		}
		s.ns.bind(prefix, uri, depth)
		a.binding, t.Declares = xmlnsBinding, true
		t.Others--
	}
	for i := 0; i < len(t.Attrs) && hasPrefixed; i++ {
		a := &t.Attrs[i]
		if a.Prefixed() && !a.IsDeclaration() {
			a.binding = int32(s.ns.prefixAt(in, a.name, int(a.prefixLen)))
			if a.binding == noSpace {
				return false
			}
		}
	}
	return true
}
