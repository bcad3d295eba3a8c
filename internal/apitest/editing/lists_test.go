package editing_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/xmlcomb/x"
)

type dep struct{ GroupID, ArtifactID, Version string }

var depInside = x.Struct(func(d *dep) x.Fields {
	return x.Fields{x.Attr("g", x.String).Into(&d.GroupID), x.Attr("a", x.String).Into(&d.ArtifactID), x.Attr("v", x.String).Into(&d.Version)}
})

var deps = root(x.Many(x.Child("d", depInside)))

const (
	core = "\n  <d g='org' a='core' v='1.0'><scope>compile</scope></d>"
	mock = "\n  <d g='org' a='mock' v='1.0'><scope>test</scope></d>"
	jdbc = "\n  <d g='org' a='jdbc' v='1.0'><scope>runtime</scope></d>"
	next = "\n  <d g='org' a='jdbc' v='2.0'><scope>runtime</scope></d>"
	bare = "\n  <d g='org' a='new' v='1.0'/>"
	all  = "<r>" + core + mock + jdbc + "\n</r>"
)

func becomes(items string) string { return "<r>«" + core + mock + jdbc + "¦" + items + "»\n</r>" }

func TestItemsKeepTheirUnknownContent(t *testing.T) {
	fresh := dep{"org", "new", "1.0"}
	edits(t, deps, becomes(core+next), func(l *[]dep) {
		*l = slices.Delete(*l, 1, 2)
		(*l)[1].Version = "2.0"
	})
	edits(t, deps, becomes(core+next), to([]dep{{"org", "core", "1.0"}, {"org", "jdbc", "2.0"}}))
	edits(t, deps, becomes(bare+next+core), func(l *[]dep) {
		(*l)[2].Version = "2.0"
		*l = []dep{fresh, (*l)[2], (*l)[0]}
	})
	edits(t, deps, becomes(jdbc+mock+core), func(l *[]dep) { slices.Reverse(*l) })
	edits(t, deps, becomes(mock+jdbc+bare), func(l *[]dep) { *l = append((*l)[1:], fresh) })
	edits(t, deps, becomes(""), to[[]dep](nil))
	edits(t, deps, becomes(mock+jdbc+"\n  <d g='org' a='z' v='1.0'><scope>compile</scope></d>"), func(l *[]dep) {
		(*l)[0].ArtifactID = "z"
		*l = append((*l)[1:], (*l)[0])
	})
	edits(t, deps, "<r>«\n  <!-- 1 -->"+core+mock+" <!-- 2 -->¦"+mock+" <!-- 2 -->\n  <!-- 1 -->"+core+"»\n</r>", func(l *[]dep) { slices.Reverse(*l) })
	edits(t, deps, "<r>\n  <!-- stays -->«"+core+"¦»"+mock+"\n</r>", func(l *[]dep) { *l = (*l)[1:] })
	edits(t, root(x.Path("w", x.Many(x.Child("n", x.Int)))), `<r><w><n>1</n></w><u/><w><n>2</n>«¦<n>5</n>»<n>3</n></w></r>`, to([]int{1, 2, 5, 3}))
}

func TestDoubtsAreErrorsIfContentIsAtStake(t *testing.T) {
	replace := func(l *[]dep) { (*l)[2] = dep{"org", "new", "1.0"} }
	refuses(t, deps, all, replace, saying("4:3", "/r/d[3]", "<scope>runtime</scope>", "separate edits", "Ptr"))
	edits(t, deps, "<r>"+core+mock+"\n  <d g='org' a='«old¦new»' v='1.0'/>\n</r>", replace)

	const twins = `<r><n u="1">5</n><n u="2">5</n></r>`
	list := root(x.Many(x.Child("n", x.Int)))
	refuses(t, list, twins, to([]int{5}), saying("equal one", `u="2"`))
	edits(t, list, `<r><n u="1">5</n>«<n u="1">5</n>¦»</r>`, to([]int{5}))
	edits(t, list, `<r><n u="1">«5¦6»</n><n u="2">5</n></r>`, to([]int{6, 5}))

	// The remedies that the errors name.
	edits(t, root(x.Many(x.Ptr(x.Child("n", x.Int)))), `<r>«<n u="1">5</n>¦»<n u="2">5</n></r>`, func(l *[]*int) { *l = (*l)[1:] })
	edits(t, root(x.Many(x.Child("n", both(x.Attr("u", x.Int), x.Int)))), `<r>«<n u="1">5</n>¦»<n u="2">5</n></r>`, func(l *[]numbers) { *l = (*l)[1:] })
	pointers := root(x.Many(x.Ptr(x.Child("d", depInside))))
	edits(t, pointers, "<r><d g='«a¦x»' a='«b¦y»' v='«c¦z»' u='1'/></r>", func(l *[]*dep) { *(*l)[0] = dep{"x", "y", "z"} })
	edits(t, pointers, becomes(core+mock+bare), func(l *[]*dep) { (*l)[2] = &dep{"org", "new", "1.0"} })
}

