package streams_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

func evenCuts(size, ranges int) (cuts []int64) {
	for i := range ranges + 1 {
		cuts = append(cuts, int64(i)*int64(size)/int64(ranges))
	}
	return cuts
}

func TestEveryCutOfSmallDocuments(t *testing.T) {
	id := x.Attr("id", x.Int)
	for doc, d := range map[string]x.Decoder[int]{
		`<r><a id="1"/><a id="2"></a>text<a id="3"/></r><!-- <a id="4"/> -->`: x.Path("r", x.Child("a", id)),
		`<r><a id="1"/><b id="2"/><c id="3"/><a id="4"/></r>`:                 x.Path("r", x.OneOf(x.Child("a", id), x.Child("b", id))),
		`<r><a id="1" k="x"/><a id="2" k="y"/><a id="3" k="x"/></r>`:          x.Path("r", x.Child("a", x.When("k", "x", id))),
		`<R><Big-A id="1"/><BIG-A id="2"/></R>`:                               x.Path("r", x.Child("big-a", id)).IgnoreCase(),
		`<r><名 id="1"/><名 id="2"/></r>`:                                       x.Path("r", x.Child("名", id)),
		`<r><g/><h><a id="0"/></h><g><a id="1"/></g><g><a id="2"/></g></r>`:   x.Path("r/g", x.Child("a", id)),
		`<!DOCTYPE r [<!ATTLIST a id CDATA "7">]><r><a/><a id="2"/><a/></r>`:  x.Path("r", x.Child("a", id)),
		`<!-- the root is the record --><a id="1"><a id="2"/></a>`:            x.Child("a", id),
		`<r><!-- no records --></r>`:                                          x.Path("r", x.Child("a", id)),
		`<r><b/><b/></r>`:                                                     x.Path("r", x.Child("a", id)),
	} {
		want := collect(t, d.Stream(strings.NewReader(doc)))
		if want.fatal != nil {
			t.Fatalf("%s: %v", doc, want.fatal)
		}
		for cut := range int64(len(doc)) {
			if err := tile(t, doc, d, []byte(doc), want, []int64{0, cut, min(cut+5, int64(len(doc))), math.MaxInt64}); err != nil {
				t.Fatalf("%s, cut at %d: %v", doc, cut, err)
			}
		}
	}
}

func TestRangesReadLittleElse(t *testing.T) {
	const each, ranges, allowance = 50_000, 8, 50 << 10
	nodes := strings.Repeat("  <node id=\"1\">\n    <tag k=\"a\"/>\n  </node>\n", each)
	doc := "<osm>\n" + nodes + strings.ReplaceAll(nodes, "node", "way") + "</osm>"
	for _, name := range []string{"node", "way"} {
		read, count := 0, 0
		file := readAtFunc(func(p []byte, offset int64) (int, error) {
			n, err := strings.NewReader(doc).ReadAt(p, offset)
			read += n
			return n, err
		})
		cuts := evenCuts(len(doc), ranges)
		for i := range ranges {
			before := read
			y := collect(t, x.StreamRange(x.Path("osm", x.Child(name, x.Attr("id", x.Int))), file, cuts[i], cuts[i+1]))
			count += len(y.items)
			if beyond := read - before - int(cuts[i+1]-cuts[i]); y.fatal != nil || beyond > 2*allowance {
				t.Errorf("%s, range %d: %d bytes more than it has, %v", name, i, beyond, y.fatal)
			}
		}
		wantEqual(t, count, each)
		if read > len(doc)+ranges*allowance {
			t.Errorf("%s: %d bytes read of %d", name, read, len(doc))
		}
	}
}

func TestInputThatCannotBeSplit(t *testing.T) {
	const plain = `<r><a id="1"/><a id="2"/><a id="3"/><a id="4"/></r>`
	id := x.Attr("id", x.Int)
	in := func(d x.Decoder[int]) x.Decoder[int] { return x.Path("r", x.Child("a", d)) }
	ref := x.Convert(x.Ref("id", "ref", x.Ignore), func(*struct{}) (int, error) { return 1, nil }, nil)
	pair := x.Sequence(func(n *int) x.Fields { return x.Fields{x.Child("a", id).Into(n)} })
	for why, c := range map[string]struct {
		doc string
		d   x.Decoder[int]
	}{
		"gzip":                 {gzipped(t, plain), in(id)},
		"ISO-2022-JP":          {`<?xml version="1.0" encoding="ISO-2022-JP"?>` + plain + strings.Repeat(" ", 40), in(id)},
		"has a Ref":            {plain, in(ref)},
		"a Custom reads a Ref": {plain, in(x.Custom(ref.Read, nil))},
		"Position":             {plain, in(x.Custom(func(c *x.Cursor) int { line, _ := c.Position(); return line }, nil))},
		"Path":                 {plain, in(x.Custom(func(c *x.Cursor) int { return len(c.Path()) }, nil))},
		"not always one":       {plain, x.Path("r", pair)},
		"comes from an entity": {`<!DOCTYPE r [<!ENTITY e "<a id='1'/>">]><r>&e;<a id="2"/></r>`, in(id)},
		"surroundings differ":  {`<r><g><a id="1"/></g><!-- a stretch of nothing --><h><a id="2"/></h></r>`, x.Descendant("a", id)},
		"namespaces differ":    {`<r><g><a id="1"/></g><g xmlns:p="urn:p"><!----><a id="2"/><a id="3"/></g></r>`, x.Path("r/g", x.Child("a", id))},
		"inside a comment":     {`<r><a id="1"/><!-- ` + strings.Repeat(`<a id="2"/>`, 4000) + `--></r>`, in(id)},
	} {
		t.Run(why, func(t *testing.T) {
			data := []byte(c.doc)
			want := collect(t, c.d.Stream(bytes.NewReader(data), x.Decompress()))
			if want.fatal != nil || len(want.items) == 0 {
				t.Fatalf("Stream, the remedy, gives %d records and %v", len(want.items), want.fatal)
			}
			wantError(t, tile(t, why, c.d, data, want, evenCuts(len(data), 2), x.Decompress()), x.ErrSplit, why, "Stream")
			wantEqual(t, tile(t, why, c.d, data, want, evenCuts(len(data), 1), x.Decompress()), nil)
		})
	}
}

