package x_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/xmlcomb/x"
)

// Workers start after the first piece of 256 KiB, so a document must hold several.
const crewDocumentSize = 1200 << 10

// crewSeeds is how many documents each scenario draws.
const crewSeeds = 2

type crewRecord struct {
	id     int
	kind   string
	nested []int
}

func crewRecords(check func(int) error) x.Decoder[crewRecord] {
	return x.Path("r/group", x.Child("rec", x.Struct(func(r *crewRecord) x.Fields {
		return x.Fields{
			x.Attr("id", x.Int).Check(check).Into(&r.id),
			x.Child("{urn:1}kind", x.String).OrZero().Into(&r.kind),
			x.Many(x.Child("rec", x.Attr("id", x.Int))).Into(&r.nested),
		}
	})))
}

// crewScenario says what a document holds beside good records.
type crewScenario struct {
	name string
	// often stands after about every other record, and seldom about twice in a document.
	often, seldom []string
	// fatal stands once, in the last third.
	fatal  string
	prolog string
	recode func(string) []byte
	// cut ends the input in its last third, with this error.
	cut  error
	opts []x.Option
}

var (
	crewDecoys = []string{
		`<!-- <rec id="-1"/> -->`, `<![CDATA[<rec id="-2"/>]]>`, `<?pi <rec id="-3"/> ?>`, `<other><rec id="-4"/></other>`,
		`<rec id="5"><rec id="-5"/><rec id="-6"/></rec>`, `<q:rec xmlns:q="urn:q" id="-7"/>`, `<!-- <rec id="-8"><!-->`,
		// Read from its middle, this is a record and another comment.
		`<![CDATA[<rec id="9"/><!-- ]]><rec id="10"/><!-- -->`,
	}
	crewBadRecords = []string{`<rec id="x"/>`, `<rec/>`, `<rec id="0"/>`, `<rec id="1"><p:kind/><p:kind/></rec>`}
	crewWrappers   = []string{`</group><group xmlns:p="urn:2">`, `</group><rec id="-1"/><group>`, `</group><group xmlns="urn:d">`}

	crewScenarios = []crewScenario{
		{name: "plain"},
		{name: "few decoys", often: append(crewDecoys[:4:4], "", "", "", "", "", "", "", "")},
		{name: "decoys", often: crewDecoys},
		{name: "a decoy longer than a piece", seldom: []string{"<!--" + strings.Repeat(`<rec id="1"/>`, 22000) + "-->"}, fatal: "&"},
		{name: "a record longer than a piece", seldom: []string{`<rec id="1"><p:kind>` + strings.Repeat("é", 150000) + `</p:kind></rec>`}},
		{name: "bad records", seldom: crewBadRecords, fatal: `<rec/>`},
		{name: "many bad records", often: crewBadRecords},
		{name: "wrappers and namespaces", seldom: crewWrappers, fatal: `<rec id="x"/>`},
		{name: "unknown parts", seldom: []string{`<z/>`, `text`, `<rec id="1" z=""/>`}, fatal: "text", opts: []x.Option{x.RejectUnknown()}},
		{name: "wrong end tag", fatal: `<rec id="1"></group>`},
		{name: "open comment", fatal: `<!-- `},
		{name: "bad byte", fatal: "\xff"},
		{name: "lenient", often: []string{"\xe9&nbsp;", "\x01", ""}, fatal: "<rec/>", opts: []x.Option{x.Lenient()}},
		{name: "limit", fatal: `<a><a><a/></a></a>`, opts: []x.Option{x.Limit(x.Limits{Depth: 4})}},
		{name: "early end", cut: io.EOF},
		{name: "reader's error", cut: errRowOwn},
		{name: "entities", prolog: `<!DOCTYPE r [<!ENTITY e "<rec id='7'/>">]>`, often: []string{"&e;"}, fatal: "&f;<rec/>"},
		{name: "UTF-16", prolog: "\ufeff", fatal: `<rec/>`, seldom: crewDecoys, recode: func(doc string) []byte {
			data, _ := binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune(doc)))
			return data
		}},
		{name: "Latin-1", prolog: `<?xml version="1.0" encoding="ISO-8859-1"?>`, fatal: `<rec/>`, recode: func(doc string) []byte {
			return []byte(strings.NewReplacer("é", "\xe9", "😀", "\x80").Replace(doc))
		}},
	}
)

func (s *crewScenario) document(random *rand.Rand) []byte {
	pick := func(choices []string) string { return choices[random.IntN(len(choices))] }
	var doc strings.Builder
	doc.WriteString(s.prolog + `<r xmlns:p="urn:1"><group>`)
	lineEnd, fatal := pick([]string{"", "\n", "\r\n", "\r"}), s.fatal
	late := crewDocumentSize - 1 - random.IntN(crewDocumentSize/3)
	for id, seldomAt := 1, random.IntN(crewDocumentSize/2); doc.Len() < crewDocumentSize || fatal != ""; id++ {
		fmt.Fprintf(&doc, `<rec id="%d"><p:kind>é😀&amp;%s</p:kind></rec>%s`, id, strings.Repeat("-", random.IntN(600)), lineEnd)
		if s.often != nil && random.IntN(2) == 0 {
			doc.WriteString(pick(s.often))
		}
		if s.seldom != nil && doc.Len() > seldomAt {
			doc.WriteString(pick(s.seldom))
			seldomAt = doc.Len() + random.IntN(crewDocumentSize)
		}
		if doc.Len() > late {
			doc.WriteString(fatal)
			fatal = ""
		}
	}
	doc.WriteString(`</group></r>`)
	switch {
	case s.recode != nil:
		return s.recode(doc.String())
	case s.cut != nil:
		return []byte(doc.String()[:late])
	}
	return []byte(doc.String())
}

