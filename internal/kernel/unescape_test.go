package kernel

import (
	"math/rand/v2"
	"strings"
	"testing"
)

func TestUnescape(t *testing.T) {
	replacer := strings.NewReplacer("&lt;", "<", "&gt;", ">", "&amp;", "&", "&quot;", `"`, "&apos;", "'")
	parts := []string{"&lt;", "&gt;", "&amp;", "&quot;", "&apos;", "a", "é", "amp;", "]] ", strings.Repeat("text ", 10)}
	stops := []string{"<", "\r", "&#60;", "&lt", "&ap;", "&quox;", "&&"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		var text string
		for range random.IntN(30) {
			text += parts[random.IntN(len(parts))]
		}
		start := Block + random.IntN(Block)
		buf := []byte(strings.Repeat(" ", start) + text + stops[random.IntN(len(stops))])
		buf = append(buf, strings.Repeat(" ", 2*Block-len(buf)%Block)...)
		size := len(buf)/8 + 8
		marks := Marks{make([]byte, size), make([]byte, size), make([]byte, size)}
		Classify(buf, Block, len(buf), &marks)

		for _, twin := range []func(dst, buf, marks []byte, i int) (int, int){unescape, unescapeGo} {
			room := Block + random.IntN(len(text)+Block)
			dst := make([]byte, room+1)
			written, end := twin(dst[:room], buf, marks.Text, start)
			if end > start+len(text) || end < start+len(text) && room-written >= Block {
				t.Fatalf("%q: stopped at %d, with %d bytes of room left", text, end-start, room-written)
			}
			rest := replacer.Replace(text[end-start:])
			if got := string(dst[:written]) + rest; got != replacer.Replace(text) || dst[room] != 0 {
				t.Fatalf("%q: got %q", text, got)
			}
		}
	}
}
