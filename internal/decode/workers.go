package decode

import (
	"bytes"
	"io"
	"runtime"
	"sync"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// Workers decode pieces of the input that are cut before what looks like a record's start tag.
// A cut is only a guess, but the worker of the piece before it verifies it: see scan.Fork.
// A piece that does not end cleanly, or holds any error, goes back to the main scanner with all
// that follows it. So every error, position and path comes from the one-goroutine code.

const (
	pieceSize  = 256 << 10
	maxWorkers = 64
	maxBackOff = 64 << 20
)

// piece is one cut of the input and what a worker made of it.
type piece struct {
	text    []byte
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
	*Options

	input    io.Reader
	inputErr error
	rest     []byte // read, but not yet in a piece
	pending  []*piece
	idle     []*piece
	work     chan *piece
	running  sync.WaitGroup
}

// shareOut lets workers take over after a record that c claimed, for as long as they can.
func (m *machine) shareOut(f *frame, c *plan.Claim) bool {
	st, s := m.stream, m.s
	if st == nil || !st.parallel || s.Consumed() < st.shareFrom || c.In.Run != nil || c.Deep || s.Depth() == 0 || !s.CanSplit() {
		return true
	}
	start, workers := s.Consumed(), min(m.Workers, maxWorkers)
	w := &crew{main: s, body: f.body, claim: c, Options: &m.Options, input: s.Detach(), work: make(chan *piece, 2*workers)}
	for range workers {
		w.running.Go(w.serve)
	}
	defer w.dismiss()

	p := c.Part
	for w.refill(); len(w.pending) > 0; w.refill() {
		next := w.pending[0]
		if <-next.done; !next.ok {
			break
		}
		for i := range next.count {
			if !st.yield(p.Type.At(next.records.Data, i), nil) {
				return false
			}
		}
		m.cell(f, p.ListCell).count += next.count
		s.Pass(len(next.text), next.extent)
		w.pending, w.idle = w.pending[1:], append(w.idle, next)
	}

	// Where pieces keep failing, speculation gets ever rarer.
	if st.backOff = min(2*st.backOff+pieceSize, maxBackOff); s.Consumed()-start > st.backOff {
		st.backOff = pieceSize
	}
	st.shareFrom = s.Consumed() + st.backOff
	s.Attach(w.unfinished())
	return true
}

func (w *crew) dismiss() {
	close(w.work)
	w.running.Wait()
}

// refill cuts pieces until enough are pending, the input ends, or there is nowhere to cut.
func (w *crew) refill() {
	for len(w.pending) < cap(w.work) && w.inputErr == nil && len(w.rest) < pieceSize {
		var p *piece
		if n := len(w.idle); n > 0 {
			p, w.idle = w.idle[n-1], w.idle[:n-1]
		} else {
			p = &piece{text: make([]byte, 2*pieceSize), done: make(chan struct{}, 1)}
		}
		text := append(p.text[:0], w.rest...)
		for end := len(text) + pieceSize; len(text) < end && w.inputErr == nil; {
			var n int
			n, w.inputErr = scan.ReadSome(w.input, text[len(text):end])
			text = text[:len(text)+n]
		}
		cut := w.lastRecord(text)
		p.text, w.rest = text[:cut], append(w.rest[:0], text[cut:]...)
		if cut > 0 {
			w.pending = append(w.pending, p)
			w.work <- p
		}
	}
}

// lastRecord returns where the last thing that looks like a record's start tag is, or 0.
func (w *crew) lastRecord(text []byte) int {
	for end := len(text); ; {
		start := bytes.LastIndexByte(text[:end], '<')
		if start <= 0 {
			return 0
		}
		tag := text[start+1 : end]
		if n := bytes.IndexAny(tag, " \t\r\n/>!?"); n > 0 {
			_, local := plan.SplitName(tag[:n])
			for _, c := range w.claim.Part.Claims {
				if c.Name.FitsLocal(local) {
					return start
				}
			}
		}
		end = start
	}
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
	for p := range w.work {
		w.decode(p)
		// With a worker on every core, the caller's goroutine would wait until all ran dry.
		runtime.Gosched()
	}
}

func (w *crew) decode(p *piece) {
	p.ok = false
	defer func() {
		// A callback that panics does so again on the caller's goroutine, if its record is real.
		_ = recover()
		p.done <- struct{}{}
	}()
	list := w.claim.Part
	m := newMachine(w.main.Fork(p.text), w.Options)
	if p.records == nil {
		p.records = shape.NewBuffer(list.Type)
	}
	list.Type.Clear(p.records.Data, p.count)
	f := frame{body: w.body, dst: p.records.Data}
	m.begin(&f)
	m.cell(&f, list.ListCell).buffer = p.records
	ok := m.onlyChildren(&f, w.claim.In)
	p.count = m.cell(&f, list.ListCell).count
	p.extent, p.ok = m.s.Extent()
	p.ok = p.ok && ok
	m.release()
}
