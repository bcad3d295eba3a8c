// Package scan turns bytes into checked XML tokens, forward only.
//
// Input is transcoded and its characters are checked as it enters the window, so the
// markup parsers see only legal UTF-8. Next is the general path and accepts everything.
// The functions of fast.go, skip.go and direct.go take the common shapes straight from the
// window and hand anything else, every error included, to the general path.
package scan

import (
	"io"
	"sync"

	"github.com/xmlcomb/x/internal/fault"
)

// Mode is how much the scanner tolerates.
type Mode uint8

// The modes, which docs/input.md defines.
const (
	Default Mode = iota
	Strict
	Lenient
)

// Limits bound what a document may demand. A field that is not positive means its default.
type Limits struct {
	Depth, Attrs           int
	Name, Value, Expansion int64
}

const defaultValueLimit = 128 << 20

// OrDefault fills in the defaults.
func (l Limits) OrDefault() Limits {
	// Far enough from overflow for the sums that use a limit.
	const ceiling = 1 << 60
	return Limits{
		Depth:     positiveOr(l.Depth, 10_000),
		Attrs:     positiveOr(l.Attrs, 10_000),
		Name:      min(positiveOr(l.Name, 64<<10), ceiling),
		Value:     min(positiveOr(l.Value, defaultValueLimit), ceiling),
		Expansion: min(positiveOr(l.Expansion, 1<<20), ceiling),
	}
}

func positiveOr[N int | int64](n, fallback N) N {
	if n > 0 {
		return n
	}
	return fallback
}

// Options configure one scan.
type Options struct {
	Mode     Mode
	Charset  string
	Entities map[string]string
	Fragment bool
	Limits   Limits
}

// Kind is the kind of a token.
type Kind uint8

// The tokens. End also marks the end of the document, at depth 0, and repeats until Pop.
// Text comes in pieces. Unresolved is a reference that only an external DTD could explain:
// it is well-formed, but text that holds one cannot be read. Outside is what the top level
// passes over: white space, and what the mode tolerates there.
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
)

// IsTag reports whether k is what NextTag stops at: Start, End or Failed.
func (k Kind) IsTag() bool { return k == Failed || k == Start || k == End }

// Reasons why the fast paths are off.
const (
	atEnd uint8 = 1 << iota
	outsideRoot
	inEntity
	inCDATA
	textHeld
	tagsHaveDefaults
	failed
)

// frame is an open element.
type frame struct {
	start   int   // of '<' in the window, until the frame is pinned
	nameLen int32 // of the whole name
	local   int32 // where the local part begins in the name
	space   int   // index of the binding
	index   int   // number in a list, or 0
}

// Scanner reads one document.
type Scanner struct {
	window
	divert uint8
	frames []frame // frames[0] is the document
	pins   []pin   // for the outermost frames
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

	Options
	fastTagLen, fastAttrs int // a tag within these is within the limits
	err                   *fault.Error
	tokenAt               int
	rewritten             bool
	openedCDATA           bool // by the latest token
	held                  []byte
	heldAt                fault.Position

	source
	document
	namespaces
	expansions
	capture
	piece
	reusable
}

// reusable is what a pooled Scanner carries from one document to the next.
type reusable struct {
	names        []byte // of pinned frames
	scratch      []byte
	interned     *[internSlots]string
	skippedNames *[maxFastAttrs]uint64
}

var pool = sync.Pool{New: func() any {
	return &Scanner{
		window:   newWindow(windowSize),
		Tag:      Tag{Attrs: make([]Attr, 0, maxFastAttrs)},
		reusable: reusable{interned: new([internSlots]string), skippedNames: new([maxFastAttrs]uint64)},
	}
}}

// New returns a scanner of r. It reads nothing before the first token.
func New(r io.Reader, o *Options) *Scanner {
	s := pool.Get().(*Scanner)
	s.reader = r
	s.Options = *o
	s.Limits = o.Limits.OrDefault()
	s.fastTagLen = int(min(s.Limits.Name, s.Limits.Value, windowSize))
	s.fastAttrs = min(s.Limits.Attrs, maxFastAttrs)
	s.divert = outsideRoot
	s.empty()
	s.Tag.raw = s.buf
	s.counted, s.here = s.pos, fault.Position{Line: 1, Column: 1}
	s.frames = append(s.frames, frame{})
	s.bindings = append(s.bindings, builtinBindings[:]...)
	s.pins = append(s.pins, pin{Position: s.here})
	return s
}

// NewString returns a scanner of text in memory, which it does not keep after Release.
func NewString(text string, o *Options) *Scanner {
	s := New(nil, o)
	s.memory.Reset(text)
	s.reader = &s.memory
	return s
}

// Release gives the scanner back for reuse. Nothing that it returned may be used afterwards,
// except strings and errors.
func (s *Scanner) Release() {
	if len(s.suspended) > 0 {
		s.window = s.suspended[0].window
	}
	if s.capacity() != windowSize || cap(s.Tag.Attrs) > 16*maxFastAttrs {
		return
	}
	clear(s.bindings)
	*s = Scanner{
		window:     s.window,
		frames:     Recycle(s.frames),
		pins:       Recycle(s.pins),
		Tag:        Tag{Attrs: s.Tag.Attrs[:0], cooked: Recycle(s.Tag.cooked)},
		namespaces: namespaces{bindings: Recycle(s.bindings)},
		reusable:   reusable{Recycle(s.names), Recycle(s.scratch), s.interned, s.skippedNames},
	}
	pool.Put(s)
}

// Recycle empties a slice for a pool, or drops it if one odd document made it large.
func Recycle[E any](s []E) []E {
	if cap(s) > 1<<20 {
		return nil
	}
	return s[:0]
}

// Err returns the error that stopped the scanner, if any.
func (s *Scanner) Err() *fault.Error { return s.err }

// Depth returns the number of open elements.
func (s *Scanner) Depth() int { return len(s.frames) - 1 }

// SelfClosed reports, at a Start or an End, whether the latest tag closed itself.
func (s *Scanner) SelfClosed() bool { return s.buf[s.pos-2] == '/' }

// Number gives the current element its number in a list, for paths.
func (s *Scanner) Number(index int) { s.frames[len(s.frames)-1].index = index }

// Pop leaves the current element after its End. Until then its name, position and
// namespaces stay available.
func (s *Scanner) Pop() {
	s.divert &^= atEnd
	s.frames = s.frames[:len(s.frames)-1]
	if len(s.frames) < len(s.pins) {
		s.unpin()
	}
}

// Unread takes back the Start that was just returned.
func (s *Scanner) Unread() {
	s.pos = s.frames[len(s.frames)-1].start
	s.Pop()
	if s.Depth() == 0 {
		s.roots--
	}
}

// UnreadText makes text, which began at the given position, the next token.
func (s *Scanner) UnreadText(text []byte, at fault.Position) {
	s.held, s.heldAt = text, at
	s.divert |= textHeld
}

// Raw returns the latest token of Next as the document spells it, or false if that
// spelling would mean something else, or nothing, in another document.
func (s *Scanner) Raw() ([]byte, bool) {
	if s.Rewritten() || s.tokenAt < 0 {
		return nil, false
	}
	return s.buf[s.tokenAt:s.pos], true
}
