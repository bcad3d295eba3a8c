package charset

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding/ianaindex"
)

// everyEncoding returns what Lookup can, in a fixed order.
func everyEncoding(exact bool) (all []*Encoding) {
	for _, key := range slices.Sorted(maps.Keys(labels())) {
		if e := Lookup(key, exact); !slices.Contains(all, e) {
			all = append(all, e)
		}
	}
	return all
}

// decode reads input in large and small pieces, and checks that they all agree.
func decode(t *testing.T, e *Encoding, input string) (string, error) {
	t.Helper()
	text, err := io.ReadAll(e.NewReader(strings.NewReader(input)))
	for name, r := range map[string]io.Reader{
		"one byte in":     e.NewReader(iotest.OneByteReader(strings.NewReader(input))),
		"one byte out":    iotest.OneByteReader(e.NewReader(strings.NewReader(input))),
		"data with error": e.NewReader(iotest.DataErrReader(strings.NewReader(input))),
	} {
		other, otherErr := io.ReadAll(r)
		if !bytes.Equal(other, text) || (err == nil) != (otherErr == nil) || err != nil && err.Error() != otherErr.Error() {
			t.Fatalf("%s, %s: got %.40q, %v; in one piece %.40q, %v", e.Name(), name, other, otherErr, text, err)
		}
	}
	return string(text), err
}

func TestSniff(t *testing.T) {
	for head, want := range map[string]struct {
		encoding *Encoding
		bom      int
	}{
		"\xef\xbb\xbf<": {UTF8, 3}, "\xff\xfe<\x00": {UTF16LE, 2}, "\xfe\xff": {UTF16BE, 2},
		"\xff\xfe\x00\x00": {UTF32LE, 4}, "\x00\x00\xfe\xff": {UTF32BE, 4},
		"<\x00?\x00": {UTF16LE, 0}, "<\x00\x00\x4e": {UTF16LE, 0}, "\x00\n\x00<": {UTF16BE, 0},
		"<\x00\x00\x00": {UTF32LE, 0}, "\x00\x00\x00<": {UTF32BE, 0},
		"\x4c\x6f\xa7\x94": {Lookup("cp037", false), 0},
		"":                 {}, "<": {}, "<?xm": {}, "\xef\xbb": {}, "\x00\x00\x00\x00": {}, "\x1f\x8b\x08\x00": {},
	} {
		if e, bom := Sniff([]byte(head)); e != want.encoding || bom != want.bom {
			t.Errorf("Sniff(%q) = %v, %d", head, e, bom)
		}
	}
}

func TestLookup(t *testing.T) {
	for label, want := range map[string]string{
		"utf8": "UTF-8", "Latin-1": "ISO-8859-1", "ISO8859_1": "ISO-8859-1", "ISO_8859-1:1987": "ISO-8859-1",
		"Cp1251": "windows-1251", "x-cp1250": "windows-1250", "MS932": "Windows-31J", "x-sjis": "Shift_JIS",
		"ks_c_5601-1987": "EUC-KR", "gb2312": "GB2312", "csBig5": "Big5", "unicode": "UTF-16", "UCS-4": "UTF-32",
		"ascii": "US-ASCII", "ebcdic-cp-us": "IBM037", "cp1140": "IBM01140", "tis620": "TIS-620",
	} {
		if e := Lookup(label, true); e == nil || e.Name() != want {
			t.Errorf("Lookup(%q) = %v, want %s", label, e, want)
		}
	}
	for _, label := range []string{"", "x", "-", "replacement", "x-user-defined", "ISO-2022-KR", "UTF-7", "utf-8é"} {
		if e := Lookup(label, false); e != nil {
			t.Errorf("Lookup(%q) = %s", label, e.Name())
		}
	}
}

func TestProperties(t *testing.T) {
	const declaration = `<?xml version="1.0" encoding='a_B-9'?>`
	for _, e := range everyEncoding(true) {
		if Lookup(e.Name(), true) != e {
			t.Errorf("%s is not found by its name", e.Name())
		}
		out, err := e.NewEncoder().Append(nil, []byte(declaration), true)
		if err != nil || len(out) != e.Unit()*len(declaration) || e.ASCIICompatible() != (string(out) == declaration) {
			t.Errorf("%s: unit %d, compatible %t, but wrote %q, %v", e.Name(), e.Unit(), e.ASCIICompatible(), out, err)
		}
		open := e.Name() == "UTF-16" || e.Name() == "UTF-32"
		if mark, _ := decode(t, e, string(e.BOM())); e.AnyOrder() != open || open != (mark == "\ufeff") {
			t.Errorf("%s: AnyOrder is %t and the mark %q", e.Name(), e.AnyOrder(), e.BOM())
		}
	}
}

