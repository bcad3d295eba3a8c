package conformance

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/xmlcomb/x"
)

// inEveryEncoding calls check with a document in each family of encodings. LABEL stands for the
// encoding's name, and § for a character outside ASCII, which all of them have.
func inEveryEncoding(t *testing.T, document string, check func(document string)) {
	t.Helper()
	for label, e := range map[string]encoding.Encoding{
		"UTF-8":       unicode.UTF8,
		"utf-8":       unicode.UTF8BOM,
		"UTF-16":      inputUTF16LE,
		"UTF-16BE":    unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32":      utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"ISO-8859-1":  charmap.ISO8859_1,
		"Shift_JIS":   japanese.ShiftJIS,
		"ISO-2022-JP": japanese.ISO2022JP,
		"IBM037":      charmap.CodePage037,
	} {
		switch {
		case !strings.Contains(document, "LABEL") && !strings.HasPrefix(strings.ToUpper(label), "UTF"):
		case label == "IBM037" && !strings.HasPrefix(document, "<?xm") && !strings.HasPrefix(document, "<!--"):
			// Nothing else tells EBCDIC.
		default:
			check(inputEncoded(t, e, strings.ReplaceAll(document, "LABEL", label)))
		}
	}
}

const declaration = `<?xml version="1.0" encoding="LABEL"?>`

// attrAndText reads the root's attribute c and all its text.
var attrAndText = x.Child("a", x.Convert(x.Tree, func(n x.Node) (string, error) {
	var all func(n x.Node) string
	all = func(n x.Node) string {
		text := ""
		for _, a := range n.Attrs {
			if a.Name.Local == "c" {
				text += "[" + a.Value + "]"
			}
		}
		text += n.Text
		for _, child := range n.Children {
			text += all(child)
		}
		return text
	}
	return all(n), nil
}, nil))

func TestOneMeaningIsReadByDefault(t *testing.T) {
	cases := map[string]string{
		declaration + "<a>&#55357;&#56832;§</a>":                                           "😀§",
		declaration + "<a><b c='&#xD83D;&#xde00;&#55357;&#xDE01;'/>x&#xD83D;&#56832;</a>":  "[😀😁]x😀",
		declaration + `<!DOCTYPE a [<!ENTITY e "&#55357;&#56832;">]><a c="&e;">&e;</a>`:    "[😀]😀",
		declaration + `<!DOCTYPE a [<!ATTLIST a c CDATA "&#55357;&#56832;">]><a/>`:         "[😀]",
		"<!-- § Licence -->\n" + declaration + "<a>§</a>":                                  "§",
		"<!-- a --><!-- <?xml encoding='KOI8-R'?> -->\r\n\r\n" + declaration + "<a>§</a>":  "§",
		"<!--" + strings.Repeat("terms\n", 2000) + "--><?p?>" + declaration + "\n<a>§</a>": "§",
	}
	for _, sloppy := range []string{
		`<?xml encoding="LABEL"?>`, `<?xml encoding="LABEL" version="1.0"?>`, `<?xml version="1.0"encoding="LABEL"?>`,
		`<?xml version="1.0" standalone="yes" encoding="LABEL"?>`, `<?xml version="1" encoding=" LABEL "?>`,
		`<?xml version=1.0 encoding=LABEL?>`, `<?XML Version="1.0" ENCODING="LABEL"?>`, `<? xml version="1.0" encoding="LABEL" ?>`,
		`<?xml version="1.0" encoding="LABEL">`, `<?xml version="1.0" encoding="LABEL"/>`, `<?xml version="1.0", encoding='LABEL" ? >`,
		`<?xml version=\"1.0\" encoding=\"LABEL\"?>`, `<?xml version="" encoding="LABEL" standalone="true"?>`,
		`<?xml version="1.0" encoding="LABEL" standalone="No"?>`, `<?xml version="1.0" encoding="LABEL" encoding="LABEL"?>`,
		`<?xmlversion="1.0" encoding="LABEL"?>`, `<?xml?>`, `<?xml ?>`, `<?xml version="1.0" encoding=""?>`,
	} {
		cases[sloppy+"\n<a>§</a>"] = "§"
	}
	for document, want := range cases {
		inEveryEncoding(t, document, func(document string) {
			inputWant(t, attrAndText, document, want)
			inputWant(t, attrAndText, document, want, x.Lenient())
			inputWant(t, inputSkipped, document, "{}")
			inputRefused(t, inputSkipped, document, "", x.Strict())
		})
	}
}

