package x_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/xmlcomb/x"
)

// rowPlaces checks where an error lies. The "^" in marked stands at that place, and is not part of the document.
func rowPlaces[T any](t *testing.T, d x.Decoder[T], marked string, kind error, path string, opts ...x.Option) {
	t.Helper()
	before, after, _ := strings.Cut(marked, "^")
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(before, "\ufeff")), "\n")
	want := fmt.Sprintf("%d:%d, byte %d, %s", len(lines), utf8.RuneCountInString(lines[len(lines)-1])+1, len(before), path)
	err := rowRefuses(t, d, before+after, kind, opts...)
	if got := fmt.Sprintf("%d:%d, byte %d, %s", err.Line, err.Column, err.Offset, err.Path); got != want {
		t.Errorf("%.200s\n got %s\nwant %s\n%v", marked, got, want, err)
	}
}

func TestErrorMessagesInFull(t *testing.T) {
	t.Chdir(t.TempDir())
	const doc = `<people>
  <person id="1">
    <name>Ann</name>
  </person>
  <person id="2">
    <name>Bob</name>
    <age>2x</age>
  </person>
  <person id="3">
    <Name>Cy</Name>
  </person>
</people>`
	want := []string{
		`people.xml:7:5: /people/person[2]/age: "2x" is not an integer`,
		`people.xml:9:3: /people/person[3]: missing <name>; found <Name> (IgnoreCase would match it)`,
	}
	rowEqual(t, os.WriteFile("people.xml", []byte(doc), 0o600), nil)
	_, err := rowPeople.DecodeFile("people.xml")
	rowEqual(t, fmt.Sprint(err), want[0])
	f, err := os.Open("people.xml")
	if err != nil {
		t.Fatal(err)
	}
	rowEqual(t, fmt.Sprint(rowPeople.Validate(f)), strings.Join(want, "\n"))
	rowEqual(t, f.Close(), nil)
}

