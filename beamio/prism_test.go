package beamio

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"

	"github.com/xmlcomb/x"
)

// TestMain has the workers run in this process, where the tests can see what they emit.
func TestMain(m *testing.M) {
	*jobopts.EnvironmentType = "LOOPBACK"
	beam.Init()
	m.Run()
}

// serial returns what one Stream makes of a file, as a job's outputs are collected.
func serial[T any](d x.Decoder[T], file, text string, opts ...x.Option) (lines []string) {
	for record, err := range d.Stream(strings.NewReader(text), opts...) {
		if located, ok := errors.AsType[*x.Error](err); ok {
			lines = append(lines, lineOf(Misfit{File: file, Offset: located.Offset, Message: located.Err.Error()}))
		} else {
			lines = append(lines, lineOf(record))
		}
	}
	return lines
}

func lineOf(v any) string {
	if m, ok := v.(Misfit); ok {
		return fmt.Sprint(m.File, m.Offset, m.Message)
	}
	return fmt.Sprintf("%T%+v", v, v)
}

var collected struct {
	sync.Mutex
	lines []string
}

func collect(v beam.T) {
	collected.Lock()
	defer collected.Unlock()
	collected.lines = append(collected.lines, lineOf(v))
}

func init() { register.Function1x0(collect) }

// onPrism runs a job, and returns its outputs after they have passed through their coders.
func onPrism(t *testing.T, build func(beam.Scope) (records, misfits beam.PCollection)) ([]string, error) {
	t.Helper()
	collected.Lock()
	collected.lines = nil
	collected.Unlock()
	p, s := beam.NewPipelineWithRoot()
	records, misfits := build(s)
	beam.ParDo0(s, collect, beam.Reshuffle(s, records))
	beam.ParDo0(s, collect, beam.Reshuffle(s, misfits))
	_, err := prism.Execute(t.Context(), p)
	collected.Lock()
	defer collected.Unlock()
	return collected.lines, err
}

func reading(glob string, d Description, opts ...Option) func(beam.Scope) (_, _ beam.PCollection) {
	return func(s beam.Scope) (_, _ beam.PCollection) { return Read(s, glob, d, opts...) }
}

func expect(t *testing.T, want []string, build func(beam.Scope) (_, _ beam.PCollection)) {
	t.Helper()
	got, err := onPrism(t, build)
	if err != nil {
		t.Fatal(err)
	}
	slices.Sort(got)
	slices.Sort(want)
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("got %s, want %s", got[i], want[i])
		}
	}
	if len(got) != len(want) || len(want) == 0 {
		t.Fatalf("got %d outputs, want %d", len(got), len(want))
	}
}

func expectFailure(t *testing.T, build func(beam.Scope) (_, _ beam.PCollection), parts ...string) {
	t.Helper()
	_, err := onPrism(t, build)
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v, want %q", err, part)
		}
	}
}

func expectPanic(t *testing.T, want string, call func(beam.Scope)) {
	t.Helper()
	defer func() {
		if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
			t.Errorf("got %s, want %q", got, want)
		}
	}()
	call(beam.NewPipeline().Root())
}
