package main

import (
	"strings"
	"testing"

	"github.com/xmlcomb/x/examples/internal/exampletest"
)

func TestSampleIsWrittenBack(t *testing.T) {
	exampletest.Equal(t, exampletest.Output(t, run, sample), sample)
}

func TestOtherSpellings(t *testing.T) {
	exampletest.Contains(t, exampletest.Output(t, run, `<plist><array>
		<integer>18446744073709551615</integer><integer>0x1F</integer><integer>-010</integer><real>+infinity</real>
		<data>
			AQ
			ID
		</data><string/><dict/></array></plist>`),
		">18446744073709551615<", ">31<", ">-10<", ">INF<", ">AQID<", "<string/>", "<dict/>")
}

func TestCorpusIsWrittenBack(t *testing.T) {
	body := func(document string) string {
		_, rest, _ := strings.Cut(document, "<plist")
		return strings.Join(strings.Fields(rest), "\n")
	}
	document := exampletest.Corpus(t, "small/apple-info.plist")
	exampletest.Equal(t, body(exampletest.Output(t, run, document)), body(document))
}