func TestDecode(t *testing.T) {
	const usual, exact = false, true
	for _, c := range []struct {
		label            string
		exact            bool
		input, want, err string
	}{
		{"utf-8", usual, "é\ufffd\xffa", "é\ufffd", "the byte 0xFF is not valid UTF-8"},
		{"utf-8", usual, "a\xe2\x82", "a", "the input ends inside a character of UTF-8, after the bytes 0xE2 0x82"},
		{"utf-16le", usual, "a\x00\xfd\xff\x3d\xd8\x00\xde", "a\ufffd😀", ""},
		{"utf-16le", usual, "a\x00\x3d\xd8a\x00", "a", "the bytes 0x3D 0xD8 are not valid UTF-16LE"},
		{"utf-16be", usual, "\x00a\xde\x00", "a", "0xDE 0x00 are not valid"},
		{"utf-16be", usual, "\x00a\xd8\x3d", "a", "ends inside"},
		{"utf-16", usual, "\x00a\x00", "a", "ends inside"},
		{"utf-32le", usual, "a\x00\x00\x00\x00\x00\x11\x00", "a", "not valid"},
		{"utf-32be", usual, "\x00\x00\xff\xfd\x00\x00\xd8\x00", "\ufffd", "not valid"},
		{"latin1", usual, "\xe9\x80\x81", "é€\u0081", ""},
		{"latin1", exact, "\xe9\x80", "é\u0080", ""},
		{"latin2", usual, "\xb1\x85", "ą\u0085", ""},
		{"cp1252", usual, "12345678\x80\x81", "12345678€", "the byte 0x81 is not valid windows-1252"},
		{"ascii", usual, "\x93", "“", ""},
		{"ascii", exact, "a\x93", "a", "not valid US-ASCII"},
		{"iso-8859-9", usual, "\xf0\x80", "ğ€", ""},
		{"tis-620", usual, "\xa1\x80", "ก€", ""},
		{"tis-620", exact, "\xa1\x80", "ก", "not valid"},
		{"koi8-r", usual, "\xc4\xc1", "да", ""},
		{"cp037", usual, "\x4c\x6f\xa7\x94\x40\x40\x40\x40\x4c\x4c\x4c\x4c", "<?xm    <<<<", ""},
		{"gb2312", usual, "\xd6\xd0\x81\x40\x80", "中丂€", ""},
		{"gb2312", exact, "\xd6\xd0\x81\x40", "中", "0x81 0x40 are not valid GB2312"},
		{"gb18030", usual, "\x84\x31\xa4\x37\x94\x39\xfc\x36", "\ufffd😀", ""},
		{"gb18030", usual, "a\x81\x3a\x81\x30", "a", "not valid"},
		{"gb18030", usual, "a\x84\x31\xa4", "a", "ends inside"},
		{"shift_jis", usual, "\x93\xfa\xb1\x87\x40", "日ｱ①", ""},
		{"shift_jis", exact, "\x93\xfa\x87\x40", "日", "not valid"},
		{"shift_jis", usual, "a\x93<", "a", "not valid"},
		{"shift_jis", usual, "a\x93", "a", "ends inside"},
		{"shift_jis", usual, "a\xff", "a", "not valid"},
		{"euc-jp", usual, "\xc6\xfc\x8e\xb1\x8f\xb0\xa1", "日ｱ丂", ""},
		{"euc-kr", usual, "\xb0\xa1\x81\x41", "가갂", ""},
		{"euc-kr", exact, "\xb0\xa1\x81\x41", "가", "not valid"},
		{"big5", usual, "\xa4\xa4\x88\x62", "中Ê\u0304", ""},
		{"iso-2022-jp", usual, "a\x1b$BF|\x1b(I1\x1b$(D0!\x1b(Bb", "a日ｱ丂b", ""},
		{"iso-2022-jp", usual, "\x1b$BF|F\x1b(B", "日", "not valid"},
		{"iso-2022-jp", usual, "a\x1b$", "a", "ends inside"},
		{"iso-2022-jp", usual, "a\x1b[0m", "a", "not valid"},
		{"hz-gb-2312", usual, "~~~{VP~}a~\nb", "~中ab", ""},
	} {
		e := Lookup(c.label, c.exact)
		got, err := decode(t, e, c.input)
		bad, isBad := errors.AsType[*BadBytes](err)
		switch {
		case got != c.want || (err != nil) != (c.err != ""):
			t.Errorf("%s %q: got %q, %v; want %q, %q", c.label, c.input, got, err, c.want, c.err)
		case err != nil && (!isBad || !strings.Contains(err.Error(), c.err) || bad.Truncated != strings.Contains(c.err, "ends inside")):
			t.Errorf("%s %q: got %#v, want %q", c.label, c.input, err, c.err)
		}
		if _, shifts := e.codec.(shifter); err == nil && !shifts && e.Width([]byte(got)) != len(c.input) {
			t.Errorf("%s %q: Width is %d", c.label, c.input, e.Width([]byte(got)))
		}
	}
}

