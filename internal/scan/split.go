package scan

import (
	"bytes"
	"io"
	"slices"

	"github.com/xmlcomb/x/internal/fault"
)

// This file lets other scanners take over pieces of the current element's content.
// A fork starts a piece in the state that this scanner would have, if the piece before it
// ended between two children. A fork that reaches the end of its piece in that same state
// has therefore seen just what this scanner would, and vouches for the start of the next.

// piece is the state of a fork.
type piece struct {
	pieceDepth int // 0 unless this is a fork
	drained    bool
	bytes      bytes.Reader
}

// CanSplit reports whether nothing but the open elements affects how the rest is parsed. They
// must also be small beside a piece, since each fork copies them.
func (s *Scanner) CanSplit() bool {
	const elementSize = 64
	inherited := s.ns.size + int64(len(s.open.names)+elementSize*s.Depth())
	return s.state == 0 && s.source.stop == nil && len(s.dtd.entities) == 0 && len(s.lines.repairs) == 0 &&
		s.capture.elements == 0 && inherited <= 4*windowSize
}

// Detach hands over the unread input, as UTF-8. The scanner is idle until Attach.
func (s *Scanner) Detach() io.Reader {
	s.pinAll()
	s.lines.advance(&s.window, s.pos)
	unread := slices.Concat(s.buf[s.pos:s.end], s.source.withheld)
	s.source.withheld = nil
	s.seal(s.pos)
	return io.MultiReader(bytes.NewReader(unread), s.source.reader)
}

// Pass moves a detached scanner over a piece of the given size that a fork has finished.
func (s *Scanner) Pass(size int, extent fault.Position) {
	s.slid += int64(size)
	s.lines.base.Position = Advanced(s.lines.base.Position, extent)
}

// Attach goes on with the input that no fork has finished.
func (s *Scanner) Attach(rest io.Reader) { s.source.reader = rest }

// Fork returns a scanner for one piece, inside the current element of a detached scanner.
// It only reads s, so several goroutines may call it while s does no more than Pass.
func (s *Scanner) Fork(text []byte) *Scanner {
	f := New(nil, &s.Options)
	f.bytes.Reset(text)
	f.source.reader = &f.bytes
	f.state, f.pieceDepth = 0, s.Depth()
	f.lines.encoding, f.lines.base.Position = s.lines.encoding, fault.Position{}
	f.doc, f.dtd.hasUnseenParts = s.doc, s.dtd.hasUnseenParts
	f.open.copyFrom(&s.open)
	f.ns.copyFrom(&s.ns)
	return f
}

// endOfPiece makes the end of a fork's input an End, if it comes between two children.
func (s *Scanner) endOfPiece() bool {
	if seam, ok := s.source.stop.(*Seam); ok && s.err == nil { //nolint:errorlint // never wrapped
		seam.Surroundings = s.Surroundings()
	}
	s.drained = s.pieceDepth > 0 && s.pieceDepth == s.Depth() && s.source.stop == io.EOF
	if s.drained {
		s.state |= atEnd
	}
	return s.drained
}

// Extent returns the lines, columns and bytes of a fork's piece, if its End was the piece's
// and it expanded no entity: that budget is the whole document's.
func (s *Scanner) Extent() (fault.Position, bool) {
	return s.locate(s.end), s.drained && s.expansion.spent == 0
}
