package xtest_test

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xtest"
)

func wantEach[T any](t *testing.T, values []T, kinds map[string]func(T) bool) {
	t.Helper()
	for kind, is := range kinds {
		if !slices.ContainsFunc(values, is) {
			t.Errorf("no %s among %d values", kind, len(values))
		}
	}
}

func TestValuesAreAwkward(t *testing.T) {
	kinds := map[string]func(scalars) bool{
		"empty string":      func(s scalars) bool { return s.exact == "" },
		"edge white space":  func(s scalars) bool { return strings.HasPrefix(s.exact, " ") },
		"lowest integer":    func(s scalars) bool { return s.small == math.MinInt8 },
		"highest integer":   func(s scalars) bool { return s.big == math.MaxUint64 },
		"NaN":               func(s scalars) bool { return math.IsNaN(s.double) },
		"infinity":          func(s scalars) bool { return math.IsInf(s.double, -1) },
		"negative zero":     func(s scalars) bool { return s.double == 0 && math.Signbit(s.double) },
		"odd zone":          func(s scalars) bool { _, offset := s.at.Zone(); return offset%3600 != 0 },
		"name in namespace": func(s scalars) bool { return s.name.Space != "" },
	}
	for _, text := range []string{"]]>", "&", `"`, "'", "\r", "\t", "😀"} {
		kinds[fmt.Sprintf("%q", text)] = func(s scalars) bool { return strings.Contains(s.exact, text) }
	}
	wantEach(t, sample(xtest.Values(scalarsInside), 500), kinds)
}

func TestValuesKeepToTheDescription(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := xtest.Values(scalarsInside).Draw(t, "scalars")
		hour, minute, second := s.day.Clock()
		if s.unmapped != 0 || s.level != 1 && s.level != 2 || strings.Trim(s.trimmed, " \t\r\n") != s.trimmed ||
			hour+minute+second != 0 || !s.stamp.Equal(s.stamp.Truncate(time.Minute)) {
			t.Fatalf("%+v", s)
		}
		if list := xtest.Values(x.ManyN(x.Child("i", x.Int), 2, 3)).Draw(t, "list"); len(list) < 2 || len(list) > 3 {
			t.Fatalf("%d items", len(list))
		}
	})
}

func TestValuesShareAndCycle(t *testing.T) {
	wantEach(t, sample(xtest.Values(graph), 100), map[string]func([]*vertex) bool{
		"sharing": func(vs []*vertex) bool { return len(vs) > 1 && slices.Contains(vs[1:], vs[0]) },
		"cycle":   func(vs []*vertex) bool { return len(vs) > 0 && slices.Contains(vs[0].Edges, vs[0]) },
	})
}

func TestRecursionIsBounded(t *testing.T) {
	type sum struct{ Left, Right any }
	// The alternative that recurs comes first, so drawing must look for the way out.
	expression := x.Recursive(func(self x.Decoder[any]) x.Decoder[any] {
		return x.OneOf(x.As[any](x.Child("sum", x.Struct(func(s *sum) x.Fields {
			return x.Fields{x.Child("left", self).Into(&s.Left), x.Child("right", self).Into(&s.Right)}
		}))), x.As[any](x.Child("n", x.Int)))
	})
	var depth func(any) int
	depth = func(v any) int {
		if s, ok := v.(sum); ok {
			return 1 + max(depth(s.Left), depth(s.Right))
		}
		return 0
	}
	deepest := 0
	for _, v := range sample(xtest.Values(expression), 200) {
		deepest = max(deepest, depth(v))
	}
	if deepest != 4 {
		t.Errorf("the deepest value has %d levels, want 4", deepest)
	}
}

type order struct {
	ID, Note, Text string
	A, B           []int
}

var orderDocument = x.Child("{urn:o}order", x.Struct(func(o *order) x.Fields {
	return x.Fields{
		x.Attr("id", x.String).Into(&o.ID),
		x.Attr("note", x.String).Into(&o.Note),
		x.Child("text", x.String).Into(&o.Text),
		x.Many(x.Child("a", x.Int)).Into(&o.A),
		x.Many(x.Child("b", x.Int)).Into(&o.B),
		x.Child("end", x.Ignore).Into(&struct{}{}),
	}
}))

func TestDocumentsVary(t *testing.T) {
	want := order{ID: "1", Note: "n", Text: "one\ntwo", A: []int{1, 2}, B: []int{3, 4}}
	docs := sample(xtest.Documents(orderDocument, want), 500)
	for _, doc := range docs {
		got, err := orderDocument.DecodeBytes(doc, x.Strict(), x.RejectUnknown())
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Fatalf("%q: %v\n%s", doc, err, diff)
		}
	}
	kinds := map[string]func([]byte) bool{
		"UTF-16LE": func(doc []byte) bool { return bytes.HasPrefix(doc, []byte{0xFF, 0xFE}) },
		"UTF-16BE": func(doc []byte) bool { return bytes.HasPrefix(doc, []byte{0xFE, 0xFF}) },
	}
	for kind, pattern := range map[string]string{
		"attribute order": `(?s)note\s*=.*id\s*=`, "single quotes": `id='1'`, "prefix": `<\w+:order`, "default namespace": `xmlns="urn:o"`,
		"decimal reference": `&#\d+;`, "hexadecimal reference": `&#x`, "CDATA split": `\]\]>\w`, "comment": `<!--`, "instruction": `<\?p`,
		"padded number": `<a>\s+1`, "space between children": `</a>\s+<`, "reordering": `(?s)<b>.*<text>`, "interleaving": `(?s)<a>.*<b>.*<a>`,
		"empty-element tag": `<end/>`, "end tag": `</end>`, "CR LF": `one\r\ntwo`, "byte-order mark": "^\ufeff", "declaration": `<\?xml `,
	} {
		kinds[kind] = regexp.MustCompile(pattern).Match
	}
	wantEach(t, docs, kinds)
}

func TestDocumentsOfAnUnwritableValue(t *testing.T) {
	defer func() {
		if message := fmt.Sprint(recover()); !strings.Contains(message, "cannot write the value") {
			t.Errorf("got %s", message)
		}
	}()
	xtest.Documents(x.Child("s", x.String), "\x00").Example()
}
