package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/bench/model"
)

func init() {
	addSection("ranges", (*report).ranges)
	addSection("side-by-side", (*report).sideBySide)
}

// dumpSize is the size of the extract that ranges share.
const dumpSize = 1_000_000_000

// A dump is a file whose body repeats, so that it takes neither disk nor memory.
type dump struct {
	head, body, tail []byte
	repeats          int64
	read             atomic.Int64
}

func loadDump(size int64) (*dump, error) {
	doc, err := loadStream(1 << 20)
	if err != nil {
		return nil, err
	}
	start, end := bytes.IndexByte(doc, '\n'), bytes.LastIndex(doc, []byte("\n</osm>"))
	return &dump{head: doc[:start], body: doc[start:end], tail: doc[end:], repeats: size/int64(end-start) + 1}, nil
}

func (d *dump) size() int64 { return int64(len(d.head)+len(d.tail)) + d.repeats*int64(len(d.body)) }

func (d *dump) ReadAt(p []byte, offset int64) (n int, err error) {
	bodyStart, tailStart := int64(len(d.head)), d.size()-int64(len(d.tail))
	for n < len(p) && err == nil {
		switch at := offset + int64(n); {
		case at < bodyStart:
			n += copy(p[n:], d.head[at:])
		case at < tailStart:
			n += copy(p[n:], d.body[(at-bodyStart)%int64(len(d.body)):])
		case at < d.size():
			n += copy(p[n:], d.tail[at-tailStart:])
		default:
			err = io.EOF
		}
	}
	d.read.Add(int64(n))
	return n, err
}

// nodes calls visit for each node in one of a number of equal ranges.
func (d *dump) nodes(i, ranges int64, visit func()) error {
	for _, err := range x.StreamRange(model.OSMNodes, d, i*d.size()/ranges, (i+1)*d.size()/ranges) {
		if err != nil {
			return err
		}
		visit()
	}
	return nil
}

// A tiling is what reading all the ranges of a dump in turn has taken.
type tiling struct {
	nodes, read int64
	// live is the most that the heap has held beyond what it did before, of a few samples in each range.
	live int64
}

func (d *dump) tile(ranges int64) (t tiling, err error) {
	const nodesBetweenSamples = 10_000
	runtime.GC() // with the next one, this empties the pools
	before := liveHeap()
	d.read.Store(0)
	for i := int64(0); i < ranges && err == nil; i++ {
		err = d.nodes(i, ranges, func() {
			t.nodes++
			if t.nodes%nodesBetweenSamples == 0 {
				t.live = max(t.live, liveHeap()-before)
			}
		})
	}
	t.read = d.read.Load()
	return t, err
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func (r *report) ranges() error {
	d, err := loadDump(dumpSize)
	if err != nil {
		return err
	}
	want := d.repeats * int64(bytes.Count(d.body, []byte("<node ")))
	rows := [][]string{{"Ranges", "Bytes read ÷ the file's size", "Most live memory, KB"}}
	for _, ranges := range []int64{1, 16, 256} {
		t, err := d.tile(ranges)
		if err != nil {
			return err
		}
		if t.nodes != want {
			return fmt.Errorf("%d ranges give %d nodes of %d", ranges, t.nodes, want)
		}
		rows = append(rows, []string{
			strconv.FormatInt(ranges, 10), fmt.Sprintf("%.4f×", float64(t.read)/float64(d.size())), strconv.FormatInt(t.live/1e3, 10),
		})
	}
	r.print("## Ranges", fmt.Sprintf("StreamRange over %d MB of osm nodes, one range after another.", d.size()/1e6), markdown(0, rows))
	return nil
}

func (r *report) sideBySide() error {
	d, err := loadDump(dumpSize)
	if err != nil {
		return err
	}
	together := func(ranges int64) func() error {
		return func() error {
			var running sync.WaitGroup
			errs := make([]error, ranges)
			for i := range ranges {
				running.Go(func() { errs[i] = d.nodes(i, ranges, func() {}) })
			}
			running.Wait()
			return errors.Join(errs...)
		}
	}
	measured, err := r.measure("osm nodes", int(d.size()), timed(job{"1", together(1)}, job{"2", together(2)}))
	if err != nil {
		return err
	}
	r.print("## Ranges side by side", fmt.Sprintf("MB/s of StreamRange over %d MB of osm nodes, with a goroutine for each range.", d.size()/1e6),
		markdown(0, [][]string{
			{"One range", "Two ranges", "Ratio"},
			{formatSpeed(measured.speed("1")), formatSpeed(measured.speed("2")), formatRatio(measured.ratio("2", "1"))},
		}))
	r.summarize("two ranges side by side", "one range", []result{measured}, "2", "1")
	return nil
}
