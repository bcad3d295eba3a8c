package x_test

import (
	"errors"
	"fmt"
	"net/netip"
	"strconv"
	"strings"
	"time"

	"pgregory.net/rapid"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xtest"
)

// This file draws random descriptions for property_test.go.

// drawn is a description and its source, for the report of a failure.
type drawn[T any] struct {
	x.Decoder[T]
	source string
	// mayRefuse is whether one field may take what another writes.
	mayRefuse bool
}

func (d drawn[T]) GoString() string { return d.source }

func drawnAs[T any](d x.Decoder[T], format string, args ...any) drawn[T] {
	return drawn[T]{Decoder: d, source: fmt.Sprintf(format, args...)}
}

// erased gives descriptions of all types one type, so that they nest freely.
func erased[T any](d drawn[T]) drawn[any] {
	if already, ok := any(d).(drawn[any]); ok {
		return already
	}
	return drawnAs(x.As[any](d.Decoder), "As(%s)", d.source)
}

// anyRecord has typed fields, which the engine fills directly, and erased ones for all the rest.
type anyRecord struct {
	text   string
	number int64
	maybe  *int64
	texts  []string
	next   *anyRecord
	items  []anyRecord
	erased [3]any
}

// variant gives each alternative of a OneOf a type of its own.
type variant[Tag any] struct{ Value any }

// handWritten is the value of a Custom.
type handWritten struct{ Attr, Text string }

var drawnOptions = []xtest.Option{
	xtest.Use(rapid.Map(rapid.Make[[4]byte](), netip.AddrFrom4)),
	xtest.Use(rapid.Map(xtest.Values(x.ManyN(x.Child("s", x.String), 2, 2)), func(s []string) handWritten { return handWritten{s[0], s[1]} })),
}

// describer draws one description.
type describer struct {
	t *rapid.T
	// careless reuses names, so that fields may clash and alternatives hide each other.
	careless bool
	names    int
	// selves are the Recursive descriptions around the one being drawn.
	selves []drawn[anyRecord]
}

// pick is uniform, where rapid favours small numbers, and still shrinks to 0.
func (g *describer) pick(n int) int {
	number := 0
	for range 7 {
		if number *= 2; rapid.Bool().Draw(g.t, "") {
			number++
		}
	}
	return number * n >> 7
}

func (g *describer) name() string {
	g.names++
	local := "n" + strconv.Itoa(g.names)
	if g.careless {
		local = []string{"a", "b", "c", "A"}[g.pick(4)]
	}
	return []string{"", "", "", "", "", "", "p:", "{urn:p}", "{urn:other}", "{}", "{*}", "myName"}[g.pick(12)] + local
}

func drawnChild[T any](g *describer, d drawn[T]) drawn[T] {
	name := g.name()
	switch g.pick(8) {
	case 6:
		return drawnAs(x.Descendant(name, d.Decoder), "Descendant(%q, %s)", name, d.source)
	case 7:
		return drawnPath(g, drawnAs(x.Child(name, d.Decoder), "Child(%q, %s)", name, d.source))
	}
	return drawnAs(x.Child(name, d.Decoder), "Child(%q, %s)", name, d.source)
}

func drawnPath[T any](g *describer, d drawn[T]) drawn[T] {
	// Few names, so that fields share wrappers.
	path := []string{"w", "v", "w/v", "p:w"}[g.pick(4)]
	return drawnAs(x.Path(path, d.Decoder), "Path(%q, %s)", path, d.source)
}

func drawnAttr[T any](g *describer, d drawn[T]) drawn[T] {
	name := g.name()
	return drawnAs(x.Attr(name, d.Decoder), "Attr(%q, %s)", name, d.source)
}

