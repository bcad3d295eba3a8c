package scan

import (
	"context"
	"io"
	"math"
)

// Options configure one scan.
type Options struct {
	Mode     Mode
	Charset  string
	Entities map[string]string
	Fragment bool
	Limits   Limits
	// Context, if set, ends the scan at its next read, or one that blocks.
	Context context.Context
	// Wrap, if set, stands between the scanner and its reader. Offsets count what it delivers.
	Wrap func(io.Reader) io.Reader
}

// Mode is how much the scanner tolerates.
type Mode uint8

// The modes, which docs/input.md defines.
const (
	Default Mode = iota
	Strict
	Lenient
)

// Limits bound what a document may demand. A field that is not positive means its default.
type Limits struct {
	Depth, Attrs           int
	Name, Value, Expansion int64
}

const defaultValueLimit = 128 << 20

// MaxRecursion bounds recursion on the goroutine's stack, whatever the limits say.
const MaxRecursion = 100_000

// OrDefault fills in the defaults.
func (l Limits) OrDefault() Limits {
	// Far enough from overflow for the sums that use a limit.
	const ceiling = 1 << 60
	return Limits{
		Depth:     positiveOr(l.Depth, 10_000),
		Attrs:     positiveOr(l.Attrs, 10_000),
		Name:      min(positiveOr(l.Name, 64<<10), math.MaxInt32), // a name's length is kept in 32 bits
		Value:     min(positiveOr(l.Value, defaultValueLimit), ceiling),
		Expansion: min(positiveOr(l.Expansion, 1<<20), ceiling),
	}
}

// held bounds memory that is not one value: a whole tag, a DTD, the open elements.
func (l *Limits) held() int64 { return max(l.Value, defaultValueLimit) }

func positiveOr[N int | int64](n, fallback N) N {
	if n > 0 {
		return n
	}
	return fallback
}
