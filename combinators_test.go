package x_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

var (
	rowA, rowB = x.Child("a", x.Int), x.Child("b", x.Int)
	rowText    = x.Child("r", x.String)
)

func TestRowsChildAndAttr(t *testing.T) {
	d := x.Child("r", rowA)
	rowSpells(t, d, `<r><a>1</a></r>`, 1)
	rowReads(t, d, `<r k="v">stray<z><a>2</a></z><a k="v">1</a><z/></r>`, 1)
	rowRefuses(t, d, `<r/>`, x.ErrMissing)
	rowRefuses(t, d, `<r><z><a>1</a></z></r>`, x.ErrMissing)
	rowRefuses(t, d, `<r a="1"/>`, x.ErrMissing)
	rowRefuses(t, d, `<r><a>1</a><a>1</a></r>`, x.ErrUnexpected)
	rowRefuses(t, d, `<q><a>1</a></q>`, x.ErrUnexpected)
	rowRefuses(t, x.Optional(d), `<q/>`, x.ErrUnexpected)
	rowRefuses(t, x.Many(d), `<q/>`, x.ErrUnexpected)
	rowRefuses(t, x.Path("r", x.Many(rowA)), `<q/>`, x.ErrUnexpected)

	attr := x.Child("r", x.Attr("k", x.String))
	rowSpells(t, attr, `<r k="v"/>`, "v")
	rowSpells(t, attr, `<r k=""/>`, "")
	rowReads(t, attr, `<r j='1' k = ' &lt;"&#9;&#xA; ' l="2"></r>`, " <\"\t\n ")
	rowReads(t, attr, "<r k='a\tb\nc\r\nd'/>", "a b c d")
	rowRefuses(t, attr, `<r/>`, x.ErrMissing)
	rowRefuses(t, attr, `<r><k>v</k></r>`, x.ErrMissing)
	rowSpells(t, rowRoot(rowA, x.Attr("a", x.Int)), `<r a="2"><a>1</a></r>`, rowOf(1, 2))
	rowSpells(t, rowRoot(x.String, x.Attr("a", x.Int)), `<r a="2">one</r>`, rowOf("one", 2))
}

func TestRowsText(t *testing.T) {
	rowSpells(t, rowText, `<r/>`, "")
	rowReads(t, rowText, `<r></r>`, "")
	rowSpells(t, rowText, "<r> a\n\tb </r>", " a\n\tb ")
	rowReads(t, rowText, `<r>a<![CDATA[<&]]>&amp;&#x41;&#66;<!-- c -->d<?pi e?>f</r>`, "a<&&ABdf")
	rowReads(t, rowText, "<r>a\r\nb\rc&#13;</r>", "a\nb\nc\r")
	rowReads(t, x.Child("r", x.Int), `<r>1<!-- -->2<![CDATA[3]]>&#52;</r>`, 1234)
	for _, doc := range []string{`<r>H<sub>2</sub>O</r>`, `<r><z/></r>`, `<r>a<z/></r>`, `<r><z/>a</r>`} {
		rowRefuses(t, rowText, doc, x.ErrUnexpected)
		rowRefuses(t, rowText, doc, x.ErrUnexpected, x.Lenient())
		rowRefuses(t, x.Child("r", x.Optional(x.Int)), doc, x.ErrUnexpected)
		rowRefuses(t, rowRoot(x.String, x.Attr("k", x.Int).OrZero()), doc, x.ErrUnexpected)
	}
	beside := rowRoot(x.String, x.Many(rowA))
	rowReads(t, beside, `<r>x<a>1</a>y<a>2</a>z</r>`, rowOf("xyz", []int{1, 2}))
	rowReads(t, beside, `<r><a>1</a></r>`, rowOf("", []int{1}))

	cdata := x.Child("r", x.String.CDATA())
	rowSpells(t, cdata, `<r><![CDATA[a<b&]]></r>`, "a<b&")
	rowSpells(t, x.Child("r", x.String).CDATA(), `<r><![CDATA[a]]></r>`, "a")
	rowReads(t, cdata, `<r>plain</r>`, "plain")
	for _, text := range []string{"", "]]>", "a]]>b]]]>>", "]", "a\r\nb\r", "\t\n", `"'<>&`, "😀\u0085\u2028\ufffd", "&amp;", "<!--", " "} {
		rowTrip(t, cdata, text)
		rowTrip(t, rowText, text)
		rowTrip(t, x.Child("r", x.Attr("k", x.String)), text)
		rowTrip(t, x.Child("r", x.Attr("k", x.String)).CDATA(), text)
		rowTrip(t, x.Child("r", x.InnerText), text)
	}
	for _, text := range []string{"\x00", "a\x1b", "\ufffe", "\uffff", "\xff", "a\xc3", "\xed\xa0\x80", strings.Repeat("a", 100) + "\x01"} {
		rowUnwritable(t, cdata, text, x.ErrValue)
		rowUnwritable(t, rowText, text, x.ErrValue)
		rowUnwritable(t, x.Child("r", x.Attr("k", x.String)), text, x.ErrValue)
	}
}

func TestRowsPath(t *testing.T) {
	rowSpells(t, x.Path("r/p/q", rowA), `<r><p><q><a>1</a></q></p></r>`, 1)
	rowSpells(t, x.Path("r/p", x.Attr("k", x.Int)), `<r><p k="1"/></r>`, 1)
	rowSpells(t, x.Path("r/p", x.Int), `<r><p>1</p></r>`, 1)
	rowRefuses(t, x.Path("r/p", rowA), `<r/>`, x.ErrMissing)
	rowRefuses(t, x.Path("r/p", x.String), `<r/>`, x.ErrMissing)
	rowTrip(t, x.Path("r/p", x.String), "")

	shared := rowRoot(x.Path("p/q", rowA), x.Path("p", rowB))
	rowSpells(t, shared, `<r><p><q><a>1</a></q><b>2</b></p></r>`, rowOf(1, 2))
	rowReads(t, shared, `<r><p><b>2</b></p><p><q/><q><a>1</a></q></p></r>`, rowOf(1, 2))
	rowRefuses(t, shared, `<r><p><q><a>1</a></q><b>2</b></p><p><b>2</b></p></r>`, x.ErrUnexpected)
	rowSpells(t, rowRoot(x.Path("p", rowA), x.Path("p", x.Attr("k", x.Int))), `<r><p k="2"><a>1</a></p></r>`, rowOf(1, 2))
	rowSpells(t, rowRoot(rowStruct(x.Path("p", rowA), x.Child("z", x.Int)), x.Path("p", rowB)),
		`<r><p><a>1</a><b>3</b></p><z>2</z></r>`, rowOf(rowOf(1, 2), 3))
	rowSpells(t, rowStruct(x.Path("r", rowA), x.Path("r/p", rowB)), `<r><a>1</a><p><b>2</b></p></r>`, rowOf(1, 2))

	list := x.Path("r/p", x.Many(rowA))
	rowSpells(t, list, `<r/>`, nil)
	rowReads(t, list, `<r><p/></r>`, nil)
	rowSpells(t, list, `<r><p><a>1</a><a>2</a></p></r>`, []int{1, 2})
	rowReads(t, list, `<r><p><a>1</a></p><z/><p><a>2</a><a>3</a></p></r>`, []int{1, 2, 3})
	rowReads(t, x.Many(x.Path("r/p", rowA)), `<r><p><a>1</a></p><p><a>2</a><a>3</a></p></r>`, []int{1, 2, 3})
	rowReads(t, x.Child("r", x.Many(x.Path("p/a", x.Int))), `<r><p><a>1</a><a>2</a></p></r>`, []int{1, 2})
	rowSpells(t, x.Path("r/p/q", x.Optional(rowA)), `<r/>`, nil)
	rowSpells(t, x.Child("r", x.Optional(x.Path("p/q", rowA))), `<r/>`, nil)
	rowReads(t, x.Child("r", x.Optional(x.Path("p/q", rowA))), `<r><p><q/></p></r>`, nil)
	rowSpells(t, x.Path("r/p", rowA.OrZero()), `<r/>`, 0)
	rowSpells(t, x.Path("r/p", x.Attr("k", x.Int).OrZero()), `<r/>`, 0)
	rowReads(t, x.Path("r/p", rowA.Default(7)), `<r/>`, 7)
	rowReads(t, x.Path("r/p", x.Int.Default(7)), `<r/>`, 7)
	rowReads(t, x.Path("r/p", x.Optional(x.String)), `<r/>`, nil)
	rowLawful(t, x.Path("r/p", x.Optional(x.String)), new(""))
	rowSpells(t, x.Path("{http://e.org/a/b}r/{http://e.org/a/b}p", rowA), `<r xmlns="http://e.org/a/b"><p><a>1</a></p></r>`, 1)
	rowOnlyReads(t, x.Path("*/*", x.Many(rowA)), `<r><p><a>1</a></p><q><a>2</a></q></r>`, []int{1, 2})
}

