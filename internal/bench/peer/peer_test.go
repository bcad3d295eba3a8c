package peer

import (
	"errors"
	"strings"
	"testing"

	"github.com/xmlcomb/x/internal/bench/corpus"
)

// faults are what the notes on each peer speak of, by their words there.
var faults = map[string]string{
	"nesting":             `<a><b></a></b>`,
	"repeated attributes": `<a b="1" b="2"/>`,
	"UTF-8":               "<a>\xFF</a>",
	"references":          `<a>&unknown;</a>`,
	"several roots":       `<a/><a/>`,
}

// checkPeer holds a peer to the right count on sound input, and its note to
// what it lets pass. count is negative for a refused document.
func checkPeer(t *testing.T, unchecked string, count func(doc []byte) int) {
	doc, err := corpus.Generate("gpx")
	if err != nil {
		t.Fatal(err)
	}
	text := string(doc)
	if got, want := count(doc), strings.Count(text, "<")-strings.Count(text, "</")-strings.Count(text, "<?"); got != want {
		t.Errorf("found %d elements, not %d", got, want)
	}
	for fault, doc := range faults {
		if passes, listed := count([]byte(doc)) >= 0, strings.Contains(unchecked, fault); passes != listed {
			t.Errorf("%s: passes = %v, listed as unchecked = %v", fault, passes, listed)
		}
	}
}

func TestTokenizers(t *testing.T) {
	for _, tokenizer := range Tokenizers {
		t.Run(tokenizer.Name, func(t *testing.T) {
			checkPeer(t, tokenizer.Unchecked, func(doc []byte) int {
				n, err := tokenizer.Count(doc)
				if err != nil {
					return -1
				}
				return n
			})
		})
	}
}

func TestLibraries(t *testing.T) {
	for _, library := range Libraries {
		t.Run(library.Name, func(t *testing.T) {
			program, err := library.Build(t.TempDir())
			if errors.Is(err, ErrNotInstalled) {
				t.Skip(err)
			} else if err != nil {
				t.Fatal(err)
			}
			checkPeer(t, library.Unchecked, func(doc []byte) int {
				process, err := program.Start(doc)
				if err != nil {
					t.Fatal(err)
				}
				_, err = process.Time(2)
				if err := errors.Join(err, process.Close()); (err == nil) != (process.Elements >= 0) {
					t.Errorf("%d elements, but timing gave %v", process.Elements, err)
				}
				return process.Elements
			})
		})
	}
}

func TestGosaxJoinsTextAndReportsFaults(t *testing.T) {
	const doc = `<mediawiki><page><title>a &amp; <![CDATA[<b>]]><!-- -->c</title><ns> -1 </ns></page></mediawiki>`
	wiki, err := GosaxWiki(strings.NewReader(doc))
	if err != nil || len(wiki.Pages) != 1 || wiki.Pages[0].Title != "a & <b>c" || wiki.Pages[0].Namespace != -1 {
		t.Errorf("got %+v, %v", wiki, err)
	}
	for _, bad := range []string{strings.TrimSuffix(doc, "</mediawiki>"), strings.Replace(doc, "-1", "1x", 1)} {
		if _, err := GosaxWiki(strings.NewReader(bad)); err == nil {
			t.Errorf("%s passed", bad)
		}
	}
}