// drawnTuning may wrap d in something that keeps its type.
func drawnTuning[T any](g *describer, d drawn[T]) drawn[T] {
	switch g.pick(32) {
	case 25:
		return drawnAs(d.CDATA(), "%s.CDATA()", d.source)
	case 26:
		return drawnAs(d.IgnoreCase(), "%s.IgnoreCase()", d.source)
	case 27:
		return drawnAs(d.Style(x.Hyphen, x.Snake), "%s.Style(Hyphen, Snake)", d.source)
	case 28:
		return drawnAs(d.Namespace("", "urn:default"), `%s.Namespace("", "urn:default")`, d.source)
	case 29:
		return drawnAs(d.Namespace("p", "urn:inner", "urn:alias"), `%s.Namespace("p", "urn:inner", "urn:alias")`, d.source)
	case 30:
		return drawnAs(d.Check(func(T) error { return nil }), "%s.Check(pass)", d.source)
	case 31:
		same := func(v T) (T, error) { return v, nil }
		return drawnAs(x.Convert(d.Decoder, same, same), "Convert(%s)", d.source)
	}
	return d
}

// drawnPresence may let d be absent, or put it behind a pointer.
func drawnPresence[T any](g *describer, d drawn[T]) drawn[any] {
	switch d = drawnTuning(g, d); g.pick(12) {
	case 7, 8:
		return erased(drawnAs(x.Optional(d.Decoder), "Optional(%s)", d.source))
	case 9:
		return erased(drawnAs(d.OrZero(), "%s.OrZero()", d.source))
	case 10:
		var zero T
		return erased(drawnAs(d.Default(zero), "%s.Default(zero)", d.source))
	case 11:
		return erased(drawnAs(x.Ptr(d.Decoder), "Ptr(%s)", d.source))
	}
	return erased(d)
}

// drawnTyped keeps a scalar's type under its wrappers. Each type costs compile time, so only
// those with a zero or an empty text of their own get this.
func drawnTyped[T any](d x.Decoder[T], source string) func(*describer) drawn[any] {
	return func(g *describer) drawn[any] {
		if g.pick(8) == 7 {
			return drawnScalar(d, source)(g)
		}
		return drawnPresence(g, drawn[T]{Decoder: d, source: source})
	}
}

func drawnScalar[T any](d x.Decoder[T], source string) func(*describer) drawn[any] {
	item := drawnAs(x.As[any](d), "As(%s)", source)
	return func(g *describer) drawn[any] {
		if g.pick(2) == 1 {
			return drawnPresence(g, drawnAs(x.List(item.Decoder), "List(%s)", item.source))
		}
		return drawnPresence(g, item)
	}
}

var drawnScalars = []func(*describer) drawn[any]{
	drawnTyped(x.String, "String"), drawnTyped(x.Int, "Int"), drawnTyped(x.Trimmed, "Trimmed"), drawnTyped(x.Collapsed, "Collapsed"),
	drawnScalar(x.Bool, "Bool"), drawnScalar(x.Integer[uint8](), "Integer[uint8]()"), drawnTyped(x.Float64, "Float64"),
	drawnScalar(x.Float[float32](), "Float[float32]()"), drawnTyped(x.DateTime, "DateTime"), drawnTyped(x.Date, "Date"),
	drawnScalar(x.Duration, "Duration"), drawnTyped(x.Time(time.RFC1123Z), "Time(RFC1123Z)"), drawnTyped(x.Time(time.RFC822), "Time(RFC822)"),
	drawnScalar(x.Base64, "Base64"), drawnScalar(x.Hex, "Hex"), drawnScalar(x.QName, "QName"),
	drawnTyped(x.Enum(map[string]int{"none": 0, "a&b": 1, "c d": 2}), "Enum"), drawnTyped(x.Enum(map[string]int{"": 1, "x": 2}), "EnumWithEmpty"),
	drawnScalar(x.Textual[netip.Addr](), "Textual[netip.Addr]()"),
	drawnTyped(x.Int.Check(func(n int) error {
		if n%2 != 0 {
			return errors.New("odd")
		}
		return nil
	}), "Int.Check(even)"),
}

// unionMembers are in the order of how much they read, so that each has texts of its own.
var unionMembers = []drawn[any]{
	erased(drawnAs(x.Enum(map[string]int{"none": 0, "7": 1}), "Enum")), erased(drawnAs(x.Date, "Date")), erased(drawnAs(x.Int, "Int")),
	erased(drawnAs(x.Bool, "Bool")), erased(drawnAs(x.Float64, "Float64")), erased(drawnAs(x.QName, "QName")), erased(drawnAs(x.String, "String")),
}

