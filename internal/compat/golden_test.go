// Package compat holds the promise that later versions read what earlier ones wrote.
//
// Each document in testdata was written by the encoder, and is never written again. To cover
// something new, add a case and run: go test ./internal/compat -add
//
// testdata/api is the record of the exported API, which .ci/api checks.
package compat

import (
	"errors"
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/xmlcomb/x"
)

var add = flag.Bool("add", false, "write the golden documents that are missing; never changes one that exists")

// golden checks the document at a path.
type golden func(t *testing.T, path string)

// document is a golden for what d wrote for want, with the options.
func document[T any](d x.Decoder[T], want T, opts ...x.Option) golden {
	return func(t *testing.T, path string) {
		if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
			if !*add {
				t.Fatalf("%s is missing; for a new case, write it with -add", path)
			}
			if err := d.EncodeFile(path, want, opts...); err != nil {
				t.Fatal(err)
			}
		}
		for _, mode := range [][]x.Option{nil, {x.Strict()}} {
			got, err := d.DecodeFile(path, mode...)
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(want, got, cmpopts.EquateNaNs(), cmpopts.EquateComparable(address)); diff != "" {
				t.Fatalf("%s no longer reads as it did (-want +got)\n%s", path, diff)
			}
		}
	}
}

func TestGoldenDocumentsStillRead(t *testing.T) {
	for name, check := range goldens {
		t.Run(name, func(t *testing.T) { check(t, filepath.Join("testdata", name+".xml")) })
	}
}

func TestEveryDocumentHasItsCase(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join("testdata", "*.xml"))
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range paths {
		if goldens[strings.TrimSuffix(filepath.Base(path), ".xml")] == nil {
			t.Errorf("no case reads %s", path)
		}
	}
}
