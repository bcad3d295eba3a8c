package scan

import "slices"

// NextText is NextTag for a reader of text: it appends what precedes the tag to dst, whose
// bytes from start on count against the limit of one value.
func (s *Scanner) NextText(dst []byte, start int) ([]byte, Kind) {
	for {
		if len(dst) > windowSize && cap(dst)-len(dst) < windowSize {
			// Doubling keeps the garbage of a huge text within its size.
			dst = slices.Grow(dst, int(min(int64(len(dst)), s.Limits.Value+windowSize)))
		}
		if s.divert == 0 {
			dst = s.appendPlainText(dst)
		}
		if int64(len(dst)-start) > s.Limits.Value {
			s.FailTooLong()
		}
		switch kind := s.NextToken(); kind {
		case Text:
			dst = append(dst, s.Data...)
		case Unresolved:
			s.FailUnresolved()
		case Start, End, Failed:
			return dst, kind
		default:
		}
	}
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
