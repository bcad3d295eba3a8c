package reading_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
	"unsafe"

	"github.com/xmlcomb/x"
)

// bulkyItem is so large that a short document makes a list of many megabytes.
type bulkyItem struct {
	Name  *string
	_     [10_000]byte
	Inner []bulkyItem
}

func TestHugeListsKeepEveryItemAndCopyItOnce(t *testing.T) {
	d := x.Child("r", x.Many(x.Recursive(func(self x.Decoder[bulkyItem]) x.Decoder[bulkyItem] {
		return x.Child("i", x.Struct(func(v *bulkyItem) x.Fields {
			return x.Fields{x.Optional(x.Attr("n", x.String)).Into(&v.Name), x.Many(self).Into(&v.Inner)}
		}))
	})))
	items := func(count int) string {
		var text strings.Builder
		for i := range count {
			fmt.Fprintf(&text, "<i n='%d'/>", i)
		}
		return text.String()
	}
	check := func(list []bulkyItem, count int) {
		t.Helper()
		if len(list) != count {
			t.Fatalf("got %d items, want %d", len(list), count)
		}
		for i := range list {
			if v := &list[i]; v.Name == nil || *v.Name != fmt.Sprint(i) || v.Inner != nil {
				t.Fatalf("item %d of %d is wrong", i, count)
			}
		}
	}
	// The counts lie around the ends of the first segments. Each run reuses the scratch of the one before.
	for _, count := range []int{2100, 512, 513, 616, 617, 3} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		got, err := d.DecodeString("<r>" + items(count) + "<i>" + items(count) + "</i></r>")
		runtime.ReadMemStats(&after)
		if err != nil || len(got) != count+1 {
			t.Fatalf("got %d items of %d, %v", len(got), count+1, err)
		}
		check(got[:count], count)
		check(got[count].Inner, count)
		size := uint64(2*count) * uint64(unsafe.Sizeof(bulkyItem{}))
		if allocated := after.TotalAlloc - before.TotalAlloc; count > 2000 && allocated > 3*size {
			t.Errorf("lists of %d bytes took %d", size, allocated)
		}
	}
}
