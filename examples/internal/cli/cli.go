// Package cli is the command line that the examples share.
package cli

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
)

// Main calls run on each file that the command line names ("-" is standard input), or on sample if
// it names none, and prints what run wrote. The first error ends the program with status 1.
func Main(run func(*bytes.Buffer, io.Reader) error, sample string) {
	show := func(r io.Reader) {
		var out bytes.Buffer
		exitOn(run(&out, r))
		_, err := out.WriteTo(os.Stdout)
		exitOn(err)
	}
	if len(os.Args) == 1 {
		show(strings.NewReader(sample))
	}
	for _, path := range os.Args[1:] {
		if path == "-" {
			show(os.Stdin)
			continue
		}
		file, err := os.Open(path)
		exitOn(err)
		show(file)
		exitOn(file.Close())
	}
}

func exitOn(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
