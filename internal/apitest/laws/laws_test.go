// Package laws_test holds properties of markup that no description shapes: what a Writer is told,
// and what passes through Tree, InnerXML and OtherAttrs.
package laws_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/xmlcomb/x"
)

func TestMain(m *testing.M) {
	// These are defaults: the command line is parsed later.
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "1000")); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

func oneOf[T any](t *rapid.T, label string, all ...T) T {
	return all[rapid.IntRange(0, len(all)-1).Draw(t, label)]
}

// pieces are legal alone, and may not be side by side.
var pieces = []string{"", "a", "]", "]]", ">", "]>", "-", " ", "\n", "é", "\u0085", "\ufeff"}

// writeContent makes random calls, and returns the text that they add.
func writeContent(t *rapid.T, w *x.Writer, depth int) string {
	var text strings.Builder
	for range rapid.IntRange(0, 4).Draw(t, "calls") {
		piece := oneOf(t, "piece", pieces...)
		switch rapid.IntRange(0, min(3+depth, 4)).Draw(t, "call") {
		case 0:
			w.Text(piece)
		case 1:
			x.InnerXML.Write(w, piece)
		case 2:
			x.String.CDATA().Write(w, piece)
		case 3:
			w.Comment(piece)
			continue
		default:
			w.Child("c", func() { piece = writeContent(t, w, depth-1) })
		}
		text.WriteString(piece)
	}
	return text.String()
}

func TestWhatAWriterWritesReadsBack(t *testing.T) {
	var written, total int
	rapid.Check(t, func(t *rapid.T) {
		var doc bytes.Buffer
		w := x.NewWriter(&doc, oneOf(t, "indent", x.Option{}, x.Indent(" ")), oneOf(t, "ends", x.Option{}, x.LongEndTags()),
			oneOf(t, "charset", x.Option{}, x.Charset("UTF-16"), x.Charset("US-ASCII")),
			oneOf(t, "prolog", x.Option{}, x.Prolog("\ufeff<?xml version='1.0'?>")))
		var want string
		w.Child("r", func() {
			w.Attr("xml:space", "preserve")
			want = writeContent(t, w, 2)
		})
		total++
		if err := w.Close(); errors.Is(err, x.ErrValue) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		written++
		if got, err := x.Child("r", x.InnerText).DecodeBytes(doc.Bytes(), x.Strict()); err != nil || got != want {
			t.Fatalf("%q reads as %q, %v; want %q", doc.Bytes(), got, err, want)
		}
	})
	if written < total/2 {
		t.Errorf("only %d of %d documents were written", written, total)
	}
}

// drawElement returns an element whose attribute and text are names, with prefixes from any ancestor.
// The prefixes a and b are in scope.
func drawElement(t *rapid.T, depth int) string {
	qualified := func(local string) string { return oneOf(t, "prefix", "", "a:", "b:") + local }
	name := qualified("e")
	tag := name
	for _, declaration := range []string{"xmlns", "xmlns:a", "xmlns:b"} {
		if rapid.IntRange(0, 3).Draw(t, "declares") == 3 {
			tag += fmt.Sprintf(" %s='urn:%d'", declaration, rapid.IntRange(1, 3).Draw(t, "namespace"))
		}
	}
	content := ""
	for range rapid.IntRange(0, depth).Draw(t, "children") {
		content += drawElement(t, depth-1)
	}
	if content == "" {
		content = qualified("text")
	}
	return fmt.Sprintf("<%s %s='%s'>%s</%s>", tag, qualified("type"), qualified("value"), content, name)
}

// meaning lists the names inside the root, each with its namespace: those
// of elements and attributes, and those in values and text.
func meaning(t *rapid.T, doc []byte) (names []xml.Name) {
	scopes := []map[string]string{{}}
	resolve := func(text string) xml.Name {
		prefix, local, prefixed := strings.Cut(text, ":")
		if !prefixed {
			prefix, local = "", text
		}
		return xml.Name{Space: scopes[len(scopes)-1][prefix], Local: local}
	}
	isInside := func() bool { return len(scopes) > 2 }
	for d := xml.NewDecoder(bytes.NewReader(doc)); d.InputOffset() < int64(len(doc)); {
		token, err := d.Token()
		if err != nil {
			t.Fatalf("%s: %v", doc, err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			scope := maps.Clone(scopes[len(scopes)-1])
			for _, a := range token.Attr {
				if a.Name.Space == "xmlns" {
					scope[a.Name.Local] = a.Value
				} else if a.Name.Local == "xmlns" {
					scope[""] = a.Value
				}
			}
			scopes = append(scopes, scope)
			typ := slices.IndexFunc(token.Attr, func(a xml.Attr) bool { return a.Name.Local == "type" })
			if isInside() {
				names = append(names, token.Name, token.Attr[typ].Name, resolve(token.Attr[typ].Value))
			}
		case xml.CharData:
			if isInside() {
				names = append(names, resolve(string(token)))
			}
		case xml.EndElement:
			scopes = scopes[:len(scopes)-1]
		}
	}
	return names
}

// keepsMeaning reads the inside of a root by d, and writes it into a root that declares other things.
func keepsMeaning[T any](t *testing.T, name string, d x.Decoder[T], depth int, same func(read, written []xml.Name) bool) {
	t.Helper()
	t.Run(name, func(t *testing.T) {
		rapid.Check(t, func(t *rapid.T) {
			doc := []byte("<r xmlns:a='urn:1' xmlns:b='urn:2'" + oneOf(t, "default", "", " xmlns='urn:3'") + ">" + drawElement(t, depth) + "</r>")
			v, err := x.Child("r", d).DecodeBytes(doc)
			if err != nil {
				t.Fatalf("%s: %v", doc, err)
			}
			target := oneOf(t, "target", x.Child("r", d), x.Child("{urn:t}r", d), x.Child("a:r", d).Namespace("a", "urn:t"))
			out, err := target.Append(nil, v)
			if err != nil || !same(meaning(t, doc), meaning(t, out)) {
				t.Fatalf("read  %s\nwrote %s, %v", doc, out, err)
			}
		})
	})
}

func TestMarkupKeepsItsMeaningElsewhere(t *testing.T) {
	keepsMeaning(t, "Tree", x.Child("*", x.Tree), 2, slices.Equal)
	keepsMeaning(t, "InnerXML", x.InnerXML, 2, slices.Equal)
	keepsMeaning(t, "OtherAttrs", x.Child("{*}e", x.OtherAttrs), 0, func(read, written []xml.Name) bool {
		// The element's name is not kept, and so neither is a default namespace that only goes with it.
		element, attr, value := read[0], read[1], read[2]
		return attr == written[1] && (value == written[2] || value.Space == "" || value.Space == element.Space)
	})
}
