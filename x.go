package x

import (
	"io"
	"iter"
	"os"
	"sync/atomic"
	"unsafe"

	"github.com/xmlcomb/x/internal/decode"
	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/replace"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// Decoder describes how part of an XML element maps to a T, for reading and for writing.
// It is immutable and safe for concurrent use. The zero Decoder is a faulty description.
type Decoder[T any] struct {
	d *description
}

// description is a Node of type T and its plans. The engine hands values over as
// unsafe.Pointer, and the Node's type is what makes each of them a *T.
type description struct {
	node          shape.Node // first: see shape.Of
	whole, stream atomic.Pointer[plan.Compiled]
}

func describe[T any](n shape.Node) Decoder[T] { return Decoder[T]{&description{node: n}} }

func (d Decoder[T]) description() *description {
	if d.d == nil {
		t := shape.TypeOf[T]()
		return &description{node: shape.Fault(t,
			"a Decoder[%s] is used before it has been given a value (Recursive lets a description refer to itself)", t.Reflect)}
	}
	return d.d
}

func (d Decoder[T]) node() *shape.Node { return &d.description().node }

// plan returns the plan of the whole value or of a stream of them, compiling it on first use.
func (d *description) plan(stream bool) (*plan.Program, *fault.Error) {
	cache := &d.whole
	if stream {
		cache = &d.stream
	}
	if c := cache.Load(); c != nil {
		return c.Program, nil
	}
	c, err := plan.For(&d.node, stream)
	if err != nil {
		return nil, err
	}
	cache.Store(c)
	return c.Program, nil
}

// Err reports whether the description is faulty. The error is an [ErrDefinition], and every
// other method that runs the description returns it too.
func (d Decoder[T]) Err() error {
	_, err := d.description().plan(false)
	return public(err, "")
}

// Decode reads a document. All of the input is checked, to its end.
func (d Decoder[T]) Decode(r io.Reader, opts ...Option) (T, error) {
	var v T
	err := d.decode(input{reader: r}, &v, false, opts)
	return v, err
}

// DecodeBytes is [Decoder.Decode] for a document in memory. The result shares nothing with data.
func (d Decoder[T]) DecodeBytes(data []byte, opts ...Option) (T, error) {
	// The scanner copies what it reads, and forgets the string before this returns.
	return d.DecodeString(unsafe.String(unsafe.SliceData(data), len(data)), opts...)
}

// DecodeString is [Decoder.Decode] for a document in a string.
func (d Decoder[T]) DecodeString(text string, opts ...Option) (T, error) {
	var v T
	err := d.decode(input{text: text}, &v, false, opts)
	return v, err
}

// DecodeFile is [Decoder.Decode] for a file, whose path appears in errors.
func (d Decoder[T]) DecodeFile(path string, opts ...Option) (T, error) {
	var v T
	if err := d.Err(); err != nil {
		return v, err
	}
	f, err := os.Open(path)
	if err != nil {
		return v, &Error{File: path, Err: err}
	}
	defer f.Close() //nolint:errcheck // only read from
	return d.Decode(f, opts...)
}

// DecodeInto reads a document over *v. Optional parts that are absent keep the value that they
// had, even if they have a [Decoder.Default]; lists and maps that are present replace theirs.
// On error nothing that *v holds or points to has changed.
func (d Decoder[T]) DecodeInto(r io.Reader, v *T, opts ...Option) error {
	if v == nil {
		return public(fault.New(fault.Definition, "DecodeInto is given a nil pointer"), "")
	}
	return d.decode(input{reader: r}, v, true, opts)
}

func (d Decoder[T]) decode(in input, v *T, merge bool, opts []Option) error {
	p, err := d.description().plan(false)
	if err == nil {
		o := configure(opts).read
		err = decode.Decode(in.scanner(&o), p, v, merge, &o)
	}
	return public(err, in.file())
}

// Stream yields what Many(d) would collect, one record at a time and in constant memory.
// Use [Path] for the elements around the records.
//
// A record is yielded as soon as its end tag has been read. One that does not fit the
// description yields its error, and the loop may go on. An error of syntax, of a limit or of
// the reader is the last thing yielded.
func (d Decoder[T]) Stream(r io.Reader, opts ...Option) iter.Seq2[T, error] {
	o, in := configure(opts).read, input{reader: r}
	return func(yield func(T, error) bool) {
		var zero T
		p, err := d.description().plan(true)
		if err != nil {
			yield(zero, public(err, ""))
			return
		}
		decode.Stream(in.scanner(&o), p, &o, func(record unsafe.Pointer, err *fault.Error) bool {
			if err != nil {
				return yield(zero, public(err, in.file()))
			}
			return yield(*(*T)(record), nil)
		})
	}
}

// Validate reports every way in which a document does not fit, up to 100, joined as by
// [errors.Join]. It returns nil exactly when [Decoder.Decode] would succeed. It keeps no list
// that no [Decoder.Check], [Convert] or [Ref] needs, so it suits documents of any size.
func (d Decoder[T]) Validate(r io.Reader, opts ...Option) error {
	p, err := d.description().plan(false)
	if err != nil {
		return public(err, "")
	}
	o, in := configure(opts).read, input{reader: r}
	return joined(decode.Validate(in.scanner(&o), p, &o), in.file())
}

// Encode writes v as a document: compact and with no prolog, unless the options say otherwise.
// What it writes decodes to v; for a value that would not, it returns an error. Large documents
// are sent in pieces, so after an error w may have got the start of one.
func (d Decoder[T]) Encode(w io.Writer, v T, opts ...Option) error {
	_, err := d.encode(orFailing(w), nil, v, opts)
	return public(err, "")
}

// Append is [Decoder.Encode] to the end of dst. On error it returns dst.
func (d Decoder[T]) Append(dst []byte, v T, opts ...Option) ([]byte, error) {
	out, err := d.encode(nil, dst, v, opts)
	return out, public(err, "")
}

// EncodeFile is [Decoder.Encode] to a file, which it replaces in one step, keeping its
// permissions. On error the old file is intact.
func (d Decoder[T]) EncodeFile(path string, v T, opts ...Option) error {
	var failure *fault.Error
	err := replace.File(path, func(w io.Writer) bool {
		_, failure = d.encode(w, nil, v, opts)
		return failure == nil
	})
	if err != nil {
		return &Error{File: path, Err: err}
	}
	return public(failure, path)
}

func (d Decoder[T]) encode(w io.Writer, dst []byte, v T, opts []Option) ([]byte, *fault.Error) {
	p, err := d.description().plan(false)
	if err != nil {
		return dst, err
	}
	o := configure(opts).write
	return encode.Encode(w, dst, p, v, &o)
}

// EncodeStream writes the document that [Decoder.Stream] would read as these records, in
// constant memory. It stops at the first error that records yields, and leaves the document unfinished.
func (d Decoder[T]) EncodeStream(w io.Writer, records iter.Seq2[T, error], opts ...Option) error {
	p, failure := d.description().plan(true)
	if failure == nil && records == nil {
		failure = fault.New(fault.Definition, "EncodeStream is given a nil sequence")
	}
	if failure != nil {
		return public(failure, "")
	}
	o := configure(opts).write
	return public(encode.Stream(orFailing(w), p, func(yield func(unsafe.Pointer) bool) *fault.Error {
		var record T
		for v, err := range records {
			if err != nil {
				return fault.Wrap(fault.External, err)
			}
			if record = v; !yield(unsafe.Pointer(&record)) {
				break
			}
		}
		return nil
	}, &o), "")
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

func orFailing(w io.Writer) io.Writer {
	if w == nil {
		// Every write to a nil file returns os.ErrInvalid.
		return (*os.File)(nil)
	}
	return w
}
