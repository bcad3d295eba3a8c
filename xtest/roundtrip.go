package xtest

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/shape"
)

// RoundTrip checks that d reads back what it writes. For each of [Values] it decodes the compact
// form, the indented form and one of [Documents], from a reader that stops at random places.
// A failure is reported with t.Errorf, and shows the smallest value, its XML and the diff.
// It is also a failure if a [Use] fits nothing, or a Check or Convert accepts almost no draw.
//
// Unexported fields are compared, NaN equals NaN, times are instants, and nil lists and maps equal
// empty ones. Unless [Compare] is given, zero and negative zero differ and the pointers of a Ref
// must be shared as they were.
func RoundTrip[T any](t testing.TB, d x.Decoder[T], opts ...Option) {
	t.Helper()
	c := configure(opts)
	values := newSubject(d).values(c)
	generator := values.generator()
	if values.survey != nil {
		if err := values.survey.unusedGenerator(); err != nil {
			t.Errorf("xtest: %v", err)
		}
	}
	passed := values.holds(t, "the value does not survive a round trip", func(t *rapid.T) string {
		return values.check(t, generator.Draw(t, "value"), c.compare)
	})
	if !passed {
		return
	}
	if err := values.survey.starved(); err != nil {
		t.Errorf("xtest: %v", err)
	}
}

// holds runs a property, which returns how it fails or "", and reports the smallest failure to t.
func (s *source[T]) holds(t testing.TB, summary string, property func(*rapid.T) string) bool {
	t.Helper()
	run := &recorder{TB: t}
	var failure string
	if s.stuck.Load() == nil {
		rapid.Check(run, func(t *rapid.T) {
			// A draw or a check that panics must not leave an earlier failure behind.
			failure = ""
			failure = property(t)
			if failure != "" {
				// rapid only shrinks a failure whose message repeats, which one with addresses does not.
				t.Fatal(summary)
			}
		})
	}
	switch stuck := s.stuck.Load(); {
	case stuck != nil:
		t.Errorf("xtest: %v", *stuck)
	case failure != "":
		t.Errorf("xtest: %s\n%s", failure, strings.TrimSuffix(run.verdict, "\nFailed test output:"))
	case run.Failed():
		t.Errorf("xtest: %s\n%s", run.verdict, run.log.String())
	default:
		return true
	}
	return false
}

// check returns how v fails to come back, or "".
func (s *source[T]) check(t *rapid.T, v T, opts []cmp.Option) string {
	cuts := rapid.SliceOfN(rapid.IntRange(1, 64), 0, 8).Draw(t, "reads")
	var compact []byte
	for _, form := range [...]string{"compact", "indented", "respelled"} {
		var doc []byte
		var err error
		switch form {
		case "compact":
			compact, err = s.write(v)
			doc = compact
		case "indented":
			doc, err = s.write(v, x.Indent("  "))
		default:
			doc = s.spellings(compact).Draw(t, "document")
		}
		if err != nil {
			return fmt.Sprintf("Encode fails: %v\nvalue: %s", err, show(v))
		}
		report := func(problem string) string {
			return fmt.Sprintf("the %s XML does not read back\nvalue: %s\nXML:   %s\n%s", form, show(v), showXML(doc), problem)
		}
		got, err := s.d.Decode(&cutReader{rest: doc, cuts: cuts}, s.form)
		if err != nil {
			return report("Decode fails: " + err.Error())
		}
		diff := difference(v, got, opts)
		if diff != "" && form == "indented" && s.isFormattedTree(got, doc) {
			continue
		}
		if diff != "" {
			return report("diff (-written +read):\n" + diff)
		}
		if s.program.HasRefs && len(opts) == 0 {
			// Ids number the objects, so the same text means the same sharing.
			again, _ := s.write(got)
			if !bytes.Equal(again, compact) {
				return report("pointers are shared differently; what was read is written as\n       " + showXML(again))
			}
		}
	}
	return ""
}

// isFormattedTree reports whether what was read from an indented document may differ only in the
// white space that Indent puts into a Tree.
func (s *source[T]) isFormattedTree(read T, doc []byte) bool {
	if !slices.ContainsFunc(s.survey.nodes, func(n *shape.Node) bool { return n.Kind == shape.Tree }) {
		return false
	}
	again, _ := s.write(read, x.Indent("  "))
	return bytes.Equal(again, doc)
}

func showXML(doc []byte) string {
	if !utf8.Valid(doc) || bytes.ContainsAny(doc, "\r\ufeff") {
		return fmt.Sprintf("%q", doc)
	}
	return string(doc)
}

// cutReader gives its bytes in reads of the sizes in cuts, over and over; with none, all at once.
type cutReader struct {
	rest  []byte
	cuts  []int
	reads int
}

func (r *cutReader) Read(p []byte) (int, error) {
	if len(r.rest) == 0 {
		return 0, io.EOF
	}
	if len(r.cuts) > 0 {
		p = p[:min(len(p), r.cuts[r.reads%len(r.cuts)])]
	}
	n := copy(p, r.rest)
	r.rest, r.reads = r.rest[n:], r.reads+1
	return n, nil
}

// recorder takes rapid's verdict in the test's place, so that the test gets one report and goes on.
type recorder struct {
	testing.TB
	verdict string
	log     strings.Builder
}

func (r *recorder) Helper()                           {}
func (r *recorder) FailNow()                          {}
func (r *recorder) Failed() bool                      { return r.verdict != "" }
func (r *recorder) Errorf(format string, args ...any) { r.verdict = fmt.Sprintf(format, args...) }
func (r *recorder) Logf(format string, args ...any)   { fmt.Fprintf(&r.log, format+"\n", args...) }
func (r *recorder) Log(args ...any)                   { fmt.Fprintln(&r.log, args...) }