func TestMaps(t *testing.T) {
	d := root(x.Map("e", x.Attr("k", x.String), x.Int))
	edits(t, d, `<r><e k="z" u="1">«1¦9»</e>«<e k="b" u="2">2</e>¦»<e k="m">03</e>«¦<e k="a">4</e>»</r>`, to(map[string]int{"z": 9, "m": 3, "a": 4}))
	edits(t, d, `<r>«¦<e k="a">0</e>»<e k="b">1</e>«¦<e k="c">0</e>»<e k="d">2</e></r>`, func(m *map[string]int) { (*m)["a"], (*m)["c"] = 0, 0 })
	edits(t, root(x.Map("e", x.Attr("k", x.String), x.Int).First()), `<r><e k="a">«1¦5»</e><e k="a">2</e>«<e k="b">1</e><e k="b">2</e>¦»</r>`, to(map[string]int{"a": 5}))
	edits(t, root(x.Map("*", x.Name, x.Int)), `<r><b u="1">«1¦2»</b>«¦<a>3</a>»</r>`, to(map[string]int{"b": 2, "a": 3}))
}

func TestSequences(t *testing.T) {
	pairs := root(x.Many(inTurn(x.Child("k", x.String), x.Child("v", x.String))))
	const one, another = "\n <k>a</k>\n <u/>\n <v x='1'>1</v>", "\n <k>b</k>\n <v x='2'>2</v>"
	edits(t, pairs, "<r>«"+one+another+"¦"+another+one+"»\n</r>", func(l *[]words) { slices.Reverse(*l) })
	edits(t, pairs, "<r>«"+one+"¦»"+another+"\n</r>", func(l *[]words) { *l = (*l)[1:] })
	edits(t, pairs, "<r>«¦\n <k>c</k>\n <v>3</v>»"+one+"«¦\n <k>d</k>\n <v>4</v>»"+another+"\n</r>", func(l *[]words) {
		*l = []words{{"c", "3"}, (*l)[0], {"d", "4"}, (*l)[1]}
	})
	edits(t, root(inTurn(x.Child("n", x.Int), number("n"))), `<r><n>1</n>«¦<n>2</n>»</r>`, to(numbers{1, 2}))
	edits(t, root(x.Sized("n", x.Many(x.Child("i", x.Int)))), `<r n="«1¦2»"><i>1</i>«¦<i>2</i>»</r>`, to([]int{1, 2}))

	choice := root(both(x.OneOf(
		x.As[any](inTurn(x.Child("a", x.Int), x.Child("b", x.Int))), x.As[any](x.ManyN(x.Child("c", x.String), 1, -1)),
	), word("z")))
	edits(t, choice, `<r><a u="1">«1¦5»</a><b>02</b></r>`, func(v *two[any, string]) { v.A = numbers{5, 2} })
	edits(t, choice, `<r>«<a>1</a><b>2</b>¦<c>x</c><c>y</c>»<z>z</z></r>`, func(v *two[any, string]) { v.A = []string{"x", "y"} })
}

func TestConvertedLists(t *testing.T) {
	dict := root(x.Convert(x.Many(inTurn(x.Child("k", x.String), x.Child("v", x.String))),
		func(pairs []words) (map[string]string, error) {
			m := make(map[string]string)
			for _, p := range pairs {
				m[p.A] = p.B
			}
			return m, nil
		},
		func(m map[string]string) (pairs []words, _ error) {
			for key := range maps.Keys(m) {
				pairs = append(pairs, words{key, m[key]})
			}
			return pairs, nil
		}))
	for range 10 {
		edits(t, dict, `<r><k>z</k><v u="1">«1¦9»</v>«<k>a</k><v u="2">2</v>¦»<k>m</k><v u="3">3</v></r>`, to(map[string]string{"z": "9", "m": "3"}))
	}

	sorted := root(x.Convert(x.Many(x.Child("n", x.Int)),
		func(l []int) ([]int, error) { slices.Sort(l); return l, nil }, func(l []int) ([]int, error) { return l, nil }))
	edits(t, sorted, `<r><n u="c">30</n><n u="a">«10¦11»</n><n u="b">20</n></r>`, func(l *[]int) { (*l)[0]++ })

	length := root(x.Convert(both(x.Attr("unit", x.Enum(map[string]int{"cm": 1, "m": 100})), x.Int),
		func(n numbers) (int, error) { return n.A * n.B, nil }, func(cm int) (numbers, error) { return numbers{1, cm}, nil }))
	edits(t, length, `<r unit="«m¦cm»">«2¦250»</r>`, to(250))
}

func TestNilItemsAmongPointers(t *testing.T) {
	const start = `<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">`
	const first, second, one = `<n xsi:nil="true" u="1"/>`, `<n xsi:nil="true" u="2"/>`, `<n u="3">1</n>`
	list := root(x.Many(x.Nillable(x.Child("n", x.Int))))
	edits(t, list, start+"«"+first+one+"¦"+one+first+"»</r>", func(l *[]*int) { slices.Reverse(*l) })
	edits(t, list, start+first+"«"+one+"¦»"+second+"</r>", func(l *[]*int) { *l = slices.Delete(*l, 1, 2) })
	refuses(t, list, start+first+second+one+"</r>", func(l *[]*int) { *l = (*l)[1:] }, saying("equal one", `u="`))
}

func TestUnknownContentAmongOtherPartsIsNotAnItems(t *testing.T) {
	d := root(both(x.Many(inTurn(x.Child("k", x.String), word("v"))), word("other")))
	removeAll := func(v *two[[]words, string]) { v.A = nil }
	edits(t, d, "<r>«<k>a</k><u/><v>1</v>¦»<other>o</other></r>", removeAll)
	edits(t, d, "<r>«<k>a</k>¦»<other>o</other><u/>«<v>1</v>¦»</r>", removeAll)
}
