package interrupt

import (
	"context"
	"io"
)

type writer struct {
	caller
	sink   io.Writer
	buffer []byte
}

// NewWriter returns a writer to w that fails with ctx's error once ctx has ended.
func NewWriter(ctx context.Context, w io.Writer) io.Writer {
	out := &writer{caller: caller{ctx: ctx, mayBlock: mayBlock(ctx, w)}, sink: w}
	if conn, ok := w.(writeDeadliner); ok {
		out.setDeadline = conn.SetWriteDeadline
	}
	return out
}

func (w *writer) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	if !w.mayBlock {
		return w.sink.Write(p)
	}
	w.buffer = append(w.buffer[:0], p...)
	return w.call(func() (int, error) { return w.sink.Write(w.buffer) })
}