func TestRowsDescendant(t *testing.T) {
	d := x.Child("r", x.Descendant("a", x.Int))
	rowSpells(t, d, `<r><a>1</a></r>`, 1)
	rowReads(t, d, `<r><p>text<q><a>1</a></q></p></r>`, 1)
	rowRefuses(t, d, `<r><p/></r>`, x.ErrMissing)
	rowRefuses(t, d, `<r><a>1</a><p><a>2</a></p></r>`, x.ErrUnexpected)
	rowReads(t, x.Child("r", x.Descendant("a", x.Int).First()), `<r><p><a>1</a></p><a>2</a></r>`, 1)
	rowReads(t, x.Descendant("a", x.Int), `<r><p><a>1</a></p></r>`, 1)
	rowSpells(t, x.Descendant("a", x.Int), `<a>1</a>`, 1)
	all := x.Many(x.Descendant("a", x.Int))
	rowOnlyReads(t, all, `<r><a>1</a><p><a>2</a></p></r>`, []int{1, 2})
	rowOnlyReads(t, all, `<r/>`, nil)
	rowReads(t, rowRoot(all, x.Child("p", rowA)), `<r><q><a>1</a></q><p><a>2</a></p><a>3</a></r>`, rowOf([]int{1, 3}, 2))
	rowReads(t, rowRoot(all, x.Many(x.Descendant("b", x.Int))), `<r><q><b>1</b><a>2</a></q><b>3</b></r>`, rowOf([]int{2}, []int{1, 3}))
	rowReads(t, x.Child("r", x.Many(x.Descendant("a", x.Attr("k", x.Int)))), `<r><a k="1"><a k="2"/></a></r>`, []int{1})
	rowReads(t, x.Path("r/p", all), `<r><a>0</a><p><q><a>1</a></q></p></r>`, []int{1})
}

func TestRowsStruct(t *testing.T) {
	ann := rowPerson{1, "Ann", new(30), []string{"a", "b"}}
	rowSpells(t, rowPersonChild, `<person id="1"><name>Ann</name><age>30</age><tag>a</tag><tag>b</tag></person>`, ann)
	rowReads(t, rowPersonChild, `<person id="1"><tag>a</tag><age>30</age><tag>b</tag><name>Ann</name></person>`, ann)
	rowSpells(t, rowPeople, `<people><person id="1"><name/></person></people>`, []rowPerson{{ID: 1}})
	rowReads(t, rowPeople, `<people><person id="1"><name>Ann</name><age>30</age><tag>a</tag><tag>b</tag></person><person id="2"><name/></person></people>`,
		[]rowPerson{ann, {ID: 2}})
	rowSpells(t, rowRoot(rowPersonInside, rowA), `<r id="1"><name/><a>2</a></r>`, rowOf(rowPerson{ID: 1}, 2))
	rowSpells(t, x.Child("r", x.Struct(func(*struct{}) x.Fields { return nil })), `<r/>`, struct{}{})
	rowSpells(t, x.Child("r", x.Struct(func(n *int) x.Fields { return x.Fields{rowA.Into(n)} })), `<r><a>1</a></r>`, 1)

	type base struct{ id int8 }
	type record struct {
		base
		nested struct{ deep struct{ on bool } }
		corner [2]uint16
		unused string
		end    struct{}
	}
	calls := 0
	d := x.Child("r", x.Struct(func(r *record) x.Fields {
		calls++
		rowEqual(t, *r, record{})
		return x.Fields{
			x.Attr("id", x.Integer[int8]()).Into(&r.id),
			x.Child("on", x.Bool).Into(&r.nested.deep.on),
			x.Child("y", x.Integer[uint16]()).Into(&r.corner[1]),
			x.Child("end", x.Ignore).Into(&r.end),
		}
	}))
	want := record{base: base{-1}, corner: [2]uint16{0, 9}, unused: ""}
	want.nested.deep.on = true
	rowSpells(t, d, `<r id="-1"><on>true</on><y>9</y><end/></r>`, want)
	rowEqual(t, calls, 1)
}

func TestRowsWideStruct(t *testing.T) {
	var want [200]int
	var parts []string
	d := x.Child("r", x.Struct(func(r *[200]int) (fields x.Fields) {
		for i := range r {
			want[i], parts = i+1, append(parts, fmt.Sprintf("<f%d>%d</f%[1]d>", i, i+1))
			fields = append(fields, x.Child(fmt.Sprint("f", i), x.Int).Into(&r[i]))
		}
		return fields
	}))
	doc := func(parts []string) string { return "<r>" + strings.Join(parts, "") + "</r>" }
	rowSpells(t, d, doc(parts), want)
	slices.Reverse(parts)
	rowReads(t, d, doc(parts), want)
	rowMentions(t, rowRefuses(t, d, doc(parts[1:]), x.ErrMissing), "<f199>")
	rowMentions(t, rowRefuses(t, d, doc(append(parts, parts[70])), x.ErrUnexpected), "<f129>")
}

