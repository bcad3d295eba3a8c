package reading_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

func allocated(run func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

// growsLinearly checks the bytes that each way of reading allocates, for a job of size n and of 10 n.
// A job may also be refused as beyond a limit.
func growsLinearly[T any](t *testing.T, name string, d x.Decoder[T], doc func(n int) string, opts ...x.Option) {
	t.Helper()
	const n, pools = 200, 1 << 20
	for way, read := range map[string]func(doc string) error{
		"Decode":     func(doc string) error { _, err := d.DecodeString(doc, opts...); return err },
		"DecodeInto": func(doc string) error { return d.DecodeInto(strings.NewReader(doc), new(T), opts...) },
		"Validate":   func(doc string) error { return d.Validate(strings.NewReader(doc), opts...) },
	} {
		cost := func(doc string) uint64 {
			return allocated(func() {
				if err := read(doc); err != nil && !errors.Is(err, x.ErrLimit) {
					t.Errorf("%s, %s: %v", name, way, err)
				}
			})
		}
		if small, large := cost(doc(n)), cost(doc(10*n)); large > 25*small+pools {
			t.Errorf("%s, %s: %d bytes for %d, but %d for %d", name, way, small, n, large, 10*n)
		}
	}
}

// repeating returns documents whose root holds n copies of content, in which # is the copy's number.
func repeating(content string) func(n int) string {
	return func(n int) string {
		var doc strings.Builder
		for i := range n {
			doc.WriteString(strings.ReplaceAll(content, "#", fmt.Sprint(i)))
		}
		return "<r>" + doc.String() + "</r>"
	}
}

func nesting(name string) func(n int) string {
	return func(n int) string { return strings.Repeat("<"+name+">text", n) + strings.Repeat("</"+name+">", n) }
}

// declaring returns documents with a namespace of 10 n bytes, and n copies of content.
func declaring(content string) func(n int) string {
	return func(n int) string {
		return `<r xmlns:p="` + strings.Repeat("urn:long::", n) + `">` + strings.Repeat(content, n) + "</r>"
	}
}

type wrapped struct {
	Items  []string       `xml:"i"`
	Empty  []struct{}     `xml:"z"`
	Others []xml.Attr     `xml:",any,attr"`
	Inner  *wrapped       `xml:"w"`
	Counts map[string]int // untagged
}

func TestRepeatedElementContinuesItsLists(t *testing.T) {
	d := x.Child("r", x.Auto[struct {
		W wrapped `xml:"w"`
	}]())
	growsLinearly(t, "a list", d, repeating(`<w><i>v</i></w>`))
	growsLinearly(t, "a list behind a pointer", d, repeating(`<w><w><i>v</i></w></w>`))
	growsLinearly(t, "a list of nothing", d, repeating(`<w><z/><w><z/><z/></w></w>`))
	growsLinearly(t, "a map", d, repeating(`<w><counts><entry key="#">1</entry></counts></w>`))
	growsLinearly(t, "attributes", d, repeating(`<w a="#"/>`))
	growsLinearly(t, "a Path", x.Path("r/w", x.Many(x.Child("i", x.String))), repeating(`<w><i>v</i></w>`))

	got := mustRead(t, d, repeating(`<w><i>#</i><z/><w><i>-#</i><z/><z/></w></w>`)(500)).W
	if len(got.Items) != 500 || got.Items[499] != "499" || got.Inner.Items[250] != "-250" || len(got.Empty) != 500 || len(got.Inner.Empty) != 1000 {
		t.Errorf("got %d, %d, %d and %d items", len(got.Items), len(got.Inner.Items), len(got.Empty), len(got.Inner.Empty))
	}
}

func TestLongNamespaceIsNotCopiedForEachUse(t *testing.T) {
	growsLinearly(t, "Tree", x.Child("r", x.Many(x.Child("i", x.Tree))), declaring(`<i><p:a p:k="p:v"/></i>`))
	growsLinearly(t, "OtherAttrs", x.Child("r", x.Many(x.Child("i", x.OtherAttrs))), declaring(`<i p:k="p:v"/>`))
	growsLinearly(t, "QName", x.Child("r", x.Many(x.Child("i", x.QName))), declaring(`<i>p:v</i>`))
	growsLinearly(t, "InnerXML", x.Child("r", x.Many(x.Child("i", x.InnerXML))), declaring(`<i><p:a/></i>`))
	growsLinearly(t, "OnUnknown", x.Child("r", x.Many(x.Child("i", x.Int))), declaring(`<p:a/>`), x.OnUnknown(func(string) {}))

	doc := declaring(`<i><p:a/></i>`)(20_000)
	cost := allocated(func() {
		if _, err := x.Child("r", x.Many(x.Child("i", x.InnerXML))).DecodeString(doc); !errors.Is(err, x.ErrLimit) {
			t.Errorf("got %v, want ErrLimit", err)
		}
	})
	if cost > 100*uint64(len(doc)) {
		t.Errorf("%d bytes for a document of %d", cost, len(doc))
	}
}

func TestCostIsLinearInRepeatsAndDepth(t *testing.T) {
	type node struct {
		Text  string `xml:",chardata"`
		Inner *node  `xml:"r"`
	}
	a, b := x.Child("a", x.Int), x.Child("b", x.Int)
	growsLinearly(t, "a repeated Sequence", x.Child("r", x.Many(inOrder(a, b))), repeating(`<a>1</a><b>2</b>`))
	growsLinearly(t, "a Map", x.Child("r", x.Map("e", x.Attr("k", x.Int), x.Int)), repeating(`<e k="#">1</e>`))
	growsLinearly(t, "text in parts", x.Child("r", both(x.String, x.Many(a))), repeating(`text<a>1</a>`))
	growsLinearly(t, "Texts", x.Child("r", inOrder(x.Texts, x.Many(a))), repeating(`text<a>1</a>`))
	growsLinearly(t, "references", x.Child("r", x.Many(x.Child("o", x.Ref("id", "ref", x.Int)))), repeating(`<o ref="#"/><o id="#">1</o>`))
	growsLinearly(t, "depth", x.Child("r", x.Auto[node]()), nesting("r"))
	growsLinearly(t, "a Descendant", x.Many(x.Descendant("a", x.Int)), nesting("r"))
	growsLinearly(t, "InnerText", x.Child("r", x.InnerText), nesting("r"))
}

func TestPlansOfTypesThatReferToEachOtherGrowLinearly(t *testing.T) {
	type term struct{ Parts [6][]term }
	compile := func(count int) {
		all, define := make([]x.Decoder[term], count), make([]func(x.Decoder[term]), count)
		for i := range all {
			all[i], define[i] = x.Forward[term]()
		}
		for i := range all {
			define[i](x.Sequence(func(v *term) (fields x.Fields) {
				for j := range v.Parts {
					fields = append(fields, x.Many(x.Child(fmt.Sprint("p:e", j), all[(7*i+j)%count])).Into(&v.Parts[j]))
				}
				return fields
			}).Namespace("p", "urn:p"))
		}
		mustRead(t, x.Child("r", all[0]), `<r xmlns:p="urn:p"><p:e1><p:e5/></p:e1></r>`)
	}
	if small, large := allocated(func() { compile(150) }), allocated(func() { compile(1500) }); large > 12*small {
		t.Errorf("%d bytes for 150 types, but %d for 1500", small, large)
	}
}
