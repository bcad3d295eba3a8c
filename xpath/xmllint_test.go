package xpath_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xpath"
)

var (
	randomCount = flag.Int("expressions", 900, "how many random expressions to compare with xmllint")
	withLarge   = flag.Bool("large", false, "also compare with xmllint on the large documents of the corpus")
)

const separator = "¶"

// xmllint returns the string of each expression, from one process.
func xmllint(t *testing.T, file string, expressions []string) []string {
	t.Helper()
	if _, err := exec.LookPath("xmllint"); err != nil || testing.Short() {
		t.Skip("needs xmllint, and no -short")
	}
	all := "concat(" + strings.Join(expressions, ",'"+separator+"',") + ",'" + separator + "')"
	out, err := exec.CommandContext(t.Context(), "xmllint", "--nonet", "--noent", "--nocdata", "--xpath", all, file).Output()
	answers := strings.Split(string(out), separator)
	if err != nil || len(answers) != len(expressions)+1 {
		t.Fatalf("xmllint gave %d answers for %d expressions: %v", len(answers)-1, len(expressions), err)
	}
	return answers
}

// agree compares answers. Numbers may differ in form: libxml2 writes 15 digits, and exponents.
func agree(t *testing.T, file string, expressions []string, opts ...xpath.Option) {
	t.Helper()
	doc, err := x.Tree.DecodeFile(file)
	if err != nil {
		t.Fatal(err)
	}
	for batch := range slices.Chunk(expressions, 100) {
		answers := xmllint(t, file, batch)
		for i, source := range batch {
			got := xpath.MustCompile(source, opts...).Text(&doc)
			ours, err1 := strconv.ParseFloat(got, 64)
			theirs, err2 := strconv.ParseFloat(answers[i], 64)
			if got != answers[i] && (err1 != nil || err2 != nil || !(math.Abs(ours-theirs) <= 1e-12*math.Abs(ours))) {
				t.Errorf("%s\n got %.200q\nwant %.200q", source, got, answers[i])
			}
		}
	}
}

func TestCorpusAgainstLibxml2(t *testing.T) {
	if os.Getenv("X_CORPUS") == "" {
		t.Skip("X_CORPUS is not set")
	}
	files, _ := filepath.Glob(filepath.Join(os.Getenv("X_CORPUS"), "small", "*.*"))
	if *withLarge {
		large, _ := filepath.Glob(filepath.Join(os.Getenv("X_CORPUS"), "*.xml"))
		files = append(files, large...)
	}
	expressions := []string{
		"count(//*)", "count(//@*)", "name(/*)", "namespace-uri(/*)", "string-length(/)",
		"count(//*[not(*)])", "count(//*[@*]/..)", "name((//*)[last()])", "name((//@*)[last()])",
		"count(/*/*[position() mod 2 = 0]/*[1])", "normalize-space((//*[not(*)])[3])", "count(//@xml:lang)",
		"count((//*)[last()]/ancestor::*)", "count((//*)[last()]/preceding::*)", "count((//*)[5]/following::*)",
		"count(/*/*[name() = name(following-sibling::*[1])])", "sum((//@*)[position() < 200][. > 0])",
		"count(//*[local-name() = 'title' or local-name() = 'name'][contains(., 'e')])", "count(//link | //tag/@k)",
		"count(//*[name() != local-name()])", "count(//@*[contains(name(), ':')])", "count(//*[lang('en')])",
	}
	for _, file := range files {
		if !strings.HasSuffix(file, ".tsv") {
			t.Run(filepath.Base(file), func(t *testing.T) { agree(t, file, expressions, xpath.Namespace("", "")) })
		}
	}
}

func TestRandomExpressionsAgainstLibxml2(t *testing.T) {
	for seed := range (*randomCount + 299) / 300 {
		d := drawer{Rand: rand.New(rand.NewPCG(uint64(seed), 1))}
		file := filepath.Join(t.TempDir(), "random.xml")
		if err := os.WriteFile(file, []byte(`<r n="0" xmlns:p="urn:p">`+d.content(3)+d.content(3)+d.element(3)+"</r>"), 0o600); err != nil {
			t.Fatal(err)
		}
		var expressions []string
		for range 150 {
			nodes := d.nodes(2, false)
			// libxml2's short cut for (a | b)[last()] can give a node that is not in the union.
			expressions = append(expressions, d.any(3, false), fmt.Sprintf(
				"concat(count(%s), ' ', sum((%[1]s)/ancestor-or-self::*[1]/@n), ' ', name(%[1]s), ' ', (%[1]s)[position() = last()])", nodes))
		}
		agree(t, file, expressions)
	}
}

// drawer draws documents and expressions.
type drawer struct {
	*rand.Rand
	elements int
}

func (d *drawer) pick(choices ...string) string { return choices[d.IntN(len(choices))] }

