package scan_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/kernel"
	"github.com/xmlcomb/x/internal/scan"
)

// FuzzPathsAgree holds every way to scan one document to the same tokens, positions and error:
// in memory or cut into reads, with the window sliding or not, by the fast paths or the general one.
// It also holds the kernels to their definitions, so a run with -tags purego covers their twins.
func FuzzPathsAgree(f *testing.F) {
	for i, document := range seeds {
		for choice := range uint64(8) {
			f.Add(document, 8*uint64(i)+choice)
		}
	}
	f.Fuzz(checkPathsAgree)
}

// TestPathsAgreeOnEdits is FuzzPathsAgree on seeds with a few random edits, which is many times
// faster than the guided search. X_EDITS says how many.
func TestPathsAgreeOnEdits(t *testing.T) {
	count, err := strconv.Atoi(os.Getenv("X_EDITS"))
	if err != nil {
		count = 300
	}
	random := rand.New(rand.NewPCG(uint64(count), 3))
	for range count {
		document := seeds[random.IntN(len(seeds))]
		for range 1 + random.IntN(4) {
			document = edit(document, random)
		}
		checkPathsAgree(t, document, random.Uint64())
	}
}

func checkPathsAgree(t *testing.T, document string, seed uint64) {
	if len(document) > 4<<10 {
		return // longer documents only slow the search
	}
	checkKernels(t, document)
	if strings.Contains(document, ".xml") {
		return // only a string in memory is suspected of being a file's name
	}
	random := rand.New(rand.NewPCG(seed, 1))
	// The small budget keeps expansions, and so the logs, short.
	options := scan.Options{Fragment: random.IntN(4) == 0, Limits: scan.Limits{Expansion: 100}}
	if random.IntN(4) == 0 {
		options.Limits = scan.Limits{
			Depth: 1 + random.IntN(6), Attrs: 1 + random.IntN(6),
			Name: 1 + random.Int64N(30), Value: 1 + random.Int64N(60), Expansion: 1,
		}
		options.Entities = map[string]string{"e": "<&>"}
	}
	whole := 0
	if random.IntN(4) == 0 {
		document, whole = padToSlide(document, random.IntN(len(document)+1))
	}
	for _, options.Mode = range []scan.Mode{scan.Default, scan.Strict, scan.Lenient} {
		want := logWalk(scan.NewString(document, &options), true, seed)
		for _, way := range []struct {
			longestRead int
			general     bool
		}{{1 << 20, false}, {1, true}, {2 + random.IntN(100), false}} {
			r := &cutReader{document, whole, way.longestRead, random}
			if got := logWalk(scan.New(r, &options), way.general, seed); got != want {
				t.Fatalf("%q, seed %d, %+v, %+v:\n%s\nbut from memory, by the general path:\n%s", shorten(document), seed, options, way, shorten(got), shorten(want))
			}
		}
	}
}

// slideAt is how much input fills the window so far that the next read slides it.
const slideAt = 48 << 10

var blanks = strings.Repeat(" ", slideAt)

func shorten(log string) string { return strings.ReplaceAll(log, blanks[:1000], "") }

// padToSlide inserts white space after the declaration, so that the window slides at about
// the document's byte at. It also returns where the space ends.
func padToSlide(document string, at int) (string, int) {
	start := 0
	if strings.HasPrefix(document, "<?xml") {
		start = strings.IndexByte(document, '>') + 1
	}
	return document[:start] + blanks[at:] + document[start:], start + slideAt - at
}

// cutReader returns the first whole bytes at once, and the rest in short reads.
type cutReader struct {
	rest               string
	whole, longestRead int
	random             *rand.Rand
}

func (r *cutReader) Read(p []byte) (int, error) {
	size := max(r.whole, 1+r.random.IntN(r.longestRead))
	n := copy(p, r.rest[:min(size, len(r.rest))])
	r.rest, r.whole = r.rest[n:], r.whole-n
	if r.rest == "" && (n == 0 || r.random.IntN(2) == 0) {
		return n, io.EOF
	}
	return n, nil
}

func checkKernels(t *testing.T, text string) {
	legal := len(text)
	for i, r := range text {
		if !scan.IsChar(r) || r == utf8.RuneError && !strings.HasPrefix(text[i:], "\uFFFD") {
			legal = i
			break
		}
	}
	buf := []byte(blanks[:kernel.Block] + text + blanks[:kernel.Block-len(text)%kernel.Block])
	marks := kernel.Marks{Text: make([]byte, len(buf)/8), Value: make([]byte, len(buf)/8), Line: make([]byte, len(buf)/8)}
	if got := kernel.Classify(buf, kernel.Block, len(buf), &marks); got != (legal == len(text)) {
		t.Fatalf("Classify = %t, but %d of %d bytes are legal", got, legal, len(text))
	}
	for i := kernel.Block; i < len(buf); i++ {
		c := buf[i]
		marked := func(bitmap []byte) bool { return bitmap[i>>3]>>(i&7)&1 != 0 }
		got := [...]bool{marked(marks.Text), marked(marks.Value), marked(marks.Line)}
		want := [...]bool{
			c == '<' || c == '&' || c == '\r' || bytes.HasSuffix(buf[:i+1], []byte("]]>")),
			c == '<' || c == '&' || c == '"' || c == '\'' || c < ' ',
			c == '\r' || c == '\n' && buf[i-1] != '\r',
		}
		if got != want {
			t.Fatalf("byte %d has the marks %v, want %v", i-kernel.Block, got, want)
		}
	}
	if got, want := kernel.CountChars([]byte(text[:legal])), utf8.RuneCountInString(text[:legal]); got != want {
		t.Fatalf("CountChars = %d, want %d", got, want)
	}
}
