package streams_test

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"github.com/xmlcomb/x"
)

type message struct{ To, Body string }

var stanza = x.Child("message", x.Struct(func(m *message) x.Fields {
	return x.Fields{x.Attr("to", x.String).Into(&m.To), x.Child("body", x.String).Into(&m.Body)}
}))

const streamSpace = "http://etherx.jabber.org/streams"

// serve logs a client in, restarts the stream in the same packet, and then echoes each message.
func serve(conn net.Conn) error {
	const header = `<?xml version="1.0"?><stream:stream xmlns:stream="` + streamSpace + `" id="%d">`
	c := x.NewCursor(conn)
	_, err := c.Token()
	if err == nil {
		_, err = fmt.Fprintf(conn, header, 1)
	}
	if err != nil || c.ChildText("auth") != "secret" {
		return errors.Join(err, c.Err(), errOwn)
	}
	if _, err = fmt.Fprintf(conn, "<success/>"+header+"<stream:features/>", 2); err != nil {
		return err
	}
	return echo(io.MultiReader(c.Buffered(), conn), conn)
}

func echo(r io.Reader, w io.Writer) error {
	c := x.NewCursor(r)
	c.Child("{*}stream", func() {
		for m, err := range x.StreamRest(stanza, c) {
			if err != nil {
				m = message{"client", "that is no message"}
			}
			c.Fail(stanza.Encode(w, m))
		}
	})
	_, err := io.WriteString(w, "</stream:stream>")
	c.Fail(err)
	return c.Err()
}

// A pipe has no buffer, and a bubble fails once all is blocked, so any needless read or wait shows.
func TestXMPPExchange(t *testing.T) {
	for _, timeout := range []time.Duration{0, time.Minute} {
		synctest.Test(t, func(t *testing.T) {
			var opts []x.Option
			if timeout > 0 {
				ctx, cancel := context.WithTimeout(t.Context(), timeout)
				defer cancel()
				opts = append(opts, x.Context(ctx))
			}
			conn, theirs := net.Pipe()
			served := make(chan error, 1)
			go func() { served <- serve(theirs) }()
			logIn(t, conn, opts, func(rest io.Reader) { chat(t, rest, conn, opts) })
			wantEqual(t, <-served, nil)
		})
	}
}

func logIn(t *testing.T, conn net.Conn, opts []x.Option, then func(rest io.Reader)) {
	c, w := x.NewCursor(conn, opts...), x.NewWriter(conn, opts...)
	c.Namespace("s", streamSpace)
	w.Namespace("stream", streamSpace)
	w.Child("stream:stream", func() {
		w.Attr("to", "example.org")
		wantEqual(t, w.Flush(), nil)
		c.Child("s:stream", func() {
			wantEqual(t, c.Attr("id"), "1")
			w.ChildText("auth", "secret")
			wantEqual(t, w.Flush(), nil)
			c.Child("success", nil)
			wantEqual(t, c.Err(), nil)
			then(io.MultiReader(c.Buffered(), conn))
			c.Fail(errOwn) // the first streams never end
		})
	})
}

func chat(t *testing.T, r io.Reader, conn net.Conn, opts []x.Option) {
	c, w := x.NewCursor(r, opts...), x.NewWriter(conn, opts...)
	c.Namespace("s", streamSpace)
	w.Namespace("stream", streamSpace)
	c.Child("s:stream", func() {
		wantEqual(t, c.Attr("id"), "2")
		c.Child("s:features", nil)
		w.Child("stream:stream", func() {
			for _, body := range []string{"one", "two & é"} {
				stanza.Write(w, message{"ann", body})
				wantEqual(t, w.Flush(), nil)
				wantEqual(t, stanza.Read(c), message{"ann", body})

				w.Text(" ")
				w.Child("presence", nil)
				w.Child("message", nil)
				wantEqual(t, w.Flush(), nil)
				wantEqual(t, stanza.Read(c), message{"client", "that is no message"})
			}
		})
		wantEqual(t, w.Close(), nil)
	})
	wantEqual(t, c.Err(), nil)
}

