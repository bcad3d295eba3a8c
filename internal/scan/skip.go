package scan

// Skip checks the rest of the current element and brings it to its End.
func (s *Scanner) Skip() bool {
	for depth := len(s.frames); ; {
		if s.divert == 0 {
			s.skipPlainContent(max(depth, len(s.pins)))
		}
		switch s.NextTag() {
		case Failed:
			return false
		case End:
			if len(s.frames) == depth {
				return true
			}
			s.Pop()
		default:
		}
	}
}

// skipPlainContent checks and passes over text and tags, and records nothing but the open
// elements. It stops at anything unusual, and before it would leave fewer than floor frames.
func (s *Scanner) skipPlainContent(floor int) {
	in, i := viewOf(s.buf), s.pos
	for {
		if in.at(i) != '<' {
			if i = s.nextTextMark(i); in.at(i) != '<' {
				if _, size := in.predefined(i); size > 0 {
					i += size
					continue
				} else if in.at(i) == '\r' {
					i++
					continue
				}
				break
			}
		}
		open := len(s.frames)
		if in.at(i+1) == '/' {
			f := &s.frames[open-1]
			n := int(f.nameLen)
			if open <= floor || !in.repeats(f.start+1, i+2, n) || in.at(i+2+n) != '>' {
				break
			}
			s.frames, i = s.frames[:open-1], i+3+n
			continue
		}

		if class[in.at(i+1)] != nameStart {
			break
		}
		local, nameEnd, binding := i+1, in.asciiName(i+2), s.defaultSpace
		if in.at(nameEnd) == ':' {
			local = nameEnd + 1
			if binding = s.prefixAt(i+1, local); binding == noSpace || class[in.at(local)] != nameStart {
				break
			}
			nameEnd = in.asciiName(local + 1)
		}
		end := nameEnd
		if class[in.at(end)] == space {
			end = s.skipPlainAttrs(end)
		}
		if end-i >= s.fastTagLen || open > s.Limits.Depth {
			break
		}
		if in.at(end) == '>' && open < cap(s.frames) {
			s.frames = s.frames[:open+1]
			s.frames[open] = frame{start: i, nameLen: int32(nameEnd - i - 1), local: int32(local - i - 1), space: binding}
			i = end + 1
		} else if in.at(end) == '/' && in.at(end+1) == '>' {
			i = end + 2
		} else {
			break
		}
	}
	s.pos = i
}

// asciiName returns the end of the run of ASCII name characters at i.
func (v view) asciiName(i int) int {
	for class[v.at(i)] >= nameChar {
		i++
	}
	return i
}

// skipPlainAttrs checks the attributes from the white space at i on, and returns the first byte
// that is not theirs. If they are not plain, that is the sentinel.
func (s *Scanner) skipPlainAttrs(i int) int {
	in := viewOf(s.buf)
	// Local names are told apart by their length and their first and last bytes. Two that
	// agree in those may still differ, which is for NextTag to find out.
	var filter uint64
	keys := s.skippedNames
	for n := 0; class[in.at(i)] == space; n++ {
		for i++; class[in.at(i)] == space; i++ {
		}
		if class[in.at(i)] != nameStart {
			break
		}
		if n >= s.fastAttrs || s.isXMLNS(i) {
			return s.end
		}
		name := i
		if i = in.asciiName(i + 1); in.at(i) == ':' {
			if s.prefixAt(name, i+1) == noSpace || class[in.at(i+1)] != nameStart {
				return s.end
			}
			name, i = i+1, in.asciiName(i+2)
		}
		key := in.word(name)<<(8*max(8-(i-name), 0)&63) ^ uint64(in.at(i-1))<<3 + uint64(i-name)
		bit := uint64(1) << (key * 0x9E3779B97F4A7C15 >> 58)
		if filter&bit != 0 {
			for _, earlier := range keys[:n%maxFastAttrs] {
				if earlier == key {
					return s.end
				}
			}
		}
		filter, keys[n%maxFastAttrs] = filter|bit, key

		quote := in.at(i + 1)
		if in.at(i) != '=' || quote != '"' && quote != '\'' {
			return s.end
		}
		for i = s.nextValueMark(i + 2); in.at(i) != quote; i = s.nextValueMark(i + 1) {
			if _, size := in.predefined(i); size == 0 && (in.at(i) == '&' || in.at(i) == '<' || in.at(i) == 0) {
				return s.end
			}
		}
		i++
	}
	return i
}