func TestPlacesOfErrorsInRanges(t *testing.T) {
	doc := strings.Replace(flatDump(20), `id="15"`, `id="x"`, 1)
	path := filepath.Join(t.TempDir(), "dump.xml")
	if err := os.WriteFile(path, []byte(doc), 0o666); err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	offset := int64(strings.Index(doc, `id="x"`))
	for start, want := range map[int64]x.Error{
		0:   {File: path, Path: "/r/rec[15]/@id", Line: 16, Column: 8, Offset: offset},
		500: {File: path, Path: "/r/rec/@id", Offset: offset},
	} {
		var got []x.Error
		for _, err := range x.StreamRange(flatRecords, file, start, offset) {
			if located, ok := errors.AsType[*x.Error](err); ok {
				located.Err = nil
				got = append(got, *located)
			}
		}
		if !slices.Equal(got, []x.Error{want}) {
			t.Errorf("from %d: got %#v", start, got)
		}
	}
}

func TestRangesReportEachUnknownOnce(t *testing.T) {
	const doc = `<r z=""><y/><rec id="1" z=""/><y/>text<y/><rec id="2"><y/></rec><y/></r>`
	var paths []string
	report := x.OnUnknown(func(path string) { paths = append(paths, strings.NewReplacer("[1]", "", "[2]", "").Replace(path)) })
	records := collect(t, flatRecords.Stream(strings.NewReader(doc), report))
	want := paths
	wantEqual(t, len(want), 8)
	for cut := range int64(len(doc)) {
		paths = nil
		err := tile(t, doc, flatRecords, []byte(doc), records, []int64{0, cut, int64(len(doc))}, report)
		if err != nil || !slices.Equal(paths, want) {
			t.Fatalf("cut at %d: %q, %v", cut, paths, err)
		}
	}
}

// A read that fails once, as one over a network may, must not change which records a range has.
func TestRangeReportsEachFailedRead(t *testing.T) {
	doc := flatDump(900)
	start, end := int64(len(doc)/3), int64(len(doc)/2)
	want := collect(t, x.StreamRange(flatRecords, strings.NewReader(doc), start, end))
	for failing, calls := 0, 1; failing < calls; failing++ {
		calls = 0
		got := collect(t, x.StreamRange(flatRecords, readAtFunc(func(p []byte, offset int64) (int, error) {
			calls++
			if calls == failing+1 {
				return 0, errOwn
			}
			return strings.NewReader(doc).ReadAt(p, offset)
		}), start, end))
		if failing < calls {
			wantError(t, got.fatal, errOwn)
			calls++
		}
		wantEqual(t, difference(got.items, want.items[:len(got.items)]), "")
	}
}

func TestRangesWithWorkers(t *testing.T) {
	doc := []byte(strings.Replace(flatDump(20_000), `id="16000"`, `id="x"`, 1))
	d := x.Path("r", placedRecord)
	want := collect(t, d.Stream(bytes.NewReader(doc)))
	wantEqual(t, tile(t, "workers", d, doc, want, evenCuts(len(doc), 2), x.Workers(2)), nil)
}

func TestRangeStopsWithItsLoop(t *testing.T) {
	doc, stopped := flatDump(2000), false
	file := readAtFunc(func(p []byte, offset int64) (int, error) {
		if stopped {
			t.Error("a read follows the break")
		}
		return strings.NewReader(doc).ReadAt(p, offset)
	})
	for _, err := range x.StreamRange(flatRecords, file, 1000, 200_000) {
		wantEqual(t, err, nil)
		stopped = true
		break
	}
	wantEqual(t, stopped, true)
}

func TestFaultyRanges(t *testing.T) {
	file := strings.NewReader(flatDump(3))
	first := func(d x.Decoder[record], r io.ReaderAt, start, end int64) error {
		for _, err := range x.StreamRange(d, r, start, end) {
			return err
		}
		return nil
	}
	wantError(t, first(flatRecords, file, -1, 5), x.ErrDefinition, "from -1 to 5")
	wantError(t, first(flatRecords, file, 9, 5), x.ErrDefinition, "from 9 to 5")
	wantError(t, first(flatRecords, nil, 0, 5), x.ErrDefinition, "nil")
	wantError(t, first(x.Decoder[record]{}, file, 0, 5), x.ErrDefinition)
	wantError(t, first(flatRecords, strings.NewReader(""), 0, 0), x.ErrSyntax)
	wantError(t, first(flatRecords, strings.NewReader("<html><rec id='1'/></html>"), 5, 9), x.ErrUnexpected, "<html>")
	wantError(t, first(flatRecords, strings.NewReader("PK\x03\x04 and so on"), 5, 9), x.ErrSyntax, "zip")
	wantEqual(t, first(flatRecords, file, 5000, 6000), nil)
}
