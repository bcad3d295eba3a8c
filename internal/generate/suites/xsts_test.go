package suites

import (
	"archive/tar"
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xmlcomb/x/internal/schema"
)

var groupCount = flag.Int("groups", 200, "how many of the suite's groups to run, or 0 for all")

// group is the instance cases that share their schemas.
type group struct {
	set, name string
	schemas   []string
	instances []instance
}

type instance struct {
	file  string
	valid bool
}

// suite is a run of the W3C's suite, which is held in memory.
type suite struct {
	*testing.T
	files map[string][]byte
	dir   string
	// valid and invalid are by the source of the cases, and under "all".
	valid, invalid map[string]tally
	// unjudged counts the valid documents that xmllint refuses as they are.
	unjudged int
}

// TestSuite wants valid documents read and written back whole and valid, and invalid ones refused.
func TestSuite(t *testing.T) {
	archive := filepath.Join(need(t, "X_CONFORMANCE", "xz", "xmllint"), "xsts.tar.xz")
	s := &suite{T: t, files: unpack(t, archive), dir: t.TempDir(), valid: map[string]tally{}, invalid: map[string]tally{}}
	for _, g := range s.chosenGroups() {
		guarded(t, g.set+"/"+g.name, func() { s.run(g) })
	}
	for _, source := range slices.Sorted(maps.Keys(s.valid)) {
		t.Logf("%s: valid and written back, %v; invalid and refused, %v", source, s.valid[source], s.invalid[source])
	}
	t.Logf("xmllint refuses or cannot judge %d of the valid documents, so what was written for those was only read back", s.unjudged)
	if s.valid["all"].share() < 0.97 || s.invalid["all"].share() < 0.95 {
		t.Error("want 97% of the valid documents and 95% of the invalid ones")
	}
}

func unpack(t *testing.T, archive string) map[string][]byte {
	content, err := exec.Command("xz", "--decompress", "--stdout", archive).Output()
	if err != nil {
		t.Fatalf("xz %s: %v", archive, err)
	}
	files := make(map[string][]byte)
	rest := bytes.NewReader(content)
	for r := tar.NewReader(rest); ; {
		header, err := r.Next()
		if errors.Is(err, io.EOF) {
			return files
		}
		if err != nil {
			t.Fatal(err)
		}
		files[strings.TrimPrefix(header.Name, "xsts/")] = content[len(content)-rest.Len():][:header.Size]
	}
}

func (s *suite) chosenGroups() (groups []group) {
	matches := matcher()
	for _, row := range table(s.files["cases.tsv"]) {
		set, name, kind, schemas, file, expected := row[0], row[1], row[2], strings.Fields(row[3]), row[4], row[5]
		if kind != "instance" || !matches(set+"/"+name) {
			continue
		}
		if len(groups) == 0 || groups[len(groups)-1].name != name || !slices.Equal(groups[len(groups)-1].schemas, schemas) {
			groups = append(groups, group{set: set, name: name, schemas: schemas})
		}
		g := &groups[len(groups)-1]
		g.instances = append(g.instances, instance{file, expected == "valid"})
	}
	if *groupCount == 0 || *groupCount >= len(groups) {
		return groups
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(groups), func(i, j int) { groups[i], groups[j] = groups[j], groups[i] })
	return groups[:*groupCount]
}

// readFile serves a schema document from memory, and puts it on the disk for xmllint.
func (s *suite) readFile(path string) ([]byte, error) {
	name, _ := filepath.Rel(s.dir, path)
	content, ok := s.files[filepath.ToSlash(name)]
	if !ok {
		return nil, &fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist}
	}
	writeFile(s.T, path, content)
	return content, nil
}

func (s *suite) run(g group) {
	var paths []string
	for _, name := range g.schemas {
		paths = append(paths, filepath.Join(s.dir, name))
	}
	set, err := schema.Load(paths, schema.Options{ReadFile: s.readFile})
	if err != nil {
		for _, c := range g.instances {
			s.count(g, c, fmt.Errorf("loading: %w", err))
		}
		return
	}
	d := describe(set)
	var rewritten []instance
	var pairs [][]byte // each original, and what was written for it
	for _, c := range g.instances {
		written, err := s.try(d, c)
		if written == nil {
			s.count(g, c, err)
			continue
		}
		rewritten, pairs = append(rewritten, c), append(pairs, s.files[c.file], written)
	}
	if len(rewritten) == 0 {
		return
	}
	verdicts := xmllint(s.T, s.dir, paths[0], pairs)
	for i, c := range rewritten {
		var err error
		if original, written := verdicts[2*i], verdicts[2*i+1]; !original.valid {
			s.unjudged++
		} else if !written.valid {
			err = fmt.Errorf("written invalid: %s", written.messages)
		}
		s.count(g, c, err)
	}
}

// try returns what is written for a valid document. Its error says why the case fails.
func (s *suite) try(descriptions described, c instance) (written []byte, err error) {
	document := s.files[c.file]
	d, err := descriptions.of(document)
	if !c.valid && errors.Is(err, errNoSuchRoot) {
		return nil, nil
	}
	if err != nil {
		return nil, fmt.Errorf("describing: %w", err)
	}
	value, err := decode(s.T, c.file, d, document)
	switch {
	case !c.valid && err == nil:
		return nil, errors.New("accepted")
	case !c.valid:
		return nil, nil
	case err != nil:
		return nil, fmt.Errorf("refused: %w", err)
	}
	written, err = d.Append(nil, value)
	if err != nil {
		return nil, fmt.Errorf("writing: %w", err)
	}
	if _, err := d.DecodeBytes(written); err != nil {
		return nil, fmt.Errorf("reading back: %w", err)
	}
	if err := descriptions.firstLoss(document, written); err != nil {
		return nil, fmt.Errorf("changed: %w", err)
	}
	return written, nil
}

func (s *suite) count(g group, c instance, failure error) {
	tallies, kind := s.invalid, "invalid"
	if c.valid {
		tallies, kind = s.valid, "valid"
	}
	source, _, _ := strings.Cut(g.set, "/")
	for _, key := range []string{"all", source} {
		n := tallies[key]
		n.add(failure == nil)
		tallies[key] = n
	}
	if failure != nil {
		message := strings.ReplaceAll(failure.Error(), s.dir+string(filepath.Separator), "")
		s.Logf("%s/%s\t%s\t%s\t%s", g.set, g.name, kind, c.file, strings.Join(strings.Fields(message), " "))
	}
}
