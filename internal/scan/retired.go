package scan

// The plans' own reader of start tags uses these until it has moved to OpenAt.

// DirectLen returns the length up to which a tag, or a whole element, is within every limit.
func (s *Scanner) DirectLen() int {
	const shortestAttr = len(` a=""`)
	return min(s.fastTagLen, min(s.Limits.Attrs, windowSize)*shortestAttr)
}

// ValueEnd returns the end of the plain attribute value at i.
func (s *Scanner) ValueEnd(i int) int { return s.valueEnd(i) }

// BeginTag gets ready for AttrAt.
func (s *Scanner) BeginTag() { s.Tag.Reset() }

// AttrAt parses the attribute at i, and returns it, its value and its end, or nil.
func (s *Scanner) AttrAt(i int) (a *Attr, value []byte, end int) {
	in, t := s.View(), &s.Tag
	local, nameEnd := s.nameAt(i)
	if nameEnd == 0 || in.At(nameEnd) != '=' || !isQuote(in.At(nameEnd+1)) || in.At(i) == 'x' || len(t.Attrs) >= min(s.Limits.Attrs, maxFastAttrs) {
		return nil, nil, 0
	}
	a = &t.Attrs[:len(t.Attrs)+1][len(t.Attrs)]
	*a = Attr{i, nameEnd + 2, s.valueEnd(nameEnd + 2), attrForm{nameLen: int32(nameEnd - i), prefixLen: int32(local - i)}}
	if local > i {
		a.binding, t.Qualified = int32(s.ns.prefixAt(in, i, local-i)), true
	}
	if t.mayRepeat(in, a) || in.At(a.valueEnd) != in.At(nameEnd+1) || local > i && a.binding == noSpace {
		return nil, nil, 0
	}
	t.Attrs = t.Attrs[:len(t.Attrs)+1]
	return a, t.Value(a), a.valueEnd + 1
}

// Open consumes a start tag, whose last byte is at end, and opens its element.
func (s *Scanner) Open(n DirectName, end, number int) {
	s.open.push(n.Start, n.Local-n.Start-1, n.End-n.Start-1, n.Binding, number)
	s.pos = end + 1
}

// SelfClose says that the tag that Open has just consumed closes itself.
func (s *Scanner) SelfClose() { s.state = atEnd }

// CDATALeaf is Leaf.
func (s *Scanner) CDATALeaf() ([]byte, bool) { return s.Leaf() }