func TestRowsSequence(t *testing.T) {
	type pairs = []rowPair[int, int]
	d := x.Child("r", rowSequence(rowA, rowB))
	rowSpells(t, d, `<r><a>1</a><b>2</b></r>`, rowOf(1, 2))
	rowReads(t, d, `<r><z/><a>1</a><z/><b>2</b><z/></r>`, rowOf(1, 2))
	rowRefuses(t, d, `<r><b>2</b><a>1</a></r>`, x.ErrUnexpected)
	rowRefuses(t, d, `<r><a>1</a></r>`, x.ErrMissing)
	rowRefuses(t, d, `<r><a>1</a><b>2</b><a>1</a><b>2</b></r>`, x.ErrUnexpected)
	rowSpells(t, x.Child("r", rowSequence(rowA, rowA)), `<r><a>1</a><a>2</a></r>`, rowOf(1, 2))
	rowSpells(t, x.Child("r", rowSequence(x.Attr("k", x.Int), rowA)), `<r k="1"><a>2</a></r>`, rowOf(1, 2))
	rowLawful(t, x.Child("r", rowSequence(x.Optional(rowA), x.Optional(rowA))), rowOf[*int](nil, new(2)))

	many := x.Child("r", x.Many(rowSequence(rowA, rowB)))
	rowSpells(t, many, `<r/>`, nil)
	rowSpells(t, many, `<r><a>1</a><b>2</b><a>3</a><b>4</b></r>`, pairs{{1, 2}, {3, 4}})
	rowRefuses(t, many, `<r><a>1</a><b>2</b><a>3</a></r>`, x.ErrMissing)
	rowRefuses(t, many, `<r><a>1</a><a>3</a><b>4</b></r>`, x.ErrMissing)
	rowSpells(t, x.Child("r", x.Many(rowSequence(rowA, rowA))), `<r><a>1</a><a>2</a><a>3</a><a>4</a></r>`, pairs{{1, 2}, {3, 4}})
	rowSpells(t, x.Child("r", x.Many(rowSequence(rowA, rowB.OrZero()))), `<r><a>1</a><a>3</a><b>4</b><a>5</a></r>`, pairs{{1, 0}, {3, 4}, {5, 0}})
	rowSpells(t, x.Child("r", x.Many(rowSequence(rowA.OrZero(), rowB))), `<r><b>1</b><a>3</a><b>4</b><b>5</b></r>`, pairs{{0, 1}, {3, 4}, {0, 5}})
	rowSpells(t, x.Child("r", x.Many(rowSequence(rowA, x.Many(rowB)))), `<r><a>1</a><b>2</b><b>3</b><a>4</a></r>`,
		[]rowPair[int, []int]{{1, []int{2, 3}}, {4, nil}})
	rowLawful(t, x.Child("r", x.Many(rowSequence(rowA.OrZero(), rowB.OrZero()))), pairs{{1, 0}, {0, 2}})
	rowLawful(t, x.Child("r", x.Many(rowSequence(rowA.OrZero(), rowB.OrZero()))), pairs{{0, 0}})
	rowReads(t, rowRoot(x.Many(rowSequence(rowA, rowB)), x.Child("z", x.Int)), `<r><a>1</a><z>9</z><b>2</b></r>`, rowOf(pairs{{1, 2}}, 9))
	rowSpells(t, x.Child("r", x.Optional(rowSequence(rowA, rowB))), `<r/>`, nil)
	rowRefuses(t, x.Child("r", x.ManyN(rowSequence(rowA, rowB), 0, 1)), `<r><a>1</a><b>2</b><a>3</a><b>4</b></r>`, x.ErrUnexpected)
}

func TestRowsMany(t *testing.T) {
	d := x.Child("r", x.Many(rowA))
	rowSpells(t, d, `<r/>`, nil)
	rowWrites(t, d, []int{}, `<r/>`)
	rowSpells(t, d, `<r><a>2</a><a>1</a></r>`, []int{2, 1})
	rowReads(t, rowRoot(x.Many(rowA), x.Many(rowB)), `<r><b>1</b><a>2</a><b>3</b><a>4</a></r>`, rowOf([]int{2, 4}, []int{1, 3}))
	rowSpells(t, x.Child("r", x.Many(x.Child("p", x.Many(rowA)))), `<r><p><a>1</a><a>2</a></p><p/><p><a>3</a></p></r>`, [][]int{{1, 2}, nil, {3}})
	rowSpells(t, x.Child("r", x.Many(x.Child("a", x.Ignore))), `<r><a/><a/></r>`, make([]struct{}, 2))
	rowSpells(t, d, "<r>"+strings.Repeat("<a>7</a>", 1000)+"</r>", slices.Repeat([]int{7}, 1000))
	rowSpells(t, x.Child("r", x.Many(x.Child("a", x.Optional(x.Int)))), `<r><a/><a>1</a></r>`, []*int{nil, new(1)})

	bounded := x.Child("r", x.ManyN(rowA, 1, 2))
	rowSpells(t, bounded, `<r><a>1</a></r>`, []int{1})
	rowSpells(t, bounded, `<r><a>1</a><a>2</a></r>`, []int{1, 2})
	rowRefuses(t, bounded, `<r/>`, x.ErrMissing)
	rowRefuses(t, bounded, `<r><a>1</a><a>2</a><a>3</a></r>`, x.ErrUnexpected)
	rowUnwritable(t, bounded, nil, x.ErrValue)
	rowUnwritable(t, bounded, []int{1, 2, 3}, x.ErrValue)
	rowSpells(t, x.Child("r", x.ManyN(rowA, 2, -5)), `<r><a>1</a><a>2</a><a>3</a></r>`, []int{1, 2, 3})
	rowRefuses(t, x.Child("r", x.ManyN(rowA, 2, -1)), `<r><a>1</a></r>`, x.ErrMissing)
	rowRefuses(t, x.Child("r", x.ManyN(rowA, 0, 0)), `<r><a>1</a></r>`, x.ErrUnexpected)
	rowReads(t, x.Path("r/p", x.ManyN(rowA, 2, 2)), `<r><p><a>1</a></p><p><a>2</a></p></r>`, []int{1, 2})
}

func TestRowsAbsence(t *testing.T) {
	optional, seven, orZero := x.Child("r", x.Optional(rowA)), x.Child("r", rowA.Default(7)), x.Child("r", rowA.OrZero())
	for _, doc := range []string{
		`<r/>`, `<r><a/></r>`, "<r><a> \n</a></r>", `<r><a><!-- --></a></r>`, `<r ` + rowXSI + `><a xsi:nil="true"/></r>`,
		`<r><a xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="1"></a></r>`,
	} {
		rowReads(t, optional, doc, nil)
		rowReads(t, seven, doc, 7)
		rowReads(t, orZero, doc, 0)
	}
	for doc, kind := range map[string]error{`<r><a>x</a></r>`: x.ErrValue, `<r><a>1</a><a>2</a></r>`: x.ErrUnexpected, `<r><a/><a/></r>`: x.ErrUnexpected} {
		rowRefuses(t, optional, doc, kind)
		rowRefuses(t, seven, doc, kind)
		rowRefuses(t, orZero, doc, kind)
	}
	rowSpells(t, optional, `<r><a>0</a></r>`, new(0))
	rowReads(t, optional, `<r `+rowXSI+`><a xsi:nil="false">1</a></r>`, new(1))
	rowReads(t, optional, `<r><a nil="true">1</a></r>`, new(1))
	rowWrites(t, optional, nil, `<r/>`)
	rowSpells(t, seven, `<r><a>7</a></r>`, 7)
	rowSpells(t, seven, `<r><a>0</a></r>`, 0)
	rowWrites(t, orZero, 0, `<r/>`)
	rowSpells(t, orZero, `<r><a>1</a></r>`, 1)
	rowRefuses(t, x.Child("r", rowA), `<r><a/></r>`, x.ErrValue)

	text := x.Child("a", x.String)
	rowSpells(t, x.Child("r", x.Optional(text)), `<r><a/></r>`, new(""))
	rowSpells(t, x.Child("r", text.Default("d")), `<r><a/></r>`, "")
	rowReads(t, x.Child("r", x.Optional(x.Child("a", x.Trimmed))), `<r><a> </a></r>`, new(""))
	rowReads(t, x.Child("r", x.Optional(text)), `<r `+rowXSI+`><a xsi:nil="true"/></r>`, nil)
	rowReads(t, x.Child("r", x.Optional(rowPersonChild)), `<r `+rowXSI+`><person xsi:nil="true"/></r>`, nil)
	rowRefuses(t, x.Child("r", x.Optional(rowPersonChild)), `<r><person/></r>`, x.ErrMissing)
	rowReads(t, x.Child("r", x.Optional(rowA.Check(rowPositive))), `<r><a/></r>`, nil)
	rowReads(t, x.Child("r", x.Optional(x.Child("a", x.DateTime))), `<r><a/></r>`, nil)
	rowReads(t, x.Child("r", x.Optional(x.Child("a", x.Enum(map[string]int{"one": 1})))), `<r><a/></r>`, nil)

	rowSpells(t, x.Child("r", x.Optional(x.Attr("k", x.Int))), `<r/>`, nil)
	rowReads(t, x.Child("r", x.Optional(x.Attr("k", x.Int))), `<r k=""/>`, nil)
	rowSpells(t, x.Child("r", x.Optional(x.Attr("k", x.String))), `<r k=""/>`, new(""))
	rowRefuses(t, x.Child("r", x.Optional(x.Attr("k", x.Int))), `<r k="x"/>`, x.ErrValue)
	rowReads(t, x.Child("r", x.Attr("k", x.Int).Default(7)), `<r k=" "/>`, 7)
	rowReads(t, x.Child("r", x.Attr("k", x.Int.Default(7))), `<r k=""/>`, 7)
	rowSpells(t, x.Child("r", x.Attr("k", x.String).OrZero()), `<r/>`, "")
	rowSpells(t, x.Child("r", x.Optional(x.Int)), `<r/>`, nil)
	rowReads(t, x.Child("r", x.Int.Default(7)), `<r/>`, 7)
	rowLawful(t, x.Child("r", x.Optional(x.String)), nil)
	rowLawful(t, x.Child("r", x.Optional(x.String)), new(""))
	rowLawful(t, x.Child("r", x.Optional(x.Optional(rowA))), new(*int))
	rowLawful(t, x.Child("r", x.Optional(rowA.OrZero())), new(0))
	rowLawful(t, x.Child("r", x.Optional(x.Many(rowA))), new([]int))
	rowLawful(t, x.Child("r", x.Many(rowA).Default([]int{1})), nil)
	rowLawful(t, x.Child("r", x.Optional(rowA).Default(new(1))), nil)
	rowLawful(t, x.Child("r", rowA.OrZero().Default(1)), 0)
	rowLawful(t, x.Child("r", rowA.Default(1).OrZero()), 0)
	rowWrites(t, x.Child("r", x.Child("a", x.Float64).OrZero()), math.Copysign(0, -1), `<r><a>-0</a></r>`)

	group := x.Child("r", x.Optional(rowStruct(rowA, x.Attr("k", x.Int))))
	rowSpells(t, group, `<r/>`, nil)
	rowSpells(t, group, `<r k="2"><a>1</a></r>`, new(rowOf(1, 2)))
	rowRefuses(t, group, `<r k="2"/>`, x.ErrMissing)
}

