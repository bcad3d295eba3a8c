package streams_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/xmlcomb/x"
)

func TestHeaderThenRecords(t *testing.T) {
	const doc = `<r on="Monday"><title>T</title><rec id="1"/><new/>text<rec id="x"/><rec id="3"/><rec id="4"/></r>`
	for last, want := range map[int]string{
		3: "Monday T 1 bad:/r/rec[2]/@id 3",
		9: "Monday T 1 bad:/r/rec[2]/@id 3 4",
	} {
		r := strings.NewReader(doc)
		c := x.NewCursor(iotest.OneByteReader(r))
		var seen []string
		c.Child("r", func() {
			title := c.ChildText("title")
			for rec, err := range x.StreamRest(x.Child("rec", recordInside), c) {
				if len(seen) == 0 {
					seen = append(seen, c.Attr("on"), title)
				}
				if located, ok := errors.AsType[*x.Error](err); ok {
					seen = append(seen, "bad:"+located.Path)
					continue
				}
				seen = append(seen, fmt.Sprint(rec.ID))
				if rec.ID == last {
					break
				}
			}
		})
		wantEqual(t, c.Close(), nil)
		wantEqual(t, strings.Join(seen, " "), want)
		if last == 3 {
			wantEqual(t, readAll(t, io.MultiReader(c.Buffered(), r)), `<rec id="4"/></r>`)
		}
	}
}

func TestStreamRestGivesWhatStreamDoes(t *testing.T) {
	bad := strings.NewReplacer(`id="7"`, `id="x"`, `id="6000"`, `id="y"`, `id="7000">`, `id="7000"></wrong>`).Replace(flatDump(8000))
	for _, doc := range []string{flatDump(8000), bad} {
		want := collect(t, flatRecords.Stream(strings.NewReader(doc)))
		for _, workers := range []int{1, 2} {
			c := x.NewCursor(strings.NewReader(doc), x.Workers(workers))
			var got yielded
			c.Child("r", func() {
				got = collect(t, x.StreamRest(x.Child("rec", recordInside), c))
				wantEqual(t, c.Path(), "/r")
			})
			wantEqual(t, difference(got.items, want.items), "")
			wantEqual(t, fmt.Sprint(got.fatal), fmt.Sprint(want.fatal))
			wantEqual(t, fmt.Sprint(c.Close()), fmt.Sprint(want.fatal))
		}
	}
}

