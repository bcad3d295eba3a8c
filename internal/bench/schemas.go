package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"time"

	"github.com/xmlcomb/x/internal/bench/corpus"
	"github.com/xmlcomb/x/internal/bench/generated"
)

func init() { addSection("schemas", (*report).schemas) }

// A family is a schema in X_SCHEMAS, and the records of which its document is made.
type family struct {
	name, schema, root, record string
	// documents are in X_SCHEMAS, by a pattern. With none, the records are those of the corpus's gpx.
	documents string
	// omit, if set, finds what to leave out of them.
	omit *regexp.Regexp
}

var families = []family{
	{"camt entries", "camt053/camt.053.001.02.xsd", "Document", "Ntry", "camt053/instances/*", nil},
	{"gpx track points", "gpx/gpx11.xsd", "gpx", "trkpt", "", regexp.MustCompile(`(?s)\s*<extensions>.*?</extensions>`)},
	{"the same with extensions, as Nodes", "gpx/gpx11.xsd", "gpx", "trkpt", "", nil},
	{"UBL invoice lines", "ubl/maindoc/UBL-Invoice-2.1.xsd", "Invoice", "InvoiceLine", "ubl/instances/UBL-Invoice-2.1-*", nil},
}

const (
	familySize = 20e6
	xmllint    = "xmllint"
)

// schemas measures the descriptions that xdescribe generates.
func (r *report) schemas() (err error) {
	const title = "## Generated descriptions"
	shelf := os.Getenv("X_SCHEMAS")
	if shelf == "" || corpus.Dir() == "" {
		r.print(title, "Not measured: X_SCHEMAS and X_CORPUS must both be set.")
		return nil
	}
	dir, err := os.MkdirTemp("", "x-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()

	var results []result
	for _, f := range families {
		measured, err := r.measureFamily(f, shelf, filepath.Join(dir, f.root))
		if err != nil {
			return fmt.Errorf("%s: %w", f.name, err)
		}
		results = append(results, measured)
	}
	r.print(title, fmt.Sprintf("MB/s on %.0f MB of records. x checks the whole schema; xml.Unmarshal fills equivalent structs and checks none of it. "+
		"xmllint runs with `--stream --schema`, and its time to start and to compile the schema is taken off.", familySize/1e6),
		resultTable(results,
			column{"Decode", generated.Decode, ""}, column{"xml.Unmarshal", generated.Unmarshal, ""},
			column{"Validate", generated.Validate, ""}, column{"xmllint", xmllint, ""},
			column{"Decode ÷ xml.Unmarshal", generated.Decode, generated.Unmarshal}, column{"Validate ÷ xmllint", generated.Validate, xmllint}))
	r.summarize("decoding with a generated description", "xml.Unmarshal", results, generated.Decode, generated.Unmarshal)
	r.summarize("Validate with a generated description", "xmllint", results, generated.Validate, xmllint)
	return nil
}

func (r *report) measureFamily(f family, shelf, dir string) (_ result, err error) {
	schema := filepath.Join(shelf, f.schema)
	program, err := generated.Build(dir, schema, f.root)
	if err != nil {
		return result{}, err
	}
	large, small := filepath.Join(dir, "large.xml"), filepath.Join(dir, "small.xml")
	size, largeErr := f.write(large, shelf, familySize)
	smallSize, smallErr := f.write(small, shelf, 0)
	if err := errors.Join(largeErr, smallErr); err != nil {
		return result{}, err
	}
	process, err := generated.Start(program, large)
	if err != nil {
		return result{}, err
	}
	defer func() { err = errors.Join(err, process.Close()) }()

	var contenders []contender
	for _, work := range []string{generated.Decode, generated.Unmarshal, generated.Validate} {
		contenders = append(contenders, contender{work, process.Timer(work)})
	}
	if _, err := exec.LookPath(xmllint); err == nil {
		contenders = append(contenders, contender{xmllint, func(runs int) (time.Duration, error) {
			// The difference between the two documents is records alone.
			whole, wholeErr := xmllintJob(schema, large).time(runs)
			start, startErr := xmllintJob(schema, small).time(runs)
			return time.Duration(float64(whole-start) * float64(size) / float64(size-smallSize)), errors.Join(wholeErr, startErr)
		}})
	}
	return r.measure(f.name, size, contenders)
}

// longFraction finds the digits to cut, since libxml2 refuses a decimal of more than 24.
var longFraction = regexp.MustCompile(`(\.\d{15})\d+`)

// write writes a document of at least the given size, and returns its size.
func (f family) write(path, shelf string, size int) (int, error) {
	pattern := filepath.Join(shelf, f.documents)
	if f.documents == "" {
		pattern = filepath.Join(corpus.Dir(), "gpx.xml")
	}
	paths, _ := filepath.Glob(pattern)
	var documents [][]byte
	for _, path := range paths {
		document, err := os.ReadFile(path)
		if err != nil {
			return 0, err
		}
		if f.omit != nil {
			document = f.omit.ReplaceAll(document, nil)
		}
		documents = append(documents, longFraction.ReplaceAll(document, []byte("$1")))
	}
	document, err := generated.Repeat(documents, f.record, size)
	if err != nil {
		return 0, err
	}
	return len(document), os.WriteFile(path, document, 0o666)
}

func xmllintJob(schema, file string) job {
	return job{xmllint, func() error {
		if out, err := exec.Command(xmllint, "--nonet", "--noout", "--stream", "--schema", schema, file).CombinedOutput(); err != nil {
			return fmt.Errorf("%w: %.500s", err, out)
		}
		return nil
	}}
}
