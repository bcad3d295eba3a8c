package kernel

import (
	"encoding/binary"
	"math/bits"
)

// Each byte of a word holds 0x01 in ones and 0x80 in highBits.
const (
	ones     = 0x0101010101010101
	highBits = 0x80 * ones
)

// States of an automaton that accepts UTF-8 for XML's production Char. A
// state is the position of its six bits in a row of transitions, so a step is
// one shift. The last has only four bits, enough for where it can lead.
const (
	rejected = 6 * iota // has no way out
	between             // between two characters
	need2
	need3
	afterE0   // must not be overlong
	afterED   // must not be a surrogate
	afterEF   // may become U+FFFE or U+FFFF
	afterEFBF // likewise
	afterF0   // must not be overlong
	afterF4   // must not pass U+10FFFF
	need1

	stateMask = 63
)

var transitions = func() (rows [256]uint64) {
	for _, t := range []struct{ from, first, last, to uint64 }{
		{between, '\t', '\n', between},
		{between, '\r', '\r', between},
		{between, 0x20, 0x7F, between},
		{between, 0xC2, 0xDF, need1},
		{between, 0xE0, 0xE0, afterE0},
		{between, 0xE1, 0xEC, need2},
		{between, 0xED, 0xED, afterED},
		{between, 0xEE, 0xEE, need2},
		{between, 0xEF, 0xEF, afterEF},
		{between, 0xF0, 0xF0, afterF0},
		{between, 0xF1, 0xF3, need3},
		{between, 0xF4, 0xF4, afterF4},
		{need1, 0x80, 0xBF, between},
		{need2, 0x80, 0xBF, need1},
		{need3, 0x80, 0xBF, need2},
		{afterE0, 0xA0, 0xBF, need1},
		{afterED, 0x80, 0x9F, need1},
		{afterEF, 0x80, 0xBE, need1},
		{afterEF, 0xBF, 0xBF, afterEFBF},
		{afterEFBF, 0x80, 0xBD, between},
		{afterF0, 0x90, 0xBF, need2},
		{afterF4, 0x80, 0x8F, need2},
	} {
		for c := t.first; c <= t.last; c++ {
			rows[c] |= t.to << t.from
		}
	}
	return rows
}()

// step returns the state after c.
func step(state uint64, c byte) uint64 {
	return transitions[c] >> (state & stateMask) & stateMask
}

// stepBlock returns the state after all of b.
func stepBlock(state uint64, b *[Block]byte) uint64 {
	for i := 0; i <= Block-4; i += 4 {
		state = transitions[b[i]] >> (state & stateMask)
		state = transitions[b[i+1]] >> (state & stateMask)
		state = transitions[b[i+2]] >> (state & stateMask)
		state = transitions[b[i+3]] >> (state & stateMask)
	}
	return state & stateMask
}

// stateAfter returns the state at the end of a piece of valid text, which may
// begin and end inside a character.
func stateAfter(b []byte) uint64 {
	state := uint64(between)
	for _, c := range b {
		state = step(state, c)
		if state == rejected {
			state = between
		}
	}
	return state
}

func countCharsGo(b []byte) int {
	n := len(b)
	for ; len(b) >= 32; b = b[32:] {
		n -= bits.OnesCount64(continuations(b) | continuations(b[8:])>>1 | continuations(b[16:])>>2 | continuations(b[24:])>>3)
	}
	for _, c := range b {
		if c&0xC0 == 0x80 {
			n--
		}
	}
	return n
}

// continuations sets the high bit for each continuation byte among b's first eight.
func continuations(b []byte) uint64 {
	w := binary.LittleEndian.Uint64(b)
	return w &^ (w << 1) & highBits
}
