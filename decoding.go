package x

import (
	"io"
	"os"
	"unsafe"

	"github.com/xmlcomb/x/internal/decode"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/scan"
)

// This file is the reading methods of Decoder. dst points to a value of the description's type.

//go:noinline
func (d *description) decodeReader(r io.Reader, dst unsafe.Pointer, opts []Option) error {
	return d.decode(input{reader: r}, dst, false, opts)
}

//go:noinline
func (d *description) decodeBytes(data []byte, dst unsafe.Pointer, opts []Option) error {
	// The scanner copies what it reads, and forgets the string before this returns.
	return d.decodeString(unsafe.String(unsafe.SliceData(data), len(data)), dst, opts)
}

//go:noinline
func (d *description) decodeString(text string, dst unsafe.Pointer, opts []Option) error {
	return d.decode(input{text: text}, dst, false, opts)
}

func (d *description) decodeFile(path string, dst unsafe.Pointer, opts []Option) error {
	if err := d.err(); err != nil {
		return err
	}
	f, err := os.Open(path)
	if err != nil {
		return &Error{File: path, Err: err}
	}
	defer f.Close() //nolint:errcheck // only read from
	return d.decodeReader(f, dst, opts)
}

func (d *description) decodeInto(r io.Reader, dst unsafe.Pointer, opts []Option) error {
	if dst == nil {
		return public(fault.New(fault.Definition, "DecodeInto is given a nil pointer"), "")
	}
	return d.decode(input{reader: r}, dst, true, opts)
}

func (d *description) decode(in input, dst unsafe.Pointer, merge bool, opts []Option) error {
	p, err := d.readingPlan()
	if err == nil {
		o := configure(opts).read
		err = decode.Decode(in.scanner(&o), p, dst, merge, &o)
	}
	return public(err, in.file())
}

func (d *description) validate(r io.Reader, opts []Option) error {
	p, err := d.readingPlan()
	if err != nil {
		return public(err, "")
	}
	o, in := configure(opts).read, input{reader: r}
	return joined(decode.Validate(in.scanner(&o), p, &o), in.file())
}

// streaming is a call of Stream whose loop has not begun.
type streaming struct {
	*description
	in      input
	options decode.Options
}

//go:noinline
func (d *description) streaming(r io.Reader, opts []Option) *streaming {
	return &streaming{d, input{reader: r}, configure(opts).read}
}

// each yields the records. With an error, the record is a zero value.
func (s *streaming) each(yield func(record unsafe.Pointer, err error) bool) {
	p, err := s.plan(true)
	if err != nil {
		yield(s.node.Type.New(), public(err, ""))
		return
	}
	decode.Stream(s.in.scanner(&s.options), p, &s.options, func(record unsafe.Pointer, err *fault.Error) bool {
		if err != nil {
			return yield(p.Type.New(), public(err, s.in.file()))
		}
		return yield(record, nil)
	})
}

// input is a reader or, if that is nil, a text. A caller's nil reader is thus an empty input.
type input struct {
	reader io.Reader
	text   string
}

func (in input) scanner(o *decode.Options) *scan.Scanner {
	if in.reader == nil {
		return scan.NewString(in.text, &o.Options)
	}
	return scan.New(in.reader, &o.Options)
}

// file returns the name of the file being read, if it is one.
func (in input) file() string {
	if f, ok := in.reader.(*os.File); ok && f != nil {
		return f.Name()
	}
	return ""
}
