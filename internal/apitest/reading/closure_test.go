package reading_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/shape"
)

// Closures and Orders have no constructor in package x: generated descriptions build them.

func closed[T any](name string, inside x.Decoder[T]) x.Decoder[T] {
	n := *shape.Of(x.Child(name, inside))
	n.Closure = &shape.Closure{Admit: func(name xml.Name, value string, typ xml.Name) error {
		switch {
		case name.Local == "admitted" || typ == xml.Name{Space: "urn:t", Local: "T"}:
			return nil
		case name.Local == "refused":
			return errors.New("cannot be " + value)
		}
		return shape.ErrUnknown
	}}
	return shape.DecoderOf[x.Decoder[T]](n)
}

var order = shape.DecoderOf[x.Decoder[[]int]](shape.Node{Kind: shape.Order, Type: shape.TypeOf[[]int]()})

func TestClosureRefusesWhatNothingClaims(t *testing.T) {
	type inside = pair[*int, []xml.Attr]
	item := closed("c", both(x.Optional(closed("a", x.Int)), x.OtherAttrs))
	d := root(x.Many(item))
	// The first item is on its own; those after it run in a loop.
	for _, before := range []string{"", "<c/><c/>"} {
		for content, message := range map[string]string{
			`<c><z/></c>`:                     "unknown element <z>",
			`<c>text</c>`:                     "found text",
			`<c z="1"/>`:                      "unknown attribute z",
			`<c refused="so"/>`:               "@refused: cannot be so",
			`<c><a z="1">1</a></c>`:           "unknown attribute z",
			`<c><a xsi:nil="true">1</a></c>`:  "@xsi:nil",
			`<c xsi:type="xsi:T"/>`:           "@xsi:type",
			`<c><a>1</a><a>1</a></c>`:         "is repeated",
			`<c><a>1<z/></a></c>`:             "inside text",
			`<c><![CDATA[ ]]>&#32;stray</c>`:  "found text",
			`<c admitted="1" xml:lang="en"/>`: "unknown attribute xml:lang",
		} {
			got := refusal(t, d, `<r `+xsi+`>`+before+content+`</r>`, x.ErrUnexpected, message)
			lacks(t, got, "Many", "InnerText")
		}
		lacks(t, refusal(t, d, `<r>`+before+`<c><a/></c></r>`, x.ErrValue, `"" is not an integer`), "Optional")
		refusal(t, d, `<r `+xsi+`>`+before+`<c xsi:type="no:T"/></r>`, x.ErrValue, "not declared")
	}
	lacks(t, refusal(t, closed("c", a), `<c/>`, x.ErrMissing, "missing <a>"), "Optional")
	lacks(t, refusal(t, item, `<other/>`, x.ErrUnexpected, "found the root <other>"), "wrap")

	// Around a closed element, the options apply as ever.
	reads(t, d, `<r z="1"><c admitted="1"> <!-- c --><a>1</a></c>text<z/><c/><z/></r>`, []inside{
		{new(1), []xml.Attr{{Name: xml.Name{Local: "admitted"}, Value: "1"}}}, {},
	})
	mustRead(t, d, `<r `+xsi+` xmlns:t="urn:t"><c xsi:type=" t:T "/></r>`)
	err := d.Validate(strings.NewReader(`<r><c z="1"><z/></c><z/><c><a/></c></r>`))
	if got := strings.Count(fmt.Sprint(err), "\n") + 1; got != 3 {
		t.Errorf("%d mistakes, want 3:\n%v", got, err)
	}
}

func TestClosureHoldsInEveryWayToRead(t *testing.T) {
	run := everyWay(closed("i", x.Optional(closed("a", x.Int))))
	if err := run(`<r><i><a>1</a></i><i/></r>`); err != nil {
		t.Error(err)
	}
	const ways = 6
	for _, doc := range []string{`<r><i><z/></i></r>`, `<r><i><a/></i></r>`} {
		if err := run(doc); strings.Count(fmt.Sprint(err), "\n")+1 != ways {
			t.Errorf("%s: %v", doc, err)
		}
	}
}

func TestOrderKeepsWhichFieldCameFirst(t *testing.T) {
	type mixed struct {
		As    []int
		B     *int
		Inner []mixed
		Order []int
	}
	d := x.Recursive(func(self x.Decoder[mixed]) x.Decoder[mixed] {
		return x.Child("m", x.Struct(func(m *mixed) x.Fields {
			return x.Fields{x.Many(a).Into(&m.As), x.Optional(b).Into(&m.B), x.Many(self).Into(&m.Inner), order.Into(&m.Order)}
		}))
	})
	for doc, want := range map[string]mixed{
		`<m><a>1</a><a>2</a><b>3</b></m>`: {As: []int{1, 2}, B: new(3)},
		`<m><b>3</b><a>1</a><a>2</a></m>`: {As: []int{1, 2}, B: new(3), Order: []int{1, 0, 0}},
		`<m><m/><m><b>1</b><a>2</a></m><m/><a>3</a></m>`: {
			As: []int{3}, Inner: []mixed{{}, {As: []int{2}, B: new(1), Order: []int{1, 0}}, {}}, Order: []int{2, 2, 2, 0},
		},
	} {
		reads(t, d, doc, want)
		reads(t, d, strings.ReplaceAll(doc, "<a>", "<skipped/> <a>"), want)
		if out, err := d.Append(nil, want); string(out) != doc {
			t.Errorf("wrote %s, %v; want %s", out, err, doc)
		}
	}
}