func TestRowsDefaultIsCopied(t *testing.T) {
	type value = rowPair[[]*int, map[string][]int]
	fresh := func() value { return value{[]*int{new(1)}, map[string][]int{"k": {2}}} }
	d := rowRoot(x.Many(x.Ptr(rowA)).Default(fresh().A), x.Map("e", x.Attr("k", x.String), x.List(x.Int)).Default(fresh().B))
	for range 2 {
		v, err := d.DecodeString(`<r/>`)
		if diff := rowDiff(fresh(), v); err != nil || diff != "" {
			t.Fatal(err, diff)
		}
		*v.A[0], v.B["k"][0], v.B["new"] = 8, 9, nil
	}
	given := []int{1}
	list := x.Child("r", x.Many(rowA).Default(given))
	given[0] = 2
	rowReads(t, list, `<r/>`, []int{1})
}

func TestRowsFirst(t *testing.T) {
	d := x.Child("r", rowA.First())
	rowSpells(t, d, `<r><a>1</a></r>`, 1)
	rowReads(t, d, `<r><a>1</a><a>x<z/></a></r>`, 1, x.RejectUnknown())
	rowRefuses(t, d, `<r/>`, x.ErrMissing)
	rowRefuses(t, d, `<r><a>1</a><a>&</a></r>`, x.ErrSyntax)
	rowReads(t, x.Child("r", x.Optional(rowA).First()), `<r><a>1</a><a>2</a></r>`, new(1))
	rowReads(t, x.Child("r", x.Optional(rowA.First())), `<r><a>1</a><a>2</a></r>`, new(1))
	rowReads(t, x.Child("r", x.OneOf(rowA, rowB).First()), `<r><b>1</b><a>2</a></r>`, 1)
	rowReads(t, x.Child("r", x.Path("p", rowA).First()), `<r><p><a>1</a></p><p><a>2</a></p></r>`, 1)
	rowRefuses(t, x.Child("r", x.Child("p", rowA).First()), `<r><p><a>1</a><a>2</a></p></r>`, x.ErrUnexpected)
}

func TestRowsPointers(t *testing.T) {
	for _, d := range []x.Decoder[*int]{x.Child("r", x.Nillable(rowA)), x.Child("r", x.Child("a", x.Nillable(x.Int)))} {
		rowSpells(t, d, `<r><a>1</a></r>`, new(1))
		rowSpells(t, d, `<r><a `+rowXSI+` xsi:nil="true"/></r>`, nil)
		rowRefuses(t, d, `<r/>`, x.ErrMissing)
		rowRefuses(t, d, `<r><a/></r>`, x.ErrValue)
	}
	rowReads(t, x.Child("r", x.Many(x.Nillable(rowPersonChild))), `<r `+rowXSI+`><person xsi:nil="true"/><person id="1"><name/></person></r>`,
		[]*rowPerson{nil, {ID: 1}})
	rowReads(t, x.Nillable(rowText), `<r `+rowXSI+` xsi:nil="true"/>`, nil)
	rowReads(t, rowRoot(x.Attr("k", x.Int), x.Nillable(x.Int)), `<r k="1" `+rowXSI+` xsi:nil="true"/>`, rowOf[int, *int](1, nil))
	rowLawful(t, x.Child("r", x.Optional(x.Nillable(rowA))), new(*int))

	ptr := x.Child("r", x.Ptr(rowA))
	rowSpells(t, ptr, `<r><a>1</a></r>`, new(1))
	rowRefuses(t, ptr, `<r/>`, x.ErrMissing)
	rowUnwritable(t, ptr, nil, x.ErrValue)
	rowSpells(t, x.Child("r", x.Ptr(rowA.OrZero())), `<r/>`, new(0))
	rowSpells(t, x.Child("r", x.Attr("k", x.Ptr(x.Int))), `<r k="1"/>`, new(1))
	rowSpells(t, x.Child("r", x.Many(x.Ptr(rowA))), `<r><a>1</a><a>2</a></r>`, []*int{new(1), new(2)})
}

func TestRowsMap(t *testing.T) {
	d := x.Child("r", x.Map("e", x.Attr("k", x.String), x.Int))
	rowSpells(t, d, `<r/>`, nil)
	rowSpells(t, d, `<r><e k="">0</e><e k="a">1</e><e k="b">2</e><e k="c">3</e></r>`, map[string]int{"c": 3, "a": 1, "b": 2, "": 0})
	rowRefuses(t, d, `<r><e k="a">1</e><e k="a">1</e></r>`, x.ErrUnexpected)
	rowRefuses(t, d, `<r><e>1</e></r>`, x.ErrMissing)
	byChild := x.Child("r", x.Map("e", rowA, x.Many(rowB)))
	rowSpells(t, byChild, `<r><e><a>2</a></e><e><a>10</a><b>1</b></e></r>`, map[int][]int{10: {1}, 2: nil})
	rowRefuses(t, byChild, `<r><e><a>1</a></e><e><a>01</a></e></r>`, x.ErrUnexpected)
	byName := x.Child("r", x.Map("*", x.Name, x.String))
	rowSpells(t, byName, `<r><a>1</a><b/></r>`, map[string]string{"a": "1", "b": ""})
	rowUnwritable(t, byName, map[string]string{"a b": ""}, x.ErrValue)
	rowSpells(t, x.Child("r", x.Map("e", rowStruct(x.Attr("i", x.Int), x.Attr("j", x.Int)), x.String)),
		`<r><e i="1" j="2">a</e><e i="2" j="1">b</e></r>`, map[rowPair[int, int]]string{{2, 1}: "b", {1, 2}: "a"})
	rowReads(t, x.Path("r/p", x.Map("e", x.Attr("k", x.Int), x.Int)), `<r><p><e k="1">1</e></p><p><e k="2">2</e></p></r>`, map[int]int{1: 1, 2: 2})
	rowLawful(t, x.Child("r", x.Map("e", x.Attr("k", x.Trimmed), x.Int)), map[string]int{"a": 1, "a ": 2})
	rowLawful(t, rowRoot(x.Map("*", x.Name, x.Int), rowA.OrZero()), rowOf(map[string]int{"a": 1}, 0))
}

