// Command xdescribe writes Go types and their descriptions, from XML Schema 1.0, from the schemas
// in a WSDL 1.1 file, or from sample documents. It never fetches anything.
//
// Usage:
//
//	xdescribe [-package NAME] [-o FILE] [-root NAME]... [-catalog FILE]... [-type NAME=TYPE]... [-xsi] INPUT...
//
// Each root element gets a variable, such as InvoiceDocument, which is an x.Decoder of its type.
// See docs/schemas.md.
package main

import (
	"bytes"
	"cmp"
	"errors"
	"flag"
	"fmt"
	"go/token"
	"io"
	"os"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/generate"
	"github.com/xmlcomb/x/internal/infer"
	"github.com/xmlcomb/x/internal/replace"
	"github.com/xmlcomb/x/internal/schema"
)

func main() { os.Exit(run(os.Args[1:], os.Stdout, os.Stderr)) }

type settings struct {
	generate.Options
	output           string
	catalogs, inputs []string
}

// run returns the exit status: 1 for a failure, and 2 for a wrong call.
func run(args []string, stdout, stderr io.Writer) int {
	s, err := parseArguments(args, stderr)
	if errors.Is(err, flag.ErrHelp) {
		return 0
	}
	if err != nil {
		return 2
	}
	source, err := s.source(stderr)
	if err == nil {
		err = s.write(source, stdout)
	}
	if err != nil {
		report(stderr, err)
		return 1
	}
	return 0
}

func report(stderr io.Writer, what ...any) {
	_, _ = fmt.Fprintln(stderr, append([]any{"xdescribe:"}, what...)...)
}

const usage = `Usage: xdescribe [flags] INPUT...

Writes Go types and descriptions for XSD 1.0 files, a WSDL 1.1 file, or sample documents.

`

// parseArguments reports its own errors.
func parseArguments(args []string, stderr io.Writer) (*settings, error) {
	s := new(settings)
	flags := flag.NewFlagSet("xdescribe", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.Usage = func() {
		_, _ = io.WriteString(stderr, usage)
		flags.PrintDefaults()
	}
	appendTo := func(list *[]string) func(string) error {
		return func(value string) error {
			*list = append(*list, value)
			return nil
		}
	}
	flags.StringVar(&s.Package, "package", cmp.Or(os.Getenv("GOPACKAGE"), "main"), "the `name` of the Go package; under go generate, the current one")
	flags.StringVar(&s.output, "o", "", "the `file` to write, instead of standard output")
	flags.Func("root", "a root element's `name`, as local or {uri}local; may be repeated", appendTo(&s.Roots))
	flags.Func("catalog", "an OASIS catalog `file` that maps remote locations to local ones; may be repeated", appendTo(&s.catalogs))
	flags.Func("type", "`NAME=TYPE[,DECODER]` gives a schema type a Go type of yours, as in xs:decimal=example.org/money.Amount; may be repeated",
		func(value string) error {
			m, err := generate.ParseMapping(value)
			s.Types = append(s.Types, m)
			return err
		})
	flags.BoolVar(&s.KeepXSI, "xsi", false, "give elements of simple types a struct, with room for xsi:type and xsi:schemaLocation")
	// Flags may follow inputs.
	for len(args) > 0 {
		if err := flags.Parse(args); err != nil {
			return nil, err
		}
		args = flags.Args()
		if len(args) > 0 {
			s.inputs, args = append(s.inputs, args[0]), args[1:]
		}
	}
	if s.inputs == nil {
		flags.Usage()
		return nil, errors.New("no INPUT")
	}
	return s, nil
}

func (s *settings) source(stderr io.Writer) ([]byte, error) {
	if !token.IsIdentifier(s.Package) || s.Package == "_" {
		return nil, fmt.Errorf("-package: %q cannot be the name of a Go package", s.Package)
	}
	var schemas, samples []string
	for _, file := range s.inputs {
		is, err := isSchema(file)
		switch {
		case err != nil:
			return nil, err
		case is:
			schemas = append(schemas, file)
		default:
			samples = append(samples, file)
		}
	}
	switch {
	case schemas != nil && samples != nil:
		return nil, fmt.Errorf("%s is a schema and %s is not: give schemas or samples, not both", schemas[0], samples[0])
	case samples != nil && (s.Types != nil || s.catalogs != nil || s.KeepXSI):
		return nil, fmt.Errorf("-type, -catalog and -xsi are for schemas, and %s is a sample", samples[0])
	case samples != nil:
		return infer.Generate(s.Package, s.Roots, samples)
	}
	set, err := schema.Load(schemas, schema.Options{Catalogs: s.catalogs})
	if err != nil {
		return nil, err
	}
	for _, skipped := range set.Skipped {
		report(stderr, "note: an import that no declaration needs is left out:", skipped)
	}
	return generate.Source(set, s.Options)
}

func isSchema(path string) (bool, error) {
	file, err := os.Open(path)
	if err != nil {
		return false, err
	}
	defer file.Close() //nolint:errcheck // only read from
	c := x.NewCursor(file)
	root, _ := c.Peek()
	return schema.IsSchema(root), c.Err()
}

// write leaves an old file as it is if it fails, or has nothing to change.
func (s *settings) write(source []byte, stdout io.Writer) error {
	if s.output == "" {
		_, err := stdout.Write(source)
		return err
	}
	if info, err := os.Stat(s.output); err == nil && info.Mode().IsRegular() {
		old, _ := os.ReadFile(s.output)
		if bytes.Equal(old, source) {
			return nil
		}
	}
	var failure error
	err := replace.File(s.output, func(w io.Writer) bool {
		_, failure = w.Write(source)
		return failure == nil
	})
	return cmp.Or(failure, err)
}