func TestRepeatedByteOrderMarks(t *testing.T) {
	for _, e := range []encoding.Encoding{unicode.UTF8BOM, inputUTF16LE, utf32.UTF32(utf32.BigEndian, utf32.UseBOM)} {
		for _, start := range []string{"\uFEFF", "\uFEFF\uFEFF<?xml version='1.0'?>", "\n\uFEFF<?xml version='1.0'?>", "<?xml version='1.0'?>\uFEFF"} {
			document := inputEncoded(t, e, start+"<a>\uFEFFé</a>")
			inputWant(t, inputText, document, "\uFEFFé")
			inputWant(t, x.Many(inputText), document, "[\uFEFFé]", x.Fragment())
			inputRefused(t, inputText, document, "", x.Strict())
		}
	}
	if _, err := inputRead(t, inputText, "\uFEFF\uFEFF<a></z>"); inputPlace(err) != "1:4@9" {
		t.Errorf("after two marks: %v, at %s", err, inputPlace(err))
	}
}

const healthExport = `<!DOCTYPE a [
<!-- HealthKit Export Version: 12 -->
<!ELEMENT b EMPTY>
<!ATTLIST b
  k CDATA #IMPLIED
<!ELEMENT d EMPTY>
<!ATTLIST d
  c CDATA "given"
>
  device CDATA #IMPLIED
<!ENTITY e "§">
>
>
]>`

func TestLenientReadsWhatItsRefusalNamesItFor(t *testing.T) {
	const notice = "<br />\n<b>Notice</b>:  Undefined index: q in <b>/www/feed.php</b> on line <b>3</b><br />\n"
	cases := map[string]string{
		notice + declaration + "<a>§</a>":                                              "§",
		"<b>Notice</b>: it's <late & broken\n" + declaration + "<a>§</a>":              "§",
		"\nWarning: Cannot modify header information\n" + declaration + "\n<a>§</a>":   "§",
		"HTTP/1.1 200 OK\r\nContent-Type: text/xml\r\n\r\n" + declaration + "<a>§</a>": "§",
		"<!DOCTYPE a>" + declaration + "<a>x</a>":                                      "x",
		`<?xml version="2.0" encoding="LABEL"?><a>§</a>`:                               "§",
		`<?xml version="1.0" encoding="LABEL" lang="en"?><a>§</a>`:                     "§",
		`<?xml version="1.0" encoding="LABEL" standalone="maybe"?><a>§</a>`:            "§",
	}
	for rest, want := range map[string]string{
		healthExport + "<a><b k='1'/><d/>&e;</a>":                               "[given]§",
		`<!DOCTYPE a [<!ELEMENT a (b,,c)><!ENTITY e "1">]><a>&e;</a>`:           "1",
		`<!DOCTYPE a [<!ATTLIST a c STRING "]>"> it's ] <!BOGUS>]><a>'§'</a>`:   "'§'",
		`<!DOCTYPE a [<!ENTITY 1 "<a>]></a>"><!ENTITY e "100%">]><a>&e;</a>`:    "100%",
		`<!DOCTYPE a [<!ENTITY e "1"<!ENTITY f "2">]><a>&e;&f;</a>`:             "12",
		`<!DOCTYPE a [<!ENTITY % p "<!-- "> %p; %p <!ENTITY e "1">]><a>&e;</a>`: "1",
		`<!DOCTYPE a [<!ELEMENT a ANY><a>§</a>`:                                 "§",
		`<!DOCTYPE a [<!ELEMENT a ANY>]<a>§</a>`:                                "§",
		`<!DOCTYPE a [<!-- -- -->]><a>§</a>`:                                    "§",
		"<!-- run with --quiet --><a>§<!-- a ---><!------>b</a>":                "§b",
		`<a b="1"c="§"><d c='1'e='2'/></a>`:                                     "[§][1]",
		`<a xmlns:m=""><b xmlns:m="u"><m:d xmlns:m="">§</m:d></b></a>`:          "§",
		`<a xmlns:xml="u" xmlns:xmlns="v"><xmlns:b>§</xmlns:b></a>`:             "§",
		`<a><p:q:r :s="1" t:="2" u:1="3" xmlns:v:w="4">§</p:q:r><:/></a>`:       "§",
		`<!DOCTYPE a [<!ENTITY p:e "§">]><?p:i?><a>&p:e;</a>`:                   "§",
		`<a>§<?xml version="1.0" encoding="UTF-16"?><b>x</b></a>`:               "§x",
		`<a><?xml version="1.0"><b>§</b><?xml version="1.0"?><b>x</b></a>`:      "§x",
		`<!DOCTYPE a PUBLIC "-//A//EN"><a>§</a>`:                                "§",
		`<!DOCTYPE a SYSTEM a.dtd><a>§</a>`:                                     "§",
		`<!DOCTYPE a "a[1]>.dtd" [<!ENTITY e "§">]><a>&e;</a>`:                  "§",
		`<!doctype a><a>§</a>`:                                                  "§",
		`<!DOCTYPE><a>§</a>`:                                                    "§",
		`<?xml version="1.0"?><a>§</a>`:                                         "§",
	} {
		cases[declaration+rest] = want
	}
	for document, want := range cases {
		inEveryEncoding(t, document, func(document string) {
			inputWant(t, attrAndText, document, want, x.Lenient())
			inputWant(t, inputSkipped, document, "{}", x.Lenient())
			inputRefused(t, attrAndText, document, "Lenient()")
			inputRefused(t, inputSkipped, document, "", x.Strict())
		})
	}
	const framework = "<div><h4>A PHP Error</h4></div><?xml version='1.0'?><a>x</a>"
	inputWant(t, attrAndText, framework, "x", x.Lenient())
	if _, err := inputRead(t, attrAndText, framework); !strings.Contains(fmt.Sprint(err), "Lenient() skips") {
		t.Errorf("for the wrong root: %v", err)
	}
	inputRefused(t, inputSkipped, framework, "Lenient() skips")
	inputWant(t, attrAndText, "<!DOCTYPE a [<!--c-->]><?xml version='1.0' encoding='KOI8-R'?><a>\xc4\xc1</a>", "да", x.Lenient())
}