// reader gives data in reads of random sizes.
func (s *crewScenario) reader(data []byte, random *rand.Rand) io.Reader {
	r := bytes.NewReader(data)
	return rowReader(func(p []byte) (int, error) {
		if r.Len() == 0 && s.cut != nil {
			return 0, s.cut
		}
		return r.Read(p[:min(len(p), 1+random.IntN(100_000))])
	})
}

func TestWorkersEqualOneWorker(t *testing.T) {
	d := crewRecords(rowPositive)
	for i, s := range crewScenarios {
		t.Run(s.name, func(t *testing.T) {
			for seed := range uint64(crewSeeds) {
				random := rand.New(rand.NewPCG(seed, uint64(i)))
				data := s.document(random)
				run := func(workers int) (yields []string) {
					for record, err := range d.Stream(s.reader(data, random), append(s.opts, x.Workers(workers))...) {
						if located, ok := errors.AsType[*x.Error](err); ok {
							yields = append(yields, fmt.Sprint(rowBrief(err), located.Offset, err))
						} else {
							yields = append(yields, fmt.Sprint(record, err))
						}
					}
					return append(yields, "the end")
				}
				want, got := run(1), run(2+random.IntN(3))
				if len(want) < 100 {
					t.Fatalf("seed %d: the document ends before it is shared out: %q", seed, want[len(want)-2])
				}
				for n := range min(len(want), len(got)) {
					if want[n] != got[n] {
						t.Fatalf("seed %d, yield %d\n got %.300s\nwant %.300s", seed, n, got[n], want[n])
					}
				}
			}
		})
	}
}

func crewPlainDocument() []byte { return crewScenarios[0].document(rand.New(rand.NewPCG(0, 0))) }

// crewStack is the calling goroutine's stack, or every goroutine's.
func crewStack(all bool) string {
	stack := make([]byte, 1<<16)
	return string(stack[:runtime.Stack(stack, all)])
}

func TestWorkersReallyRun(t *testing.T) {
	for workers, want := range map[int]bool{-1: false, 1: false, 2: true} {
		var elsewhere atomic.Bool
		d := crewRecords(func(id int) error {
			if id%100 == 0 && !strings.Contains(crewStack(false), "TestWorkersReallyRun(") {
				elsewhere.Store(true)
			}
			return nil
		})
		var ids []int
		for record, err := range d.Stream(bytes.NewReader(crewPlainDocument()), x.Workers(workers)) {
			if ids = append(ids, record.id); err != nil || record.id != len(ids) {
				t.Fatalf("record %d is %v, %v", len(ids), record, err)
			}
		}
		if elsewhere.Load() != want || !slices.Contains(ids, 3000) {
			t.Errorf("Workers(%d) gave %d records, decoded on another goroutine: %v", workers, len(ids), elsewhere.Load())
		}
	}
}

func TestWorkersEndWithTheLoop(t *testing.T) {
	const last = 2500
	working := func() bool { return strings.Contains(crewStack(true), "created by sync.(*WaitGroup).Go") }
	for name, c := range map[string]struct {
		inBody, inCheck func()
		panics          any
	}{
		"break":             {},
		"panic in the loop": {inBody: func() { panic(errRowOwn) }, panics: errRowOwn},
		"panic in a Check":  {inCheck: func() { panic(errRowOwn) }, panics: errRowOwn},
	} {
		t.Run(name, func(t *testing.T) {
			d := crewRecords(func(id int) error {
				if id == last && c.inCheck != nil {
					c.inCheck()
				}
				return nil
			})
			latest, shared := 0, false
			defer func() {
				if r := recover(); r != c.panics || latest < last-1 || latest > last || !shared {
					t.Errorf("ended with %v after record %d; workers were running: %v", r, latest, shared)
				}
				// A goroutine that has finished its work may take a moment to leave the list.
				for deadline := time.Now().Add(10 * time.Second); working(); time.Sleep(time.Millisecond) {
					if time.Now().After(deadline) {
						t.Fatalf("goroutines are left:\n%s", crewStack(true))
					}
				}
			}()
			for record, err := range d.Stream(bytes.NewReader(crewPlainDocument()), x.Workers(3)) {
				if err != nil {
					t.Fatal(err)
				}
				if latest = record.id; latest == last/2+500 {
					shared = working()
				}
				if latest == last {
					if c.inBody != nil {
						c.inBody()
					}
					break
				}
			}
		})
	}
}

func TestWorkersReadAheadIsBounded(t *testing.T) {
	const workers, record = 2, `<rec id="1"><other>some text that is skipped</other></rec>`
	source, read, yielded := rowRepeated("<r><group>", strings.Repeat(record, 1000), 80, "</group></r>"), 0, 0
	counting := rowReader(func(p []byte) (int, error) {
		n, err := source.Read(p)
		read += n
		return n, err
	})
	for _, err := range crewRecords(rowPositive).Stream(counting, x.Workers(workers)) {
		if yielded += len(record); err != nil || read-yielded > workers<<20 {
			t.Fatalf("%d bytes ahead: %v", read-yielded, err)
		}
	}
	rowEqual(t, yielded, 80*1000*len(record))
}
