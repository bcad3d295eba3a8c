package scan

import (
	"hash/maphash"
	"maps"
	"math/bits"
	"slices"
)

// The namespaces that XML and XML Schema define.
const (
	XMLSpace   = "http://www.w3.org/XML/1998/namespace"
	XMLNSSpace = "http://www.w3.org/2000/xmlns/"
	XSISpace   = "http://www.w3.org/2001/XMLSchema-instance"
)

// binding is a namespace declaration in scope.
type binding struct {
	prefix, uri string
	// hash stands in for uri in comparisons, since a long one may be used any number of times.
	hash    uint64
	depth   int // of the element that declares it
	shadows int // the outer binding of the same prefix, or noSpace
	serial  int
	slots   uint32 // those of the recent prefixes that may lead here
}

// Indexes into the bindings that every document starts with.
const (
	noSpace = iota
	xmlBinding
	xmlnsBinding

	builtinBindings
)

var hashSeed = maphash.MakeSeed()

// hashSpace returns a binding's hash. That of no namespace is zero.
func hashSpace(uri string) uint64 {
	if uri == "" {
		return 0
	}
	return maphash.String(hashSeed, uri)
}

// namespaces is the stack of declarations in scope.
type namespaces struct {
	// bindings keeps the short ones that have left scope beyond its length: the next record
	// usually declares the same again.
	bindings     []binding
	defaultSpace int
	depth        int // of the innermost binding
	prefixes     int // how many bindings have one
	serial       int // of the latest binding
	size         int64
	// byPrefix exists once the stack has been too long to search.
	byPrefix map[string]int
	recent   *recentPrefixes
	interner *interner
}

const (
	searchedBindings = 32
	bindingOverhead  = 64
)

func newNamespaces() namespaces {
	return namespaces{recent: new(recentPrefixes), interner: new(interner), bindings: []binding{
		noSpace:      {},
		xmlBinding:   {prefix: "xml", uri: XMLSpace, hash: hashSpace(XMLSpace)},
		xmlnsBinding: {prefix: "xmlns", uri: XMLNSSpace, hash: hashSpace(XMLNSSpace)},
	}}
}

func (n *namespaces) recycled() namespaces {
	if cap(n.bindings) > 1<<10 {
		return newNamespaces()
	}
	n.unbind(1)
	return namespaces{bindings: n.bindings, recent: n.recent, interner: n.interner}
}

// copyFrom gives a new n the bindings of src.
func (n *namespaces) copyFrom(src *namespaces) {
	n.bindings = append(n.bindings, src.bindings[len(n.bindings):]...)
	n.byPrefix = maps.Clone(src.byPrefix)
	n.defaultSpace, n.depth, n.size = src.defaultSpace, src.depth, src.size
	n.prefixes, n.serial = src.prefixes, src.serial
	clear(n.recent[:])
}

// lookup returns the binding of a prefix, or noSpace. No prefix means the default namespace.
func (n *namespaces) lookup(prefix []byte) int {
	if len(prefix) == 0 {
		return n.defaultSpace
	}
	if n.byPrefix != nil {
		return n.byPrefix[string(prefix)]
	}
	for i := len(n.bindings) - 1; i > noSpace; i-- {
		if p := n.bindings[i].prefix; len(p) == len(prefix) && p[len(p)-1] == prefix[len(p)-1] && p == string(prefix) {
			return i
		}
	}
	return noSpace
}

// bind applies a declaration of the element at a depth.
func (n *namespaces) bind(prefix, uri []byte, depth int) {
	shadows, at := n.lookup(prefix), len(n.bindings)
	n.bindings = slices.Grow(n.bindings, 1)[:at+1]
	b := &n.bindings[at]
	if b.prefix != string(prefix) || b.uri != string(uri) {
		b.prefix, b.uri = n.interner.intern(prefix), n.interner.intern(uri)
		b.hash = hashSpace(b.uri)
	}
	n.serial++
	b.depth, b.shadows, b.serial = depth, shadows, n.serial
	n.recent.forget(&n.bindings[shadows])
	n.depth = depth
	n.size += int64(len(prefix) + len(uri) + bindingOverhead)
	if len(prefix) == 0 {
		n.defaultSpace = at
	} else {
		n.prefixes++
	}
	if n.byPrefix != nil {
		n.byPrefix[b.prefix] = at
	} else if at >= searchedBindings {
		n.byPrefix = make(map[string]int)
		for i := range n.bindings {
			n.byPrefix[n.bindings[i].prefix] = i
		}
	}
}

// unbind drops the bindings of the elements from a depth down.
func (n *namespaces) unbind(depth int) {
	for n.depth >= max(depth, 1) {
		at := len(n.bindings) - 1
		b := &n.bindings[at]
		n.recent.forget(b)
		n.prefixes -= min(len(b.prefix), 1)
		switch {
		case b.prefix == "":
			n.defaultSpace = b.shadows
		case n.byPrefix == nil:
		case b.shadows == noSpace:
			delete(n.byPrefix, b.prefix)
		default:
			n.byPrefix[b.prefix] = b.shadows
		}
		size := len(b.prefix) + len(b.uri)
		if size > internMaxLen {
			*b = binding{}
		}
		n.size -= int64(size + bindingOverhead)
		n.bindings = n.bindings[:at]
		n.depth = n.bindings[at-1].depth
	}
}

