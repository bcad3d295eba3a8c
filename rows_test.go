package x_test

import (
	"bytes"
	"errors"
	"io"
	"iter"
	"reflect"
	"runtime/debug"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/xmlcomb/x"
)

// Each call of a row function is one row of a table: a failure names the caller's line.

const rowXSI = `xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"`

var (
	errRowOwn = errors.New("the caller's own error")
	rowKinds  = []error{x.ErrSyntax, x.ErrMissing, x.ErrUnexpected, x.ErrValue, x.ErrLimit, x.ErrDefinition}
)

type rowPerson struct {
	ID   int
	Name string
	Age  *int
	Tags []string
}

var (
	rowPersonInside = x.Struct(func(p *rowPerson) x.Fields {
		return x.Fields{
			x.Attr("id", x.Int).Into(&p.ID),
			x.Child("name", x.String).Into(&p.Name),
			x.Optional(x.Child("age", x.Int)).Into(&p.Age),
			x.Many(x.Child("tag", x.String)).Into(&p.Tags),
		}
	})
	rowPersonChild = x.Child("person", rowPersonInside)
	rowPeople      = x.Child("people", x.Many(rowPersonChild))
)

// rowPair is a record of any two fields.
type rowPair[A, B any] struct {
	A A
	B B
}

func rowOf[A, B any](a A, b B) rowPair[A, B] { return rowPair[A, B]{a, b} }

func rowStruct[A, B any](a x.Decoder[A], b x.Decoder[B]) x.Decoder[rowPair[A, B]] {
	return x.Struct(func(p *rowPair[A, B]) x.Fields { return x.Fields{a.Into(&p.A), b.Into(&p.B)} })
}

func rowSequence[A, B any](a x.Decoder[A], b x.Decoder[B]) x.Decoder[rowPair[A, B]] {
	return x.Sequence(func(p *rowPair[A, B]) x.Fields { return x.Fields{a.Into(&p.A), b.Into(&p.B)} })
}

// rowRoot describes a root <r> that holds two fields.
func rowRoot[A, B any](a x.Decoder[A], b x.Decoder[B]) x.Decoder[rowPair[A, B]] {
	return x.Child("r", rowStruct(a, b))
}

func rowPositive(n int) error {
	if n <= 0 {
		return errRowOwn
	}
	return nil
}

// rowReaders yields a document whole, and a byte at a time.
func rowReaders(doc string) iter.Seq2[string, io.Reader] {
	return func(yield func(string, io.Reader) bool) {
		_ = yield("a reader", strings.NewReader(doc)) && yield("a one-byte reader", iotest.OneByteReader(strings.NewReader(doc)))
	}
}

func rowDiff(want, got any, opts ...cmp.Option) string {
	return cmp.Diff(want, got, append(opts, cmpopts.EquateNaNs(), cmp.Exporter(func(reflect.Type) bool { return true }))...)
}

