package encode

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"reflect"
	"runtime"
	"sync"

	"github.com/xmlcomb/x/internal/fault"
)

// This file passes on what encoding/xml writes, for types whose methods want its Encoder.

// ErrRunaway stops an xml.Encoder that is going round a cycle, before the stack overflows.
var ErrRunaway = errors.New("the value is nested too deep for encoding/xml to write; it may have a cycle")

// Marshal checks what encode writes, and adds it to the current element as it is spelled.
func (w *Writer) Marshal(encode func(*xml.Encoder) error) {
	w.marshal(encode, func(text string) { w.Elements(text) })
}

// MarshalInside is Marshal for an element that is already open. encode writes it for a value of type t.
func (w *Writer) MarshalInside(t reflect.Type, encode func(*xml.Encoder) error) {
	w.marshal(encode, func(text string) {
		if !w.Inside(text) {
			w.Failf(fault.Value, "%s must write exactly one element here", t)
		}
	})
}

// marshalBuffers are lent to a sink for one call. One may hold a whole document, which is too
// much for a Writer to keep, and costs a tenth of the work to grow again.
var marshalBuffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// marshal gives what encode writes to use, which may not keep it, or else stops w.
func (w *Writer) marshal(encode func(*xml.Encoder) error, use func(text string)) {
	sink, ok := w.foreign.(*encoderSink)
	if !ok {
		sink = new(encoderSink)
		sink.encoder = xml.NewEncoder(sink)
	}
	// After an error the Encoder has elements open, and so is not used again.
	w.foreign = nil
	buffer := marshalBuffers.Get().(*bytes.Buffer)
	buffer.Reset()
	err := sink.run(encode, buffer)
	switch {
	case errors.Is(err, ErrRunaway):
		w.Fail(fault.Wrap(fault.Limit, err))
	case err != nil:
		w.Fail(fault.Wrap(fault.Value, err))
	default:
		w.foreign = sink
		use(stringOf(withoutRepeatedDeclarations(buffer.Bytes())))
	}
	marshalBuffers.Put(buffer)
}

// encoderSink is the Encoder of one run, and where its output goes.
type encoderSink struct {
	encoder *xml.Encoder
	// text is nil between calls, in case a method keeps the Encoder.
	text *bytes.Buffer
	// checked is how long text was when the stack was last measured.
	checked int
}

func (s *encoderSink) run(encode func(*xml.Encoder) error, buffer *bytes.Buffer) (err error) {
	defer func() {
		s.text = nil
		p := recover()
		if _, isOurs := p.(runaway); isOurs {
			err = ErrRunaway
		} else if p != nil {
			panic(p)
		}
	}()
	s.text, s.checked = buffer, 0
	return encode(s.encoder)
}

type runaway struct{}

// Write has to panic on a cycle: the Encoder looks at errors only on its way back up.
func (s *encoderSink) Write(p []byte) (int, error) {
	if s.text == nil {
		return 0, io.ErrClosedPipe
	}
	// Each turn of a cycle writes a tag, so the stack cannot grow much between two looks.
	const mostFrames, stride = 100_000, 128 << 10
	if s.text.Len()-s.checked > stride {
		s.checked = s.text.Len()
		var frame [1]uintptr
		if runtime.Callers(mostFrames, frame[:]) > 0 {
			panic(runaway{})
		}
	}
	return s.text.Write(p)
}
