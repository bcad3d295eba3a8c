package derive_test

import (
	"encoding/xml"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/xmlcomb/x"
)

// This file shows the differences from encoding/xml that docs/auto.md lists.

// readsOtherwise holds that Auto reads want, and encoding/xml does not.
func readsOtherwise[T any](t *testing.T, doc string, want T) {
	t.Helper()
	reads(t, root[T](), doc, want)
	var theirs T
	if err := xml.Unmarshal([]byte(doc), &theirs); err == nil && cmp.Equal(theirs, want, equality) {
		t.Errorf("%s: encoding/xml reads the same", doc)
	}
}

// writesOtherwise holds that Auto writes ours, and encoding/xml theirs.
func writesOtherwise[T any](t *testing.T, v T, ours, theirs string) {
	t.Helper()
	writes(t, root[T](), v, ours)
	var got strings.Builder
	if err := xml.NewEncoder(&got).EncodeElement(&v, xml.StartElement{Name: xml.Name{Local: "r"}}); err != nil || got.String() != theirs {
		t.Errorf("encoding/xml wrote %s, %v; want %s", &got, err, theirs)
	}
}

func TestDifferencesOnReading(t *testing.T) {
	refuses(t, root[holder[string]](), `<r><w>a<b>c</b></w></r>`, x.ErrUnexpected, "<b>")
	readsOtherwise(t, `<r><w xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="true"/></r>`, holder[*int]{})
	readsOtherwise(t, `<r><w/></r>`, holder[time.Time]{})
	readsOtherwise(t, `<r><w>2020-01-02T03:04:05</w></r>`, holder[time.Time]{time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC)})
	readsOtherwise(t, `<r><w> </w></r>`, holder[int]{})
	readsOtherwise(t, `<r><w>+1</w></r>`, holder[uint]{1})

	type rivals struct {
		Any   string `xml:"a"`
		Exact string `xml:"urn:p a"`
	}
	readsOtherwise(t, `<r><a xmlns="urn:p">1</a></r>`, rivals{Exact: "1"})
	type open struct {
		Attrs   []xml.Attr `xml:",any,attr"`
		Comment string     `xml:",comment"`
	}
	attr := func(name, value string) []xml.Attr { return []xml.Attr{{Name: xml.Name{Local: name}, Value: value}} }
	readsOtherwise(t, `<r xmlns:p="urn:p"/>`, open{})
	readsOtherwise(t, "<r a='1\n2'/>", open{Attrs: attr("a", "1 2")})
	readsOtherwise(t, `<r><w a="1"><!--c--></w><w b="2"/></r>`, holder[open]{open{attr("b", "2"), "c"}})
	type pointed struct {
		Markup *string `xml:",innerxml"`
	}
	readsOtherwise(t, `<r>a</r>`, pointed{new("a")})
	readsOtherwise(t, `<r><w><i>1</i><i>2</i></w></r>`, holder[[][]int]{[][]int{{1, 2}}})
	type inPath struct {
		B int `xml:"urn:p a>b"`
	}
	readsOtherwise(t, `<r><a><b xmlns="urn:p">1</b></a></r>`, inPath{1})
}

func TestDifferencesOnWriting(t *testing.T) {
	writesOtherwise(t, holder[[]float64]{[]float64{1e6, math.Inf(1)}}, `<r><w>1000000</w><w>INF</w></r>`, `<r><w>1e+06</w><w>+Inf</w></r>`)
	writesOtherwise(t, holder[string]{}, `<r><w/></r>`, `<r><w></w></r>`)
	type sparse struct {
		Space string   `xml:"xmlns,attr"`
		Items []string `xml:"i,omitempty"`
		Deep  []int    `xml:"a>b"`
	}
	writesOtherwise(t, sparse{Items: []string{""}}, `<r><i/></r>`, `<r xmlns=""><a></a></r>`)

	refusesToWrite(t, root[holder[[]*int]](), holder[[]*int]{[]*int{nil}}, x.ErrValue, "nil")
	refusesToWrite(t, root[holder[string]](), holder[string]{"\x1b"}, x.ErrValue, "ReplaceInvalid")
	type remark struct {
		Text string `xml:",comment"`
	}
	both(t, root[remark](), remark{"-a"}, `<r><!---a--></r>`)
	for _, text := range []string{"a-", "a--b", "a\rb"} {
		refusesToWrite(t, root[remark](), remark{text}, x.ErrValue, "comment")
	}
	type repeated struct {
		A []int `xml:"a,attr"`
	}
	refusesToWrite(t, root[repeated](), repeated{[]int{1, 2}}, x.ErrValue, "only once")
}
