package conformance

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/xmlcomb/x"
)

var (
	inputText    = x.Child("*", x.InnerText)
	inputSkipped = x.Child("*", x.Ignore)
	inputUTF16LE = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
)

// inputRead decodes a document from memory and through readers, which must all agree.
func inputRead[T any](t *testing.T, d x.Decoder[T], document string, opts ...x.Option) (T, error) {
	t.Helper()
	v, err := d.DecodeString(document, opts...)
	for _, wrap := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.DataErrReader} {
		other, otherErr := d.Decode(wrap(strings.NewReader(document)), opts...)
		if fmt.Sprint(other, otherErr, inputPlace(otherErr)) != fmt.Sprint(v, err, inputPlace(err)) {
			t.Errorf("%.80q from a reader: %.80v, %v; from memory: %.80v, %v", document, other, otherErr, v, err)
		}
	}
	return v, err
}

func inputWant[T any](t *testing.T, d x.Decoder[T], document, want string, opts ...x.Option) {
	t.Helper()
	if got, err := inputRead(t, d, document, opts...); err != nil || fmt.Sprint(got) != want {
		t.Errorf("%.120q: got %q, %v; want %q", document, fmt.Sprint(got), err, want)
	}
}

// inputRefused checks for a syntax error whose message, which starts with its place, has the given part.
func inputRefused[T any](t *testing.T, d x.Decoder[T], document, part string, opts ...x.Option) {
	t.Helper()
	if _, err := inputRead(t, d, document, opts...); !errors.Is(err, x.ErrSyntax) || !strings.Contains(err.Error(), part) {
		t.Errorf("%.120q:\n got %v\nwant an ErrSyntax with %s", document, err, part)
	}
}

func inputPlace(err error) string {
	if e, ok := errors.AsType[*x.Error](err); ok {
		return fmt.Sprintf("%d:%d@%d", e.Line, e.Column, e.Offset)
	}
	return ""
}

func inputEncoded(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	encoded, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func inputLabelled(label, text string) string {
	return `<?xml version="1.0" encoding="` + label + `"?><a>` + text + `</a>`
}

func TestInputEncodings(t *testing.T) {
	const anything = "aé€日😀"
	for _, c := range []struct {
		labels   string
		encoding encoding.Encoding
		text     string
	}{
		{"UTF-8 utf-8 utf8", unicode.UTF8, anything},
		{"UTF-8", unicode.UTF8BOM, anything},
		{"UTF-16 UTF-16LE unicode", inputUTF16LE, anything},
		{"UTF-16 UTF-16BE", unicode.UTF16(unicode.BigEndian, unicode.UseBOM), anything},
		{"UTF-16LE", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), anything},
		{"UTF-16BE", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), anything},
		{"UTF-32 UTF-32LE", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), anything},
		{"UTF-32 UTF-32BE", utf32.UTF32(utf32.BigEndian, utf32.UseBOM), anything},
		{"UTF-32LE", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), anything},
		{"UTF-32BE UCS-4", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), anything},
		{"GB2312 gbk cp936", simplifiedchinese.GBK, "中文"},
		{"GB18030", simplifiedchinese.GB18030, anything},
		{"HZ-GB-2312", simplifiedchinese.HZGB2312, "中文"},
		{"Big5 big5-hkscs", traditionalchinese.Big5, "許功蓋"},
		{"Shift_JIS SJIS x-sjis Windows-31J", japanese.ShiftJIS, "日本語の表ｱ"},
		{"EUC-JP", japanese.EUCJP, "日本語"},
		{"ISO-2022-JP", japanese.ISO2022JP, "七実 and 質"},
		{"EUC-KR ks_c_5601-1987 cp949", korean.EUCKR, "한국어"},
		{"KOI8-R", charmap.KOI8R, "Привет"},
		{"windows-1251 cp1251", charmap.Windows1251, "Привет"},
		{"TIS-620 windows-874", charmap.Windows874, "ภาษาไทย"},
		{"cp1252 Windows-1252", charmap.Windows1252, "“é€”"},
		{"latin1 ISO-8859-1 ISO8859_1", charmap.ISO8859_1, "Zoë"},
		{"ISO-8859-15", charmap.ISO8859_15, "œ€"},
		{"macintosh MacRoman", charmap.Macintosh, "Zoë"},
		{"IBM037 ebcdic-cp-us", charmap.CodePage037, "Zoë"},
	} {
		for label := range strings.FieldsSeq(c.labels) {
			document := inputEncoded(t, c.encoding, inputLabelled(label, c.text))
			inputWant(t, inputText, document, c.text)
			inputWant(t, inputText, document, c.text, x.Strict())
		}
		long := strings.Repeat(c.text, 20_000)
		document := inputEncoded(t, c.encoding, inputLabelled(strings.Fields(c.labels)[0], long))
		if got, err := inputText.DecodeString(document); err != nil || got != long {
			t.Errorf("%s: a long text has %d bytes, want %d; %v", c.labels, len(got), len(long), err)
		}
	}
}

