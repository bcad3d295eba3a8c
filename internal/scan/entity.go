package scan

import "github.com/xmlcomb/x/internal/fault"

type entity struct {
	name               string
	text               []byte // the replacement text
	literal            bool   // supplied by the program or by HTML: text, never markup
	plain              bool   // holds nothing that needs parsing
	external, unparsed bool
	inParameter        bool // declared inside a parameter entity
	expanding          bool
	window             window // made on first use
}

// expansion is the entities that are being parsed, and what all expansions have added so far.
type expansion struct {
	suspended []suspension
	// The outermost reference starts here.
	referenceAt    fault.Position
	referenceStart int64
	spent          int64
}

// suspension is a window whose parsing waits for the end of an entity.
type suspension struct {
	window
	entity *entity
	depth  int
}

// innermost returns the suspension of the entity that is being parsed.
func (e *expansion) innermost() *suspension { return &e.suspended[len(e.suspended)-1] }

// expansionFactor is how many bytes may be added for each byte of input.
const expansionFactor = 10

// InEntity reports whether the latest token came from an entity that holds markup or references.
func (in *input) InEntity() bool { return in.state&inEntity != 0 }

// spend charges the bytes of an entity or a default to the budget. Errors are placed i bytes after pos.
func (in *input) spend(i, size int) {
	if !in.afford(size) {
		in.stopAt(in.locate(in.pos+i), in.expansionError("entities and attribute defaults"))
	}
}

// Spend charges size bytes that a reader copies, beyond the input's own, to Limits.Expansion.
// If they pass it, Spend stops the scan with an error that says what adds them, in the plural.
func (in *input) Spend(size int, what string) bool {
	if !in.afford(size) {
		in.stopAt(in.ElementPosition(), in.expansionError(what))
	}
	return in.err == nil
}

// afford charges size bytes, at least one, and reports whether the budget holds.
func (in *input) afford(size int) bool {
	in.expansion.spent += int64(max(size, 1))
	return in.expansion.spent <= in.Limits.Expansion+expansionFactor*in.Consumed()
}

func (in *input) expansionError(what string) *fault.Error {
	return LimitError("Expansion", in.Limits.Expansion, what+" add more than %d bytes plus ten times the input")
}

// beginExpanding checks that e may be expanded inside depth others, and marks it as being so.
func (in *input) beginExpanding(e *entity, i, depth int) bool {
	if e.expanding {
		in.fail(i, "the entity %q refers to itself", fault.Cut(e.name))
	}
	if limit := min(in.Limits.Depth, MaxRecursion); depth >= limit {
		in.failLimit(i, "Depth", int64(limit), "entities are nested more than %d deep")
	}
	in.spend(i, len(e.text))
	if in.err != nil {
		return false
	}
	e.expanding = true
	return true
}

// enterEntity consumes the reference of the given size at pos and goes on inside e.
func (in *input) enterEntity(e *entity, size int) {
	x := &in.expansion
	if !in.beginExpanding(e, 0, len(x.suspended)) {
		return
	}
	in.pinAll()
	if in.err != nil {
		return
	}
	if !in.InEntity() {
		in.lines.advance(&in.window, in.pos)
		x.referenceAt, x.referenceStart = in.lines.base.Position, in.offset(in.pos)
	}
	in.pos += size
	if e.window.buf == nil {
		e.window = windowOf(e.text)
	}
	x.suspended = append(x.suspended, suspension{in.window, e, in.Depth()})
	in.window = e.window
	in.state |= inEntity
}

func (in *input) leaveEntity() {
	x := &in.expansion
	outer := x.innermost()
	if in.Depth() != outer.depth {
		in.fail(0, "<%s> is not closed", fault.Cut(in.Name()))
		return
	}
	outer.entity.expanding = false
	in.window = outer.window
	x.suspended = x.suspended[:len(x.suspended)-1]
	if len(x.suspended) == 0 {
		in.state &^= inEntity
	}
}
