// Package scan turns bytes into checked XML tokens, forward only.
//
// It is built in layers, each of which embeds the one before:
//
//	window   checked UTF-8, with bitmaps of where text and values end
//	input    refills the window from a source or an entity, and locates errors
//	lexer    names, white space, literals, comments and instructions
//	Scanner  tokens, with the namespaces and the DTD that they depend on
//
// Next is the general path. It accepts everything and produces every error, with the help of
// tagParser, referenceParser and dtdParser. The fast paths, in the files named fast_*.go, take
// a whole tag or run of text straight from the window, or else consume nothing.
package scan

import (
	"io"
	"sync"

	"github.com/xmlcomb/x/internal/fault"
)

// Kind is the kind of a token.
type Kind uint8

// The tokens. End also marks the end of the document, at depth 0, and repeats until Pop.
// One text may take several tokens. Unresolved is a reference that only an external DTD could
// explain: it is well-formed, but text that holds one cannot be read. Outside is what the top
// level passes over: white space, and what the mode tolerates there.
const (
	Failed Kind = iota
	Start
	End
	Text
	Unresolved
	Comment
	ProcInst
	Declaration
	Doctype
	Outside

	// nothing is what a parser returns when it consumed input that makes no token.
	nothing
)

// IsTag reports whether k is what NextTag stops at: Start, End or Failed.
func (k Kind) IsTag() bool { return k == Failed || k == Start || k == End }

// Scanner reads one document.
type Scanner struct {
	lexer
	piece
	// Tag is the latest start tag, valid until the next token.
	Tag Tag
	// Data is the latest Text, Comment or ProcInst, or the name of an Unresolved entity,
	// valid until the next token. Target is the name of a ProcInst.
	Data, Target []byte
	// ReportMisc makes Next return comments and processing instructions.
	ReportMisc bool
	// ReportProlog makes Next return Declaration, Doctype and Outside, which have a Span and no Data.
	ReportProlog bool
	// TopText allows text between the roots of a fragment.
	TopText bool

	fastTagLen int
	known      *knownTags
	ns         namespaces
	dtd        dtd
	unread     unreadText
	scratch    []byte // holds Data that the window does not
}

// unreadText is text that a reader has put back.
type unreadText struct {
	text []byte
	at   fault.Position
}

var pool = sync.Pool{New: func() any {
	s := &Scanner{Tag: Tag{Attrs: make([]Attr, 0, maxFastAttrs)}, ns: newNamespaces(), known: new(knownTags)}
	s.window = newWindow(windowSize)
	return s
}}

// New returns a scanner of r. It reads nothing before the first token.
func New(r io.Reader, o *Options) *Scanner {
	s := pool.Get().(*Scanner)
	s.start(r, o)
	s.fastTagLen = longestFastTag(&s.Limits)
	s.Tag.raw = &s.buf
	return s
}

// NewString returns a scanner of text in memory, which it does not keep after Release.
func NewString(text string, o *Options) *Scanner {
	s := New(nil, o)
	s.source.setString(text)
	return s
}

// Release gives the scanner back for reuse. Nothing that it returned may be used afterwards,
// except strings and errors.
func (s *Scanner) Release() {
	w := *s.documentWindow()
	if w.capacity() != windowSize || cap(s.Tag.Attrs) > 16*maxFastAttrs {
		return
	}
	open, ns, known := s.open.recycled(), s.ns.recycled(), s.known
	attrs, cooked, scratch := s.Tag.Attrs[:0], Recycle(s.Tag.cooked), Recycle(s.scratch)
	*s = Scanner{}
	s.window, s.open, s.ns, s.known = w, open, ns, known
	s.Tag.Attrs, s.Tag.cooked, s.scratch = attrs, cooked, scratch
	pool.Put(s)
}

// Recycle empties a slice for a pool, or drops it if one odd document made it large.
func Recycle[E any](s []E) []E {
	if cap(s) > 1<<20 {
		return nil
	}
	return s[:0]
}

// SelfClosed reports, at a Start or an End, whether the latest tag closed itself.
func (s *Scanner) SelfClosed() bool { return s.buf[s.pos-2] == '/' }

// Number gives the current element its number in a list, for paths.
func (s *Scanner) Number(number int) { s.open.top().number = number }

// Leave is Pop, if that takes no work.
func (s *Scanner) Leave() bool {
	depth := len(s.open.stack) - 1
	if depth < len(s.open.pins) || depth <= s.ns.depth {
		return false
	}
	s.open.stack = s.open.stack[:depth]
	s.state &^= atEnd
	return true
}

// Pop leaves the current element after its End. Until then its name, position and
// namespaces stay available.
func (s *Scanner) Pop() {
	if s.Leave() {
		return
	}
	s.ns.unbind(s.Depth())
	s.open.pop()
	s.state &^= atEnd
	if s.Depth() == 0 {
		s.state |= outsideRoot
	}
}

// LeaveTo skips the rest of the elements that are open below a depth, and leaves them.
func (s *Scanner) LeaveTo(depth int) bool {
	for s.Depth() > depth {
		if !s.Skip() {
			return false
		}
		s.Pop()
	}
	return true
}

// Unread takes back the Start that was just returned.
func (s *Scanner) Unread() {
	s.pos = s.open.top().start
	s.Pop()
	if s.Depth() == 0 {
		s.doc.roots--
	}
}

// UnreadText makes text, which began at the given position, the next token.
func (s *Scanner) UnreadText(text []byte, at fault.Position) {
	s.unread = unreadText{text, at}
	s.state |= textUnread
}

// Raw returns the latest token of Next or NextToken as the document spells it, or false if that
// spelling would mean something else, or nothing, in another document.
func (s *Scanner) Raw() ([]byte, bool) {
	if s.Rewritten() || s.token.start < 0 {
		return nil, false
	}
	return s.buf[s.token.start:s.pos], true
}

// TextPosition returns where the latest Text or Unresolved token has its first byte that
// is not white space.
func (s *Scanner) TextPosition() fault.Position {
	if s.token.wasUnread {
		return s.unread.at
	}
	i := s.token.start
	if s.token.opensCDATA {
		i += len(cdataOpen)
	}
	for i < s.pos-1 && isSpace(s.buf[i]) {
		i++
	}
	return s.locate(i)
}
