// Wiki streams a MediaWiki dump from a plain, .gz or .bz2 file and prints a summary.
// On a terminal it shows its progress.
//
//	go run ./examples/wiki [FILE]
package main

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	_ "embed"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/examples/internal/cli"
)

// Page is a page and its history.
type Page struct {
	Title     string
	Redirect  *struct{}
	Revisions []Revision
}

// Revision keeps only the size of its text: one page's history can run to gigabytes.
type Revision struct {
	Time time.Time
	Size int
}

var size = x.Convert(x.String, func(text string) (int, error) { return len(text), nil }, nil)

var revision = x.Child("revision", x.Struct(func(r *Revision) x.Fields {
	return x.Fields{
		x.Child("timestamp", x.DateTime).Into(&r.Time),
		x.Child("text", size).OrZero().Into(&r.Size),
	}
}))

var pages = x.Path("mediawiki", x.Child("page", x.Struct(func(p *Page) x.Fields {
	return x.Fields{
		x.Child("title", x.String).Into(&p.Title),
		x.Optional(x.Child("redirect", x.Ignore)).Into(&p.Redirect),
		x.Many(revision).Into(&p.Revisions),
	}
})))

// unpack goes by the first bytes, so it works on a pipe too.
func unpack(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	magic, err := buffered.Peek(3)
	switch {
	case err != nil && err != io.EOF:
		return nil, err
	case strings.HasPrefix(string(magic), "\x1f\x8b"):
		return gzip.NewReader(buffered)
	case string(magic) == "BZh":
		return bzip2.NewReader(buffered), nil
	}
	return buffered, nil
}

func run(w *bytes.Buffer, r io.Reader) error {
	if isTerminal(os.Stderr) {
		meter := newProgress(os.Stderr, r)
		defer meter.erase()
		r = meter
	}
	r, err := unpack(r)
	if err != nil {
		return err
	}
	var (
		count, redirects, revisions, longest int
		total                                int64
		longestTitle                         string
		newest                               time.Time
	)
	for page, err := range pages.Stream(r) {
		if err != nil {
			return err
		}
		count++
		if page.Redirect != nil {
			redirects++
		}
		for _, rev := range page.Revisions {
			revisions++
			total += int64(rev.Size)
			if rev.Size > longest {
				longest, longestTitle = rev.Size, page.Title
			}
			if rev.Time.After(newest) {
				newest = rev.Time
			}
		}
	}
	fmt.Fprintf(w, "pages:     %d (redirects: %d)\nrevisions: %d, with %d bytes of text\n", count, redirects, revisions, total)
	if longest > 0 {
		fmt.Fprintf(w, "longest:   %s, %d bytes\nnewest:    %s\n", longestTitle, longest, newest.Format(time.RFC3339))
	}
	return nil
}

//go:embed dump.xml
var sample string

func main() { cli.Main(run, sample) }
