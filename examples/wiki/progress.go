package main

import (
	"fmt"
	"io"
	"os"
)

// progress is a reader that shows how much of it has been read, on one line of a terminal.
type progress struct {
	source     io.Reader
	terminal   io.Writer
	read, size int64 // size is 0 for a pipe
	shown      string
}

func isTerminal(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

func newProgress(terminal io.Writer, source io.Reader) *progress {
	p := &progress{source: source, terminal: terminal}
	if file, ok := source.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			p.size = info.Size()
		}
	}
	return p
}

func (p *progress) Read(buffer []byte) (int, error) {
	n, err := p.source.Read(buffer)
	p.read += int64(n)
	line := fmt.Sprintf("%d MB", p.read/1e6)
	if p.size > 0 {
		line += fmt.Sprintf(", %d%%", 100*p.read/p.size)
	}
	if line != p.shown {
		p.shown = line
		_, _ = fmt.Fprint(p.terminal, "\r", line)
	}
	return n, err
}

func (p *progress) erase() { _, _ = fmt.Fprintf(p.terminal, "\r%*s\r", len(p.shown), "") }
