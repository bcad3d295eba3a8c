package beamio

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/sdf"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/rtrackers/offsetrange"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/xmlcomb/x"
)

type item struct {
	ID   int
	Name string
}

var (
	itemRecords = x.Path("d:dump", x.Child("d:item", x.Struct(func(i *item) x.Fields {
		return x.Fields{x.Attr("id", x.Int).Into(&i.ID), x.Child("d:name", x.String).Into(&i.Name)}
	}))).Namespace("d", "urn:dump")
	items   = Register("items", itemRecords)
	faulty  = Register("faulty", x.Path("dump", x.Child("item", x.Time())))
	lenient = Register("lenient", itemRecords, x.Lenient(), x.Workers(2))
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

func init() {
	register.Function1x1(stall)
	register.DoFn5x1[context.Context, *sdf.LockRTracker, cutFile, func(beam.T), func(Misfit), error](&retryingFn{})
}

func TestSplitsGiveWhatStreamDoes(t *testing.T) {
	text := dump(10_000)
	for _, scheme := range []string{"", "forward://", "seeking://"} {
		path := scheme + saved(t, text)
		expect(t, serial(itemRecords, path, text), reading(path, items, BlockSize(4001)))
		if scheme != "" && opened.Load() < 8 {
			t.Errorf("%s was opened only %d times", path, opened.Load())
		}
	}
}

func TestOptionsApplyToEveryBlock(t *testing.T) {
	text := strings.ReplaceAll(dump(2000), "&e;", " & ")
	path := saved(t, text)
	expect(t, serial(itemRecords, path, text, x.Lenient()), reading(path, lenient, BlockSize(10_000)))
}

func TestBlocksSmallerThanRecords(t *testing.T) {
	text := dump(20)
	path := saved(t, text)
	expect(t, serial(itemRecords, path, text), reading(path, items, BlockSize(7)))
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
	expect(t, serial(itemRecords, path, text), func(s beam.Scope) (_, _ beam.PCollection) {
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
	expect(t, serial(itemRecords, path, text), func(s beam.Scope) (_, _ beam.PCollection) {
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
		want = append(want, serial(itemRecords, path, c.text)...)
	}
	expect(t, want, reading(filepath.Join(dir, "*"), items, BlockSize(1000)))
}

func TestWrongSeamFailsWithARemedyThatWorks(t *testing.T) {
	old := strings.Repeat(" <item id='0'><name>old</name></item>\n", 20_000)
	text := strings.Replace(dump(2000), ` <item id="1000">`, "<!--\n"+old+`--> <item id="1000">`, 1)
	path := saved(t, text)
	expectFailure(t, reading(path, items, BlockSize(100_000)), path, "beamio.OnePiece()")
	expect(t, serial(itemRecords, path, text), reading(path, items, OnePiece()))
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

func TestMistakesInThePipeline(t *testing.T) {
	expectPanic(t, "two descriptions", func(beam.Scope) { Register("items", itemRecords) })
	expectPanic(t, "no description is registered", func(s beam.Scope) { Read(s, "a", Description{}) })
	expectPanic(t, "Time needs a layout", func(s beam.Scope) { Read(s, "a", faulty) })
	expectPanic(t, "cannot have 0 bytes", func(s beam.Scope) { Read(s, "a", items, BlockSize(0)) })
}
