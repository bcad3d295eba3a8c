package scan

// nextIn is Next, with a Start's names looked up as the fast path would have.
func (s *Scanner) nextIn(v *Vocabulary) Kind {
	kind := s.Next()
	if kind == Start {
		s.lookUp(v)
	}
	return kind
}

// lookUp sets the words of s.Tag, for the Start that Next has just returned.
func (s *Scanner) lookUp(v *Vocabulary) {
	t := &s.Tag
	if t.Word = v.Find(s.Local()); t.Word != NoWord {
		attrs := v.words[t.Word].attrs
		for i := range t.Attrs {
			t.Attrs[i].Word = int32(attrs.Find(t.Local(&t.Attrs[i])))
		}
	}
}

// NextText is NextTag for a reader of text: it appends what precedes the tag to dst, whose
// bytes from start on count against the limit of one value.
func (s *Scanner) NextText(dst []byte, start int, v *Vocabulary, after int) ([]byte, Kind) {
	for {
		if s.divert == 0 {
			dst = s.appendPlainText(dst)
		}
		if int64(len(dst)-start) > s.Limits.Value {
			s.FailTooLong()
		}
		if s.atTag() {
			return dst, s.NextTag(v, after)
		}
		switch kind := s.nextIn(v); kind {
		case Text:
			dst = append(dst, s.Data...)
		case Unresolved:
			s.FailUnresolved()
		case Start, End, Failed:
			return dst, kind
		case Comment, ProcInst:
		}
	}
}

// NoNames is the vocabulary of a reader that expects nothing in particular.
func NoNames() *Vocabulary { return &emptyVocabulary }

// NextToken is Next, with tags taken by the fast path and looked up in v.
func (s *Scanner) NextToken(v *Vocabulary, after int) Kind {
	if s.atTag() {
		return s.NextTag(v, after)
	}
	return s.nextIn(v)
}

// atTag reports whether a start or end tag is surely next.
func (s *Scanner) atTag() bool {
	if s.divert != 0 || s.buf[s.pos] != '<' {
		return false
	}
	c := s.buf[s.pos+1]
	return c != 0 && c != '!' && c != '?'
}

// LeaveTo skips the rest of the elements that are open below a depth, and leaves them.
func (s *Scanner) LeaveTo(depth int) bool {
	for s.Depth() > depth {
		if !s.Skip() {
			return false
		}
		s.Pop()
	}
	return true
}

// AtEnd reports whether the current element is known to have no more content.
func (s *Scanner) AtEnd() bool { return s.divert == atEnd }

// ResolveOutside is Resolve for the text before the current element, whose own declarations do not count.
func (s *Scanner) ResolveOutside(prefix []byte) (uri string, bound bool) {
	i := s.defaultSpace
	if len(prefix) > 0 {
		i = s.lookup(prefix)
	}
	if s.DeclaredInside(prefix, s.Depth()-1) {
		i = s.bindings[i].shadows
	}
	return s.bindings[i].uri, len(prefix) == 0 || s.bindings[i].uri != ""
}
