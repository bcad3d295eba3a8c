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

// skipContent checks and passes over text and tags, inside the element at the given depth. It stops
// before that element's end tag, and at anything for the general path.
func (s *Scanner) skipContent(floor int) {
	// A pinned element's end tag cannot be matched in the window.
	floor = max(floor, len(s.open.pins)-1)
	in, i := s.View(), s.pos
	for {
		if !in.IsTag(i) {
			i = s.TextEnd(i)
			if !in.IsTag(i) {
				i = s.SkipText(i)
			}
			if !in.IsTag(i) {
				break
			}
		}
		depth := len(s.open.stack) - 1
		if in.IsEndTag(i) {
			e := &s.open.stack[depth]
			if depth <= floor || !in.Closes(i, e.start, int(e.nameLen)) {
				break
			}
			i += int(e.nameLen) + len("</>")
			s.open.stack = s.open.stack[:depth]
			if depth <= s.ns.depth {
				s.ns.unbind(depth)
			}
			continue
		}

		nameLen := in.asciiNameEnd(i+1) - i - 1
		if !is(in.At(i+1), nameStart) || !in.EndsName(i+1+nameLen) {
			nameLen = 0 // for OpenAt to parse
		} else if in.At(i+1+nameLen) == '>' && nameLen < s.fast.tagLen && depth < s.Limits.Depth {
			// A tag that is only a name repeats the end of OpenAt here, without the call: BenchmarkCheck
			// shows that this pays.
			s.open.stack = append(s.open.stack, element{start: i, nameLen: int32(nameLen), binding: s.ns.defaultSpace})
			i += nameLen + len("<>")
			continue
		}
		if !s.OpenAt(i, 0, nameLen, nil, 0) {
			break
		}
		i = s.pos
		if s.state == atEnd && !s.Leave() {
			s.Pop()
		}
	}
	s.pos = i
}
