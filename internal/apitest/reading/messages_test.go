package reading_test

import (
	"encoding/xml"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xmlcomb/x"
)

var a, b = x.Child("a", x.Int), x.Child("b", x.Int)

func root[T any](inside x.Decoder[T]) x.Decoder[T] { return x.Child("r", inside) }

func lacks(t *testing.T, message string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if strings.Contains(message, text) {
			t.Errorf("%q says %q", message, text)
		}
	}
}

func TestWrongRootIsWrappedOnlyWhereThatCouldHelp(t *testing.T) {
	const page = "<html>\n<head><title>502 Bad Gateway</title></head>\n<body><hr></body>\n</html>"
	feeds := x.OneOf(x.Child("rss", a), x.Child("feed", b))
	lacks(t, refusal(t, feeds, page, x.ErrUnexpected, "expected <rss>, <feed>; the input looks like an HTML page"), "wrap")
	lacks(t, refusal(t, feeds, "<!DOCTYPE html>"+page, x.ErrUnexpected, "HTML page"), "wrap")
	lacks(t, refusal(t, feeds, `<Error><Code>1</Code></Error>`, x.ErrUnexpected, "found the root <Error>"), "wrap")
	lacks(t, refusal(t, x.Child("rss", a), page, x.ErrUnexpected, "HTML page"), "wrap")

	const doc = `<r><a>1</a><b>2</b></r>`
	refusal(t, both(a, b), doc, x.ErrUnexpected, `wrap it in Child("r", …)`)
	reads(t, root(both(a, b)), doc, pair[int, int]{1, 2})
	for _, err := range a.Stream(strings.NewReader(doc)) {
		if !strings.Contains(fmt.Sprint(err), `wrap it in Path("r", …)`) {
			t.Errorf("got %v", err)
		}
	}
}

func TestItemsOfARepeatedSequenceHaveNumbers(t *testing.T) {
	d := root(x.Many(inOrder(a, b)))
	lacks(t, refusal(t, d, `<r><b>1</b><a>1</a></r>`, x.ErrMissing, "/r: missing <a> in item 1 of the repeated Sequence"), "itself")
	refusal(t, d, `<r><a>1</a><b>1</b><a>1</a></r>`, x.ErrMissing, "missing <b> in item 2")
	refusal(t, d, `<r><a>1</a><b>1</b><a>x</a><b>1</b></r>`, x.ErrValue, "/r/a[2]:")
	refusal(t, root(x.Many(inOrder(a, x.Child("b", x.Attr("k", x.Int))))), `<r><a>1</a><b k="1"/><a>1</a><b k=""/></r>`, x.ErrValue, "/r/b[2]/@k:")
	reads(t, root(x.Many(inOrder(a.OrZero(), b.OrZero()))), `<r><b>1</b><a>2</a></r>`, []pair[int, int]{{0, 1}, {2, 0}})
}

func TestValidateFindsEveryMistakeOfAWideElement(t *testing.T) {
	const width = 70
	wide := x.Struct(func(v *[width]int) (fields x.Fields) {
		for i := range v {
			fields = append(fields, x.Attr(fmt.Sprint("a", i), x.Int).Into(&v[i]))
		}
		return fields
	})
	tag := func(format string) string {
		attrs := ""
		for i := range width {
			attrs += fmt.Sprintf(format, i)
		}
		return "<r><w" + attrs + "/></r>"
	}
	d := root(x.Child("w", wide))
	for name, err := range map[string]error{
		"bad":     d.Validate(strings.NewReader(tag(` a%d="x"`))),
		"missing": d.Validate(strings.NewReader(tag(` b%d="1"`))),
		"unknown": d.Validate(strings.NewReader(tag(` a%d="1" b%[1]d="1"`)), x.RejectUnknown()),
	} {
		if got := strings.Count(fmt.Sprint(err), "\n") + 1; got != width {
			t.Errorf("%s: %d mistakes", name, got)
		}
	}
	others := mustRead(t, root(x.Child("w", both(wide, x.OtherAttrs))), tag(` a%d="1" b%[1]d="2"`)).B
	if len(others) != width || others[width-1].Name.Local != "b69" {
		t.Errorf("the other attributes are %v", others)
	}
}

