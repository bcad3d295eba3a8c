package streams_test

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/xmlcomb/x"
)

func TestWorkersWithWhateverACustomDoes(t *testing.T) {
	type object struct{ N int }
	ref := x.Ref("id", "ref", x.Struct(func(o *object) x.Fields { return x.Fields{x.Attr("n", x.Int).Into(&o.N)} }))
	// late is true of few records, none of them in the first piece.
	late := func(c *x.Cursor) bool { return strings.HasSuffix(c.Attr("i"), "4321") }
	var doc strings.Builder
	doc.WriteString("<r xmlns:p='urn:p'>\n<o i='0' id='a' n='7'/>")
	for i := 1; doc.Len() < 900<<10; i++ {
		fmt.Fprintf(&doc, "%s<o i='%d' ref='a'><p:k>é</p:k><!--%s--><n>1</n><n>x</n></o>", []string{"", "\n", "\r\n", "\r", " 😀"}[i%5], i, strings.Repeat("c", 70))
	}
	doc.WriteString("</r>")

	for name, read := range map[string]func(c *x.Cursor) any{
		"Ref":      func(c *x.Cursor) any { return ref.Read(c) },
		"Position": func(c *x.Cursor) any { return fmt.Sprint(c.Position()) },
		"Offset":   func(c *x.Cursor) any { return c.Offset() },
		"Path":     func(c *x.Cursor) any { return c.Path() },
		"seldom": func(c *x.Cursor) any {
			if !late(c) {
				return nil
			}
			return fmt.Sprint(c.Offset(), c.Path())
		},
		"Tree":     func(c *x.Cursor) any { return x.Tree.Read(c) },
		"InnerXML": func(c *x.Cursor) any { return x.InnerXML.Read(c) },
		"Token": func(c *x.Cursor) any {
			token, err := c.Token()
			return fmt.Sprint(token, err)
		},
		"errors as values": func(c *x.Cursor) any {
			var seen []string
			if late(c) {
				for n, err := range x.StreamRest(x.Child("n", x.Int), c) {
					seen = append(seen, fmt.Sprint(n, err))
				}
			}
			return seen
		},
		"Fail": func(c *x.Cursor) any {
			if late(c) {
				c.Fail(errOwn)
			}
			return c.Close()
		},
		"Buffered": func(c *x.Cursor) any { _, err := io.ReadAll(c.Buffered()); return err },
	} {
		t.Run(name, func(t *testing.T) {
			d := x.Path("r", x.Child("o", x.Custom(func(c *x.Cursor) string { return fmt.Sprint(read(c)) }, nil)))
			want := collect(t, d.Stream(strings.NewReader(doc.String())))
			got := collect(t, d.Stream(strings.NewReader(doc.String()), x.Workers(3)))
			wantEqual(t, difference(got.items, want.items), "")
			if len(want.items) < 5000 || want.fatal != nil || got.fatal != nil || name == "Ref" && got.items[4999] != "&{7}" {
				t.Errorf("%d records, the last %s; %v, %v", len(got.items), got.items[len(got.items)-1], want.fatal, got.fatal)
			}
		})
	}
}

func TestWorkersKeepGoingWhenAskedForPositions(t *testing.T) {
	const records = 10_000
	var calls, ahead atomic.Int64
	d := x.Path("r", x.Child("rec", x.Custom(func(c *x.Cursor) int64 { calls.Add(1); return c.Offset() }, nil)))
	yields := int64(0)
	for _, err := range d.Stream(strings.NewReader(flatDump(records)), x.Workers(2)) {
		wantEqual(t, err, nil)
		yields++
		ahead.Store(max(ahead.Load(), calls.Load()-yields))
	}
	if calls.Load() != records || ahead.Load() < 100 {
		t.Errorf("%d calls for %d records, at most %d ahead", calls.Load(), records, ahead.Load())
	}
}

// parent lets its child point back at the memory that it is read into.
type parent struct {
	ID    int `xml:"id,attr"`
	Child *struct{ Parent *parent }
}

func (p *parent) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	p.Child = &struct{ Parent *parent }{p}
	_, err := fmt.Sscan(start.Attr[0].Value, &p.ID)
	if err != nil {
		return err
	}
	return d.Skip()
}

func TestRecordsThatPointAtThemselvesStayIntact(t *testing.T) {
	doc, d := flatDump(16_000), x.Path("r", x.Child("rec", x.Auto[parent]()))
	check := func(how string, records []parent) {
		wantEqual(t, len(records), 16_000)
		for i, r := range records {
			if r.ID != i+1 || r.Child.Parent.ID != r.ID {
				t.Fatalf("%s: record %d has the id %d, and points at %d", how, i+1, r.ID, r.Child.Parent.ID)
			}
		}
	}
	var records []parent
	for r, err := range d.Stream(strings.NewReader(doc), x.Workers(2)) {
		wantEqual(t, err, nil)
		records = append(records, r)
	}
	check("Workers", records)

	c := x.NewCursor(strings.NewReader(doc))
	c.Child("r", func() {
		one := x.Child("rec", x.Auto[parent]())
		records = []parent{one.Read(c), one.Read(c)}
		for r := range one.Each(c) {
			records = append(records, r)
		}
	})
	check("a Cursor", records)
}
