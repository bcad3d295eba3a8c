package decode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// scratch is the memory that outlives a run, so that decoding allocates only its result.
type scratch struct {
	cells []cell
	// text is a stack: each open element that reads text has its own at the top.
	text               []byte
	expanded, collapse []byte
	// slab is where short strings are cut from. What has been cut is never written again.
	slab []byte
	shape.Pool
	skipped      []skipped
	skippedNames []byte
}

// cell is one word of an activation's state; see plan.Body.
type cell struct {
	ptr    unsafe.Pointer
	buffer *shape.Buffer
	count  int
	marks  uint64
	latest *plan.Part
	// fresh is whether ptr points to a new value, with nothing to merge into.
	fresh bool
}

const (
	slabSize = 4 << 10
	// maxSlabString keeps the unused end of a slab small.
	maxSlabString = slabSize / 8
)

func (s *scratch) recycled() scratch {
	clear(s.cells)
	return scratch{
		cells: scan.Recycle(s.cells), text: scan.Recycle(s.text), slab: s.slab, Pool: s.Pool,
		expanded: scan.Recycle(s.expanded), collapse: scan.Recycle(s.collapse),
		skipped: scan.Recycle(s.skipped), skippedNames: scan.Recycle(s.skippedNames),
	}
}

// keep returns a copy of b as a string.
func (s *scratch) keep(b []byte) string {
	if len(b) <= 1 || len(b) > maxSlabString {
		return string(b)
	}
	if len(b) > cap(s.slab)-len(s.slab) {
		s.slab = make([]byte, 0, slabSize)
	}
	start := len(s.slab)
	s.slab = s.slab[:start+len(b)]
	copy(s.slab[start:], b)
	return unsafe.String(&s.slab[start], len(b))
}
