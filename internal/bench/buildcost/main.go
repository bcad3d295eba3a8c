// Command buildcost measures what the compiler spends on a description of many nested types.
//
//	go run ./buildcost [-types 100] [-x DIR]
//
// It writes such a package, compiles it alone, and prints the CPU time and the peak memory.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

func main() {
	types := flag.Int("types", 100, "how many struct types to describe")
	checkout := flag.String("x", "../..", "the checkout of x to build against")
	flag.Parse()
	if err := run(*checkout, *types); err != nil {
		log.Fatal(err)
	}
}

func run(checkout string, types int) error {
	dir, err := os.MkdirTemp("", "buildcost")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // a temporary directory
	if err := writeModule(dir, checkout); err != nil {
		return err
	}
	// The first build compiles x. The second is what every build costs, whatever it describes.
	var usages [3]usage
	for i, count := range [...]int{1, 1, types} {
		usages[i], err = build(dir, count)
		if err != nil {
			return err
		}
	}
	base, full := usages[1], usages[2]
	fmt.Printf("%d types: %.1f s of CPU, %d MB at the peak; %.0f ms and %.1f MB a type\n",
		types, full.cpu.Seconds(), full.peak>>20,
		(full.cpu-base.cpu).Seconds()*1000/float64(types-1), float64(full.peak-base.peak)/(1<<20)/float64(types-1))
	return nil
}

func writeModule(dir, checkout string) error {
	checkout, err := filepath.Abs(checkout)
	if err != nil {
		return err
	}
	sums, err := os.ReadFile(filepath.Join(checkout, "go.sum"))
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(dir, "go.sum"), sums, 0o666); err != nil {
		return err
	}
	module := fmt.Sprintf("module described\n\ngo 1.26.0\n\nrequire github.com/xmlcomb/x v0.0.0\n\nreplace github.com/xmlcomb/x => %q\n", checkout)
	return os.WriteFile(filepath.Join(dir, "go.mod"), []byte(module), 0o666)
}

type usage struct {
	cpu  time.Duration
	peak int64 // bytes, where the system tells
}

func build(dir string, types int) (usage, error) {
	if err := os.WriteFile(filepath.Join(dir, "described.go"), source(types), 0o666); err != nil {
		return usage{}, err
	}
	cmd := exec.Command("go", "build", "-mod=mod", ".")
	cmd.Dir, cmd.Stderr = dir, os.Stderr
	if err := cmd.Run(); err != nil {
		return usage{}, err
	}
	return usage{cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), peakMemory(cmd.ProcessState)}, nil
}

// source describes types that each hold scalars, an optional record and a list of records.
func source(types int) []byte {
	var b bytes.Buffer
	// The time keeps the build cache from answering.
	fmt.Fprintf(&b, "// %d\npackage described\n\nimport \"github.com/xmlcomb/x\"\n\ntype T0 = string\n\nvar D0 = x.String\n", time.Now().UnixNano())
	for i := 1; i <= types; i++ {
		fmt.Fprintf(&b, `
type T%[1]d struct {
	ID   int
	Name string
	One  *T%[2]d
	All  []T%[2]d
}

var D%[1]d = x.Struct(func(v *T%[1]d) x.Fields {
	return x.Fields{
		x.Attr("id", x.Int).Into(&v.ID),
		x.Child("name", x.String).OrZero().Into(&v.Name),
		x.Optional(x.Child("one", D%[2]d)).Into(&v.One),
		x.Many(x.Child("item", D%[2]d)).Into(&v.All),
	}
})
`, i, i-1)
	}
	return b.Bytes()
}
