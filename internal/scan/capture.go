package scan

import "bytes"

// capture keeps the text of the elements whose source is wanted, as it leaves the window.
type capture struct {
	elements int // how many are open
	kept     []byte
	keptFrom int64
}

// keep adds what is new in consumed, the window's bytes up to the given offset in the text.
func (c *capture) keep(consumed []byte, end int64) {
	fresh := int(end - c.keptFrom - int64(len(c.kept)))
	c.kept = append(c.kept, consumed[len(consumed)-fresh:]...)
}

// StartCapture begins to keep the source of the current element's content.
// It returns the mark that EndCapture takes.
func (in *input) StartCapture() int64 {
	if in.InEntity() {
		return int64(in.pos)
	}
	c := &in.capture
	if c.elements == 0 {
		c.kept, c.keptFrom = c.kept[:0], in.Consumed()
	}
	c.elements++
	return in.Consumed()
}

func (in *input) keepCaptured() {
	if in.capture.elements == 0 {
		return
	}
	in.capture.keep(in.buf[:in.pos], in.Consumed())
	if int64(len(in.capture.kept)) > in.Limits.Value+windowSize {
		in.FailTooLong()
	}
}

// EndCapture returns the content of the element that has just reached its End.
func (in *input) EndCapture(mark int64) []byte {
	var content []byte
	if in.InEntity() {
		content = in.buf[mark:in.pos]
	} else {
		in.keepCaptured()
		in.capture.elements--
		content = in.capture.kept[mark-in.capture.keptFrom:]
	}
	if in.Depth() > 0 {
		content = content[:max(bytes.LastIndexByte(content, '<'), 0)]
	}
	if int64(len(content)) > in.Limits.Value {
		in.FailTooLong()
	}
	return content
}
