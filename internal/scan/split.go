package scan

import (
	"bytes"
	"io"
	"maps"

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

// CanSplit reports whether nothing but the open elements affects how the rest is parsed.
func (s *Scanner) CanSplit() bool {
	return s.divert == 0 && s.stop == nil && len(s.entities) == 0 && len(s.repairs) == 0 && s.capturing == 0
}

// Detach hands over the unread input, as UTF-8. The scanner is idle until Attach.
func (s *Scanner) Detach() io.Reader {
	s.pinAll()
	s.advance(s.pos)
	unread := append(bytes.Clone(s.buf[s.pos:s.end]), s.partial[:s.partialLen]...)
	s.partialLen = 0
	s.seal(s.pos)
	return io.MultiReader(bytes.NewReader(unread), s.reader)
}

// Pass moves a detached scanner over a piece of the given size that a fork has finished.
func (s *Scanner) Pass(size int, extent fault.Position) {
	s.slid += int64(size)
	s.here.Offset += extent.Offset
	s.here.Column += extent.Column
	if extent.Line > 0 {
		s.here.Line, s.here.Column = s.here.Line+extent.Line, extent.Column
	}
}

// Attach goes on with the input that no fork has finished.
func (s *Scanner) Attach(rest io.Reader) { s.reader = rest }

// Fork returns a scanner for one piece, inside the current element of a detached scanner.
// It only reads s, so several goroutines may call it while s does no more than Pass.
func (s *Scanner) Fork(text []byte) *Scanner {
	f := New(nil, &s.Options)
	f.bytes.Reset(text)
	f.reader, f.encoding, f.here, f.divert, f.pieceDepth = &f.bytes, s.encoding, fault.Position{}, 0, s.Depth()
	f.document, f.declarationsUnseen = s.document, s.declarationsUnseen
	f.frames = append(f.frames[:0], s.frames...)
	f.pins = append(f.pins[:0], s.pins...)
	f.names = append(f.names, s.names...)
	f.bindings, f.byPrefix = append(f.bindings[:0], s.bindings...), maps.Clone(s.byPrefix)
	f.defaultSpace, f.bindingBytes = s.defaultSpace, s.bindingBytes
	return f
}

// endOfPiece makes the end of a fork's input an End, if it comes between two children.
func (s *Scanner) endOfPiece() bool {
	if s.drained = s.pieceDepth > 0 && s.pieceDepth == s.Depth() && s.stop == io.EOF; s.drained {
		s.divert |= atEnd
	}
	return s.drained
}

// Extent returns the lines, columns and bytes of a fork's piece, if its End was the piece's
// and it expanded no entity: that budget is the whole document's.
func (s *Scanner) Extent() (fault.Position, bool) { return s.locate(s.end), s.drained && s.spent == 0 }