type (
	rowShape  interface{ isShape() }
	rowCircle int
	rowSquare struct{ side int }
	rowLabel  string
)

func (rowCircle) isShape()  {}
func (*rowSquare) isShape() {}
func (rowLabel) isShape()   {}

var (
	rowAsCircle = x.As[rowShape](x.Attr("radius", x.Integer[rowCircle]()))
	rowAsSquare = x.As[rowShape](x.Ptr(x.Struct(func(s *rowSquare) x.Fields { return x.Fields{x.Child("side", x.Int).Into(&s.side)} })))
	rowAsLabel  = x.As[rowShape](x.Convert(x.String,
		func(s string) (rowLabel, error) { return rowLabel(s), nil }, func(l rowLabel) (string, error) { return string(l), nil }))
)

func TestRowsOneOfChildren(t *testing.T) {
	shape := x.OneOf(x.Child("circle", rowAsCircle), x.Child("square", rowAsSquare))
	one := x.Child("r", shape)
	rowSpells(t, one, `<r><circle radius="1"/></r>`, rowShape(rowCircle(1)))
	rowSpells(t, shape, `<square><side>2</side></square>`, rowShape(&rowSquare{2}))
	rowRefuses(t, one, `<r><z/></r>`, x.ErrMissing)
	rowRefuses(t, one, `<r><circle radius="1"/><square><side>2</side></square></r>`, x.ErrUnexpected)
	rowRefuses(t, shape, `<z/>`, x.ErrUnexpected)
	rowUnwritable(t, one, nil, x.ErrValue)
	rowUnwritable(t, one, rowShape(rowLabel("")), x.ErrValue)
	rowUnwritable(t, one, rowShape((*rowSquare)(nil)), x.ErrValue)
	rowSpells(t, x.Child("r", shape.OrZero()), `<r/>`, nil)
	rowSpells(t, x.Child("r", x.Optional(shape)), `<r/>`, nil)
	rowSpells(t, x.Child("r", x.Many(shape)), `<r><square><side>2</side></square><circle radius="1"/></r>`, []rowShape{&rowSquare{2}, rowCircle(1)})
	rowSpells(t, x.Child("r", x.OneOf(x.As[any](rowA), x.As[any](x.Child("s", x.String)))), `<r><s>1</s></r>`, any("1"))
	rowReads(t, x.Child("r", x.Many(x.OneOf(x.OneOf(rowA, rowB), x.Child("c", x.Int)))), `<r><c>1</c><b>2</b><a>3</a></r>`, []int{1, 2, 3})
	rowSpells(t, x.Child("r", x.Many(x.OneOf(rowA.Check(rowPositive), rowB))), `<r><a>1</a><b>-1</b></r>`, []int{1, -1})
	// The first alternative that fits is taken, whatever follows.
	rowRefuses(t, x.Child("r", x.OneOf(x.As[any](rowA), x.As[any](x.Child("*", x.String)))), `<r><a>x</a></r>`, x.ErrValue)
	rowOnlyReads(t, x.Child("r", x.OneOf(x.As[any](rowA), x.As[any](x.Child("a", x.String)))), `<r><a>1</a></r>`, any(1))
	rowLawful(t, x.Child("r", x.OneOf(x.As[any](rowA), x.As[any](x.Child("a", x.String)))), any("1"))

	mixed := x.Child("r", x.Many(x.OneOf(rowAsLabel, x.Child("circle", rowAsCircle))))
	rowSpells(t, mixed, `<r>a <circle radius="1"/> <circle radius="2"/><circle radius="3"/>b</r>`,
		[]rowShape{rowLabel("a "), rowCircle(1), rowLabel(" "), rowCircle(2), rowCircle(3), rowLabel("b")})
	rowReads(t, mixed, `<r>a<!-- -->b<![CDATA[c]]>&amp;</r>`, []rowShape{rowLabel("abc&")})
	rowSpells(t, mixed, `<r><circle radius="1"/></r>`, []rowShape{rowCircle(1)})
	rowSpells(t, mixed, `<r/>`, nil)
	rowRefuses(t, mixed, `<r>H<sub>2</sub>O</r>`, x.ErrUnexpected)
	rowLawful(t, mixed, []rowShape{rowLabel("a"), rowLabel("b")})
	rowLawful(t, mixed, []rowShape{rowLabel("")})
}

func TestRowsWhen(t *testing.T) {
	circle, square := x.When("class", "circle", rowAsCircle), x.When("class", "square", rowAsSquare)
	d := x.Child("r", x.OneOf(circle, square))
	rowSpells(t, d, `<r class="circle" radius="1"/>`, rowShape(rowCircle(1)))
	rowReads(t, d, `<r radius="1" class="circle"/>`, rowShape(rowCircle(1)), x.RejectUnknown())
	rowSpells(t, d, `<r class="square"><side>2</side></r>`, rowShape(&rowSquare{2}))
	rowMentions(t, rowRefuses(t, d, `<r class="star"/>`, x.ErrUnexpected), "star", "circle", "square")
	rowRefuses(t, d, `<r radius="1"/>`, x.ErrMissing)
	rowRefuses(t, d, `<r class="square" radius="1"/>`, x.ErrMissing)
	for _, fallback := range []x.Decoder[rowShape]{x.OneOf(circle, rowAsLabel), x.OneOf(rowAsLabel, circle)} {
		rowSpells(t, x.Child("r", fallback), `<r>a</r>`, rowShape(rowLabel("a")))
		rowReads(t, x.Child("r", fallback), `<r class="star">a</r>`, rowShape(rowLabel("a")))
		rowSpells(t, x.Child("r", fallback), `<r class="circle" radius="1"/>`, rowShape(rowCircle(1)))
	}

	kind := func(value string) x.Decoder[int] { return x.Child("a", x.When("k", value, x.Int)) }
	fields := rowRoot(kind("min"), x.Many(kind("max")))
	rowSpells(t, fields, `<r><a k="min">1</a><a k="max">2</a></r>`, rowOf(1, []int{2}))
	rowReads(t, fields, `<r><a k="max">2</a><a k="mean">x</a><a>x</a><a k="min">1</a></r>`, rowOf(1, []int{2}))
	rowRefuses(t, fields, `<r><a k="max">2</a></r>`, x.ErrMissing)
	rowRefuses(t, fields, `<r><a k="min">1</a><a k="mean">2</a></r>`, x.ErrUnexpected, x.RejectUnknown())
	rowReads(t, rowRoot(rowA, kind("max")), `<r><a k="max">2</a><a>1</a></r>`, rowOf(1, 2))
	rowSpells(t, x.Child("r", x.When("v", "1", x.When("w", "<2>", x.Int))), `<r v="1" w="&lt;2&gt;">3</r>`, 3)
	rowSpells(t, x.Child("r", x.Many(x.OneOf(x.Child("s", circle), x.Child("s", square)))),
		`<r><s class="square"><side>2</side></s><s class="circle" radius="1"/></r>`, []rowShape{&rowSquare{2}, rowCircle(1)})

	typed := x.Child("r", x.OneOf(x.When("xsi:type", "g:Circle", rowAsCircle), rowAsLabel)).Namespace("g", "urn:g", "urn:old")
	rowReads(t, typed, `<r `+rowXSI+` xmlns:o="urn:g" xsi:type=" o:Circle " radius="1"/>`, rowShape(rowCircle(1)))
	rowReads(t, typed, `<r `+rowXSI+` xmlns="urn:g" xsi:type="Circle" radius="1"/>`, rowShape(rowCircle(1)))
	rowReads(t, typed, `<r `+rowXSI+` xmlns:o="urn:old" xsi:type="o:Circle" radius="1"/>`, rowShape(rowCircle(1)))
	rowReads(t, typed, `<r `+rowXSI+` xmlns:g="urn:other" xsi:type="g:Circle" radius="1"/>`, rowShape(rowLabel("")))
	rowReads(t, x.Child("r", x.When("xsi:type", "{urn:g}T", x.Int)), `<r `+rowXSI+` xmlns:o="urn:g" xsi:type="o:T">1</r>`, 1)
	rowReads(t, x.Child("r", x.When("xsi:type", "T", x.Int)), `<r `+rowXSI+` xmlns="urn:g" xsi:type="T">1</r>`, 1)
}