func (g *describer) scalar() drawn[any] {
	if g.pick(12) < 11 {
		return drawnScalars[g.pick(len(drawnScalars))](g)
	}
	next := g.pick(3)
	return drawnPresence(g, g.oneOf(func(int) drawn[any] {
		member := unionMembers[next]
		next += 1 + g.pick(2)
		return member
	}))
}

var drawnCustom = x.Custom(func(c *x.Cursor) (h handWritten) {
	h.Attr = c.Attr("hand")
	h.Text = c.ChildText("written")
	return h
}, func(w *x.Writer, h handWritten) {
	w.Attr("hand", h.Attr)
	w.ChildText("written", h.Text)
})

// inside draws the description of an element's inside.
func (g *describer) inside(depth int) drawn[any] {
	if depth <= 0 {
		return g.scalar()
	}
	switch g.pick(17) {
	case 0, 1, 2:
		return g.scalar()
	case 3:
		return g.field(depth - 1)
	case 4:
		d := g.inside(depth - 1)
		return erased(drawnAs(x.Nillable(d.Decoder), "Nillable(%s)", d.source))
	case 5:
		d := g.record(depth - 1)
		return erased(drawnAs(x.Ref("id", "ref", d.Decoder), `Ref("id", "ref", %s)`, d.source))
	case 6:
		// Two conditions on one attribute would contradict each other, so each depth has its own.
		attr := []string{"kind", "p:kind"}[g.pick(2)] + strconv.Itoa(depth)
		if depth == 1 && g.pick(2) == 1 {
			attr = "xsi:type"
		}
		return g.oneOf(func(i int) drawn[any] {
			d, value := g.inside(depth-1), g.name()
			if attr != "xsi:type" && g.pick(4) == 3 {
				// A writer must compare these as a reader will, whatever references it writes for them.
				value += []string{"\u0085", "é", "&<", "\t"}[g.pick(4)] + "."
			}
			if i == 2 {
				return d
			}
			return drawnAs(x.When(attr, value, d.Decoder), "When(%q, %q, %s)", attr, value, d.source)
		})
	case 7:
		return []drawn[any]{
			erased(drawnAs(x.InnerText, "InnerText")), erased(drawnAs(x.InnerXML, "InnerXML")), erased(drawnAs(x.Tree, "Tree")),
			erased(drawnAs(x.Ignore, "Ignore")), erased(drawnAs(drawnCustom, "Custom")),
		}[g.pick(5)]
	case 8:
		return g.list(g.oneOf(func(i int) drawn[any] {
			if i == 1 {
				return g.scalar()
			}
			return drawnChild(g, g.inside(depth-1))
		}))
	case 9:
		return erased(g.recursive(depth - 1))
	case 10:
		count := 2 + g.pick(2)
		return erased(g.fields(x.Sequence, "Sequence", func(r *anyRecord, i int) drawnField {
			if i == count-1 {
				return drawnInto(drawnAs(x.Texts, "Texts"), &r.texts)
			}
			return drawnInto(g.children(depth-1), &r.erased[i])
		}, count))
	}
	return drawnPresence(g, g.record(depth-1))
}

// recursive draws a record that may hold itself.
func (g *describer) recursive(depth int) drawn[anyRecord] {
	var source string
	build := func(self x.Decoder[anyRecord]) x.Decoder[anyRecord] {
		g.selves = append(g.selves, drawnAs(self, "self%d", len(g.selves)))
		d := g.record(depth)
		g.selves, source = g.selves[:len(g.selves)-1], d.source
		return d.Decoder
	}
	if g.pick(2) == 0 {
		d := x.Recursive(build)
		return drawnAs(d, "Recursive(self%d: %s)", len(g.selves), source)
	}
	d, define := x.Forward[anyRecord]()
	define(build(d))
	return drawnAs(d, "Forward(self%d: %s)", len(g.selves), source)
}

