// Package cli is the command line that the examples share.
package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
)

// Main calls run on each file that the command line names ("-" is standard input), or on sample if
// it names none. The first error ends the program with status 1.
func Main(run func(io.Writer, io.Reader) error, sample string) {
	if len(os.Args) == 1 {
		exitOn(run(os.Stdout, strings.NewReader(sample)))
	}
	for _, path := range os.Args[1:] {
		exitOn(runFile(run, path))
	}
}

func runFile(run func(io.Writer, io.Reader) error, path string) error {
	if path == "-" {
		return run(os.Stdout, os.Stdin)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	return run(os.Stdout, file)
}

func exitOn(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
