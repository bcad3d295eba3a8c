package derive_test

import (
	"encoding/xml"
	"errors"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xtest"
)

func root[T any](overrides ...x.Override) x.Decoder[T] { return x.Child("r", x.Auto[T](overrides...)) }

func reads[T any](t *testing.T, d x.Decoder[T], doc string, want T) {
	t.Helper()
	if got, err := d.DecodeString(doc); err != nil {
		t.Errorf("%s: %v", doc, err)
	} else if diff := cmp.Diff(want, got, equality); diff != "" {
		t.Errorf("%s (-want +got):\n%s", doc, diff)
	}
}

func writes[T any](t *testing.T, d x.Decoder[T], v T, want string) {
	t.Helper()
	if got, err := d.Append(nil, v); err != nil || string(got) != want {
		t.Errorf("wrote %s, %v\n want %s", got, err, want)
	}
}

func both[T any](t *testing.T, d x.Decoder[T], v T, doc string) {
	t.Helper()
	reads(t, d, doc, v)
	writes(t, d, v, doc)
}

func refuses[T any](t *testing.T, d x.Decoder[T], doc string, kind error, mention string) {
	t.Helper()
	if _, err := d.DecodeString(doc); !errors.Is(err, kind) || !strings.Contains(err.Error(), mention) {
		t.Errorf("%s: got %v, want %v that mentions %s", doc, err, kind, mention)
	}
}

func TestUntagged(t *testing.T) {
	type server struct {
		HostName string `x:"required"`
		Port     *int
		Wait     time.Duration
	}
	d := root[server]()
	want := server{"a", new(80), 90 * time.Second}
	both(t, d, want, `<r><HostName>a</HostName><Port>80</Port><Wait>PT1M30S</Wait></r>`)
	reads(t, d, `<r host-name="a" PORT="80"><wait>1m30s</wait></r>`, want)
	reads(t, d, `<r xmlns:o="urn:o" wait="90000000000"><host_name>a</host_name><o:port>1</o:port><o:Port>80</o:Port></r>`, want)
	reads(t, d, `<r hostname=""><port/></r>`, server{})
	writes(t, d.Style(x.Hyphen, nil), server{}, `<r><host-name/><wait>PT0S</wait></r>`)
	refuses(t, d, `<r/>`, x.ErrMissing, "HostName")
	refuses(t, d, `<r hostname="a"><hostname>b</hostname></r>`, x.ErrUnexpected, "/r/hostname")
	refuses(t, d, `<r hostname="a" host-name="b"/>`, x.ErrUnexpected, "@host-name")
	refuses(t, d, `<r hostname="a" wait="soon"/>`, x.ErrValue, "@wait")

	type twoIDs struct {
		Attr int `xml:"id,attr"`
		ID   int
	}
	both(t, root[twoIDs](), twoIDs{1, 2}, `<r id="1"><ID>2</ID></r>`)
}

type tree struct {
	Name  string
	Kids  []tree
	Next  *tree
	Index map[int]*tree
}

func TestCollections(t *testing.T) {
	type all struct {
		M map[string][]int
		A [2]int
		G [][]bool
		B [2]byte
	}
	both(t, root[all](), all{map[string][]int{"b": nil, "a": {1}}, [2]int{3, 4}, [][]bool{{true}}, [2]byte{'o', 'k'}},
		`<r><M><entry key="a"><item>1</item></entry><entry key="b"/></M><A>3</A><A>4</A><G><item>true</item></G><B>ok</B></r>`)
	refuses(t, root[all](), `<r><a>1</a></r>`, x.ErrValue, "[2]int")
	refuses(t, root[all](), `<r><m><entry key="a"/><entry key="a"/></m></r>`, x.ErrUnexpected, `"a"`)
	reads(t, root[[]int](), `<r><a>1</a><b>2</b></r>`, []int{1, 2})
	both(t, root[tree](), tree{Kids: []tree{{Name: "k"}}, Index: map[int]*tree{1: {Name: "i"}}},
		`<r><Name/><Kids><Name>k</Name></Kids><Index><entry key="1"><Name>i</Name></entry></Index></r>`)
}

type (
	figure interface{}
	circle struct{ Radius int }
)

func TestUse(t *testing.T) {
	type drawing struct {
		Day     *time.Time `xml:"day,attr"`
		Data    []byte
		Figures []figure `xml:",any"`
	}
	figures := x.OneOf(x.As[figure](x.Child("circle", x.Auto[circle]())), x.As[figure](x.Child("label", x.String)))
	both(t, root[drawing](x.Use(x.Date), x.Use(x.Base64), x.Use(figures)),
		drawing{new(time.Date(2020, 1, 2, 0, 0, 0, 0, time.UTC)), []byte{0}, []figure{circle{1}, "a"}},
		`<r day="2020-01-02"><Data>AA==</Data><circle><Radius>1</Radius></circle><label>a</label></r>`)
	refuses(t, root[int](x.Override{}), `<r/>`, x.ErrDefinition, "zero Override")
}

