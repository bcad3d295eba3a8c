// Command bench measures x beside its peers and prints the results as Markdown.
//
// It reads real documents from the directory that X_CORPUS names, and
// generates its own if that is unset. The C peers take part if pkg-config and
// a compiler find them.
//
//	go run .
//	go run . -sections decode,encode -files osm,wiki -time 200ms
//	go run . -sections decode -chart speed.svg
//	go run . -sections decode -files rss -only x -cpuprofile cpu.out
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime/pprof"
	"slices"
	"strings"
	"time"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() (failure error) {
	var sectionNames, chosen []string
	for _, s := range sections {
		sectionNames = append(sectionNames, s.name)
	}
	r := &report{out: os.Stdout}
	listFlag(&chosen, "sections", "the tables to print", sectionNames)
	listFlag(&r.kinds, "files", "the documents for tables that have several", append(slices.Clip(checkedKinds), wide.kind))
	flag.DurationVar(&r.total, "time", 500*time.Millisecond, "how long to run each contender on each document")
	flag.IntVar(&r.rounds, "rounds", 9, "the number of turns into which that time is split")
	chart := flag.String("chart", "", "draw the decode section to this SVG `file`")
	bare := flag.Bool("bare", false, "print the sections without the method and the summary")
	flag.StringVar(&r.only, "only", "", "run only the contender of this `name`, for a profile")
	profile := flag.String("cpuprofile", "", "write a CPU profile to this `file`")
	flag.Parse()
	if len(chosen) == 0 {
		chosen = sectionNames
	}
	switch {
	case flag.NArg() > 0:
		return fmt.Errorf("unexpected argument %q; see -help", flag.Arg(0))
	case r.total <= 0 || r.rounds <= 0:
		return errors.New("-time and -rounds must be positive")
	case *chart != "" && !slices.Contains(chosen, "decode"):
		return errors.New("-chart needs the decode section")
	}

	if *profile != "" {
		stop, err := startProfile(*profile)
		if err != nil {
			return err
		}
		defer func() { failure = errors.Join(failure, stop()) }()
	}

	if !*bare {
		r.printMethod()
	}
	for _, s := range sections {
		if slices.Contains(chosen, s.name) {
			if err := s.run(r); err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
		}
	}
	if !*bare {
		r.printSummary()
	}
	if r.err != nil || *chart == "" {
		return r.err
	}
	return os.WriteFile(*chart, drawChart(r.decoded), 0o666)
}

func startProfile(path string) (stop func() error, err error) {
	f, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	if err := pprof.StartCPUProfile(f); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return func() error {
		pprof.StopCPUProfile()
		return f.Close()
	}, nil
}

// listFlag defines a flag whose value is some of the choices, with commas between them.
func listFlag(list *[]string, name, usage string, choices []string) {
	all := strings.Join(choices, ",")
	flag.Func(name, usage+": a `list` from "+all+" (default all)", func(value string) error {
		*list = strings.FieldsFunc(value, func(r rune) bool { return r == ',' })
		for _, item := range *list {
			if !slices.Contains(choices, item) {
				return fmt.Errorf("%q is none of %s", item, all)
			}
		}
		return nil
	})
}
