package doctest

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	_ "github.com/xmlcomb/x" // so that a change to the library discards a cached result
)

var only = flag.String("page", "", "the `file` name of the one page to run")

func manual(t *testing.T) (pages []*page) {
	t.Helper()
	for _, pattern := range []string{"README.md", "docs/*.md"} {
		paths, err := filepath.Glob(filepath.Join(root(t), pattern))
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			p, err := parsePage(path, string(text))
			if err != nil {
				t.Error(err)
				continue
			}
			pages = append(pages, p)
		}
	}
	return pages
}

// samples are pages that test the convention itself, with ~~~ for a fence.
var samples = []struct{ name, text, fault string }{
	{"sound", "~~~xml a.xml\n<a>1</a>\n~~~\n<!-- go\nn := 1\n-->\n" +
		"~~~go\nvar a = x.Child(\"a\", x.Int)\nm, err := a.DecodeFile(\"a.xml\") // a comment\n~~~\n" +
		"~~~go\nm := m + n\nfor i := 0; i < m; i++ {\n\tfmt.Println(i, \"long\")\n}\n~~~\n~~~output\n0 long\n1 …\n~~~\n" +
		"~~~go\npackage main\nimport \"fmt\"\nvar a = 2\nfunc main() { fmt.Println(a) }\n~~~\n~~~output\n2\n~~~\n" +
		"~~~go\nfunc TestA(t *testing.T) { t.Error(\"shown\") }\n~~~\n~~~output\nshown\n~~~", ""},
	{"wrong output", "~~~go\nfmt.Println(12)\n~~~\n~~~output\n1\n~~~", ":2: printed"},
	{"error", "~~~go\nreturn io.EOF\n~~~", "stopped here"},
	{"early return", "~~~go\nreturn nil\n~~~\n~~~go\nfmt.Println()\n~~~", ":2: the program stopped"},
	{"failing test", "~~~go\nfunc TestA(t *testing.T) { t.Fail() }\n~~~", "the test fails"},
	{"passing test", "~~~go\nfunc TestA(t *testing.T) { t.Log(1) }\n~~~\n~~~output\n1\n~~~", "the test passes"},
	{"wrong log", "~~~go\nfunc TestA(t *testing.T) { t.Error(1) }\n~~~\n~~~output\nother\n~~~", "the test logs"},
}

func samplePage(t *testing.T, name, text string) *page {
	t.Helper()
	p, err := parsePage(name, text)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestPages(t *testing.T) {
	pages, faults := manual(t), map[string]string{}
	for _, sample := range samples {
		pages = append(pages, samplePage(t, sample.name, sample.text))
		faults[sample.name] = sample.fault
	}
	var programs []*program
	for _, p := range pages {
		// Beam is not a dependency of this module. The tests of beamio check its page.
		if name := filepath.Base(p.path); name != "beam.md" && (*only == "" || name == *only) {
			programs = append(programs, p.programs()...)
		}
	}
	executable, err := build(t, programs)
	if err != nil {
		t.Fatal(err)
	}
	for i, p := range programs {
		t.Run(filepath.Base(p.page.path), func(t *testing.T) {
			switch err, want := p.check(t, executable, i), faults[p.page.path]; {
			case want == "" && err != nil:
				t.Error(err)
			case want != "" && (err == nil || !strings.Contains(err.Error(), want)):
				t.Errorf("got %v, want a fault with %q", err, want)
			}
		})
	}
}

func TestNoBlockEscapes(t *testing.T) {
	for _, text := range []string{"~~~\nf()\n~~~", "~~~go\nf()", "~~~output\n1\n~~~"} {
		if _, err := parsePage("bad.md", text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
	unbalanced := samplePage(t, "bad.md", "text\n~~~go\nfmt.Println(\n~~~")
	if _, err := build(t, unbalanced.programs()); err == nil || !strings.Contains(err.Error(), "bad.md:") {
		t.Errorf("got %v, want the compiler's error in bad.md", err)
	}
}

func TestLinks(t *testing.T) {
	code, link := regexp.MustCompile("`[^`]*`"), regexp.MustCompile(`\]\(([^):#]+)(#[^)]*)?\)`)
	for _, p := range manual(t) {
		for _, match := range link.FindAllStringSubmatch(code.ReplaceAllString(p.prose, ""), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(p.path), match[1])); err != nil {
				t.Errorf("%s: broken link: %v", p.path, err)
			}
		}
	}
}