func TestLenientKeepsWhatIsData(t *testing.T) {
	for document, want := range map[string]string{
		"<b>Notice<?xml version='1.0'?><a>x</a></b>":          "Noticex",
		"<b>Notice<![CDATA[</b><?xml version='1.0'?>]]></b>":  "Notice</b><?xml version='1.0'?>",
		"<p>a<?xml version='1.0'?><a>b</a></p>":               "ab",
		"<!DOCTYPE a SYSTEM 'a'><a>&p:e;</a>":                 "&p:e;",
		"<div><div/><p>a</p><?xml version='1.0'?><a/>b</div>": "ab",
	} {
		inputWant(t, inputText, document, want, x.Lenient())
	}
	for document, want := range map[string]string{
		"<b>One</b><?xml version='1.0'?><b>Two</b>":        "found a second document",
		"<a/>\uFEFF<?XML version='1.0'?><a/>":              "found a second document",
		"junk<a>1</a><?xml version='1.0'?><a>2</a>":        "expected '<' to start the root element",
		"junk<r><?xml version='1.0'?><a>1</a><a>2</a></r>": "expected '<' to start the root element",
		"junk<r>1</r><?xml version='1.0'?><a>2</a>":        "expected '<' to start the root element",
		"<a>&#55357;</a>":                                  "&#55357; refers to a character that XML cannot hold",
		"<a>&#56832;&#55357;</a>":                          "&#56832; refers to a character that XML cannot hold",
		"<a c='&#55357; &#56832;'/>":                       "&#55357; refers to a character that XML cannot hold",
		"<a>&#55357;&amp;</a>":                             "&#55357; refers to a character that XML cannot hold",
		"<a c='1'c='2'/>":                                  "the attribute c is repeated",
		"<a p:q:r='1' p:q:r='2'/>":                         "the attribute p:q:r is repeated",
		"<!DOCTYPE a SYSTEM 'a.dtd'<a>x</a>":               "in the DTD: found '<', expected '>'",
		"<!DOCTYPE a [<![IGNORE[<!ENTITY e 'x'>]]>]><a/>":  "a conditional section may stand only in an external DTD",
		"<a><!-- -- ></a>":                                 "the input ends early",
		"<!DOCTYPE a [<!BOGUS ":                            "in the DTD: the input ends early",
		"<?xml version='1.0' <a/>":                         `expected "?>" to end the XML declaration`,
		"<?xml encoding='UTF-8' encoding='KOI8-R'?><a/>":   `the declaration says "KOI8-R", but the bytes are UTF-8`,
		"<?xml version='1.0'?><?xml encoding='big5'?><a/>": `the declaration says "big5", but the bytes are UTF-8`,
	} {
		inputRefused(t, inputText, document, want, x.Lenient())
	}
}

func TestErrorsInTheDTDSaySo(t *testing.T) {
	for doctype, want := range map[string]string{
		healthExport:                     "6:1: in the DTD: found '<', expected an attribute's name or '>' (Lenient() skips what is broken there)",
		"<!DOCTYPE a PUBLIC 'p'>":        "1:23: in the DTD: found '>', expected white space and a system identifier",
		"<!DOCTYPE a [<!ENTITY e '&'>]>": "1:26: in the DTD: found '&' that does not start a reference",
		"<!DOCTYPE a [\x01]>":            "1:14: in the DTD: the control character U+0001",
	} {
		inputRefused(t, inputText, doctype+"<a/>", want)
	}
	inputRefused(t, inputText, `<!DOCTYPE HTML PUBLIC "-//IETF//DTD HTML 2.0//EN"><html>`, "a system identifier; the input looks like an HTML page")
	if _, err := inputRead(t, inputText, "<!DOCTYPE a []><a></b>"); strings.Contains(fmt.Sprint(err), "DTD") {
		t.Errorf("after the DTD: %v", err)
	}
}