const emptyNamespace = "a prefix cannot be bound to an empty namespace name (Lenient() undeclares the prefix)"

// declarationProblem returns the constraint of Namespaces in XML 1.0 that a declaration breaks, or "".
func declarationProblem(prefix, uri []byte) string {
	switch {
	case string(prefix) == "xmlns" || string(uri) == XMLNSSpace:
		return "the xmlns prefix and its namespace cannot be declared (Lenient() accepts that)"
	case (string(prefix) == "xml") != (string(uri) == XMLSpace):
		return "the xml prefix and its namespace belong only to each other (Lenient() accepts that)"
	case len(prefix) > 0 && len(uri) == 0:
		return emptyNamespace
	}
	return ""
}

func isReservedPrefix(prefix []byte) bool {
	return string(prefix) == "xml" || string(prefix) == "xmlns"
}

// recentPrefixes finds the binding of a short prefix with one comparison, for the fast paths.
// The first three bytes of a name choose its slot.
type recentPrefixes [32]recentPrefix

// recentPrefix is a prefix and its colon, as the low bytes of a word. The zero value matches
// every name, as having no prefix.
type recentPrefix struct {
	spelling, mask uint64
	len, binding   int
}

func prefixSlot(word uint64) uint64 { return word << 40 * goldenRatio >> 59 }

// at returns the prefix of the name at i, if it is among them, or else the zero value.
func (r *recentPrefixes) at(v View, i int) *recentPrefix {
	word := v.word(i)
	if p := &r[prefixSlot(word)]; word&p.mask == p.spelling {
		return p
	}
	return &noPrefix
}

var noPrefix recentPrefix

// forget empties the slots that lead to b.
func (r *recentPrefixes) forget(b *binding) {
	for ; b.slots != 0; b.slots &= b.slots - 1 {
		r[bits.TrailingZeros32(b.slots)%len(r)] = recentPrefix{}
	}
}

// prefixAt returns the binding of the prefix of the name at i, given its length with the colon.
// It returns noSpace if the prefix takes the general path.
func (n *namespaces) prefixAt(v View, i, length int) int {
	word := v.word(i)
	slot := prefixSlot(word)
	r := &n.recent[slot]
	if r.len == length && word&r.mask == r.spelling {
		return r.binding
	}
	at := n.lookup(v.Bytes(i, i+length-1))
	b := &n.bindings[at]
	if at == xmlnsBinding || b.uri == "" {
		return noSpace
	}
	if length <= 8 {
		mask := uint64(1)<<(8*length) - 1
		*r = recentPrefix{word & mask, mask, length, at}
		b.slots |= 1 << slot
	}
	return at
}

// Resolve returns the namespace of a prefix in the current element; "" is the default namespace.
func (s *Scanner) Resolve(prefix []byte) (uri string, bound bool) {
	uri = s.ns.bindings[s.ns.lookup(prefix)].uri
	return uri, uri != "" || len(prefix) == 0
}

// ResolveAt is Resolve in the open element at a depth.
func (s *Scanner) ResolveAt(depth int, prefix []byte) (uri string, bound bool) {
	b := &s.ns.bindings[s.ns.lookup(prefix)]
	for b.depth > max(depth, 0) {
		b = &s.ns.bindings[b.shadows]
	}
	return b.uri, b.uri != "" || len(prefix) == 0
}

// ResolveOutside is Resolve for the text before the current element, whose own declarations do not count.
func (s *Scanner) ResolveOutside(prefix []byte) (uri string, bound bool) {
	return s.ResolveAt(s.Depth()-1, prefix)
}

// HasPrefixes reports whether any declaration in scope is of a prefix.
func (s *Scanner) HasPrefixes() bool { return s.ns.prefixes > 0 }

// Bindings returns the number of declarations in scope, shadowed ones included.
func (s *Scanner) Bindings() int { return len(s.ns.bindings) - builtinBindings }

// BindingAt returns a declaration in scope, counting from the outermost, with a serial number
// that no other declaration of this scan has.
func (s *Scanner) BindingAt(i int) (prefix, uri string, serial int) {
	b := &s.ns.bindings[builtinBindings+i]
	return b.prefix, b.uri, b.serial
}

// DeclaredInside reports whether a prefix's declaration is on an open element below a depth.
func (s *Scanner) DeclaredInside(prefix []byte, depth int) bool {
	return s.ns.bindings[s.ns.lookup(prefix)].depth > depth
}

// Space returns the current element's namespace. An undeclared prefix has none.
func (s *Scanner) Space() string { return s.ns.bindings[s.open.top().binding].uri }

// SpaceAt returns the namespace of the open element at a depth.
func (s *Scanner) SpaceAt(depth int) string { return s.ns.bindings[s.open.stack[depth].binding].uri }