func TestInputBadBytesAreNeverReplaced(t *testing.T) {
	utf16 := inputEncoded(t, inputUTF16LE, "<a>")
	for document, want := range map[string]string{
		"<a>\xc0\x80</a>":                       "1:4: /a: the byte 0xC0 is not valid UTF-8",
		"<a>\xed\xa0\x80</a>":                   "1:4: /a: the byte 0xED is not valid UTF-8",
		"<a>\xe2\x82":                           "1:4: /a: the input ends inside the UTF-8 character that starts with 0xE2",
		"<a>\uFFFE</a>":                         "1:4: /a: the character U+FFFE is not allowed",
		utf16 + "\x00\xd8x\x00":                 "1:4: /a: the bytes 0x00 0xD8 are not valid UTF-16LE",
		utf16 + "x":                             "1:4: /a: the input ends inside a character of UTF-16LE",
		inputLabelled("Shift_JIS", "\x81 "):     "1:46: /a: the bytes 0x81 0x20 are not valid Windows-31J",
		inputLabelled("EUC-KR", "\xff\xff"):     "1:43: /a: the byte 0xFF is not valid CP949",
		inputLabelled("windows-1253", "a\xd2"):  "1:50: /a: the byte 0xD2 is not valid windows-1253",
		inputLabelled("klingon", ""):            `1:31: unknown encoding "klingon" (the Charset option overrides the label)`,
		inputLabelled("ebcdic-cp-us", "ascii?"): `1:31: the declaration says "ebcdic-cp-us", but the bytes are UTF-8`,
	} {
		inputRefused(t, inputText, document, want)
	}
	inputWant(t, inputText, inputEncoded(t, inputUTF16LE, "<a>\uFFFD</a>"), "\uFFFD")
}

func TestInputCharset(t *testing.T) {
	koi8 := inputEncoded(t, charmap.KOI8R, "да")
	for _, document := range []string{
		"<a>" + koi8 + "</a>", inputLabelled("UTF-8", koi8), inputLabelled("latin1", koi8), inputLabelled("klingon", koi8),
		"\uFEFF<a>да</a>", inputEncoded(t, inputUTF16LE, "<a>да</a>"), // a byte-order mark wins
	} {
		inputWant(t, inputText, document, "да", x.Charset("koi8-r"))
	}
	inputWant(t, inputText, inputLabelled("latin1", "é"), "é", x.Charset("utf-8"))
	if _, err := inputText.DecodeString("<a/>", x.Charset("klingon")); !errors.Is(err, x.ErrDefinition) || !strings.Contains(err.Error(), "klingon") {
		t.Errorf("an unknown Charset gives %v", err)
	}
}

