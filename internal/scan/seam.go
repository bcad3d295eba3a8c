package scan

import (
	"io"
	"strconv"

	"github.com/xmlcomb/x/internal/fault"
)

// Seam is the error with which a reader ends where another scanner is to take over. The scan
// fails with it, as with any reader's error, and leaves its state in it.
type Seam struct {
	// Surroundings are the scanner's, if the input ended between two tokens. Otherwise they are empty.
	Surroundings string
}

func (*Seam) Error() string { return "the input ends at a seam" }

// Surroundings returns a text, never empty, that is the same for two scanners of one document
// if they would parse the same content alike: they have the same open elements and namespaces.
func (s *Scanner) Surroundings() string {
	text := strconv.AppendBool(nil, s.doc.version11)
	for depth := 1; depth <= s.Depth(); depth++ {
		text = append(append(text, '<'), s.open.name(&s.window, depth)...)
	}
	for _, b := range s.ns.bindings[builtinBindings:] {
		text = strconv.AppendInt(append(text, ' '), int64(b.depth), 10)
		text = strconv.AppendQuote(append(append(text, ' '), b.prefix...), b.uri)
	}
	return string(text)
}

// Trial returns a scanner that reads r, in the document's encoding, as content of the current
// element of a detached scanner. It knows no DTD, so it is Lenient and serves only to judge the
// structure. It may leave the open elements, and go on after the root. Its offsets count from 0.
func (s *Scanner) Trial(r io.Reader) *Scanner {
	t := s.Fork(nil)
	t.Mode, t.Fragment, t.TopText = Lenient, true, true
	t.dtd.hasUnseenParts, t.pieceDepth = true, 0
	t.source.reader = r
	if encoding := s.Encoding(); encoding != nil {
		t.source.reader = encoding.NewReader(r)
	}
	if t.Depth() == 0 {
		t.state = outsideRoot
	}
	return t
}

// Advanced returns the position that lies an extent, as Extent gives it, after at.
func Advanced(at, extent fault.Position) fault.Position {
	at.Offset += extent.Offset
	at.Column += extent.Column
	if extent.Line > 0 {
		at.Line, at.Column = at.Line+extent.Line, extent.Column
	}
	return at
}
