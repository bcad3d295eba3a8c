package scan

// Skip checks the rest of the current element and brings it to its End.
func (s *Scanner) Skip() bool {
	for depth := s.Depth(); ; {
		if s.state == 0 {
			s.skipContent(depth)
		}
		switch s.NextTag() {
		case Failed:
			return false
		case End:
			if s.Depth() == depth {
				return true
			}
			s.Pop()
		default:
		}
	}
}

// skipContent checks and passes over text and the commonest tags, inside the element at the given
// depth. It stops before that element's end tag, and before anything else, which is for NextTag.
//
// It repeats a little of OpenAt and readAttrs, but records no attribute and makes no call.
// BenchmarkSkip shows that this pays: a document of short tags takes half the time.
func (s *Scanner) skipContent(floor int) {
	// Leaving an element that is pinned, or declares a namespace, takes work.
	floor = max(floor, len(s.open.pins)-1, s.ns.depth)
	in, i := s.View(), s.pos
	var latestKey uint64
	var known *knownAttr
	for {
		if !in.IsTag(i) {
			i = s.TextEnd(i)
			if !in.IsTag(i) {
				_, size := in.predefined(i)
				if size == 0 && in.At(i) != '\r' {
					break
				}
				// A reference holds no mark, so the next search need not wait for its size.
				i++
				continue
			}
		}
		depth := len(s.open.stack) - 1
		if in.IsEndTag(i) {
			e := &s.open.stack[depth]
			if depth <= floor || !in.Closes(i, e.start, int(e.name.len)) {
				break
			}
			i += int(e.name.len) + len("</>")
			s.open.stack = s.open.stack[:depth]
			continue
		}

		if !is(in.At(i+1), nameStart) {
			break
		}
		local, nameEnd, binding := i+1, in.asciiNameEnd(i+2), s.ns.defaultSpace
		if in.At(nameEnd) == ':' {
			r := s.ns.recent.at(in, i+1)
			local, binding = nameEnd+1, r.binding
			if r.len == 0 || !is(in.At(local), nameStart) {
				break
			}
			nameEnd = in.asciiNameEnd(local + 1)
		}
		end := nameEnd
		if in.IsSpace(end) {
			// In a run of one kind of tag, the processor need not wait for the look-up.
			if key := in.rootKey(i, nameEnd-i-1); key != latestKey {
				latestKey, known = key, *s.known.root(key)
			}
			end = s.skipKnownAttrs(end, known)
		}
		if end-i >= s.fastTagLen || depth >= s.Limits.Depth {
			break
		}
		if in.At(end) != '>' {
			if !in.hasPair(end, emptyTagClose) {
				break
			}
			i = end + len("/>")
			continue
		}
		// Most elements are leaves, which need never be opened.
		nameLen, next := nameEnd-i-1, end+1
		if !in.IsTag(next) {
			next = s.TextEnd(next)
		}
		if in.IsEndTag(next) && in.Closes(next, i, nameLen) {
			i = next + nameLen + len("</>")
			continue
		}
		if depth+1 >= cap(s.open.stack) {
			break
		}
		s.open.stack = s.open.stack[:depth+2]
		s.open.stack[depth+1] = element{i, nameSize{int32(nameLen), int32(local - i - 1)}, binding, 0}
		i = next
	}
	s.pos = i
}

// skipKnownAttrs follows the trie from known over the attributes after the white space at i.
// It returns the first byte that it cannot vouch for.
func (s *Scanner) skipKnownAttrs(i int, known *knownAttr) int {
	in, marks := s.View(), viewOf(s.marks.Value)
	// At the top of the loop, i follows white space.
	for i++; ; {
		if known == nil || !in.Has(i, &known.spelling) || known.owner != 0 {
			switch {
			case in.IsSpace(i):
				i = in.SpaceEnd(i)
			case known == nil:
				return i
			default:
				known = known.sibling
			}
			continue
		}
		// No reader expects anything here, so all the path's attributes are others.
		if known.others > s.Limits.Attrs || known.qualified && !s.ns.isRecent(in, i, known) {
			return i
		}
		end := marks.nextMark(i + known.spelling.Len)
		for in.At(end) != known.quote {
			if _, size := in.predefined(end); size == 0 && !isQuote(in.At(end)) && !in.IsSpace(end) {
				return i
			}
			end = marks.nextMark(end + 1)
		}
		if !in.IsSpace(end + 1) {
			return end + 1
		}
		i, known = end+2, known.child
	}
}

// isRecent reports whether the known attribute at i declares nothing, and has no prefix or a recent one.
func (n *namespaces) isRecent(v View, i int, known *knownAttr) bool {
	return !known.declares && n.recent.at(v, i).len == int(known.form.prefixLen)
}
