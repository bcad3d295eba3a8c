package writing_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

func TestPiecesDoNotCloseASection(t *testing.T) {
	for _, pieces := range [][]string{{"a[b[0]]", "> 1"}, {"]", "]>"}, {"]", "]", ">"}} {
		for _, flushes := range []bool{false, true} {
			doc, err := byHand(func(w *x.Writer) {
				w.Text(pieces[0])
				for _, piece := range pieces[1:] {
					if flushes {
						_ = w.Flush() // Close reports it
					}
					x.InnerXML.Write(w, piece)
				}
			})
			if got := read(t, x.Child("r", x.String), doc, x.Strict()); err != nil || got != strings.Join(pieces, "") {
				t.Errorf("%q gives %s, %v", pieces, doc, err)
			}
		}
	}
}

func TestPrologAgreesWithTheBytes(t *testing.T) {
	d := x.Child("a", x.String)
	const latin = `<?xml version="1.0" encoding="ISO-8859-1"?>`
	for _, prolog := range []string{xml.Header, latin, "<!--c-->", `<?xml version='1.0' standalone='yes'?>`, ""} {
		for _, mark := range []string{"", "\ufeff"} {
			for _, label := range []string{"", "UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "ISO-8859-1", "US-ASCII", "GB18030"} {
				doc, err := d.Append(nil, "é€", x.Prolog(mark+prolog), x.Charset(label))
				if err != nil {
					t.Errorf("%q, %s: %v", mark+prolog, label, err)
					continue
				}
				if got, err := d.DecodeBytes(doc, x.Strict()); err != nil || got != "é€" {
					t.Errorf("%q, %s: %q reads back as %q, %v", mark+prolog, label, doc, got, err)
				}
			}
		}
	}
	writes(t, d, "", "\ufeff"+xml.Header+"<a/>", x.Prolog("\ufeff"+xml.Header), x.Charset("UTF-8"))
	writes(t, d, "", latin+"\n<a/>", x.Prolog("\ufeff"+xml.Header), x.Charset("ISO-8859-1"))
	for _, bad := range []string{"\ufeff\ufeff", " " + xml.Header, "<a>", "<!--", "<r/><!--"} {
		refuses(t, d, "", x.ErrValue, "is not a prolog", x.Prolog(bad))
	}
}

func TestRoutingSeesValuesAsAReaderDoes(t *testing.T) {
	// HTML takes the references of U+0080 to U+009F for other characters.
	for _, value := range []string{"\u0085", "\u0080", "é", "&amp;", "\t\"<"} {
		d := x.Child("r", both(x.Many(x.Child("a", x.When("k", value, x.Int))), x.Many(x.Child("a", x.Attr("k", x.String)))))
		refuses(t, d, pair[[]int, []string]{B: []string{value}}, x.ErrValue, "would not read back", x.Charset("US-ASCII"))
		doc, err := d.Append(nil, pair[[]int, []string]{A: []int{1}}, x.Charset("US-ASCII"))
		if got := read(t, d, string(doc)); err != nil || len(got.A) != 1 {
			t.Errorf("%s reads back as %v, %v", doc, got, err)
		}
	}
}

func TestExpandInMarkup(t *testing.T) {
	d := x.Child("r", x.InnerXML)
	for _, doc := range []string{`<r>${v}</r>`, `<r><a k="${v}"/></r>`} {
		for _, value := range []string{"\x1b", "\ufffe", "\xff"} {
			_, err := d.DecodeString(doc, x.Expand(func(string) (string, bool) { return value, true }))
			fails(t, err, x.ErrValue, "cannot stand in markup")
		}
	}
	if got := read(t, d, `<r>]]${v}</r>`, x.Expand(func(string) (string, bool) { return ">\ufffd\r", true })); got != "]]&gt;\ufffd&#13;" {
		t.Errorf("got %q", got)
	}
}

func TestCommentFieldReadsBackOrFails(t *testing.T) {
	type note struct {
		Text string `xml:",comment"`
	}
	d := x.Child("r", x.Auto[note]())
	for _, bad := range []string{"a-", "a--b", "a\rb"} {
		refuses(t, d, note{bad}, x.ErrValue, "comment")
	}
	writes(t, d, note{"-a- "}, "<r><!---a- --></r>")
	rewrites(t, d, "<r><!--a\r\nb--></r>", "<r><!--a\nb--></r>")
}

