// Package editing_test tests Edit and EditFile through the public API.
package editing_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

var marked = regexp.MustCompile(`(?s)«(.*?)¦(.*?)»`)

// edits checks an edit. In the document, «old¦new» marks what is to change.
func edits[T any](t *testing.T, d x.Decoder[T], document string, change func(*T), opts ...x.Option) {
	t.Helper()
	src, want := marked.ReplaceAllString(document, "$1"), marked.ReplaceAllString(document, "$2")
	got, err := apply(d, src, change, opts...)
	if err != nil || got != want {
		t.Errorf("from\n%s\ngot\n%s\nwant\n%s\nerror: %v", src, got, want, err)
	}
}

// refuses checks that an edit fails with an error that has each of the phrases.
func refuses[T any](t *testing.T, d x.Decoder[T], src string, change func(*T), phrases []string, opts ...x.Option) {
	t.Helper()
	got, err := apply(d, src, change, opts...)
	if !errors.Is(err, x.ErrValue) && !errors.Is(err, x.ErrDefinition) || got != "" {
		t.Errorf("got %s, %v; want a refusal", got, err)
		return
	}
	for _, phrase := range phrases {
		if !strings.Contains(err.Error(), phrase) {
			t.Errorf("the error %q lacks %q", err, phrase)
		}
	}
}

func saying(phrases ...string) []string { return phrases }

func apply[T any](d x.Decoder[T], src string, change func(*T), opts ...x.Option) (string, error) {
	out, err := x.Edit(d, []byte(src), func(v *T) error {
		change(v)
		return nil
	}, opts...)
	return string(out), err
}

func to[T any](value T) func(*T) { return func(v *T) { *v = value } }

func root[T any](d x.Decoder[T]) x.Decoder[T] { return x.Child("r", d) }

// two is a record of any two fields.
type two[A, B any] struct {
	A A
	B B
}

func both[A, B any](a x.Decoder[A], b x.Decoder[B]) x.Decoder[two[A, B]] {
	return x.Struct(func(r *two[A, B]) x.Fields { return x.Fields{a.Into(&r.A), b.Into(&r.B)} })
}

func inTurn[A, B any](a x.Decoder[A], b x.Decoder[B]) x.Decoder[two[A, B]] {
	return x.Sequence(func(r *two[A, B]) x.Fields { return x.Fields{a.Into(&r.A), b.Into(&r.B)} })
}

type (
	words   = two[string, string]
	numbers = two[int, int]
)

func word(name string) x.Decoder[string] { return x.Child(name, x.String).OrZero() }
func number(name string) x.Decoder[int]  { return x.Child(name, x.Int).OrZero() }
