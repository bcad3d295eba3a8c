package x_test

import (
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

func TestRowsNameForms(t *testing.T) {
	const doc = `<r xmlns="urn:r" xmlns:same="urn:r" xmlns:p="urn:p" xmlns:q="urn:p">` +
		`<a>1</a><same:a>2</same:a><p:a>3</p:a><q:a>4</q:a><a xmlns="urn:p">5</a><a xmlns="">6</a><p:a xmlns:p="urn:z">7</p:a><b>8</b></r>`
	all := func(name string) x.Decoder[[]int] { return x.Child("r", x.Many(x.Child(name, x.Int))) }
	rowReads(t, all("a"), doc, []int{1, 2, 5, 6})
	rowOnlyReads(t, all("p:a"), doc, []int{3, 7})
	rowReads(t, all("p:a").Namespace("p", "urn:p"), doc, []int{3, 4, 5})
	rowReads(t, all("n:a").Namespace("n", "urn:none", "urn:z", "urn:p"), doc, []int{3, 4, 5, 7})
	rowReads(t, all("{urn:p}a"), doc, []int{3, 4, 5})
	rowReads(t, all("{}a"), doc, []int{6})
	rowReads(t, all("{*}a"), doc, []int{1, 2, 3, 4, 5, 6, 7})
	rowOnlyReads(t, all("*"), doc, []int{1, 2, 3, 4, 5, 6, 7, 8})
	rowReads(t, all("a").Namespace("", "urn:r"), doc, []int{1, 2})
	rowReads(t, all("a").Namespace("", "urn:new", "urn:r"), doc, []int{1, 2})
	rowRefuses(t, all("a").Namespace("", "urn:p"), doc, x.ErrUnexpected)
	rowUnwritable(t, all("p:a"), []int{1}, x.ErrDefinition)

	many := func(name string) x.Decoder[[]int] { return x.Many(x.Child(name, x.Int)) }
	rowOnlyReads(t, rowRoot(rowStruct(many("*"), many("{*}a")), rowStruct(many("a"), many("{urn:p}a"))), doc,
		rowOf(rowOf([]int{8}, []int{7}), rowOf([]int{1, 2, 6}, []int{3, 4, 5})))
	rowReads(t, rowRoot(x.Child("link", x.String), x.Child("atom:link", x.Attr("href", x.String))).Namespace("atom", "urn:atom"),
		`<r xmlns:a="urn:atom"><a:link href="h"/><link>l</link></r>`, rowOf("l", "h"))

	rowReads(t, x.Child("r", rowA), `<p:r xmlns:p="urn:p"><p:a>1</p:a></p:r>`, 1)
	rowReads(t, x.Child("r", rowA), `<p:r xmlns:p="urn:p"><a>1</a></p:r>`, 1)
	rowReads(t, x.Path("r/w", rowA), `<p:r xmlns:p="urn:p"><w xmlns="urn:w" xmlns:w="urn:w"><p:a>0</p:a><w:a>1</w:a></w></p:r>`, 1)
	rowRefuses(t, x.Child("{}r", x.Ignore), `<r xmlns="urn:r"/>`, x.ErrUnexpected)
	rowRefuses(t, x.Child("r", rowA), `<r><ab>1</ab><a.>1</a.><A>1</A></r>`, x.ErrMissing)
}

func TestRowsAttributeNames(t *testing.T) {
	const doc = `<r xmlns="urn:p" xmlns:p="urn:p" xmlns:q="urn:q" p:k="1" k="2" q:j="3" xml:lang="4" ` + rowXSI + ` xsi:extra="5"/>`
	attr := func(name string) x.Decoder[int] { return x.Child("r", x.Attr(name, x.Int)) }
	rowReads(t, attr("k"), doc, 2)
	rowReads(t, attr("k").Namespace("", "urn:p"), doc, 2)
	rowReads(t, attr("{}k"), doc, 2)
	rowReads(t, attr("{urn:p}k"), doc, 1)
	rowOnlyReads(t, attr("p:k"), doc, 1)
	rowReads(t, attr("n:k").Namespace("n", "urn:p"), doc, 1)
	rowReads(t, attr("{*}j"), doc, 3)
	rowReads(t, attr("xml:lang"), doc, 4)
	rowReads(t, attr("xsi:extra"), doc, 5)
	rowRefuses(t, attr("j"), doc, x.ErrMissing)
	rowRefuses(t, attr("{*}q"), doc, x.ErrMissing)
	rowWrites(t, attr("xml:lang"), 4, `<r xml:lang="4"/>`)
	rowTrip(t, x.Child("{urn:p}r", x.Attr("{urn:p}k", x.Int)), 1)
	rowUnwritable(t, attr("p:k"), 1, x.ErrDefinition)
}

func TestRowsWrittenNamespaces(t *testing.T) {
	rowSpells(t, x.Child("{urn:r}r", rowA), `<r xmlns="urn:r"><a>1</a></r>`, 1)
	rowSpells(t, x.Child("{urn:r}r", x.Child("{}a", x.Int)), `<r xmlns="urn:r"><a xmlns="">1</a></r>`, 1)
	rowSpells(t, x.Child("r", x.Child("{}a", x.Int)), `<r><a>1</a></r>`, 1)
	rowSpells(t, x.Child("r", rowA).Namespace("", "urn:r"), `<r xmlns="urn:r"><a>1</a></r>`, 1)
	rowSpells(t, x.Child("p:r", rowA).Namespace("p", "urn:p", "urn:old"), `<p:r xmlns:p="urn:p"><a>1</a></p:r>`, 1)
	rowSpells(t, x.Child("r", x.Many(x.Child("p:a", x.Int).Namespace("p", "urn:p"))), `<r xmlns:p="urn:p"><p:a>1</p:a><p:a>2</p:a></r>`, []int{1, 2})
	rowSpells(t, x.Child("r", rowA.Namespace("", "urn:a")), `<r><a xmlns="urn:a">1</a></r>`, 1)
	rowSpells(t, x.Child("p:r", x.Int).Namespace("p", "urn:in").Namespace("p", "urn:out"), `<p:r xmlns:p="urn:in">1</p:r>`, 1)
	rowTrip(t, rowRoot(x.Child("p:a", x.Int).Namespace("p", "urn:1"), x.Child("p:a", x.Int).Namespace("p", "urn:2")), rowOf(1, 2))
	rowTrip(t, rowRoot(x.Attr("p:a", x.Int).Namespace("p", "urn:1"), x.Attr("p:a", x.Int).Namespace("p", "urn:2")), rowOf(1, 2))
	rowTrip(t, x.Child("r", x.Child("{urn:o}o", rowA)).Namespace("", "urn:r"), 1)
	rowTrip(t, x.Child("p:r", x.Int).Namespace("p", `urn:"<&>`), 1)
	rowLawful(t, x.Child("{urn:r}r", rowStruct(x.Many(rowA), x.Many(x.Child("{urn:r}a", x.Int)))), rowOf([]int{1}, []int{2}))
	rowLawful(t, rowRoot(x.Many(rowA), x.Many(x.Child("{*}a", x.Int))), rowOf([]int{1}, []int{2}))
}

func TestRowsCaseAndStyle(t *testing.T) {
	d := rowRoot(x.Path("élan", x.Child("URLList", x.Int)), x.Attr("maxSize", x.Int))
	rowReads(t, d.IgnoreCase(), `<R MAXSIZE="2"><ÉLAN><urllist>1</urllist></ÉLAN></R>`, rowOf(1, 2))
	rowSpells(t, d.IgnoreCase(), `<r maxSize="2"><élan><URLList>1</URLList></élan></r>`, rowOf(1, 2))
	rowRefuses(t, x.Child("r", rowA).IgnoreCase(), `<r><a>1</a><A>1</A></r>`, x.ErrUnexpected)
	rowRefuses(t, x.Child("r", rowA).IgnoreCase(), `<r><a>1</A></r>`, x.ErrSyntax)
	rowRefuses(t, rowRoot(rowA.IgnoreCase(), rowB), `<r><A>1</A><B>1</B></r>`, x.ErrMissing)
	rowSpells(t, d.Style(x.Hyphen, x.Snake), `<r max_size="2"><élan><url-list>1</url-list></élan></r>`, rowOf(1, 2))
	rowSpells(t, d.Style(nil, x.Pascal), `<r MaxSize="2"><élan><URLList>1</URLList></élan></r>`, rowOf(1, 2))
	rowSpells(t, d.Style(strings.ToUpper, nil), `<R maxSize="2"><ÉLAN><URLLIST>1</URLLIST></ÉLAN></R>`, rowOf(1, 2))
	rowSpells(t, x.Child("myNS:myRoot", x.When("myKind", "myValue", x.Sized("itemCount", x.Many(rowA)))).Namespace("myNS", "urn:myNS").Style(x.Hyphen, x.Hyphen),
		`<myNS:my-root xmlns:myNS="urn:myNS" my-kind="myValue" item-count="0"/>`, nil)
	rowSpells(t, x.Child("r", x.Attr("xml:lang", x.String)).Style(x.Pascal, x.Pascal), `<R xml:lang="en"/>`, "en")
	rowSpells(t, x.Child("r", x.Map("*", x.Name, x.Int)).Style(x.Pascal, nil), `<R><my-key>1</my-key></R>`, map[string]int{"my-key": 1})

	for name, want := range map[string][4]string{
		"URLList":    {"url-list", "url_list", "urlList", "UrlList"},
		"userID":     {"user-id", "user_id", "userId", "UserId"},
		"first-name": {"first-name", "first_name", "firstName", "FirstName"},
		"first_name": {"first-name", "first_name", "firstName", "FirstName"},
		"SHA256Sum":  {"sha256-sum", "sha256_sum", "sha256Sum", "Sha256Sum"},
		"a":          {"a", "a", "a", "A"},
		"":           {},
	} {
		got := [4]string{x.Hyphen(name), x.Snake(name), x.Camel(name), x.Pascal(name)}
		rowEqual(t, got, want)
	}
}