func TestInputAllModesRead(t *testing.T) {
	for document, want := range map[string]string{
		"<a>1\r\n2\r3&#13;<![CDATA[\r\n<&]]]]><!--c--><?p?>&#x1F600;</a>":                    "1\n2\n3\r\n<&]]😀",
		`<!DOCTYPE a [<!ENTITY n "noun"><!ENTITY g ">">]><a>&n;&g;</a>`:                      "noun>",
		`<!DOCTYPE a [<!ENTITY e "<b>&f;</b>"><!ENTITY f "1"><!ENTITY f "2">]><a>&e;&e;</a>`: "11",
		`<!DOCTYPE a [<!ENTITY % p "<!ENTITY e 'x'>">%p;]><a>&e;</a>`:                        "x",
		`<!DOCTYPE a PUBLIC "-//A//EN" "missing.dtd"><a>x</a>`:                               "x",
		"<?xml version='1.1'?><a>\u0085\u2028</a>":                                           "\u0085\u2028",
	} {
		for _, mode := range []x.Option{x.Strict(), {}, x.Lenient()} {
			inputWant(t, inputText, document, want, mode)
		}
	}
	attr := x.Child("a", x.Attr("b", x.String))
	for document, want := range map[string]string{
		"<a b=' 1\r\n2\t3&#9;&#10;'/>":                                 " 1 2 3\t\n",
		`<!DOCTYPE a [<!ATTLIST a b CDATA "given">]><a/>`:              "given",
		`<!DOCTYPE a [<!ATTLIST a b NMTOKENS "z">]><a b=" 1   2 "/>`:   "1 2",
		`<!DOCTYPE a [<!ENTITY e "'&#10;&amp;">]><a b='&e;' c="&e;"/>`: "' &",
	} {
		inputWant(t, attr, document, want, x.Strict())
	}
	// Illustrator names its namespaces through entities.
	inputWant(t, x.Path("{urn:svg}svg/{urn:ai}pgf", x.String),
		`<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [<!ENTITY ns_svg "urn:svg"><!ENTITY ns_ai "urn:ai">]>
		<svg xmlns="&ns_svg;" xmlns:i="&ns_ai;"><i:pgf>data</i:pgf></svg>`, "data")
}

func TestInputOnlyStrictRefuses(t *testing.T) {
	bare := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	for _, c := range []struct{ document, want, strict string }{
		{"\n\t<?xml version='1.0'?><a>x</a>", "x", "2:2: an XML declaration is written <?xml, and only at the start"},
		{"\n" + inputLabelled("latin1", "\xe9"), "é", "2:1: an XML declaration"},
		{inputEncoded(t, inputUTF16LE, inputLabelled("UTF-8", "é")), "é", `1:31: the declaration says "UTF-8", but the bytes are UTF-16LE`},
		{inputLabelled("utf-16", "é"), "é", `1:31: the declaration says "utf-16", but the bytes are UTF-8`},
		{"\uFEFF" + inputLabelled("latin1", "é"), "é", `1:31: the declaration says "latin1", but the bytes are UTF-8`},
		{inputEncoded(t, bare, "<a>é</a>"), "é", "1:1: the input is UTF-16LE, but has neither"},
		{inputLabelled("US-ASCII", "\x80"), "€", "1:45: /a: the byte 0x80 is not valid US-ASCII"},
		{inputEncoded(t, simplifiedchinese.GBK, inputLabelled("GB2312", "镕")), "镕", "not valid GB2312"},
		{"<?xml version='1.1'?><a>&#x1b;[0m</a>", "\x1b[0m", "1:25: /a: &#x1b; refers to a control character"},
		{"<?xml version='1.1'?><a xmlns:p=''>x</a>", "x", "1:25: /a: xmlns:p: a prefix cannot be bound to an empty"},
	} {
		inputWant(t, inputText, c.document, c.want)
		inputWant(t, inputText, c.document, c.want, x.Lenient())
		inputRefused(t, inputText, c.document, c.strict, x.Strict())
	}
	inputWant(t, inputText, inputLabelled("ISO-8859-1", "\x80"), "€")
	inputWant(t, inputText, inputLabelled("ISO-8859-1", "\x80"), "\u0080", x.Strict())
}

