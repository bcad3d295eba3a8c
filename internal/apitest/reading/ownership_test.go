package reading_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

type (
	family struct {
		Name string `xml:"name,attr"`
		Kids []*kid `xml:"kid"`
	}
	kid struct {
		Parent *family `xml:"-"`
	}
)

func (f *family) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	type plain family
	err := d.DecodeElement((*plain)(f), &start)
	for _, k := range f.Kids {
		k.Parent = f
	}
	return err
}

func TestRootThatItsChildrenPointToStaysTheUsers(t *testing.T) {
	d := x.Child("f", x.Auto[family]())
	first := mustRead(t, d, `<f name="first"><kid/></f>`)
	if got := first.Kids[0].Parent.Name; got != "first" {
		t.Errorf("the parent is named %q", got)
	}
	first.Kids[0].Parent.Name = "written"
	reads(t, d, `<f/>`, family{})
}

// lent has every receiver that the methods below have been called on, with what it then held.
var lent map[*string]string

type (
	byText    struct{ Held string }
	byAttr    struct{ Held string }
	byElement struct{ Held string }
)

func lend(p *string, text string) error {
	if *p != "" {
		return fmt.Errorf("the receiver already holds %q", *p)
	}
	*p, lent[p] = text, text
	return nil
}

func (v *byText) UnmarshalText(text []byte) error   { return lend(&v.Held, string(text)) }
func (v *byAttr) UnmarshalXMLAttr(a xml.Attr) error { return lend(&v.Held, a.Value) }

func (v *byElement) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	var text string
	return errors.Join(d.DecodeElement(&text, &start), lend(&v.Held, text))
}

type lender struct {
	Attr  byAttr      `xml:"k,attr"`
	Text  byText      `xml:"t"`
	Items []byElement `xml:"e"`
}

// everyWay returns the ways to run a description of <i> over a root that holds some.
func everyWay[T any](item x.Decoder[T]) func(doc string) error {
	list, first, records := x.Child("r", x.Many(item)), x.Child("r", item.First()), x.Path("r", item)
	return func(doc string) error {
		_, whole := list.DecodeString(doc)
		_, single := first.DecodeString(doc)
		errs := []error{whole, single, list.Validate(strings.NewReader(doc)), list.DecodeInto(strings.NewReader(doc), new([]T))}
		for _, err := range records.Stream(strings.NewReader(doc)) {
			errs = append(errs, err)
		}
		_, byHand := x.Child("r", x.Custom(item.Read, nil)).DecodeString(doc)
		return errors.Join(append(errs, byHand)...)
	}
}

