package scan

import "bytes"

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

// HasUnreadText reports whether the next token is text that UnreadText has put back.
func (s *Scanner) HasUnreadText() bool { return s.state&textUnread != 0 }

// StillHas reports whether BufferedFrom can go back to an earlier value of Consumed.
func (in *input) StillHas(consumed int64) bool { return consumed >= in.slid }

// ConsumedBeforeEnd is Consumed, less the current element's end tag if that has been read.
func (s *Scanner) ConsumedBeforeEnd() int64 {
	if s.state&atEnd == 0 || s.Depth() == 0 || s.InEntity() || s.SelfClosed() {
		return s.Consumed()
	}
	return s.offset(bytes.LastIndexByte(s.buf[:s.pos], '<'))
}

// PendingText returns what UnreadText has put back.
func (s *Scanner) PendingText() []byte { return s.unread.text }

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