func TestErrorPlacesOfMismatches(t *testing.T) {
	const ann = `<person id="1"><name>Añ😀</name></person>`
	for _, lead := range []string{"", "\ufeff", "<?xml version='1.0'?>\r\n<!-- é\r -->\n\t", "<!--" + strings.Repeat("é\r\n😀", 12000) + "-->"} {
		rowPlaces(t, rowPeople, lead+`<people>`+ann+`<person id="2"><name/>^<age> x </age></person></people>`, x.ErrValue, "/people/person[2]/age")
		rowPlaces(t, rowPeople, lead+`<people>`+ann+"<person é='é'\r\n ^id='x'/></people>", x.ErrValue, "/people/person[2]/@id")
		rowPlaces(t, rowPeople, lead+`<people>`+ann+`<z/>^<person><name/></person></people>`, x.ErrMissing, "/people/person[2]")
		rowPlaces(t, rowPeople, lead+`^<persons/>`, x.ErrUnexpected, "/persons")
	}
	far := strings.Repeat("<z>é</z>\n", 20000)
	rowPlaces(t, rowPeople, "<people>\n ^<person id='1'>"+far+"</person></people>", x.ErrMissing, "/people/person[1]")
	rowPlaces(t, rowPeople, `<people><person id="1"><name/>^<name/></person></people>`, x.ErrUnexpected, "/people/person[1]/name")
	rowPlaces(t, rowPeople, `<people><person id="1"><tag/><tag>H^<sub/></tag></person></people>`, x.ErrUnexpected, "/people/person[1]/tag[2]/sub")
	rowPlaces(t, rowPeople, `<people><person id="1" ^k=""/></people>`, x.ErrUnexpected, "/people/person[1]/@k", x.RejectUnknown())
	rowPlaces(t, rowPeople, "<people>\n ^stray</people>", x.ErrUnexpected, "/people", x.RejectUnknown())
	rowPlaces(t, x.Child("r", x.Attr("k", x.String)), `<!DOCTYPE r [<!ATTLIST r j CDATA "x">]>^<r/>`, x.ErrMissing, "/r")
	rowPlaces(t, x.Child("r", rowA), `<!DOCTYPE r [<!ENTITY e "<a>x</a>">]><r>^&e;</r>`, x.ErrValue, "/r/a")
	rowPlaces(t, x.Child("r", x.Child("{*}a", x.Int)), `<r xmlns:p="u">^<p:a/></r>`, x.ErrValue, "/r/p:a")

	rowPlaces(t, x.Path("r/p/q", rowA), `<r>^<p><z/></p></r>`, x.ErrMissing, "/r/p")
	rowPlaces(t, x.Path("r/p", x.Many(rowA)), `<r><p><a>1</a></p><p>^<a/></p></r>`, x.ErrValue, "/r/p/a[2]")
	rowPlaces(t, x.Child("r", x.Descendant("a", x.Int)), `<r><p><q>^<a/></q></p></r>`, x.ErrValue, "/r/p/q/a")
	rowPlaces(t, x.Child("r", x.ManyN(rowA, 2, 2)), `^<r><a>1</a></r>`, x.ErrMissing, "/r")
	rowPlaces(t, x.Child("r", x.ManyN(rowA, 0, 1)), `<r><a>1</a>^<a>2</a></r>`, x.ErrUnexpected, "/r/a[2]")
	rowPlaces(t, x.Child("r", x.Map("e", x.Attr("k", x.Int), x.Int)), `<r><e k="1">1</e>^<e k="1">2</e></r>`, x.ErrUnexpected, "/r/e[2]")
	rowPlaces(t, x.Child("r", x.Many(rowSequence(rowA, rowB))), `<r><a>1</a><b>1</b><a>2</a>^<b/></r>`, x.ErrValue, "/r/b[2]")
	rowPlaces(t, x.Child("r", rowSequence(rowA.OrZero(), rowB)), `<r><b>1</b>^<a>2</a></r>`, x.ErrUnexpected, "/r/a")
	rowPlaces(t, x.Child("r", x.Child("n", rowGraph)), `<r><n ^ref="1"/></r>`, x.ErrMissing, "/r/n/@ref")
	rowPlaces(t, x.Child("r", x.Child("p", x.Sized("n", x.Many(rowA)))), `<r>^<p n="1"/></r>`, x.ErrValue, "/r/p")

	rowPlaces(t, rowRoot(rowA.Check(rowPositive), rowB), `<r>^<a>0</a><b>1</b></r>`, errRowOwn, "/r/a")
	rowPlaces(t, rowRoot(rowA.Default(1).Check(rowPositive), rowB), `<r>^<a>0</a><b>1</b></r>`, errRowOwn, "/r/a")
	rowPlaces(t, rowRoot(x.Attr("k", x.Int).Check(rowPositive), rowB), `<r ^k="0"><b>1</b></r>`, errRowOwn, "/r/@k")
	rowPlaces(t, x.Child("r", x.Many(rowPersonChild.Check(func(p rowPerson) error { return rowPositive(2 - p.ID) }))),
		`<r>`+ann+`^<person id="2"><name/></person></r>`, errRowOwn, "/r/person[2]")
}

func TestErrorPlacesOfBadSyntax(t *testing.T) {
	for _, d := range []x.Decoder[string]{x.Path("r/a", x.String), x.Child("r", x.InnerText), x.Convert(x.Child("r", x.Ignore), func(struct{}) (string, error) { return "", nil }, nil)} {
		for _, marked := range []string{"é^</b>", "é ^& b", "é^&#0;", "é^\x01", "é^\xff", "a^]]>", "\n<!-- a ^-- b -->"} {
			rowPlaces(t, d, "<r>\n<a>"+marked+"</a></r>", x.ErrSyntax, "/r/a")
		}
		rowPlaces(t, d, "<r><a/></r>\n^junk", x.ErrSyntax, "")
	}
	rowPlaces(t, rowText, `<r>é^&nbsp;</r>`, x.ErrSyntax, "/r")
	for marked, column := range map[string]int{`<r k="1" k="2"/>`: 10, `<r k="a<b"/>`: 8, `<r k=1/>`: 6, `<r p:k=""/>`: 4} {
		rowEqual(t, rowRefuses(t, rowText, marked, x.ErrSyntax).Column, column)
	}
}