type rowNode struct {
	Name string
	Next *rowNode
}

var rowGraph = x.Recursive(func(self x.Decoder[*rowNode]) x.Decoder[*rowNode] {
	return x.Ref("id", "ref", x.Struct(func(n *rowNode) x.Fields {
		return x.Fields{x.Attr("name", x.String).Into(&n.Name), x.Child("next", self).OrZero().Into(&n.Next)}
	}))
})

func TestRowsRecursive(t *testing.T) {
	type tree struct{ kids []tree }
	d := x.Recursive(func(self x.Decoder[tree]) x.Decoder[tree] {
		return x.Child("t", x.Struct(func(n *tree) x.Fields { return x.Fields{x.Many(self).Into(&n.kids)} }))
	})
	rowSpells(t, d, `<t><t><t/></t><t/></t>`, tree{[]tree{{[]tree{{}}}, {}}})
	chain := x.Child("n", x.Recursive(func(self x.Decoder[rowNode]) x.Decoder[rowNode] {
		return x.Struct(func(n *rowNode) x.Fields {
			return x.Fields{x.Attr("name", x.String).Into(&n.Name), x.Optional(x.Child("n", self)).Into(&n.Next)}
		})
	}))
	rowSpells(t, chain, `<n name="a"><n name="b"/></n>`, rowNode{"a", &rowNode{Name: "b"}})
	rowReads(t, chain.IgnoreCase(), `<N name="a"><N NAME="b"/></N>`, rowNode{"a", &rowNode{Name: "b"}})
	cycle := &rowNode{}
	cycle.Next = cycle
	rowUnwritable(t, chain, *cycle, x.ErrLimit)
}

func TestRowsRef(t *testing.T) {
	d := x.Child("r", x.Many(x.Child("n", rowGraph)))
	for _, doc := range []string{
		`<r><n id="1" name="a"><next id="2" name="b"><next ref="1"/></next></n><n ref="2"/><n name="a"/></r>`,
		`<r><n ref="A"/><n id="B" name="b"><next id="A" name="a"><next ref="B"/></next></n><n name="a"/></r>`,
	} {
		first, err := rowDecode(t, d, doc, x.RejectUnknown())
		out, writeErr := d.Append(nil, first)
		again, againErr := d.DecodeBytes(out)
		if err := errors.Join(err, writeErr, againErr); err != nil {
			t.Fatal(err)
		}
		for _, v := range [][]*rowNode{first, again} {
			if v[0].Name != "a" || v[1].Name != "b" || v[0].Next != v[1] || v[1].Next != v[0] || v[2] == v[0] {
				t.Errorf("%s, written as %s, lost its shape", doc, out)
			}
		}
	}
	rowRefuses(t, d, `<r><n ref="1"/></r>`, x.ErrMissing)
	rowRefuses(t, d, `<r><n id="1" name="a"/><n id="1" name="a"/></r>`, x.ErrUnexpected)
	rowLawful(t, d, []*rowNode{nil})
	numbers := rowRoot(x.Child("a", x.Ref("id", "ref", x.Int)), x.Child("b", x.Ref("id", "ref", x.String)))
	rowRefuses(t, numbers, `<r><a id="1">1</a><b ref="1"/></r>`, x.ErrValue)
	rowReads(t, x.Child("r", x.Many(x.Child("a", x.Ref("id", "ref", x.Int)))), `<r><a ref="1"/><a id="1">5</a></r>`, []*int{new(5), new(5)})
}

func TestRowsSized(t *testing.T) {
	d := x.Child("r", x.Sized("n", x.Many(rowA)))
	rowSpells(t, d, `<r n="0"/>`, nil)
	rowSpells(t, d, `<r n="2"><a>1</a><a>2</a></r>`, []int{1, 2})
	for _, n := range []string{"0", "2", "-1", "x", "2000000000", "99999999999999999999"} {
		rowRefuses(t, d, `<r n="`+n+`"><a>1</a></r>`, x.ErrValue)
	}
	rowRefuses(t, d, `<r><a>1</a></r>`, x.ErrMissing)
	rowReads(t, x.Child("r", x.Sized("n", x.Many(x.Nillable(rowA)))), `<r n="2" `+rowXSI+`><a xsi:nil="true"/><a>2</a></r>`, []*int{nil, new(2)})
	rowSpells(t, x.Child("r", x.Sized("n", x.List(x.Int))), `<r n="2">1 2</r>`, []int{1, 2})
	rowSpells(t, x.Path("r/p", x.Sized("n", x.Many(rowA))), `<r><p n="1"><a>1</a></p></r>`, []int{1})
	rowSpells(t, x.Child("r", x.Sized("n", x.Many(rowA)).OrZero()), `<r/>`, nil)
}

