package decode

import (
	"encoding/xml"
	"unsafe"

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
	slab     *[slabSize]byte
	slabFree int
	dice     uint32 // see rarely
	shape.Pool
	stock shape.Stock
	// ranks is a stack like text, of the children of the elements that have an Order.
	ranks []int
	// attrs is where OtherAttrs are collected.
	attrs []xml.Attr
	// path is where paths are spelled for OnUnknown.
	path []byte
	handScratch
	skipped      []skipped
	skippedNames []byte
}

const (
	slabSize = 4 << 10
	// maxSlabString keeps the unused end of a slab small.
	maxSlabString = slabSize / 8
)

func (s *scratch) recycled() scratch {
	clear(s.cells)
	s.stock.Reset()
	return scratch{
		cells: scan.Recycle(s.cells), text: scan.Recycle(s.text), slab: s.slab, slabFree: s.slabFree, dice: s.dice, Pool: s.Pool,
		handScratch: s.handScratch.recycled(), stock: s.stock, attrs: scan.Recycle(s.attrs), path: scan.Recycle(s.path),
		ranks: scan.Recycle(s.ranks), expanded: scan.Recycle(s.expanded), collapse: scan.Recycle(s.collapse),
		skipped: scan.Recycle(s.skipped), skippedNames: scan.Recycle(s.skippedNames),
	}
}

// keep returns a copy of b as a string.
func (s *scratch) keep(b []byte) string {
	if len(b) == 0 || len(b) > maxSlabString {
		return string(b)
	}
	if len(b) > s.slabFree {
		s.slab, s.slabFree = new([slabSize]byte), slabSize
	}
	room := s.slab[slabSize-s.slabFree:]
	s.slabFree -= copy(room, b)
	return unsafe.String(&room[0], len(b))
}

// hasRoomFor reports whether keepShort can take a text of that length.
func (s *scratch) hasRoomFor(length int) bool {
	const block = int(unsafe.Sizeof(scan.Block{}))
	return uint(length-1) < uint(block) && s.slabFree >= block
}

// keepShort is keep, into the string at dst, for bytes of the window. It makes no call.
func (s *scratch) keepShort(dst unsafe.Pointer, in scan.View, from, to int) {
	room := unsafe.Add(unsafe.Pointer(s.slab), slabSize-s.slabFree)
	in.CopyBlock((*scan.Block)(room), from)
	s.slabFree -= to - from
	*(*stringHeader)(dst) = stringHeader{room, to - from}
}

// stringHeader is the layout of a string.
type stringHeader struct {
	data unsafe.Pointer
	len  int
}

// isIdentical reports whether two strings are the same bytes of memory.
func isIdentical(a, b string) bool {
	return unsafe.StringData(a) == unsafe.StringData(b) && len(a) == len(b)
}
