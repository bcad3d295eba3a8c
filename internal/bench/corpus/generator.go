package corpus

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"time"
)

var generators = map[string]func(*generator){
	"osm": osm, "wiki": wiki, "gpx": gpx, "sheet": sheet, "junit": junit,
	"medline": medline, "rss": rss, "tei": tei, "s3-list": listing, "wide": wide,
}

// Generate makes up a document of a kind, the same one each time.
func Generate(kind string) ([]byte, error) {
	write, ok := generators[kind]
	if !ok {
		return nil, fmt.Errorf("no document of kind %q", kind)
	}
	g := &generator{Rand: rand.New(rand.NewPCG(1, 1))}
	g.line(`<?xml version="1.0" encoding="UTF-8"?>`)
	write(g)
	return g.out.Bytes(), nil
}

// A generator is a document in the making and a source of random content.
type generator struct {
	*rand.Rand
	out bytes.Buffer
}

func (g *generator) put(format string, args ...any) { fmt.Fprintf(&g.out, format, args...) }

func (g *generator) line(format string, args ...any) { g.put(format+"\n", args...) }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) between(low, high int) int { return low + g.IntN(high-low+1) }

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) time() time.Time { return time.Unix(1_200_000_000+g.Int64N(500_000_000), 0).UTC() }

var vocabulary = strings.Fields(`the of and in to a is was for with that by as on from river station
	protein history analysis government between language during several national pressure theory
	music early system century results cell north known development public following structure`)

// words returns up to n words, a few of which are not ASCII or are references.
func (g *generator) words(n int) string {
	words := make([]string, g.between((n+2)/3, n))
	for i := range words {
		words[i] = g.pick(vocabulary...)
		if g.oneIn(60) {
			words[i] = g.pick("Straße", "café", "–", "&amp;", "&quot;so&quot;")
		}
	}
	return strings.Join(words, " ")
}

// prose returns about size bytes of words, with one of the formats around some.
func (g *generator) prose(size int, formats ...string) string {
	var b strings.Builder
	for b.Len() < size {
		b.WriteString(g.words(14) + " ")
		fmt.Fprintf(&b, g.pick(formats...), g.words(4))
	}
	return b.String()
}

// japanese returns up to n kana and kanji, and a full stop.
func (g *generator) japanese(n int) string {
	text := make([]rune, g.between((n+2)/3, n))
	for i := range text {
		text[i] = 'あ' + g.Int32N(80)
		if g.oneIn(3) {
			text[i] = '一' + g.Int32N(2000)
		}
	}
	return string(text) + "。"
}
