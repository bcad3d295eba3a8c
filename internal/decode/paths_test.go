package decode_test

import (
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/xmlcomb/x"
)

var documents = flag.Int("documents", 400, "how many random documents the two paths must agree on")

// row has a field for each way in which the direct path takes a child or an attribute.
type row struct {
	ID, Scale, Level, Count int
	Code                    string
	Maybe                   *int
	Others                  []xml.Attr
	Values                  []int
	Rows, Spaced, Marked    []row
	Last, Ordered           *row
	Pairs                   []pair
	Any                     []pair
}

type pair struct {
	Name  string
	Value int
}

// rows returns the description, whose callbacks note their calls.
func rows(calls *[]string) x.Decoder[row] {
	notSeven := func(n int) error {
		*calls = append(*calls, fmt.Sprint("check ", n))
		if n == 7 {
			return errors.New("is seven")
		}
		return nil
	}
	doubled := x.Convert(x.Int, func(n int) (int, error) { return 2 * n, notSeven(n) }, nil)
	cell := x.Struct(func(r *row) x.Fields {
		return x.Fields{
			x.Attr("a", x.Int).OrZero().Into(&r.ID),
			x.Attr("b", doubled).Default(-1).Into(&r.Scale),
			x.Attr("k", x.Enum(map[string]int{"1": 1, "x": 2})).Default(3).Into(&r.Level),
			x.Child("s", x.String).OrZero().Into(&r.Code),
			x.Optional(x.Child("n", x.Int.Check(notSeven))).Into(&r.Maybe),
			x.ManyN(x.Child("v", x.Int), 0, 3).Into(&r.Values),
		}
	})
	open := x.Struct(func(r *row) x.Fields {
		return x.Fields{x.Attr("a", x.Int).Into(&r.ID), x.OtherAttrs.Into(&r.Others), x.Child("n", doubled).Default(5).Into(&r.Count)}
	})
	named := x.Struct(func(p *pair) x.Fields { return x.Fields{x.Name.Into(&p.Name), x.Int.OrZero().Into(&p.Value)} })
	ordered := x.Sequence(func(r *row) x.Fields {
		return x.Fields{
			x.Optional(x.Attr("b", x.Int.Check(notSeven))).Into(&r.Maybe),
			x.Child("s", x.Trimmed).OrZero().Into(&r.Code),
			x.Many(x.Child("c", cell)).Into(&r.Rows),
			x.Many(x.Sequence(func(p *pair) x.Fields {
				return x.Fields{x.Child("n", x.String).Into(&p.Name), x.Child("v", x.Int).Default(9).Into(&p.Value)}
			})).Into(&r.Pairs),
		}
	})
	return x.Recursive(func(self x.Decoder[row]) x.Decoder[row] {
		return x.Struct(func(r *row) x.Fields {
			return x.Fields{
				x.Many(x.Child("c", x.OneOf(x.When("k", "x", open), x.When("xsi:type", "p:T", ordered), cell))).Into(&r.Rows),
				x.Many(x.Child("{urn:p}c", cell)).Into(&r.Spaced),
				x.Many(x.Child("{urn:q}c", cell)).Into(&r.Marked),
				x.Optional(x.Child("o", ordered).First()).Into(&r.Ordered),
				x.Optional(x.Child("r", self).First()).Into(&r.Last),
				x.Path("w", x.Many(x.Child("*", named))).Into(&r.Any),
				x.Many(x.Child("p:v", x.Int)).Into(&r.Values),
			}
		})
	}).Namespace("p", "urn:p")
}

