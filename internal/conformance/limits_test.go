package conformance

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

const limitsMiB = 1 << 20

// limitsReader is a document with no end: head, and then piece(0), piece(1) and so on.
// It fails once it has given most bytes, which caps the time that a test can take.
type limitsReader struct {
	head         string
	piece        func(int) string
	pieces, most int
}

var errLimitsReadTooMuch = errors.New("read too much")

func (r *limitsReader) Read(p []byte) (n int, err error) {
	if r.most <= 0 {
		return 0, errLimitsReadTooMuch
	}
	for n < len(p) {
		if r.head == "" {
			r.head = r.piece(r.pieces)
			r.pieces++
		}
		copied := copy(p[n:], r.head)
		r.head, n = r.head[copied:], n+copied
	}
	r.most -= n
	return n, nil
}

func limitsRepeat(piece string) func(int) string {
	many := strings.Repeat(piece, 1+4096/len(piece))
	return func(int) string { return many }
}

func limitsNumbered(format string) func(int) string {
	return func(i int) string { return fmt.Sprintf(format, i) }
}

// limitsAllocated returns how many bytes f allocates in all, which bounds what it holds at once.
func limitsAllocated(f func()) int {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return int(min(after.TotalAlloc-before.TotalAlloc, 1<<31-1))
}

func limitsDecode[T any](d x.Decoder[T]) func(io.Reader, ...x.Option) error {
	return func(r io.Reader, opts ...x.Option) error {
		_, err := d.Decode(r, opts...)
		return err
	}
}

func limitsTokens(r io.Reader, opts ...x.Option) error {
	c := x.NewCursor(r, opts...)
	for {
		if _, err := c.Token(); err != nil {
			return c.Close()
		}
	}
}

func limitsPassed(err error, field string) bool {
	return errors.Is(err, x.ErrLimit) && strings.Contains(err.Error(), "Limit(Limits{"+field+": n})")
}

