package pattern

import (
	"encoding/binary"
	"regexp/syntax"
	"slices"
	"sync"
	"unicode/utf8"
)

// An automaton is a program, and a table of the states that ASCII text soonest leads it to.
// A state is the sorted instructions that wait for a character, or for the end.
type automaton struct {
	program *syntax.Prog
	// column gives bytes that no instruction tells apart one column of the table.
	column  [256]uint8
	columns int
	// table has a row for each of states. An entry is where the next state's row starts.
	table   []int32
	states  [][]uint32
	accepts []bool // by the start of a row
	walkers sync.Pool
}

const (
	// untabulated is the entry for a step that the program must take itself.
	untabulated = -1
	// mostStates and mostTableWork keep the first match to about a millisecond.
	mostStates    = 600
	mostTableWork = 200_000
)

func newAutomaton(program *syntax.Prog) *automaton {
	a := &automaton{program: program}
	a.walkers.New = func() any { return newWalker(program) }
	a.tabulate()
	return a
}

// tabulate fills the table by subset construction, breadth first, until it is complete or large.
func (a *automaton) tabulate() {
	examples := a.assignColumns()
	w := newWalker(a.program)
	rows := map[string]int32{}
	work := 0
	rowOf := func(state []uint32) int32 {
		slices.Sort(state)
		key := string(appendKey(nil, state))
		if row, ok := rows[key]; ok {
			return row
		}
		if len(a.states) == mostStates || work > mostTableWork {
			return untabulated
		}
		work += len(state) * a.columns
		rows[key] = int32(len(a.states) * a.columns)
		a.states = append(a.states, slices.Clone(state))
		return rows[key]
	}
	rowOf(w.start(nil))
	var next []uint32
	for i := 0; i < len(a.states); i++ {
		a.table = append(a.table, untabulated)
		for _, r := range examples {
			next = w.step(next[:0], a.states[i], r)
			a.table = append(a.table, rowOf(next))
		}
	}
	a.accepts = make([]bool, len(a.table))
	for i, state := range a.states {
		a.accepts[i*a.columns] = w.accepts(state)
	}
}

// assignColumns returns a character of each column but the first, which is for bytes beyond ASCII.
func (a *automaton) assignColumns() (examples []rune) {
	starts := [utf8.RuneSelf + 1]bool{0: true}
	for i := range a.program.Inst {
		for j, bound := range a.program.Inst[i].Rune {
			if bound >= utf8.RuneSelf {
				break
			}
			starts[int(bound)+j%2] = true
		}
	}
	for r := range rune(utf8.RuneSelf) {
		if starts[r] {
			examples = append(examples, r)
		}
		a.column[r] = uint8(len(examples))
	}
	a.columns = len(examples) + 1
	return examples
}

func (a *automaton) match(text []byte) bool {
	row := 0
	for i, c := range text {
		next := a.table[row+int(a.column[c])]
		if next == untabulated {
			return a.matchFrom(a.states[row/a.columns], text[i:])
		}
		row = int(next)
	}
	return a.accepts[row]
}

// matchFrom runs the program itself over the rest of a text.
func (a *automaton) matchFrom(state []uint32, text []byte) bool {
	w := a.walkers.Get().(*walker)
	defer a.walkers.Put(w)
	w.now = append(w.now[:0], state...)
	for len(text) > 0 && len(w.now) > 0 {
		r, size := utf8.DecodeRune(text)
		text = text[size:]
		w.now, w.spare = w.step(w.spare[:0], w.now, r), w.now
	}
	return w.accepts(w.now)
}

func appendKey(key []byte, state []uint32) []byte {
	key = binary.AppendUvarint(key, uint64(len(state)))
	for _, pc := range state {
		key = binary.AppendUvarint(key, uint64(pc))
	}
	return key
}

// A walker takes a program from one state to the next.
type walker struct {
	program *syntax.Prog
	// visited has, for each instruction, the last round that reached it.
	visited    []uint64
	round      uint64
	now, spare []uint32
}

func newWalker(program *syntax.Prog) *walker {
	return &walker{program: program, visited: make([]uint64, len(program.Inst))}
}

func (w *walker) start(dst []uint32) []uint32 {
	w.round++
	return w.follow(dst, uint32(w.program.Start))
}

// step appends the state that r leads to.
func (w *walker) step(dst, state []uint32, r rune) []uint32 {
	w.round++
	for _, pc := range state {
		if inst := &w.program.Inst[pc]; inst.MatchRune(r) {
			dst = w.follow(dst, inst.Out)
		}
	}
	return dst
}

// follow appends the waiting instructions that pc leads to with no character.
func (w *walker) follow(dst []uint32, pc uint32) []uint32 {
	for w.visited[pc] != w.round {
		w.visited[pc] = w.round
		switch inst := &w.program.Inst[pc]; inst.Op {
		case syntax.InstAlt:
			dst = w.follow(dst, inst.Out)
			pc = inst.Arg
		case syntax.InstNop:
			pc = inst.Out
		case syntax.InstFail:
		default:
			dst = append(dst, pc)
		}
	}
	return dst
}

func (w *walker) accepts(state []uint32) bool {
	return slices.ContainsFunc(state, func(pc uint32) bool { return w.program.Inst[pc].Op == syntax.InstMatch })
}
