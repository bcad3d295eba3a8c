package emit

import (
	"io"

	"github.com/xmlcomb/x/internal/charset"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/interrupt"
	"github.com/xmlcomb/x/internal/scan"
)

// destination is where the output goes.
type destination struct {
	delivery
	buffer, encoded []byte
}

func (d *destination) reset() {
	d.delivery = delivery{}
	d.buffer, d.encoded = scan.Recycle(d.buffer), scan.Recycle(d.encoded)
}

// delivery is the state of sending one document.
type delivery struct {
	// sink is nil if the output stays in Out, where it begins at start.
	sink  io.Writer
	start int
	// given is the sink as the user gave it, which may have a Flush method.
	given io.Writer
	// drainAt is the length of Out at which Drain has work to do.
	drainAt int
	// holds counts the callers that may yet take output back; flushIsDue, that a Flush waits for them.
	holds      int
	flushIsDue bool
	// sent is how much has left Out; tail is the end of that.
	sent int64
	tail [2]byte

	transcoder *charset.Encoder
	// lacksBOM is whether the encoding needs a byte-order mark, which has not been written yet.
	lacksBOM bool
}

// batch is how much output gathers before it is sent.
const batch = 32 << 10

func (w *Writer) sendTo(sink io.Writer, dst []byte) {
	w.sink, w.given, w.Out = sink, sink, dst
	if sink != nil {
		w.Out = w.buffer
	}
	if sink != nil && w.Context != nil {
		w.sink = interrupt.NewWriter(w.Context, sink)
	}
	w.start = len(w.Out)
	w.drainAt = w.start + batch
	w.CheckContext()
}

// CheckContext fails if the context has ended.
func (w *Writer) CheckContext() bool {
	if w.Context != nil && w.Context.Err() != nil {
		w.Fail(fault.Wrap(fault.External, w.Context.Err()))
	}
	return w.OK()
}

// Position returns where the next byte goes, in UTF-8. Sending does not change it.
func (w *Writer) Position() int64 { return w.sent + int64(len(w.Out)) }

// Hold keeps the output from being sent until Release, so that it can be taken back.
func (w *Writer) Hold() { w.holds++ }

// Release ends a Hold.
func (w *Writer) Release() {
	w.holds--
	if w.holds == 0 && w.flushIsDue && w.OK() {
		w.Flush()
	}
}

// Drain sends the output if enough has gathered. No start tag may be open.
func (w *Writer) Drain() bool { return len(w.Out) < w.drainAt || w.drain() }

func (w *Writer) drain() bool {
	if w.sink != nil && w.holds == 0 {
		return w.send(false)
	}
	w.drainAt = len(w.Out) + batch
	return w.CheckContext()
}

// Flush closes any open start tag and sends all the output, through the sink's own buffer too.
func (w *Writer) Flush() bool {
	w.CloseTag()
	w.Count++
	w.flushIsDue = w.holds > 0
	if !w.CheckContext() || w.sink == nil || w.flushIsDue || !w.send(false) {
		return w.OK()
	}
	var flush func() error
	switch sink := w.given.(type) {
	case interface{ Flush() error }:
		flush = sink.Flush
	case interface{ Flush() }:
		flush = func() error { sink.Flush(); return nil }
	default:
		return true
	}
	if w.Context != nil {
		// Flushing may block just as writing does.
		_, err := interrupt.NewWriter(w.Context, flusher(flush)).Write(nil)
		return w.failExternal(err)
	}
	return w.failExternal(flush())
}

// flusher is a writer that only flushes.
type flusher func() error

func (flush flusher) Write([]byte) (int, error) { return 0, flush() }

func (w *Writer) failExternal(err error) bool {
	if err != nil {
		w.Fail(fault.Wrap(fault.External, err))
	}
	return w.OK()
}

func (w *Writer) send(last bool) bool {
	data := w.Out
	if w.transcoder != nil {
		data = w.transcode(data, last)
	}
	if w.OK() && len(data) > 0 {
		n, err := w.sink.Write(data)
		if err == nil && n != len(data) {
			err = io.ErrShortWrite
		}
		w.failExternal(err)
	}
	w.indents.send(w.sent)
	w.tail = w.lastTwo()
	w.sent += int64(len(w.Out))
	w.Out, w.drainAt = w.Out[:0], batch
	return w.OK()
}

// lastTwo returns the latest two bytes of the document, whether or not they have been sent.
func (w *Writer) lastTwo() [2]byte {
	switch out := w.Out[w.start:]; len(out) {
	case 0:
		return w.tail
	case 1:
		return [2]byte{w.tail[1], out[0]}
	default:
		return [2]byte(out[len(out)-2:])
	}
}

func (w *Writer) transcode(text []byte, last bool) []byte {
	w.encoded = w.encoded[:0]
	if w.lacksBOM {
		w.encoded, w.lacksBOM = append(w.encoded, w.encoding.BOM()...), false
	}
	var err error
	w.encoded, err = w.transcoder.Append(w.encoded, text, last)
	w.FailValue(err)
	return w.encoded
}