// TestRepertoire writes all that an encoding has, in pieces, and reads it back here and with x/text.
func TestRepertoire(t *testing.T) {
	// The sizes of the standards, with ASCII.
	sizes := map[string]int{
		"US-ASCII": 128, "GB2312": 128 + 7445, "Shift_JIS": 128 + 63 + 6879, "ISO-2022-JP": 125 + 6879,
		"windows-1252": 256 - 5, "ISO-8859-1": 256 - 27, "TIS-620": 128 + 87,
	}
	for _, e := range everyEncoding(true) {
		var text, encoded []byte
		encoder := e.NewEncoder()
		for r := rune(0); r < 0x30000; r += 1 + r>>16*100 {
			if e.Has(r) {
				char := utf8.AppendRune(nil, r)
				var err error
				if encoded, err = encoder.Append(encoded, char, false); err != nil {
					t.Fatalf("%s: %v", e.Name(), err)
				}
				text = append(text, char...)
			}
		}
		encoded, _ = encoder.Append(encoded, nil, true)
		if want, ok := sizes[e.Name()]; ok && utf8.RuneCount(text) != want {
			t.Errorf("%s has %d characters, want %d", e.Name(), utf8.RuneCount(text), want)
		}
		for _, exact := range []bool{true, false} {
			if got, err := decode(t, Lookup(e.Name(), exact), string(encoded)); err != nil || got != string(text) {
				t.Errorf("%s (exact %t) does not read back: %v", e.Name(), exact, err)
			}
		}
		if _, shifts := e.codec.(shifter); !shifts && e.Width(text) != len(encoded) {
			t.Errorf("%s: Width is %d, want %d", e.Name(), e.Width(text), len(encoded))
		}
		if peer, _ := ianaindex.IANA.Encoding(e.Name()); peer != nil {
			got, _ := peer.NewDecoder().Bytes(encoded)
			// x/text lacks the C1 controls in most parts of ISO 8859.
			same := func(a, b rune) bool { return a == b || a == noChar && 0x80 <= b && b < 0xa0 }
			if !slices.EqualFunc([]rune(string(got)), []rune(string(text)), same) {
				t.Errorf("x/text reads %s differently", e.Name())
			}
		}
	}
}

func TestRandomBytesNeverBecomeReplacements(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, e := range everyEncoding(false) {
		for range 40 {
			input := make([]byte, random.IntN(60))
			for i := range input {
				input[i] = byte(random.Uint32())
			}
			got, err := decode(t, e, string(input))
			if !utf8.ValidString(got) || e.Unit() == 1 && strings.Contains(got, "\ufffd") {
				t.Fatalf("%s %q: got %q, %v", e.Name(), input, got, err)
			}
		}
	}
}

