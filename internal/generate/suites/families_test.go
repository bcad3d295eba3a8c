package suites

import (
	"flag"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/schema"
)

var mutantCount = flag.Int("mutants", 3, "how many mutants of each kind to make of each document")

// sample is a valid document of a real schema.
type sample struct {
	defaults
	name        string
	document    []byte
	description x.Decoder[any]
}

// eachFamily calls visit with the main file and the documents of each schema in X_SCHEMAS.
func eachFamily(t *testing.T, visit func(schemaFile string, samples []sample)) {
	dir, err := filepath.Abs(need(t, "X_SCHEMAS", "xmllint"))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range table(readFile(t, filepath.Join(dir, "index.tsv"))) {
		family, schemaFile := row[0], filepath.Join(dir, row[1])
		guarded(t, family, func() {
			samples, err := loadSamples(t, schemaFile, filepath.Join(dir, family))
			if err != nil {
				t.Errorf("%s: %v", family, err)
			} else if len(samples) > 0 {
				visit(schemaFile, samples)
			}
		})
	}
}

func loadSamples(t *testing.T, schemaFile, dir string) (samples []sample, err error) {
	paths, _ := filepath.Glob(filepath.Join(dir, "instances", "*"))
	name := func(path string) string { return filepath.Base(dir) + "/" + filepath.Base(path) }
	matches := matcher()
	paths = slices.DeleteFunc(paths, func(path string) bool { return !matches(name(path)) })
	if len(paths) == 0 {
		return nil, nil
	}
	set, err := schema.Load([]string{schemaFile}, schema.Options{})
	if err != nil {
		return nil, err
	}
	descriptions := describe(set)
	for _, path := range paths {
		document := readFile(t, path)
		d, err := descriptions.of(document)
		if err != nil {
			return nil, err
		}
		samples = append(samples, sample{descriptions.defaults, name(path), document, d})
	}
	return samples, nil
}

func readFile(t *testing.T, path string) []byte {
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// comparison is the verdicts on mutants so far.
type comparison struct {
	*testing.T
	dir     string
	byKind  map[string]tally
	byCause map[string]int
	// refused counts the mutants that xmllint refuses, and whole the documents written back whole and valid.
	refused int
	whole   tally
}

// TestFamilies wants each real document written back whole and valid, and xmllint's verdict on its
// mutants. A mutant that both accept must be written back like an original.
func TestFamilies(t *testing.T) {
	c := &comparison{T: t, dir: t.TempDir(), byKind: map[string]tally{}, byCause: map[string]int{}}
	eachFamily(t, c.compare)
	t.Logf("documents written back whole and valid: %v", c.whole)
	for _, kind := range slices.Sorted(maps.Keys(c.byKind)) {
		t.Logf("%s: the same verdict on %v", kind, c.byKind[kind])
	}
	t.Logf("xmllint refuses %d of the mutants", c.refused)
	for _, cause := range slices.Sorted(maps.Keys(c.byCause)) {
		t.Logf("%d differences: %s", c.byCause[cause], cause)
	}
	if c.byKind["all"].share() < 0.98 {
		t.Error("want the same verdict on 98% of the mutants")
	}
}

// trial is an original or a mutant, and what a description made of it.
type trial struct {
	mutant
	written []byte
	// refusal is the error in reading, and loss that in writing back.
	refusal, loss error
}

func (c *comparison) compare(schemaFile string, samples []sample) {
	var trials []trial
	var documents [][]byte // of each trial, and what was written for it
	for _, s := range samples {
		mutants, err := mutate(s.document, *mutantCount, rand.New(rand.NewPCG(uint64(len(s.document)), 1)))
		if err != nil {
			c.Fatalf("%s: %v", s.name, err)
		}
		for _, m := range append(mutants, mutant{document: s.document}) {
			m.label = s.name + " " + m.label
			t := c.try(s, m)
			trials, documents = append(trials, t), append(documents, t.document, t.written)
		}
	}
	verdicts := xmllint(c.T, c.dir, schemaFile, documents)
	for i, t := range trials {
		c.judge(t, verdicts[2*i], verdicts[2*i+1])
	}
}

func (c *comparison) try(s sample, m mutant) trial {
	d := s.description
	value, err := decode(c.T, m.label, d, m.document)
	t := trial{mutant: m, refusal: err}
	if t.refusal == nil {
		t.written, t.loss = d.Append(nil, value)
	}
	if t.refusal == nil && t.loss == nil {
		t.loss = s.firstLoss(t.document, t.written)
	}
	return t
}

func (c *comparison) judge(t trial, read, written verdict) {
	whole := t.refusal == nil && t.loss == nil && written.valid
	if read.valid && t.refusal == nil && !whole {
		c.Errorf("%s: not written back whole and valid: %v %.400s", t.label, t.loss, written.messages)
	}
	if t.kind == "" {
		c.whole.add(whole)
		if t.refusal != nil {
			c.Errorf("%s: %v", t.label, t.refusal)
		}
		return
	}
	same := read.valid == (t.refusal == nil)
	for _, key := range []string{"all", t.kind} {
		n := c.byKind[key]
		n.add(same)
		c.byKind[key] = n
	}
	if !read.valid {
		c.refused++
	}
	if same {
		return
	}
	account := t.label + "\nxmllint: " + read.messages
	if t.refusal != nil {
		account = t.label + "\nx: " + t.refusal.Error()
	}
	i := slices.IndexFunc(causes, func(k cause) bool { return k.account.MatchString(account) })
	if i < 0 {
		c.Errorf("for no known cause, only one refuses %.800s", account)
		return
	}
	c.byCause[causes[i].name]++
}

// cause is why the verdicts differ. It is known by the mutant's label and the message of the one that refuses.
type cause struct {
	name    string
	account *regexp.Regexp
}

var causes = []cause{
	{"identity constraints are not checked", regexp.MustCompile(`(?s)\nxmllint: .*identity-constraint`)},
	{"IDs are not checked for uniqueness", regexp.MustCompile(`(?s): doubled \nxmllint: .*atomic type 'xs:ID'`)},
	{"an element that holds only white space counts as empty", regexp.MustCompile(`bad text " "\nxmllint: `)},
	{"xsi:nil is read in any letter case", regexp.MustCompile(`"TRUE"\nxmllint: .*}nil'`)},
	{"libxml2 ignores characters that base64 does not have", regexp.MustCompile(`"[^"]*[^"A-Za-z0-9][^"]*"\nx: .*base64`)},
	{"libxml2 miscounts the repeats of alternatives in a pattern", regexp.MustCompile(`"10{20}"\nx: .*pattern \[0-9\]\{1,8\}\|`)},
}
