package beamio

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/sdf"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/rtrackers/offsetrange"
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

type item struct {
	ID   int
	Name string
}

var (
	itemRecords = x.Path("d:dump", x.Child("d:item", x.Struct(func(i *item) x.Fields {
		return x.Fields{x.Attr("id", x.Int).Into(&i.ID), x.Child("d:name", x.String).Into(&i.Name)}
	}))).Namespace("d", "urn:dump")
	items = Register("items", itemRecords)
)

// dump has a record that does not fit in each thousand.
func dump(records int) string {
	var text strings.Builder
	text.WriteString("<!DOCTYPE dump [<!ENTITY e 'é'>]>\n<dump xmlns='urn:dump'>\n")
	for i := range records {
		id := fmt.Sprint(i)
		if i%1000 == 500 {
			id = "x" + id
		}
		fmt.Fprintf(&text, " <item id=%q><name>caf&e; %d</name></item>\n", id, i)
	}
	return text.String() + "</dump>\n"
}

// serial returns what one Stream makes of a file, as a job's outputs are collected.
func serial[T any](t *testing.T, d x.Decoder[T], file, text string) (lines []string) {
	t.Helper()
	for record, err := range d.Stream(strings.NewReader(text)) {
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

func init() {
	register.Function1x0(collect)
	register.Function1x1(stall)
	register.DoFn5x1[context.Context, *sdf.LockRTracker, cutFile, func(beam.T), func(Misfit), error](&retryingFn{})
}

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

func TestSplitsGiveWhatStreamDoes(t *testing.T) {
	text := dump(10_000)
	for _, scheme := range []string{"", "forward://", "seeking://"} {
		path := scheme + saved(t, text)
		expect(t, serial(t, itemRecords, path, text), reading(path, items, BlockSize(4001)))
		if scheme != "" && opened.Load() < 8 {
			t.Errorf("%s was opened only %d times", path, opened.Load())
		}
	}
}

func TestBlocksSmallerThanRecords(t *testing.T) {
	text := dump(20)
	path := saved(t, text)
	expect(t, serial(t, itemRecords, path, text), reading(path, items, BlockSize(7)))
}

// stall holds up a job until a third reader is opened. The first two are for the head and for the
// only restriction, so the runner must have split that.
func stall(v beam.T) beam.T {
	for opened.Load() < 3 && time.Now().Before(giveUp) {
		time.Sleep(10 * time.Millisecond)
	}
	return v
}

var giveUp = time.Now().Add(5 * time.Minute)

func TestRunnerSplitsASlowRestriction(t *testing.T) {
	text := dump(5000)
	path := "seeking://" + saved(t, text)
	expect(t, serial(t, itemRecords, path, text), func(s beam.Scope) (_, _ beam.PCollection) {
		records, misfits := Read(s, path, items, BlockSize(int64(len(text)/blocksPerRestriction+1)))
		return beam.ParDo(s, stall, records), misfits
	})
	if opened.Load() < 3 {
		t.Error("the restriction was not split")
	}
}

// retryingFn does what Prism does not: it drops the outputs of an attempt that fails, and gives
// the restriction to the same DoFn again.
type retryingFn struct {
	readFn
	BreakAt int64
}

var dropped atomic.Int64

func (fn *retryingFn) ProcessElement(ctx context.Context, tracker *sdf.LockRTracker, file cutFile, emit func(beam.T), reject func(Misfit)) error {
	if dropped.Load() == 0 {
		breakAt.Store(fn.BreakAt)
		first := fn.CreateTracker(tracker.GetRestriction().(offsetrange.Restriction))
		err := fn.readFn.ProcessElement(ctx, first, file, func(beam.T) { dropped.Add(1) }, func(Misfit) {})
		if !errors.Is(err, errBroken) {
			return fmt.Errorf("the first attempt ended with %w", err)
		}
	}
	return fn.readFn.ProcessElement(ctx, tracker, file, emit, reject)
}

func TestRetriedBundle(t *testing.T) {
	text := dump(10_000)
	path, size := "forward://"+saved(t, text), int64(len(text))
	dropped.Store(0)
	expect(t, serial(t, itemRecords, path, text), func(s beam.Scope) (_, _ beam.PCollection) {
		return read(s, path, items, &retryingFn{readFn{items.name}, size / 2}, []Option{BlockSize(size / 10)})
	})
	if dropped.Load() == 0 {
		t.Error("no attempt failed after its first record")
	}
}

func TestFilesThatAreReadInOnePiece(t *testing.T) {
	text := dump(2000)
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	stateful := `<?xml version="1.0" encoding="ISO-2022-JP"?>` + strings.Replace(text, "é", "e", 1)
	longHead := "<!--" + strings.Repeat(" ", longestHead) + "-->" + text
	wrongRoot := strings.Replace(text, "urn:dump", "urn:other", 1)

	dir := t.TempDir()
	var want []string
	for name, c := range map[string]struct{ stored, text string }{
		"packed": {packed.String(), text}, "stateful": {stateful, stateful}, "head": {longHead, longHead}, "root": {wrongRoot, wrongRoot},
	} {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, []byte(c.stored), 0o666); err != nil {
			t.Fatal(err)
		}
		want = append(want, serial(t, itemRecords, path, c.text)...)
	}
	expect(t, want, reading(filepath.Join(dir, "*"), items, BlockSize(1000)))
}

func TestWrongSeamFailsWithARemedyThatWorks(t *testing.T) {
	old := strings.Repeat(" <item id='0'><name>old</name></item>\n", 20_000)
	text := strings.Replace(dump(2000), ` <item id="1000">`, "<!--\n"+old+`--> <item id="1000">`, 1)
	path := saved(t, text)
	expectFailure(t, reading(path, items, BlockSize(100_000)), path, "beamio.OnePiece()")
	expect(t, serial(t, itemRecords, path, text), reading(path, items, OnePiece()))
}

func TestBadFilesFailTheJob(t *testing.T) {
	text := dump(2000)
	path := saved(t, strings.TrimSuffix(text, "</dump>\n"))
	expectFailure(t, reading(path, items, BlockSize(10_000)), path, "dump")
	expectFailure(t, reading(path+"*.gz", items), "no files matching")
	expectFailure(t, reading(saved(t, ""), items), "dump.xml")

	path = "forward://" + saved(t, text)
	breakAt.Store(50_000)
	expectFailure(t, reading(path, items), path, errBroken.Error())
}

func TestUnderstatedSizeLosesNothing(t *testing.T) {
	fn, count := &readFn{items.name}, 0
	file := cutFile{Path: saved(t, dump(400)), Size: 3000, BlockSize: 1000}
	err := fn.ProcessElement(t.Context(), fn.CreateTracker(fn.CreateInitialRestriction(file)), file, func(beam.T) { count++ }, nil)
	if err != nil || count != 400 {
		t.Errorf("got %d records, %v", count, err)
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

func TestMistakesInThePipeline(t *testing.T) {
	expectPanic(t, "two descriptions", func(beam.Scope) { Register("items", itemRecords) })
	expectPanic(t, "no description is registered", func(s beam.Scope) { Read(s, "a", Description{}) })
	expectPanic(t, "cannot have 0 bytes", func(s beam.Scope) { Read(s, "a", items, BlockSize(0)) })
}
