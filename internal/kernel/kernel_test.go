package kernel

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"
)

// legalPrefix returns the length of the legal characters that s starts with.
func legalPrefix(s string) int {
	for i := 0; i < len(s); {
		r, size := utf8.DecodeRuneInString(s[i:])
		if r == utf8.RuneError && size == 1 || r == 0xFFFE || r == 0xFFFF || r < ' ' && !strings.ContainsRune("\t\n\r", r) {
			return i
		}
		i += size
	}
	return len(s)
}

// legalSoFar reports whether more bytes could make b legal text.
func legalSoFar(b []byte) bool {
	rest := b[legalPrefix(string(b)):]
	return !utf8.FullRune(rest)
}

func newMarks(size int) *Marks {
	stale := bytes.Repeat([]byte{0xA5}, size/8)
	return &Marks{bytes.Clone(stale), bytes.Clone(stale), stale}
}

func referenceMarks(buf []byte, from, to int) *Marks {
	m := newMarks(len(buf))
	for i := from; i < to; i++ {
		set := func(bitmap []byte, on bool) {
			bitmap[i>>3] &^= 1 << (i & 7)
			if on {
				bitmap[i>>3] |= 1 << (i & 7)
			}
		}
		c := buf[i]
		set(m.Text, c == '<' || c == '&' || c == '\r' || string(buf[i-2:i+1]) == "]]>")
		set(m.Value, c == '"' || c == '\'' || c == '<' || c == '&' || c < ' ')
		set(m.Line, c == '\r' || c == '\n' && buf[i-1] != '\r')
	}
	return m
}

func classifyTwin(buf []byte, from, to int, m *Marks) bool {
	return classifyGo(buf[from-lookBehind:to], m.Text[from/8:], m.Value[from/8:], m.Line[from/8:])
}

func escapeTwin(dst []byte, s string, attr bool) ([]byte, int) {
	if attr {
		return appendEscapedGo(dst, s, attrEscaping)
	}
	return appendEscapedGo(dst, s, textEscaping)
}

var (
	classifiers = map[string]func([]byte, int, int, *Marks) bool{"chosen": Classify, "twin": classifyTwin}
	counters    = map[string]func([]byte) int{"chosen": CountChars, "twin": countCharsGo}
	escapers    = map[string]func([]byte, string, bool) ([]byte, int){"chosen": AppendEscaped, "twin": escapeTwin}

	textReferences = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#13;")
	attrReferences = strings.NewReplacer(`"`, "&quot;", "\t", "&#9;", "\n", "&#10;")
)

func checkClassify(t *testing.T, buf []byte, from, to int) {
	t.Helper()
	want := referenceMarks(buf, from, to)
	for name, classify := range classifiers {
		got := newMarks(len(buf))
		ok := classify(buf, from, to, got)
		if legalSoFar(buf[:from]) && ok != legalSoFar(buf[:to]) {
			t.Fatalf("%s: %q after %q: legal = %v", name, buf[from:to], buf[from-lookBehind:from], ok)
		}
		if !bytes.Equal(got.Text, want.Text) || !bytes.Equal(got.Value, want.Value) || !bytes.Equal(got.Line, want.Line) {
			t.Fatalf("%s: %q [%d:%d]:\n got %x\nwant %x", name, buf, from, to, got, want)
		}
	}
}

// checkEscape escapes s into a buffer with the given room, followed by bytes
// that must stay as they are.
func checkEscape(t *testing.T, s string, room int) {
	t.Helper()
	const prefix = "kept"
	guard := strings.Repeat("#", 2*escapeSlack)
	wantTaken := legalPrefix(s)
	for _, attr := range []bool{false, true} {
		want := textReferences.Replace(s[:wantTaken])
		if attr {
			want = attrReferences.Replace(want)
		}
		for name, escape := range escapers {
			memory := []byte(prefix + strings.Repeat("?", room) + guard)
			got, taken := escape(memory[:len(prefix):len(prefix)+room], s, attr)
			switch {
			case string(got) != prefix+want || taken != wantTaken:
				t.Fatalf("%s: %q, attr %v, room %d:\n got %q, %d\nwant %q, %d", name, s, attr, room, got, taken, prefix+want, wantTaken)
			case string(memory[len(prefix)+room:]) != guard:
				t.Fatalf("%s: %q: wrote past a room of %d", name, s, room)
			case room >= len(want)+escapeSlack && &got[0] != &memory[0]:
				t.Fatalf("%s: %q: outgrew a room of %d for %d bytes", name, s, room, len(want))
			}
		}
	}
}

// escapeSlack is the spare room with which AppendEscaped never allocates.
const escapeSlack = 72

