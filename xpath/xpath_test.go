package xpath_test

import (
	"errors"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xpath"
)

const shop = `<shop xmlns="urn:shop" xmlns:m="urn:money" xml:lang="en-GB">` +
	`<item id="a" m:price=" 2.5 ">pen</item><item id="b" m:price="4">ink<m:tax>1</m:tax>pot</item><item xmlns="" id="c"/></shop>`

func tree(t *testing.T, document string) *x.Node {
	t.Helper()
	doc, err := x.Tree.DecodeString(document)
	if err != nil {
		t.Fatal(err)
	}
	return &doc
}

func TestValues(t *testing.T) {
	doc := tree(t, shop)
	for source, want := range map[string]string{
		"//item/@id":                            "a|b|c",
		"//item[2]/text()":                      "ink|pot",
		"//item[2]":                             "ink1pot",
		"//cash:* | //@cash:*":                  " 2.5 |4|1",
		"name(//cash:tax)":                      "m:tax",
		"name(//@cash:price)":                   "m:price",
		"//tax":                                 "",
		"sum(//@cash:price)":                    "6.5",
		"sum(//@id)":                            "NaN",
		"count(//item/..)":                      "1",
		"//item['b' = @id]/@id":                 "b",
		"//item[not(string())]/@id":             "c",
		"//item[@cash:price][last()]/@id":       "b",
		"//item[3]/preceding::*[1]":             "1",
		"//item[2]/@id/following::cash:tax":     "1",
		"concat(//item[1], ' ', shop/item/@id)": "pen a",
		"count(//*[lang('EN')])":                "5",
		"normalize-space(' a\u00a0  b ')":       "a\u00a0 b",
		"substring('abc', 0 div 0)":             "",
		"number('1e3') + number('inf')":         "NaN",
		"1e21":                                  "1000000000000000000000",
		"//div | //or":                          "",
	} {
		got := xpath.MustCompile(source, xpath.Namespace("cash", "urn:money")).Texts(doc)
		if strings.Join(got, "|") != want {
			t.Errorf("%s = %q, want %q", source, got, want)
		}
	}
}

func TestEmptyPrefixChoosesTheNamespace(t *testing.T) {
	for uri, want := range map[string][]string{"": {"c"}, "urn:shop": {"a", "b"}} {
		if got := xpath.MustCompile("//item/@id", xpath.Namespace("", uri)).Texts(tree(t, shop)); !slices.Equal(got, want) {
			t.Errorf("in %q: %q, want %q", uri, got, want)
		}
	}
}

func TestAnElementIsTheContextAndTheTop(t *testing.T) {
	top := &tree(t, shop).Children[0]
	for _, source := range []string{"item[1]", "/shop/item[1]", "../*/item[1]/text()"} {
		if first, err := xpath.MustCompile(source).First(top); err != nil || first != &top.Children[0] {
			t.Errorf("%s = %v, %v", source, first, err)
		}
	}
	for source, want := range map[string]string{"/": `use "/*"`, "//@id": "not a Node", "1": "not nodes", "nope": "nothing matches"} {
		if _, err := xpath.MustCompile(source).First(top); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", source, err, want)
		}
	}
}

func TestBadExpressions(t *testing.T) {
	for source, want := range map[string]string{
		"":                              "character 1: want a name or a value, but the expression ends",
		"//a b":                         `character 5: want an operator or the end, not "b"`,
		"//é]":                          `character 4: want an operator or the end, not "]"`,
		"//a[@b='c]":                    "character 8: the string has no closing quote",
		"//a[1":                         `want "]"`,
		"a/":                            "want a name",
		"p:a":                           `pass xpath.Namespace("p", uri)`,
		"ends-with(a, b)":               "no function ends-with()",
		"count(1)":                      "count() needs nodes, not a number",
		"concat(a)":                     "too few",
		"true(1)":                       "too many",
		"a | 'b'":                       `character 5: "|" needs nodes`,
		"'a'[1]":                        "a predicate needs nodes",
		"string(a)/b":                   "a path needs nodes",
		"a/name()":                      "write name(path)",
		"sibling::a":                    "no axis",
		"namespace::*":                  "no namespace nodes",
		"//comment()":                   "keeps no comments",
		"id('a')":                       "which attributes are IDs",
		"$a":                            "no variables",
		strings.Repeat("(", 1e5):        "levels of brackets",
		strings.Repeat("1+", 2e3) + "1": "too complex",
	} {
		if _, err := xpath.Compile(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: %.200v, want %q", source, err, want)
		}
	}
}

