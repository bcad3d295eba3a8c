package infer_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xmlcomb/x/internal/infer"
)

// TestSamplesAreWrittenBackWhole compiles a program for each awkward sample, for each document of
// X_CORPUS and for each family of X_SCHEMAS. All of them take some minutes.
func TestSamplesAreWrittenBackWhole(t *testing.T) {
	if os.Getenv("X_LONG") == "" || testing.Short() {
		t.Skip("it needs X_LONG=1")
	}
	glob := func(dir, pattern string) []string {
		if dir == "" {
			return nil
		}
		return must(filepath.Glob(filepath.Join(must(filepath.Abs(dir)), pattern)))
	}
	corpus := os.Getenv("X_CORPUS")
	for _, file := range slices.Concat(glob("testdata", "odd/*"), glob(corpus, "*.xml"), glob(corpus, "small/*")) {
		t.Run(filepath.Base(file), func(t *testing.T) { checkSamples(t, []string{file}) })
	}
	for _, dir := range glob(os.Getenv("X_SCHEMAS"), "*/instances") {
		t.Run(filepath.Base(filepath.Dir(dir)), func(t *testing.T) { checkSamples(t, glob(dir, "*")) })
	}
}

func checkSamples(t *testing.T, samples []string) {
	dir := t.TempDir()
	writeModule(t, dir, samples)
	run := exec.Command("go", "run", "-mod=mod", ".")
	run.Dir = dir
	out, err := run.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for i, sample := range samples {
		written, err := os.ReadFile(filepath.Join(dir, fmt.Sprint(i)))
		if err != nil {
			t.Errorf("%s was not written:\n%s", sample, out)
		} else if diff := difference(t, must(os.ReadFile(sample)), written); diff != "" {
			t.Errorf("%s:\n%.1500s", sample, diff)
		}
	}
}

const copier = `package main

import "github.com/xmlcomb/x"

func copyBy[T any](d x.Decoder[T], from, to string) {
	v, err := d.DecodeFile(from, x.RejectUnknown())
	if err == nil {
		err = d.EncodeFile(to, v)
	}
	if err != nil {
		println(err.Error())
	}
}
`

// writeModule writes a program that copies each sample by whichever document reads it.
func writeModule(t *testing.T, dir string, samples []string) {
	root, source := must(filepath.Abs("../..")), string(must(infer.Generate("main", nil, samples)))
	var calls strings.Builder
	for _, document := range regexp.MustCompile(`// (\S+) reads and writes`).FindAllStringSubmatch(source, -1) {
		for i, sample := range samples {
			fmt.Fprintf(&calls, "copyBy(%s, %q, \"%d\")\n", document[1], sample, i)
		}
	}
	write := func(name, text string) error { return os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666) }
	err := errors.Join(
		write("go.mod", "module samples\ngo 1.26.0\nrequire github.com/xmlcomb/x v0.0.0\nreplace github.com/xmlcomb/x => "+root),
		write("go.sum", string(must(os.ReadFile(filepath.Join(root, "go.sum"))))),
		write("inferred.go", source),
		write("main.go", copier+"func main() {\n"+calls.String()+"}\n"))
	if err != nil {
		t.Fatal(err)
	}
}
