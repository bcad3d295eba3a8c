package decode

import (
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/scan"
)

// share is the state of a machine that reads only part of a document: a worker's piece, a
// range, or a piece of a range. Records must come out as if it read all, so what depends on the
// rest of the document goes through the methods here.
type share struct {
	piece *piece
	span  *span
}

// seesWholeDocument reports whether the machine reads all the document. If not, it stops the
// scan, since a Custom does what need says.
func (m *machine) seesWholeDocument(need string) bool {
	switch {
	case m.share == nil:
		return true
	case m.share.piece != nil:
		m.giveBack()
	default:
		m.s.Stop(m.atElement(cannotSplit("a Custom " + need + ", which depends on the rest of the document")))
	}
	return false
}

// seesDocumentSoFar is seesWholeDocument for a need that only what precedes can affect.
func (m *machine) seesDocumentSoFar(need string) bool {
	if m.share != nil && m.share.piece == nil && m.share.span.skipped == 0 {
		return true
	}
	return m.seesWholeDocument(need)
}

// giveBack makes a worker's piece fail, so that the main scanner reads it.
func (m *machine) giveBack() {
	m.s.Stop(fault.New(fault.Definition, "a worker gives this record back, to be read again"))
}

// inDocument turns a position of the machine's scanner into one in the document.
func (m *machine) inDocument(at fault.Position) fault.Position {
	m.placesAsked = true
	if m.share == nil {
		return at
	}
	if p := m.share.piece; p != nil {
		if p.origin.Line == 0 {
			m.giveBack()
			return fault.Position{}
		}
		at = scan.Advanced(p.origin, at)
	}
	if m.share.span != nil {
		at = m.share.span.inFile(at)
	}
	return at
}

// errorInDocument is inDocument for an error, which may be nil, that a Custom is about to see.
func (m *machine) errorInDocument(err *fault.Error) *fault.Error {
	switch {
	case err == nil || m.share == nil:
	case m.share.piece != nil:
		m.giveBack()
	default:
		return m.share.span.errorInFile(err)
	}
	return err
}

// stopIfCancelled ends the scan if the context has ended, and reports whether it may go on.
func (m *machine) stopIfCancelled() bool {
	if m.Context != nil && m.Context.Err() != nil {
		err := fault.Wrap(fault.External, m.Context.Err())
		m.s.Stop(m.atDepth(m.s.Depth(), err))
	}
	return m.s.Err() == nil
}
