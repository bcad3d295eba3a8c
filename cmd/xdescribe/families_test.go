package main

import (
	"bytes"
	"encoding/xml"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/goname"
)

var (
	families = flag.String("families", "", "compile and run the code for the schemas in $X_SCHEMAS whose names match this `expression`")
	keep     = flag.String("keep", "", "make the module of generated code in this `directory`, and leave it there")
)

// module is a user's module, which depends on this checkout.
type module struct {
	*testing.T
	dir string
}

func newModule(t *testing.T) module {
	m := module{t, *keep}
	if m.dir == "" {
		m.dir = t.TempDir()
	}
	checkout, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	_, requirements, _ := strings.Cut(m.read(filepath.Join(checkout, "go.mod")), "\n")
	m.write("go.mod", "module user\n"+requirements+"require github.com/xmlcomb/x v0.0.0\nreplace github.com/xmlcomb/x => "+strconv.Quote(checkout)+"\n")
	m.write("go.sum", m.read(filepath.Join(checkout, "go.sum")))
	return m
}

func (m module) read(path string) string {
	m.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		m.Fatal(err)
	}
	return string(data)
}

func (m module) write(name, content string) {
	m.Helper()
	path := filepath.Join(m.dir, name)
	err := os.MkdirAll(filepath.Dir(path), 0o777)
	if err == nil {
		err = os.WriteFile(path, []byte(content), 0o666)
	}
	if err != nil {
		m.Fatal(err)
	}
}

// generate writes a package, and returns its source.
func (m module) generate(pkg string, args ...string) string {
	m.Helper()
	var source, complaints bytes.Buffer
	if run(append([]string{"-package", pkg}, args...), &source, &complaints) != 0 {
		m.Fatal(&complaints)
	}
	m.write(pkg+"/generated.go", source.String())
	return source.String()
}

func (m module) goCommand(args ...string) *os.ProcessState {
	m.Helper()
	command := exec.Command("go", args...)
	command.Dir, command.Env = m.dir, append(os.Environ(), "GOWORK=off")
	out, err := command.CombinedOutput()
	if err != nil {
		m.Fatalf("go %s: %v\n%s", strings.Join(args, " "), err, out)
	}
	m.Logf("%s", out)
	return command.ProcessState
}

// TestFamilies compiles the code for real schemas, and puts their documents through it.
func TestFamilies(t *testing.T) {
	dir := os.Getenv("X_SCHEMAS")
	if *families == "" || dir == "" {
		t.Skip("needs -families and X_SCHEMAS")
	}
	m := newModule(t)
	var imports, calls strings.Builder
	for _, line := range strings.Split(strings.TrimSpace(m.read(filepath.Join(dir, "index.tsv"))), "\n")[1:] {
		columns := strings.Split(line, "\t")
		if !regexp.MustCompile(*families).MatchString(columns[0]) {
			continue
		}
		pkg, schema := strings.ReplaceAll(columns[0], "-", ""), filepath.Join(dir, columns[1])
		source := m.generate(pkg, schema)
		fmt.Fprintf(&imports, "\t\"user/%s\"\n", pkg)
		instances, _ := filepath.Glob(filepath.Join(dir, columns[0], "instances", "*"))
		for i, file := range instances {
			root, from := rootOf(t, file), pkg
			variable := goname.Exported(root.Local) + "Document"
			if !strings.Contains(source, "var "+variable+" ") {
				from = fmt.Sprint(pkg, "root", i)
				m.generate(from, "-root", "{"+root.Space+"}"+root.Local, schema)
				fmt.Fprintf(&imports, "\t\"user/%s\"\n", from)
			}
			fmt.Fprintf(&calls, "\tcheck(t, %q, %s.%s, %q, %q)\n", from+"."+variable, from, variable, schema, file)
		}
	}
	m.write("all_test.go", "package user\n\nimport (\n\t\"testing\"\n"+imports.String()+")\n\nfunc TestAll(t *testing.T) {\n"+calls.String()+"}\n")
	m.write("check_test.go", m.read("testdata/check_test.go"))
	m.goCommand("test", "-vet=off", "-count=1", ".", "-rapid.checks=10", "-rapid.seed=1", "-rapid.nofailfile", "-rapid.shrinktime=2s")
	t.Logf("%d documents", strings.Count(calls.String(), "\n"))
}

func rootOf(t *testing.T, path string) xml.Name {
	root, err := x.Child("*", x.Tree).DecodeFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return root.Name
}