func TestInputOnlyLenientReads(t *testing.T) {
	const (
		ampersand = "found '&' that does not start a reference (write &amp;, or Lenient() reads a bare '&' as text)"
		junk      = " (Lenient() ignores junk after the root)"
	)
	for _, c := range []struct{ document, want, refusal string }{
		{"<a>1&nbsp;2</a>", "1\u00a02", "1:5: /a: the entity &nbsp; is not declared (Lenient() knows HTML's entities)"},
		{"<a>&notit;</a>", "&notit;", "1:4: /a: the entity &notit; is not declared (the Entities option can supply it; Lenient() keeps it as text)"},
		{"<a>R&B</a>", "R&B", "1:5: /a: " + ampersand},
		{"<a>&#;&</a>", "&#;&", "1:4: /a: " + ampersand},
		{"<a><b href='?x=1&copy=2'/>y</a>", "y", "1:17: /a/b: " + ampersand},
		{"<a>\n<p:b>x</p:b></a>", "\nx", `2:1: /a/p:b: the prefix "p" is not declared (Lenient() accepts undeclared prefixes)`},
		{"<a p:b='1' q:b='2'>x</a>", "x", `1:4: /a: the prefix "p" is not declared (Lenient() accepts undeclared prefixes)`},
		{"<a>1\x0b2</a>", "12", "1:5: /a: the control character U+000B is not allowed in XML (Lenient() drops it)"},
		{"<a>x</a>\x00\x00", "x", "1:9: the control character U+0000 is not allowed in XML (Lenient() drops it)"},
		{"<a>&#11;</a>", "\v", "1:4: /a: &#11; refers to a control character that XML 1.0 cannot hold (Lenient() keeps it)"},
		{"<a>é\x92s</a>", "é’s", "1:5: /a: the byte 0x92 is not valid UTF-8 (the Charset option names the true encoding; Lenient() reads stray bytes as Windows-1252)"},
		{"<a>x</a>\nWarning: <b>", "x", "2:1: found text after the root element" + junk},
		{"<a><!-- -- -->x</a>", "x", `1:9: /a: found "--" inside a comment (Lenient() reads on to "-->")`},
		{"<a>x</a></a>", "x", "1:9: found </a>, but no element is open" + junk},
		{"<a>x</a><script>", "x", "1:9: found <script> after the root element (Fragment() reads several roots)" + junk},
	} {
		inputWant(t, inputText, c.document, c.want, x.Lenient())
		for _, d := range []x.Decoder[string]{inputText, x.Convert(inputSkipped, func(struct{}) (string, error) { return "", nil }, nil)} {
			inputRefused(t, d, c.document, c.refusal)
			inputRefused(t, d, c.document, c.refusal, x.Strict())
		}
	}
	inputWant(t, x.Child("a", x.Attr("b", x.String)), "<a b='?x&copy=2&eacute;\x93'/>", "?x&copy=2é“", x.Lenient())
	inputWant(t, x.Path("a/p:b", x.String), "<a><p:b>x</p:b></a>", "x", x.Lenient())
}

func TestInputNoModeReads(t *testing.T) {
	for document, want := range map[string]string{
		"":                                   "1:1: the input is empty",
		"\uFEFF \n":                          "2:1: the input is empty",
		"<?xml version='1.0'?>":              "1:22: the input ends early, with no root element",
		"<a>\n<b>":                           "2:4: /a/b: the input ends early: <b> of line 2 is not closed",
		"<a><b></a>":                         "1:7: /a/b: found </a>, expected </b> to close the element of line 1",
		"<a b=c/>":                           "1:6: found 'c', expected a value in quotes",
		"<a><b c='1' c='2'/></a>":            "1:13: /a/b: the attribute c is repeated",
		"<a>1 < 2</a>":                       "1:7: /a: found ' ', expected a name after '<' (in text, write &lt;)",
		"<a>]]></a>":                         `1:4: /a: found "]]>" in text (write ]]&gt;)`,
		"<a>&#xD800;</a>":                    "1:4: /a: &#xD800; refers to a character that XML cannot hold",
		"junk<a/>":                           "1:1: found 'j', expected '<' to start the root element",
		"<a/><a/>":                           "1:5: found <a> after the root element (Fragment() reads several roots)",
		"<a/>\n<?xml version='1.0'?><a/>":    "2:1: found a second document after the root element (Fragment() reads several)",
		"\x1f\x8b\x08\x00\x00":               "the input looks like gzip data; decompress it first",
		"PK\x03\x04\x14\x00":                 "the input looks like a zip archive",
		"\n{\"error\": 404}":                 "2:1: found '{', expected '<' to start the root element; the input looks like JSON",
		"[1]":                                "the input looks like JSON",
		"<!doctype html><title>502":          "the input looks like an HTML page",
		"<!DocType HTML><title>502":          "the input looks like an HTML page",
		"<!DOCTYPE html>\n<body><br></body>": "the input looks like an HTML page",
		"<html><hr></html>":                  "the input looks like an HTML page",

		`<a xmlns:p="u" xmlns:q="u" p:b="" q:b=""/>`:       "1:35: /a: the attribute q:b is repeated",
		`<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>`:       `1:36: /a: the entity "e" refers to itself`,
		`<!DOCTYPE a [<!ENTITY e "<b>">]><a>&e;</b></a>`:   `1:36: /a/b: <b> is not closed (in the entity "e")`,
		`<!DOCTYPE a [<!ENTITY e SYSTEM "e">]><a>&e;</a>`:  "1:41: /a: the entity &e; is defined outside the document, and nothing external is read",
		`<!DOCTYPE a SYSTEM "a.dtd"><a>before &e; gap</a>`: "1:38: /a: the entity &e; is defined outside the document",
	} {
		for _, mode := range []x.Option{x.Strict(), {}, x.Lenient()} {
			inputRefused(t, inputText, document, want, mode)
		}
	}
	if _, err := inputText.DecodeString("\x1f\x8b\x08\x00"); strings.Contains(err.Error(), "Lenient") {
		t.Errorf("a remedy that cannot help: %v", err)
	}
	if _, err := inputText.DecodeString("data/people.xml"); err == nil || !strings.Contains(err.Error(), "DecodeFile") {
		t.Errorf("a file's name gives %v", err)
	}
	if _, err := x.Child("rss", x.Ignore).DecodeString("<html><body/></html>"); err == nil || !strings.Contains(err.Error(), "looks like an HTML page") {
		t.Errorf("a well-formed HTML page gives %v", err)
	}
}

