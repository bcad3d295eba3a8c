package kernel

import "encoding/binary"

// A byte's entry in classes has one byte lane a class, whose lowest bit tells
// membership. Eight entries, each shifted by its position, add up to eight
// bitmaps of eight bits. These are the lanes' positions.
const (
	laneText = 8 * iota
	laneValue
	laneLine // CR or LF
	laneCR
	laneBracket
	laneGreater
	laneSuspect // not ASCII, or an illegal control
)

var classes = func() (table [256]uint64) {
	for lane, members := range map[int]string{
		laneText: "<&\r", laneValue: `"'<&`, laneLine: "\r\n", laneCR: "\r", laneBracket: "]", laneGreater: ">",
	} {
		for _, c := range members {
			table[c] |= 1 << lane
		}
	}
	for c := range table {
		if c < ' ' {
			table[c] |= 1 << laneValue
		}
		if step(between, byte(c)) != between {
			table[c] |= 1 << laneSuspect
		}
	}
	return table
}()

// blockLanes holds the lanes of each eight bytes of a block.
type blockLanes [Block / 8]uint64

// bitmap gathers one lane for the whole block.
func (l *blockLanes) bitmap(lane uint) uint64 {
	at := func(i uint) uint64 { return l[i] >> lane & 0xFF << (8 * i) }
	return at(0) | at(1) | at(2) | at(3) | at(4) | at(5) | at(6) | at(7)
}

// classifyGo is the twin of the vector classifier. src is lookBehind bytes and
// then whole blocks; the bitmaps cover the blocks.
func classifyGo(src, text, value, line []byte) bool {
	state := stateAfter(src[:lookBehind])
	var lanes blockLanes
	for at := 0; len(src) >= lookBehind+Block; at, src = at+Block/8, src[Block:] {
		block := (*[Block]byte)(src[lookBehind:])
		seen := lanes.fill(block, (*[8]byte)(text[at:]), (*[8]byte)(value[at:]), (*[8]byte)(line[at:]))

		// What depends on earlier bytes is rare, and is mended afterwards.
		last, secondLast := classes[src[lookBehind-1]], classes[src[lookBehind-2]]
		if byte((seen|last)>>laneCR) != 0 {
			cr := lanes.bitmap(laneCR)
			afterCR := cr<<1 | last>>laneCR&1
			binary.LittleEndian.PutUint64(line[at:], cr|lanes.bitmap(laneLine)&^afterCR)
		}
		if byte((seen|last)>>laneBracket) != 0 && byte(seen>>laneGreater) != 0 {
			after1 := lanes.bitmap(laneBracket)<<1 | last>>laneBracket&1
			after2 := after1<<1 | secondLast>>laneBracket&1
			binary.LittleEndian.PutUint64(text[at:], lanes.bitmap(laneText)|lanes.bitmap(laneGreater)&after1&after2)
		}
		if byte(seen>>laneSuspect) != 0 || state != between {
			state = stepBlock(state, block)
		}
	}
	return state != rejected
}

// fill classifies each byte of a block by itself, and returns the union of the
// lanes. It is unrolled so that every offset is a constant.
func (l *blockLanes) fill(block *[Block]byte, text, value, line *[8]byte) (seen uint64) {
	t := &classes
	pair := func(i int) uint64 { return t[block[i]] + 2*t[block[i+1]] }
	eight := func(i int) uint64 {
		w := pair(8*i) + 4*(pair(8*i+2)+4*(pair(8*i+4)+4*pair(8*i+6)))
		l[i] = w
		text[i], value[i], line[i] = byte(w>>laneText), byte(w>>laneValue), byte(w>>laneLine)
		return w
	}
	return eight(0) | eight(1) | eight(2) | eight(3) | eight(4) | eight(5) | eight(6) | eight(7)
}
