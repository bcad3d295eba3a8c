package pattern

import (
	"regexp/syntax"
	"slices"
	"unicode/utf8"
)

// xmlChars are the characters that a document can hold.
var xmlChars = set{'\t', '\n', '\r', '\r', ' ', 0xD7FF, 0xE000, 0xFFFD, 0x10000, utf8.MaxRune}

// longestSample is the length at which a sample stops growing, and so stops matching.
const longestSample = 1 << 16

// Sample returns a text made by the choices of pick, which returns a number from 0 to n-1.
// It matches unless the choices lead to a class with no character of XML, or to a huge count.
func (p *Pattern) Sample(pick func(n int) int) string { return string(appendSample(nil, p.tree, pick)) }

func appendSample(dst []byte, tree *syntax.Regexp, pick func(int) int) []byte {
	switch {
	case len(dst) > longestSample:
	case tree.Op == syntax.OpCharClass:
		dst = appendSampleChar(dst, tree.Rune, pick)
	case tree.Op == syntax.OpAlternate && len(tree.Sub) > 0:
		dst = appendSample(dst, tree.Sub[pick(len(tree.Sub))], pick)
	case tree.Op == syntax.OpRepeat:
		spread := 4
		if tree.Max >= 0 {
			spread = min(tree.Max-tree.Min, 12)
		}
		for range min(tree.Min+pick(spread+1), longestSample) {
			dst = appendSample(dst, tree.Sub[0], pick)
		}
	default:
		for _, sub := range tree.Sub {
			dst = appendSample(dst, sub, pick)
		}
	}
	return dst
}

// appendSampleChar favors letters, which suit most types, and then visible ASCII, which is all
// that \d may be in a number or a date.
func appendSampleChar(dst []byte, chars set, pick func(int) int) []byte {
	from := chars.within('!', '~')
	odds := 0
	if len(chars) > 2 || len(from) == 2 && from[1]-from[0] > 'z'-'a' {
		odds = pick(16)
	}
	if letters := slices.Concat(from.within('a', 'z'), from.within('A', 'Z')); len(letters) > 0 && odds < 8 {
		from = letters
	}
	if len(from) == 0 || odds == 15 {
		from = chars.without(xmlChars.complement())
	}
	if len(from) == 0 {
		return dst
	}
	i := 2 * pick(len(from)/2)
	return utf8.AppendRune(dst, from[i]+rune(pick(int(from[i+1]-from[i])+1)))
}

func (s set) within(first, last rune) set {
	var part set
	for r := range slices.Chunk(s, 2) {
		if r[0] <= last && first <= r[1] {
			part = append(part, max(r[0], first), min(r[1], last))
		}
	}
	return part
}

// mostSearched bounds the states that Shortest visits.
const mostSearched = 20_000

// Shortest searches for the shortest text that matches all the patterns.
func Shortest(patterns ...*Pattern) (text string, found bool) {
	// A prefix is a text, and the state that it leaves each pattern in.
	type prefix struct {
		text   string
		states [][]uint32
	}
	var walkers []*walker
	var empty prefix
	for _, p := range patterns {
		w := newWalker(p.program())
		walkers = append(walkers, w)
		empty.states = append(empty.states, w.start(nil))
	}
	seen := map[string]bool{}
	for queue := []prefix{empty}; len(queue) > 0 && len(seen) < mostSearched; queue = queue[1:] {
		at := queue[0]
		if allAccept(walkers, at.states) {
			return at.text, true
		}
		for _, r := range candidates(walkers, at.states) {
			states, key := stepAll(walkers, at.states, r)
			if states != nil && !seen[key] {
				seen[key] = true
				queue = append(queue, prefix{at.text + string(r), states})
			}
		}
	}
	return "", false
}

func allAccept(walkers []*walker, states [][]uint32) bool {
	for i, w := range walkers {
		if !w.accepts(states[i]) {
			return false
		}
	}
	return true
}

// candidates returns characters to try. Where ranges overlap, the start of one is in all of them.
func candidates(walkers []*walker, states [][]uint32) []rune {
	var starts []rune
	for i, w := range walkers {
		for _, pc := range states[i] {
			for r := range slices.Chunk(w.program.Inst[pc].Rune, 2) {
				starts = append(starts, max(r[0], '!'))
			}
		}
	}
	slices.Sort(starts)
	starts = slices.DeleteFunc(slices.Compact(starts), func(r rune) bool { return xmlChars.within(r, r) == nil })
	return append(starts, ' ')
}

// stepAll returns the states after r, or nil if a pattern cannot go on with it.
func stepAll(walkers []*walker, states [][]uint32, r rune) (next [][]uint32, key string) {
	var keys []byte
	for i, w := range walkers {
		state := w.step(nil, states[i], r)
		if len(state) == 0 {
			return nil, ""
		}
		slices.Sort(state)
		next = append(next, state)
		keys = appendKey(keys, state)
	}
	return next, string(keys)
}
