package tree

import (
	"slices"

	"github.com/xmlcomb/x/internal/scan"
)

// Spelling is what a node keeps of its element's prefixes. Nodes share it, so it never changes.
// Most nodes have none, and every method takes nil.
type Spelling struct {
	prefixes []Prefix
	// undeclared has the prefixes of that kind, if there are too many prefixes to search.
	undeclared map[string]bool
}

// Prefix is a namespace binding that an element declares, or that its names, values or text may
// refer to. The default namespace of an element without a prefix is its own, and is seldom listed.
type Prefix struct {
	Prefix, Space string
	// Own marks the prefix of the element's own name.
	Own bool
	// Carried marks a declaration that stood on the element itself, below the top of its tree.
	Carried bool
	// Undeclared marks a prefix that Lenient accepted without a declaration. Space is then the prefix.
	Undeclared bool
}

// searched is how many prefixes are compared one by one.
const searched = 16

func newSpelling(prefixes []Prefix) *Spelling {
	s := &Spelling{prefixes: prefixes}
	for _, p := range prefixes[min(len(prefixes), searched):] {
		if p.Undeclared && s.undeclared == nil {
			s.undeclared = make(map[string]bool)
		}
		if p.Undeclared {
			s.undeclared[p.Prefix] = true
		}
	}
	return s
}

// Prefixes returns the bindings, which the caller must not change.
func (s *Spelling) Prefixes() []Prefix {
	if s == nil {
		return nil
	}
	return s.prefixes
}

// Respelled returns s with each binding's prefix replaced by what prefixFor gives, unless that is taken.
func (s *Spelling) Respelled(prefixFor func(Prefix) string) *Spelling {
	if s == nil {
		return nil
	}
	respelled := newSpelling(slices.Clone(s.prefixes))
	for i, p := range s.prefixes {
		if prefix := prefixFor(p); respelled.SpaceOf(prefix) == "" {
			respelled.prefixes[i].Prefix = prefix
		}
	}
	return respelled
}

// SpaceOf returns the namespace of a prefix, or "".
func (s *Spelling) SpaceOf(prefix string) string {
	for _, p := range s.Prefixes() {
		if p.Prefix == prefix {
			return p.Space
		}
	}
	return ""
}

// Own returns the binding of the element's own prefix, if it has one and its namespace is still space.
func (s *Spelling) Own(space string) (Prefix, bool) {
	for _, p := range s.Prefixes() {
		if p.Own && p.Space == space {
			return p, true
		}
	}
	return Prefix{}, false
}

// ForAttr returns a binding for an attribute in a namespace, in constant time. Among many it may
// miss a declared one, which a writer then finds in its scope.
func (s *Spelling) ForAttr(space string) (Prefix, bool) {
	if s == nil || space == "" {
		return Prefix{}, false
	}
	for _, p := range s.prefixes[:min(len(s.prefixes), searched)] {
		if p.Space == space && p.Prefix != "" {
			return p, true
		}
	}
	if s.undeclared[space] {
		return Prefix{Prefix: space, Space: space, Undeclared: true}, true
	}
	return Prefix{}, false
}

// OwnPrefix returns the prefix of the element's name, whose namespace is space, or "".
func (s *Spelling) OwnPrefix(space string) string {
	p, _ := s.Own(space)
	return p.Prefix
}

// AttrPrefix returns the prefix that the element has for attributes in a namespace, or "".
func (s *Spelling) AttrPrefix(space string) string {
	if space == scan.XMLSpace {
		return "xml"
	}
	for _, p := range s.Prefixes() {
		if p.Space == space && p.Prefix != "" {
			return p.Prefix
		}
	}
	return ""
}
