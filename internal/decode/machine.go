// Package decode runs plans over the scanner, and holds the cursor.
//
// Values are reached through unsafe.Pointer. The invariant is the plan's: a Place, added to
// the pointer in its cell, is a value of the part's or group's type. Scratch memory is
// typed, and zero whenever it is not in use.
package decode

import (
	"math"
	"sync"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// Options configure one run.
type Options struct {
	scan.Options
	RejectUnknown bool
	OnUnknown     func(path string)
	Expand        func(name string) (string, bool)
	Workers       int
	Trace         Tracer
}

// machine is the state of one run. Its methods return false to unwind, because the scanner
// failed, a mismatch ended the run (err), or a stream's consumer has had enough.
type machine struct {
	s   *scan.Scanner
	tag *scan.Tag // the current element's
	Options
	// watching is whether anyone wants to hear of what is unclaimed.
	watching bool
	// The direct path reads the content of elements that are less than directDepth deep, and takes
	// a leaf unopened if it is within longestLeaf bytes, and so within every limit.
	directDepth, longestLeaf int
	// closed is whether an open element has a shape.Closure.
	closed bool
	// oneResult is whether all that is read ends up in one value.
	oneResult bool
	// bound are the real Nodes of the plan, if it is a template.
	bound []*shape.Node

	err *fault.Error
	// onMismatch, if set, takes each mismatch and says whether to go on.
	onMismatch func(*fault.Error) bool
	mismatches int
	stream     *stream
	// share is set if the machine reads only part of a document.
	share *share
	// foreign is what a Hand keeps for the run.
	foreign any
	// inRecord is whether an item of the stream has begun.
	inRecord bool
	refs     references
	made     made
	operands operands
	matched  [plan.SpaceSlots]spaceMatch
	// attr is the attribute whose value is being read.
	attr *scan.Attr
	// routing is the first cell of the frame whose child is being routed.
	routing int
	// blamed, if set, is where the errors of a finishing group lie.
	blamed *scan.Attr
	// outside is how many of the open elements are beyond the one that is being read.
	outside int

	scratch
}

var machines = sync.Pool{New: func() any { return new(machine) }}

func newMachine(s *scan.Scanner, o *Options) *machine {
	m := machines.Get().(*machine)
	m.s, m.tag, m.Options = s, &s.Tag, *o
	m.watching = o.RejectUnknown || o.OnUnknown != nil
	if o.Expand == nil {
		m.directDepth = s.Depth() + s.RoomBelow()
	}
	if o.Trace == nil {
		m.longestLeaf = int(min(s.Limits.Name, s.Limits.Value, math.MaxInt32))
	}
	return m
}

func (m *machine) release() {
	m.s.Release()
	*m = machine{scratch: m.recycled()}
	machines.Put(m)
}

// failure returns what ended the run.
func (m *machine) failure() *fault.Error {
	if m.err != nil {
		return m.err
	}
	return m.s.Err()
}

func (m *machine) document(p *plan.Program, dst unsafe.Pointer, how mode) bool {
	m.bound = p.Bound
	for _, b := range p.Root.Bodies() {
		m.s.TopText = m.s.TopText || b.Scope.ReadsText()
	}
	return m.element(p.Root, dst, how) && m.checkReferences()
}

// Decode reads a document into *dst, which changes only on success. With merge, the document
// is read over what *dst holds. Decode releases s.
func Decode(s *scan.Scanner, p *plan.Program, dst unsafe.Pointer, merge bool, o *Options) *fault.Error {
	m := newMachine(s, o)
	m.oneResult = true
	// Reading into scratch memory keeps *dst off the heap.
	value := m.Acquire(p.Type)
	var how mode
	if merge {
		how = merging | given
		p.Type.Move(value.Data, dst)
	}
	if m.document(p, value.Data, how) {
		p.Type.Move(dst, value.Data)
	}
	m.Discard(value, p.Type, 1)
	err := m.failure()
	m.release()
	return err
}

// MaxMismatches is how many mismatches Validate reports.
const MaxMismatches = 100

// Validate returns the mismatches in a document, and then whatever ended the scan. It releases s.
func Validate(s *scan.Scanner, p *plan.Program, o *Options) []*fault.Error {
	m := newMachine(s, o)
	var all []*fault.Error
	m.onMismatch = func(err *fault.Error) bool {
		all = append(all, err)
		return len(all) < MaxMismatches
	}
	m.document(p, p.Type.New(), discarding)
	if err := m.failure(); err != nil {
		all = append(all, err)
	}
	m.release()
	return all
}
