package doctest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// dispatcher runs the statements, or the tests, of the program that $DOCTEST names.
const dispatcher = `package main

import (
	"log"
	"os"
	"regexp"
	"testing"
%s)

func statements(run func() error) {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func tests(list []testing.InternalTest) { testing.Main(regexp.MatchString, list, nil, nil) }

func main() {
	switch os.Getenv("DOCTEST") {
%s	default:
		log.Fatal("no such program")
	}
}
`

// build compiles all the programs into one executable. An overlay puts them in the module, with
// its dependencies, and leaves the checkout untouched.
func build(t *testing.T, programs []*program) (executable string, err error) {
	dir, virtual := t.TempDir(), filepath.Join(root(t), "internal", "doctest", "pages")
	overlay := map[string]string{}
	add := func(name, source string) {
		overlay[filepath.Join(virtual, name)] = writeFile(t, dir, name, source)
	}
	var imports, cases strings.Builder
	for i, p := range programs {
		add(fmt.Sprintf("p%d/page.go", i), p.source())
		fmt.Fprintf(&imports, "p%d \"%s/internal/doctest/pages/p%[1]d\"\n", i, module)
		fmt.Fprintf(&cases, "case \"%d\": statements(p%[1]d.RunBlocks)\n", i)
		for j, b := range p.blocks {
			fmt.Fprintf(&cases, "case \"%d.%d\": tests([]testing.InternalTest{", i, j)
			for _, name := range b.tests() {
				fmt.Fprintf(&cases, "{Name: %q, F: p%d.%[1]s}, ", name, i)
			}
			cases.WriteString("})\n")
		}
	}
	add("main.go", fmt.Sprintf(dispatcher, &imports, &cases))
	config, err := json.Marshal(map[string]map[string]string{"Replace": overlay})
	if err != nil {
		return "", err
	}
	executable = filepath.Join(dir, "pages.exe")
	command := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-ldflags=-s -w",
		"-overlay", writeFile(t, dir, "overlay.json", string(config)), "-o", executable, "./pages")
	if out, err := command.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, out)
	}
	return executable, nil
}

// check runs p, which is the index'th program of the executable, and compares what it prints with its page.
func (p *program) check(t *testing.T, executable string, index int) error {
	dir := t.TempDir()
	for name, content := range p.page.files {
		writeFile(t, dir, name, content)
	}
	run := func(name string) (string, error) {
		var stdout, stderr bytes.Buffer
		command := exec.CommandContext(t.Context(), executable)
		command.Dir, command.Stdout, command.Stderr = dir, &stdout, &stderr
		command.Env = append(os.Environ(), "DOCTEST="+name, "RAPID_SEED=1")
		if err := command.Run(); err != nil {
			return stdout.String(), fmt.Errorf("%w\n%s", err, &stderr)
		}
		return stdout.String(), nil
	}
	stdout, err := run(fmt.Sprint(index))
	printed := strings.Split(stdout, separator)[1:]
	if err != nil || len(printed) != len(p.blocks) {
		line := p.blocks[max(len(printed)-1, 0)].line
		return errors.Join(fmt.Errorf("%s:%d: the program stopped here", p.page.path, line), err)
	}
	var faults []error
	for j, b := range p.blocks {
		fault := func(format string, args ...any) {
			faults = append(faults, fmt.Errorf("%s:%d: %s", p.page.path, b.line, fmt.Sprintf(format, args...)))
		}
		if len(b.tests()) == 0 {
			if b.hasOutput && !matches(b.output, printed[j]) {
				fault("printed\n%s\nbut the page shows\n%s", printed[j], b.output)
			}
			continue
		}
		switch log, err := run(fmt.Sprintf("%d.%d", index, j)); {
		case !b.hasOutput && err != nil:
			fault("the test fails: %v\n%s", err, log)
		case b.hasOutput && err == nil:
			fault("the test passes, but the page shows a failure")
		case b.hasOutput && !matches("…"+unindent(b.output)+"…", unindent(log)):
			fault("the test logs\n%s\nbut the page shows\n%s", log, b.output)
		}
	}
	return errors.Join(faults...)
}

func matches(shown, printed string) bool {
	pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(shown)), "…", ".*")
	return regexp.MustCompile(`(?s)^` + pattern + `$`).MatchString(strings.TrimSpace(printed))
}

// unindent makes every run of white space, of which go-cmp varies the kind, one space.
func unindent(text string) string { return strings.Join(strings.Fields(text), " ") }

func writeFile(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600)); err != nil {
		t.Fatal(err)
	}
	return path
}

func root(t *testing.T) string {
	t.Helper()
	dir, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	return dir
}