func TestLimitsStopEndlessInput(t *testing.T) {
	skip, text := limitsDecode(x.Child("a", x.Ignore)), limitsDecode(x.Child("a", x.String))
	small := x.Limit(x.Limits{Value: limitsMiB})
	kilobyte := strings.Repeat("x", 1024)
	for _, c := range []struct {
		name, field, head string
		piece             func(int) string
		read              func(io.Reader, ...x.Option) error
		option            x.Option
		input, memory     int // caps, in MiB
	}{
		{"nesting", "Depth", "", limitsRepeat("<a>"), skip, x.Option{}, 1, 8},
		{"nesting in a Tree", "Depth", "", limitsRepeat("<a>"), limitsDecode(x.Child("a", x.Tree)), x.Option{}, 1, 32},
		{"nesting in a content model", "Depth", "<!DOCTYPE a [<!ELEMENT a ", limitsRepeat("("), skip, x.Option{}, 1, 1},
		{"attributes", "Attrs", "<a", limitsNumbered(" b%d=''"), skip, x.Option{}, 1, 8},
		{"declarations", "Attrs", "<a", limitsNumbered(" xmlns:p%d='u'"), skip, x.Option{}, 1, 8},
		{"element name", "Name", "<a><", limitsRepeat("é"), skip, x.Option{}, 1, 2},
		{"end tag", "Name", "<a></", limitsRepeat("a"), skip, x.Option{}, 1, 2},
		{"attribute name", "Name", "<a ", limitsRepeat("b"), skip, x.Option{}, 1, 2},
		{"entity name", "Name", "<a>&", limitsRepeat("e"), skip, x.Option{}, 1, 2},
		{"character reference", "Name", "<a>&#", limitsRepeat("0"), skip, x.Option{}, 1, 2},
		{"instruction's target", "Name", "<?", limitsRepeat("p"), skip, x.Option{}, 1, 2},
		{"text", "Value", "<a>", limitsRepeat("x"), text, small, 2, 16},
		{"references", "Value", "<a>", limitsRepeat("&lt;"), text, small, 5, 16},
		{"CDATA", "Value", "<a><![CDATA[", limitsRepeat("x]"), text, small, 2, 16},
		{"InnerText", "Value", "<a>", limitsRepeat("<b>xxxxxxx</b>"), limitsDecode(x.Child("a", x.InnerText)), small, 3, 16},
		{"InnerXML", "Value", "<a>", limitsRepeat("<b/>"), limitsDecode(x.Child("a", x.InnerXML)), small, 2, 16},
		{"attribute value", "Value", "<a b='", limitsRepeat("x"), skip, small, 2, 16},
		{"version", "Value", "<?xml version='1.", limitsRepeat("0"), skip, small, 2, 16},
		{"entity value", "Value", "<!DOCTYPE a [<!ENTITY e '", limitsRepeat("x"), skip, small, 2, 16},
		{"system identifier", "Value", "<!DOCTYPE a SYSTEM '", limitsRepeat("x"), skip, small, 2, 16},
		{"comment as a token", "Value", "<a><!--", limitsRepeat("x"), limitsTokens, small, 2, 16},
		{"entities", "Expansion", "<!DOCTYPE a [<!ENTITY e '" + kilobyte + "'>]><a>", limitsRepeat("&e;"), skip, x.Option{}, 1, 1},
		{"entities in attributes", "Expansion", "<!DOCTYPE a [<!ENTITY e '" + kilobyte + "'>]><a>", limitsRepeat("<b c='&e;'/>"), skip, x.Option{}, 1, 1},
		{"supplied entities", "Expansion", "<a>", limitsRepeat("&e;"), skip, x.Entities(map[string]string{"e": kilobyte}), 1, 4},
		{"parameter entities", "Expansion", "<!DOCTYPE a [<!ENTITY % e '<!--" + kilobyte + "-->'>", limitsRepeat("%e;"), skip, x.Option{}, 1, 1},
		{"defaults", "Expansion", "<!DOCTYPE a [<!ATTLIST b c CDATA '" + kilobyte + "'>]><a>", limitsRepeat("<b/>"), skip, x.Option{}, 1, 1},

		// These meet the default of 128 MiB.
		{"text by default", "Value", "<a>", limitsRepeat("x"), text, x.Option{}, 129, 900},
		{"one tag", "Value", "<a", limitsNumbered(" b%d='" + strings.Repeat(kilobyte, 64) + "'"), skip, x.Option{}, 129, 900},
		{"repairs in one tag", "Value", "<a b='", limitsRepeat("x\x01"), skip, x.Lenient(), 16, 1500},
		{"open names", "Value", "<a>", limitsRepeat("<" + strings.Repeat(kilobyte, 60) + ">"), skip, x.Option{}, 130, 900},
		{"namespaces in scope", "Value", "", limitsRepeat("<a xmlns='" + strings.Repeat(kilobyte, 30) + "'>"), skip, x.Option{}, 130, 200},
		{"entity declarations", "Value", "<!DOCTYPE a [", limitsNumbered("<!ENTITY e%d ''>"), skip, x.Option{}, 8, 128},
		{"attribute declarations", "Value", "<!DOCTYPE a [", limitsNumbered("<!ATTLIST e%d b CDATA ''>"), skip, x.Option{}, 8, 256},
	} {
		t.Run(c.name, func(t *testing.T) {
			if testing.Short() && c.memory > 100 {
				t.Skip("takes much memory")
			}
			var err error
			r := &limitsReader{head: c.head, piece: c.piece, most: c.input * limitsMiB}
			if allocated := limitsAllocated(func() { err = c.read(r, c.option) }); allocated > c.memory*limitsMiB {
				t.Errorf("allocated %d MiB, want at most %d", allocated/limitsMiB, c.memory)
			}
			if !limitsPassed(err, c.field) {
				t.Errorf("got %.300v, want the limit %s", err, c.field)
			}
		})
	}
}

