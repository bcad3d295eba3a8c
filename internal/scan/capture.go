package scan

import "bytes"

// capture keeps the raw input of the elements whose source is wanted, as it leaves the window.
type capture struct {
	capturing int
	kept      []byte
	keptFrom  int64
}

// StartCapture begins to keep the source of the current element's content.
// It returns the mark that EndCapture takes.
func (s *Scanner) StartCapture() int64 {
	if s.divert&inEntity != 0 {
		return int64(s.pos)
	}
	if s.capturing++; s.capturing == 1 {
		s.kept, s.keptFrom = s.kept[:0], s.Consumed()
	}
	return s.Consumed()
}

func (s *Scanner) keepCaptured() {
	if s.capturing == 0 {
		return
	}
	fresh := int(s.Consumed() - s.keptFrom - int64(len(s.kept)))
	s.kept = append(s.kept, s.buf[s.pos-fresh:s.pos]...)
	if int64(len(s.kept)) > s.Limits.Value+windowSize {
		s.FailTooLong()
	}
}

// EndCapture returns the content of the element that has just reached its End.
func (s *Scanner) EndCapture(mark int64) []byte {
	var source []byte
	if s.divert&inEntity != 0 {
		source = s.buf[mark:s.pos]
	} else {
		s.keepCaptured()
		s.capturing--
		source = s.kept[mark-s.keptFrom:]
	}
	if s.Depth() > 0 {
		source = source[:max(bytes.LastIndexByte(source, '<'), 0)]
	}
	if int64(len(source)) > s.Limits.Value {
		s.FailTooLong()
	}
	return source
}
