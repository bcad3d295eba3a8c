package decode

import (
	"bytes"
	"io"
	"runtime"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// Workers decode pieces of the input that are cut before what looks like a record's start tag.
// A cut is only a guess, but the worker of the piece before it verifies it: see scan.Fork.
// A piece that does not end cleanly, holds any error, or needs what came before it (see share),
// goes back to the main scanner with all that follows it. So every error and path comes from the
// one-goroutine code.

const (
	pieceSize  = 256 << 10
	maxWorkers = 64
	maxBackOff = 64 << 20
)

// piece is one cut of the input and what a worker made of it.
type piece struct {
	crew *crew
	text []byte
	// origin is where the text is expected to start, or zero if no one has asked for positions.
	origin fault.Position

	done    chan struct{}
	ok      bool
	extent  fault.Position
	records *shape.Buffer
	count   int
}

// crew is one spell of parallel work, inside one element.
type crew struct {
	main  *scan.Scanner
	body  *plan.Body
	claim *plan.Claim
	span  *span
	*Options

	input    io.Reader
	inputErr error
	rest     []byte         // read, but not yet in a piece
	origin   fault.Position // of rest
	pending  []*piece
	idle     []*piece

	work      chan *piece
	running   sync.WaitGroup
	dismissed atomic.Bool
}

// shareOut lets workers take over after a record that c claimed, for as long as they can.
func (m *machine) shareOut(f *frame, c *plan.Claim) bool {
	st, s := m.stream, m.s
	if st == nil || !st.parallel || s.Consumed() < st.shareFrom || c.In.Run != nil || c.Deep || s.Depth() == 0 || !s.CanSplit() {
		return true
	}
	start := s.Consumed()
	w := m.hire(f, c)
	defer w.dismiss()
	for w.refill(); len(w.pending) > 0; w.refill() {
		next := w.pending[0]
		if !w.accepts(next) {
			break
		}
		for i := range next.count {
			if !m.stopIfCancelled() || !st.yield(c.Part.Type.At(next.records.Data, i), nil) {
				return false
			}
		}
		m.cell(f, c.Part.ListCell).count += next.count
		s.Pass(len(next.text), next.extent)
		w.pending, w.idle = w.pending[1:], append(w.idle, next)
	}

	// Where pieces keep failing, speculation gets ever rarer.
	st.backOff = min(2*st.backOff+pieceSize, maxBackOff)
	if s.Consumed()-start > st.backOff {
		st.backOff = pieceSize
	}
	st.shareFrom = s.Consumed() + st.backOff
	s.Attach(w.unfinished())
	return m.stopIfCancelled()
}

// hire detaches the scanner and starts the workers.
func (m *machine) hire(f *frame, c *plan.Claim) *crew {
	workers := min(m.Workers, maxWorkers)
	w := &crew{
		main: m.s, body: f.body, claim: c, span: m.stream.span, Options: &m.Options,
		input: m.s.Detach(), work: make(chan *piece, 2*workers),
	}
	if m.placesAsked {
		w.origin = m.s.Here()
	}
	m.sharedOut = true
	for range workers {
		w.running.Go(w.serve)
	}
	return w
}

// dismiss ends the workers, each after the record that it is reading.
func (w *crew) dismiss() {
	w.dismissed.Store(true)
	close(w.work)
	w.running.Wait()
}

// accepts waits for the first pending piece, and reports whether its records are the stream's next.
func (w *crew) accepts(p *piece) bool {
	var cancelled <-chan struct{}
	if w.Context != nil {
		cancelled = w.Context.Done()
	}
	select {
	case <-p.done:
	case <-cancelled:
		return false
	}
	here := w.main.Here()
	return p.ok && (p.origin.Line == 0 || p.origin == here) && (w.span == nil || w.span.holds(here.Offset+p.extent.Offset))
}

// refill cuts pieces until enough are pending, the input ends, or there is nowhere to cut.
func (w *crew) refill() {
	for len(w.pending) < cap(w.work) && w.inputErr == nil && len(w.rest) < pieceSize {
		p := w.idlePiece()
		text := append(p.text[:0], w.rest...)
		for end := len(text) + pieceSize; len(text) < end && w.inputErr == nil; {
			var n int
			n, w.inputErr = scan.ReadSome(w.input, text[len(text):end])
			text = text[:len(text)+n]
		}
		cut := lastRecord(w.claim.Part, text)
		p.text, w.rest = text[:cut], append(w.rest[:0], text[cut:]...)
		if cut == 0 {
			continue
		}
		p.origin = w.origin
		if w.origin.Line > 0 {
			w.origin = scan.Advanced(w.origin, w.likelyExtent(p.text))
		}
		w.pending = append(w.pending, p)
		w.work <- p
	}
}

func (w *crew) idlePiece() *piece {
	n := len(w.idle)
	if n == 0 {
		return &piece{crew: w, text: make([]byte, 2*pieceSize), done: make(chan struct{}, 1)}
	}
	p := w.idle[n-1]
	w.idle = w.idle[:n-1]
	return p
}

// likelyExtent is what scan.Extent will say of a piece. The next piece cannot wait for that, so it
// goes by this quick count, which accepts holds against the true one.
func (w *crew) likelyExtent(text []byte) fault.Position {
	extent := fault.Position{Offset: int64(len(text)), Line: bytes.Count(text, []byte("\n"))}
	if encoding := w.main.Encoding(); encoding != nil {
		extent.Offset = int64(encoding.Width(text))
	}
	if returns := bytes.Count(text, []byte("\r")); returns > 0 {
		extent.Line += returns - bytes.Count(text, []byte("\r\n"))
	}
	if extent.Line > 0 {
		text, extent.Column = text[bytes.LastIndexAny(text, "\r\n")+1:], 1
	}
	extent.Column += utf8.RuneCount(text)
	return extent
}

// unfinished returns the input that the main scanner must read itself.
func (w *crew) unfinished() io.Reader {
	var readers []io.Reader
	for _, p := range w.pending {
		readers = append(readers, bytes.NewReader(p.text))
	}
	if w.inputErr != nil {
		w.input = scan.FailingReader{Err: w.inputErr}
	}
	return io.MultiReader(append(readers, bytes.NewReader(w.rest), w.input)...)
}

func (w *crew) serve() {
	// A Hand's state is costly to set up, so it passes from piece to piece.
	var foreign any
	for p := range w.work {
		if w.dismissed.Load() {
			return
		}
		foreign = w.decode(p, foreign)
		// With a worker on every core, the caller's goroutine would wait until all ran dry.
		runtime.Gosched()
	}
}

// decode reads a piece. It takes the foreign state of one machine, and returns that for the next.
func (w *crew) decode(p *piece, foreign any) any {
	p.ok = false
	defer func() {
		// A callback that panics does so again on the caller's goroutine, if its record is real.
		_ = recover()
		p.done <- struct{}{}
	}()
	list := w.claim.Part
	m := newMachine(w.main.Fork(p.text), w.Options)
	m.share, m.foreign = &share{piece: p, span: w.span}, foreign
	if p.records == nil || list.Lends {
		// Room that user code has seen is the user's.
		p.records, p.count = m.AcquireFor(list.Type, list.Lends), 0
	}
	list.Type.Clear(p.records.Data, p.count)
	f := frame{body: w.body, dst: p.records.Data}
	m.begin(&f)
	m.cell(&f, list.ListCell).buffer = p.records
	ok := m.onlyChildren(&f, w.claim.In)
	p.count = m.cell(&f, list.ListCell).count
	p.extent, p.ok = m.s.Extent()
	p.ok = p.ok && ok && m.s.Err() == nil
	foreign = m.foreign
	m.release()
	return foreign
}