func TestErrorOfEveryEarlyEnd(t *testing.T) {
	const doc = `<?xml version="1.0"?><!DOCTYPE people [<!ENTITY e "é">]><people><!-- c --><person id="12"><name>&e;&#65;😀<![CDATA[a]]></name>` +
		`<?pi?><z k='v'/><age>34</age></person ></people>`
	rowReads(t, rowPeople, doc, []rowPerson{{12, "éA😀a", new(34), nil}})
	for size := range len(doc) {
		_, err := rowDecode(t, rowPeople, doc[:size])
		if !errors.Is(rowKind(t, err, x.ErrSyntax), io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
			t.Errorf("%s: %v is not io.ErrUnexpectedEOF alone", doc[:size], err)
		}
	}
	rowEqual(t, errors.Is(rowRefuses(t, rowText, `<r></q>`, x.ErrSyntax), io.ErrUnexpectedEOF), false)
}

func TestErrorSaysFoundExpectedAndRemedy(t *testing.T) {
	name := x.Child("r", x.Child("firstName", x.String))
	for doc, parts := range map[string][]string{
		`<r><FirstName/></r>`:                   {"<firstName>", "<FirstName>", "IgnoreCase"},
		`<r><first-name/></r>`:                  {"<first-name>", "Style"},
		`<r><fristName/></r>`:                   {"<fristName>", "misspelt"},
		`<r firstName=""/>`:                     {"attribute", "Attr"},
		`<r><p:firstName xmlns:p="urn:p"/></r>`: {"<p:firstName>", `"{urn:p}firstName"`},
		`<r><other/></r>`:                       {"<firstName>", "<other>"},
	} {
		rowMentions(t, rowRefuses(t, name, doc, x.ErrMissing), parts...)
	}
	rowMentions(t, rowRefuses(t, x.Child("r", x.Attr("id", x.Int)), `<r ID="1"/>`, x.ErrMissing), "id", "ID", "IgnoreCase")
	rowMentions(t, rowRefuses(t, x.Child("r", x.Attr("id", x.Int)), `<r><id>1</id></r>`, x.ErrMissing), "id", "Child")
	rowMentions(t, rowRefuses(t, x.Path("r/items", rowA), `<r><Items><a>1</a></Items></r>`, x.ErrMissing), "<Items>", "IgnoreCase")
	rowMentions(t, rowRefuses(t, x.Path("r/items", rowA), `<r><items><A>1</A></items></r>`, x.ErrMissing), "<A>", "IgnoreCase")
	rowMentions(t, rowRefuses(t, x.Child("r", x.Child("{urn:new}a", x.Int)), `<r><a xmlns="urn:old">1</a></r>`, x.ErrMissing), "urn:new", "urn:old")
	rowMentions(t, rowRefuses(t, name.Namespace("", "urn:new"), `<r xmlns="urn:old"/>`, x.ErrUnexpected), "urn:new", "urn:old")
	rowMentions(t, rowRefuses(t, name, `<R/>`, x.ErrUnexpected), "<R>", "<r>", "IgnoreCase")
	rowMentions(t, rowRefuses(t, rowPersonInside, `<person/>`, x.ErrUnexpected), `Child("person"`)
	rowMentions(t, rowRefuses(t, name, `<r><firstName/><firstName/></r>`, x.ErrUnexpected), "Many", "First")
	rowMentions(t, rowRefuses(t, name, `<r><firstName><b/></firstName></r>`, x.ErrUnexpected), "<b>", "InnerText")
	rowMentions(t, rowRefuses(t, rowPersonChild, `<person id="1"><name/><tags/></person>`, x.ErrUnexpected, x.RejectUnknown()), "<tags>", "<tag>")
	rowMentions(t, rowRefuses(t, x.Child("r", x.OneOf(rowA, rowB)), `<r/>`, x.ErrMissing), "<a>", "<b>")
	rowMentions(t, rowRefuses(t, x.Child("r", x.Child("a", x.When("k", "min", x.Int))), `<r><a k="max"/></r>`, x.ErrMissing), "min")
	rowMentions(t, rowRefuses(t, x.Child("r", x.Enum(map[string]bool{"on": true, "off": false})), `<r>dim</r>`, x.ErrValue), `"dim"`, "on", "off")
	rowMentions(t, rowRefuses(t, x.Child("r", x.Time("02.01.2006")), `<r>today</r>`, x.ErrValue), `"today"`, "02.01.2006")
	rowMentions(t, rowRefuses(t, x.Child("r", x.Integer[int8]()), `<r>300</r>`, x.ErrValue), `"300"`, "8-bit")
	rowMentions(t, rowRefuses(t, x.Child("r", x.List(x.Int)), `<r>1 two 3</r>`, x.ErrValue), `"two"`)
	rowMentions(t, rowRefuses(t, rowText, `<r></q>`, x.ErrSyntax), "</q>", "r>")
}

