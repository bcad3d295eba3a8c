package emit

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/scan"
)

// Binding ties a prefix to a namespace. The prefix "" is the default namespace's.
type Binding struct{ Prefix, Space string }

// Check reports why a binding cannot be declared, if it cannot.
func (b Binding) Check() error {
	switch {
	case b.Prefix != "" && !scan.IsLocalName(b.Prefix):
		return fmt.Errorf("%q is not a prefix", b.Prefix)
	case b.Prefix == "xmlns" || b.Space == scan.XMLNSSpace || (b.Prefix == "xml") != (b.Space == scan.XMLSpace):
		return fmt.Errorf("the prefix %q cannot be bound to %q: XML reserves one of them", b.Prefix, b.Space)
	case !utf8.ValidString(b.Space) || strings.ContainsFunc(b.Space, func(r rune) bool { return !scan.IsChar(r) }):
		return fmt.Errorf("the namespace %q has a character that XML cannot hold", b.Space)
	case b.Prefix != "" && b.Space == "":
		return fmt.Errorf("the prefix %q needs a namespace", b.Prefix)
	}
	return nil
}

// bindings is a stack of bindings, in which each look-up takes constant time.
// An index into it counts from 1, so that 0 is none.
type bindings struct {
	list []stacked
	// The maps give the latest binding of each key. They exist once the list has been too long to search.
	byPrefix map[string]int
	bySpace  map[spaceKey]int
}

type stacked struct {
	Binding
	// samePrefix and sameSpace are what the maps had before this binding.
	samePrefix, sameSpace int
}

const searchedBindings = 16

// spaceKey stands for a namespace in a map. Hashing all of a long one at each use would be quadratic.
type spaceKey struct {
	length     int
	head, tail string
}

func keyOf(space string) spaceKey {
	const end = 128
	head := min(len(space), end)
	return spaceKey{len(space), space[:head], space[max(len(space)-end, head):]}
}

func (s *bindings) reset() { s.list, s.byPrefix, s.bySpace = emptied(s.list), nil, nil }

// find returns the index of the latest binding of a prefix.
func (s *bindings) find(prefix string) int {
	if s.byPrefix != nil {
		return s.byPrefix[prefix]
	}
	i := len(s.list)
	for i > 0 && s.list[i-1].Prefix != prefix {
		i--
	}
	return i
}

func (s *bindings) spaceOf(prefix string) string {
	if i := s.find(prefix); i > 0 {
		return s.list[i-1].Space
	}
	return ""
}

// findSpace returns the index of a binding of a namespace that no later one hides. It may miss one
// that lies behind many hidden ones, which only costs its caller a declaration.
func (s *bindings) findSpace(space string) int {
	i := len(s.list)
	if s.bySpace != nil {
		i = s.bySpace[keyOf(space)]
	}
	for tries := 0; i > 0 && tries < searchedBindings; tries++ {
		b := &s.list[i-1]
		if b.Space == space && s.find(b.Prefix) == i {
			return i
		}
		i--
		if s.bySpace != nil {
			i = b.sameSpace
		}
	}
	return 0
}

func (s *bindings) push(b Binding) {
	s.list = append(s.list, stacked{Binding: b})
	if s.byPrefix != nil {
		s.index(len(s.list))
	} else if len(s.list) > searchedBindings {
		s.byPrefix, s.bySpace = make(map[string]int), make(map[spaceKey]int)
		for i := range s.list {
			s.index(i + 1)
		}
	}
}

func (s *bindings) index(i int) {
	b := &s.list[i-1]
	key := keyOf(b.Space)
	b.samePrefix, b.sameSpace = s.byPrefix[b.Prefix], s.bySpace[key]
	s.byPrefix[b.Prefix], s.bySpace[key] = i, i
}

// truncate drops all but the first keep bindings.
func (s *bindings) truncate(keep int) {
	if keep < len(s.list) {
		s.drop(keep)
	}
}

func (s *bindings) drop(keep int) {
	for i := len(s.list) - 1; i >= keep && s.byPrefix != nil; i-- {
		b := &s.list[i]
		restore(s.byPrefix, b.Prefix, b.samePrefix)
		restore(s.bySpace, keyOf(b.Space), b.sameSpace)
	}
	clear(s.list[keep:])
	s.list = s.list[:keep]
}

func restore[K comparable](latest map[K]int, key K, i int) {
	if i == 0 {
		delete(latest, key)
	} else {
		latest[key] = i
	}
}