func rowEqual[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := rowDiff(want, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

// rowSurvive turns a panic into the failure of one row.
func rowSurvive(t *testing.T) {
	if r := recover(); r != nil {
		t.Errorf("panic: %v\n%s", r, debug.Stack())
	}
}

// rowKind checks that err is an *x.Error of this kind and no other, and returns it.
func rowKind(t *testing.T, err, kind error) *x.Error {
	t.Helper()
	located, ok := errors.AsType[*x.Error](err)
	if !ok || !errors.Is(err, kind) {
		t.Errorf("got %T %v, want an *x.Error that is %q", err, err, kind)
		return &x.Error{Err: err}
	}
	var kinds []error
	for _, k := range rowKinds {
		if errors.Is(err, k) {
			kinds = append(kinds, k)
		}
	}
	if len(kinds) > 1 {
		t.Errorf("%v has several kinds: %q", err, kinds)
	}
	return located
}

// rowDecode decodes from memory and from both readers, and checks that they and Validate agree.
func rowDecode[T any](t *testing.T, d x.Decoder[T], doc string, opts ...x.Option) (T, error) {
	t.Helper()
	v, err := d.DecodeString(doc, opts...)
	for source, r := range rowReaders(doc) {
		got, gotErr := d.Decode(r, opts...)
		if diff := rowDiff(v, got); diff != "" || (err == nil) != (gotErr == nil) || err != nil && err.Error() != gotErr.Error() {
			t.Errorf("%s\nfrom memory: %v\nfrom %s: %v\n%s", doc, err, source, gotErr, diff)
		}
	}
	if all := d.Validate(strings.NewReader(doc), opts...); (err == nil) != (all == nil) || err != nil && !strings.HasPrefix(all.Error(), err.Error()) {
		t.Errorf("%s\nDecode: %v\nValidate: %v", doc, err, all)
	}
	return v, err
}

// rowOnlyReads checks that doc decodes to want.
func rowOnlyReads[T any](t *testing.T, d x.Decoder[T], doc string, want T, opts ...x.Option) {
	t.Helper()
	defer rowSurvive(t)
	if got, err := rowDecode(t, d, doc, opts...); err != nil {
		t.Errorf("%s: %v", doc, err)
	} else if diff := rowDiff(want, got); diff != "" {
		t.Errorf("%s (-want +got)\n%s", doc, diff)
	}
}

// rowReads checks that doc decodes to want, and that want survives being written.
func rowReads[T any](t *testing.T, d x.Decoder[T], doc string, want T, opts ...x.Option) {
	t.Helper()
	rowOnlyReads(t, d, doc, want, opts...)
	rowTrip(t, d, want, opts...)
}

// rowTrip checks that v reads back, compact and indented, with nothing unclaimed.
func rowTrip[T any](t *testing.T, d x.Decoder[T], v T, opts ...x.Option) {
	t.Helper()
	defer rowSurvive(t)
	for _, layout := range []x.Option{{}, x.Indent("  ")} {
		out, err := d.Append(nil, v, append(opts, layout)...)
		if err != nil {
			t.Errorf("writing %+v: %v", v, err)
			return
		}
		got, err := d.DecodeBytes(out, append(opts, x.Strict(), x.RejectUnknown())...)
		if diff := rowDiff(v, got, cmpopts.EquateEmpty()); err != nil || diff != "" {
			t.Errorf("wrote %s\nwhich reads back with the error %v (-want +got)\n%s", out, err, diff)
			return
		}
	}
}

// rowWrites checks that v is written exactly as doc.
func rowWrites[T any](t *testing.T, d x.Decoder[T], v T, doc string, opts ...x.Option) {
	t.Helper()
	defer rowSurvive(t)
	var sent bytes.Buffer
	if err := d.Encode(&sent, v, opts...); err != nil || sent.String() != doc {
		t.Errorf("Encode: %v\n got %s\nwant %s", err, &sent, doc)
	} else if out, err := d.Append([]byte("^"), v, opts...); err != nil || string(out) != "^"+doc {
		t.Errorf("Append: %v\n got %s\nwant ^%s", err, out, doc)
	}
}

// rowSpells checks that doc and v are each other's translation.
func rowSpells[T any](t *testing.T, d x.Decoder[T], doc string, v T, opts ...x.Option) {
	t.Helper()
	rowReads(t, d, doc, v, opts...)
	rowWrites(t, d, v, doc, opts...)
}

// rowRefuses checks that doc fails with a located error of the kind.
func rowRefuses[T any](t *testing.T, d x.Decoder[T], doc string, kind error, opts ...x.Option) (located *x.Error) {
	t.Helper()
	defer rowSurvive(t)
	located = new(x.Error)
	v, err := rowDecode(t, d, doc, opts...)
	if err == nil {
		t.Errorf("%s reads as %+v, want %q", doc, v, kind)
	} else if located = rowKind(t, err, kind); located.Err != err && (located.Line < 1 || located.Column < 1) { //nolint:errorlint // identity
		t.Errorf("%s: %v has no position", doc, err)
	}
	return located
}

// rowUnwritable checks that writing v fails with the kind.
func rowUnwritable[T any](t *testing.T, d x.Decoder[T], v T, kind error, opts ...x.Option) (located *x.Error) {
	t.Helper()
	defer rowSurvive(t)
	out, err := d.Append(nil, v, opts...)
	if err == nil {
		t.Errorf("wrote %s, want %q", out, kind)
		return new(x.Error)
	}
	return rowKind(t, err, kind)
}

// rowLawful checks the round-trip law where either outcome is right: v is refused, or reads back.
func rowLawful[T any](t *testing.T, d x.Decoder[T], v T, opts ...x.Option) {
	t.Helper()
	defer rowSurvive(t)
	if _, err := d.Append(nil, v, opts...); err == nil {
		rowTrip(t, d, v, opts...)
	} else if !errors.Is(err, x.ErrDefinition) {
		_ = rowKind(t, err, x.ErrValue)
	}
}

// rowMentions checks that an error's message holds each of the parts.
func rowMentions(t *testing.T, err *x.Error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("%q does not mention %q", err, part)
		}
	}
}

// rowRecords yields values, as EncodeStream takes them.
func rowRecords[T any](values ...T) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for _, v := range values {
			if !yield(v, nil) {
				return
			}
		}
	}
}
