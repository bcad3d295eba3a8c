// Package unpack reads input that may be compressed.
package unpack

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"fmt"
	"io"
	"strings"

	"github.com/xmlcomb/x/internal/scan"
)

// Formats that NewReader knows.
const (
	gzipMagic  = "\x1f\x8b"
	bzip2Magic = "BZh"
)

// bufferSize is that of the reads of compressed input.
const bufferSize = 64 << 10

// reader decides what its source is on the first Read.
type reader struct {
	source io.Reader
	// format is empty for input that passes through.
	format string
	text   io.Reader
	// sourceErr tells the source's own error from one of the data.
	sourceErr error
}

// NewReader returns a reader of what r holds, decompressed if it starts as gzip or bzip2 does.
func NewReader(r io.Reader) io.Reader { return &reader{source: r} }

func (r *reader) Read(p []byte) (int, error) {
	if r.text == nil {
		return r.readFirst(p)
	}
	n, err := r.text.Read(p)
	return n, r.explain(err)
}

// readFirst reads until the format is known. It waits for no more, since a connection may have no more.
func (r *reader) readFirst(p []byte) (int, error) {
	first := make([]byte, 0, max(len(p), len(bzip2Magic)))
	var err error
	for err == nil && isUndecided(first) {
		var n int
		n, err = scan.ReadSome(r.source, first[len(first):cap(first)])
		first = first[:len(first)+n]
	}
	r.sourceErr = err
	r.text = io.MultiReader(bytes.NewReader(first), readFunc(r.readSource))
	switch {
	case bytes.HasPrefix(first, []byte(gzipMagic)):
		r.format = "gzip"
		r.text = newGzipReader(bufio.NewReaderSize(r.text, bufferSize))
	case bytes.HasPrefix(first, []byte(bzip2Magic)):
		r.format = "bzip2"
		r.text = bzip2.NewReader(bufio.NewReaderSize(r.text, bufferSize))
	}
	return r.Read(p)
}

func isUndecided(first []byte) bool {
	return len(first) < len(gzipMagic) && strings.HasPrefix(gzipMagic, string(first)) ||
		len(first) < len(bzip2Magic) && strings.HasPrefix(bzip2Magic, string(first))
}

func (r *reader) readSource(p []byte) (int, error) {
	if r.sourceErr != nil {
		return 0, r.sourceErr
	}
	var n int
	n, r.sourceErr = scan.ReadSome(r.source, p)
	return n, r.sourceErr
}

func newGzipReader(compressed io.Reader) io.Reader {
	text, err := gzip.NewReader(compressed)
	if err != nil {
		return readFunc(func([]byte) (int, error) { return 0, err })
	}
	return text
}

// explain says what an error of the decompressor means.
//
//nolint:errorlint // the decompressors return these errors as they are
func (r *reader) explain(err error) error {
	switch {
	case err == nil || err == io.EOF || r.format == "" || err == r.sourceErr:
		return err
	case err == io.ErrUnexpectedEOF:
		return fmt.Errorf("the %s data is cut short: %w", r.format, err)
	}
	return fmt.Errorf("the %s data is damaged: %w", r.format, err)
}

type readFunc func([]byte) (int, error)

func (f readFunc) Read(p []byte) (int, error) { return f(p) }
