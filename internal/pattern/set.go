package pattern

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// A set is characters, as the first and last of each range. The ranges rise and do not touch.
type set []rune

// setOf returns the set of ranges that may overlap and come in any order.
func setOf(bounds []rune) set {
	ranges := slices.Collect(slices.Chunk(bounds, 2))
	slices.SortFunc(ranges, func(a, b []rune) int { return cmp.Compare(a[0], b[0]) })
	var s set
	for _, r := range ranges {
		if last := len(s) - 1; last > 0 && r[0] <= s[last]+1 {
			s[last] = max(s[last], r[1])
		} else {
			s = append(s, r...)
		}
	}
	return s
}

func (s set) complement() set {
	var others set
	next := rune(0)
	for r := range slices.Chunk(s, 2) {
		if next < r[0] {
			others = append(others, next, r[0]-1)
		}
		next = r[1] + 1
	}
	if next <= unicode.MaxRune {
		others = append(others, next, unicode.MaxRune)
	}
	return others
}

func (s set) without(other set) set { return setOf(append(s.complement(), other...)).complement() }

// The characters of names, by the fifth edition of XML 1.0.
var (
	nameStarts = set{
		':', ':', 'A', 'Z', '_', '_', 'a', 'z', 0xC0, 0xD6, 0xD8, 0xF6, 0xF8, 0x2FF, 0x370, 0x37D, 0x37F, 0x1FFF, 0x200C, 0x200D,
		0x2070, 0x218F, 0x2C00, 0x2FEF, 0x3001, 0xD7FF, 0xF900, 0xFDCF, 0xFDF0, 0xFFFD, 0x10000, 0xEFFFF,
	}
	nameTails = set{'-', '.', '0', '9', 0xB7, 0xB7, 0x300, 0x36F, 0x203F, 0x2040}
)

// shorthands are the sets of \s, \i, \c, \d and \w.
var shorthands = map[rune]func() set{
	's': func() set { return set{'\t', '\n', '\r', '\r', ' ', ' '} },
	'i': func() set { return nameStarts },
	'c': sync.OnceValue(func() set { return setOf(slices.Concat(nameStarts, nameTails)) }),
	'd': sync.OnceValue(func() set { return categories(unicode.Nd) }),
	'w': sync.OnceValue(func() set { return categories(unicode.L, unicode.M, unicode.N, unicode.S) }),
}

func categories(tables ...*unicode.RangeTable) set {
	var bounds []rune
	add := func(low, high, stride rune) {
		if stride == 1 {
			bounds = append(bounds, low, high)
			return
		}
		for r := low; r <= high; r += stride {
			bounds = append(bounds, r, r)
		}
	}
	for _, table := range tables {
		for _, r := range table.R16 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
		for _, r := range table.R32 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
	}
	return setOf(bounds)
}

// property returns the characters of a category, such as Lu, or of a block, such as IsGreek.
func property(name string) (set, bool) {
	if table := unicode.Categories[name]; table != nil {
		return categories(table), true
	}
	name, isBlock := strings.CutPrefix(name, "Is")
	var bounds []rune
	for _, b := range blocks {
		if b.name == name {
			bounds = append(bounds, b.first, b.last)
		}
	}
	return setOf(bounds), isBlock && bounds != nil
}