func TestNoReceiverIsClearedOrReused(t *testing.T) {
	text, auto := x.Textual[byText](), x.Auto[lender]()
	for name, run := range map[string]func(string) error{
		"Auto":    everyWay(x.Child("i", auto)),
		"Textual": everyWay(x.Child("i", x.Child("t", text))),
		"List":    everyWay(x.Child("i", x.Attr("k", x.List(text)))),
		"Map":     everyWay(x.Child("i", x.Map("t", x.Name, text))),
		"union":   everyWay(x.Child("i", x.Attr("k", x.OneOf(x.As[any](x.Bool), x.As[any](text))))),
		"Convert": everyWay(x.Child("i", x.Convert(auto, func(lender) (int, error) { return 0, nil }, nil))),
		"scalar":  everyWay(x.Child("i", x.Attr("k", x.Convert(text, func(byText) (int, error) { return 0, nil }, nil)))),
	} {
		lent = make(map[*string]string)
		for round := range 2 {
			doc := "<r>"
			for i := range 40 {
				doc += fmt.Sprintf(`<i k="k%d-%d"><t>t%[1]d-%[2]d</t><e>a%[1]d-%[2]d</e><e>b%[1]d-%[2]d</e></i>`, round, i)
			}
			if err := run(doc + "</r>"); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
		for p, held := range lent {
			if *p != held {
				t.Errorf("%s: a receiver held %q, and now holds %q", name, held, *p)
				break
			}
		}
		if len(lent) < 80 {
			t.Errorf("%s: only %d receivers", name, len(lent))
		}
	}
}

func TestWhatChecksAndConvertsAreGivenStaysAsItWas(t *testing.T) {
	type record struct {
		Numbers, Words []int
		Maybe          *string
		Others         []xml.Attr
		Bytes          []byte
	}
	inside := x.Struct(func(r *record) x.Fields {
		return x.Fields{
			x.Many(x.Child("n", x.Int)).Into(&r.Numbers), x.Attr("w", x.List(x.Int)).Into(&r.Words),
			x.Optional(x.Child("m", x.String)).Into(&r.Maybe), x.OtherAttrs.Into(&r.Others), x.Child("b", x.Hex).Into(&r.Bytes),
		}
	})
	var kept []record
	var spelled []string
	spell := func(r record) string { return fmt.Sprint(r.Numbers, r.Words, *r.Maybe, r.Others) + string(r.Bytes) }
	keep := func(r record) error { //nolint:unparam // it is a Check
		kept, spelled = append(kept, r), append(spelled, spell(r))
		// A list has no spare room in which its neighbour lies.
		_, _ = append(r.Numbers, -1), append(r.Others, xml.Attr{Value: "appended"})
		return nil
	}
	doc := "<r>"
	for i := range 300 {
		doc += fmt.Sprintf(`<i w="%d 1" o="%[1]d"><n>%[1]d</n><n>2</n><m>%[1]d</m><b>%04[1]d</b></i>`, i)
	}
	for _, run := range []func(string) error{
		everyWay(x.Child("i", inside.Check(keep))),
		everyWay(x.Child("i", x.Convert(inside, func(r record) (int, error) { return 0, keep(r) }, nil))),
	} {
		if err := run(doc + "</r>"); err != nil {
			t.Fatal(err)
		}
	}
	for i, r := range kept {
		if spell(r) != spelled[i] || r.Numbers[0] != r.Words[0] {
			t.Fatalf("value %d was %s, and is now %s", i, spelled[i], spell(r))
		}
	}
}

func TestDefaultWhoseIdentityMattersStaysItself(t *testing.T) {
	intType := reflect.TypeFor[int]()
	types := x.Child("r", x.Attr("t", x.Enum(map[string]reflect.Type{"int": intType})).Default(intType))
	if got := mustRead(t, types, `<r/>`); got != intType {
		t.Errorf("got %p, want %p", got, intType)
	}

	type level struct{ Aliases []string }
	low := &level{[]string{"l"}}
	levels := x.Child("r", x.Attr("l", x.Enum(map[string]*level{"low": low})).Default(low))
	if out, err := levels.Append(nil, mustRead(t, levels, `<r/>`)); string(out) != `<r l="low"/>` {
		t.Errorf("wrote %s, %v", out, err)
	}

	failure := x.Convert(x.String, func(s string) (error, error) { return errors.New(s), nil }, nil)
	if got := mustRead(t, x.Child("r", x.Attr("e", failure).Default(io.EOF)), `<r/>`); !errors.Is(got, io.EOF) {
		t.Errorf("got %v, which is not io.EOF itself", got)
	}
}

func TestResultSharesNoListOrMapWithADefault(t *testing.T) {
	type lists = pair[[]int, map[string]int]
	given := lists{[]int{1}, map[string]int{"a": 1}}
	inside := both(x.Many(x.Child("n", x.Int)), x.Map("e", x.Attr("k", x.String), x.Int))
	d := x.Child("r", x.Ptr(x.Child("c", inside)).Default(&given))
	given.A[0] = 2
	first := mustRead(t, d, `<r/>`)
	first.A[0], first.B["a"] = 3, 3
	reads(t, d, `<r/>`, &lists{[]int{1}, map[string]int{"a": 1}})
}