// content writes random children, mostly of the names that are likely inside the parent.
func content(r *rand.Rand, out *strings.Builder, parent string, depth int) {
	pick := func(usual string, rare ...string) string {
		if r.IntN(14) == 0 {
			return rare[r.IntN(len(rare))]
		}
		words := strings.Split(usual, "|")
		return words[r.IntN(len(words))]
	}
	likely := map[string]string{"r": "c|c|c|c|p:c|o|r|w|p:v", "c": "s|n|v", "p:c": "s|n|v", "o": "s|c|n|v", "w": "a|b|p:c"}[parent]
	if likely == "" || depth > 3 {
		out.WriteString(pick("1|2|30", "7", "x", "", " 4 ", "&#49;", "<![CDATA[5]]>", "1<z/>"))
		return
	}
	name, children := "", r.IntN(3)
	if parent == "r" {
		children = r.IntN(14)
	}
	for range children {
		if name == "" || parent != "r" || r.IntN(4) == 0 {
			name = pick(likely, "z", "cc", "q:c", "s")
		}
		out.WriteString(pick("|\n  ", "text", "\r\n", "<!-- c -->", "&amp;") + "<" + name)
		if len(name) == 1 && strings.Contains("co", name) || r.IntN(10) == 0 {
			out.WriteString(pick(`| a="1"| a="2"`, ` a="x"`, ` a=""`, ` a="&#50;"`, ` p:a="1"`))
			out.WriteString(pick(`|| b="3"`, ` b="7"`, ` b=" 1"`, ` z="1" y="p:v"`, ` xml:lang="en"`))
			out.WriteString(pick(`|| k="1"| k="x"`, ` k="no"`, ` xsi:type="p:T"`, ` xsi:type="U"`, ` xsi:nil="true"`))
			out.WriteString(pick("", ` xmlns="urn:p"`, ` xmlns="urn:q"`, ` xmlns:p="urn:q"`, ` xmlns=""`))
		}
		if r.IntN(12) == 0 {
			out.WriteString("/>")
			continue
		}
		out.WriteString(">")
		content(r, out, name, depth+1)
		out.WriteString("</" + name + pick(">", " >"))
	}
}

func TestDirectPathAgreesWithClaims(t *testing.T) {
	var calls []string
	inside := rows(&calls)
	whole, records := x.Child("r", inside), x.Path("r", x.Child("r", inside))
	report := x.OnUnknown(func(path string) { calls = append(calls, path) })
	// observe returns all that the ways to read a document show, the calls among it.
	observe := func(reader func() io.Reader, opts ...x.Option) (shown []any) {
		calls = nil
		v, err := whole.Decode(reader(), opts...)
		earlier := row{Last: &row{Values: []int{8}, Code: "kept"}, Values: []int{8}}
		intoErr := whole.DecodeInto(reader(), &earlier, opts...)
		shown = append(shown, v, fmt.Sprint(err), earlier, fmt.Sprint(intoErr), fmt.Sprint(whole.Validate(reader(), opts...)))
		for v, err := range records.Stream(reader(), opts...) {
			shown = append(shown, v, fmt.Sprint(err))
		}
		return append(shown, calls)
	}

	sound := 0
	for seed := range uint64(*documents) {
		var out strings.Builder
		r := rand.New(rand.NewPCG(seed, 1))
		content(r, &out, "r", 0)
		doc := `<r xmlns:p="urn:p" xmlns:q="urn:q" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"` +
			[]string{">", ">", ` xmlns="urn:q">`}[r.IntN(3)] + out.String() + "</r>"
		option := []x.Option{{}, {}, report, x.RejectUnknown()}[r.IntN(4)]

		// Input that comes a byte at a time is all read by the claims.
		direct := observe(func() io.Reader { return strings.NewReader(doc) }, option)
		general := observe(func() io.Reader { return iotest.OneByteReader(strings.NewReader(doc)) }, option)
		if !reflect.DeepEqual(direct, general) {
			t.Fatalf("%s\nby the direct path: %+v\nby the claims: %+v", doc, direct, general)
		}
		if direct[1] == "<nil>" {
			sound++
		}
	}
	if sound < *documents/10 {
		t.Errorf("only %d of %d documents could be read", sound, *documents)
	}
}