func TestLimitsStopEntityBombs(t *testing.T) {
	for _, core := range []string{"lol", "", "<b/>"} {
		dtd := "<!DOCTYPE a [<!ENTITY e0 '" + core + "'>"
		for i := range 30 {
			dtd += fmt.Sprintf("<!ENTITY e%d '%s'>", i+1, strings.Repeat(fmt.Sprintf("&e%d;", i), 10))
		}
		documents := []string{"]><a>&e30;</a>", "]><a b='&e30;'/>", "<!ATTLIST a b CDATA '&e30;'>]><a/>"}
		if core == "<b/>" {
			documents = documents[:1]
		}
		for _, rest := range documents {
			if _, err := x.Child("a", x.InnerText).DecodeString(dtd + rest); !limitsPassed(err, "Expansion") {
				t.Errorf("%q in %s: %v", core, rest, err)
			}
		}
	}
}

func TestLimitsAreExact(t *testing.T) {
	numbered := func(format string, n int) string {
		var text strings.Builder
		for i := range n {
			fmt.Fprintf(&text, format, i, i+1)
		}
		return text.String()
	}
	nested := func(n int) string { return strings.Repeat("<a>", n) + strings.Repeat("</a>", n) }
	attrs := func(n int) string { return "<a><b" + numbered(" c%d='%d'", n) + "/></a>" }
	name := func(n int) string { return "<a><" + strings.Repeat("b", n) + "/></a>" }
	around := func(before, after string) func(int) string {
		return func(n int) string { return before + strings.Repeat("x", n) + after }
	}
	for _, c := range []struct {
		field    string
		limits   x.Limits
		most     int
		document func(int) string
	}{
		{"Depth", x.Limits{}, 10_000, nested},
		{"Depth", x.Limits{Depth: 3}, 3, nested},
		{"Depth", x.Limits{Depth: 20_000}, 20_000, nested},
		{"Depth", x.Limits{Depth: 5}, 5, func(n int) string {
			return "<!DOCTYPE a [" + numbered("<!ENTITY e%d '&e%d;'>", n) + fmt.Sprintf("<!ENTITY e%d ''>]><a>&e0;</a>", n)
		}},
		{"Attrs", x.Limits{}, 10_000, attrs},
		{"Attrs", x.Limits{Attrs: 3}, 3, attrs},
		{"Attrs", x.Limits{Attrs: 3}, 3, func(n int) string { return "<!DOCTYPE a [<!ATTLIST a" + numbered(" c%d CDATA '%d'", n) + ">]><a/>" }},
		{"Name", x.Limits{}, 64 << 10, name},
		{"Name", x.Limits{Name: 5}, 5, name},
		{"Value", x.Limits{Value: 20}, 20, around("<a><b>", "</b></a>")},
		{"Value", x.Limits{Value: 20}, 18, around("<a><b>&lt;<![CDATA[", "]]>\r\n</b></a>")},
		{"Value", x.Limits{Value: 20}, 20, around("<a><b c='", "'/></a>")},
		{"Value", x.Limits{Value: 100_000}, 100_000, around("<a><b c='", "'/></a>")},
	} {
		tree := x.Child("a", x.Tree)
		if _, err := tree.DecodeString(c.document(c.most), x.Limit(c.limits)); err != nil {
			t.Errorf("%+v, at %d: %.300v", c.limits, c.most, err)
		}
		if _, err := tree.DecodeString(c.document(c.most+1), x.Limit(c.limits)); !limitsPassed(err, c.field) {
			t.Errorf("%+v, past %d: %.300v", c.limits, c.most, err)
		}
	}
}

