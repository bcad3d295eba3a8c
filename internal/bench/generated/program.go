// Package generated builds and runs programs around the code that xdescribe writes for a schema.
// That code is made anew for each run, so none of it is kept in the repository.
package generated

import (
	"bufio"
	"bytes"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"time"

	"github.com/xmlcomb/x/internal/generate"
	"github.com/xmlcomb/x/internal/schema"
)

// The work that a Process can time.
const (
	Decode    = "decode"
	Validate  = "validate"
	Unmarshal = "unmarshal"
)

//go:embed driver.go.txt
var driver []byte

var documentVariable = regexp.MustCompile(`(?m)^var (\w*Document) `)

// Build writes a module in dir for one root of a schema, and returns the path of its compiled program.
func Build(dir, schemaFile, root string) (program string, err error) {
	files, err := sources(schemaFile, root)
	if err != nil {
		return "", err
	}
	checkout, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/xmlcomb/x").Output()
	if err != nil {
		return "", fmt.Errorf("finding x, which needs the go command and this module's directory: %w", err)
	}
	checkout = bytes.TrimSpace(checkout)
	files["go.mod"] = fmt.Appendf(nil, "module measured\n\ngo 1.26.0\n\nrequire github.com/xmlcomb/x v0.0.0\n\nreplace github.com/xmlcomb/x => %q\n", checkout)
	files["go.sum"], err = os.ReadFile(filepath.Join(string(checkout), "go.sum"))
	for name, content := range files {
		path := filepath.Join(dir, name)
		err = errors.Join(err, os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, content, 0o666))
	}
	if err != nil {
		return "", err
	}
	program = filepath.Join(dir, "measured.exe")
	build := exec.Command("go", "build", "-mod=mod", "-o", program, ".")
	build.Dir = dir
	if out, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("compiling the code for %s: %w\n%s", schemaFile, err, out)
	}
	return program, nil
}

// sources returns the program's Go files, by their names.
func sources(schemaFile, root string) (map[string][]byte, error) {
	set, err := schema.Load([]string{schemaFile}, schema.Options{})
	if err != nil {
		return nil, err
	}
	described, err := generate.Source(set, generate.Options{Package: "described", Roots: []string{root}})
	if err != nil {
		return nil, err
	}
	variable := documentVariable.FindSubmatch(described)
	if variable == nil {
		return nil, errors.New("the generated code has no variable for the root")
	}
	return map[string][]byte{
		"main.go":                bytes.ReplaceAll(driver, []byte("ROOT"), variable[1]),
		"tagged.go":              taggedStructs(set, root),
		"described/described.go": described,
	}, nil
}

// A Process is a running program that holds one document. It times itself, so the pipe is not measured.
type Process struct {
	cmd *exec.Cmd
	in  io.WriteCloser
	out *bufio.Reader
}

// Start runs a program on a file. The caller must Close the process.
func Start(program, file string) (*Process, error) {
	cmd := exec.Command(program, file)
	cmd.Stderr = os.Stderr
	in, inErr := cmd.StdinPipe()
	out, outErr := cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr); err != nil {
		return nil, err
	}
	return &Process{cmd, in, bufio.NewReader(out)}, cmd.Start()
}

// Timer returns a function that does some work a number of times.
func (p *Process) Timer(work string) func(runs int) (time.Duration, error) {
	return func(runs int) (took time.Duration, err error) {
		_, err = fmt.Fprintln(p.in, work, runs)
		if err == nil {
			_, err = fmt.Fscanln(p.out, &took)
		}
		return took, err
	}
}

// Close ends the process.
func (p *Process) Close() error { return errors.Join(p.in.Close(), p.cmd.Wait()) }