func TestInputThatEndsEarly(t *testing.T) {
	const document = `<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "é"><!ATTLIST a b (c|d) "c"><!ELEMENT a (b,c)*>]>` +
		`<!--c--><a xmlns:p='u'><?p d?>&e;&#233;😀<![CDATA[x]]><p:b c="&lt;"/></a>`
	for _, whole := range []string{document, inputEncoded(t, inputUTF16LE, document)} {
		inputWant(t, inputText, whole, "éé😀x")
		for n := range len(whole) {
			if n == 1 && whole != document {
				continue // half a byte-order mark is no sign of UTF-16
			}
			if _, err := inputRead(t, inputText, whole[:n]); !errors.Is(err, x.ErrSyntax) || !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Errorf("%q: %v", whole[:n], err)
			}
		}
	}
}

func TestInputPositions(t *testing.T) {
	// Each document has a fault at its "</z>".
	lines, longLine := strings.Repeat("<b>é</b>\r\n", 20_000), strings.Repeat("é", 100_000)
	for _, c := range []struct {
		name, document, want string
		mode                 x.Option
	}{
		{name: "LF", document: "<a>\n\n\t</z>", want: "3:2@6"},
		{name: "CRLF", document: "<a>\r\n\r\n </z>", want: "3:2@8"},
		{name: "lone CR", document: "<a>\r\r </z>", want: "3:2@6"},
		{name: "LF CR", document: "<a>\n\r</z>", want: "3:1@5"},
		{name: "in markup", document: "<a\nb='\n'><!--\n--><![CDATA[\r\n]]></z>", want: "5:4@31"},
		{name: "not ASCII", document: "<a>é€😀</z>", want: "1:7@12"},
		{name: "UTF-8 mark", document: "\uFEFF<a></z>", want: "1:4@6"},
		{name: "UTF-16", document: inputEncoded(t, inputUTF16LE, "<a>\r\né😀</z>"), want: "2:3@18"},
		{name: "UTF-32", document: inputEncoded(t, utf32.UTF32(utf32.BigEndian, utf32.UseBOM), "<a>é😀</z>"), want: "1:6@24"},
		{name: "one byte", document: inputLabelled("cp1252", "\n\x80\xe9</z>"), want: "2:3@45"},
		{name: "two bytes", document: inputLabelled("Shift_JIS", "\n\x93\xfa\xb1</z>"), want: "2:3@49"},
		{name: "after an entity", document: "<!DOCTYPE a [<!ENTITY e '<b>\n</b>'>]>\n<a>&e;</z>", want: "3:7@44"},
		{name: "in an entity", document: "<!DOCTYPE a [<!ENTITY e '\n</z>'>]>\n<a>&e;", want: "3:4@38"},
		{name: "many lines", document: "<a>" + lines + " </z>", want: "20001:2@220004"},
		{name: "many lines of UTF-16", document: inputEncoded(t, inputUTF16LE, "<a>"+lines+" </z>"), want: "20001:2@400010"},
		{name: "a long line", document: "<a>" + longLine + "</z>", want: "1:100004@200003"},
		{name: "a long tag", document: "<a><b c='" + longLine + "'/></z>", want: "1:100013@200012"},
		{name: "repairs", document: "<a>\x01\n\x93\x00\x00x\x94</z>", want: "2:6@10", mode: x.Lenient()},
		{name: "a repair inside CRLF", document: "<a>\r\x01\n</z>", want: "2:1@6", mode: x.Lenient()},
		{name: "repairs in UTF-16", document: inputEncoded(t, inputUTF16LE, "<a>\x01\x01</z>"), want: "1:6@12", mode: x.Lenient()},
		{name: "many repairs", document: "<a>" + strings.Repeat("\x93\x01", 50_000) + "</z>", want: "1:100004@100003", mode: x.Lenient()},
	} {
		if _, err := inputRead(t, inputSkipped, c.document, c.mode); inputPlace(err) != c.want || !strings.Contains(err.Error(), "</z>") {
			t.Errorf("%s: at %s, want %s: %v", c.name, inputPlace(err), c.want, err)
		}
	}
	// A value's place is known after its start has left the buffer.
	_, err := inputRead(t, x.Path("a/n", x.Int), "<a>"+lines+"  <n>"+longLine+"</n></a>")
	if want := "20001:3@220005"; !errors.Is(err, x.ErrValue) || inputPlace(err) != want {
		t.Errorf("a long value: at %s, want %s: %v", inputPlace(err), want, err)
	}
}

