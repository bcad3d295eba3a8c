// Package pattern matches text against the regular expressions of XML Schema.
//
// An expression is translated to a tree of Go's regexp/syntax, which compiles it. The program is
// run here and not by package regexp, for two reasons: regexp refuses counts above 1,000, which
// schemas use for lengths, and a pattern only ever asks whether the whole text matches, which a
// table answers with one load for each byte. In BenchmarkMatch that is 7 to 11 times as fast.
package pattern

import (
	"errors"
	"math/bits"
	"regexp/syntax"
	"sync"
)

const (
	// shortText is the length up to which all texts share one automaton.
	shortText = 1 << 10
	// largestProgram bounds the instructions of an automaton, and so its time and memory.
	largestProgram = 300_000
)

var (
	errTooLarge = errors.New("its nested counts make it too large")
	errTooLong  = errors.New("is too long to be checked against a pattern with such large counts")
)

// Pattern is a parsed expression. It is safe for concurrent use.
type Pattern struct {
	tree         *syntax.Regexp
	largestCount int
	// program and short are for texts of up to shortText bytes.
	program func() *syntax.Prog
	short   func() *automaton
	// long holds an *automaton for each power of two above shortText that a text has needed.
	long sync.Map
}

// Compile parses a pattern that matches what any of the expressions does. The work of building
// its automaton is left to the first match.
func Compile(expressions ...string) (*Pattern, error) {
	p := &Pattern{tree: &syntax.Regexp{Op: syntax.OpAlternate}}
	for _, expression := range expressions {
		in := parser{text: []rune(expression)}
		tree, err := in.whole()
		if err != nil {
			return nil, err
		}
		p.tree.Sub = append(p.tree.Sub, tree)
		p.largestCount = max(p.largestCount, in.largestCount)
	}
	if _, size := bounded(p.tree, shortText); size > largestProgram {
		return nil, errTooLarge
	}
	p.program = sync.OnceValue(func() *syntax.Prog { return compile(p.tree, shortText) })
	p.short = sync.OnceValue(func() *automaton { return newAutomaton(p.program()) })
	return p, nil
}

// Match reports whether all of text, which is UTF-8, matches. Its time is linear in the text.
// The error is a predicate, made to follow the quoted text.
func (p *Pattern) Match(text []byte) (bool, error) {
	if len(text) <= shortText || p.largestCount < shortText {
		return p.short().match(text), nil
	}
	longest := 1 << bits.Len(uint(min(len(text), largestCount)))
	known, ok := p.long.Load(longest)
	if !ok {
		if _, size := bounded(p.tree, longest); size > largestProgram {
			return false, errTooLong
		}
		known, _ = p.long.LoadOrStore(longest, newAutomaton(compile(p.tree, longest)))
	}
	return known.(*automaton).match(text), nil
}

func compile(tree *syntax.Regexp, longest int) *syntax.Prog {
	tree, _ = bounded(tree, longest)
	program, _ := syntax.Compile(tree.Simplify()) // it has no error to return
	return program
}

// bounded returns a tree that matches the same texts of up to longest characters, and has no
// count above longest+1. It also estimates the instructions that the tree compiles to.
func bounded(tree *syntax.Regexp, longest int) (_ *syntax.Regexp, size int64) {
	out := &syntax.Regexp{Op: tree.Op, Rune: tree.Rune, Min: tree.Min, Max: tree.Max}
	size = 1
	for _, sub := range tree.Sub {
		sub, subSize := bounded(sub, longest)
		out.Sub = append(out.Sub, sub)
		size += subSize
	}
	if tree.Op == syntax.OpRepeat {
		// The parser leaves a minimum only where each repetition takes a character.
		out.Min = min(out.Min, longest+1)
		if out.Max >= longest {
			out.Max = -1
		}
		size *= int64(max(out.Min, out.Max, 1))
	}
	return out, min(size, largestProgram+1)
}
