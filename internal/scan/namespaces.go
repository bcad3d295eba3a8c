package scan

import (
	"hash/maphash"

	"github.com/xmlcomb/x/internal/fault"
)

// The namespaces that XML and XML Schema define.
const (
	XMLSpace   = "http://www.w3.org/XML/1998/namespace"
	XMLNSSpace = "http://www.w3.org/2000/xmlns/"
	XSISpace   = "http://www.w3.org/2001/XMLSchema-instance"
)

type binding struct {
	prefix, uri string
	shadows     int // the outer binding of the same prefix, or noSpace
	// hash stands in for uri in comparisons, since a long one may be used any number of times.
	hash uint64
}

// Indexes into the bindings that every document starts with.
const (
	noSpace = iota
	xmlBinding
	xmlnsBinding
)

var builtinBindings = [...]binding{
	noSpace:      {},
	xmlBinding:   {prefix: "xml", uri: XMLSpace, hash: xmlBinding},
	xmlnsBinding: {prefix: "xmlns", uri: XMLNSSpace, hash: xmlnsBinding},
}

// namespaces is the stack of declarations in scope.
type namespaces struct {
	// recent is the prefix that the fast paths last looked up, while the bindings stay the same.
	recent       recentPrefix
	bindings     []binding
	defaultSpace int
	// byPrefix exists once the stack has been too long to search.
	byPrefix     map[string]int
	bindingBytes int64
}

const (
	searchedBindings = 32
	bindingOverhead  = 64
)

// lookup returns the binding of a non-empty prefix, or noSpace.
func (n *namespaces) lookup(prefix []byte) int {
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

func (s *Scanner) bind(prefix, uri []byte) {
	s.recent = recentPrefix{}
	b := binding{prefix: s.Intern(prefix), uri: s.Intern(uri)}
	if len(prefix) == 0 {
		b.shadows, s.defaultSpace = s.defaultSpace, len(s.bindings)
	} else {
		b.shadows, b.hash = s.lookup(prefix), maphash.Bytes(internSeed, uri)
	}
	s.bindings = append(s.bindings, b)
	s.bindingBytes += int64(len(prefix) + len(uri) + bindingOverhead)
	if s.byPrefix != nil {
		s.byPrefix[b.prefix] = len(s.bindings) - 1
	} else if len(s.bindings) > searchedBindings {
		s.byPrefix = make(map[string]int)
		for i, b := range s.bindings {
			s.byPrefix[b.prefix] = i
		}
	}
}

// unbind drops all but the first keep bindings.
func (n *namespaces) unbind(keep int) {
	n.recent = recentPrefix{}
	for i := len(n.bindings) - 1; i >= keep; i-- {
		b := &n.bindings[i]
		n.bindingBytes -= int64(len(b.prefix) + len(b.uri) + bindingOverhead)
		switch {
		case b.prefix == "":
			n.defaultSpace = b.shadows
		case b.shadows == noSpace:
			delete(n.byPrefix, b.prefix)
		case n.byPrefix != nil:
			n.byPrefix[b.prefix] = b.shadows
		}
		*b = binding{}
	}
	n.bindings = n.bindings[:keep]
}

// declare applies a namespace declaration, under the constraints of Namespaces in XML 1.0.
func (s *Scanner) declare(a *Attr) {
	var prefix []byte
	if a.Prefixed() {
		prefix = s.Tag.Local(a)
	}
	uri := s.Tag.Value(a)
	problem := ""
	switch {
	case !s.Readable(a):
		return
	case string(prefix) == "xmlns" || string(uri) == XMLNSSpace:
		problem = "the xmlns prefix and its namespace cannot be declared"
	case (string(prefix) == "xml") != (string(uri) == XMLSpace):
		problem = "the xml prefix and its namespace belong only to each other"
	case len(prefix) > 0 && len(uri) == 0 && !s.version11:
		problem = "a prefix cannot be bound to an empty namespace name"
	default:
		s.bind(prefix, uri)
		return
	}
	s.stopAt(s.AttrPosition(a), fault.New(fault.Syntax, "%s: %s", fault.Cut(s.Tag.Name(a)), problem))
}

// resolve returns the binding of a prefix, and false if that is an error.
func (s *Scanner) resolve(prefix []byte) (int, bool) {
	i := s.lookup(prefix)
	return i, s.bindings[i].uri != "" || s.Mode == Lenient
}

func undeclaredPrefix(prefix []byte) *fault.Error {
	return fault.New(fault.Syntax, "the prefix %s is not declared (Lenient() accepts undeclared prefixes)", fault.Quote(prefix))
}

// Resolve returns the namespace of a prefix in the current element; "" is the default namespace.
func (s *Scanner) Resolve(prefix []byte) (uri string, bound bool) {
	if len(prefix) == 0 {
		return s.bindings[s.defaultSpace].uri, true
	}
	uri = s.bindings[s.lookup(prefix)].uri
	return uri, uri != ""
}

// DeclaredInside reports whether a prefix's declaration is on an open element below a depth.
func (s *Scanner) DeclaredInside(prefix []byte, depth int) bool {
	i := s.defaultSpace
	if len(prefix) > 0 {
		i = s.lookup(prefix)
	}
	return depth+1 < len(s.pins) && i >= s.pins[depth+1].bindings
}

// Name returns the current element's name as the document spells it.
func (s *Scanner) Name() []byte { return s.nameAt(s.Depth()) }

// Local returns the current element's local name.
func (s *Scanner) Local() []byte { return s.Name()[s.frames[s.Depth()].local:] }

// Prefix returns the current element's prefix.
func (s *Scanner) Prefix() []byte { return s.Name()[:max(s.frames[s.Depth()].local-1, 0)] }

// Prefixed reports whether the current element has a prefix.
func (s *Scanner) Prefixed() bool { return s.frames[len(s.frames)-1].local > 0 }

// Space returns the current element's namespace. An undeclared prefix has none.
func (s *Scanner) Space() string { return s.SpaceAt(s.Depth()) }

// SpaceAt returns the namespace of the open element at a depth.
func (s *Scanner) SpaceAt(depth int) string { return s.bindings[s.frames[depth].space].uri }

const (
	internSlots  = 256
	internMaxLen = 200
)

var internSeed = maphash.MakeSeed()

// Intern returns name as a string, with no allocation if it was seen lately.
func (s *Scanner) Intern(name []byte) string {
	if len(name) == 0 || len(name) > internMaxLen {
		return string(name)
	}
	// Two slots a hash keep a pair of colliding names from evicting each other.
	pair := s.interned[maphash.Bytes(internSeed, name)%internSlots&^1:][:2]
	for _, known := range pair {
		if known == string(name) {
			return known
		}
	}
	pair[0], pair[1] = string(name), pair[0]
	return pair[0]
}
