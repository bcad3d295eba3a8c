package scan

import (
	"io"
	"math"

	"github.com/xmlcomb/x/internal/fault"
)

// input keeps the window filled, and knows where in the document each of its bytes stands.
type input struct {
	window
	state state
	token token
	open  elements
	Options

	slid      int64 // bytes that have left the window
	source    source
	lines     locator
	expansion expansion
	capture   capture
	doc       document

	// LinesUnknown makes messages leave out the line on which an element began.
	LinesUnknown bool

	err *fault.Error
	// hidden is how many unread bytes of the window were hidden when err was set.
	hidden int
}

// state is a set of reasons why the next token is not plain content. With none, the fast paths apply.
type state uint8

const (
	atEnd state = 1 << iota
	outsideRoot
	inEntity
	inCDATA
	textUnread
	tagsHaveDefaults
	failed
)

// token is what is known of the latest token's spelling.
type token struct {
	start int // in the window, or negative if it has slid out
	// rewritten is whether it relies on the DTD, on Options.Entities or on a tolerance.
	rewritten, opensCDATA, wasUnread bool
}

func (in *input) start(r io.Reader, o *Options) {
	in.source.reader = r
	in.Options = *o
	in.Limits = o.Limits.OrDefault()
	in.state = outsideRoot
	in.empty()
	in.lines.base = bookmark{Position: fault.Position{Line: 1, Column: 1}, at: in.pos}
	in.open.stack = append(in.open.stack, element{})
	in.open.pins = append(in.open.pins, pin{Position: in.lines.base.Position})
}

// peek returns the byte i after pos, or 0 if the input has none. The general path counts
// from pos, since reading more may move the window.
func (in *input) peek(i int) byte {
	if in.pos+i < in.end {
		return in.buf[in.pos+i]
	}
	return in.peekFurther(i)
}

func (in *input) peekFurther(i int) byte {
	for in.pos+i >= in.end {
		if !in.fill() {
			return 0
		}
	}
	return in.buf[in.pos+i]
}

// glance is peek for a look ahead that the grammar does not call for: if the input ends there,
// that is not the cause of a later error.
func (in *input) glance(i int) byte {
	starved := in.source.starved
	c := in.peek(i)
	in.source.starved = starved
	return c
}

// slice returns the bytes from i to j after pos, valid until more is read.
func (in *input) slice(i, j int) []byte { return in.buf[in.pos+i : in.pos+j] }

// fill extends the window, keeping everything from pos on.
func (in *input) fill() bool {
	if in.state&(inEntity|failed) != 0 {
		return false
	}
	for in.source.stop == nil {
		unread := in.end - in.pos
		repairs := repairSize * int64(max(len(in.lines.repairs)-2*windowSize, 0))
		if limit := in.Limits.held(); int64(unread)+repairs > limit+windowSize {
			in.failLimit(0, "Value", limit, "a single piece of markup takes more than %d bytes")
			return false
		}
		// A window that grew for one token shrinks as soon as that token is behind.
		if in.room() < windowSize/4 || in.pos > margin+windowSize {
			in.makeRoom(windowSize / 2)
		}
		if in.err != nil {
			return false
		}
		in.admit(in.source.read(in.buf[in.end:in.end+min(in.room(), windowSize)], &in.Options))
		if in.end-in.pos > unread {
			return true
		}
	}
	in.source.starved = true
	return false
}

// makeRoom drops what has been consumed and leaves at least need bytes free.
// The window doubles when a token outgrows it, so a huge token costs linear time.
func (in *input) makeRoom(need int) {
	in.pinAll()
	in.lines.advance(&in.window, in.pos)
	in.keepCaptured()
	if in.err != nil {
		return // the parser that asked for more still has offsets into this window
	}
	shift := roundDown(in.pos - margin)
	kept := in.end - shift - margin
	size := kept + max(kept, need)
	if limit := in.Limits.held(); int64(size) > limit/2 {
		// The last growth goes straight to the most that a token may take, and no further.
		size = max(kept+need, int(min(limit+4*windowSize, math.MaxInt/2)))
	}
	dst := in.window
	if size > in.capacity() || in.capacity() > 4*max(size, windowSize) {
		dst = newWindow(max(size, windowSize))
	}
	in.window = in.moveTo(dst, shift)
	in.slid += int64(shift)
	in.token.start -= shift
	in.lines.slide(shift)
}

// admit checks the n raw bytes at the window's end and extends the window over the good ones.
func (in *input) admit(n int, readErr error) {
	raw := in.source.wholeCharacters(in.buf[in.end:in.end+n], readErr, in.Mode)
	switch {
	case in.classify(in.end + len(raw)):
		in.seal(in.end + len(raw))
	case in.Mode == Lenient:
		in.admitRepaired(in.source.repair(raw, in.lines.encoding))
	default:
		good := legalPrefix(raw)
		in.source.refuse(raw[good:])
		in.seal(in.end + good)
	}
}

func (in *input) admitRepaired(text []byte, repairs []repair) {
	if in.room() < len(text) {
		in.makeRoom(len(text))
	}
	if in.err != nil {
		return
	}
	in.lines.addRepairs(repairs, in.end)
	end := in.end + copy(in.buf[in.end:], text)
	in.classify(end)
	in.seal(end)
}

// documentWindow returns the window of the document itself, even inside an entity.
func (in *input) documentWindow() *window {
	if len(in.expansion.suspended) > 0 {
		return &in.expansion.suspended[0].window
	}
	return &in.window
}

// Consumed returns how much of the document's text has been parsed.
func (in *input) Consumed() int64 { return in.slid + int64(in.documentWindow().pos-margin) }

// Buffered returns a copy of the input that has been read but not parsed, in its own encoding.
func (in *input) Buffered() []byte { return in.BufferedFrom(in.Consumed()) }

// BufferedFrom is Buffered from an earlier value of Consumed on, if the window still has that.
func (in *input) BufferedFrom(consumed int64) []byte {
	w := in.documentWindow()
	start, end := w.pos, w.end
	if consumed >= in.slid {
		start = margin + int(consumed-in.slid)
	}
	if !in.InEntity() {
		end += in.hidden
	}
	return in.source.unconsumed(w.buf[start:end])
}

// Here returns where the first unread byte stands.
func (in *input) Here() fault.Position { return in.locate(in.pos) }

// locate returns the position of buf[i]. Everything inside an entity has the position of the
// reference in the document.
func (in *input) locate(i int) fault.Position {
	if in.InEntity() {
		return in.expansion.referenceAt
	}
	return in.lines.locate(&in.window, i)
}

// offset returns where the document's text has buf[i], or its entity's reference.
func (in *input) offset(i int) int64 {
	if in.InEntity() {
		return in.expansion.referenceStart
	}
	return in.slid + int64(i-margin)
}