func TestChanges(t *testing.T) {
	const list = "<l xmlns=\"urn:l\">\n  <i k=\"1\">a</i>\n  <i>b</i>\n</l>"
	setText := func(e *xpath.Expr, n *x.Node) error { return e.SetText(n, "<") }
	setAttr := func(name string) func(*xpath.Expr, *x.Node) error {
		return func(e *xpath.Expr, n *x.Node) error { return e.SetAttr(n, name, "2") }
	}
	add := func(markup string) func(*xpath.Expr, *x.Node) error {
		return func(e *xpath.Expr, n *x.Node) error { return e.Append(n, markup) }
	}
	for _, c := range []struct {
		source string
		change func(*xpath.Expr, *x.Node) error
		// want is the inside of l, or else part of the error.
		want string
	}{
		{"//i[2] | //@k", setText, "\n  <i k=\"&lt;\">a</i>\n  <i>&lt;</i>\n"},
		{"//i[1]/text()", setText, "\n  <i k=\"1\">&lt;</i>\n  <i>b</i>\n"},
		{"//*", setText, "<l> has child elements"},
		{"//i", setAttr("k"), "\n  <i k=\"2\">a</i>\n  <i k=\"2\">b</i>\n"},
		{"//i[2]", setAttr("p:k"), "\n  <i k=\"1\">a</i>\n  <i xmlns:q=\"urn:p\" q:k=\"2\">b</i>\n"},
		{"//i", setAttr("q:k"), "not bound"},
		{"//i", setAttr("a b"), "not a name"},
		{"//i", setAttr("xmlns"), "declaration"},
		{"//@k", setAttr("k"), "@k is not an element"},
		{"/l", add("<j/><p:j/>"), "\n  <i k=\"1\">a</i>\n  <i>b</i>\n  <j/>\n  <j xmlns=\"urn:p\"/>\n"},
		{"/l", add("<j><k/><k>t<b/></k></j>"), "\n  <i k=\"1\">a</i>\n  <i>b</i>\n  <j>\n    <k/>\n    <k>t<b/></k>\n  </j>\n"},
		{"//*", add("<j/>"), "\n  <i k=\"1\">a<j/></i>\n  <i>b<j/></i>\n  <j/>\n"},
		{"//i[2]", add("c"), "\n  <i k=\"1\">a</i>\n  <i>bc</i>\n"},
		{"/l", add("<j>"), `the markup "<j>"`},
		{"//i[1]", (*xpath.Expr).Remove, "\n  <i>b</i>\n"},
		{"//i | //@k | //i/text()", (*xpath.Expr).Remove, "\n"},
		{"//@k | //i[2]/text()", (*xpath.Expr).Remove, "\n  <i>a</i>\n  <i/>\n"},
		{"/", (*xpath.Expr).Remove, "cannot remove itself"},
		{"//nope", (*xpath.Expr).Remove, "nothing matches"},
	} {
		doc := tree(t, list)
		err := c.change(xpath.MustCompile(c.source, xpath.Namespace("p", "urn:p")), doc)
		switch {
		case strings.HasPrefix(c.want, "\n"):
			if err != nil || !doc.Equal(*tree(t, `<l xmlns="urn:l">`+c.want+"</l>")) {
				t.Errorf("%s: %q, %v; want %q", c.source, doc, err, c.want)
			}
		case err == nil || !strings.Contains(err.Error(), c.want) || !doc.Equal(*tree(t, list)):
			t.Errorf("%s: %q, %v; want no change and %q", c.source, doc, err, c.want)
		case errors.Is(err, xpath.ErrNoMatch) != (c.source == "//nope"):
			t.Errorf("%s: wrong kind of error: %v", c.source, err)
		}
	}
}

func TestGoroutinesShareAnExpression(t *testing.T) {
	doc, e := tree(t, shop), xpath.MustCompile("count(//item[@id = 'a' or . != 'pen']) + 1 > 3")
	var running sync.WaitGroup
	for range 4 {
		running.Go(func() {
			for range 200 {
				if !e.Bool(doc) {
					t.Error("false")
					return
				}
			}
		})
	}
	running.Wait()
}

func FuzzNoPanic(f *testing.F) {
	f.Add("//item[@id='a' or position() = last()]/ancestor::*[1]/@* | (//text())[substring(., 1.5) < -sum(..)]")
	f.Fuzz(func(t *testing.T, source string) {
		e, err := xpath.Compile(source)
		if err != nil || len(source) > 200 {
			return
		}
		doc := tree(t, shop)
		if texts := append(e.Texts(doc), ""); texts[0] != e.Text(doc) {
			t.Errorf("Texts begins with %q, but Text is %q", texts[0], e.Text(doc))
		}
		_ = e.Remove(doc)
	})
}

func TestAppendUsesThePrefixesInScope(t *testing.T) {
	const start = `<r xmlns="urn:d" xmlns:doc="urn:a"><in>`
	for markup, want := range map[string]string{
		`<a:e a:k="1"><a:f/></a:e>`: `<doc:e doc:k="1"><doc:f/></doc:e>`,
		`<d:e/>`:                    `<e/>`,
		`<b:e/>`:                    `<b:e xmlns:b="urn:b"/>`,
		`<e type="a:T"/>`:           `<e xmlns:a="urn:a" type="a:T"/>`,
	} {
		in := xpath.MustCompile("//in", xpath.Namespace("a", "urn:a"), xpath.Namespace("b", "urn:b"), xpath.Namespace("d", "urn:d"))
		got, err := x.Edit(x.Tree, []byte(start+"</in></r>"), func(n *x.Node) error { return in.Append(n, markup) })
		if string(got) != start+want+"</in></r>" {
			t.Errorf("%s: got %s, %v", markup, got, err)
		}
	}
}
