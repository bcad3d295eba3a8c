package pattern

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func mustCompile(t testing.TB, expressions ...string) *Pattern {
	t.Helper()
	p, err := Compile(expressions...)
	if err != nil {
		t.Fatalf("%q: %v", expressions, err)
	}
	return p
}

func matches(t testing.TB, p *Pattern, text string) bool {
	t.Helper()
	ok, err := p.Match([]byte(text))
	if err != nil {
		t.Fatalf("%.40q %v", text, err)
	}
	return ok
}

var many = strings.Repeat

var matchCases = []struct {
	expression string
	yes, no    []string
}{
	{``, []string{""}, []string{"a"}},
	{`a|`, []string{"", "a"}, []string{"aa"}},
	{`^a$`, []string{"^a$"}, []string{"a"}},
	{`[A-Z]{3,3}`, []string{"EUR"}, []string{"EU", "EURO", "eur", "EUR\n", "ÉUR"}},
	{`.`, []string{"a", "語", "😀", "\t"}, []string{"\n", "\r", ""}},
	{`\d+`, []string{"07", "٣"}, []string{"a", "²"}},
	{`\w\W`, []string{"a_", "+ ", "é-"}, []string{"_a", "aa"}},
	{`\s\S`, []string{" a", "\t\u00a0"}, []string{"\u00a0a", "  "}},
	{`\i\c*`, []string{":a-1", "_é·"}, []string{"1a", "a b", "-"}},
	{`[\i-[:]][\c-[:]]*`, []string{"a.b"}, []string{"a:b"}},
	{`[a-z-[aeiou-[u]]]+`, []string{"bcu"}, []string{"a", "B"}},
	{`[^a-z-[0-9]]`, []string{"A"}, []string{"a", "5"}},
	{`[a-c--[b]]`, []string{"a", "-"}, []string{"b"}},
	{`[-+a][a-][\w-.][+-/]`, []string{"---,", "+a.."}, []string{"b--,"}},
	{`[a^]\^\-\.\$\/\n`, []string{"^^-.$/\n"}, nil},
	{`\p{Lu}\P{L}\p{IsGreek}\P{IsBasicLatin}`, []string{"É1αé"}, []string{"é1αé", "É1aé", "É1αe"}},
	{`\p{Cn}\p{C}\p{IsPrivateUse}`, []string{"\u0378\u0378\U000F0000"}, []string{"a\u0378\ue000"}},
	{`[a-[a]]?b`, []string{"b"}, []string{"ab"}},
	{`{a}`, []string{"{a}"}, nil},
	{`(a?){3}b{0}`, []string{"", "aaa"}, []string{"aaaa", "b"}},
	{`(a*)*b`, []string{"b"}, []string{many("a", 5000)}},
	{`(a|b)*a(a|b){12}`, []string{many("ab", 40) + "a" + many("b", 12)}, []string{many("ab", 40) + many("b", 13)}},
	{`.{1,4000}`, []string{"a", many("a", 1024), many("é", 4000)}, []string{"", many("a", 4001), many("a", 9000)}},
	{`a{1024}`, []string{many("a", 1024)}, []string{many("a", 1023), many("a", 1025)}},
	{`a{2000,}`, []string{many("a", 2000), many("a", 5000)}, []string{many("a", 1024), many("a", 1999)}},
	{`(ab){0,99999999999999999999}`, []string{"", many("ab", 3000)}, []string{"aba"}},
	{`(\d{1,40},){1,40}`, []string{many("12,", 40)}, []string{many("12,", 41)}},
}

func TestMatch(t *testing.T) {
	for _, c := range matchCases {
		p := mustCompile(t, c.expression)
		for _, text := range c.yes {
			if !matches(t, p, text) {
				t.Errorf("%s does not match %.40q", c.expression, text)
			}
		}
		for _, text := range c.no {
			if matches(t, p, text) {
				t.Errorf("%s matches %.40q", c.expression, text)
			}
		}
	}
}