func drawnVariant[Tag any](d drawn[any], byType bool) drawn[any] {
	if byType {
		return erased(drawnAs(x.Convert(d.Decoder,
			func(v any) (variant[Tag], error) { return variant[Tag]{v}, nil },
			func(v variant[Tag]) (any, error) { return v.Value, nil }), "Tag(%s)", d.source))
	}
	return drawnAs(x.Convert(d.Decoder, func(v any) (any, error) { return variant[Tag]{v}, nil }, func(v any) (any, error) {
		if own, ok := v.(variant[Tag]); ok {
			return own.Value, nil
		}
		return nil, errors.New("another variant")
	}), "TagOrRefuse(%s)", d.source)
}

// oneOf draws two or three alternatives, which a writer picks by type or by trying them.
func (g *describer) oneOf(alternative func(i int) drawn[any]) drawn[any] {
	var decoders []x.Decoder[any]
	var sources []string
	byType, count := g.pick(3) < 2, 2+g.pick(2)
	for i, tag := range []func(drawn[any], bool) drawn[any]{drawnVariant[int8], drawnVariant[int16], drawnVariant[int32]}[:count] {
		d := tag(alternative(i), byType)
		decoders, sources = append(decoders, d.Decoder), append(sources, d.source)
	}
	return drawnAs(x.OneOf(decoders...), "OneOf(%s)", strings.Join(sources, ", "))
}

func (g *describer) list(item drawn[any]) drawn[any] {
	switch g.pick(6) {
	case 4:
		least := g.pick(3)
		return drawnPresence(g, drawnAs(x.ManyN(item.Decoder, least, 3), "ManyN(%s, %d, 3)", item.source, least))
	case 5:
		attr := g.name()
		return drawnPresence(g, drawnAs(x.Sized(attr, x.Many(item.Decoder)), "Sized(%q, Many(%s))", attr, item.source))
	}
	return drawnPresence(g, drawnAs(x.Many(item.Decoder), "Many(%s)", item.source))
}

// occurrence draws what takes one child.
func (g *describer) occurrence(depth int) drawn[any] {
	switch g.pick(10) {
	case 7:
		return g.oneOf(func(int) drawn[any] { return drawnChild(g, g.inside(depth-1)) })
	case 8:
		d := drawnChild(g, g.inside(depth-1))
		return erased(drawnAs(x.Nillable(d.Decoder), "Nillable(%s)", d.source))
	case 9:
		// Only the attribute tells these from their namesakes.
		d, value := g.inside(depth-1), g.name()
		return drawnAs(x.Child("same", x.When("which", value, d.Decoder)), `Child("same", When("which", %q, %s))`, value, d.source)
	}
	return drawnTuning(g, drawnChild(g, g.inside(depth)))
}

// children draws what takes any number of children, and nothing else.
func (g *describer) children(depth int) drawn[any] {
	switch g.pick(11) {
	case 5, 6:
		return g.list(g.occurrence(depth))
	case 7:
		d := g.occurrence(depth)
		return drawnPresence(g, drawnAs(d.First(), "%s.First()", d.source))
	case 8:
		name, key, value := g.name(), drawnAttr(g, drawnAs(x.String, "String")), g.inside(depth-1)
		return drawnPresence(g, drawnAs(x.Map(name, key.Decoder, value.Decoder), "Map(%q, %s, %s)", name, key.source, value.source))
	case 9:
		if depth > 0 {
			return g.list(g.sequence(depth - 1))
		}
	case 10:
		if depth < 0 {
			break
		}
		choice := g.oneOf(func(int) drawn[any] {
			if g.pick(3) == 2 {
				return g.children(depth - 1)
			}
			return g.sequence(depth - 1)
		})
		if g.pick(2) == 1 {
			return g.list(choice)
		}
		return drawnPresence(g, choice)
	}
	return drawnPresence(g, g.occurrence(depth))
}

func (g *describer) sequence(depth int) drawn[any] {
	return erased(g.fields(x.Sequence, "Sequence", func(r *anyRecord, i int) drawnField {
		return drawnInto(g.children(depth), &r.erased[i])
	}, 1+g.pick(3)))
}

