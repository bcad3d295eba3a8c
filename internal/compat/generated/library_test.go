package generated

import (
	"encoding/xml"
	"errors"
	"flag"
	"net/netip"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xsd"
	"github.com/xmlcomb/x/xtest"
)

const space = "urn:example:library"

func sample(t *testing.T) string {
	data, err := os.ReadFile("library.xml")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func node(space, local, text string, children ...x.Node) x.Node {
	return x.Node{Name: xml.Name{Space: space, Local: local}, Text: text, Children: children}
}

func attr(space, local, value string) xml.Attr {
	return xml.Attr{Name: xml.Name{Space: space, Local: local}, Value: value}
}

// library is what library.xml says.
func library() Library {
	clock := xsd.MustParse[xsd.Time]
	memo := node(space, "memo", "", x.Node{Text: "Free "}, node("", "text", ""))
	memo.Attrs = []xml.Attr{attr("", "any", "thing")}
	return Library{
		Version: new(xsd.NewDecimal(100, 2)), Server: new(netip.MustParseAddr("192.0.2.7")),
		Contact: Contact{Name: "Town library", Country: new(""), Order: []int{1, 0}},
		OpensGroup: []LibraryOpensGroup{
			{Opens: clock("09:00:00"), Closes: xsd.Nillable[xsd.Time]{Value: clock("17:00:00+01:00")}},
			{Closes: xsd.Nillable[xsd.Time]{Nil: true}},
		},
		Item: []AnyItem{
			&Item{
				Formats: &[]Format{FormatPrint, FormatEBook},
				Title:   Phrase{Lang: new("en"), Content: []PhraseContent{CharData("An "), &PhraseEm{"old"}, CharData(" map")}},
				Choice:  &ItemRoomGroup{Room: xsd.NewInteger(2), Shelf: ShelfTop},
			},
			&Book{
				Item:  Item{Title: Phrase{Content: []PhraseContent{CharData("Poems")}}, Choice: &ItemLink{[]string{"poems.pdf", "poems.epub"}}},
				Price: Price{Value: xsd.NewDecimal(990, 2), Currency: "EUR"},
			},
		},
		Event: []Event{
			&Reading{Author: "the poet", Length: xsd.MustParse[xsd.Duration]("PT1H"), Texts: []string{"Hear ", " for ", "."}},
			&Closed{xsd.MustParse[xsd.Date]("2026-12-25")},
		},
		Branch: &Branch{Code: 2, Parent: &xsd.Nillable[Branch]{Value: Branch{Code: 1}, Nil: true}},
		Memo:   &memo, Any: new(node("urn:other", "rating", "5")),
		Attachment: &Attachment{Any: node(space, "closed", "2027-01-01"), Any2: new(node("", "loose", ""))},
		Attrs: []xml.Attr{
			attr("urn:other", "since", "1901"),
			attr("http://www.w3.org/2001/XMLSchema-instance", "schemaLocation", "urn:example:library library.xsd"),
		},
	}
}

func reads(t *testing.T, doc string) {
	t.Helper()
	got, err := LibraryDocument.DecodeString(doc)
	if err != nil {
		t.Fatal(err)
	}
	noDeclarations := cmpopts.IgnoreSliceElements(func(a xml.Attr) bool { return a.Name.Space == "xmlns" || a.Name.Local == "xmlns" })
	if diff := cmp.Diff(library(), got, cmpopts.EquateComparable(netip.Addr{}), noDeclarations); diff != "" {
		t.Error(diff)
	}
}

func TestReadsAndWrites(t *testing.T) {
	reads(t, sample(t))
	written, err := LibraryDocument.Append(nil, library())
	if err != nil || !strings.Contains(string(written), ` xsi:type="lib:bookType"`) {
		t.Fatalf("%s, %v", written, err)
	}
	reads(t, string(written))
}

func TestRefusesToRead(t *testing.T) {
	for _, c := range []struct {
		old, changed string
		kind         error
	}{
		{`version="1.00"`, `version="2"`, x.ErrValue},
		{`192.0.2.7`, `192.0.2.70`, x.ErrValue},
		{`o:since`, `lib:since`, x.ErrUnexpected},
		{`<lib:name>Town library</lib:name>`, ``, x.ErrMissing},
		{`<lib:opens>00:00:00</lib:opens>`, ``, x.ErrMissing},
		{`e-book`, `tape`, x.ErrValue},
		{`>top<`, `>bottom<`, x.ErrValue},
		{`9.90`, `9.999`, x.ErrValue},
		{` xsi:type="lib:bookType"`, ``, x.ErrUnexpected},
		{`<lib:parent code="1"`, `<lib:parent`, x.ErrMissing},
		{`2027-01-01`, `soon`, x.ErrValue},
		{`<loose/>`, `<o:loose/>`, x.ErrUnexpected},
	} {
		if err := LibraryDocument.Validate(strings.NewReader(strings.Replace(sample(t), c.old, c.changed, 1))); !errors.Is(err, c.kind) {
			t.Errorf("%s as %s: got %v, want %v", c.old, c.changed, err, c.kind)
		}
	}
}

func TestRefusesToWrite(t *testing.T) {
	for want, change := range map[string]func(*Library){
		"fixed value":            func(l *Library) { l.Version = new(xsd.NewDecimal(2, 0)) },
		"does not match":         func(l *Library) { l.Server = new(netip.IPv6Loopback()) },
		"at least 1":             func(l *Library) { l.Item = nil },
		"is nil, so it cannot":   func(l *Library) { l.OpensGroup[0].Closes.Nil = true },
		"put these in its Value": func(l *Library) { l.Branch.Parent.Attrs = l.Attrs },
		"unknown attribute":      func(l *Library) { l.Contact.Attrs = l.Attrs },
		"is not a date":          func(l *Library) { l.Attachment.Any.Text = "soon" },
		"does not declare":       func(l *Library) { l.Attachment.Any.Name.Local = "open" },
	} {
		l := library()
		change(&l)
		if _, err := LibraryDocument.Append(nil, l); !errors.Is(err, x.ErrValue) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestStreamsRecords(t *testing.T) {
	var items []AnyItem
	for item, err := range x.Path("library", xsd.Record[AnyItem](LibraryDocument, "item")).Stream(strings.NewReader(sample(t)), x.Workers(2)) {
		if err != nil {
			t.Fatal(err)
		}
		items = append(items, item)
	}
	if diff := cmp.Diff(library().Item, items); diff != "" {
		t.Error(diff)
	}
}

func TestEdits(t *testing.T) {
	got, err := x.Edit(LibraryDocument, []byte(sample(t)), func(l *Library) error {
		l.Item[1].(*Book).Price.Value = xsd.NewDecimal(1250, 2)
		l.OpensGroup[1].Closes = xsd.Nillable[xsd.Time]{Value: xsd.Time{Hour: 6}}
		l.Event[0].(*Reading).Author = "her"
		l.Any.Text = "4"
		return nil
	})
	want := strings.NewReplacer(
		"9.90", "12.50", `<lib:closes xsi:nil="true"/>`, "<lib:closes>06:00:00</lib:closes>", "the poet", "her", ">5<", ">4<",
	).Replace(sample(t))
	if diff := cmp.Diff(want, string(got)); diff != "" {
		t.Errorf("%v: %s", err, diff)
	}
}

func TestRoundTrip(t *testing.T) {
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "30")); err != nil {
		t.Fatal(err)
	}
	xtest.RoundTrip(t, LibraryDocument)
}
