package scan_test

import (
	"strings"
	"testing"

	"github.com/xmlcomb/x/internal/scan"
)

var plainSamples = []string{
	"", "text 'é' \"😀\" ]] > &amp;&lt;&gt;&quot;&apos;&#10;&#xA;", `<a/><b c="1" d='"&#9;' ></b>`, "<a><!-- c - d --><![CDATA[<&]]]></a>",
	`<tag key="a value of some length" v="1" xmlnt="&lt;" /><elementary b="">and a long text, too</elementary>`,
	`<p:a p:b="" b="" xml:lang="en"><q:c q:d="" xmlns:q="urn:q" xmlns="urn:d"><q:e xmlns=""/></q:c></p:a>`,
}

// isPlain is PlainContent where p and same are bound, and holds it to a strict Scanner.
func isPlain(t *testing.T, text string, limits scan.Limits) bool {
	limits = limits.OrDefault()
	outline, ok := scan.PlainContent(text, &limits, func(prefix string) bool { return prefix == "p" || prefix == "same" })
	if !ok {
		return false
	}
	limits.Depth++
	s := scan.NewString(`<_ xmlns:p="urn:p" xmlns:same="urn:p">`+text+"</_>", &scan.Options{Mode: scan.Strict, Limits: limits})
	defer s.Release()
	s.Next()
	elements := 0
	for kind := s.Next(); kind != scan.End && kind != scan.Failed; kind = s.Next() {
		if kind == scan.Start {
			elements++
			s.LeaveTo(1)
		} else if !outline.HasText {
			t.Fatalf("%q has text", text)
		}
	}
	if !s.LeaveTo(0) || !s.Skip() || elements != outline.Elements {
		t.Fatalf("%q passes with %d elements, but the Scanner finds %d: %v", text, outline.Elements, elements, s.Err())
	}
	return true
}

func TestPlainContent(t *testing.T) {
	for _, text := range plainSamples {
		if !isPlain(t, text, scan.Limits{}) {
			t.Errorf("%q is declined", text)
		}
	}
	for text, limits := range map[string]scan.Limits{
		"<a><b/></a>": {Depth: 1}, `<a b="" c="" d=""/>`: {Attrs: 2}, "<eleven-long/>": {Name: 10}, strings.Repeat("x", 201): {Value: 200},
	} {
		if isPlain(t, text, limits) {
			t.Errorf("%q passes under %+v", text, limits)
		}
	}
}

func TestLongContent(t *testing.T) {
	long, limits := "<a>"+strings.Repeat("<b c='1'/>", 1000)+"</a>", scan.Limits{Depth: 2}.OrDefault()
	for rest, want := range map[string]scan.Outline{"": {Elements: 1}, "<!--c--><p:a/>": {Elements: 2}, "<![CDATA[]]>": {Elements: 1, HasText: true}} {
		if got, ok := scan.PlainContent(long+rest, &limits, func(string) bool { return true }); !ok || got != want {
			t.Errorf("%q: got %+v, %v; want %+v", rest, got, ok, want)
		}
	}
	for _, rest := range []string{"</_><_>", "</_><!--", "<a>", "<u:a/>", "&e;", "\x00", "<a><b><c/></b></a>"} {
		if isPlain(t, long+rest, limits) {
			t.Errorf("%q passes", rest)
		}
	}
}

func TestPlainContentAgreesWithTheScanner(t *testing.T) {
	changes := []string{
		"", "<", ">", "/", "&", ";", "#", "x", ":", " ", "=", `"`, "'", "-", "]", "!", "?", "0", "_", "\x00", "\xc3", "\uffff", "</_><_>", "</a>", "]]>", "--",
		"&#0;", "&#xD800;", "&e;", "u:", "xmlns:", ` b=""`, ` same:b=""`, ` xmlns:u=""`, ` xmlns:xml="u"`, ` xmlns="` + scan.XMLSpace + `"`, "<q:e/>",
	}
	passed := 0
	for _, text := range plainSamples {
		for at := range len(text) + 1 {
			for _, change := range changes {
				for _, changed := range []string{text[:at] + change, text[:at] + change + text[at:], text[:at] + change + text[min(at+1, len(text)):]} {
					if isPlain(t, changed, scan.Limits{}) {
						passed++
					}
				}
			}
		}
	}
	if passed < 1000 {
		t.Errorf("only %d changed samples were compared", passed)
	}
}

func FuzzPlainContent(f *testing.F) {
	for _, text := range plainSamples {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) { isPlain(t, text, scan.Limits{}) })
}
