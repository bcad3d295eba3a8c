package plan

import (
	"hash/maphash"
	"slices"
	"sync/atomic"
	"weak"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/shape"
)

// A description that is built inline is built again on every call, so the plan of an equal one
// serves it too. The cache is weak, so it keeps no user's function alive.

// Compiled is a Program and what it was compiled from.
type Compiled struct {
	*Program
	source *shape.Node
	use    use
	// template keeps the plan of which this is a bound copy in the cache.
	template *Compiled
}

// use is what a plan is compiled for.
type use uint8

const (
	forWhole use = iota
	forStream
	forTemplate // see ForReading
)

var (
	recent    [256]atomic.Pointer[weak.Pointer[Compiled]]
	cacheSeed = maphash.MakeSeed()
)

// maxCachedNodes bounds the cost of comparing, which for shared parts could be exponential.
const maxCachedNodes = 1024

// For returns the plan of Compile or, for a stream, of CompileStream.
func For(n *shape.Node, stream bool) (*Compiled, *fault.Error) {
	s := survey{budget: maxCachedNodes}
	hash := s.hash(n)
	if stream {
		return s.plan(n, hash, forStream)
	}
	return s.plan(n, hash, forWhole)
}

// plan returns the plan of the description that s has surveyed, from the cache if it can.
func (s *survey) plan(n *shape.Node, hash uint64, u use) (*Compiled, *fault.Error) {
	slot := &recent[(hash+uint64(u))%uint64(len(recent))]
	if held := slot.Load(); held != nil && s.budget > 0 {
		if c := held.Value(); c != nil && c.use == u && sameNode(c.source, n) {
			return c, nil
		}
	}
	compile := Compile
	switch u {
	case forStream:
		compile = CompileStream
	case forTemplate:
		n = new(stripper).strip(n)
	default:
	}
	p, err := compile(n)
	if err != nil {
		return nil, err
	}
	c := &Compiled{Program: p, source: n, use: u}
	held := weak.Make(c)
	slot.Store(&held)
	return c, nil
}

// survey is one walk over a description.
type survey struct {
	budget int
	// late are the Nodes that a template leaves open, each before those inside it.
	late []*shape.Node
}

// isOpaque reports whether n is equal only to itself, so that a walk need not go inside.
func isOpaque(n *shape.Node) bool {
	return n.Kind == shape.Style || n.Kind == shape.Recursive || n.Kind == shape.Custom || n.Kind == shape.Atomic && n.Fields != nil
}

func (s *survey) hash(n *shape.Node) uint64 {
	const multiplier = 0x9E3779B97F4A7C15
	h := uint64(n.Kind) + uint64(n.Type.ID)<<8
	s.budget--
	if s.budget <= 0 || isOpaque(n) {
		return h
	}
	if isLate(n) {
		s.late = append(s.late, n)
	}
	if n.Name != "" {
		h ^= maphash.String(cacheSeed, n.Name)
	}
	if n.Inner != nil {
		h = h*multiplier + s.hash(n.Inner)
	}
	for _, f := range n.Fields {
		h = h*multiplier + s.hash(f.Node)
	}
	return h ^ h>>32
}

// sameNode reports whether the plan of known, which may be a template, serves n.
func sameNode(known, n *shape.Node) bool {
	if known == n || known == nil || n == nil {
		return known == n
	}
	return sameData(known, n) && sameCode(known, n) && sameNode(known.Inner, n.Inner) &&
		slices.EqualFunc(known.Fields, n.Fields, func(f, g shape.Field) bool {
			return f.Offset == g.Offset && f.Name == g.Name && sameNode(f.Node, g.Node)
		})
}

func sameData(a, b *shape.Node) bool {
	return a.Kind == b.Kind && a.Type == b.Type && a.Name == b.Name && a.Text == b.Text && a.Habits == b.Habits &&
		a.Min == b.Min && a.Max == b.Max && slices.Equal(a.Words, b.Words) && a.Closure == b.Closure && a.Written == b.Written
}

// sameCode compares what sameData cannot: functions and values.
func sameCode(known, n *shape.Node) bool {
	switch {
	case isOpaque(n) || isOpaque(known):
		return false
	case known.Late > 0:
		return isLate(n) && (n.Kind != shape.Atomic || known.Scalar.ReadsEmpty == n.Scalar.ReadsEmpty)
	}
	return !isLate(n) && known.Scalar.Same(n.Scalar)
}
