package editing_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

// shuffle makes random changes to a list and, in step, to the marks of its items. A new item has none.
func shuffle[T any](r *rand.Rand, list *[]T, marks *[]string, fresh func(n int) T, change func(*T, int)) {
	for n := range 1 + r.IntN(5) {
		l, m := *list, *marks
		i, j := r.IntN(len(l)+1), r.IntN(len(l)+1)
		switch how := r.IntN(4); {
		case how == 0 || i == len(l):
			*list, *marks = slices.Insert(l, i, fresh(100+n)), slices.Insert(m, i, "")
		case how == 1:
			*list, *marks = slices.Delete(l, i, i+1), slices.Delete(m, i, i+1)
		case how == 2 && j < len(l):
			l[i], l[j], m[i], m[j] = l[j], l[i], m[j], m[i]
		default:
			change(&l[i], 200+n)
		}
	}
}

// followsItems checks that each item of a random edit ends up with its own mark. It returns the share of edits that were refused.
func followsItems[T any](t *testing.T, inside x.Decoder[T], fresh func(n int) T, change func(*T, int)) float64 {
	t.Helper()
	const rounds = 1000
	plain, withMarks := root(x.Many(x.Child("i", inside))), root(x.Many(x.Child("i", both(inside, word("mark")))))
	refused := 0
	for seed := range uint64(rounds) {
		r := rand.New(rand.NewPCG(seed, 0))
		items, marks := make([]two[T, string], r.IntN(7)), []string{}
		for i := range items {
			marks = append(marks, strconv.Itoa(i))
			items[i] = two[T, string]{fresh(i), marks[i]}
		}
		src, _ := withMarks.Append(nil, items, x.Indent(" "))
		out, err := apply(plain, string(src), func(list *[]T) { shuffle(r, list, &marks, fresh, change) })
		if err != nil && strings.Contains(err.Error(), "cannot tell") {
			refused++
			continue
		}
		got, _ := withMarks.DecodeString(out)
		if err != nil || !slices.EqualFunc(got, marks, func(item two[T, string], mark string) bool { return item.B == mark }) {
			t.Fatalf("seed %d: from\n%s\ngot\n%s\nwant the marks %q; error: %v", seed, src, out, marks, err)
		}
	}
	t.Logf("%d of %d edits were refused", refused, rounds)
	return float64(refused) / rounds
}

func TestRandomEditsKeepItemsWhole(t *testing.T) {
	fresh := func(n int) dep { return dep{"org", fmt.Sprint("lib", n), fmt.Sprint("1.", n%2)} }
	bump := func(d *dep, n int) { d.Version = fmt.Sprint("2.", n%2) }
	if followsItems(t, depInside, fresh, bump) > 0.2 {
		t.Error("too many edits of keyed items were refused")
	}
	followsItems(t, depInside, fresh, func(d *dep, n int) { d.ArtifactID = fmt.Sprint("renamed", n) })

	type user struct {
		ID   int
		Name string
	}
	freshUser := func(n int) user { return user{n + 1, fmt.Sprint("user", n)} }
	if followsItems(t, x.Auto[user](), freshUser, func(u *user, _ int) { u.Name += "!" }) > 0.2 {
		t.Error("too many edits of items that kept their ID were refused")
	}
	followsItems(t, x.Auto[user](), freshUser, func(u *user, n int) { u.ID = n })

	unkeyed := both(x.Attr("a", x.String), both(x.Attr("b", x.String), x.Attr("c", x.Int)))
	followsItems(t, unkeyed, func(n int) two[string, two[string, int]] {
		return two[string, two[string, int]]{fmt.Sprint("a", n), two[string, int]{fmt.Sprint("b", n), n}}
	}, func(v *two[string, two[string, int]], n int) { v.B.B = n + 100 })

	alike := func(int) *dep { return &dep{"org", "lib", "1"} }
	if followsItems(t, x.Ptr(depInside), func(n int) *dep { return new(fresh(n)) }, func(d **dep, _ int) { **d = *alike(0) }) > 0.05 {
		t.Error("too many edits of pointers were refused")
	}
}

// The bytes allocated stand in for the work done, which a clock would measure unreliably.
func TestLongListsCostLinearMemory(t *testing.T) {
	cost := func(count int) float64 {
		var src strings.Builder
		for i := range count {
			fmt.Fprintf(&src, "\n <d g='org' a='lib%d' v='1'><u>lib%d</u></d>", i, i)
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		out, err := apply(deps, "<r>"+src.String()+"\n</r>", func(list *[]dep) {
			l := *list
			rand.New(rand.NewPCG(1, 1)).Shuffle(count, func(i, j int) { l[i], l[j] = l[j], l[i] })
			for i := 0; i < count; i += 10 {
				l[i].Version = "2"
			}
		})
		runtime.ReadMemStats(&after)
		got, _ := root(x.Many(x.Child("d", both(x.Attr("a", x.String), word("u"))))).DecodeString(out)
		if err != nil || len(got) != count || slices.ContainsFunc(got, func(w words) bool { return w.A != w.B }) {
			t.Fatalf("the items have been mixed up; error: %v", err)
		}
		return float64(after.TotalAlloc-before.TotalAlloc) / float64(count)
	}
	if few, many := cost(1000), cost(16_000); many > 1.5*few {
		t.Errorf("an item costs %.0f bytes in a short list, and %.0f in a long one", few, many)
	}
}