func TestRowsConvertAndCheck(t *testing.T) {
	write := func(n int) (string, error) { return strconv.Itoa(n), rowPositive(n) }
	for _, d := range []x.Decoder[int]{
		x.Child("r", x.Convert(x.String, strconv.Atoi, write)), x.Convert(rowText, strconv.Atoi, write),
	} {
		rowSpells(t, d, `<r>1</r>`, 1)
		rowRefuses(t, d, `<r>x</r>`, x.ErrValue)
		rowRefuses(t, d, `<r>x</r>`, strconv.ErrSyntax)
		rowUnwritable(t, d, 0, errRowOwn)
		rowUnwritable(t, d, 0, x.ErrValue)
	}
	rowSpells(t, x.Child("r", x.Attr("k", x.List(x.Convert(x.String, strconv.Atoi, write)))), `<r k="1 2"/>`, []int{1, 2})
	count := x.Child("r", x.Convert(x.Many(rowA), func(all []int) (int, error) { return len(all), nil }, nil))
	rowEqual(t, count.Err(), nil)
	rowOnlyReads(t, count, `<r><a>1</a><a>1</a></r>`, 2)
	rowOnlyReads(t, count, `<r/>`, 0)
	rowUnwritable(t, count, 2, x.ErrDefinition)

	for _, d := range []x.Decoder[int]{
		x.Child("r", x.Child("a", x.Int.Check(rowPositive))), x.Child("r", rowA.Check(rowPositive)), x.Child("r", rowA).Check(rowPositive),
		x.Path("r/a", x.Int).Check(rowPositive), x.Child("r", rowA.Check(rowPositive).Default(1)), x.Child("r", rowA.Default(1).Check(rowPositive)),
	} {
		rowSpells(t, d, `<r><a>1</a></r>`, 1)
		rowRefuses(t, d, `<r><a>0</a></r>`, errRowOwn)
		rowRefuses(t, d, `<r><a>0</a></r>`, x.ErrValue)
		rowUnwritable(t, d, 0, errRowOwn)
	}
	rowSpells(t, x.Child("r", rowA.Check(rowPositive).OrZero()), `<r/>`, 0)
	rowRefuses(t, x.Child("r", rowA.OrZero().Check(rowPositive)), `<r/>`, errRowOwn)
	nonEmpty := x.Child("r", x.Many(rowA).Check(func(all []int) error { return rowPositive(len(all)) }))
	rowSpells(t, nonEmpty, `<r><a>0</a></r>`, []int{0})
	rowRefuses(t, nonEmpty, `<r/>`, errRowOwn)
	rowUnwritable(t, nonEmpty, nil, errRowOwn)
	ordered := x.Child("r", rowStruct(rowA, rowB).Check(func(p rowPair[int, int]) error { return rowPositive(p.B - p.A) }))
	rowReads(t, ordered, `<r><b>2</b><a>1</a></r>`, rowOf(1, 2))
	rowRefuses(t, ordered, `<r><b>1</b><a>1</a></r>`, errRowOwn)
}

func TestRowsUntypedParts(t *testing.T) {
	named := x.Child("*", rowStruct(x.Name, x.Int))
	rowSpells(t, named, `<é>1</é>`, rowOf("é", 1))
	rowReads(t, named, `<p:a xmlns:p="urn:p">1</p:a>`, rowOf("a", 1))
	for _, name := range []string{"", "1a", "a b", "a>", "p:a", "*", "{u}a", "a\xff"} {
		rowUnwritable(t, named, rowOf(name, 1), x.ErrValue)
	}
	rowLawful(t, x.Child("r", x.Name), "other")
	rowUnwritable(t, x.Child("*", x.Int), 1, x.ErrDefinition)

	attr := func(space, local, value string) xml.Attr {
		return xml.Attr{Name: xml.Name{Space: space, Local: local}, Value: value}
	}
	others := rowRoot(x.Attr("k", x.Int), x.OtherAttrs)
	rowSpells(t, others, `<r k="1"/>`, rowOf[int, []xml.Attr](1, nil))
	rowSpells(t, others, `<r k="1" z="&lt;" a=""/>`, rowOf(1, []xml.Attr{attr("", "z", "<"), attr("", "a", "")}))
	rowReads(t, others, `<r xmlns="urn:d" xmlns:p="urn:p" p:k="2" k="1" xml:lang="en"/>`,
		rowOf(1, []xml.Attr{attr("urn:p", "k", "2"), attr("http://www.w3.org/XML/1998/namespace", "lang", "en")}), x.RejectUnknown())
	for _, bad := range [][]xml.Attr{{attr("", "k", "2")}, {attr("", "a", ""), attr("", "a", "")}, {attr("", "a b", "")}, {attr("", "", "")}, {attr("", "a", "\x00")}} {
		rowUnwritable(t, others, rowOf(1, bad), x.ErrValue)
	}
	rowLawful(t, others, rowOf(1, []xml.Attr{attr("", "xmlns", "urn:d")}))
	rowLawful(t, rowRoot(x.Attr("k", x.Int).OrZero(), x.OtherAttrs), rowOf(0, []xml.Attr{attr("", "k", "2")}))

	text := x.Child("r", x.InnerText)
	rowReads(t, text, `<r>H<sub k="v">2<!-- c --><i>&amp;</i></sub> <![CDATA[O]]></r>`, "H2& O", x.RejectUnknown())
	rowSpells(t, rowRoot(x.Attr("k", x.Int), x.InnerText), `<r k="1">&lt;</r>`, rowOf(1, "<"))

	markup := x.Child("r", x.InnerXML)
	rowSpells(t, markup, `<r/>`, "")
	rowSpells(t, markup, `<r>a &amp; <b k="v">c</b><i/></r>`, `a &amp; <b k="v">c</b><i/>`)
	rowReads(t, markup, `<r xmlns:p="urn:p" xmlns:unused="urn:u"><p:a/></r>`, `<p:a xmlns:p="urn:p"/>`)
	rowReads(t, markup, `<r xmlns="urn:d"><a><b/></a></r>`, `<a xmlns="urn:d"><b/></a>`)
	rowReads(t, markup, `<!DOCTYPE r [<!ENTITY e "<b>x</b>">]><r>&e;</r>`, `<b>x</b>`)
	rowLawful(t, x.Child("{urn:d}r", x.InnerXML), `<a/>`)
	for _, bad := range []string{`<a>`, `</r><r>`, `&`, `&nbsp;`, `<p:a/>`, `<a k="1" k="2"/>`, `<!--`, `]]>`, "\x00", `<?xml version="1.0"?>`, `<!DOCTYPE a>`} {
		rowUnwritable(t, markup, bad, x.ErrValue)
	}

	ignore := x.Child("r", x.Ignore)
	rowSpells(t, ignore, `<r/>`, struct{}{})
	rowReads(t, ignore, `<r k="v">text<a><b/></a></r>`, struct{}{}, x.RejectUnknown())
	rowRefuses(t, ignore, `<r><a></b></r>`, x.ErrSyntax)
	rowRefuses(t, ignore, `<r><a k="1" k="2"/></r>`, x.ErrSyntax)
	rowRefuses(t, x.Child("r", x.Child("a", x.Ignore)), `<r/>`, x.ErrMissing)
}

func rowFaulty[T any](t *testing.T, d x.Decoder[T]) {
	t.Helper()
	defer rowSurvive(t)
	if d.Err() == nil {
		t.Error("Err accepts a faulty description")
		return
	}
	var v T
	doc := func() io.Reader { return strings.NewReader(`<r><a>1</a></r>`) }
	second := func(_ any, err error) error { return err }
	path := filepath.Join(t.TempDir(), "out.xml")
	read, each, w := x.NewCursor(doc()), x.NewCursor(doc()), x.NewWriter(io.Discard)
	d.Read(read)
	for range d.Each(each) {
		t.Error("Each yields a record")
	}
	d.Write(w, v)
	var streamed []error
	for _, err := range d.Stream(doc()) {
		streamed = append(streamed, err)
	}
	for _, err := range []error{
		d.Err(), x.Child("outer", x.Optional(x.Child("inner", d))).Err(), errors.Join(streamed...),
		second(d.Decode(doc())), second(d.DecodeString("")), second(d.DecodeBytes(nil)), second(d.DecodeFile(path)),
		d.DecodeInto(doc(), &v), d.Validate(doc()), read.Close(), each.Close(), w.Close(),
		d.Encode(io.Discard, v), second(d.Append(nil, v)), d.EncodeFile(path, v), d.EncodeStream(io.Discard, rowRecords(v)),
	} {
		_ = rowKind(t, err, x.ErrDefinition)
	}
}

