// Wiki streams a MediaWiki dump from a plain, .gz or .bz2 file and prints a summary.
// On a terminal it shows its progress.
//
//	go run ./examples/wiki [FILE]
package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"io"
	"time"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/examples/internal/cli"
	"github.com/xmlcomb/x/examples/internal/progress"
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

func run(w *bytes.Buffer, r io.Reader) error {
	r, erase := progress.Show(r)
	defer erase()
	var (
		count, redirects, revisions, longest int
		total                                int64
		longestTitle                         string
		newest                               time.Time
	)
	for page, err := range pages.Stream(r, x.Decompress()) {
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
