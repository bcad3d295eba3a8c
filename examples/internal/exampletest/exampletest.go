// Package exampletest holds what the tests of the examples share.
package exampletest

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// Corpus returns a real document from the directory $X_CORPUS, or skips the test.
func Corpus(t *testing.T, name string) string {
	t.Helper()
	dir := os.Getenv("X_CORPUS")
	if dir == "" {
		t.Skip("X_CORPUS does not name a directory of real documents")
	}
	return File(t, filepath.Join(dir, name))
}

// File returns the content of a file.
func File(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// Gzip returns a document compressed.
func Gzip(t *testing.T, document string) string {
	t.Helper()
	var out strings.Builder
	w := gzip.NewWriter(&out)
	if _, err := io.WriteString(w, document); err != nil || w.Close() != nil {
		t.Fatal("cannot compress the document")
	}
	return out.String()
}

// Output returns what run prints for a document.
func Output(t *testing.T, run func(*bytes.Buffer, io.Reader) error, document string) string {
	t.Helper()
	var out bytes.Buffer
	if err := run(&out, strings.NewReader(document)); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// Equal fails the test unless got is want, white space at the very start and end aside.
func Equal(t *testing.T, got, want string) {
	t.Helper()
	if diff := cmp.Diff(strings.TrimSpace(want), strings.TrimSpace(got)); diff != "" {
		t.Errorf("-want +got:\n%s\ngot:\n%s", diff, got)
	}
}

// Contains fails the test unless got holds each of the parts.
func Contains(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("no %q in:\n%.2000s", part, got)
		}
	}
}
