package tree

import (
	"slices"

	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/scan"
)

// Recorder works out the Spelling of nodes as they are read. The zero value is ready, and one
// may serve any number of documents.
type Recorder struct {
	prefixes []Prefix
	// index finds a prefix in prefixes, once they are too many to search.
	index map[string]int
	// recent has spellings that were returned lately. Most elements repeat one, and then share it.
	recent [16]*Spelling
	// bare is the latest Spelling of a prefixed element with no attributes.
	bare     *Spelling
	initials initials
}

// Start returns the Spelling of the element that s has just entered, whose start tag is t. top is
// whether the element is the top of its tree.
func (r *Recorder) Start(s *scan.Scanner, t *scan.Tag, top bool) *Spelling {
	if top {
		r.initials.reset(s)
	}
	if !t.Qualified && !s.Prefixed() && (!s.HasPrefixes() || !r.mayMention(t)) {
		return nil
	}
	if known := r.bare.Prefixes(); len(t.Attrs) == 0 && len(known) == 1 && !known[0].Undeclared &&
		known[0].Prefix == string(s.Prefix()) && known[0].Space == s.Space() {
		return r.bare
	}
	r.prefixes, r.index = r.prefixes[:0], nil
	if t.Qualified {
		r.noteDeclarations(s, t, top)
	}
	if s.Prefixed() {
		r.noteName(s, s.Prefix(), true)
	}
	for i := range t.Attrs {
		a := &t.Attrs[i]
		if a.IsDeclaration() {
			continue
		}
		if a.Prefixed() {
			r.noteName(s, t.Prefix(a), false)
		}
		if string(t.Prefix(a)) != "xml" {
			r.noteValue(s, s.Depth(), s.Prefixed(), t.Value(a))
		}
	}
	spelling := r.shared()
	if len(t.Attrs) == 0 {
		r.bare = spelling
	}
	return spelling
}

func (r *Recorder) mayMention(t *scan.Tag) bool {
	for i := range t.Attrs {
		if r.initials.mayBeIn(t.Value(&t.Attrs[i])) {
			return true
		}
	}
	return false
}

// Text returns the Spelling of the open element at a depth, which so far is sofar, with the
// bindings that a run of its text may refer to.
func (r *Recorder) Text(s *scan.Scanner, depth int, sofar *Spelling, text []byte) *Spelling {
	// Only a prefixed element, which has a Spelling, needs to keep the default namespace.
	if !s.HasPrefixes() || !r.initials.mayBeIn(text) && (sofar == nil || !mayHaveName(text)) {
		return sofar
	}
	known := sofar.Prefixes()
	// Looking only at the latest keeps an element with many prefixes linear; a repeat does no harm.
	latest := known[max(len(known)-searched, 0):]
	r.prefixes, r.index = append(r.prefixes[:0], latest...), nil
	// An element that has a prefix has it among the first, unless it declares many.
	isPrefixed := len(known) > searched || slices.ContainsFunc(known, func(p Prefix) bool { return p.Own })
	r.noteValue(s, depth, isPrefixed, text)
	switch added := r.prefixes[len(latest):]; {
	case len(added) == 0:
		return sofar
	case len(latest) == len(known):
		return r.shared()
	default:
		// A shared list has no spare capacity, so this copies it first.
		return &Spelling{append(known, added...), sofar.undeclared}
	}
}

func (r *Recorder) noteDeclarations(s *scan.Scanner, t *scan.Tag, top bool) {
	for i := range t.Attrs {
		a := &t.Attrs[i]
		if !a.IsDeclaration() {
			continue
		}
		var prefix []byte
		if a.Prefixed() {
			prefix = t.Local(a)
		}
		if len(prefix) > 0 {
			r.initials[prefix[0]] = true
		}
		if space, bound := s.Resolve(prefix); bound && space != scan.XMLSpace {
			r.add(Prefix{Prefix: s.Intern(prefix), Space: space, Carried: !top})
		}
	}
	// The name says as much as a lone declaration of its namespace, and so the node equals one made by hand.
	if len(r.prefixes) == 1 && r.prefixes[0].Prefix == "" && !s.Prefixed() {
		outer, _ := s.ResolveOutside(nil)
		if top || outer != r.prefixes[0].Space {
			r.prefixes = r.prefixes[:0]
		}
	}
}

// noteName records the prefix of the element's own name or of an attribute's.
func (r *Recorder) noteName(s *scan.Scanner, prefix []byte, own bool) {
	if i := r.find(prefix); i >= 0 {
		r.prefixes[i].Own = r.prefixes[i].Own || own
		return
	}
	space, bound := s.Resolve(prefix)
	if space == scan.XMLSpace && !own {
		return
	}
	p := Prefix{Prefix: s.Intern(prefix), Space: space, Own: own}
	if !bound {
		p.Space, p.Undeclared = p.Prefix, true
	}
	r.add(p)
}

// noteValue records what a value, in the open element at a depth, may refer to.
func (r *Recorder) noteValue(s *scan.Scanner, depth int, isPrefixed bool, value []byte) {
	for prefix := range markup.Mentions(value) {
		if space, bound := s.ResolveAt(depth, prefix); bound && r.find(prefix) < 0 {
			r.add(Prefix{Prefix: s.Intern(prefix), Space: space})
		}
	}
	if isPrefixed && r.find(nil) < 0 && markup.UsesDefault(value) {
		space, _ := s.ResolveAt(depth, nil)
		r.add(Prefix{Space: space})
	}
}

func (r *Recorder) find(prefix []byte) int {
	if r.index != nil {
		return r.index[string(prefix)] - 1
	}
	for i := range r.prefixes {
		if r.prefixes[i].Prefix == string(prefix) {
			return i
		}
	}
	return -1
}

func (r *Recorder) add(p Prefix) {
	r.prefixes = append(r.prefixes, p)
	if r.index != nil {
		r.index[p.Prefix] = len(r.prefixes)
	} else if len(r.prefixes) > searched {
		r.index = make(map[string]int)
		for i, known := range r.prefixes {
			r.index[known.Prefix] = i + 1
		}
	}
}

// shared returns the list as one that nodes may keep.
func (r *Recorder) shared() *Spelling {
	if len(r.prefixes) == 0 {
		return nil
	}
	hash := uint(0)
	for _, p := range r.prefixes {
		for i := range len(p.Prefix) {
			hash = hash*31 + uint(p.Prefix[i])
		}
		hash++
	}
	slot := &r.recent[hash%uint(len(r.recent))]
	if !slices.Equal((*slot).Prefixes(), r.prefixes) {
		*slot = newSpelling(slices.Clip(slices.Clone(r.prefixes)))
	}
	return *slot
}