// Each way to read an element must return at its end, though no more has arrived.
func TestNothingIsReadAfterAnElement(t *testing.T) {
	each := func(c *x.Cursor) {
		for range x.Child("a", x.Ignore).Each(c) {
			break
		}
	}
	for name, read := range map[string]func(c *x.Cursor){
		"Child":    func(c *x.Cursor) { c.Child("a", c.Skip) },
		"Optional": func(c *x.Cursor) { c.OptionalChild("a", c.Skip) },
		"Read":     func(c *x.Cursor) { x.Child("a", x.Ignore).Read(c) },
		"Tree":     func(c *x.Cursor) { x.Child("*", x.Tree).Read(c) },
		"InnerXML": func(c *x.Cursor) { x.Child("a", x.InnerXML).Read(c) },
		"Auto":     func(c *x.Cursor) { x.Child("a", x.Auto[struct{ B string }]()).Read(c) },
		"Each":     each,
		"Children": func(c *x.Cursor) { c.Children()(func(xml.Name) bool { return false }) },
		"Find":     func(c *x.Cursor) { c.Find("a")(func(xml.Name) bool { return false }) },
		"StreamRest": func(c *x.Cursor) {
			x.StreamRest(x.Child("a", x.Ignore), c)(func(struct{}, error) bool { return false })
		},
		"Token": func(c *x.Cursor) {
			for token, err := c.Token(); err == nil && token != (xml.EndElement{Name: xml.Name{Local: "a"}}); {
				token, err = c.Token()
			}
		},
	} {
		for _, element := range []string{"<a/>", "\n<a k='é'>t<b>&amp;</b></a>", "<a><![CDATA[]]></a >"} {
			for _, rest := range []string{"", `<?xml version="1.0"?><r>`, "\x16\x03\x01\xff\xc3", " <b", "\r"} {
				for _, opts := range [][]x.Option{nil, {x.Lenient()}, {x.Charset("ISO-8859-1")}, {x.Decompress()}} {
					c := x.NewCursor(io.MultiReader(strings.NewReader("<r>"+element+rest), iotest.ErrReader(errOwn)), opts...)
					_, _ = c.Token()
					read(c)
					if got := readAll(t, c.Buffered()); c.Err() != nil || got != rest {
						t.Fatalf("%s of %q with %d options: %v; buffered %q, want %q", name, element, len(opts), c.Err(), got, rest)
					}
				}
			}
		}
	}
}

func readAll(t *testing.T, r io.Reader) string {
	t.Helper()
	data, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestBufferedHasWhatWasOnlyLookedAt(t *testing.T) {
	meaning := func(rest string) string { return fmt.Sprint(x.Child("r", x.Tree).DecodeString("<r>" + rest)) }
	for name, look := range map[string]func(c *x.Cursor){
		"Peek":     func(c *x.Cursor) { c.Peek() },
		"twice":    func(c *x.Cursor) { c.Peek(); c.Peek() },
		"Optional": func(c *x.Cursor) { c.OptionalChild("z", nil) },
		"Children": func(c *x.Cursor) { c.Children("z")(nil) },
		"Read":     func(c *x.Cursor) { x.Many(x.Child("z", x.Int)).Read(c) },
	} {
		for _, rest := range []string{"<b/></r>", "\r\n <b k='1'/></r>", "a&amp;<!-- c --><![CDATA[d]]><b/></r>", " </r>", "</r>"} {
			// The sizes bring the end of the scanner's window to each part of the rest.
			for _, size := range []int{0, 1<<16 - 10, 1<<16 - 12, 1<<16 - 14, 1<<16 - 25} {
				r := strings.NewReader("<r><a>" + strings.Repeat("a", size) + "</a>" + rest)
				c := x.NewCursor(r)
				_, _ = c.Token()
				c.Child("a", c.Skip)
				look(c)
				// Text whose bytes have left the window keeps only its meaning.
				got := readAll(t, io.MultiReader(c.Buffered(), r))
				if got != rest && (size == 0 || meaning(got) != meaning(rest)) {
					t.Errorf("%s after %d bytes: %q is left, want %q", name, size, got, rest)
				}
			}
		}
	}
}

func TestBufferedAfterTokensAndText(t *testing.T) {
	const doc = "<r>text<!-- c --><a>more</a><?pi?></r>"
	c := x.NewCursor(strings.NewReader(doc))
	for _, want := range []string{doc[3:], doc[7:], doc[17:], doc[20:], doc[24:], doc[28:], doc[34:], ""} {
		_, err := c.Token()
		wantEqual(t, err, nil)
		wantEqual(t, readAll(t, c.Buffered()), want)
	}

	c = x.NewCursor(strings.NewReader("<r>text</r>"))
	c.Child("r", func() {
		_, _ = c.TextReader().Read(make([]byte, 1))
		wantEqual(t, readAll(t, c.Buffered()), "ext</r>")
		wantEqual(t, c.Text(), "ext")
		wantEqual(t, readAll(t, c.Buffered()), "</r>")
	})
}

func TestBufferedIsInTheInputsEncoding(t *testing.T) {
	wide := func(ascii string) string { return strings.Join(strings.Split(ascii, ""), "\x00") + "\x00" }
	c := x.NewCursor(strings.NewReader("\xff\xfe" + wide("<r><a/><b/>") + "\x00\xd8"))
	_, _ = c.Token()
	c.Child("a", nil)
	wantEqual(t, readAll(t, c.Buffered()), wide("<b/>")+"\x00\xd8")
}

func TestBufferedWhereItCannotBeKnown(t *testing.T) {
	refused := func(c *x.Cursor) error { _, err := io.ReadAll(c.Buffered()); return err }
	err, _ := x.Child("r", x.Custom(refused, nil)).DecodeString("<r/>")
	wantError(t, err, x.ErrDefinition, "Custom")

	c := x.NewCursor(strings.NewReader(flatDump(8000)), x.Workers(2))
	for r, err := range x.StreamRest(flatRecords, c) {
		wantEqual(t, err, nil)
		if r.ID == 7000 {
			break
		}
	}
	wantError(t, refused(c), x.ErrDefinition, "Workers")
}