func TestEncoder(t *testing.T) {
	for _, c := range []struct{ label, text, want, err string }{
		{"iso-2022-jp", "a日", "a\x1b$BF|\x1b(B", ""},
		{"iso-2022-jp", "a\x1b", "a", "ISO-2022-JP has no character U+001B"},
		{"hz", "中~中", "~{VP~}~~~{VP~}", ""},
		{"latin1", "é€", "\xe9", "ISO-8859-1 has no character U+20AC '€'"},
		{"gb2312", "中丂", "\xd6\xd0", "GB2312 has no character U+4E02 '丂'"},
		{"utf-16", "a\xff", "\x00a", "the text is not valid UTF-8"},
		{"gb18030", "a\xff", "a", "the text is not valid UTF-8"},
	} {
		got, err := Lookup(c.label, true).NewEncoder().Append(nil, []byte(c.text), true)
		if string(got) != c.want || (err != nil) != (c.err != "") || err != nil && err.Error() != c.err {
			t.Errorf("%s %q: got %q, %v", c.label, c.text, got, err)
		}
	}
	if latin1 := Lookup("latin1", true); latin1.Has(0x80) || latin1.Has('€') || latin1.Has(-1) || UTF16LE.Has(0xd800) {
		t.Error("Has accepts a character that does not read back")
	}
}

func TestWritingAndWidthDoNotAllocate(t *testing.T) {
	text, dst := bytes.Repeat([]byte("a§"), 50), make([]byte, 0, 1024)
	for _, label := range []string{"utf-8", "utf-16", "utf-32", "latin1", "shift_jis", "iso-2022-jp"} {
		e := Lookup(label, true)
		encoder := e.NewEncoder()
		if n := testing.AllocsPerRun(5, func() {
			if _, err := encoder.Append(dst, text, true); err != nil || !e.Has('§') || e.Width(text) == 0 {
				t.Fatal(label, err)
			}
		}); n != 0 {
			t.Errorf("%s: %v allocations", label, n)
		}
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestReaderReadsNoMoreThanItMust(t *testing.T) {
	broken := errors.New("broken")
	pieces := []string{"a", "\x00", "", "b\x00c"}
	r := UTF16LE.NewReader(readerFunc(func(p []byte) (n int, err error) {
		n, pieces = copy(p, pieces[0]), pieces[1:]
		if len(pieces) == 0 {
			err = broken
		}
		return n, err
	}))
	for i, want := range []struct {
		text string
		left int
		err  error
	}{{"a", 2, nil}, {"", 1, nil}, {"b", 0, nil}, {"", 0, broken}, {"", 0, broken}} {
		p := make([]byte, 100)
		if n, err := r.Read(p); string(p[:n]) != want.text || !errors.Is(err, want.err) || len(pieces) != want.left {
			t.Fatalf("read %d: got %q, %v with %d pieces left", i, p[:n], err, len(pieces))
		}
	}
}

func TestReaderRefusesImpossibleCounts(t *testing.T) {
	for _, n := range []int{-1, inputSize + 1} {
		r := UTF16LE.NewReader(readerFunc(func([]byte) (int, error) { return n, nil }))
		if _, err := io.ReadAll(r); !errors.Is(err, errBadCount) {
			t.Errorf("count %d: got %v", n, err)
		}
	}
}

func TestWindows1252(t *testing.T) {
	for b, want := range map[byte]rune{'a': 'a', 0x80: '€', 0x81: 0x81, 0x9d: 0x9d, 0xe9: 'é'} {
		if got := Windows1252(b); got != want {
			t.Errorf("Windows1252(%#x) = %U", b, got)
		}
	}
}

func BenchmarkReader(b *testing.B) {
	for label, words := range map[string]string{
		"UTF-16LE": "Un café près de la gare", "windows-1252": "Un café près de la gare",
		"KOI8-R": "Кафе рядом с вокзалом", "Shift_JIS": "駅の近くの喫茶店",
	} {
		e := Lookup(label, false)
		input, _ := e.NewEncoder().Append(nil, bytes.Repeat([]byte(`<item id="1234"><title>`+words+"</title></item>\n"), 5000), true)
		peer, _ := ianaindex.IANA.Encoding(label)
		for name, open := range map[string]func(io.Reader) io.Reader{"charset": func(r io.Reader) io.Reader { return e.NewReader(r) }, "xtext": peer.NewDecoder().Reader} {
			b.Run(label+"/"+name, func(b *testing.B) {
				b.SetBytes(int64(len(input)))
				for b.Loop() {
					if _, err := io.Copy(io.Discard, open(bytes.NewReader(input))); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