func (d *drawer) value() string {
	return d.pick("1", "2", " 3 ", "-4", "2.5", "0", "u", "v w", "", "é\u00a0ü", "inf", "0x1")
}

func (d *drawer) element(depth int) string {
	d.elements++
	name, attrs := d.pick("a", "b", "c", "a", "p:a"), fmt.Sprintf(` n="%d"`, d.elements)
	for _, attr := range []string{"k", "v", "p:k"} {
		if d.IntN(2) == 0 {
			attrs += " " + attr + `="` + d.value() + `"`
		}
	}
	attrs += d.pick("", "", "", "", ` xml:lang="EN-us"`, ` xml:lang="de"`)
	return "<" + name + attrs + ">" + d.content(depth-1) + "</" + name + ">"
}

func (d *drawer) content(depth int) string {
	content := d.value()
	for range d.IntN(4) * min(depth, 1) {
		content += d.element(depth) + d.pick("", "", d.value())
	}
	return content
}

func (d *drawer) nodes(depth int, inPredicate bool) string {
	switch {
	case depth > 0 && d.IntN(8) == 0:
		return d.nodes(depth-1, inPredicate) + " | " + d.nodes(depth-1, inPredicate)
	case depth > 0 && d.IntN(8) == 0:
		return "(" + d.nodes(depth-1, inPredicate) + ")[" + d.any(depth-1, true) + "]" + d.pick("", "/..", "//a")
	}
	var steps []string
	for range 1 + d.IntN(2) {
		// libxml2 leaves an attribute's element out of its following axis, so that axis starts from elements.
		step := d.pick("", "", "", "", "", "ancestor::", "ancestor-or-self::", "descendant::", "descendant-or-self::", "parent::", "self::",
			"self::*/following::", "following-sibling::", "preceding::", "preceding-sibling::") + d.pick("a", "b", "*", "*", "node()", "text()")
		if d.IntN(5) == 0 {
			step = d.pick("@k", "@v", "@*", "@n")
		}
		for range d.IntN(3) * min(depth, 1) {
			step += "[" + d.pick("1", "2", "last()", d.any(depth-1, true), d.truth(depth, true)) + "]"
		}
		steps = append(steps, step)
	}
	start := d.pick("//", "//", "/r/", "//a/", "//@k/")
	if inPredicate {
		start = d.pick("", "", "", "../", ".//", start)
	}
	return start + strings.Join(steps, d.pick("/", "/", "//"))
}

func (d *drawer) any(depth int, inPredicate bool) string {
	return []func(int, bool) string{d.nodes, d.text, d.number, d.truth}[d.IntN(4)](max(depth, 0), inPredicate)
}

// fill replaces each "_" in a form with any expression, and each "#" with nodes.
func (d *drawer) fill(form string, depth int, inPredicate bool) string {
	var filled strings.Builder
	for _, r := range form {
		switch r {
		case '_':
			filled.WriteString("(" + d.any(depth-1, inPredicate) + ")")
		case '#':
			filled.WriteString(d.nodes(depth-1, inPredicate))
		default:
			filled.WriteRune(r)
		}
	}
	return filled.String()
}

func (d *drawer) text(depth int, inPredicate bool) string {
	if depth == 0 {
		return d.pick("'"+d.value()+"'", "'"+d.value()+"'", "name()", "string()", "normalize-space()")
	}
	return d.fill(d.pick("string(_)", "concat(_, _, _)", "substring(_, _)", "substring(_, _, _)", "substring-before(_, _)", "substring-after(_, _)",
		"normalize-space(_)", "translate(_, _, _)", "name(#)", "local-name(#)", "namespace-uri(#)"), depth, inPredicate)
}

func (d *drawer) number(depth int, inPredicate bool) string {
	switch {
	case depth == 0 && inPredicate:
		return d.pick("0", "1", "1.5", "position()", "last()", "number()", "string-length()")
	case depth == 0:
		return d.pick("0", "1", "2", ".5", "3.")
	}
	return d.fill(d.pick("_ + _", "_ - _ * _", "_ div 2", "_ div 0", "_ mod _", "-_", "- -_", "count(#)", "sum(#)", "number(_)",
		"string-length(_)", "floor(_)", "ceiling(_)", "round(_)"), depth, inPredicate)
}

func (d *drawer) truth(depth int, inPredicate bool) string {
	if depth == 0 {
		return d.pick("true()", "false()", "lang('en')")
	}
	compare := func() string { return d.pick(" = ", " = ", " != ", " < ", " <= ", " > ", " >= ") }
	return d.fill(d.pick("_"+compare()+"_", "#"+compare()+"_", "_"+compare()+"_"+compare()+"#", "_ or _ and _", "not(_)", "boolean(_)",
		"contains(_, _)", "starts-with(_, _)"), depth, inPredicate)
}
