package writing_test

import (
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

var rounds = flag.Int("rounds", 1000, "how many random cases each property tries")

func forSeeds(t *testing.T, property func(r *rand.Rand)) {
	for seed := 0; seed < *rounds && !t.Failed(); seed++ {
		property(rand.New(rand.NewPCG(uint64(seed), 0)))
	}
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// namespaced returns an element whose names, values and texts are all qualified names, with
// declarations that come and go and hide each other.
func namespaced(r *rand.Rand, bound []string, levels int) string {
	var tag string
	for _, prefix := range []string{"", "p", "q", "ns1"} {
		switch {
		case r.IntN(3) > 0:
		case prefix == "":
			tag += fmt.Sprintf(` xmlns="%s"`, pick(r, "", "urn:1", "urn:2"))
		default:
			tag += fmt.Sprintf(` xmlns:%s="%s"`, prefix, pick(r, "urn:1", "urn:2", "urn:3"))
			bound = append(slices.Clip(bound), prefix+":")
		}
	}
	for i := range r.IntN(3) {
		tag += fmt.Sprintf(` %sk%d="%sv"`, pick(r, bound...), i, pick(r, bound...))
	}
	name, content := pick(r, bound...)+"e", ""
	for range r.IntN(levels + 1) {
		content += namespaced(r, bound, levels-1)
	}
	if content == "" && len(bound) > 1 && r.IntN(2) == 0 {
		content = pick(r, bound...) + "t"
	}
	return "<" + name + tag + ">" + content + "</" + name + ">"
}

// meaning is one name, value or text of a document, with its prefix resolved.
type meaning struct {
	depth int
	kind  string
	name  xml.Name
}

// meanings goes by encoding/xml, so that it shares nothing with the code under test.
func meanings(t *testing.T, doc string) (all []meaning) {
	var scopes [][]xml.Attr
	resolve := func(value string) xml.Name {
		declaration, local := xml.Name{Local: "xmlns"}, value
		if prefix, rest, prefixed := strings.Cut(value, ":"); prefixed {
			declaration, local = xml.Name{Space: "xmlns", Local: prefix}, rest
		}
		for _, a := range slices.Backward(slices.Concat(scopes...)) {
			if a.Name == declaration {
				return xml.Name{Space: a.Value, Local: local}
			}
		}
		return xml.Name{Local: value}
	}
	read(t, x.Child("*", x.Ignore), doc, x.Strict())
	d := xml.NewDecoder(strings.NewReader(doc))
	for token, err := d.Token(); err == nil; token, err = d.Token() {
		switch token := token.(type) {
		case xml.StartElement:
			scopes = append(scopes, token.Attr)
			all = append(all, meaning{len(scopes), "element", token.Name})
			for _, a := range token.Attr {
				if a.Name.Space != "xmlns" && a.Name.Local != "xmlns" {
					all = append(all, meaning{len(scopes), "attribute", a.Name}, meaning{len(scopes), "value", resolve(a.Value)})
				}
			}
		case xml.CharData:
			if text := strings.TrimSpace(string(token)); text != "" {
				all = append(all, meaning{len(scopes), "text", resolve(text)})
			}
		case xml.EndElement:
			scopes = scopes[:len(scopes)-1]
		}
	}
	return all
}

// keeps checks that the meanings that matter survive reading and writing with d, under bindings of its own.
func keeps[T any](t *testing.T, r *rand.Rand, d x.Decoder[T], doc string, matters func(meaning) bool) {
	t.Helper()
	for range r.IntN(3) {
		d = d.Namespace(pick(r, "", "p", "q"), pick(r, "urn:1", "urn:2"))
	}
	v, err := d.DecodeString(doc)
	if errors.Is(err, x.ErrMissing) || errors.Is(err, x.ErrUnexpected) {
		return
	}
	out, writeErr := d.Append(nil, v, pick(r, x.Option{}, x.Indent(" "), x.LongEndTags()))
	if err := errors.Join(err, writeErr); err != nil {
		t.Fatalf("%s: %v", doc, err)
	}
	isBeside := func(m meaning) bool { return !matters(m) }
	if got, want := slices.DeleteFunc(meanings(t, string(out)), isBeside), slices.DeleteFunc(meanings(t, doc), isBeside); !slices.Equal(got, want) {
		t.Errorf("%s\nis written as\n%s\ngot  %v\nwant %v", doc, out, got, want)
	}
}

func TestMarkupKeepsItsMeaning(t *testing.T) {
	below := func(m meaning) bool { return m.depth > 1 }
	forSeeds(t, func(r *rand.Rand) {
		doc := namespaced(r, []string{""}, 3)
		root := pick(r, "{urn:1}e", "{urn:2}e", "{}e", "{*}e")
		keeps(t, r, document, doc, func(meaning) bool { return true })
		keeps(t, r, x.Child(root, x.Many(document)), doc, below)
		keeps(t, r, x.Child(root, x.InnerXML), doc, below)
		// OtherAttrs keeps declarations, but not that there is no default namespace.
		if slices.Contains(meanings(t, doc), meaning{1, "value", xml.Name{Local: "v"}}) {
			return
		}
		keeps(t, r, x.Child(pick(r, "{urn:1}e", "{urn:2}e"), both(x.OtherAttrs, x.Many(document))), doc,
			func(m meaning) bool { return m.depth > 1 || m.kind != "text" })
	})
}

// scribble makes random calls with awkward strings, and returns the text that they add up to.
func scribble(r *rand.Rand, w *x.Writer, levels int) (text string) {
	awkward := func() string {
		return pick(r, "", "]", "]]", ">", "]>", "-", "&", "é", "\u0085", "\ufeff", "\r", "\x1b", "<", `"`, "a")
	}
	for range r.IntN(5) {
		switch s := awkward(); r.IntN(9) {
		case 0:
			w.Attr(pick(r, "k", "p:k", "{urn:1}k", "xml:space"), pick(r, s, "preserve"))
		case 1:
			w.Namespace(pick(r, "", "p"), pick(r, "urn:1", "urn:2"))
		case 2:
			w.Comment(s)
		case 3:
			_ = w.Flush() // Close reports it
		case 4:
			x.InnerXML.Write(w, strings.NewReplacer("\r", "&#13;", "&", "&amp;").Replace(s))
			text += s
		case 5:
			pick(r, x.String, x.String.CDATA(), x.InnerText).Write(w, s)
			text += s
		case 6:
			w.Text(s)
			text += s
		default:
			if levels > 0 {
				w.Child(pick(r, "a", "p:a", "{urn:2}a", "{}a"), func() { text += scribble(r, w, levels-1) })
			}
		}
	}
	return text
}

func TestWriterIsWellFormedOrFails(t *testing.T) {
	succeeded := 0
	forSeeds(t, func(r *rand.Rand) {
		var want string
		doc, err := byHand(func(w *x.Writer) { want = scribble(r, w, 3) }, pick(r, x.Option{}, x.Indent("\t")), pick(r, x.Option{}, x.LongEndTags()),
			pick(r, x.Option{}, x.ReplaceInvalid("")), x.Charset(pick(r, "", "", "US-ASCII", "UTF-16")))
		if err != nil {
			return
		}
		succeeded++
		got := read(t, x.Child("r", x.InnerText), doc, x.Strict())
		if strings.NewReplacer("\n", "", "\t", "").Replace(got) != strings.ReplaceAll(want, "\x1b", "") {
			t.Errorf("%q has the text %q, want %q", doc, got, want)
		}
	})
	if succeeded < *rounds/4 {
		t.Errorf("only %d of %d documents were written", succeeded, *rounds)
	}
}
