package beamio

import (
	"reflect"
	"testing"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xsd"
)

type (
	event struct {
		At    time.Time           `xml:"at,attr"`
		Month time.Month          `xml:"month,attr"`
		Items []item              `xml:"item"`
		Index map[string][]uint16 `xml:"-"`
	}
	price struct {
		Amount xsd.Decimal `xml:"amount,attr"`
	}
	folder struct {
		Name    string   `xml:"name,attr"`
		Folders []folder `xml:"r"`
	}
	shape  interface{ isShape() }
	circle struct{ Radius int }
	square struct{ Side int }

	twice     struct{ n int }
	userCoded struct{ n byte }
)

func (circle) isShape() {}
func (square) isShape() {}

func inRoot[T any](d x.Decoder[T]) x.Decoder[T] { return x.Path("root", x.Child("r", d)) }

var (
	shapeRecords = x.Path("root", x.OneOf(x.As[shape](x.Child("c", x.Auto[circle]())), x.As[shape](x.Child("s", x.Auto[square]()))))
	shapes       = Register("shapes", shapeRecords)

	twiceRecords = inRoot(x.Struct(func(v *twice) x.Fields { return x.Fields{x.Int.Into(&v.n)} }))
	_, ambiguous = Register("once", twiceRecords), Register("twice", twiceRecords)
	priceLists   = Register("price lists", inRoot(x.Many(x.Child("p", x.Auto[price]()))))

	// This description cannot write.
	userRecords = inRoot(x.Convert(x.Integer[byte](), func(n byte) (userCoded, error) { return userCoded{n}, nil }, nil))
	userValues  = Register("user's coder", userRecords)
)

func encodeUser(v userCoded) []byte { return []byte{v.n} }
func decodeUser(b []byte) userCoded { return userCoded{b[0]} }

func circlesOf(s shape, emit func(circle)) {
	if c, ok := s.(circle); ok {
		emit(c)
	}
}

func init() {
	beam.RegisterCoder(reflect.TypeFor[userCoded](), encodeUser, decodeUser)
	register.Function2x0(circlesOf)
	register.Emitter1[circle]()
}

func coderCase[T any](name string, d x.Decoder[T], asXML bool, records string) func(*testing.T) {
	description := Register(name, d)
	return func(t *testing.T) {
		text := "<root>" + records + "</root>"
		path := saved(t, text)
		expect(t, serial(d, path, text), reading(path, description))
		if isCodedAsXML(reflect.TypeFor[T]()) != asXML {
			t.Errorf("%s: travels as XML: got %v", name, !asXML)
		}
	}
}

var coderCases = []func(*testing.T){
	coderCase("string", inRoot(x.String), false, "<r>a</r><r/>"),
	coderCase("list", inRoot(x.List(x.Int)), false, "<r>1 2</r>"),
	coderCase("plain", inRoot(x.Auto[event]()), false, `<r at="2026-06-06T00:30:00Z" month="6"><item><ID>1</ID></item></r>`),
	coderCase("unexported", inRoot(x.Auto[price]()), true, `<r amount="99.90"/>`),
	coderCase("recursive", inRoot(x.Auto[folder]()), true, `<r name="a"><r name="b"><r name="c"/></r></r>`),
}

func TestRecordsSurviveTheirCoder(t *testing.T) {
	for _, run := range coderCases {
		run(t)
	}
}

func TestRecordsOfAnInterface(t *testing.T) {
	text := "<root><c><Radius>1</Radius></c><s><Side>2</Side></s></root>"
	path := saved(t, text)
	expect(t, serial(shapeRecords, path, text), reading(path, shapes))
	expect(t, []string{lineOf(circle{1})}, func(s beam.Scope) (_, _ beam.PCollection) {
		records, misfits := Read(s, path, shapes)
		return beam.ParDo(s, circlesOf, records), misfits
	})
}

func TestUsersCoderComesFirst(t *testing.T) {
	expect(t, []string{lineOf(userCoded{7})}, reading(saved(t, "<root><r>7</r></root>"), userValues))
}

func TestTypesThatCouldLoseDataAreRefused(t *testing.T) {
	expectPanic(t, "has 2 descriptions", func(s beam.Scope) { Read(s, "a", ambiguous) })
	expectPanic(t, "make it a field of a named struct", func(s beam.Scope) { Read(s, "a", priceLists) })
}
