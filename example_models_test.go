package x_test

import (
	"fmt"

	"github.com/xmlcomb/x"
)

func ExampleOneOf_sequences() {
	type Span struct{ From, To int }
	span := x.Sequence(func(s *Span) x.Fields {
		return x.Fields{x.Child("from", x.Int).Into(&s.From), x.Child("to", x.Int).Into(&s.To)}
	})
	pages := x.Child("pages", x.Many(x.OneOf(x.As[any](span), x.As[any](x.Child("page", x.Int)))))
	fmt.Println(pages.DecodeString(`<pages><page>1</page><from>4</from><to>9</to></pages>`))
	// Output: [1 {4 9}] <nil>
}

func ExampleOneOf_scalars() {
	occurs := x.OneOf(x.Enum(map[string]int{"unbounded": -1}), x.Int)
	fmt.Println(x.Child("r", x.List(occurs)).DecodeString(`<r>3 unbounded</r>`))
	// Output: [3 -1] <nil>
}

func Example_texts() {
	type Letter struct {
		Name  string
		Texts []string
	}
	letter := x.Child("letter", x.Sequence(func(l *Letter) x.Fields {
		return x.Fields{x.Child("name", x.String).Into(&l.Name), x.Texts.Into(&l.Texts)}
	}))
	l, err := letter.DecodeString(`<letter>Dear <name>Ada</name>, hello.</letter>`)
	fmt.Printf("%q %v\n", l, err)
	// Output: {"Ada" ["Dear " ", hello."]} <nil>
}

type (
	outline struct{ Entries []outlineEntry }

	outlineEntry struct {
		Title string
		Below *outline
	}
)

func ExampleForward() {
	entry, defineEntry := x.Forward[outlineEntry]()
	list := x.Child("list", x.Struct(func(o *outline) x.Fields {
		return x.Fields{x.Many(x.Child("entry", entry)).Into(&o.Entries)}
	}))
	defineEntry(x.Struct(func(e *outlineEntry) x.Fields {
		return x.Fields{x.Attr("title", x.String).Into(&e.Title), x.Optional(list).Into(&e.Below)}
	}))

	o, err := list.DecodeString(`<list><entry title="a"><list><entry title="b"/></list></entry></list>`)
	fmt.Println(o.Entries[0].Below.Entries[0].Title, err)
	// Output: b <nil>
}