func TestInputEntities(t *testing.T) {
	given := x.Entities(map[string]string{"e": "<b>&amp;", "nbsp": "_", "lt": "no"})
	for document, want := range map[string]string{
		"<a>&e;&nbsp;&lt;</a>":                            "<b>&amp;_<",
		`<!DOCTYPE a SYSTEM "a.dtd"><a>&nbsp;</a>`:        "_",
		`<!DOCTYPE a [<!ENTITY e SYSTEM "e">]><a>&e;</a>`: "<b>&amp;",
		`<!DOCTYPE a [<!ENTITY e "own">]><a>&e;</a>`:      "own",
		`<!DOCTYPE a [<!ENTITY f "&nbsp;!">]><a>&f;</a>`:  "_!",
	} {
		for _, mode := range []x.Option{x.Strict(), {}, x.Lenient()} {
			inputWant(t, inputText, document, want, given, mode)
		}
	}
	attr := x.Child("a", x.Attr("b", x.String))
	inputWant(t, attr, `<a b="&e;"/>`, "<b>&amp;", given)
	inputRefused(t, inputText, "<a>&f;</a>", "&f; is not declared", given)

	// What only an external DTD explains is an error only where it is read.
	const external = `<!DOCTYPE a SYSTEM "a.dtd"><a b="1" c="&nbsp;">&nbsp;</a>`
	inputWant(t, attr, external, "1")
	inputRefused(t, x.Child("a", x.Attr("c", x.String)), external, "1:37: /a")
	inputRefused(t, inputText, external, "Lenient() knows HTML's entities")
	inputWant(t, inputText, external, "\u00a0", x.Lenient())
}

func TestInputFragment(t *testing.T) {
	list := x.Many(x.Child("a", x.Int))
	for document, want := range map[string]string{
		"":                                "[]",
		" <!--c--> ":                      "[]",
		"<a>1</a>\n<!--c--><a>2</a><?p?>": "[1 2]",
		"\n<?xml version='1.0'?><a>1</a>\n<?xml version='1.0'?>\n<a>2</a>":             "[1 2]",
		"\uFEFF<?xml version='1.0'?><a>1</a>\r\n\uFEFF<?xml version='1.0'?><a>2</a>\n": "[1 2]",
	} {
		inputWant(t, list, document, want, x.Fragment())
	}
	inputRefused(t, list, "<a>1</a>text<a>2</a>", "1:9: found text", x.Fragment())
	inputRefused(t, list, "<a>1</a>text<a>2</a>", "1:9: found text", x.Fragment(), x.Lenient())
	inputRefused(t, list, "<a>1</a><a>2", "the input ends early", x.Fragment())
	inputRefused(t, list, "<a xmlns:p='u'>1</a><a p:b=''>2</a>", `"p" is not declared`, x.Fragment())
	inputRefused(t, list, "<a>1</a><?xml version='1.0'?>", "only at the start", x.Fragment(), x.Strict())

	mixed := x.Many(x.OneOf(x.Child("b", x.String), x.String))
	for _, mode := range []x.Option{x.Strict(), {}} {
		inputWant(t, mixed, " 1&amp;<b>2</b><![CDATA[<]]> ", "[ 1& 2 < ]", x.Fragment(), mode)
	}
}

