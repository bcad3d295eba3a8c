package xtest_test

import (
	"encoding/xml"
	"errors"
	"math"
	"net/netip"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xtest"
)

func passes[T any](t *testing.T, name string, d x.Decoder[T], opts ...xtest.Option) {
	t.Helper()
	t.Run(name, func(t *testing.T) { xtest.RoundTrip(t, d, opts...) })
}

func TestSoundDescriptionsPass(t *testing.T) {
	type pair struct {
		Key   string
		Value *int
	}
	pairFields := func(p *pair) x.Fields {
		return x.Fields{x.Child("key", x.String).Into(&p.Key), x.Optional(x.Child("value", x.Int)).Into(&p.Value)}
	}
	type open struct {
		Name  string
		Attrs []xml.Attr
		Text  string
	}
	openInside := x.Struct(func(o *open) x.Fields {
		return x.Fields{x.Name.Into(&o.Name), x.OtherAttrs.Into(&o.Attrs), x.InnerText.Into(&o.Text)}
	})
	type kinded struct{ Kind string }
	kindInside := x.Struct(func(k *kinded) x.Fields {
		return x.Fields{x.Attr("kind", x.Enum(map[string]string{"a": "a", "b": "b"})).Into(&k.Kind)}
	})

	passes(t, "scalars", x.Child("s", scalarsInside))
	passes(t, "a default namespace", x.Child("s", scalarsInside).Namespace("", "urn:default"))
	passes(t, "respelled names", x.Child("OpenOne", openInside).Style(x.Hyphen, nil).IgnoreCase())
	passes(t, "any name", x.Child("r", x.Many(x.Child("*", openInside))))
	passes(t, "bounds and sizes", x.Child("r", x.Sized("n", x.ManyN(x.Child("i", x.Nillable(x.Int)), 2, 4))))
	passes(t, "sequences", x.Child("dict", x.Many(x.Sequence(pairFields))))
	passes(t, "an optional group", x.Child("r", x.Optional(x.Many(x.Child("i", x.Ptr(x.Int))))))
	passes(t, "maps", x.Child("r", x.Map("e", x.Attr("k", x.Float64), x.String)))
	passes(t, "times as keys", x.Child("r", x.Map("e", x.Attr("k", x.DateTime), x.Int)))
	passes(t, "mixed content", x.Child("p", x.Many(x.OneOf(x.As[any](x.String), x.As[any](x.Child("c", circleInside))))))
	passes(t, "types", x.Child("r", x.Many(x.Child("f", x.OneOf(
		x.When("xsi:type", "p:circle", x.As[figure](circleInside)),
		x.When("xsi:type", "square", x.As[figure](squareInside)),
	)))).Namespace("p", "urn:p"))
	passes(t, "a field for the attribute of a When", x.Child("r", x.OneOf(
		x.When("kind", "a", x.As[any](x.Ptr(kindInside))), x.As[any](kindInside),
	)))
	passes(t, "graphs", graph)
	passes(t, "trees", x.Child("*", x.Tree))
	passes(t, "markup", x.Child("{urn:r}r", x.InnerXML))
	passes(t, "nothing", x.Child("r", x.Ignore))
	passes(t, "a Check", x.Child("n", x.Int.Check(func(n int) error {
		if n%7 != 3 {
			return errors.New("wrong remainder")
		}
		return nil
	})))
	passes(t, "a read-only alternative", x.Child("r", x.OneOf(x.Child("n", x.Int), x.Child("old", x.Convert(x.String, strconv.Atoi, nil)))))
	passes(t, "Textual", x.Child("a", x.Textual[netip.Addr]()), xtest.Use(addresses))
	passes(t, "Custom", customPoint(func(w *x.Writer, p point) {
		w.Attr("x", p.X)
		w.ChildText("y", p.Y)
	}), xtest.Use(points))

	passes(t, "an inside", scalarsInside)
	passes(t, "an inside with a name", openInside)
	passes(t, "a scalar", x.Float64)
	passes(t, "a list with no root", x.Many(x.Child("i", x.String)))
	passes(t, "children with no root", x.Struct(pairFields))
}

func TestAutoPasses(t *testing.T) {
	type item struct {
		XMLName xml.Name  `xml:"urn:items item"`
		ID      int       `xml:"id,attr"`
		Note    string    `xml:",comment"`
		Tags    []string  `xml:"tags>tag"`
		Price   float64   `xml:"price,omitempty"`
		At      time.Time `xml:"at"`
		Raw     struct {
			Markup string `xml:",innerxml"`
		} `xml:"raw"`
		InStock bool
		Counts  map[string]uint8
		Parts   []item `xml:"urn:items item"`
	}
	xtest.RoundTrip(t, x.Child("item", x.Auto[item]()))
}

var cutShort = x.Child("s", x.Convert(x.String,
	func(s string) (string, error) { return s, nil },
	func(s string) (string, error) { return strings.TrimSpace(s), nil }))

