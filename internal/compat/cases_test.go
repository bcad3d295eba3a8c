package compat

import (
	"encoding"
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"net/netip"
	"strconv"
	"time"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xsd"
)

type pair[A, B any] struct {
	A A
	B B
}

func of[A, B any](a A, b B) pair[A, B] { return pair[A, B]{a, b} }

func both[A, B any](a x.Decoder[A], b x.Decoder[B]) x.Decoder[pair[A, B]] {
	return x.Struct(func(p *pair[A, B]) x.Fields { return x.Fields{a.Into(&p.A), b.Into(&p.B)} })
}

// inside is a golden for the inside of a root.
func inside[T any](d x.Decoder[T], want T, opts ...x.Option) golden {
	return document(x.Child("root", d), want, opts...)
}

// items is a golden for several values of one inside.
func items[T any](d x.Decoder[T], want ...T) golden {
	return inside(x.Many(x.Child("item", d)), want, x.Indent("  "))
}

// scalar is a golden for values that stand both in an attribute and as text.
func scalar[T any](d x.Decoder[T], values ...T) golden {
	var want []pair[T, T]
	for _, v := range values {
		want = append(want, of(v, v))
	}
	return items(both(x.Attr("value", d), d), want...)
}

// datatype is a golden for values of package xsd. They are compared by their texts, since Equal
// does not see a scale or a zone.
func datatype[T fmt.Stringer, P parsable[T]](d x.Decoder[T], texts ...string) golden {
	return scalar(asText[T, P](d), texts...)
}

func datatypeAttr[T fmt.Stringer, P parsable[T]](name string, d x.Decoder[T]) x.Decoder[string] {
	return x.Attr(name, asText[T, P](d))
}

func asText[T fmt.Stringer, P parsable[T]](d x.Decoder[T]) x.Decoder[string] {
	return x.Convert(d, func(v T) (string, error) { return v.String(), nil }, xsd.Parse[T, P])
}

type parsable[T any] interface {
	*T
	encoding.TextUnmarshaler
}

type (
	link struct {
		Name string
		Next *link
	}

	untagged struct {
		FirstName string
		Age       int `x:"required"`
		Born      time.Time
		Tags      []string
		Scores    map[string]float64
		Parent    *untagged
	}

	Stamp struct {
		Version int `xml:"version,attr"`
	}
	tagged struct {
		XMLName xml.Name `xml:"urn:example:order order"`
		Stamp
		Lines   []taggedLine `xml:"lines>line"`
		Absent  string       `xml:"absent,omitempty"`
		Address netip.Addr   `xml:"address"`
		Remark  string       `xml:",comment"`
		Script  struct {
			Code string `xml:",cdata"`
		} `xml:"script"`
		Raw struct {
			Markup string `xml:",innerxml"`
		} `xml:"raw"`
	}
	taggedLine struct {
		Count uint8  `xml:"count,attr"`
		Text  string `xml:",chardata"`
	}
)

const awkward = " <a> & \"b\" 'c' ]]>\t\r\né€Ж😀 "

var (
	a, b    = x.Child("a", x.Int), x.Child("b", x.String)
	address = netip.MustParseAddr("2001:db8::1")
	moment  = time.Date(2024, 2, 29, 23, 59, 58, 0, time.FixedZone("", 5*3600+1800))

	keyed = x.Sequence(func(p *pair[int, string]) x.Fields { return x.Fields{a.Into(&p.A), b.OrZero().Into(&p.B)} })
	chain = x.Recursive(func(self x.Decoder[link]) x.Decoder[link] {
		return x.Struct(func(l *link) x.Fields {
			return x.Fields{x.Attr("name", x.String).Into(&l.Name), x.Optional(x.Child("next", self)).Into(&l.Next)}
		})
	})
	graph = x.Recursive(func(self x.Decoder[*link]) x.Decoder[*link] {
		return x.Ref("id", "ref", x.Struct(func(l *link) x.Fields {
			return x.Fields{x.Attr("name", x.String).Into(&l.Name), x.Child("next", self).OrZero().Into(&l.Next)}
		}))
	})
	byHand = x.Custom(
		func(c *x.Cursor) pair[string, string] { return of(c.Attr("key"), c.ChildText("text")) },
		func(w *x.Writer, p pair[string, string]) {
			w.Attr("key", p.A)
			w.Comment("by hand")
			w.ChildText("text", p.B)
		})
)

