package streams_test

import (
	"bytes"
	"errors"
	"flag"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

var effort = flag.Int("effort", 1, "how many times as many documents and cuts the tests of ranges draw")

// randomCuts returns the bounds of ranges that tile a file. Some are empty or tiny, and many are at a tag.
func randomCuts(random *rand.Rand, data []byte) []int64 {
	cuts := []int64{0, int64(len(data) + random.IntN(2))}
	for range 1 + random.IntN(6) {
		cut := random.IntN(len(data))
		if random.IntN(2) == 0 {
			cut += max(bytes.IndexByte(data[cut:], '<'), 0)
		}
		cuts = append(cuts, int64(cut))
		if random.IntN(3) == 0 {
			cuts = append(cuts, int64(min(cut+random.IntN(4), len(data))))
		}
	}
	slices.Sort(cuts)
	return cuts
}

// tile reads the ranges up to the first that fails, and holds them to what Stream gives.
func tile[T any](t *testing.T, about string, d x.Decoder[T], data []byte, want yielded, cuts []int64, opts ...x.Option) (fatal error) {
	t.Helper()
	var got []string
	for i := 1; i < len(cuts) && fatal == nil; i++ {
		y := collect(t, x.StreamRange(d, bytes.NewReader(data), cuts[i-1], cuts[i], opts...))
		got, fatal = append(got, y.items...), y.fatal
	}
	wantItems := want.items
	switch {
	case errors.Is(fatal, x.ErrSplit):
		wantItems = wantItems[:min(len(got), len(wantItems))]
	case (fatal == nil) != (want.fatal == nil):
		t.Fatalf("%s, cuts %d: the ranges end with %v, and Stream with %v", about, cuts, fatal, want.fatal)
	case fatal != nil:
		a, _ := errors.AsType[*x.Error](fatal)
		b, _ := errors.AsType[*x.Error](want.fatal)
		if a.Offset != b.Offset {
			t.Fatalf("%s, cuts %d: %v is at %d, but %v at %d", about, cuts, a, a.Offset, b, b.Offset)
		}
		// A record that the error cuts short may lie beyond the range that meets it.
		wantItems = wantItems[:min(len(got), len(wantItems))]
	}
	if diff := difference(got, wantItems); diff != "" {
		t.Fatalf("%s, cuts %d, ending with %v: %s", about, cuts, fatal, diff)
	}
	return fatal
}

var decoys = []string{
	`<!-- <rec id="-1"/> -->`, `<?pi <rec id="-2"/> ?>`, `<other><rec id="-3"/></other>`, `<!-- <rec id="-4"><!-->`,
	`<rec id="5"><rec id="-5"/><rec id="-6"/></rec>`, `<other><![CDATA[<rec id="-7"/>]]></other>`, `<q:rec xmlns:q="urn:q" id="-8"/>`,
	// Read from its middle, this is a record and a comment.
	`<other><![CDATA[</other><rec id="-9"/><other><!-- ]]></other><rec id="10"/><other><!-- --></other>`,
}

// longDecoys hold more than a range looks at before it believes a tag.
func longDecoys() []string {
	inside := strings.Repeat("\n"+`<rec id="-1" more="`+strings.Repeat("x", 200)+`"/>`, 120)
	return []string{
		"<!--" + inside + "-->", "<?pi " + inside + "?>", "<other><![CDATA[" + inside + "]]></other>", `<rec id="1">` + inside + "</rec>",
		"<other>" + inside + "</other>", `<other xmlns="urn:other">` + inside + "</other>",
	}
}

func TestRangesGiveWhatStreamDoes(t *testing.T) {
	for name, c := range map[string]struct {
		recipe
		documents int
		// refused is the most that may end with ErrSplit, in percent. At 100, some must.
		refused int
	}{
		"ordinary":    {recipe{size: 3000}, 60, 0},
		"larger":      {recipe{size: 150_000}, 4, 0},
		"strict":      {recipe{size: 3000, opts: []x.Option{x.Strict()}}, 10, 0},
		"comments":    {recipe{size: 3000, extras: []string{"<!-- a -> b -->", "<?pi?>", "<other>--> ?></other>"}}, 20, 0},
		"bad records": {recipe{size: 3000, extras: []string{`<rec/>`, `<rec id="x"/>`, `<rec id="1"><rec/></rec>`}}, 20, 0},
		"unknown":     {recipe{size: 3000, extras: []string{`<z/>`, `<rec id="1" z=""/>`}, opts: []x.Option{x.RejectUnknown()}}, 20, 0},
		"lenient":     {recipe{size: 3000, extras: []string{"<other>a & b&nbsp;\x01</other>"}, opts: []x.Option{x.Lenient()}}, 20, 0},
		"decoys":      {recipe{size: 3000, extras: decoys}, 80, 50},
		"long decoys": {recipe{size: 90_000, extras: longDecoys()}, 12, 100},
		"end tag":     {recipe{size: 3000, last: `<rec id="1"></wrong>`}, 15, 0},
		"open CDATA":  {recipe{size: 3000, last: `<other><![CDATA[`}, 15, 100},
		"bad byte":    {recipe{size: 3000, last: "\x01"}, 15, 0},
	} {
		t.Run(name, func(t *testing.T) {
			const tilings = 5
			documents, refused := *effort*c.documents, 0
			if testing.Short() {
				documents = (documents + 1) / 2
			}
			for seed := range uint64(documents) {
				d := c.draw(t, seed)
				want := collect(t, d.records.Stream(bytes.NewReader(d.data), d.opts...))
				if len(want.items) == 0 || (want.fatal != nil) != (c.last != "") {
					t.Fatalf("%s: Stream gives %d records and %v", d.about, len(want.items), want.fatal)
				}
				random := rand.New(rand.NewPCG(seed, 2))
				for range tilings {
					cuts := randomCuts(random, d.data)
					err := tile(t, d.about, d.records, d.data, want, cuts, d.opts...)
					if errors.Is(err, x.ErrSplit) {
						refused++
					}
					if refused > 0 && c.refused == 0 {
						t.Fatalf("%s, cuts %d: %v", d.about, cuts, err)
					}
				}
			}
			if 100*refused > c.refused*documents*tilings || c.refused == 100 && refused == 0 {
				t.Errorf("%d of %d tilings are refused", refused, documents*tilings)
			}
		})
	}
}

func TestRangeHoldsTheRecordsThatStartInIt(t *testing.T) {
	for seed := range uint64(*effort * 40) {
		d := recipe{size: 2000}.draw(t, seed)
		cuts := randomCuts(rand.New(rand.NewPCG(seed, 3)), d.data)
		for i := 1; i < len(cuts) && d.placed; i++ {
			for r, err := range x.StreamRange(d.records, bytes.NewReader(d.data), cuts[i-1], cuts[i], d.opts...) {
				if err != nil || r.Offset < cuts[i-1] || r.Offset >= cuts[i] {
					t.Fatalf("%s: the range from %d to %d yields %v, %v", d.about, cuts[i-1], cuts[i], r, err)
				}
			}
		}
	}
}

func TestRealDocumentsSplit(t *testing.T) {
	dir := os.Getenv("X_CORPUS")
	if dir == "" || testing.Short() {
		t.Skip("needs time, and X_CORPUS to name a directory of real documents")
	}
	offset := x.Custom(func(c *x.Cursor) int64 { c.Skip(); return c.Offset() }, nil)
	for file, paths := range map[string][]string{
		"gpx":     {"gpx/trk/trkseg/trkpt", "gpx/trk/trkseg/*", "gpx/trk", "//trkpt"},
		"jats":    {"article/back/ref-list/ref", "article/body/sec", "//ref"},
		"junit":   {"testsuites/testsuite", "testsuites/testsuite/testcase", "//testcase"},
		"medline": {"MedlineCitationSet/MedlineCitation", "MedlineCitationSet/MedlineCitation/Article", "//MedlineCitation"},
		"osm":     {"osm/node", "osm/way", "osm/relation", "osm/way/nd", "//node", "//way"},
		"rss":     {"rss/channel/item", "rss/channel/*", "//item"},
		"sheet":   {"worksheet/sheetData/row", "worksheet/sheetData/row/c", "worksheet/sheetData/*", "//row"},
		"soap":    {"Envelope/Body/{*}FetchResponse/returnval", "Envelope/Body/{*}FetchResponse/returnval/*"},
		"tei":     {"TEI/text/body/*"},
		"wiki":    {"mediawiki/page", "mediawiki/page/revision", "//page"},
	} {
		data, err := os.ReadFile(filepath.Join(dir, file+".xml"))
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range append(paths, "*/*") {
			t.Run(file+" "+path, func(t *testing.T) {
				slash := strings.LastIndexByte(path, '/')
				d := x.Descendant(path[slash+1:], offset)
				if path[0] != '/' {
					d = x.Path(path[:slash], x.Child(path[slash+1:], offset))
				}
				want := collect(t, d.Stream(bytes.NewReader(data)))
				if len(want.items) == 0 || want.fatal != nil {
					t.Fatalf("Stream gives %d records and %v", len(want.items), want.fatal)
				}
				for seed := range uint64(*effort) {
					cuts := randomCuts(rand.New(rand.NewPCG(seed, uint64(len(path)))), data)
					if err := tile(t, file, d, data, want, cuts); err != nil {
						t.Fatalf("cuts %d: %v", cuts, err)
					}
				}
			})
		}
	}
}
