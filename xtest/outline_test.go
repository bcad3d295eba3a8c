package xtest_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xtest"
)

func TestDocumentsKeepAChildAfterTheSequenceThatCouldTakeIt(t *testing.T) {
	type record struct{ Before, Middle, After int }
	d := x.Child("r", x.Struct(func(r *record) x.Fields {
		return x.Fields{
			x.Sequence(func(r *record) x.Fields {
				return x.Fields{x.Child("{}a", x.Int).OrZero().Into(&r.Before), x.Child("b", x.Int).Into(&r.Middle)}
			}).Into(r),
			x.Child("a", x.Int).Into(&r.After),
		}
	}))
	want := record{Middle: 1, After: 2}
	rapid.Check(t, func(t *rapid.T) {
		doc := xtest.Documents(d, want).Draw(t, "document")
		if got, err := d.DecodeBytes(doc); err != nil || got != want {
			t.Fatalf("%q reads as %v, %v", doc, got, err)
		}
	})
}
