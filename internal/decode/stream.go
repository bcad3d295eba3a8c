package decode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// Consumer takes a stream's records, each valid only during the call, and its errors.
// It returns whether to go on.
type Consumer func(record unsafe.Pointer, err *fault.Error) bool

// stream is the state of a run whose outermost list is yielded item by item.
type stream struct {
	consume Consumer
	done    bool
	// spoilt is the first mismatch in the record that is being read.
	spoilt *fault.Error
	// span is set if the records are those of a range.
	span *span
	// shareFrom is how much input must be consumed before workers are tried, if they ever are.
	shareFrom, backOff int64
	parallel           bool
}

func (st *stream) yield(record unsafe.Pointer, err *fault.Error) bool {
	st.done = !st.consume(record, err)
	return !st.done
}

// Stream reads a document with the plan of plan.CompileStream. It releases s.
func Stream(s *scan.Scanner, p *plan.Program, o *Options, consume Consumer) {
	m := newMachine(s, o)
	st := m.newStream(p, consume)
	m.stream = st
	m.document(p, p.Type.New(), 0)
	st.end(m.failure())
	m.release()
}

// newStream returns a stream that gives the machine's mismatches to consume too, one for each record.
func (m *machine) newStream(p *plan.Program, consume Consumer) *stream {
	st := &stream{consume: consume, shareFrom: pieceSize, parallel: m.Workers > 1 && m.OnUnknown == nil && !p.HasRefs}
	m.onMismatch = func(err *fault.Error) bool {
		if !m.inRecord {
			return m.stopIfCancelled() && st.yield(nil, err)
		}
		if st.spoilt == nil {
			st.spoilt = err
		}
		return true
	}
	return st
}

// end yields what has ended the run, if anything. A record that it cut short reports its own mismatch first.
func (st *stream) end(failure *fault.Error) {
	for _, err := range [...]*fault.Error{st.spoilt, failure} {
		if err != nil && !st.done {
			st.yield(nil, err)
		}
	}
}

// endRecord leaves a record of the stream, which is at its End, and yields it.
func (m *machine) endRecord(f *frame, c *plan.Claim) bool {
	if st := m.stream; st != nil && st.span != nil {
		st.span.checkRecord(m.s)
	}
	m.s.Pop()
	return m.emit(f, c.Part) && m.shareOut(f, c)
}

// emit yields the item that has just been read. A worker has no stream, and keeps its items.
func (m *machine) emit(f *frame, p *plan.Part) bool {
	st := m.stream
	if st == nil {
		return !m.share.piece.crew.dismissed.Load()
	}
	err := st.spoilt
	m.inRecord, st.spoilt, f.failed = false, nil, 0
	if err != nil {
		return st.yield(nil, err) && m.stopIfCancelled()
	}
	return m.stopIfCancelled() && st.yield(m.cell(f, p.ListCell).buffer.Data, nil)
}
