package x

import (
	"io"
	"os"
	"unsafe"

	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/replace"
	"github.com/xmlcomb/x/internal/shape"
)

// This file is the writing methods of Decoder. src points to a value of the description's type.

func (d *description) encodeTo(w io.Writer, src unsafe.Pointer, opts []Option) error {
	_, err := d.encode(orFailing(w), nil, src, opts)
	return public(err, "")
}

func (d *description) appendTo(dst []byte, src unsafe.Pointer, opts []Option) ([]byte, error) {
	out, err := d.encode(nil, dst, src, opts)
	return out, public(err, "")
}

func (d *description) encodeFile(path string, src unsafe.Pointer, opts []Option) error {
	var failure *fault.Error
	err := replace.File(path, func(w io.Writer) bool {
		_, failure = d.encode(w, nil, src, opts)
		return failure == nil
	})
	if err != nil {
		return &Error{File: path, Err: err}
	}
	return public(failure, path)
}

func (d *description) encode(w io.Writer, dst []byte, src unsafe.Pointer, opts []Option) ([]byte, *fault.Error) {
	p, err := d.plan(false)
	if err != nil {
		return dst, err
	}
	var o encode.Options
	configureWriting(&o, opts)
	return encode.Encode(w, dst, p, src, &o)
}

// recordSink takes the records of EncodeStream.
type recordSink struct {
	typ    *shape.Type
	record unsafe.Pointer
	write  func(record unsafe.Pointer) bool
	// failure is the source's own error; ended, whether the source has been told to stop.
	failure *fault.Error
	ended   bool
}

func (s *recordSink) put(src unsafe.Pointer, err error) bool {
	switch {
	case s.ended:
	case err != nil:
		s.failure, s.ended = fault.Wrap(fault.External, err), true
	default:
		s.typ.Move(s.record, src)
		s.ended = !s.write(s.record)
	}
	return !s.ended
}

func (d *description) encodeStream(w io.Writer, isNil bool, opts []Option, records func(*recordSink)) error {
	p, failure := d.plan(true)
	if failure == nil && isNil {
		failure = fault.New(fault.Definition, "EncodeStream is given a nil sequence")
	}
	if failure != nil {
		return public(failure, "")
	}
	var o encode.Options
	configureWriting(&o, opts)
	return public(encode.Stream(orFailing(w), p, func(write func(unsafe.Pointer) bool) *fault.Error {
		sink := recordSink{typ: p.Type, record: p.Type.New(), write: write}
		records(&sink)
		return sink.failure
	}, &o), "")
}

func orFailing(w io.Writer) io.Writer {
	if w == nil {
		// Every write to a nil file returns os.ErrInvalid.
		return (*os.File)(nil)
	}
	return w
}