func TestUnknownTypeIsUnknown(t *testing.T) {
	derived := x.When("xsi:type", "Derived", b)
	const doc = `<r ` + xsi + `><e xsi:type="Other"><a>1</a></e></r>`
	for _, d := range []x.Decoder[int]{
		root(x.Child("e", x.OneOf(derived, a))),
		root(x.OneOf(x.Child("e", derived), x.Child("e", a))),
	} {
		reads(t, d, doc, 1)
		reads(t, d, `<r><e><a>1</a></e></r>`, 1, x.RejectUnknown())
		reads(t, d, `<r `+xsi+`><e xsi:type="Derived"><b>2</b></e></r>`, 2, x.RejectUnknown())
		refusal(t, d, doc, x.ErrUnexpected, `/r/e/@xsi:type: unknown type "Other" (a When on xsi:type reads it)`, x.RejectUnknown())
		var paths []string
		mustRead(t, d, doc, x.OnUnknown(func(path string) { paths = append(paths, path) }))
		if fmt.Sprint(paths) != "[/r/e/@xsi:type]" {
			t.Errorf("OnUnknown is told of %q", paths)
		}
	}
	reads(t, root(x.Child("e", x.OneOf(derived, x.When("xsi:type", "Other", a)))), doc, 1, x.RejectUnknown())
	reads(t, root(x.Child("e", a)), doc, 1, x.RejectUnknown())
}

func TestFirstOfARepeatedKeyWins(t *testing.T) {
	const doc = `<r><w><e k="a">1</e><e k="b">2</e></w><w><e k="a">3</e></w></r>`
	entries, want := x.Map("e", x.Attr("k", x.String), x.Int), map[string]int{"a": 1, "b": 2}
	refusal(t, x.Path("r/w", entries), doc, x.ErrUnexpected, `the key "a" is repeated (First on the Map keeps the first)`)
	reads(t, x.Path("r/w", entries.First()), doc, want)
	reads(t, root(x.Path("w", entries).First()), doc, want)
	reads(t, x.Path("r/w", x.Optional(entries.Check(func(map[string]int) error { return nil }).First())), doc, &want)
	refusal(t, root(entries.First()), `<r><e k="a">1</e><e k="a">x</e></r>`, x.ErrValue, "/r/e[2]")
}

func TestRemediesForRepeatsAndAbsence(t *testing.T) {
	doc := `<r><a>1</a><a>2</a></r>`
	refusal(t, root(a), doc, x.ErrUnexpected, "(Many reads them all; First keeps the first)")
	reads(t, root(x.Many(a)), doc, []int{1, 2})
	reads(t, root(a.First()), doc, 1)
	refusal(t, x.Path("r/a", x.Int), doc, x.ErrUnexpected, "(Many reads them all; First keeps the first)")
	reads(t, x.Many(x.Path("r/a", x.Int)), doc, []int{1, 2})
	reads(t, x.Path("r/a", x.Int).First(), doc, 1)
	refusal(t, root(x.OneOf(a, b)), doc, x.ErrUnexpected, "(Many reads them all)")
	reads(t, root(x.Many(x.OneOf(a, b))), doc, []int{1, 2})
	refusal(t, root(x.Auto[struct{ A int }]()), doc, x.ErrUnexpected, "(a slice reads them all)")
	reads(t, root(x.Auto[struct{ A []int }]()), doc, struct{ A []int }{[]int{1, 2}})

	for doc, remedy := range map[string]string{`<r/>`: "allows its absence", `<r><a/></r>`: "reads empty text as absent"} {
		if _, err := root(a).DecodeString(doc); !strings.Contains(fmt.Sprint(err), "(Optional, Default or OrZero "+remedy+")") {
			t.Errorf("got %v", err)
		}
		reads(t, root(x.Optional(a)), doc, nil)
		reads(t, root(a.Default(7)), doc, 7)
		reads(t, root(a.OrZero()), doc, 0)
	}
	refusal(t, root(x.Many(a)), `<r><a/></r>`, x.ErrValue, "reads empty text as absent")
	reads(t, root(x.Many(x.Child("a", x.Int.Default(7)))), `<r><a/></r>`, []int{7})
	refusal(t, root(x.Child("a", x.Int.OrZero())), `<r/>`, x.ErrMissing, "go around the Child or Attr, not inside it")
	refusal(t, root(x.Child("a", a)), `<r><a>1</a></r>`, x.ErrMissing, "is that Child given twice?")
}

