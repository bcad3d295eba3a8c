package derive_test

import (
	"runtime"
	"strings"
	"testing"
)

func allocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

// growsLinearly reads n and 10 n repeats, each into a new value and into a used one.
func growsLinearly[T any](t *testing.T, repeat string, count func(T) int) {
	t.Helper()
	const n = 300
	cost := func(repeats int) uint64 {
		doc := "<r>" + strings.Repeat(repeat, repeats) + "</r>"
		return allocatedBy(func() {
			v, err := root[T]().DecodeString(doc)
			if err != nil || count(v) != repeats {
				t.Fatalf("%s: got %d of %d, %v", repeat, count(v), repeats, err)
			}
			if err := root[T]().DecodeInto(strings.NewReader(doc), &v); err != nil {
				t.Fatal(err)
			}
		})
	}
	// The allowance is for pools that a collection has emptied.
	const allowance = 2 << 20
	if small, large := cost(n), cost(10*n); large > 20*small+allowance {
		t.Errorf("%s as %T: %d repeats allocate %d bytes, and %d allocate %d", repeat, *new(T), n, small, 10*n, large)
	}
}

type holder[T any] struct {
	W T `xml:"w"`
}

type items[T any] struct {
	I T `xml:"i"`
}

func TestRepeatsOfASingleFieldGrowLinearly(t *testing.T) {
	const repeat = "<w><i>1</i></w>"
	growsLinearly(t, repeat, func(v holder[items[[]string]]) int { return len(v.W.I) })
	growsLinearly(t, repeat, func(v holder[*items[*[]*int]]) int { return len(*v.W.I) })
	growsLinearly(t, repeat, func(v holder[items[words]]) int { return len(v.W.I) })
	growsLinearly(t, repeat, func(v holder[items[wrapped]]) int { return len(v.W.I) })
	growsLinearly(t, repeat, func(v holder[items[[]readsOnly]]) int { return len(v.W.I) })
	growsLinearly(t, repeat, func(v holder[*items[*recording]]) int { return len(v.W.I.Log) / 3 })
	growsLinearly(t, "<w><w><i>1</i></w></w>", func(v holder[holder[items[[]int]]]) int { return len(v.W.W.I) })
}

func TestUnmarshalXMLPaysForALongNamespaceOnce(t *testing.T) {
	doc := "<r xmlns:p='" + strings.Repeat("n", 200<<10) + "'>" + strings.Repeat("<i><p:a/></i>", 2000) + "</r>"
	var err error
	if cost := allocatedBy(func() { _, err = root[locatedList]().DecodeString(doc) }); err != nil || cost > 20<<20 {
		t.Errorf("allocated %d bytes, %v", cost, err)
	}
}
