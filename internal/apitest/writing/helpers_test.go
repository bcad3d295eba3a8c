// Package writing_test tests writing through the public API.
package writing_test

import (
	"encoding/xml"
	"errors"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

var document = x.Child("*", x.Tree)

func read[T any](t *testing.T, d x.Decoder[T], doc string, opts ...x.Option) T {
	t.Helper()
	v, err := d.DecodeString(doc, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func writes[T any](t *testing.T, d x.Decoder[T], v T, want string, opts ...x.Option) {
	t.Helper()
	got, err := d.Append(nil, v, opts...)
	if err != nil || string(got) != want {
		t.Errorf("got  %s, %v\nwant %s", got, err, want)
	}
}

// rewrites reads doc and writes it again.
func rewrites[T any](t *testing.T, d x.Decoder[T], doc, want string, opts ...x.Option) {
	t.Helper()
	writes(t, d, read(t, d, doc, opts...), want, opts...)
}

func fails(t *testing.T, err, kind error, message string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), message) {
		t.Errorf("got %v; want %v with %q", err, kind, message)
	}
}

func refuses[T any](t *testing.T, d x.Decoder[T], v T, kind error, message string, opts ...x.Option) {
	t.Helper()
	_, err := d.Append(nil, v, opts...)
	fails(t, err, kind, message)
}

// byHand returns the document whose root, r, write fills.
func byHand(write func(*x.Writer), opts ...x.Option) (string, error) {
	var out strings.Builder
	w := x.NewWriter(&out, opts...)
	w.Child("r", func() { write(w) })
	err := w.Close()
	return out.String(), err
}

func handWrites(t *testing.T, write func(*x.Writer), want string, opts ...x.Option) {
	t.Helper()
	if got, err := byHand(write, opts...); err != nil || got != want {
		t.Errorf("got  %s, %v\nwant %s", got, err, want)
	}
}

func attr(space, local, value string) xml.Attr {
	return xml.Attr{Name: xml.Name{Space: space, Local: local}, Value: value}
}

type pair[A, B any] struct {
	A A
	B B
}

func both[A, B any](a x.Decoder[A], b x.Decoder[B]) x.Decoder[pair[A, B]] {
	return x.Struct(func(p *pair[A, B]) x.Fields { return x.Fields{a.Into(&p.A), b.Into(&p.B)} })
}

func custom[T any](write func(*x.Writer, T)) x.Decoder[T] {
	return x.Custom(func(*x.Cursor) (zero T) { return zero }, write)
}
