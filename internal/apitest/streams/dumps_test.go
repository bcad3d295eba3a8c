// Package streams_test tests connections, compressed input, ranges and workers through the public API.
package streams_test

import (
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/xmlcomb/x"
)

type record struct {
	ID     int
	Offset int64
	Text   string
	Nested []int
}

var recordInside = x.Struct(func(r *record) x.Fields {
	return x.Fields{
		x.Attr("id", x.Int).Into(&r.ID),
		x.Child("{urn:text}text", x.String).OrZero().Into(&r.Text),
		x.Many(x.Child("rec", x.Attr("id", x.Int))).Into(&r.Nested),
	}
})

// placedRecord is a record that knows where it starts.
var placedRecord = x.Child("rec", x.Custom(func(c *x.Cursor) record {
	offset := c.Offset()
	r := recordInside.Read(c)
	r.Offset = offset
	return r
}, nil))

// dump is a random document, and how to read it.
type dump struct {
	data    []byte
	records x.Decoder[record]
	opts    []x.Option
	// placed is whether the records have their Offset.
	placed bool
	about  string
}

// recipe says what a dump holds beside good records.
type recipe struct {
	size int
	// extras stand after about one record in four, and last after the last record but a few.
	extras []string
	last   string
	opts   []x.Option
}

var charsets = []struct {
	prolog, letters string
	encoding        encoding.Encoding
}{
	{"", "é😀", encoding.Nop},
	{"\ufeff" + `<?xml version="1.0"?>`, "é語", encoding.Nop},
	{`<?xml version="1.0" encoding="ISO-8859-1"?>`, "éÿ", charmap.ISO8859_1},
	{`<?xml version="1.0" encoding="Shift_JIS"?>`, "表ソｱ", japanese.ShiftJIS},
	{`<?xml version="1.0" encoding="GB18030"?>`, "語😀", simplifiedchinese.GB18030},
	// In UTF-16, two neighbours hold the bytes of '<' between them.
	{"\ufeff", "\u3c41\u4100\u3c41😀", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\ufeff", "\u4100\u3c41\u4100😀", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	{"\ufeff", "é😀", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func (r recipe) draw(t *testing.T, seed uint64) dump {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 1))
	charset := pick(random, charsets...)
	lineEnd := pick(random, "", "\n", "\r\n")
	indent := lineEnd
	if lineEnd != "" {
		indent += pick(random, "", "  ", "\t")
	}
	doctype := pick(random, "", `<!-- <rec id="-1"/> -->`, `<!DOCTYPE r SYSTEM "r.dtd">`,
		`<!DOCTYPE r [<!ENTITY e "<!-- <rec/> -->entity"><!ATTLIST rec more CDATA "x">]>`)
	reference := "&amp;"
	if strings.Contains(doctype, "ENTITY") {
		reference = "&e;"
	}
	p := pick(random, "", "p:")
	const declarations = ` xmlns:p="urn:p" xmlns:t="urn:text"`

	d := dump{records: x.Child("rec", recordInside), opts: r.opts, placed: random.IntN(2) == 0}
	if d.placed {
		d.records = placedRecord
	}
	open, between, end, own := "<"+p+"r"+declarations+"><title>t</title>", "", "<more/></"+p+"r>", ""
	layout := pick(random, "root", "groups", "descendants", "fragment")
	switch layout {
	case "root":
		d.records = x.Path("r", d.records)
	case "groups":
		open, between, end = open+"<"+p+"group>", "</"+p+"group><other/><"+p+`group n="2">`, "</"+p+"group>"+end
		d.records = x.Path("r/group", d.records)
	case "descendants":
		open, end = open+"<"+p+"deep>", "</"+p+"deep>"+end
		d.records, d.placed = x.Descendant("rec", recordInside), false
	case "fragment":
		open, end, own, p, doctype, reference = "", "", declarations, "", "", "&amp;"
		d.opts = append([]x.Option{x.Fragment()}, r.opts...)
	}

	var doc strings.Builder
	doc.WriteString(charset.prolog + doctype + lineEnd + open)
	for id, last := 1, r.last; doc.Len() < r.size || last != ""; id++ {
		text := strings.Repeat(charset.letters+reference, random.IntN(12))
		fmt.Fprintf(&doc, `%s<%srec id="%d"%s>%s%[5]s<t:text>%s</t:text>%[1]s</%[2]srec>`, indent, p, id, own, strings.TrimPrefix(indent, "\r"), text)
		switch {
		case doc.Len() > r.size*3/4 && last != "":
			doc.WriteString(last)
			last = ""
		case r.extras != nil && random.IntN(4) == 0:
			doc.WriteString(indent + pick(random, r.extras...))
		case random.IntN(10) == 0:
			doc.WriteString(between)
		}
	}
	doc.WriteString(lineEnd + end + lineEnd)

	var err error
	d.data, err = charset.encoding.NewEncoder().Bytes([]byte(doc.String()))
	if err != nil {
		t.Fatal(err)
	}
	d.about = fmt.Sprintf("seed %d (%s, %v, %q, %d bytes)", seed, layout, charset.encoding, doctype, len(d.data))
	return d
}

// yielded is what a loop over records has seen.
type yielded struct {
	// items has each record, and the offset and message of each mismatch.
	items []string
	// fatal is an error that ends a stream.
	fatal error
}

func collect[T any](t *testing.T, records iter.Seq2[T, error]) (y yielded) {
	t.Helper()
	for r, err := range records {
		located, _ := errors.AsType[*x.Error](err)
		switch {
		case y.fatal != nil:
			t.Fatalf("%v, %v follows %v", r, err, y.fatal)
		case err == nil:
			y.items = append(y.items, fmt.Sprintf("%+v", r))
		case errors.Is(err, x.ErrValue) || errors.Is(err, x.ErrMissing) || errors.Is(err, x.ErrUnexpected):
			y.items = append(y.items, fmt.Sprint(located.Offset, located.Err))
		default:
			y.fatal = err
		}
	}
	return y
}

// difference describes the first place where two lists differ, or is empty.
func difference(got, want []string) string {
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			return fmt.Sprintf("item %d is\n%.300s, want\n%.300s", i, got[i], want[i])
		}
	}
	if len(got) != len(want) {
		return fmt.Sprintf("%d items, want %d", len(got), len(want))
	}
	return ""
}

func wantError(t *testing.T, err, kind error, parts ...string) {
	t.Helper()
	if !errors.Is(err, kind) {
		t.Fatalf("got the error %v, want %v", err, kind)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("%q lacks %q", err, part)
		}
	}
}

func wantEqual[T comparable](t *testing.T, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

// flatDump returns a document of records with the ids from 1 to count, on a line each.
func flatDump(count int) string {
	var doc strings.Builder
	doc.WriteString("<r xmlns:t=\"urn:text\">\n")
	for id := 1; id <= count; id++ {
		fmt.Fprintf(&doc, "  <rec id=\"%d\"><t:text>some text to fill the record with, which makes it as long as real ones are</t:text></rec>\n", id)
	}
	return doc.String() + "</r>\n"
}

var flatRecords = x.Path("r", x.Child("rec", recordInside))

type readFunc func([]byte) (int, error)

func (f readFunc) Read(p []byte) (int, error) { return f(p) }

type readAtFunc func([]byte, int64) (int, error)

func (f readAtFunc) ReadAt(p []byte, offset int64) (int, error) { return f(p, offset) }

var errOwn = errors.New("the test's own error")