func TestRowsFaultyDescriptions(t *testing.T) {
	var zero x.Decoder[int]
	rowFaulty(t, zero)
	rowFaulty(t, x.Child("r", zero))
	rowFaulty(t, x.Child("r", zero.Default(1).OrZero().First().CDATA().IgnoreCase().Style(nil, nil).Namespace("p", "u").Check(rowPositive)))
	rowFaulty(t, rowRoot(x.Many(zero), x.Optional(zero)))
	rowFaulty(t, x.Child("r", x.OneOf(rowA, zero)))
	rowFaulty(t, x.Child("r", x.List(zero)))

	rowFaulty(t, x.Child("r", x.Attr("k", rowA)))
	rowFaulty(t, x.Child("r", x.Attr("k", x.Attr("j", x.Int))))
	rowFaulty(t, x.Child("r", x.Attr("k", x.Many(rowA))))
	rowFaulty(t, x.Child("r", x.Attr("k", x.Tree)))
	rowFaulty(t, x.Child("r", x.Attr("k", rowPersonInside)))
	rowFaulty(t, x.Child("r", x.List(rowA)))

	rowFaulty(t, rowRoot(rowA, rowA))
	rowFaulty(t, rowRoot(rowA, x.Many(rowA)))
	rowFaulty(t, rowRoot(x.Attr("k", x.Int), x.Attr("k", x.String)))
	rowFaulty(t, rowRoot(rowStruct(rowA, rowB), rowA))
	rowFaulty(t, rowRoot(x.Path("p", rowA), x.Path("p", rowA)))
	rowFaulty(t, rowRoot(x.Path("a", rowB), rowA))
	rowFaulty(t, rowRoot(x.OneOf(rowA, rowB), rowB))
	rowFaulty(t, rowRoot(x.Child("{urn:p}a", x.Int), x.Child("p:a", x.Int)).Namespace("p", "urn:p"))
	rowFaulty(t, rowRoot(rowA, x.Child("A", x.Int)).IgnoreCase())
	rowFaulty(t, rowRoot(x.Child("aB", x.Int), x.Child("a-b", x.Int)).Style(x.Hyphen, nil))
	rowFaulty(t, rowRoot(x.Child("a", x.When("k", "v", x.Int)), x.Child("a", x.When("k", "v", x.Int))))
	rowFaulty(t, rowRoot(x.String, x.Int))
	rowFaulty(t, rowRoot(x.InnerXML, rowA))
	rowFaulty(t, rowRoot(x.OtherAttrs, x.OtherAttrs))

	var outside int
	record := func(fields func(*rowPerson) x.Fields) x.Decoder[rowPerson] { return x.Child("r", x.Struct(fields)) }
	rowFaulty(t, record(func(*rowPerson) x.Fields { return x.Fields{rowA.Into(&outside)} }))
	rowFaulty(t, record(func(*rowPerson) x.Fields { return x.Fields{rowA.Into(nil)} }))
	rowFaulty(t, record(func(p *rowPerson) x.Fields { return x.Fields{rowA.Into(p.Age)} }))
	rowFaulty(t, record(func(p *rowPerson) x.Fields { p.Age = new(int); return x.Fields{rowA.Into(p.Age)} }))
	rowFaulty(t, record(func(p *rowPerson) x.Fields { return x.Fields{rowA.Into(&p.ID), rowB.Into(&p.ID)} }))
	rowFaulty(t, record(func(*rowPerson) x.Fields { return x.Fields{{}} }))
	rowFaulty(t, record(nil))

	rowFaulty(t, x.Child("r", x.Many(x.Int)))
	rowFaulty(t, x.Child("r", x.Many(x.Attr("k", x.Int))))
	rowFaulty(t, x.Child("r", x.Many(x.Ignore)))
	rowFaulty(t, x.Child("r", x.Many(x.Name)))
	rowFaulty(t, x.Child("r", x.Many(x.Many(rowA))))
	rowFaulty(t, x.Child("r", x.Many(x.Struct(func(*int) x.Fields { return nil }))))
	rowFaulty(t, x.Child("r", x.Many(x.Sequence(func(*int) x.Fields { return nil }))))
	rowFaulty(t, x.Child("r", x.ManyN(rowA, 3, 2)))

	for _, name := range []string{"", " ", "a b", "1a", "a/b", "@a", "a:", ":a", "a:b:c", "{u", "{u}", "{u}p:a", "a*", "<a>"} {
		rowFaulty(t, x.Child(name, x.Int))
		rowFaulty(t, x.Child("r", x.Attr(name, x.Int)))
	}
	for _, path := range []string{"", "r//p", "r/", "r/{u"} {
		rowFaulty(t, x.Path(path, rowA))
	}
	rowFaulty(t, rowA.Namespace("a b", "urn:p"))
	rowFaulty(t, rowA.Namespace("xml", "urn:p"))
	rowFaulty(t, rowA.Namespace("xmlns", "urn:p"))
	rowFaulty(t, rowA.Namespace("p", ""))
	rowFaulty(t, rowA.Style(func(string) string { return "a b" }, nil))

	rowFaulty(t, x.Child("r", x.OneOf[int]()))
	rowFaulty(t, x.Child("r", x.As[rowShape](rowA)))
	rowFaulty(t, x.Child("r", x.As[string](rowA)))
	rowFaulty(t, x.Child("r", x.Time()))
	rowFaulty(t, x.Child("r", x.Enum[int](nil)))
	rowFaulty(t, x.Child("r", x.Ref("id", "id", x.Int)))
	rowFaulty(t, rowA.Check(nil))
	rowFaulty(t, x.Convert[int, int](rowA, nil, nil))
	rowFaulty(t, x.Child("r", x.Custom[int](nil, nil)))
	rowFaulty(t, x.Recursive[int](nil))
	rowFaulty(t, x.Recursive(func(self x.Decoder[int]) x.Decoder[int] { return self }))
	rowFaulty(t, x.Recursive(func(self x.Decoder[int]) x.Decoder[int] { return x.OneOf(rowA, self) }))
	rowFaulty(t, x.Child("r", x.Recursive(func(self x.Decoder[int]) x.Decoder[int] { return self.Check(rowPositive) })))
	rowFaulty(t, x.Child("r", x.Recursive(func(self x.Decoder[rowNode]) x.Decoder[rowNode] {
		return x.Struct(func(n *rowNode) x.Fields { return x.Fields{x.Optional(self).Into(&n.Next)} })
	})))
}

func TestWronglyTypedFieldDoesNotCompile(t *testing.T) {
	goTool, err := exec.LookPath("go")
	if err != nil {
		t.Skip("the go command is needed to compile the sample")
	}
	const sample = `package sample

import "github.com/xmlcomb/x"

type record struct {
	count int
	name  string
}

var _ = x.Struct(func(r *record) x.Fields {
	return x.Fields{x.Attr("count", x.Int).Into(&r.%s)}
})
`
	build := func(field string) (string, error) {
		path := filepath.Join(t.TempDir(), "sample.go")
		if err := os.WriteFile(path, fmt.Appendf(nil, sample, field), 0o600); err != nil {
			t.Fatal(err)
		}
		out, err := exec.CommandContext(t.Context(), goTool, "build", path).CombinedOutput()
		return string(out), err
	}
	if out, err := build("count"); err != nil {
		t.Fatalf("the right field does not compile: %v\n%s", err, out)
	}
	if out, err := build("name"); err == nil || !strings.Contains(out, "cannot use &r.name") {
		t.Errorf("the wrong field is not a type error: %v\n%s", err, out)
	}
}

func TestRowsFieldBehindNilPointer(t *testing.T) {
	rowFaulty(t, x.Child("r", x.Struct(func(p *rowPair[*rowPerson, int]) x.Fields { return x.Fields{rowA.Into(&p.A.ID)} })))
}
