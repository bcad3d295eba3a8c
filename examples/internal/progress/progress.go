// Package progress shows how much of an input has been read.
package progress

import (
	"fmt"
	"io"
	"os"
)

// Show returns a reader of r that keeps a line up to date on standard error, if that is a terminal,
// and a function that erases the line. It counts the bytes of r, so it suits compressed input too.
func Show(r io.Reader) (_ io.Reader, erase func()) {
	info, err := os.Stderr.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return r, func() {}
	}
	m := newMeter(os.Stderr, r)
	return m, m.erase
}

type meter struct {
	source     io.Reader
	terminal   io.Writer
	read, size int64 // size is 0 for a pipe
	shown      string
}

func newMeter(terminal io.Writer, source io.Reader) *meter {
	m := &meter{source: source, terminal: terminal}
	if file, ok := source.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			m.size = info.Size()
		}
	}
	return m
}

func (m *meter) Read(buffer []byte) (int, error) {
	n, err := m.source.Read(buffer)
	m.read += int64(n)
	line := fmt.Sprintf("%d MB", m.read/1e6)
	if m.size > 0 {
		line += fmt.Sprintf(", %d%%", 100*m.read/m.size)
	}
	if line != m.shown {
		m.shown = line
		_, _ = fmt.Fprint(m.terminal, "\r", line)
	}
	return n, err
}

func (m *meter) erase() { _, _ = fmt.Fprintf(m.terminal, "\r%*s\r", len(m.shown), "") }
