package plan

import (
	"hash/maphash"
	"slices"
	"sync/atomic"
	"weak"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/shape"
)

// A description that is built inline is built again on every call. If it is plain data, the
// plan of an equal one serves it too. The cache is weak, so it keeps no user's function alive.

// Compiled is a Program and what it was compiled from.
type Compiled struct {
	*Program
	source *shape.Node
	stream bool
}

var (
	recent    [256]atomic.Pointer[weak.Pointer[Compiled]]
	cacheSeed = maphash.MakeSeed()
)

// maxCachedNodes bounds the cost of comparing, which for shared parts could be exponential.
const maxCachedNodes = 1024

// For returns the plan of Compile or, for a stream, of CompileStream.
func For(n *shape.Node, stream bool) (*Compiled, *fault.Error) {
	budget := maxCachedNodes
	slot := &recent[hashNode(n, &budget)%uint64(len(recent))]
	if held := slot.Load(); held != nil && budget > 0 {
		if c := held.Value(); c != nil && c.stream == stream && sameNode(c.source, n) {
			return c, nil
		}
	}
	compile := Compile
	if stream {
		compile = CompileStream
	}
	p, err := compile(n)
	if err != nil {
		return nil, err
	}
	c := &Compiled{p, n, stream}
	held := weak.Make(c)
	slot.Store(&held)
	return c, nil
}

// isData reports whether the fields that sameNode compares say all there is to a Node.
func isData(n *shape.Node) bool {
	switch n.Kind {
	case shape.Default, shape.Convert, shape.Check, shape.Style, shape.Recursive, shape.Custom, shape.Map:
		return false
	default:
		return true
	}
}

func hashNode(n *shape.Node, budget *int) uint64 {
	const multiplier = 0x9E3779B97F4A7C15
	h := uint64(n.Kind) + uint64(n.Type.ID)<<8
	if *budget--; *budget <= 0 || !isData(n) {
		return h
	}
	if n.Name != "" {
		h ^= maphash.String(cacheSeed, n.Name)
	}
	if n.Inner != nil {
		h = h*multiplier + hashNode(n.Inner, budget)
	}
	for _, f := range n.Fields {
		h = h*multiplier + hashNode(f.Node, budget)
	}
	return h ^ h>>32
}

func sameNode(a, b *shape.Node) bool {
	if a == b || a == nil || b == nil {
		return a == b
	}
	return a.Kind == b.Kind && isData(a) && a.Type == b.Type && a.Name == b.Name && a.Text == b.Text && a.Habits == b.Habits && a.Closure == b.Closure && a.Written == b.Written &&
		a.Scalar.Same(b.Scalar) &&
		a.Min == b.Min && a.Max == b.Max && slices.Equal(a.Words, b.Words) && sameNode(a.Inner, b.Inner) &&
		slices.EqualFunc(a.Fields, b.Fields, func(f, g shape.Field) bool { return f.Offset == g.Offset && sameNode(f.Node, g.Node) })
}
