package encode_test

import (
	"encoding/xml"
	"errors"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/encode"
)

func writes[T any](t *testing.T, d x.Decoder[T], v T, want string) {
	t.Helper()
	doc, err := d.Append(nil, v)
	if err != nil || string(doc) != want {
		t.Fatalf("got %s, %v; want %s", doc, err, want)
	}
	if got, err := d.DecodeBytes(doc); err != nil || !reflect.DeepEqual(got, v) {
		t.Errorf("%s reads back as %v, %v; want %v", doc, got, err, v)
	}
}

func hasNoForm[T any](t *testing.T, d x.Decoder[T], v T, message string) {
	t.Helper()
	doc, err := d.Append(nil, v)
	if !errors.Is(err, x.ErrValue) || !encode.IsFormless(err) || !strings.Contains(err.Error(), message) {
		t.Errorf("got %s, %v; want an error with %q", doc, err, message)
	}
}

func TestAlternativeIsTurnedDownBeforeItWrites(t *testing.T) {
	last := x.As[any](x.String)
	for name, first := range map[string]x.Decoder[any]{
		"attribute": x.As[any](x.Attr("n", x.Int)),
		"child":     x.As[any](x.Child("n", x.Int)),
		"path":      x.As[any](x.Path("p", x.Attr("n", x.Int))),
		"text":      x.As[any](x.Int),
		"checked":   x.As[any](x.Attr("n", x.Int)).Check(func(any) error { return nil }).CDATA(),
		"choice":    x.As[any](x.OneOf(x.Child("m", x.Int), x.Child("n", x.Int))),
	} {
		t.Run(name, func(t *testing.T) {
			writes(t, x.OneOf(x.Child("a", first), x.Child("b", last)), "s", "<b>s</b>")
			writes(t, x.Child("r", x.OneOf(x.When("k", "a", first), x.When("k", "b", last))), "s", `<r k="b">s</r>`)
		})
	}
}

func TestKeysThatReadBackAsOneAreRefused(t *testing.T) {
	trimmed := x.Child("r", x.Map("e", x.Attr("k", x.Trimmed), x.Int))
	hasNoForm(t, trimmed, map[string]int{"a": 1, "a\r": 2}, "two keys")
	writes(t, trimmed, map[string]int{"a b": 1, "a  b": 2}, `<r><e k="a  b">2</e><e k="a b">1</e></r>`)
	hasNoForm(t, x.Child("r", x.Map("e", x.Child("k", x.Collapsed), x.Attr("v", x.Int))), map[string]int{"a b": 1, "a  b": 2}, "two keys")
	noon := time.Date(2020, 1, 1, 12, 0, 0, 0, time.UTC)
	hasNoForm(t, x.Child("r", x.Map("e", x.Attr("k", x.Date), x.Int)), map[time.Time]int{noon: 1, noon.Add(time.Hour): 2}, "two keys")
}

func TestNilThatAnotherPartWouldReadIsRefused(t *testing.T) {
	type record struct {
		Text  *string
		Attrs []xml.Attr
	}
	text := func(r *record) x.Fields { return x.Fields{x.Optional(x.String).Into(&r.Text)} }
	open := func(r *record) x.Fields { return append(text(r), x.OtherAttrs.Into(&r.Attrs)) }
	hasNoForm(t, x.Child("r", x.Struct(open)), record{}, "xsi:nil")
	hasNoForm(t, x.Child("r", x.Optional(x.Child("c", x.Struct(text)))), &record{}, "xsi:nil")
	hasNoForm(t, x.Child("r", x.Nillable(x.Nillable(x.Int))), new(*int), "xsi:nil")
}

func TestErrorIsThatOfTheAlternativeThatTookTheValue(t *testing.T) {
	only := func(want string, d x.Decoder[string]) x.Decoder[string] {
		return d.Check(func(s string) error {
			if s != want {
				return errors.New("another word")
			}
			return nil
		})
	}
	hasNoForm(t, x.Child("r", x.Many(x.OneOf(only("a", x.Child("w", x.String)), only("b", x.String)))), []string{"b", "b"}, "in a row")

	_, err := x.OneOf(only("a", x.Child("w", x.String)), only("b", x.Child("w", x.String))).Append(nil, "b")
	if err == nil || encode.IsFormless(err) || !strings.Contains(err.Error(), "another field or alternative would take it") {
		t.Errorf("got %v", err)
	}
}

func TestWritingDoesNotAllocateForEachElement(t *testing.T) {
	d := x.Child("r", x.Many(x.Child("i", x.Attr("n", x.Int))))
	items, buffer := make([]int, 1000), make([]byte, 0, 1<<16)
	if allocs := testing.AllocsPerRun(20, func() { _, _ = d.Append(buffer, items) }); allocs > 50 {
		t.Errorf("%v allocations for %d elements", allocs, len(items))
	}
}

func TestWritingATreeDoesNotAllocateForEachNode(t *testing.T) {
	d := x.Child("*", x.Tree)
	n, err := d.DecodeString(`<r xmlns:p="u">` + strings.Repeat(`<p:a k="1" p:k="2">t<b/></p:a>`, 1000) + `</r>`)
	if err != nil {
		t.Fatal(err)
	}
	buffer := make([]byte, 0, 1<<16)
	if allocs := testing.AllocsPerRun(20, func() { _, _ = d.Append(buffer, n) }); allocs > 50 {
		t.Errorf("%v allocations for 1000 elements", allocs)
	}
}

func TestIndentedCommentsBeforeTheRoot(t *testing.T) {
	var out strings.Builder
	w := x.NewWriter(&out, x.Indent(" "))
	w.Comment("a")
	w.Comment("b")
	w.Child("r", nil)
	if err, want := w.Close(), "<!--a-->\n<!--b-->\n<r/>"; err != nil || out.String() != want {
		t.Errorf("got %q, %v; want %q", out.String(), err, want)
	}
}

func TestErrorsSayWhereAndWhatToDo(t *testing.T) {
	_, otherType := x.Child("a", x.OneOf(x.As[any](x.Child("b", x.Int)))).Append(nil, "s")
	_, unbound := x.Child("a", x.Attr("p:b", x.Int)).Append(nil, 1)
	for want, err := range map[string]error{
		"/a: no alternative writes a string": otherType,
		"/a/@p:b: ":                          unbound,
		"/a/b/c: Many needs":                 x.Path("a/b", x.Child("c", x.Many(x.String))).Err(),
		"separated by /":                     x.Path("a>b", x.String).Err(),
		`"{http://example.com/s}a"`:          x.Child("http://example.com/s a", x.String).Err(),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q in it", err, want)
		}
	}
}

func TestAlternativeInAWrapperGivesWayToTheNext(t *testing.T) {
	never := x.OneOf(x.When("k", "a", x.Int), x.When("k", "b", x.Int)).Check(func(int) error { return errors.New("no") })
	writes(t, x.Child("r", x.OneOf(x.Path("v/w", x.Child("a", never)), x.Child("b", x.Int))), 1, "<r><b>1</b></r>")
}
