package x

import (
	"io"
	"iter"
	"unsafe"
)

// Go compiles every method of Decoder[T] again for T, *T and []T of each described struct. So
// each is one call into the code of description, and is never inlined; internal/bench/buildcost
// measures the effect. A pointer to a T crosses over with the description of a T.

// Decoder describes how part of an XML element maps to a T, for reading and for writing.
// It is immutable and safe for concurrent use. The zero Decoder is a faulty description.
type Decoder[T any] struct {
	d *description
}

// Err reports whether the description is faulty. The error is an [ErrDefinition], and every
// other method that runs the description returns it too.
//
//go:noinline
func (d Decoder[T]) Err() error {
	return d.d.or((*T)(nil)).err()
}

// Decode reads a document. All of the input is checked, to its end.
//
//go:noinline
func (d Decoder[T]) Decode(r io.Reader, opts ...Option) (v T, err error) {
	err = d.d.or((*T)(nil)).decodeReader(r, unsafe.Pointer(&v), opts)
	return v, err
}

// DecodeBytes is [Decoder.Decode] for a document in memory. The result shares nothing with data.
//
//go:noinline
func (d Decoder[T]) DecodeBytes(data []byte, opts ...Option) (v T, err error) {
	err = d.d.or((*T)(nil)).decodeBytes(data, unsafe.Pointer(&v), opts)
	return v, err
}

// DecodeString is [Decoder.Decode] for a document in a string.
//
//go:noinline
func (d Decoder[T]) DecodeString(text string, opts ...Option) (v T, err error) {
	err = d.d.or((*T)(nil)).decodeString(text, unsafe.Pointer(&v), opts)
	return v, err
}

// DecodeFile is [Decoder.Decode] for a file, whose path appears in errors.
//
//go:noinline
func (d Decoder[T]) DecodeFile(path string, opts ...Option) (v T, err error) {
	err = d.d.or((*T)(nil)).decodeFile(path, unsafe.Pointer(&v), opts)
	return v, err
}

// DecodeInto reads a document over *v. Optional parts that are absent keep the value that they
// had, even if they have a [Decoder.Default]; lists and maps that are present replace theirs.
// On error nothing that *v holds or points to has changed.
//
//go:noinline
func (d Decoder[T]) DecodeInto(r io.Reader, v *T, opts ...Option) error {
	return d.d.or((*T)(nil)).decodeInto(r, unsafe.Pointer(v), opts)
}

// Stream yields what Many(d) would collect, one record at a time and in constant memory.
// Use [Path] for the elements around the records.
//
// A record is yielded as soon as its end tag has been read. One that does not fit the
// description yields its error, and the loop may go on. An error of syntax, of a limit or of
// the reader is the last thing yielded.
//
//go:noinline
func (d Decoder[T]) Stream(r io.Reader, opts ...Option) iter.Seq2[T, error] {
	run := d.d.or((*T)(nil)).streaming(r, opts)
	return func(yield func(T, error) bool) {
		run.each(func(record unsafe.Pointer, err error) bool { return yield(*(*T)(record), err) })
	}
}

// Validate reports every way in which a document does not fit, up to 100, joined as by
// [errors.Join]. It returns nil exactly when [Decoder.Decode] would succeed. It keeps no list
// that no [Decoder.Check], [Convert] or [Ref] needs, so it suits documents of any size.
//
//go:noinline
func (d Decoder[T]) Validate(r io.Reader, opts ...Option) error {
	return d.d.or((*T)(nil)).validate(r, opts)
}

// Encode writes v as a document: compact and with no prolog, unless the options say otherwise.
// What it writes decodes to v; for a value that would not, it returns an error. Only
// [ReplaceInvalid], and [Indent] in a [Tree], change a value. Large documents are sent in pieces,
// so after an error w may have got the start of one.
//
//go:noinline
func (d Decoder[T]) Encode(w io.Writer, v T, opts ...Option) error {
	return d.d.or((*T)(nil)).encodeTo(w, unsafe.Pointer(&v), opts)
}

// Append is [Decoder.Encode] to the end of dst. On error it returns dst.
//
//go:noinline
func (d Decoder[T]) Append(dst []byte, v T, opts ...Option) ([]byte, error) {
	return d.d.or((*T)(nil)).appendTo(dst, unsafe.Pointer(&v), opts)
}

// EncodeFile is [Decoder.Encode] to a file, which it replaces in one step, keeping its
// permissions, owner and group. It follows symbolic links, also to a file that does not exist
// yet. On error the old file is intact.
//
// A path that stands for an open descriptor, such as /dev/stdout, is written to. If a new file
// cannot be given the old one's owner, the content is written in full beside it and then copied in.
//
//go:noinline
func (d Decoder[T]) EncodeFile(path string, v T, opts ...Option) error {
	return d.d.or((*T)(nil)).encodeFile(path, unsafe.Pointer(&v), opts)
}

// EncodeStream writes the document that [Decoder.Stream] would read as these records, in
// constant memory. It stops at the first error that records yields, and leaves the document
// unfinished. [FlushEach] sends each record at once.
//
//go:noinline
func (d Decoder[T]) EncodeStream(w io.Writer, records iter.Seq2[T, error], opts ...Option) error {
	return d.d.or((*T)(nil)).encodeStream(w, records == nil, opts, func(out *recordSink) {
		records(func(v T, err error) bool { return out.put(unsafe.Pointer(&v), err) })
	})
}