func TestIndentRespectsXMLSpace(t *testing.T) {
	indent, item := x.Indent(" "), x.Child("b", x.Child("c", x.Int))
	const kept = "<r>\n <a xml:space=\"preserve\"><b><c>1</c></b></a>\n</r>"
	inA := func(d x.Decoder[pair[string, int]]) x.Decoder[pair[string, int]] {
		return x.Child("r", x.Child("a", d))
	}
	described := inA(both(x.Attr("xml:space", x.String), item))
	writes(t, described, pair[string, int]{"preserve", 1}, kept, indent)
	writes(t, described, pair[string, int]{"default", 1}, "<r>\n <a xml:space=\"default\">\n  <b>\n   <c>1</c>\n  </b>\n </a>\n</r>", indent)
	writes(t, x.Path("r/a", both(x.Attr("xml:space", x.String), item)), pair[string, int]{"preserve", 1}, kept, indent)
	writes(t, x.Child("r", x.Child("a", x.When("xml:space", "preserve", item))), 1, kept, indent)
	rewrites(t, x.Child("r", x.Child("a", both(x.OtherAttrs, item))), kept, kept, indent)
	rewrites(t, document, kept, kept, indent)
	handWrites(t, func(w *x.Writer) {
		w.Child("a", func() {
			w.Attr("xml:space", "preserve")
			item.Write(w, 1)
		})
	}, kept, indent)
}

// The remedy that a message names must work, and must not be one that is in force.
func TestRemediesForMarkup(t *testing.T) {
	d := x.Child("r", x.InnerXML)
	options := map[string]x.Option{"Lenient()": x.Lenient(), "ReplaceInvalid": x.ReplaceInvalid("?")}
	for markup, want := range map[string]string{
		"a&nbsp;b": "a\u00a0b", "a & b": "a &amp; b", "<p:a/>": "<p:a/>", `<a b="1"c="2"/>`: `<a b="1" c="2"/>`, "<!-- a --b -->": "<!-- a - -b -->",
		"\x1b[0m": "?[0m", "&#27;&nbsp;": "?\u00a0", "<a>\xff</a>": "<a>?</a>", "<a>": "", "</a>": "", "<a k=1/>": "", "<!DOCTYPE a>": "",
	} {
		_, err := d.Append(nil, markup)
		if !errors.Is(err, x.ErrValue) {
			t.Fatalf("%q: %v", markup, err)
		}
		var named []x.Option
		for name, option := range options {
			if strings.Contains(err.Error(), name) {
				named = append(named, option)
			}
		}
		if want != "" {
			writes(t, d, markup, "<r>"+want+"</r>", named...)
		} else if len(named) > 0 {
			t.Errorf("%q has no remedy, but: %v", markup, err)
		}
		if _, err := d.Append(nil, markup, x.Lenient()); err != nil && strings.Contains(err.Error(), "Lenient") {
			t.Errorf("%q under Lenient: %v", markup, err)
		}
	}
	_, err := d.Append(nil, "", x.Prolog("<!-- a--b -->"), x.Lenient())
	if err == nil || strings.Contains(err.Error(), "Lenient") {
		t.Errorf("a bad prolog under Lenient: %v", err)
	}
}

func TestDepthAdvice(t *testing.T) {
	type link struct{ Next *link }
	cycle := new(link)
	cycle.Next = cycle
	d := x.Child("l", x.Auto[link]())
	refuses(t, d, *cycle, x.ErrLimit, "Limits{Depth", x.Limit(x.Limits{Depth: 50}))
	if testing.Short() {
		return
	}
	_, err := d.Append(nil, *cycle, x.Limit(x.Limits{Depth: 1 << 30}))
	fails(t, err, x.ErrLimit, "no limit allows more")
	if strings.Contains(err.Error(), "Limits{") {
		t.Errorf("got %v", err)
	}
}

// marshaled writes its markup through encoding/xml.
type marshaled string

func (m marshaled) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	return e.EncodeElement(struct {
		Markup string `xml:",innerxml"`
	}{string(m)}, start)
}

func TestIndentInWhatMarshalXMLWrote(t *testing.T) {
	d := x.Child("r", x.Many(x.Child("m", x.Auto[marshaled]())))
	writes(t, d, []marshaled{"text", `<a><b k='v'></b><!--c--></a><p>one <i><j/></i></p><q xml:space="preserve"><s/></q><c><![CDATA[]]></c>`}, `<r>
 <m>text</m>
 <m>
  <a>
   <b k='v'></b>
   <!--c-->
  </a>
  <p>one <i><j/></i></p>
  <q xml:space="preserve"><s/></q>
  <c><![CDATA[]]></c>
 </m>
</r>`, x.Indent(" "))
	writes(t, x.Child("m", x.Auto[marshaled]()), "<a/>", "<m>\n <a/>\n</m>", x.Indent(" "))

	doc, err := d.Append(nil, []marshaled{"<a k='€'>€<![CDATA[€]]></a>"}, x.Charset("US-ASCII"))
	if err != nil || !bytes.HasSuffix(doc, []byte(`<m><a k="&#8364;">&#8364;&#8364;</a></m></r>`)) {
		t.Errorf("got %s, %v", doc, err)
	}
}
