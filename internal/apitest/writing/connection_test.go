package writing_test

import (
	"bufio"
	"context"
	"errors"
	"io"
	"net"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

func TestFlushSendsAllSoFar(t *testing.T) {
	var out strings.Builder
	w := x.NewWriter(bufio.NewWriter(&out))
	has := func(want string) {
		t.Helper()
		if err := w.Flush(); err != nil || out.String() != want {
			t.Errorf("got %s, %v; want %s", out.String(), err, want)
		}
	}
	has("")
	w.Child("s", func() {
		w.Namespace("p", "u")
		has(`<s xmlns:p="u">`)
		x.Child("m", x.Int).Write(w, 1)
		has(`<s xmlns:p="u"><m>1</m>`)
	})
	has(`<s xmlns:p="u"><m>1</m></s>`)
	if err := w.Close(); err != nil {
		t.Error(err)
	}
	fails(t, w.Flush(), x.ErrDefinition, "has ended")
}

func TestNoAttributeFollowsFlush(t *testing.T) {
	_, err := byHand(func(w *x.Writer) {
		_ = w.Flush() // Close reports it
		w.Attr("k", "v")
	})
	fails(t, err, x.ErrDefinition, "after the element's content")
}

func TestFlushSendsNothingAfterAnError(t *testing.T) {
	doc, _ := byHand(func(w *x.Writer) {
		w.Attr("k", "\x00")
		fails(t, w.Flush(), x.ErrValue, "U+0000")
	})
	if doc != "" {
		t.Errorf("sent %q", doc)
	}
}

func TestFlushInEveryEncoding(t *testing.T) {
	for _, label := range []string{"UTF-16", "ISO-2022-JP", "Shift_JIS"} {
		doc, err := byHand(func(w *x.Writer) {
			for range 3 {
				w.Text("日本")
				_ = w.Flush() // Close reports it
			}
		}, x.Charset(label))
		if got := read(t, x.Child("r", x.String), doc); err != nil || got != "日本日本日本" {
			t.Errorf("%s: got %q, %v", label, got, err)
		}
	}
}

func TestFlushWaitsForAChoice(t *testing.T) {
	first := custom(func(w *x.Writer, _ int) {
		w.Text("first")
		w.Fail(errors.Join(w.Flush(), errors.New("not this one")))
	})
	var out strings.Builder
	err := x.Child("r", x.OneOf(x.Child("a", first), x.Child("b", x.Int))).Encode(&out, 1)
	if err != nil || out.String() != "<r><b>1</b></r>" {
		t.Errorf("got %s, %v", out.String(), err)
	}
}

func TestFlushEach(t *testing.T) {
	out := httptest.NewRecorder()
	var seen []string
	err := x.Path("r/all/n", x.Int).EncodeStream(out, func(yield func(int, error) bool) {
		for n := range 2 {
			seen = append(seen, out.Body.String())
			yield(n, nil)
		}
		seen = append(seen, out.Body.String())
	}, x.FlushEach())
	want := []string{"<r><all>", "<r><all><n>0</n>", "<r><all><n>0</n><n>1</n>"}
	if err != nil || !slices.Equal(seen, want) || !out.Flushed || out.Body.String() != want[2]+"</all></r>" {
		t.Errorf("got %q, then %s, %v", seen, out.Body, err)
	}

	var empty strings.Builder
	err = x.Path("r/all/n", x.Int).EncodeStream(&empty, func(func(int, error) bool) {}, x.FlushEach())
	if err != nil || empty.String() != "<r><all></all></r>" {
		t.Errorf("got %s, %v", empty.String(), err)
	}
}

func TestContextEndsEveryWrite(t *testing.T) {
	const items = 100_000
	path := filepath.Join(t.TempDir(), "kept.xml")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	all := make([]int, items)
	for name, write := range map[string]func(item x.Decoder[int], option x.Option) error{
		"Append": func(item x.Decoder[int], option x.Option) error {
			_, err := x.Child("r", x.Many(item)).Append(nil, all, option)
			return err
		},
		"Encode": func(item x.Decoder[int], option x.Option) error {
			return x.Child("r", x.Many(item)).Encode(io.Discard, all, option)
		},
		"EncodeFile": func(item x.Decoder[int], option x.Option) error {
			return x.Child("r", x.Many(item)).EncodeFile(path, all, option)
		},
		"EncodeStream": func(item x.Decoder[int], option x.Option) error {
			return x.Child("r", item).EncodeStream(io.Discard, func(yield func(int, error) bool) {
				for i := 0; i < items && yield(i, nil); i++ {
				}
			}, option)
		},
		"Writer": func(item x.Decoder[int], option x.Option) error {
			_, err := byHand(func(w *x.Writer) { x.Many(item).Write(w, all) }, option)
			return err
		},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		written := 0
		item := x.Child("n", x.Int.Check(func(int) error {
			written++
			cancel()
			return nil
		}))
		if err := write(item, x.Context(ctx)); !errors.Is(err, context.Canceled) || written > items/10 {
			t.Errorf("%s: %v after %d items", name, err, written)
		}
		written = 0
		if err := write(item, x.Context(ctx)); !errors.Is(err, context.Canceled) || written > 0 {
			t.Errorf("%s, ended beforehand: %v after %d items", name, err, written)
		}
		cancel()
	}
	if kept, err := os.ReadFile(path); err != nil || string(kept) != "old" {
		t.Errorf("the file has %q, %v", kept, err)
	}
}

func TestContextWakesABlockedFlush(t *testing.T) {
	for _, wrap := range []func(io.Writer) io.Writer{
		func(conn io.Writer) io.Writer { return conn },
		func(conn io.Writer) io.Writer { return bufio.NewWriter(conn) },
	} {
		near, far := net.Pipe()
		ctx, cancel := context.WithCancel(t.Context())
		go func() {
			// The write blocks with all but one of its bytes unread.
			_, _ = far.Read(make([]byte, 1))
			cancel()
		}()
		w := x.NewWriter(wrap(near), x.Context(ctx))
		w.Child("stream", func() {
			if err := w.Flush(); !errors.Is(err, context.Canceled) {
				t.Errorf("got %v", err)
			}
		})
		if err := errors.Join(w.Close(), near.Close(), far.Close()); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}
