package scan

import (
	"encoding/binary"
	"math/bits"

	"github.com/xmlcomb/x/internal/charset"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/kernel"
)

// pin is what a frame needs once its start tag may leave the window. A frame is also
// pinned when leaving it takes work (it is a root, declares namespaces or stands in an
// entity), so one comparison tells Pop and the fast paths that it does not.
type pin struct {
	fault.Position
	start    int64 // in the text
	nameAt   int   // in s.names
	bindings int   // how many were in scope outside the element
}

func (s *Scanner) pinAll() {
	for _, f := range s.frames[len(s.pins):] {
		if s.divert&inEntity == 0 {
			s.advance(f.start)
		}
		s.pins = append(s.pins, pin{s.locate(f.start), s.offset(f.start), len(s.names), len(s.bindings)})
		s.names = append(s.names, s.buf[f.start+1:][:f.nameLen]...)
	}
	if int64(len(s.names))+s.bindingBytes > s.holdLimit() {
		s.failLimit(0, "Value", s.holdLimit(), "the names and namespaces of the open elements take more than %d bytes")
	}
}

func (s *Scanner) unpin() {
	p := &s.pins[len(s.frames)]
	s.names = s.names[:p.nameAt]
	s.unbind(p.bindings)
	s.pins = s.pins[:len(s.frames)]
	if s.Depth() == 0 {
		s.divert |= outsideRoot
	}
}

// nameAt returns the name of the open element at a depth, as the document spells it.
func (s *Scanner) nameAt(depth int) []byte {
	f := &s.frames[depth]
	if depth < len(s.pins) {
		return s.names[s.pins[depth].nameAt:][:f.nameLen]
	}
	return s.buf[f.start+1:][:f.nameLen]
}

// advance moves the counted position forward to buf[to].
func (s *Scanner) advance(to int) {
	s.here, s.counted = s.locate(to), to
	s.located.at = 0
	done := 0
	for done < len(s.repairs) && s.repairs[done].at <= to {
		done++
	}
	s.repairs = s.repairs[done:]
}

// locate returns the position of buf[i], for i at or after s.counted.
// Everything inside an entity has the position of the reference in the document.
func (s *Scanner) locate(i int) fault.Position {
	if s.divert&inEntity != 0 {
		return s.referenceAt
	}
	p, from, repairs := s.here, s.counted, 0
	if i < from {
		return p
	}
	if b := &s.located; from < b.at && b.at <= i {
		p, from, repairs = b.Position, b.at, b.repairs
	}
	p.Offset += int64(width(s.encoding, s.buf[from:i]))
	lines, last := countMarks(s.marks.Line, from, i)
	if lines > 0 {
		p.Line, p.Column, from = p.Line+lines, 1, last+1
	}
	if from < i && s.buf[from] == '\n' {
		from, p.Column = from+1, 1 // the second half of a CRLF, whatever Lenient dropped before it
	}
	p.Column += kernel.CountChars(s.buf[from:i])
	for ; repairs < len(s.repairs) && s.repairs[repairs].at <= i; repairs++ {
		r := s.repairs[repairs]
		p.Offset += int64(r.bytes)
		if r.at >= from {
			p.Column += r.chars
		}
	}
	// A repair at the window's end may yet grow.
	if s.located.at < i && i < s.end {
		s.located = bookmark{p, i, repairs}
	}
	return p
}

// width returns how many bytes text took in the input's own encoding.
func width(encoding *charset.Encoding, text []byte) int {
	if encoding == nil {
		return len(text)
	}
	return encoding.Width(text)
}

// countMarks returns how many bits from from up to to are set, and the last of them.
func countMarks(marks []byte, from, to int) (count, last int) {
	word := func(i int) uint64 { return binary.LittleEndian.Uint64(marks[i>>6<<3:]) }
	below := func(i int) uint64 { return word(i) & (1<<(i&63) - 1) }
	count = bits.OnesCount64(below(to)) - bits.OnesCount64(below(from))
	for whole := marks[from>>6<<3 : to>>6<<3]; len(whole) >= 8; whole = whole[8:] {
		count += bits.OnesCount64(binary.LittleEndian.Uint64(whole))
	}
	if count == 0 {
		return 0, 0
	}
	base, found := to&^63, below(to)
	for found == 0 {
		base -= 64
		found = word(base)
	}
	return count, base + bits.Len64(found) - 1
}

// ElementPosition returns where the current element starts.
func (s *Scanner) ElementPosition() fault.Position { return s.PositionAt(s.Depth()) }

// PositionAt returns where the open element at a depth starts.
func (s *Scanner) PositionAt(depth int) fault.Position {
	if depth < len(s.pins) {
		return s.pins[depth].Position
	}
	return s.locate(s.frames[depth].start)
}

// AttrPosition returns where an attribute of s.Tag starts.
func (s *Scanner) AttrPosition(a *Attr) fault.Position {
	if a.flags&defaulted != 0 {
		return s.ElementPosition()
	}
	return s.locate(a.name)
}

// TextPosition returns where the latest Text or Unresolved token has its first byte that
// is not white space.
func (s *Scanner) TextPosition() fault.Position {
	if s.held != nil {
		return s.heldAt
	}
	i := s.tokenAt
	if s.openedCDATA {
		i += len("<![CDATA[")
	}
	for i < s.pos-1 && class[s.buf[i]] == space {
		i++
	}
	return s.locate(i)
}

// Path returns the path of the current element.
func (s *Scanner) Path() string { return s.PathAt(s.Depth()) }

// PathAt returns the path of the open element at a depth.
func (s *Scanner) PathAt(depth int) string {
	return fault.Path(depth, func(i int) fault.Step {
		const longestStep = 256
		name := s.nameAt(i + 1)
		if len(name) > longestStep {
			name = []byte(fault.Cut(name))
		}
		return fault.Step{Name: string(name), Index: s.frames[i+1].index}
	})
}
