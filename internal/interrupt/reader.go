// Package interrupt makes reads and writes end when a context does, even while they are blocked.
//
// A call that may block runs on a goroutine of its own, with a buffer of its own, so that it can
// be left behind. A connection is woken through its deadline instead, and nothing is left.
package interrupt

import (
	"context"
	"io"
)

type reader struct {
	caller
	source io.Reader
	buffer []byte
}

// NewReader returns a reader of r that fails with ctx's error once ctx has ended.
func NewReader(ctx context.Context, r io.Reader) io.Reader {
	in := &reader{caller: caller{ctx: ctx, mayBlock: mayBlock(ctx, r)}, source: r}
	if conn, ok := r.(readDeadliner); ok {
		in.setDeadline = conn.SetReadDeadline
	}
	return in
}

func (r *reader) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	if !r.mayBlock {
		return r.source.Read(p)
	}
	if len(p) > len(r.buffer) {
		r.buffer = make([]byte, len(p))
	}
	buffer := r.buffer[:len(p)]
	n, err := r.call(func() (int, error) { return r.source.Read(buffer) })
	if n > 0 && n <= len(p) {
		copy(p, buffer[:n])
	}
	return n, err
}

type readerAt struct {
	ctx    context.Context
	source io.ReaderAt
}

// NewReaderAt is NewReader for random access.
func NewReaderAt(ctx context.Context, r io.ReaderAt) io.ReaderAt { return readerAt{ctx, r} }

func (r readerAt) ReadAt(p []byte, offset int64) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	if !mayBlock(r.ctx, r.source) {
		return r.source.ReadAt(p, offset)
	}
	buffer := make([]byte, len(p))
	c := caller{ctx: r.ctx}
	n, err := c.call(func() (int, error) { return r.source.ReadAt(buffer, offset) })
	if n > 0 && n <= len(p) {
		copy(p, buffer[:n])
	}
	return n, err
}
