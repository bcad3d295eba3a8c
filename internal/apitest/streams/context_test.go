package streams_test

import (
	"context"
	"errors"
	"io"
	"iter"
	"net"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/xmlcomb/x"
)

func lastError[T any](records iter.Seq2[T, error]) (last error) {
	for _, last = range records {
	}
	return last
}

var allRecords = x.Child("r", x.Many(x.Child("rec", recordInside)))

// readPaths are the ways to read a flatDump from a reader.
var readPaths = map[string]func(r io.Reader, ctx x.Option) error{
	"Decode":     func(r io.Reader, ctx x.Option) error { _, err := allRecords.Decode(r, ctx); return err },
	"DecodeInto": func(r io.Reader, ctx x.Option) error { return allRecords.DecodeInto(r, new([]record), ctx) },
	"Validate":   func(r io.Reader, ctx x.Option) error { return allRecords.Validate(r, ctx) },
	"Ignore":     func(r io.Reader, ctx x.Option) error { _, err := x.Child("r", x.Ignore).Decode(r, ctx); return err },
	"Tree":       func(r io.Reader, ctx x.Option) error { _, err := x.Child("r", x.Tree).Decode(r, ctx); return err },
	"Stream":     func(r io.Reader, ctx x.Option) error { return lastError(flatRecords.Stream(r, ctx)) },
	"Workers":    func(r io.Reader, ctx x.Option) error { return lastError(flatRecords.Stream(r, ctx, x.Workers(2))) },
	"Decompress": func(r io.Reader, ctx x.Option) error { return allRecords.Validate(r, ctx, x.Decompress()) },
	"Charset":    func(r io.Reader, ctx x.Option) error { return allRecords.Validate(r, ctx, x.Charset("ISO-8859-1")) },
	"Lenient":    func(r io.Reader, ctx x.Option) error { return allRecords.Validate(r, ctx, x.Lenient()) },
	"StreamRest": func(r io.Reader, ctx x.Option) error {
		return lastError(x.StreamRest(flatRecords, x.NewCursor(r, ctx)))
	},
	"Skip": func(r io.Reader, ctx x.Option) error {
		c := x.NewCursor(r, ctx)
		c.Child("r", c.Skip)
		return c.Close()
	},
	"Token": func(r io.Reader, ctx x.Option) (err error) {
		for c := x.NewCursor(r, ctx); err == nil; {
			_, err = c.Token()
		}
		return err
	},
}

var unfinishedDump = strings.TrimSuffix(flatDump(5000), "</r>\n")

func TestContextEndsAnEndlessRead(t *testing.T) {
	for name, read := range readPaths {
		t.Run(name, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			late := 0
			endless := io.MultiReader(strings.NewReader(unfinishedDump), readFunc(func(p []byte) (int, error) {
				cancel()
				late++
				return copy(p, " "), nil
			}))
			wantError(t, read(endless, x.Context(ctx)), context.Canceled)
			wantEqual(t, late, 1)
			wantError(t, read(strings.NewReader(flatDump(1)), x.Context(ctx)), context.Canceled)
		})
	}
}

// In a bubble, time passes only once all is blocked, and a goroutine that is left behind fails the test.
func TestContextEndsABlockedRead(t *testing.T) {
	for name, read := range readPaths {
		for _, sent := range []string{"", "<r><rec", unfinishedDump} {
			t.Run(name, func(t *testing.T) {
				synctest.Test(t, func(t *testing.T) {
					ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
					defer cancel()
					ours, theirs := net.Pipe()
					wantError(t, read(pipeAfter(sent, ours), x.Context(ctx)), context.DeadlineExceeded)

					// The connection goes on working, and no read that was left behind takes its input.
					go func() { _, _ = io.WriteString(theirs, "more"); _ = theirs.Close() }()
					rest, err := io.ReadAll(ours)
					if err != nil || string(rest) != "more" {
						t.Errorf("read %q, %v afterwards", rest, err)
					}
				})
			})
		}
	}
}

// pipeAfter returns a connection that delivers a text first.
func pipeAfter(text string, conn net.Conn) io.Reader {
	type deadliner interface{ SetReadDeadline(time.Time) error }
	return struct {
		io.Reader
		deadliner
	}{io.MultiReader(strings.NewReader(text), conn), conn}
}

func TestContextLeavesBehindAReaderWithNoDeadline(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		r, w := io.Pipe()
		wantError(t, allRecords.Validate(r, x.Context(ctx)), context.DeadlineExceeded)
		wantEqual(t, w.Close(), nil)

		ctx, cancel = context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		doc, released := strings.NewReader(flatDump(2000)), make(chan struct{})
		defer close(released)
		file := readAtFunc(func(p []byte, offset int64) (int, error) {
			if offset > 100_000 {
				<-released
			}
			return doc.ReadAt(p, offset)
		})
		wantError(t, lastError(x.StreamRange(flatRecords, file, 50_000, 150_000, x.Context(ctx))), context.DeadlineExceeded)
	})
}

func TestNoRecordFollowsTheEndOfAContext(t *testing.T) {
	doc := flatDump(12_000)
	for name, stream := range map[string]func(ctx x.Option) iter.Seq2[record, error]{
		"Stream": func(ctx x.Option) iter.Seq2[record, error] { return flatRecords.Stream(strings.NewReader(doc), ctx) },
		"Workers": func(ctx x.Option) iter.Seq2[record, error] {
			return flatRecords.Stream(strings.NewReader(doc), ctx, x.Workers(2))
		},
		"StreamRange": func(ctx x.Option) iter.Seq2[record, error] {
			return x.StreamRange(flatRecords, strings.NewReader(doc), 1000, 1_000_000, ctx)
		},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		var after []error
		for r, err := range stream(x.Context(ctx)) {
			if ctx.Err() != nil {
				after = append(after, err)
			}
			if r.ID == 6000 {
				cancel()
			}
		}
		cancel()
		if len(after) != 1 || !errors.Is(after[0], context.Canceled) {
			t.Errorf("%s yields %d more, ending with %v", name, len(after), errors.Join(after...))
		}
	}
}

func TestContextEndsAReadFromMemory(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	seen := 0
	d := x.Child("r", x.Many(x.Child("rec", recordInside.Check(func(record) error {
		cancel()
		seen++
		return nil
	}))))
	_, err := d.DecodeString(flatDump(5000), x.Context(ctx))
	wantError(t, err, context.Canceled)
	if seen > 1000 {
		t.Errorf("%d records are read after the end", seen)
	}
}

func TestPanicOfAReaderReachesTheCaller(t *testing.T) {
	defer func() { wantEqual(t, recover(), any(errOwn)) }()
	_ = allRecords.Validate(readFunc(func([]byte) (int, error) { panic(errOwn) }), x.Context(t.Context()))
}
