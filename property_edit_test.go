package x_test

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/xmlcomb/x/xtest"
)

var (
	editedDescriptions = flag.Int("edit.descriptions", 60, "how many random descriptions the laws of Edit are checked on")
	firstEdited        = flag.Int("edit.first", 0, "the seed of the first of them")
)

// verdict is a test that keeps its errors.
type verdict struct {
	testing.TB
	errors string
}

func (v *verdict) Errorf(format string, args ...any) { v.errors += fmt.Sprintf(format, args...) }

// defaultFlag gives a flag a value for the rest of a test, unless the command line has.
func defaultFlag(t *testing.T, name, value string) {
	isGiven := false
	flag.Visit(func(f *flag.Flag) { isGiven = isGiven || f.Name == name })
	if f := flag.Lookup(name); !isGiven {
		before := f.Value.String()
		t.Cleanup(func() { _ = f.Value.Set(before) })
		if err := f.Value.Set(value); err != nil {
			t.Fatal(err)
		}
	}
}

func TestPropertyEditLaws(t *testing.T) {
	defaultFlag(t, "rapid.seed", "1")
	defaultFlag(t, "rapid.checks", "15")
	defaultFlag(t, "rapid.nofailfile", "true")
	checked := 0
	for seed := *firstEdited; seed < *firstEdited+*editedDescriptions; seed++ {
		d := drawnElements(false).Example(seed)
		if d.Err() != nil {
			continue
		}
		v := &verdict{TB: t}
		xtest.Edits(v, d.Decoder, drawnOptions...)
		switch {
		case v.errors == "":
			checked++
		case strings.HasPrefix(v.errors, "xtest: cannot draw"), strings.HasPrefix(v.errors, "xtest: Encode fails"):
		default:
			t.Errorf("description %d: %s\n%s", seed, d.source, v.errors)
		}
	}
	t.Logf("%d of %d descriptions were checked", checked, *editedDescriptions)
	if 2*checked < *editedDescriptions {
		t.Error("fewer than half of the descriptions were checked")
	}
}
