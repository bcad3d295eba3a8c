package tree

import (
	"github.com/xmlcomb/x/internal/scan"
)

// initials are the bytes that the prefixes met in one tree start with. Most values have none of
// them, and so need no closer look.
type initials [256]bool

// reset starts with the prefixes that are in scope at the top of a tree.
func (in *initials) reset(s *scan.Scanner) {
	*in = initials{}
	if s.Bindings() > searched {
		// Listing them for each of many small trees would take quadratic time.
		for c := range in {
			in[c] = true
		}
		return
	}
	for i := range s.Bindings() {
		if prefix, _, _ := s.BindingAt(i); prefix != "" {
			in[prefix[0]] = true
		}
	}
}

// mayBeIn reports whether a value may mention a prefix.
func (in *initials) mayBeIn(value []byte) bool {
	// The closer look is the quicker one for a long text.
	const longest = 64
	if len(value) > longest {
		return true
	}
	for _, c := range value {
		if in[c] {
			return true
		}
	}
	return false
}

// mayHaveName reports whether a value may hold a name or a keyword. A number cannot.
func mayHaveName(value []byte) bool {
	for _, c := range value {
		if c >= 'A' || c == '#' {
			return true
		}
	}
	return false
}
