package suites

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/generate"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/schema"
)

var match = flag.String("match", "", "run only the groups or documents that match this `regexp`")

func matcher() func(name string) bool { return regexp.MustCompile(*match).MatchString }

// need returns the directory that a variable names. It skips the test without that, or without the commands.
func need(t *testing.T, variable string, commands ...string) string {
	if testing.Short() {
		t.Skip("it starts other programs")
	}
	for _, command := range commands {
		if _, err := exec.LookPath(command); err != nil {
			t.Skipf("%s is not installed", command)
		}
	}
	dir := os.Getenv(variable)
	if dir == "" {
		t.Skipf("%s is not set", variable)
	}
	return dir
}

// table returns the rows of tab-separated text, less its head.
func table(text []byte) (rows [][]string) {
	for line := range strings.Lines(string(text)) {
		rows = append(rows, strings.Split(strings.TrimRight(line, "\r\n"), "\t"))
	}
	return rows[1:]
}

func writeFile(t *testing.T, path string, content []byte) {
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, content, 0o600)); err != nil {
		t.Fatal(err)
	}
}

// guarded runs f, and makes a panic fail the test without ending the run.
func guarded(t *testing.T, name string, f func()) {
	defer func() {
		if r := recover(); r != nil {
			t.Errorf("%s: panic: %v\n%s", name, r, debug.Stack())
		}
	}()
	f()
}

// errNoSuchRoot says that a schema does not allow a document's root.
var errNoSuchRoot = errors.New("no global element that can be a root has this name")

// described makes the descriptions of a schema as xdescribe does with -root and no other flag.
type described struct {
	defaults
	set    *schema.Set
	byRoot map[xml.Name]x.Decoder[any]
}

func describe(set *schema.Set) described {
	return described{defaultsOf(set), set, make(map[xml.Name]x.Decoder[any])}
}

// of returns the description for the root of a document.
func (d described) of(document []byte) (x.Decoder[any], error) {
	var none x.Decoder[any]
	s := scan.NewString(string(document), &scan.Options{})
	defer s.Release()
	if s.NextTag() != scan.Start {
		return none, fmt.Errorf("%w: %v", errNoSuchRoot, s.Err())
	}
	root := xml.Name{Space: s.Space(), Local: string(s.Local())}
	if found, ok := d.byRoot[root]; ok {
		return found, nil
	}
	if !slices.ContainsFunc(d.set.Elements, func(e *schema.Element) bool { return e.Name == root && !e.Abstract }) {
		return none, fmt.Errorf("%s: %w", root.Local, errNoSuchRoot)
	}
	all, err := generate.Documents(d.set, generate.Options{Roots: []string{"{" + root.Space + "}" + root.Local}})
	if err != nil && strings.Contains(err.Error(), "cannot be a root") {
		return none, fmt.Errorf("%w: %w", errNoSuchRoot, err)
	}
	if err != nil {
		return none, err
	}
	d.byRoot[root] = all[root]
	return all[root], all[root].Err()
}

// decode reads a document, and holds Validate to the same verdict.
func decode(t *testing.T, name string, d x.Decoder[any], document []byte) (any, error) {
	value, err := d.DecodeBytes(document)
	if verdict := d.Validate(bytes.NewReader(document)); (verdict == nil) != (err == nil) {
		t.Errorf("%s: Decode gives %v, but Validate gives %v", name, err, verdict)
	}
	return value, err
}

// verdict is xmllint's on one document.
type verdict struct {
	valid    bool
	messages string
}

// xmllint validates documents in one run, in a scratch directory. If it cannot use the schema, none is valid.
// Nor is any if it takes too long, as it does to compile some content models.
func xmllint(t *testing.T, dir, schemaFile string, documents [][]byte) []verdict {
	args := []string{"--nonet", "--nocatalogs", "--noout", "--schema", schemaFile}
	name := func(i int) string { return "document-" + strconv.Itoa(i) }
	for i, document := range documents {
		writeFile(t, filepath.Join(dir, name(i)), document)
		args = append(args, name(i))
	}
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second+time.Duration(len(documents))*time.Second/10)
	defer cancel()
	command := exec.CommandContext(ctx, "xmllint", args...)
	command.Dir = dir
	output, err := command.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		t.Fatal(err)
	}
	verdicts := make([]verdict, len(documents))
	for _, line := range documentLine.FindAllStringSubmatch(string(output), -1) {
		i, _ := strconv.Atoi(line[1])
		verdicts[i].valid = line[2] == " validates"
		verdicts[i].messages += line[2] + "\n"
	}
	return verdicts
}

var documentLine = regexp.MustCompile(`(?m)^document-(\d+)(.*)$`)

// tally counts cases, and those that came out right.
type tally struct{ right, all int }

func (c tally) share() float64 { return float64(c.right) / float64(c.all) }

func (c tally) String() string {
	return fmt.Sprintf("%d of %d (%.2f%%)", c.right, c.all, 100*c.share())
}

func (c *tally) add(right bool) {
	c.all++
	if right {
		c.right++
	}
}
