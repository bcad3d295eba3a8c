package x

import (
	"context"
	"io"
	"iter"
	"os"
	"unsafe"

	"github.com/xmlcomb/x/internal/decode"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/unpack"
)

// ErrSplit is an input that [StreamRange] cannot split, or cannot split where it was asked to.
// The message says why. [Decoder.Stream] reads such an input.
var ErrSplit = decode.ErrSplit

// Context ends a read or a write with ctx's error, soon after ctx ends, even if it is blocked.
//
// A blocked connection is woken through its deadline, which is then cleared. On any other reader
// or writer the blocked call is left behind, until it returns by itself or is ended by a Close.
func Context(ctx context.Context) Option {
	return Option{func(c *config) { c.read.Context = ctx }}
}

// Decompress reads gzip and bzip2, which it knows by their first bytes, and any other input as it
// is. Members that follow each other are one input, and offsets count its bytes after
// decompression. Data that is damaged or cut short is an error, though a stream yields the
// records before the checksum that shows it. The option does nothing on writing.
func Decompress() Option { return Option{func(c *config) { c.read.Wrap = unpack.NewReader }} }

// StreamRest is [Decoder.Stream] for the rest of the cursor's current element, so that one pass
// reads a header by hand and then the records. It skips what d does not take, and goes on after a
// record that does not fit. An error that ends the loop also stops the cursor.
//
// Breaking out of the loop ends the cursor with no error: nothing more is read, later calls do
// nothing, and [Cursor.Close] returns nil. In a [Custom], it only ends the loop. The loop's body
// may read attributes with [Cursor.Attr], but must not move the cursor.
//
//go:noinline
func StreamRest[T any](d Decoder[T], c *Cursor) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		d.d.or((*T)(nil)).streamRest(c, func(record unsafe.Pointer, err error) bool { return yield(*(*T)(record), err) })
	}
}

// StreamRange yields those records of [Decoder.Stream] whose start tag begins at an offset from
// start up to but not including end, so that goroutines or machines can share one file. It reads
// the file's head and otherwise little beyond its range.
//
// Ranges that tile a file give exactly Stream's records, or else one of them ends with an error.
// If that is an [ErrSplit], the records of the ranges after it cannot be trusted either. All records
// must stand in elements of the same names and namespaces.
//
// Offsets in errors are the file's. A range that starts after the first record knows neither lines
// nor the numbers of its records: errors leave them out, and a [Custom] that calls [Cursor.Position]
// or [Cursor.Path] is an ErrSplit. A range that covers the whole file is just Stream.
//
//go:noinline
func StreamRange[T any](d Decoder[T], r io.ReaderAt, start, end int64, opts ...Option) iter.Seq2[T, error] {
	each := d.d.or((*T)(nil)).streamRange(r, start, end, opts)
	return func(yield func(T, error) bool) {
		each(func(record unsafe.Pointer, err error) bool { return yield(*(*T)(record), err) })
	}
}

// recordYield is the body of a loop over records. With an error, the record is a zero value.
type recordYield = func(record unsafe.Pointer, err error) bool

func (d *description) consumer(file string, yield recordYield) decode.Consumer {
	return func(record unsafe.Pointer, err *fault.Error) bool {
		if err != nil {
			return yield(d.node.Type.New(), public(err, file))
		}
		return yield(record, nil)
	}
}

func (d *description) streamRest(c *Cursor, yield recordYield) {
	c.core.Stream(d.planAt(c, true), d.consumer(c.file, yield))
}

//go:noinline
func (d *description) streamRange(r io.ReaderAt, start, end int64, opts []Option) func(recordYield) {
	o, name := configure(opts).read, ""
	if f, ok := r.(*os.File); ok && f != nil {
		name = f.Name()
	}
	return func(yield recordYield) {
		consume := d.consumer(name, yield)
		p, err := d.plan(true)
		switch {
		case err != nil:
			consume(nil, err)
		case r == nil:
			consume(nil, fault.New(fault.Definition, "StreamRange is given a nil reader"))
		case start < 0 || end < start:
			consume(nil, fault.New(fault.Definition, "StreamRange is given the range from %d to %d", start, end))
		default:
			decode.StreamRange(r, start, end, p, &o, consume)
		}
	}
}