func TestBadExpressions(t *testing.T) {
	for expression, want := range map[string]string{
		`(a`: "never closed", `a)`: "closes nothing", `a]`: "closes nothing", `*a`: "nothing to repeat", `a+?`: "nothing to repeat",
		`a{2}{3}`: "nothing to repeat", `(?:a)`: "at character 2", `a{3,2}`: "backwards", `a{,2}`: "must look like", `a{2`: "must look like",
		`[]`: "empty", `[^]`: "empty", `[a`: "must end", `[a-`: "must end", `[[a]]`: "bracket", `[a-[b]c]`: "must end", `[z-a]`: "range", `[a-\d]`: "range",
		`\b`: "not an escape", `\1`: "not an escape", `\`: "backslash", `\p{Klingon}`: "neither", `\p{Greek}`: "neither", `\pL`: "must look like",
		`((a{900}){900}){900}`: "too large", many("(", 600): "nested", "[" + many("a-[", 600): "nested",
	} {
		if _, err := Compile(expression); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %q", expression, err, want)
		}
	}
}

func TestTextTooLongToCheck(t *testing.T) {
	if _, err := mustCompile(t, `a{0,500000}`).Match([]byte(many("a", 600_000))); err != errTooLong {
		t.Errorf("got %v", err)
	}
}

func TestMatchDoesNotAllocate(t *testing.T) {
	p, text := mustCompile(t, `[A-Z]{2}\d{2}[a-zA-Z0-9]{1,30}`), []byte("DE89370400440532013000")
	if n := testing.AllocsPerRun(100, func() { _, _ = p.Match(text) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestSamplesMatch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range matchCases {
		p := mustCompile(t, c.expression)
		for range 20 {
			if text := p.Sample(random.IntN); !matches(t, p, text) {
				t.Errorf("%s does not match its sample %.40q", c.expression, text)
			}
		}
	}
}

func TestShortest(t *testing.T) {
	for _, c := range [][3]string{
		{`\+?0*7`, `\d{3}`, "007"},
		{`\+?0*1\.50*`, `[+\-]\d\d\.\d{3}`, "+01.500"},
		{`[a-m]+`, `[k-z]{2}`, "kk"},
		{`a+`, `b+`, ""},
	} {
		got, found := Shortest(mustCompile(t, c[0]), mustCompile(t, c[1]))
		if got != c[2] || found != (c[2] != "") {
			t.Errorf("%s and %s: got %q, %v", c[0], c[1], got, found)
		}
	}
}

// BenchmarkMatch measures the table against package regexp, on patterns of ISO 20022.
func BenchmarkMatch(b *testing.B) {
	for _, c := range [][3]string{
		{"currency", `[A-Z]{3,3}`, "EUR"},
		{"IBAN", `[A-Z]{2,2}[0-9]{2,2}[a-zA-Z0-9]{1,30}`, "DE89370400440532013000"},
	} {
		p, peer, text := mustCompile(b, c[1]), regexp.MustCompile(`^(?:`+c[1]+`)$`), []byte(c[2])
		b.Run(c[0]+"/table", func(b *testing.B) {
			for b.Loop() {
				_, _ = p.Match(text)
			}
		})
		b.Run(c[0]+"/regexp", func(b *testing.B) {
			for b.Loop() {
				peer.Match(text)
			}
		})
	}
}

// goSource spells a tree for package regexp. The tree's own String takes milliseconds for each wide class.
func goSource(tree *syntax.Regexp) string {
	var parts []string
	for _, sub := range tree.Sub {
		parts = append(parts, "(?:"+goSource(sub)+")")
	}
	switch {
	case tree.Op == syntax.OpCharClass && len(tree.Rune) == 0:
		return `[^\x00-\x{10FFFF}]`
	case tree.Op == syntax.OpCharClass:
		for r := range slices.Chunk(tree.Rune, 2) {
			parts = append(parts, fmt.Sprintf(`\x{%X}-\x{%X}`, r[0], r[1]))
		}
		return "[" + strings.Join(parts, "") + "]"
	case tree.Op == syntax.OpAlternate:
		return strings.Join(parts, "|")
	case tree.Op == syntax.OpRepeat && tree.Max < 0:
		return fmt.Sprintf("%s{%d,}", parts[0], tree.Min)
	case tree.Op == syntax.OpRepeat:
		return fmt.Sprintf("%s{%d,%d}", parts[0], tree.Min, tree.Max)
	}
	return strings.Join(parts, "")
}

// FuzzTranslation holds the automaton equal to package regexp on the translated expression.
// Where an expression means the same in both languages, it checks the translation too.
func FuzzTranslation(f *testing.F) {
	for _, c := range matchCases {
		f.Add(c.expression, c.yes[0][:min(len(c.yes[0]), 50)])
	}
	shared := regexp.MustCompile(`^([a-z0-9|()*+?]|\{[1-9](,[1-9]?)?\}|\[\^?([a-z0-9](-[a-z0-9])?)+\])*$`)
	f.Fuzz(func(t *testing.T, expression, text string) {
		p, err := Compile(expression)
		if err != nil || len(expression) > 200 || len(text) > 2*shortText || !utf8.ValidString(text) {
			return
		}
		sources := []string{goSource(p.tree)}
		if shared.MatchString(expression) {
			sources = append(sources, expression)
		}
		sample := p.Sample(rand.New(rand.NewPCG(uint64(len(text)), 0)).IntN)
		for _, source := range sources {
			peer, err := regexp.Compile(`^(?:` + source + `)$`)
			if err != nil {
				continue // package regexp refuses large counts
			}
			for _, text := range []string{text, sample[:min(len(sample), 2*shortText)]} {
				got, tooLong := p.Match([]byte(text))
				if tooLong == nil && got != peer.MatchString(text) {
					t.Fatalf("%s on %q: got %v, unlike %s", expression, text, got, source)
				}
			}
		}
	})
}
