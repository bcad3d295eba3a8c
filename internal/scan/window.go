package scan

import (
	"github.com/xmlcomb/x/internal/kernel"
)

const (
	windowSize = 64 << 10
	// margin bytes precede the data, for the kernel's look-behind.
	margin = kernel.Block
	// slack bytes follow it, for padding and for loads that run past the sentinel.
	slack = 2 * kernel.Block
)

// window is checked input. buf[pos:end] is unread and holds only legal characters, hence
// no zero byte. buf[end] is zero and has its Text and Value marks set, so every search
// for a delimiter stops there without a bounds check.
type window struct {
	buf      []byte
	pos, end int
	marks    kernel.Marks
}

func newWindow(capacity int) window {
	size := margin + roundUp(capacity) + slack
	markSize := size/8 + 8
	all := make([]byte, size+3*markSize)
	marks := all[size:]
	return window{buf: all[:size:size], marks: kernel.Marks{
		Text:  marks[:markSize],
		Value: marks[markSize : 2*markSize],
		Line:  marks[2*markSize:],
	}}
}

func roundUp(n int) int   { return roundDown(n + kernel.Block - 1) }
func roundDown(n int) int { return n &^ (kernel.Block - 1) }

func (w *window) capacity() int { return len(w.buf) - margin - slack }
func (w *window) room() int     { return len(w.buf) - slack - w.end }

const padding = "                                                                "

func (w *window) empty() {
	copy(w.buf, padding)
	w.pos = margin
	w.seal(margin)
}

// classify marks the bytes from w.end up to end and reports whether all are legal.
func (w *window) classify(end int) bool {
	to := roundUp(end + 1)
	copy(w.buf[end:to], padding)
	return kernel.Classify(w.buf, roundDown(w.end), to, &w.marks)
}

// seal ends the checked input at end.
func (w *window) seal(end int) {
	w.end = end
	w.buf[end] = 0
	w.marks.Text[end>>3] |= 1 << (end & 7)
	w.marks.Value[end>>3] |= 1 << (end & 7)
}

// moveTo copies all but the first shift bytes, a whole number of blocks, to the front of dst.
func (w *window) moveTo(dst window, shift int) window {
	copy(dst.buf, w.buf[shift:w.end+1])
	from, to := shift/8, w.end/8+1
	copy(dst.marks.Text, w.marks.Text[from:to])
	copy(dst.marks.Value, w.marks.Value[from:to])
	copy(dst.marks.Line, w.marks.Line[from:to])
	dst.pos, dst.end = w.pos-shift, w.end-shift
	return dst
}

// windowOf returns a window that holds text, which is known to be fit for parsing.
func windowOf(text []byte) window {
	w := newWindow(len(text))
	w.empty()
	end := margin + copy(w.buf[margin:], text)
	w.classify(end)
	w.seal(end)
	return w
}
