package xtest

import (
	"bytes"
	"errors"
	"fmt"
	"testing"
	"unsafe"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// Edits checks the laws of [x.Edit] for d. It draws one of [Documents], gives its elements unknown
// attributes and children where d passes over them, and makes random changes to the value: new
// scalars and records, and items that are inserted, removed and moved.
//
//   - With no change, the output is the input.
//   - The output decodes to the changed value. Edit may refuse only a value that Encode would not
//     bring back either, or one that the document's spelling or unknown content stands in the way of.
//   - An element that has not changed keeps its bytes, and unknown content stays in its element.
//
// Values are drawn and compared, and failures reported, as by [RoundTrip].
func Edits[T any](t testing.TB, d x.Decoder[T], opts ...Option) {
	t.Helper()
	c := configure(opts)
	values := newSubject(d).values(c)
	generator := values.generator()
	values.holds(t, "an edit breaks a law", func(t *rapid.T) string {
		return values.checkEdit(t, generator.Draw(t, "value"), generator.Draw(t, "other value"), c.compare)
	})
}

// checkEdit returns how an edit of a document of v breaks a law, or "". New parts come from other.
func (s *source[T]) checkEdit(t *rapid.T, v, other T, opts []cmp.Option) string {
	written, err := s.write(v)
	if err != nil {
		return fmt.Sprintf("Encode fails: %v\nvalue: %s", err, show(v))
	}
	src, marked := s.markedDocument(t, written, func(got T) bool { return difference(v, got, opts) == "" })
	report := func(out []byte, format string, args ...any) string {
		return fmt.Sprintf("%s\ninput:  %s\noutput: %s", fmt.Sprintf(format, args...), showXML(asText(src)), showXML(asText(out)))
	}
	out, err := x.Edit(s.d, src, func(*T) error { return nil }, s.form)
	if err != nil || !bytes.Equal(out, src) {
		return report(out, "with no change, Edit does not return its input; its error is %v", err)
	}

	var changed T
	changes := newChanges(t, shape.Of(s.d), unsafe.Pointer(&other))
	out, editErr := x.Edit(s.d, src, func(v *T) error {
		changes.apply(unsafe.Pointer(v))
		changed = *v
		return nil
	}, s.form)
	rewritten, isSound := s.roundTrips(changed, opts)
	isRefusal := errors.Is(editErr, x.ErrValue) || errors.Is(editErr, x.ErrDefinition)
	switch {
	case isRefusal && (!isSound || s.editsPlainly(written, changed)):
		return ""
	case editErr != nil:
		return report(nil, "Edit fails: %v\nchanged value: %s\nEncode writes: %s", editErr, show(changed), showXML(rewritten))
	}
	got, err := s.d.DecodeBytes(out, s.form)
	if err != nil {
		return report(out, "Decode fails on the output: %v", err)
	}
	if diff := difference(changed, got, opts); diff != "" {
		return report(out, "the output does not decode to the changed value (-changed +read):\n%s", diff)
	}
	if marked == nil {
		return ""
	}
	// With one small change, what Encode writes shows which elements are as they were.
	var after *element
	if changes.isOneSmall && isSound && !s.program.HasRefs {
		after, _ = outline(s.program, rewritten, false)
	}
	if problem := marked.check(src, out, after); problem != "" {
		return report(out, "%s\nchanged value: %s", problem, show(changed))
	}
	return ""
}

// editsPlainly reports whether a refusal was due to the document's spelling or unknown content.
func (s *source[T]) editsPlainly(written []byte, changed T) bool {
	_, err := x.Edit(s.d, written, func(v *T) error {
		*v = changed
		return nil
	}, s.form)
	return err == nil
}

// roundTrips returns what Encode writes for v, and whether that reads back as v.
func (s *source[T]) roundTrips(v T, opts []cmp.Option) (written []byte, ok bool) {
	written, err := s.write(v)
	if err != nil {
		return nil, false
	}
	got, err := s.d.DecodeBytes(written, s.form)
	return written, err == nil && difference(v, got, opts) == ""
}

// markedDocument draws a spelling of a written document, with marks if it still reads as it should.
func (s *source[T]) markedDocument(t *rapid.T, written []byte, isRight func(T) bool) ([]byte, *marks) {
	doc, err := outline(s.program, written, s.program.HasRefs && inspectsRefs(shape.Of(s.d)))
	if err == nil && pick(t, 4, "unknown content") < 3 {
		m, fresh := markAll(t, doc), "q"
		for bytes.Contains(written, []byte(fresh)) {
			fresh += "q"
		}
		src := (&speller{t: t, fresh: fresh}).document(doc)
		if got, err := s.d.DecodeBytes(src, s.form); err == nil && isRight(got) {
			return src, m
		}
	}
	if pick(t, 3, "indented") == 2 {
		got, _ := s.d.DecodeBytes(written, s.form)
		if indented, err := s.write(got, x.Indent("  ")); err == nil {
			return indented, nil
		}
	}
	return s.spellings(written).Draw(t, "document"), nil
}

// asText returns a document in UTF-8, for a reader.
func asText(doc []byte) []byte {
	original, err := scan.NewOriginal(doc, new(scan.Options))
	if err != nil {
		return doc
	}
	return original.Text
}