func TestLossyConvertFails(t *testing.T) {
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, cutShort) }, `value: " "`, "XML:   <s/>", "diff (-written +read)", "-rapid.seed")

	// This one loses what it never reads, which only the user's generator can show.
	whole := x.Child("n", x.Convert(x.Int,
		func(n int) (float64, error) { return float64(n), nil },
		func(f float64) (int, error) { return int(f), nil }))
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, whole, xtest.Use(rapid.Just(0.5))) }, "value: 0.5", "<n>0</n>")
}

func TestForgetfulCustomFails(t *testing.T) {
	d := customPoint(func(w *x.Writer, p point) { w.Attr("x", p.X) })
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, d, xtest.Use(points)) }, `point{Y: "0"}`, `<point x=""/>`, "diff")
}

func TestAlternativesThatLookAlikeFail(t *testing.T) {
	d := x.Child("r", x.Many(x.OneOf(x.As[figure](x.Child("f", circleInside)), x.As[figure](x.Child("f", squareInside)))))
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, d) }, "figure{xtest_test.square{}}", "another field or alternative would take it")

	sameWhen := x.Child("f", x.OneOf(x.When("k", "v", x.As[figure](circleInside)), x.When("k", "v", x.As[figure](squareInside))))
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, sameWhen) }, "value: xtest_test.square{}")
}

func TestReaderThatDependsOnSpellingFails(t *testing.T) {
	firstPiece := x.Child("s", x.Custom(func(c *x.Cursor) string {
		token, _ := c.Token()
		text, _ := token.(xml.CharData)
		c.Skip()
		return string(text)
	}, (*x.Writer).Text))
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, firstPiece, xtest.Use(rapid.Just("ab"))) }, "the respelled XML does not read back")
}

func TestLostSharingFails(t *testing.T) {
	list := x.Many(x.Child("n", x.Ref("id", "ref", x.Int)))
	copied := x.Child("r", x.Convert(list, func(from []*int) (to []*int, _ error) {
		for _, n := range from {
			to = append(to, new(*n))
		}
		return to, nil
	}, func(v []*int) ([]*int, error) { return v, nil }))
	shared := new(1)
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, copied, xtest.Use(rapid.Just([]*int{shared, shared}))) }, "shared differently")
}

func TestLostSignOfZeroFails(t *testing.T) {
	d := x.Child("f", x.Convert(x.Float64, func(f float64) (float64, error) { return f, nil }, func(f float64) (float64, error) {
		if f == 0 {
			return math.Abs(f), nil
		}
		return f, nil
	}))
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, d, xtest.Use(rapid.Just(math.Copysign(0, -1)))) }, "value: -0")
}

func TestPanicIsReported(t *testing.T) {
	d := customPoint(func(*x.Writer, point) { panic("out of ink") })
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, d, xtest.Use(points)) }, "out of ink")
}

func TestCompare(t *testing.T) {
	xtest.RoundTrip(t, cutShort, xtest.Compare(cmp.Comparer(func(a, b string) bool { return strings.TrimSpace(a) == strings.TrimSpace(b) })))
	// Options that overlap the defaults must not make cmp panic.
	xtest.RoundTrip(t, scalarsInside, xtest.Compare(cmpopts.EquateEmpty(), cmpopts.EquateApprox(0, 1)), xtest.Option{})
}

func TestFailureSaysWhatToAdd(t *testing.T) {
	type code string
	type host struct {
		Addr netip.Addr
		Code code
	}
	pattern := regexp.MustCompile(`^[A-Z]{3}-[0-9]{4}$`)
	d := x.Child("host", x.Struct(func(h *host) x.Fields {
		return x.Fields{
			x.Attr("addr", x.Textual[netip.Addr]()).Into(&h.Addr),
			x.Attr("code", x.Convert(x.String, func(s string) (code, error) {
				if !pattern.MatchString(s) {
					return "", errors.New("not a code")
				}
				return code(s), nil
			}, func(c code) (string, error) { return string(c), nil })).Into(&h.Code),
		}
	}))
	codes := rapid.Map(rapid.StringMatching(pattern.String()), func(s string) code { return code(s) })
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, d) }, "host.Addr", "xtest.Use(g)", "*rapid.Generator[netip.Addr]")
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, d, xtest.Use(addresses)) }, "host.Code", "not a code", "*rapid.Generator[xtest_test.code]")
	xtest.RoundTrip(t, d, xtest.Use(addresses), xtest.Use(codes))

	// A list must not get round a narrow Check by staying empty.
	never := x.Many(x.Child("n", x.Int.Check(func(int) error { return errors.New("no") })))
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, never) }, "a Check refused it", "*rapid.Generator[int]")
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, customPoint(func(*x.Writer, point) {})) }, "*rapid.Generator[xtest_test.point]")
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, customPoint(nil)) }, "read-only")
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, x.Decoder[int]{}) }, "before it has been given a value")
	endless := x.Recursive(func(self x.Decoder[int]) x.Decoder[int] { return x.Child("n", self) })
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, endless) }, "none is finite")
}
