package decode_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/xmlcomb/x"
)

// item has a part for each kind of Store, and for each reason to decline one.
type item struct {
	ID      int64
	Name    string
	Weight  float64
	Small   *int8
	Lang    string
	At      time.Time
	Count   int
	Checked string
	Other   string
	Tags    []string
	Note    *note
	Wrapped []int
	Map     map[string]bool
	Items   []item
}

type note struct{ By, Text string }

var items = x.Recursive(func(self x.Decoder[item]) x.Decoder[item] {
	notBad := func(s string) error {
		if s == "bad" {
			return errors.New("is bad")
		}
		return nil
	}
	return x.Child("i", x.Struct(func(i *item) x.Fields {
		return x.Fields{
			x.Attr("id", x.Int64).Into(&i.ID),
			x.Attr("n", x.String).OrZero().Into(&i.Name),
			x.Attr("w", x.Float64).Default(1).Into(&i.Weight),
			x.Optional(x.Attr("s", x.Integer[int8]())).Into(&i.Small),
			x.Attr("xml:lang", x.String).OrZero().Into(&i.Lang),
			x.Child("{urn:q}t", x.String).OrZero().Into(&i.Other),
			x.Child("{*}at", x.DateTime).OrZero().Into(&i.At),
			x.Child("p:count", x.Int).Default(7).Into(&i.Count),
			x.Child("a-name-longer-than-a-literal", x.String.Check(notBad)).OrZero().Into(&i.Checked),
			x.Many(x.Child("t", x.String)).Into(&i.Tags),
			x.Optional(x.Child("note", x.Struct(func(n *note) x.Fields {
				return x.Fields{x.Attr("by", x.String).Into(&n.By), x.String.Into(&n.Text)}
			}))).Into(&i.Note),
			x.Path("w", x.Many(x.Child("v", x.Int))).Into(&i.Wrapped),
			x.Map("e", x.Attr("k", x.String), x.Child("v", x.Bool)).Into(&i.Map),
			x.Many(self).Into(&i.Items),
		}
	}))
}).Namespace("p", "urn:p")

var directSeeds = []string{
	`<i id="1" n="a" w="2.5" s="3" xml:lang="en"><at>2020-01-02T03:04:05Z</at><p:count>3</p:count><t>a</t><t/><t>b&amp;c</t></i>`,
	"<i\tid='1'\r\n n='a&#10;&lt;\r\nb\"'  other=\"x\" p:n='y' ><note by='me'>hi</note>\r\n<w><v>1</v> <v> 2 </v></w><w><v>3</v></w></i>",
	`<i id="1"><i id="2"/><i id="3"></i ><i n="no id"/><i id="x"/><i id="4" id="5"/></i>`,
	`<i id="1"><e k="a"><v>true</v></e><e k="a"><v>0</v></e><e v="1" k="b"/><p:at/><at x="1">2020-01-02T03:04:05Z</at></i>`,
	`<i id="1" s="" w=""><a-name-longer-than-a-literal>bad</a-name-longer-than-a-literal><note xsi:nil="true"/><count>1</count></i>`,
	`<![CDATA[ stray]]>`,
	"<i id='1'><t><![CDATA[<a>]]]></t><t><![CDATA[a\r\n]]></t><t><![CDATA[]]></t><t><![CDATA[a]]>b</t><t><![CDATA[a]]></T></i>",
	`<i id="1"><p:count>1</p:count><p:at>2020-01-02T03:04:05Z</p:at></i><i id="2" xmlns:p="urn:q"><p:t>a</p:t><p:count>2</p:count></i><i id="3"><p:t>b</p:t><p:count>3</p:count></i>`,
	`<i id="1" o="1" o="2"/><i id="2" xmlns="urn:q"><t>a<!-- c -->b<![CDATA[<]]></t><t>x<b/></t></i><i id="3" n="&nbsp;">]]></i>`,
	`<i id="1"><t>` + strings.Repeat("long ", 20) + `</t><tt>a</tt><t>a</tt><p:i id="2"/><q:i id="3"/></i>stray<i id="2"><t>é</T></i>`,
}

// outcome is everything that a run shows.
type outcome struct {
	Records []item
	Errors  []string
}

func run(doc string, oneByte bool, opts ...x.Option) outcome {
	var o outcome
	reader := func() io.Reader {
		if oneByte {
			return iotest.OneByteReader(strings.NewReader(doc))
		}
		return strings.NewReader(doc)
	}
	o.Records, _ = x.Child("r", x.Many(items)).Decode(reader(), opts...)
	for record, err := range x.Path("r", items).Stream(reader(), opts...) {
		o.Records, o.Errors = append(o.Records, record), append(o.Errors, fmt.Sprint(err))
	}
	return o
}

// FuzzShortcutsAgreeWithClaims holds the short cuts equal to the general code, which reads
// everything when input comes a byte at a time, and all values when Expand is set.
func FuzzShortcutsAgreeWithClaims(f *testing.F) {
	optionSets := [][]x.Option{
		nil, {x.RejectUnknown()}, {x.Lenient()},
		{x.Limit(x.Limits{Depth: 3, Attrs: 3, Name: 12, Value: 60})},
	}
	for _, seed := range directSeeds {
		for i := range optionSets {
			f.Add(seed, uint8(i))
		}
	}
	noVariables := x.Expand(func(string) (string, bool) { return "", false })
	f.Fuzz(func(t *testing.T, content string, choice uint8) {
		doc := `<r xmlns:p="urn:p" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">` + content + `</r>`
		opts := optionSets[int(choice)%len(optionSets)]
		direct := run(doc, false, opts...)
		for name, general := range map[string]outcome{
			"a byte at a time": run(doc, true, opts...),
			"with Expand":      run(doc, false, append([]x.Option{noVariables}, opts...)...),
		} {
			if diff := cmp.Diff(direct, general, cmpopts.EquateNaNs()); diff != "" {
				t.Errorf("%q differs %s:\n%s", doc, name, diff)
			}
		}
	})
}
