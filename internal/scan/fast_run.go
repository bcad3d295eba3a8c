package scan

// TextBeforeTag consumes and returns all the text up to the next tag, if the window has both.
// The text may be empty, and is valid until the next token. Otherwise it consumes nothing.
func (s *Scanner) TextBeforeTag() ([]byte, bool) {
	if s.state != 0 {
		return nil, false
	}
	in, start := s.View(), s.pos
	end := start
	if !in.IsTag(start) {
		end = s.TextEnd(start)
	}
	text := in.Bytes(start, end)
	if !in.IsTag(end) {
		s.scratch, end = s.appendText(s.scratch[:0], start)
		text = s.scratch
	}
	if !in.IsTag(end) || !opensTag(in.At(end+1)) || int64(len(text)) > s.Limits.Value {
		return nil, false
	}
	s.token, s.pos = token{start: start}, end
	return text, true
}

// TagIsNext reports whether a start or end tag comes next, reading as far as it must to see.
func (s *Scanner) TagIsNext() bool {
	return s.state&^tagsHaveDefaults == 0 && s.glance(0) == '<' && opensTag(s.glance(1))
}

// opensTag reports whether c, after a '<', shows that no comment, section or instruction begins.
func opensTag(c byte) bool { return c != '!' && c != '?' && c != 0 }
