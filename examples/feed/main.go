// Feed reads RSS 2.0, RSS 1.0 and Atom into one type, with podcast extensions and the usual
// spellings of dates, and lists the items.
//
//	go run ./examples/feed [FILE]
package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"io"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/examples/internal/cli"
)

func run(w *bytes.Buffer, r io.Reader) error {
	f, err := feed.Decode(r, x.Lenient())
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "%s <%s>, items: %d\n", f.Title, f.Link, len(f.Items))
	for _, item := range f.Items {
		fmt.Fprintf(w, "- %s\n", item.Title)
		for _, detail := range [][2]string{
			{"date", item.Date.String()}, {"by", item.Author}, {"link", item.Link},
			{"media", item.Media}, {"length", item.Duration}, {"about", item.Summary},
		} {
			if detail[1] != "" {
				fmt.Fprintf(w, "  %-6s %.200s\n", detail[0], detail[1])
			}
		}
	}
	return nil
}

//go:embed podcast.xml
var sample string

func main() { cli.Main(run, sample) }