var (
	legalPieces = []string{
		"a", " ", "plain words", "a longer run of text with nothing to stop at", "<", ">", "&", `"`, "'", "]", "]]", "]]>",
		"\r", "\n", "\r\n", "\t", "\x7F", "=", "?", "!", "#", "\u0080", "é", "\u07FF", "\u0800", "日本語の文章", "\uD7FF",
		"\uE000", "\uFFBF", "\uFFFD", "\U00010000", "\U0001FFFF", "\U0010FFFF",
	}
	illegalPieces = []string{
		"\x00", "\x0B", "\x19", "\x1F", "\x80", "\xBF", "\xC0\x80", "\xC2", "\xE0\x9F\xBF", "\xE3\x81", "\xED\xA0\x80",
		"\uFFFE", "\uFFFF", "\xF0\x8F\xBF\xBF", "\xF0\x9F\x98", "\xF4\x90\x80\x80", "\xF5\x80\x80\x80", "\xFF",
	}
)

// randomText draws from a few pieces, so that some texts are dense with one
// kind and others lack it. A third of the texts hold an illegal piece.
func randomText(r *rand.Rand, size int) []byte {
	pieces := make([]string, 1+r.IntN(6))
	for i := range pieces {
		pieces[i] = legalPieces[r.IntN(len(legalPieces))]
	}
	var b []byte
	for spoilAt := r.IntN(3*size + 1); len(b) < size; {
		if len(b) >= spoilAt {
			b, spoilAt = append(b, illegalPieces[r.IntN(len(illegalPieces))]...), size
		}
		b = append(b, pieces[r.IntN(len(pieces))]...)
	}
	return b[:size]
}

func TestRandomText(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		buf := randomText(r, 6*Block)
		from := Block * (1 + r.IntN(2))
		checkClassify(t, buf, from, from+Block*r.IntN(4))

		s := randomText(r, r.IntN(1<<r.IntN(10)))
		checkEscape(t, string(s), r.IntN(3*len(s)+2*escapeSlack))

		want := 0
		for _, c := range s {
			if utf8.RuneStart(c) {
				want++
			}
		}
		for name, count := range counters {
			if got := count(s); got != want {
				t.Fatalf("%s: %q has %d characters, not %d", name, s, want, got)
			}
		}
	}
}

func TestEveryPieceAtEveryPlace(t *testing.T) {
	pieces := append(legalPieces[:len(legalPieces):len(legalPieces)], illegalPieces...)
	for _, piece := range pieces {
		for at := Block - 4; at <= 3*Block; at++ {
			buf := bytes.Repeat([]byte{'x'}, 4*Block)
			copy(buf[at:], piece)
			checkClassify(t, buf, Block, 3*Block)
		}
		for before := range vector + 4 {
			for _, after := range []int{0, 1, 2, 7, vector - 1, vector} {
				checkEscape(t, strings.Repeat("x", before)+piece+strings.Repeat("y", after), 200)
			}
		}
	}
}

func TestEveryByte(t *testing.T) {
	for c := range 256 {
		for _, at := range []int{0, 1, 5, vector - 1, vector, Block - 1} {
			buf := bytes.Repeat([]byte{'x'}, 2*Block)
			buf[Block+at] = byte(c)
			checkClassify(t, buf, Block, 2*Block)
			checkEscape(t, string(buf[Block:]), 200)
			checkEscape(t, string(buf[Block:Block+at+1]), 200)
		}
	}
}

// The first two bytes decide most of UTF-8's rules, so all pairs are tried,
// with endings on each side of the remaining ones.
func TestEveryLeadingPair(t *testing.T) {
	const at = Block + vector - 2
	buf := bytes.Repeat([]byte{'x'}, 2*Block)
	m, out := newMarks(len(buf)), make([]byte, 0, 256)
	for pair := 0x8000; pair <= 0xFFFF; pair++ {
		for _, ending := range []string{"xx", "\x80x", "\xBDx", "\xBEx", "\xBFx", "\x80\x80", "\xBF\xBF", "\xC2\x80"} {
			buf[at], buf[at+1] = byte(pair>>8), byte(pair)
			copy(buf[at+2:], ending)
			s := string(buf[at-14 : at+vector])
			want := legalPrefix(s)
			for name := range classifiers {
				if ok := classifiers[name](buf, Block, len(buf), m); ok != (want == len(s)) {
					t.Fatalf("%s: % x: legal = %v", name, buf[at:at+4], ok)
				}
				if _, taken := escapers[name](out, s, false); taken != want {
					t.Fatalf("%s: % x: took %d bytes, not %d", name, buf[at:at+4], taken, want)
				}
			}
		}
	}
}
