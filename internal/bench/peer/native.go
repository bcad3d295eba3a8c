package peer

import (
	"bufio"
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

//go:embed c
var sources embed.FS

// A Library is a C or C++ parser. It runs in a process of its own, which times
// itself, so neither cgo nor the pipe is measured.
type Library struct {
	Name string
	// Unchecked says what it lets pass, or leaves undone.
	Unchecked string

	pkg, compiler, source string
}

// Libraries are the native peers for checking.
var Libraries = []Library{
	{"libxml2", "nothing", "libxml-2.0", "cc", "libxml2.c"},
	{"expat", "nothing", "expat", "cc", "expat.c"},
	{"pugixml", "UTF-8, characters, most of the name rules, repeated attributes, unknown references, namespaces, several roots; it builds a tree",
		"pugixml", "c++", "pugixml.cpp"},
}

// ErrNotInstalled means that a library or the tools to build with it are missing.
var ErrNotInstalled = errors.New("not installed")

// A Program is a library's compiled driver.
type Program struct {
	Library
	Version string
	path    string
}

// Build compiles the library's driver in a new directory under dir.
func (l Library) Build(dir string) (Program, error) {
	if _, err := exec.LookPath(l.compiler); err != nil {
		return Program{}, fmt.Errorf("%s is %w", l.compiler, ErrNotInstalled)
	}
	version, versionErr := exec.Command("pkg-config", "--modversion", l.pkg).Output()
	flags, flagsErr := exec.Command("pkg-config", "--cflags", "--libs", l.pkg).Output()
	if versionErr != nil || flagsErr != nil {
		return Program{}, fmt.Errorf("pkg-config or its package %s is %w", l.pkg, ErrNotInstalled)
	}
	dir = filepath.Join(dir, l.Name)
	if err := os.CopyFS(dir, sources); err != nil {
		return Program{}, err
	}
	p := Program{l, string(bytes.TrimSpace(version)), filepath.Join(dir, l.Name)}
	args := append([]string{"-O2", "-o", p.path, filepath.Join(dir, "c", l.source)}, strings.Fields(string(flags))...)
	if out, err := exec.Command(l.compiler, args...).CombinedOutput(); err != nil {
		return Program{}, fmt.Errorf("compiling %s: %w\n%s", l.source, err, out)
	}
	return p, nil
}

// A Process is a running driver that holds one document.
type Process struct {
	// Elements is how many the library found, or -1 if it refused the document.
	Elements int

	cmd *exec.Cmd
	in  io.WriteCloser
	out *bufio.Reader
}

// Start runs the driver and hands it doc. The caller must Close the process.
func (p Program) Start(doc []byte) (*Process, error) {
	cmd := exec.Command(p.path)
	in, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	out, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	process := &Process{cmd: cmd, in: in, out: bufio.NewReader(out)}
	elements, err := process.ask("%d\n%s", len(doc), doc)
	if err != nil {
		return nil, errors.Join(err, process.Close())
	}
	process.Elements = int(elements)
	return process, nil
}

// Time parses the document the given number of times.
func (p *Process) Time(runs int) (time.Duration, error) {
	nanoseconds, err := p.ask("%d\n", runs)
	return time.Duration(nanoseconds), err
}

func (p *Process) ask(format string, args ...any) (answer int64, err error) {
	_, err = fmt.Fprintf(p.in, format, args...)
	if err == nil {
		_, err = fmt.Fscanln(p.out, &answer)
	}
	if err != nil {
		return 0, fmt.Errorf("%s stopped: %w", filepath.Base(p.cmd.Path), err)
	}
	return answer, nil
}

// Close ends the process.
func (p *Process) Close() error { return errors.Join(p.in.Close(), p.cmd.Wait()) }
