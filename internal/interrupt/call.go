package interrupt

import (
	"bytes"
	"context"
	"io"
	"os"
	"runtime"
	"strings"
	"time"
)

type (
	readDeadliner  interface{ SetReadDeadline(time.Time) error }
	writeDeadliner interface{ SetWriteDeadline(time.Time) error }
)

// grace is how long a call may go on after the context has ended, before it is left behind. A call
// that is not blocked, such as the one that cancelled, is thus over when its caller goes on.
const grace = 20 * time.Millisecond

// caller makes the calls of one reader or writer.
type caller struct {
	ctx      context.Context
	mayBlock bool
	// setDeadline is nil if there is no deadline to set.
	setDeadline func(time.Time) error
}

// outcome is how a call ended. One that did not return panicked, or ended its goroutine.
type outcome struct {
	n        int
	err      error
	returned bool
	panicked any
}

// call returns what transfer does, or the context's error if the context ends first.
func (c *caller) call(transfer func() (int, error)) (int, error) {
	done := make(chan outcome, 1)
	go func() {
		var result outcome
		defer func() {
			result.panicked = recover()
			done <- result
		}()
		result.n, result.err = transfer()
		result.returned = true
	}()
	select {
	case result := <-done:
		return result.deliver()
	case <-c.ctx.Done():
	}

	if c.setDeadline != nil && c.setDeadline(time.Unix(1, 0)) == nil {
		defer c.setDeadline(time.Time{}) //nolint:errcheck // fails only if the connection is closed
	}
	select {
	case result := <-done:
		n, _ := result.deliver()
		return n, c.ctx.Err()
	case <-time.After(grace):
		return 0, c.ctx.Err()
	}
}

// deliver ends as the call did, on the caller's goroutine.
func (o outcome) deliver() (int, error) {
	if o.panicked != nil {
		panic(o.panicked)
	}
	if !o.returned {
		runtime.Goexit()
	}
	return o.n, o.err
}

// mayBlock reports whether a call on a reader or writer could outlast the context for long.
func mayBlock(ctx context.Context, stream any) bool {
	switch stream := stream.(type) {
	case *bytes.Reader, *bytes.Buffer, *strings.Reader, *strings.Builder:
		return false
	case *os.File:
		if info, err := stream.Stat(); err == nil && info.Mode().IsRegular() {
			return false
		}
	}
	return ctx.Done() != nil && stream != any(io.Discard)
}
