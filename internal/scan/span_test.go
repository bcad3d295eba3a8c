package scan_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/xmlcomb/x/internal/charset"
	"github.com/xmlcomb/x/internal/scan"
)

// spell lists the spelling of each token, and of each attribute after its tag.
func spell(t *testing.T, s *scan.Scanner, text []byte) []string {
	t.Helper()
	defer s.Release()
	s.ReportProlog, s.ReportMisc = true, true
	at := func(span scan.Span) string { return string(text[span.Start:span.End]) }
	var spellings []string
	for previous := scan.Failed; ; {
		kind := s.NextToken()
		switch {
		case kind == scan.Failed:
			t.Fatal(s.Err())
		case kind == scan.End && s.Depth() == 0:
			return spellings
		case kind == scan.Text && previous == scan.Text:
			spellings[len(spellings)-1] += at(s.Span())
		default:
			spellings = append(spellings, at(s.Span()))
		}
		previous = kind
		if kind == scan.End {
			spellings = append(spellings, "whole "+at(scan.Span{Start: s.TagStart(), End: s.Consumed()}))
			s.Pop()
		}
		for i := 0; kind == scan.Start && i < len(s.Tag.Attrs); i++ {
			a := s.AttrSpans(&s.Tag.Attrs[i])
			spellings = append(spellings, fmt.Sprintf("%d %s %q %s", a.Origin, at(a.Name), a.Quote, at(a.Value)))
		}
	}
}

func encoded(t *testing.T, label, text string) []byte {
	t.Helper()
	e := charset.Lookup(label, true)
	out, err := e.NewEncoder().Append(e.BOM(), []byte(text), true)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func TestSpans(t *testing.T) {
	doctype := `<!DOCTYPE a [<!ENTITY e "<i k='v'/>"><!--` + strings.Repeat("日", 40_000) + `--><!ATTLIST d k CDATA "v">]>`
	const root = "<a><b k = '&lt;\"日' l=\"本\">x\r\n&#65;<![CDATA[日]]></b >&e;<d/></a>"
	for _, label := range []string{"UTF-8", "UTF-16", "UTF-32", "Shift_JIS", "ISO-2022-JP", "GB18030"} {
		declaration := `<?xml version="1.0" encoding="` + label + `"?>`
		src := encoded(t, label, " "+declaration+"\r\n"+doctype+"<?p?>"+root+"\n<!--z-->")
		want := []string{
			" ", declaration, "\r\n", doctype, "<?p?>", "<a>",
			`<b k = '&lt;"日' l="本">`, `0 k '\'' &lt;"日`, `0 l '"' 本`, "x\r\n&#65;<![CDATA[日]]>", "</b >",
			"whole " + root[3:strings.Index(root, "&e;")],
			"&e;", `1  '\x00' `, "&e;", "whole &e;", "<d/>", `2  '\x00' `, "", "whole <d/>",
			"</a>", "whole " + root, "\n", "<!--z-->",
		}
		options := &scan.Options{}
		original, err := scan.NewOriginal(src, options)
		if err != nil {
			t.Fatal(err)
		}
		for _, s := range []*scan.Scanner{
			scan.NewString(string(src), options), scan.New(iotest.OneByteReader(bytes.NewReader(src)), options),
		} {
			if got := spell(t, s, original.Text); !slices.Equal(got, want) {
				t.Errorf("%s:\n got %.60q\nwant %.60q", label, got, want)
			}
		}
	}
}

func TestSplice(t *testing.T) {
	splice := func(src []byte, mode scan.Mode, replacement string) []byte {
		original, failure := scan.NewOriginal(src, &scan.Options{Mode: mode})
		if failure != nil {
			t.Fatal(failure)
		}
		content := func(name string) scan.Span {
			start := bytes.Index(original.Text, []byte("<"+name+">")) + len("<b>")
			return scan.Span{Start: int64(start), End: int64(bytes.Index(original.Text, []byte("</"+name)))}
		}
		out, err := original.Splice([]scan.Patch{
			{Span: content("b"), Copy: content("c")}, {Span: content("c"), Text: []byte(replacement)},
		})
		if err != nil {
			return nil
		}
		return out
	}
	for _, label := range []string{"UTF-8", "UTF-16", "UTF-32LE", "Shift_JIS", "ISO-2022-JP", "HZ-GB-2312", "Big5"} {
		head := `<?xml version="1.0" encoding="` + label + `"?><a>` + strings.Repeat("日x", 2000)
		got := splice(encoded(t, label, head+"<b>本</b><c>中y中</c>日</a>"), scan.Default, "文")
		if want := encoded(t, label, head+"<b>中y中</b><c>文</c>日</a>"); !bytes.Equal(got, want) {
			t.Errorf("%s: got ...%q", label, got[max(len(got)-60, 0):])
		}
	}
	got := splice([]byte("\uFEFF<a>\x93\x01<b>1</b>\x02<c>\x94\x03!</c>\xff</a>"), scan.Lenient, "é")
	if want := "\uFEFF<a>\x93\x01<b>\x94\x03!</b>\x02<c>é</c>\xff</a>"; string(got) != want {
		t.Errorf("with repairs: got %q, want %q", got, want)
	}
	if got := splice([]byte(`<?xml version="1.0" encoding="US-ASCII"?><a><b></b><c></c></a>`), scan.Default, "€"); got != nil {
		t.Errorf("a character that only the label's superset has was written: %q", got)
	}
}