func TestLimitsExpansionGrowsWithInput(t *testing.T) {
	document := func(size int) string {
		return "<!DOCTYPE a [<!ENTITY e '" + strings.Repeat("x", size) + "'>]><a>" + strings.Repeat("&e;", 200_000) + "</a>"
	}
	d := x.Child("a", x.String)
	if got, err := d.DecodeString(document(30)); err != nil || len(got) != 6_000_000 {
		t.Errorf("ten times the input: %d bytes, %v", len(got), err)
	}
	if _, err := d.DecodeString(document(40)); !limitsPassed(err, "Expansion") {
		t.Errorf("thirteen times the input: %v", err)
	}
	if _, err := d.DecodeString(document(40), x.Limit(x.Limits{Expansion: 2 * limitsMiB})); err != nil {
		t.Errorf("with the limit raised: %v", err)
	}
}

func TestLimitsWhatIsNotHeldTakesConstantMemory(t *testing.T) {
	const size = 16 * limitsMiB
	skip := limitsDecode(x.Child("a", x.Ignore))
	copyText := func(r io.Reader, opts ...x.Option) error {
		c := x.NewCursor(r, opts...)
		c.Child("a", func() {
			if n, _ := io.Copy(io.Discard, c.TextReader()); n < size/2 {
				t.Errorf("TextReader gave %d bytes", n)
			}
		})
		return c.Close()
	}
	const sentence = "Some text that goes on, and on, and on, and on, and on, and on é"
	for _, c := range []struct {
		name, head, piece string
		read              func(io.Reader, ...x.Option) error
	}{
		{"text", "<a>", sentence + "&amp;\r\n", skip},
		{"CDATA", "<a><![CDATA[", sentence + "]\r\n", skip},
		{"elements", "<a>", "<b c='&lt;' xmlns:p='u'><p:d>" + sentence + "</p:d></b>", skip},
		{"comment", "<a><!--", sentence + "-", skip},
		{"instruction", "<?p ", sentence + "?", skip},
		{"space before the root", "", " \r\n", skip},
		{"space after the root", "<a/>", " \r\n", skip},
		{"element declarations", "<!DOCTYPE a [", "<!ELEMENT a (b|c)><!--" + strings.Repeat(sentence, 20) + "-->", skip},
		{"UTF-16", "\xff\xfe<\x00a\x00>\x00", "\xe9\x00", skip},
		{"TextReader", "<a>", sentence + "&amp;\r\n", copyText},
		{"TextReader on CDATA", "<a><![CDATA[", sentence + "]\r\n", copyText},
	} {
		var err error
		r := &limitsReader{head: c.head, piece: limitsRepeat(c.piece), most: size}
		allocated := limitsAllocated(func() { err = c.read(r, x.Limit(x.Limits{Value: 100})) })
		if !errors.Is(err, errLimitsReadTooMuch) || allocated > limitsMiB {
			t.Errorf("%s: allocated %d bytes for %d of input: %v", c.name, allocated, size, err)
		}
	}
}

func TestLimitsStreamKeepsNothing(t *testing.T) {
	live := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	const records = 50_000
	// Every record has names, a prefix and a namespace of its own, and the first is huge.
	record := limitsNumbered("<r xmlns:p%[1]d='urn:%[1]d' a%[1]d='&lt;'><p%[1]d:c%[1]d>%[1]d</p%[1]d:c%[1]d></r>\n")
	huge := "<a><skipped b='" + strings.Repeat("x", 4*limitsMiB) + "'/>"
	before, count := live(), 0
	for _, err := range x.Path("a/r", x.Tree).Stream(&limitsReader{head: huge, piece: record, most: 64 * limitsMiB}) {
		if err != nil {
			t.Fatal(err)
		}
		if count++; count == records {
			// The window and the tables of recent names, whose size is fixed, take about half of this.
			if grown := live() - before; grown > limitsMiB {
				t.Errorf("%d bytes are live after %d records", grown, records)
			}
			break
		}
	}
	if runtime.KeepAlive(huge); count != records {
		t.Errorf("the stream ended after %d records", count)
	}
}