func TestErrorCutsQuotedInputShort(t *testing.T) {
	long := strings.Repeat("é", 5000)
	for _, err := range []*x.Error{
		rowRefuses(t, x.Child("r", x.Int), "<r>"+long+"</r>", x.ErrValue),
		rowRefuses(t, x.Child("r", x.Time("2006")), "<r>"+long+"</r>", x.ErrValue),
		rowRefuses(t, x.Child("r", x.QName), "<r>"+long+":a</r>", x.ErrValue),
		rowRefuses(t, x.Child("r", x.Convert(x.String, func(s string) (int, error) { return 0, errors.New(s) }, nil)), "<r>"+long+"</r>", x.ErrValue),
		rowRefuses(t, rowText, "<"+long+"/>", x.ErrUnexpected),
		rowRefuses(t, rowText, "<r></"+long+">", x.ErrSyntax),
		rowRefuses(t, rowText, "<r>&"+long+";</r>", x.ErrSyntax),
		rowRefuses(t, rowText, "<r "+long+"=''/>", x.ErrUnexpected, x.RejectUnknown()),
		rowRefuses(t, x.Child("r", rowA), "<r><"+long+"/></r>", x.ErrMissing),
		rowRefuses(t, x.Child("r", rowA), "<r><p:a xmlns:p='"+long+"'/></r>", x.ErrMissing),
		rowRefuses(t, x.Child("r", x.Child("n", rowGraph)), "<r><n ref='"+long+"'/></r>", x.ErrMissing),
		rowRefuses(t, x.Child("r", x.Int), "<r>a\nb</r>", x.ErrValue),
		rowUnwritable(t, rowText, long+"\x00", x.ErrValue),
		rowUnwritable(t, x.Child("*", x.Name), long+" ", x.ErrValue),
	} {
		if message := err.Error(); len(message) > 800 || !utf8.ValidString(message) || strings.Contains(message, "\n") {
			t.Errorf("the message has %d bytes: %.120q", len(message), message)
		}
	}
}

func TestErrorPathsOnWriting(t *testing.T) {
	for path, err := range map[string]*x.Error{
		"/people/person[2]/tag[3]": rowUnwritable(t, rowPeople, []rowPerson{{}, {Tags: []string{"", "", "\x00"}}}, x.ErrValue),
		"/r/p/@k":                  rowUnwritable(t, x.Path("r/p", x.Attr("k", x.String)), "\x00", x.ErrValue),
		"/r/a":                     rowUnwritable(t, x.Child("r", rowA.Check(rowPositive)), 0, errRowOwn),
		"/r/e[2]":                  rowUnwritable(t, x.Child("r", x.Map("e", x.Attr("k", x.Int), x.String)), map[int]string{1: "", 2: "\x00"}, x.ErrValue),
	} {
		rowEqual(t, err.Path, path)
		rowEqual(t, err.Error(), path+": "+err.Err.Error())
	}
}
