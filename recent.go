package x

import (
	"strings"
	"sync/atomic"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

// A loop over a Cursor builds the same small descriptions on every turn, as in
// x.Attr("id", x.Int64).Read(c). Descriptions never change, so the last one can serve again, with its
// plan. Only those around the library's own scalars are kept, which hold nothing of the user's.

// recentLeaves has a set of descriptions for each hash, the latest first.
var recentLeaves [1 << leafSetBits][4]atomic.Pointer[description]

const leafSetBits = 8

// leaf is named, but may return an equal description that was built before.
//
//go:noinline
func (d *description) leaf(kind shape.Kind, name string) *description {
	const multiplier, longestName = 0x9E3779B97F4A7C15, 64
	inner := &d.node
	key := uint64(uintptr(unsafe.Pointer(inner))) + uint64(kind)
	if n := len(name); n > 0 {
		key ^= (uint64(name[0]) | uint64(name[n/2])<<8 | uint64(name[n-1])<<16 | uint64(n)<<24) << 24
	}
	set := &recentLeaves[key*multiplier>>(64-leafSetBits)]
	for i := range set {
		known := set[i].Load()
		if known != nil && known.node.Inner == inner && known.node.Kind == kind && known.node.Name == name {
			return known
		}
	}

	scalar := inner
	if kind == shape.OrZero && inner.Kind.IsNamed() && inner.Inner != nil {
		scalar = inner.Inner
	}
	if !scalar.IsSelfContained() || len(name)+len(inner.Name) > longestName {
		return d.named(kind, name)
	}
	built := d.named(kind, strings.Clone(name))
	for i := len(set) - 1; i > 0; i-- {
		set[i].Store(set[i-1].Load())
	}
	set[0].Store(built)
	return built
}
