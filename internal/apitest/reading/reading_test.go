// Package reading_test holds decoding to its promises about memory, shared plans, growth and messages.
package reading_test

import (
	"errors"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/xmlcomb/x"
)

const xsi = `xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"`

// pair is a record of any two fields.
type pair[A, B any] struct {
	A A
	B B
}

func both[A, B any](a x.Decoder[A], b x.Decoder[B]) x.Decoder[pair[A, B]] {
	return x.Struct(func(p *pair[A, B]) x.Fields { return x.Fields{a.Into(&p.A), b.Into(&p.B)} })
}

func inOrder[A, B any](a x.Decoder[A], b x.Decoder[B]) x.Decoder[pair[A, B]] {
	return x.Sequence(func(p *pair[A, B]) x.Fields { return x.Fields{a.Into(&p.A), b.Into(&p.B)} })
}

func mustRead[T any](t *testing.T, d x.Decoder[T], doc string, opts ...x.Option) T {
	t.Helper()
	v, err := d.DecodeString(doc, opts...)
	if err != nil {
		t.Fatalf("%.200s: %v", doc, err)
	}
	return v
}

// reads checks the value of a document, whole in memory and a byte at a time.
func reads[T any](t *testing.T, d x.Decoder[T], doc string, want T, opts ...x.Option) {
	t.Helper()
	slowly, err := d.Decode(iotest.OneByteReader(strings.NewReader(doc)), opts...)
	if got := mustRead(t, d, doc, opts...); err != nil || !reflect.DeepEqual(got, want) || !reflect.DeepEqual(slowly, want) {
		t.Errorf("%.200s\nreads as %+v, and slowly as %+v, %v; want %+v", doc, got, slowly, err, want)
	}
}

// refusal returns the error for a document, which must be of the kind and hold the text.
func refusal[T any](t *testing.T, d x.Decoder[T], doc string, kind error, text string, opts ...x.Option) string {
	t.Helper()
	_, err := d.DecodeString(doc, opts...)
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), text) {
		t.Errorf("%.200s\ngot %v; want %q with %q", doc, err, kind, text)
		return ""
	}
	if _, slowly := d.Decode(iotest.OneByteReader(strings.NewReader(doc)), opts...); slowly == nil || slowly.Error() != err.Error() {
		t.Errorf("%.200s\ngot %v, but slowly %v", doc, err, slowly)
	}
	return err.Error()
}
