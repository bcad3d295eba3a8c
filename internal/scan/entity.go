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

// suspension is a window whose parsing waits for the end of an entity.
type suspension struct {
	window
	entity *entity
	depth  int
}

// expansions is what the DTD declared and what is being expanded.
type expansions struct {
	entities, parameters map[string]*entity
	attlists             map[string]*attlist
	// declarationsUnseen is whether the DTD has parts that may declare more than we know.
	declarationsUnseen bool
	// skipDeclarations is set by such a part: what follows it might be overridden.
	skipDeclarations bool
	declaredBytes    int64

	suspended      []suspension
	referenceAt    fault.Position
	referenceStart int64
	spent          int64
}

// expansionFactor is how many bytes entities and defaults may add for each byte of input.
const expansionFactor = 10

// spend charges size bytes, at least one, to the budget. Errors are placed i bytes after s.pos.
func (s *Scanner) spend(i, size int) {
	s.spent += int64(max(size, 1))
	if s.spent > s.Limits.Expansion+expansionFactor*s.Consumed() {
		s.failLimit(i, "Expansion", s.Limits.Expansion,
			"entities and attribute defaults add more than %d bytes plus ten times the input")
	}
}

// open checks that e may be expanded inside depth others, and marks it as being so.
func (s *Scanner) open(e *entity, i, depth int) bool {
	if e.expanding {
		s.fail(i, "the entity %q refers to itself", fault.Cut(e.name))
	}
	if limit := min(s.Limits.Depth, MaxRecursion); depth >= limit {
		s.failLimit(i, "Depth", int64(limit), "entities are nested more than %d deep")
	}
	s.spend(i, len(e.text))
	e.expanding = true
	return s.err == nil
}

// MaxRecursion bounds recursion on the goroutine's stack, whatever the limits say.
const MaxRecursion = 100_000

// enterEntity consumes the reference of the given size at s.pos and goes on inside e.
func (s *Scanner) enterEntity(e *entity, size int) {
	if !s.open(e, 0, len(s.suspended)) {
		return
	}
	s.pinAll()
	if s.divert&inEntity == 0 {
		s.advance(s.pos)
		s.referenceAt, s.referenceStart = s.here, s.offset(s.pos)
	}
	s.pos += size
	if e.window.buf == nil {
		e.window = windowOf(e.text)
	}
	s.suspended = append(s.suspended, suspension{s.window, e, s.Depth()})
	s.window = e.window
	s.divert |= inEntity
}

func (s *Scanner) leaveEntity() {
	outer := s.suspended[len(s.suspended)-1]
	if s.Depth() != outer.depth {
		s.fail(0, "<%s> is not closed", fault.Cut(s.Name()))
		return
	}
	outer.entity.expanding = false
	s.window, s.suspended = outer.window, s.suspended[:len(s.suspended)-1]
	s.Tag.raw = s.buf
	if len(s.suspended) == 0 {
		s.divert &^= inEntity
	}
}
