package kernel

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// samples are 64 KiB each, shuffled so that branches cannot be learnt quickly.
var samples = []struct{ name, text string }{
	{"markup", shuffled(`<node id="27554989" `, `lat="52.4733906"/>`, "\n  ", `<tag k="name">`, "some text")},
	{"wiki", shuffled("the history of ", "[[a linked page]] ", "was written in ", "<ref>", "1914 and later. ", "{{cite|title=A book}}\n", "plain words go on and on, ")},
	{"japanese", shuffled("日本語の文章は", "漢字と", "ひらがなで書かれる。", "2024年", "カタカナも使う、", "<b>")},
}

func shuffled(pieces ...string) string {
	const size = 64 << 10
	r := rand.New(rand.NewPCG(5, 6))
	var b strings.Builder
	for b.Len() < size-Block {
		b.WriteString(pieces[r.IntN(len(pieces))])
	}
	return b.String() + strings.Repeat(" ", size-b.Len())
}

func eachSample(b *testing.B, run func(b *testing.B, form, text string)) {
	for _, sample := range samples {
		for _, form := range []string{"chosen", "twin"} {
			b.Run(sample.name+"/"+form, func(b *testing.B) {
				b.SetBytes(int64(len(sample.text)))
				run(b, form, sample.text)
			})
		}
	}
}

func BenchmarkClassify(b *testing.B) {
	eachSample(b, func(b *testing.B, form, text string) {
		buf := []byte(strings.Repeat(" ", Block) + text)
		m, classify := newMarks(len(buf)), classifiers[form]
		for b.Loop() {
			classify(buf, Block, len(buf), m)
		}
	})
}

func BenchmarkCountChars(b *testing.B) {
	eachSample(b, func(b *testing.B, form, text string) {
		buf, count := []byte(text), counters[form]
		for b.Loop() {
			count(buf)
		}
	})
}

func BenchmarkEscapeLong(b *testing.B) {
	eachSample(b, func(b *testing.B, form, text string) {
		dst, escape := make([]byte, 0, 6*len(text)), escapers[form]
		for b.Loop() {
			escape(dst, text, false)
		}
	})
}

func BenchmarkEscapeShort(b *testing.B) {
	dst := make([]byte, 0, 256)
	for _, s := range []string{"yes", "highway", "addr:housenumber", "Molecular microbiology today", "Straße & Weg", "picks a name based on the root directory of a project"} {
		b.Run(s, func(b *testing.B) {
			for b.Loop() {
				AppendEscaped(dst, s, true)
			}
		})
	}
}