var letter = x.Sequence(func(p *pair[[]string, pair[int, string]]) x.Fields {
	return x.Fields{x.Texts.Into(&p.A), a.Into(&p.B.A), b.Into(&p.B.B)}
})

func forwardChain() x.Decoder[link] {
	self, define := x.Forward[link]()
	define(x.Struct(func(l *link) x.Fields {
		return x.Fields{x.Attr("name", x.String).Into(&l.Name), x.Optional(x.Child("next", self)).Into(&l.Next)}
	}))
	return self
}

func ring() []*link {
	first := &link{Name: "first"}
	first.Next = &link{"second", first}
	return []*link{first, first.Next, first}
}

// isRing checks the identities, which a comparison of values does not see.
func isRing(links []*link) error {
	if len(links) != 3 || links[0] != links[2] || links[0].Next != links[1] || links[1].Next != links[0] {
		return errors.New("the pointers are not shared")
	}
	return nil
}

func order() tagged {
	v := tagged{
		XMLName: xml.Name{Space: "urn:example:order", Local: "order"}, Stamp: Stamp{2},
		Lines: []taggedLine{{1, "tea"}, {0, "<milk>"}}, Address: address, Remark: " urgent ",
	}
	v.Script.Code, v.Raw.Markup = "a < b", "text &amp; <b>bold</b>"
	return v
}