func TestInnerXMLIsNotUnknown(t *testing.T) {
	type raw struct {
		Markup string `xml:",innerxml"`
	}
	if got, err := root[raw]().DecodeString(`<r>text <b/></r>`, x.RejectUnknown()); err != nil || got.Markup != "text <b/>" {
		t.Errorf("got %q, %v", got.Markup, err)
	}
}

func faulty[T any](t *testing.T, mention string) {
	t.Helper()
	refuses(t, root[T](), `<r/>`, x.ErrDefinition, mention)
}

func TestFaultsNameTheField(t *testing.T) {
	type ring *ring
	type inner struct{ C chan int }
	faulty[struct{ In []inner }](t, "inner.C: chan int")
	faulty[struct{ V any }](t, ".V: ")
	faulty[struct{ R ring }](t, ".R: ")
	faulty[struct{ M map[circle]int }](t, ".M: a map's key")
	faulty[struct {
		A circle `xml:"a,attr"`
	}](t, ".A: an attribute")
	faulty[struct {
		A int `xml:"a>b,attr"` //nolint:staticcheck // the bad tag is the test
	}](t, ".A: the tag")
	faulty[struct {
		A int `xml:"a>"` //nolint:staticcheck // the bad tag is the test
	}](t, ".A: the tag")
	faulty[struct {
		A int `x:"needed"`
	}](t, ".A: the tag")
	faulty[struct {
		A int `xml:"a"`
		B int `xml:"a>b"`
	}](t, ".B: the name")
	faulty[struct {
		A string `xml:",chardata"`
		B string `xml:",cdata"`
	}](t, ".B: the field")
}

type chain struct{ Next *chain }

func (*chain) UnmarshalXML(d *xml.Decoder, _ xml.StartElement) error { return d.Skip() }

func TestCyclesAreErrors(t *testing.T) {
	own, foreign := new(tree), new(chain)
	own.Next, foreign.Next = own, foreign
	if _, err := root[*tree]().Append(nil, own); !errors.Is(err, x.ErrLimit) {
		t.Errorf("got %v, want ErrLimit", err)
	}
	if _, err := root[*chain]().Append(nil, foreign); !errors.Is(err, x.ErrLimit) {
		t.Errorf("through encoding/xml: got %v, want ErrLimit", err)
	}
}

func TestRoundTrips(t *testing.T) {
	type record struct {
		ID   int      `xml:"id,attr"`
		Tags []string `xml:"tags>tag"`
		At   time.Time
		Wait *time.Duration
		Data []byte
		Tree tree
	}
	xtest.RoundTrip(t, root[record]())
}

// The lists of a type that only reflection knows cost one allocation each, and survive collections.
func TestReflectedMemory(t *testing.T) {
	type cell struct {
		N int
		S string
	}
	type row struct{ Cell []cell }
	type table struct{ Row []row }
	const rows = 500
	doc := "<r>" + strings.Repeat("<row><cell><n>1</n><s>a</s></cell><cell/></row>", rows) + "</r>"
	var got table
	var err error
	if allocs := testing.AllocsPerRun(10, func() { got, err = root[table]().DecodeString(doc) }); err != nil || allocs > rows*1.5 {
		t.Fatalf("%v allocations for %d lists, %v", allocs, rows, err)
	}
	runtime.GC()
	if len(got.Row) != rows {
		t.Fatalf("got %d rows", len(got.Row))
	}
	for _, r := range got.Row {
		if diff := cmp.Diff([]cell{{1, "a"}, {}}, r.Cell); diff != "" {
			t.Fatal(diff)
		}
	}
}

func TestInlineAutoIsFree(t *testing.T) {
	if allocs := testing.AllocsPerRun(10, func() { x.Auto[tree]() }); allocs > 0 {
		t.Errorf("%v allocations", allocs)
	}
}

type tally map[string]int

func (t *tally) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	(*t)[start.Name.Local]++
	return d.Skip()
}

func TestFailedDecodeIntoLeavesAnUnmarshalersMapAlone(t *testing.T) {
	type record struct {
		Seen tally `xml:"seen"`
		N    int   `xml:"n"`
	}
	v := record{Seen: tally{"seen": 1}}
	err := x.Child("r", x.Auto[record]()).DecodeInto(strings.NewReader(`<r><seen/><n>x</n></r>`), &v)
	if !errors.Is(err, x.ErrValue) || v.Seen["seen"] != 1 {
		t.Errorf("got %v, %v; want ErrValue and an unchanged map", v, err)
	}
}

func TestAutoSharesNoPlanWithALookalike(t *testing.T) {
	for range 2 {
		reads(t, x.Child("d", x.Auto[time.Duration]()), "<d>1m30s</d>", 90*time.Second)
		refuses(t, x.Child("d", x.Duration), "<d>90</d>", x.ErrValue, "90")
		writes(t, x.Child("q", x.Auto[quoted]()), "a", "<q><![CDATA[a]]></q>")
		reads(t, x.Child("q", x.Auto[quoted]()), "<q>a<b/></q>", "a")
		refuses(t, x.Child("q", x.Auto[quoted](x.Use(x.Convert(x.String, func(s string) (quoted, error) { return quoted(s), nil }, nil)))),
			"<q>a<b/></q>", x.ErrUnexpected, "<b>")
	}
}