type inputReaderFunc func([]byte) (int, error)

func (f inputReaderFunc) Read(p []byte) (int, error) { return f(p) }

func TestInputMisbehavingReaders(t *testing.T) {
	broken := errors.New("broken")
	plain := "<?xml version='1.0'?><a b='é'>x<!--c--></a>\n"
	for _, document := range []string{plain, inputEncoded(t, inputUTF16LE, plain)} {
		for n := range len(document) + 1 {
			then := func(r io.Reader) io.Reader { return io.MultiReader(strings.NewReader(document[:n]), r) }
			for _, mode := range []x.Option{{}, x.Lenient()} {
				for _, c := range []struct {
					r    io.Reader
					want error
				}{
					{then(iotest.ErrReader(broken)), broken},
					{iotest.DataErrReader(then(iotest.ErrReader(broken))), broken},
					{then(iotest.ErrReader(fmt.Errorf("wrapped: %w", io.EOF))), io.EOF},
					{then(inputReaderFunc(func([]byte) (int, error) { return 0, nil })), io.ErrNoProgress},
				} {
					_, err := inputText.Decode(c.r, mode)
					if !errors.Is(err, c.want) || errors.Is(err, x.ErrSyntax) || inputPlace(err) == "" {
						t.Fatalf("after %q: got %v, want %v", document[:n], err, c.want)
					}
				}
			}
			for _, count := range []int{-1, 1 << 30} {
				_, err := inputText.Decode(then(inputReaderFunc(func([]byte) (int, error) { return count, nil })))
				if err == nil || !strings.Contains(err.Error(), "impossible count") {
					t.Fatalf("after %q, a count of %d: %v", document[:n], count, err)
				}
			}
		}

		// This one pauses, uses the whole buffer as scratch space, and must not be asked again after its end.
		rest, calls, ended := strings.NewReader(document), 0, false
		got, err := inputText.Decode(inputReaderFunc(func(p []byte) (n int, err error) {
			if ended {
				t.Error("a read after io.EOF")
			}
			copy(p, strings.Repeat("<\xff", 200))
			if calls++; calls%10 == 0 {
				n, err = rest.Read(p[:1])
			}
			ended = err != nil
			return n, err
		}))
		if got != "x" || err != nil {
			t.Errorf("a hesitant reader: %q, %v", got, err)
		}
	}
	if _, err := inputText.Decode(nil); err == nil {
		t.Errorf("a nil reader: %v", err)
	}
}

func TestInputStreamDoesNotReadAhead(t *testing.T) {
	utf16 := func(text string) string {
		return inputEncoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), text)
	}
	for _, pieces := range [][]string{
		{"<a><b>1</b>", "<b>2</b>", "</a>"},
		{xml.Header + "<a>\r\n<b>1</b>", "\r\n<b>&#50;</b >", "</a>"},
		{utf16("<a><b>1</b>"), utf16("<b>2</b>"), utf16("</a>")},
	} {
		reads, records := 0, 0
		r := inputReaderFunc(func(p []byte) (int, error) {
			if reads++; reads > len(pieces) {
				return 0, io.EOF
			}
			return copy(p, pieces[reads-1]), nil
		})
		for v, err := range x.Path("a/b", x.Int).Stream(r) {
			if records++; v != records || reads != records || err != nil {
				t.Errorf("%q: record %d is %d, after %d reads: %v", pieces, records, v, reads, err)
			}
		}
		if records != 2 {
			t.Errorf("%q: %d records", pieces, records)
		}
	}
}