var goldens = map[string]golden{
	"string":    scalar(x.String, "", awkward),
	"trimmed":   scalar(x.Trimmed, "", "a  b"),
	"collapsed": scalar(x.Collapsed, "a b"),
	"bool":      scalar(x.Bool, true, false),
	"int":       scalar(x.Int, 0, -42),
	"int64":     scalar(x.Int64, math.MinInt64, math.MaxInt64),
	"integer":   scalar(x.Integer[uint64](), 0, math.MaxUint64),
	"float64":   scalar(x.Float64, 0, -0.1, 1e20, math.MaxFloat64, math.SmallestNonzeroFloat64, math.Inf(1), math.Inf(-1), math.NaN()),
	"float":     scalar(x.Float[float32](), 0.1, math.MaxFloat32),
	"datetime":  scalar(x.DateTime, time.Time{}, moment, moment.Add(123456789).UTC()),
	"date":      scalar(x.Date, time.Date(2024, 2, 29, 0, 0, 0, 0, time.UTC), time.Date(1969, 12, 31, 0, 0, 0, 0, moment.Location())),
	"duration":  scalar(x.Duration, 0, 50*time.Hour+time.Nanosecond, math.MinInt64),
	"time":      scalar(x.Time(time.RFC1123Z, time.RFC1123), moment),
	"base64":    scalar(x.Base64, []byte{0xfb, 0xff, 0xfe, 0}),
	"hex":       scalar(x.Hex, []byte{0, 0xab, 0xff}),
	"enum":      scalar(x.Enum(map[string]int{"off": 0, "on": 1, "yes": 1}), 0, 1),
	"list":      scalar(x.List(x.Int), nil, []int{1, -2, 3}),
	"qname":     scalar(x.QName, xml.Name{Local: "plain"}, xml.Name{Space: "urn:example:a", Local: "qualified"}),
	"textual":   scalar(x.Textual[netip.Addr](), address),
	"cdata":     scalar(x.String.CDATA(), "", awkward),
	"convert":   scalar(x.Convert(x.String, strconv.Unquote, func(s string) (string, error) { return strconv.Quote(s), nil }), "\x00"),

	"struct":     inside(both(x.Attr("id", x.Int), both(a, b)), of(1, of(2, "three"))),
	"path":       items(both(x.Path("outer/inner", x.Many(a)), x.Path("outer", b.OrZero())), of([]int{1, 2}, "three"), of[[]int](nil, "")),
	"descendant": inside(x.Many(x.Descendant("a", x.Int)), []int{1, 2}),
	"sequence":   inside(x.Many(keyed), []pair[int, string]{{1, "one"}, {2, ""}, {3, "three"}}),
	"many":       items(x.Many(a), nil, []int{1, 2}),
	"manyn":      inside(x.ManyN(a, 1, 2), []int{1, 2}),
	"optional":   items(both(x.Optional(a), x.Optional(x.Attr("b", x.String))), of(new(0), new("")), of[*int, *string](nil, nil)),
	"default":    items(a.Default(7), 0, 7),
	"orzero":     items(a.OrZero(), 0, 7),
	"first":      inside(a.First(), 1),
	"nillable":   items(x.Nillable(x.String), nil, new("")),
	"ptr":        inside(x.Ptr(a), new(1)),
	"sized":      items(x.Sized("length", x.Many(x.Nillable(a))), nil, []*int{new(1), nil}),
	"recursive":  inside(chain, link{"one", &link{"two", &link{Name: "three"}}}),
	"ref-check":  inside(x.Many(x.Child("link", graph)).Check(isRing), ring()),
	"custom":     inside(byHand, of(awkward, awkward)),

	"map-by-attr":  inside(x.Map("entry", x.Attr("key", x.String), x.Int), map[string]int{"": 0, "a": 1, "b": 2}),
	"map-by-child": inside(x.Map("entry", a, b), map[int]string{2: "two", 10: "ten"}),
	"map-by-name":  inside(x.Map("*", x.Name, x.Bool), map[string]bool{"red": true, "green": false}),

	"oneof-children": items(x.OneOf(x.As[any](a), x.As[any](b)), 1, "1"),
	"oneof-mixed":    inside(x.Many(x.OneOf(x.As[any](x.String), x.As[any](a))), []any{"one ", 1, " ", 2, 3}, x.Indent("  ")),
	"oneof-when":     items(x.OneOf(x.When("class", "int", x.As[any](x.Int)), x.As[any](x.String)), 1, "1"),
	"when-fields":    inside(both(x.Child("t", x.When("kind", "min", x.Int)), x.Child("t", x.When("kind", "max", x.Int))), of(-3, 8)),
	"when-xsi-type": items(x.OneOf(x.When("xsi:type", "xs:int", x.As[any](x.Int)), x.When("xsi:type", "xs:boolean", x.As[any](x.Bool))).
		Namespace("xs", "http://www.w3.org/2001/XMLSchema"), 1, true),

	"name": document(x.Child("*", x.Name), "any-name"),
	"otherattrs": inside(both(x.Attr("id", x.Int), x.OtherAttrs), of(1, []xml.Attr{
		{Name: xml.Name{Local: "plain"}, Value: awkward}, {Name: xml.Name{Space: "urn:example:a", Local: "id"}},
	})),
	"tree": document(x.Child("*", x.Tree), x.Node{
		Name:  xml.Name{Space: "urn:example:a", Local: "p"},
		Attrs: []xml.Attr{{Name: xml.Name{Space: "urn:example:b", Local: "k"}, Value: "v"}},
		Children: []x.Node{
			{Text: "H"}, {Name: xml.Name{Space: "urn:example:a", Local: "sub"}, Text: "2"}, {Text: "O"}, {Name: xml.Name{Local: "bare"}},
		},
	}),
	"innerxml":  inside(x.InnerXML, `a &amp; <p:b xmlns:p="urn:example:a" k="v">c</p:b>`),
	"innertext": inside(x.InnerText, awkward),
	"ignore":    inside(x.Ignore, struct{}{}),

	"names": document(x.Child("{urn:example:a}root", both(
		both(x.Attr("xml:lang", x.String), x.Attr("{urn:example:b}id", x.Int)),
		both(both(a, x.Child("{}bare", x.Int)), both(x.Child("{urn:example:b}other", x.Int), x.Child("{*}any", x.Int))),
	)), of(of("en", 1), of(of(2, 3), of(4, 5)))),
	"namespace": document(x.Child("root", both(a, x.Child("p:a", x.Attr("p:k", x.Int)))).
		Namespace("", "urn:example:a").Namespace("p", "urn:example:b", "urn:example:old"), of(1, 2)),
	"ignorecase":         inside(x.Child("MixedCase", x.Int).IgnoreCase(), 1),
	"style-hyphen-snake": inside(x.Child("URLList2", x.Attr("maxSHA256Size", x.Int)).Style(x.Hyphen, x.Snake), 1),
	"style-pascal-camel": inside(x.Child("URLList2", x.Attr("max_id-size", x.Int)).Style(x.Pascal, x.Camel), 1),

	"auto-untagged": inside(x.Auto[untagged](), untagged{"Ann", 0, moment, []string{"a", ""}, map[string]float64{"go": 1.5}, &untagged{Age: 60}}),
	"auto-tagged":   document(x.Child("*", x.Auto[tagged]()), order()),
	"auto-use":      inside(x.Auto[pair[time.Duration, []time.Duration]](x.Use(x.Duration)), of(time.Hour, []time.Duration{time.Second})),

	"prolog":         inside(b, "text", x.Prolog(xml.Header+"<!DOCTYPE root>\n"), x.Indent("\t")),
	"charset-latin1": inside(both(x.Attr("k", x.String), x.String.CDATA()), of(awkward, awkward), x.Charset("ISO-8859-1")),
	"charset-utf16":  inside(x.String, awkward, x.Charset("UTF-16")),

	"oneof-sequences": items(x.OneOf(x.As[any](keyed), x.As[any](x.ManyN(b, 1, 3))), any(of(1, "one")), any([]string{"a", "b"})),
	"oneof-scalars":   scalar(x.OneOf(x.As[any](x.Int), x.As[any](x.Enum(map[string]bool{"unbounded": true}))), 3, true),
	"texts":           inside(letter, of([]string{"Dear ", ", see ", "."}, of(1, "it")), x.Indent("  ")),
	"forward":         inside(forwardChain(), link{"outer", &link{Name: "inner"}}),
	"other-namespaces": document(x.Child("{urn:example:a}root", x.Many(x.Child("{!urn:example:a}*", x.Tree))),
		[]x.Node{{Name: xml.Name{Space: "urn:example:b", Local: "foreign"}, Text: "1"}}),
	"inzone":      scalar(x.InZone(moment.Location(), x.Time(time.DateTime)), moment, moment.UTC()),
	"longendtags": inside(both(b, x.Child("c", x.Ignore)), of("", struct{}{}), x.LongEndTags()),

	"xsd-decimal":  datatype(xsd.DecimalType, "99.90", "-0.05", "123456789012345678901234567890.123456789"),
	"xsd-integer":  datatype(xsd.IntegerType, "0", "-123456789012345678901234567890"),
	"xsd-datetime": datatype(xsd.DateTimeType, "2026-06-06T09:30:00", "2026-06-06T09:30:00.250+02:00", "-0044-03-15T24:00:00Z"),
	"xsd-date":     datatype(xsd.DateType, "2026-06-06", "2026-06-06-05:00"),
	"xsd-time":     datatype(xsd.TimeType, "09:30:00", "09:30:00.50Z"),
	"xsd-duration": datatype(xsd.DurationType, "PT90M", "-P1Y2M3DT4H5M6.5S"),
	"xsd-gyear":    inside(both(datatypeAttr("y", xsd.GYearType), datatypeAttr("ym", xsd.GYearMonthType)), of("2026Z", "2026-06")),
	"xsd-gmonth":   inside(both(datatypeAttr("m", xsd.GMonthType), datatypeAttr("md", xsd.GMonthDayType)), of("--06", "--02-29")),
	"xsd-gday":     datatype(xsd.GDayType, "---06", "---31+14:00"),
	"xsd-double":   scalar(xsd.DoubleType, 0.1, 1e300, math.Inf(-1)),
	"xsd-pattern":  scalar(xsd.Restrict(xsd.IntType, xsd.Pattern(`\d{3}`)), 7, 123),
	"xsd-lexical":  scalar(xsd.Lexical(xsd.IntType), "+007"),
}