func TestStreamRestInACustomEndsOnlyItsLoop(t *testing.T) {
	firstGood := x.Custom(func(c *x.Cursor) int {
		for n, err := range x.StreamRest(x.Child("n", x.Int), c) {
			if err == nil {
				return n
			}
		}
		return 0
	}, nil)
	got, err := x.Child("r", x.Many(x.Child("g", firstGood))).DecodeString(`<r><g><n>x</n><n>1</n><n>2</n></g><g/><g><n>3</n></g></r>`)
	if err != nil || !slices.Equal(got, []int{1, 0, 3}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestMistakesWithStreamRest(t *testing.T) {
	c := x.NewCursor(strings.NewReader(flatDump(3)))
	for range x.StreamRest(flatRecords, c) { //nolint:errcheck // Close reports it
		c.Skip()
	}
	wantError(t, c.Close(), x.ErrDefinition, "StreamRest")

	c = x.NewCursor(strings.NewReader(flatDump(3)))
	wantError(t, lastError(x.StreamRest(x.Decoder[int]{}, c)), x.ErrDefinition)
	wantError(t, c.Close(), x.ErrDefinition)
}

func TestOffsetGoesWithPosition(t *testing.T) {
	for prolog, letter := range map[string]string{"": "é", "\ufeff": "😀", `<?xml version="1.0" encoding="ISO-8859-1"?>`: "\xe9"} {
		doc := prolog + "<r>" + strings.Repeat("\r\n"+letter+"<a><b/>"+strings.Repeat(letter, 500)+"</a>", 200) + "</r>"
		c, number := x.NewCursor(strings.NewReader(doc)), 0
		wantEqual(t, c.Offset(), 0)
		c.Child("r", func() {
			for range c.Find("a") {
				number++
				c.Skip()
				line, column := c.Position()
				if at := c.Offset(); line != number+1 || column != 2 || strings.Count(doc[:at], "\n") != number || !strings.HasPrefix(doc[at:], "<a>") {
					t.Fatalf("<a> %d is at %d:%d, byte %d", number, line, column, at)
				}
			}
			wantEqual(t, c.Offset(), int64(len(prolog)))
		})
		wantEqual(t, c.Close(), nil)
	}
}

func TestCursorNamespace(t *testing.T) {
	const doc = `<a:r xmlns:a="urn:1" xmlns:b="urn:2" b:k="K"><a:e>1</a:e><b:e>2</b:e><a:g><b:e>3</b:e></a:g><a:e>4</a:e></a:r>`
	c := x.NewCursor(strings.NewReader(doc))
	c.Namespace("p", "urn:1")
	var seen []string
	c.Child("p:r", func() {
		c.Namespace("q", "urn:2")
		seen = append(seen, c.Attr("q:k"), c.ChildText("p:e"), c.ChildText("q:e"))
		c.Child("p:g", func() {
			c.Namespace("p", "urn:2")
			seen = append(seen, c.ChildText("p:e"))
		})
		c.Namespace("", "urn:1")
		for range c.Find("p:e") {
			seen = append(seen, c.Text())
		}
	})
	wantEqual(t, c.Close(), nil)
	wantEqual(t, strings.Join(seen, ""), "K1234")

	// The remedy that the message names works, and a Custom has its description's bindings.
	c = x.NewCursor(strings.NewReader(doc))
	c.Child("p:r", nil)
	wantError(t, c.Close(), x.ErrUnexpected, "Namespace")
	text, err := x.Child("r", x.Custom(func(c *x.Cursor) string { return c.Attr("q:k") }, nil)).Namespace("q", "urn:2").DecodeString(doc)
	wantEqual(t, fmt.Sprint(text, err), "K<nil>")

	c = x.NewCursor(strings.NewReader(doc))
	c.Namespace("xmlns", "urn:1")
	wantError(t, c.Close(), x.ErrDefinition)
}

func TestDescriptionsAtACursorHaveItsBindings(t *testing.T) {
	c := x.NewCursor(strings.NewReader(`<r xmlns:a="urn:1" a:k="1"><a:e>2</a:e><a:e>3</a:e><a:f>4</a:f><a:g>5</a:g></r>`))
	c.Namespace("p", "urn:1")
	c.Child("r", func() {
		got := []int{x.Attr("p:k", x.Int).OrZero().Read(c), x.Child("p:e", x.Int).Read(c)}
		got = slices.AppendSeq(got, x.Child("p:e", x.Int).Each(c))
		got = append(got, x.Child("q:f", x.Int).Namespace("q", "urn:1").Read(c))
		for n, err := range x.StreamRest(x.Child("p:g", x.Int), c) {
			wantEqual(t, err, nil)
			got = append(got, n)
		}
		wantEqual(t, fmt.Sprint(got), "[1 2 3 4 5]")
	})
	wantEqual(t, c.Close(), nil)
}

func TestTextReaderIsAProperReader(t *testing.T) {
	expand := x.Expand(func(name string) (string, bool) { return "<" + name + ">", name != "unknown" })
	long := strings.Repeat("text $ ${a} ", 7000)
	for _, c := range []struct {
		content, want string
		option        x.Option
	}{
		{"", "", x.Option{}},
		{"a&amp;<![CDATA[<é>]]><!-- c -->\r\n${a}", "a&<é>\n${a}", x.Option{}},
		{"", "", expand},
		{"${a}${<!---->b}${unknown}$", "<a><b>${unknown}$", expand},
		{long, strings.ReplaceAll(long, "${a}", "<a>"), expand},
	} {
		cursor := x.NewCursor(strings.NewReader("<r>"+c.content+"<a/></r>"), c.option)
		cursor.Child("r", func() {
			cursor.Fail(iotest.TestReader(cursor.TextReader(), []byte(c.want)))
			cursor.Child("a", nil)
		})
		if err := cursor.Close(); err != nil {
			t.Errorf("%.40q: %.200v", c.content, err)
		}
	}
}

// readsAlike holds an attribute at a cursor to the same description in a document.
func readsAlike[T any](t *testing.T, d x.Decoder[T]) {
	t.Helper()
	show := func(v T, err error) string {
		if p, ok := any(v).(*int); ok && p != nil {
			return fmt.Sprint("&", *p)
		}
		if located, ok := errors.AsType[*x.Error](err); ok {
			return fmt.Sprint(located.Path, located.Err)
		}
		return fmt.Sprint(v, err)
	}
	for _, attrs := range []string{
		``, `k="1"`, `k=" 2 "`, `k=""`, `k=" "`, `k="x"`, `k="&#51;"`, `k="${v}"`, `k="300"`, `k="2024-02-29T12:00:00Z"`, `k="&ext;"`,
		`xmlns:p="urn:p" p:k="1"`, `xmlns:k="urn:k"`, `a="1" K="2" k="3"`,
	} {
		for _, option := range []x.Option{{}, x.RejectUnknown(), x.Expand(func(string) (string, bool) { return "4", true })} {
			doc := `<!DOCTYPE r SYSTEM "r.dtd"><r ` + attrs + `/>`
			want := show(x.Child("r", d).DecodeString(doc, option))
			c := x.NewCursor(strings.NewReader(doc), option)
			var v T
			c.Child("r", func() { v = d.Read(c) })
			// Only the description can suggest names, and it meets unknown attributes sooner.
			if got := show(v, c.Close()); got != want && !strings.Contains(want, "unknown attribute") {
				t.Errorf("%T at <r %s/>: got %s, want %s", v, attrs, got, want)
			}
		}
	}
}

func TestAttributesReadAtACursorAsInADescription(t *testing.T) {
	readsAlike(t, x.Attr("k", x.Int))
	readsAlike(t, x.Attr("k", x.Int).OrZero())
	readsAlike(t, x.Attr("k", x.Int).Default(7))
	readsAlike(t, x.Optional(x.Attr("k", x.Int)))
	readsAlike(t, x.Attr("k", x.String).Default("d"))
	readsAlike(t, x.Attr("k", x.Trimmed).Default("d"))
	readsAlike(t, x.Attr("k", x.Bool).OrZero())
	readsAlike(t, x.Attr("k", x.QName))
	readsAlike(t, x.Attr("k", x.DateTime).Default(time.Unix(9, 0).UTC()))
	readsAlike(t, x.Attr("{*}k", x.Int).OrZero())
	readsAlike(t, x.Attr("p:k", x.Int).OrZero())
	readsAlike(t, x.Attr("k", x.Int).Check(func(int) error { return errOwn }).Default(1))

	for _, name := range []string{"", "a b", "xmlns", "xmlns:k"} {
		c := x.NewCursor(strings.NewReader(`<r xmlns="urn:d" xmlns:k="urn:k"/>`))
		c.Child("r", func() { x.Attr(name, x.String).OrZero().Read(c) })
		wantError(t, c.Close(), x.ErrDefinition)
	}
}

func TestTokensBelongToTheCaller(t *testing.T) {
	const doc = `<r><a k="1">text</a> <a k="2">text</a> <b/><b/></r>`
	for range 2 {
		c := x.NewCursor(strings.NewReader(doc))
		var seen strings.Builder
		for token, err := c.Token(); err == nil; token, err = c.Token() {
			fmt.Fprintf(&seen, "%s", token)
			switch token := token.(type) {
			case xml.StartElement:
				clear(token.Attr)
				_ = append(token.Attr, xml.Attr{Value: "added"})
			case xml.CharData:
				clear(token[:cap(token)])
			}
		}
		wantEqual(t, c.Close(), nil)
		wantEqual(t, seen.String(), "{{ r} []}{{ a} [{{ k} 1}]}text{{ a}} {{ a} [{{ k} 2}]}text{{ a}} {{ b} []}{{ b}}{{ b} []}{{ b}}{{ r}}")
	}
}
