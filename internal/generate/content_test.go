package generate

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

var modelCount = flag.Int("models", 60, "how many random content models to try")

// randomModel is a content model in which no name occurs twice, so it is never ambiguous.
type randomModel struct {
	*rand.Rand
	counts  [][2]int
	letters []string
}

// particle returns a particle's markup, and the regular expression of its children's names.
func (m *randomModel) particle(depth int) (markup, pattern string) {
	count := m.counts[m.IntN(len(m.counts))]
	occurs := strings.Replace(fmt.Sprintf(` minOccurs="%d" maxOccurs="%d"`, count[0], count[1]), "-1", "unbounded", 1)
	bounds := strings.Replace(fmt.Sprintf("{%d,%d}", count[0], count[1]), "-1", "", 1)
	if depth == 0 || depth < 3 && m.IntN(3) == 0 {
		letter := string(rune('a' + len(m.letters)))
		m.letters = append(m.letters, letter)
		return `<xs:element name="` + letter + `" type="xs:string"` + occurs + `/>`, letter + bounds
	}
	tag, separator := "xs:sequence", ""
	if m.IntN(2) == 0 {
		tag, separator = "xs:choice", "|"
	}
	patterns := make([]string, 1+m.IntN(2))
	for i := range patterns {
		var member string
		member, patterns[i] = m.particle(depth - 1)
		markup += member
	}
	return "<" + tag + occurs + ">" + markup + "</" + tag + ">", "(" + strings.Join(patterns, separator) + ")" + bounds
}

func TestContentModelsTakeWhatTheirExpressionsMatch(t *testing.T) {
	usual := [][2]int{{1, 1}, {1, 1}, {0, 1}, {0, -1}, {1, -1}}
	for seed := range *modelCount {
		m := &randomModel{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), counts: usual}
		// With other counts, a repeat may take a child that the next turn of its group needs.
		isExact := seed%2 == 0
		if !isExact {
			m.counts = append(usual, [2]int{2, 2}, [2]int{0, 2}, [2]int{2, 3})
		}
		markup, pattern := m.particle(3)
		d, matches := describeRoot(t, Options{}, rootOf(markup)), regexp.MustCompile("^"+pattern+"$")
		for range 300 {
			var word, doc string
			for range m.IntN(6) {
				letter := m.letters[m.IntN(len(m.letters))]
				word, doc = word+letter, doc+"<"+letter+"/>"
			}
			doc = strings.Replace("<r>"+doc+"</r>", "<r></r>", "<r/>", 1)
			v, err := d.DecodeString(doc)
			if want := matches.MatchString(word); want != (err == nil) && (isExact || !want) {
				t.Fatalf("%s, %q: %v", pattern, word, err)
			}
			if err != nil {
				continue
			}
			if written, err := d.Append(nil, v); string(written) != doc {
				t.Fatalf("%s: %s is written as %s, %v", pattern, doc, written, err)
			}
		}
	}
}