func TestRemediesForText(t *testing.T) {
	const doc = `<r>x<b>1</b></r>`
	refusal(t, root(x.String), doc, x.ErrUnexpected, "(InnerText joins all the text; InnerXML keeps the markup)")
	reads(t, root(x.InnerText), doc, "x1")
	reads(t, root(x.InnerXML), doc, "x<b>1</b>")

	text := both(x.String, a.OrZero())
	refusal(t, root(text), doc, x.ErrUnexpected, "(a Child of that name reads it; a field of Ignore skips it)")
	reads(t, root(both(text, b)), doc, pair[pair[string, int], int]{pair[string, int]{A: "x"}, 1})
	reads(t, root(both(text, x.Ignore)), doc, pair[pair[string, int], struct{}]{A: pair[string, int]{A: "x"}})

	refusal(t, root(x.DateTime), `<r>2020-01-02</r>`, x.ErrValue, "(Date reads a date alone)")
	reads(t, root(x.Date), `<r>2020-01-02</r>`, time.Date(2020, 1, 2, 0, 0, 0, 0, time.UTC))
}

func TestRemediesForNames(t *testing.T) {
	name := x.Child("firstName", x.Int)
	for _, c := range []struct {
		child, remedy   string
		wrong, remedied x.Decoder[int]
	}{
		{`<FIRSTNAME>1</FIRSTNAME>`, "IgnoreCase would match it", name, name.IgnoreCase()},
		{`<first-name>1</first-name>`, "Style can respell the names", name, name.Style(x.Hyphen, nil)},
		{`<p:a xmlns:p="u">1</p:a>`, `"{u}a" would match it`, a, x.Child("{u}a", x.Int)},
		{`<p:A xmlns:p="u">1</p:A>`, `"{u}A" would match it`, a, x.Child("{u}A", x.Int)},
		{`<a>1</a>`, `"{}a" would match it`, a.Namespace("", "u"), x.Child("{}a", x.Int).Namespace("", "u")},
		{`<a xmlns="v">1</a>`, `Namespace("", "v") would match it`, a.Namespace("", "u"), a.Namespace("", "v")},
		{`<q:a xmlns:q="v">1</q:a>`, `Namespace("p", "v") would match it`, x.Child("p:a", x.Int), x.Child("p:a", x.Int).Namespace("p", "v")},
		{`<p:a>1</p:a>`, `"p:a" would match it`, a, x.Child("p:a", x.Int)},
		{`<k>1</k>`, "Child reads an element", x.Attr("k", x.Int), x.Child("k", x.Int)},
	} {
		doc := "<r>" + c.child + "</r>"
		refusal(t, root(c.wrong), doc, x.ErrMissing, c.remedy, x.Lenient())
		reads(t, root(c.remedied), doc, 1, x.Lenient())
	}
	refusal(t, root(a), `<r a="1"/>`, x.ErrMissing, "Attr reads an attribute")
	refusal(t, root(x.Child("e", a)), `<r><e a="1"/></r>`, x.ErrMissing, "Attr reads an attribute")

	type tagged struct {
		FirstName int `xml:"u first-name"`
	}
	const prefixed = `<r><p:first-name xmlns:p="u">1</p:first-name></r>`
	refusal(t, root(x.Auto[struct{ FirstName int }]()), prefixed, x.ErrUnexpected, `the tag "u first-name" would match it`, x.RejectUnknown())
	reads(t, root(x.Auto[tagged]()), prefixed, tagged{1})
}

func TestOtherAttrsKeepTheDeclarationsThatTheirValuesNeed(t *testing.T) {
	reads(t, root(x.Child("s", x.OtherAttrs)), `<r xmlns:mc="urn:mc" xmlns:v2="urn:v2" xmlns:no="urn:no"><s mc:Ignorable="v2" k="1"/></r>`, []xml.Attr{
		{Name: xml.Name{Space: "xmlns", Local: "v2"}, Value: "urn:v2"},
		{Name: xml.Name{Space: "urn:mc", Local: "Ignorable"}, Value: "v2"},
		{Name: xml.Name{Local: "k"}, Value: "1"},
	})
}