// field draws what may share an element with others.
func (g *describer) field(depth int) drawn[any] {
	switch g.pick(16) {
	case 0, 1, 2:
		return drawnPresence(g, drawnAttr(g, g.scalar()))
	case 11:
		return drawnPresence(g, drawnPath(g, g.field(depth-1)))
	case 12:
		if depth > 0 {
			return drawnPresence(g, g.record(depth-1))
		}
	case 13:
		return g.scalar()
	case 14:
		return erased(drawnAs(x.OtherAttrs, "OtherAttrs"))
	case 15:
		name := erased(drawnAs(x.Name, "Name"))
		if g.pick(2) == 1 {
			name = erased(drawnAs(x.Tree, "Tree"))
		}
		return g.list(drawnAs(x.Child("*", name.Decoder), `Child("*", %s)`, name.source))
	}
	return g.children(depth)
}

type drawnField struct {
	x.Field
	source string
}

func drawnInto[T any](d drawn[T], field *T) drawnField { return drawnField{d.Into(field), d.source} }

func (g *describer) fields(
	combine func(func(*anyRecord) x.Fields) x.Decoder[anyRecord], name string, field func(*anyRecord, int) drawnField, count int,
) drawn[anyRecord] {
	var sources []string
	var stopped any
	d := combine(func(r *anyRecord) (fields x.Fields) {
		// rapid ends a draw by panicking, which Struct would take for a faulty description.
		defer func() { stopped = recover() }()
		for i := range count {
			f := field(r, i)
			fields, sources = append(fields, f.Field), append(sources, f.source)
		}
		return fields
	})
	if stopped != nil {
		panic(stopped)
	}
	return drawnAs(d, "%s{%s}", name, strings.Join(sources, "; "))
}

func (g *describer) record(depth int) drawn[anyRecord] {
	combine, name := x.Struct[anyRecord], "Struct"
	if g.pick(5) == 4 {
		combine, name = x.Sequence[anyRecord], "Sequence"
	}
	first := g.pick(6)
	return g.fields(combine, name, func(r *anyRecord, i int) drawnField {
		if i < len(r.erased) && g.pick(3) < 2 {
			return drawnInto(g.field(depth), &r.erased[i])
		}
		return g.typedField(r, (first+i)%6, depth)
	}, 1+g.pick(5))
}

func (g *describer) typedField(r *anyRecord, which, depth int) drawnField {
	text, number := drawnAs(x.String, "String"), drawnAs(x.Int64, "Int64")
	nested := func() drawn[anyRecord] {
		if len(g.selves) > 0 {
			return drawnChild(g, g.selves[g.pick(len(g.selves))])
		}
		if depth > 0 {
			return drawnChild(g, g.record(depth-1))
		}
		return drawnChild(g, g.fields(x.Struct, "Struct", func(r *anyRecord, i int) drawnField { return g.typedField(r, i, 0) }, g.pick(3)))
	}
	switch which {
	case 0:
		return drawnInto(drawnAttr(g, number), &r.number)
	case 1:
		return drawnInto(drawnChild(g, text), &r.text)
	case 2:
		d := drawnChild(g, number)
		return drawnInto(drawnAs(x.Optional(d.Decoder), "Optional(%s)", d.source), &r.maybe)
	case 3:
		d := drawnChild(g, text)
		return drawnInto(drawnAs(x.Many(d.Decoder), "Many(%s)", d.source), &r.texts)
	case 4:
		d := nested()
		return drawnInto(drawnAs(x.Optional(d.Decoder), "Optional(%s)", d.source), &r.next)
	}
	d := nested()
	return drawnInto(drawnAs(x.Many(d.Decoder), "Many(%s)", d.source), &r.items)
}

// drawnElements draws the description of one element.
func drawnElements(careless bool) *rapid.Generator[drawn[any]] {
	return rapid.Custom(func(t *rapid.T) drawn[any] {
		g := &describer{t: t, careless: careless}
		name, inside := g.name(), g.inside(1+g.pick(3))
		d := drawnTuning(g, drawnAs(x.Child(name, inside.Decoder), "Child(%q, %s)", name, inside.source))
		d = drawnAs(d.Namespace("p", "urn:p"), `%s.Namespace("p", "urn:p")`, d.source)
		d.mayRefuse = careless || strings.Contains(d.source, `Child("*"`)
		return d
	})
}
