package infer

import (
	"encoding/xml"
	"maps"

	"github.com/xmlcomb/x/internal/lexical"
)

// A use is the elements of one name under the parents of another. A root has the zero parent.
type use struct{ parent, name xml.Name }

// A member is the name of an attribute or a child.
type member struct {
	xml.Name
	isAttr bool
}

// A survey is the first pass: it finds the members of each use.
type survey struct {
	uses    []use // in the order of the samples
	members map[use]map[member]bool
	// hasWords has the uses with text that is more than white space.
	hasWords map[use]bool
	// nilIsData has the names of the elements whose xsi:nil says more than x.Nillable keeps:
	// it is not "true", or the element has something else.
	nilIsData map[xml.Name]bool
	spaces    *namespaces
	open      []surveyed
}

type surveyed struct {
	use
	isNil bool
}

func newSurvey() *survey {
	return &survey{members: map[use]map[member]bool{}, hasWords: map[use]bool{}, nilIsData: map[xml.Name]bool{}, spaces: newNamespaces()}
}

func (s *survey) start(name xml.Name, attrs []xml.Attr, in *scope) {
	s.spaces.note(name, attrs, in)
	element := surveyed{use: use{name: name}}
	if len(s.open) > 0 {
		s.noteContent()
		parent := s.open[len(s.open)-1]
		element.parent = parent.name
		s.members[parent.use][member{Name: name}] = true
	}
	if s.members[element.use] == nil {
		s.uses = append(s.uses, element.use)
		s.members[element.use] = map[member]bool{}
	}
	for _, a := range attrs {
		s.members[element.use][member{a.Name, true}] = true
		if a.Name == xsiNil {
			element.isNil = true
			s.nilIsData[name] = s.nilIsData[name] || a.Value != "true" || len(attrs) > 1 || len(s.open) == 0
		}
	}
	s.open = append(s.open, element)
}

func (s *survey) noteContent() {
	if element := s.open[len(s.open)-1]; element.isNil {
		s.nilIsData[element.name] = true
	}
}

func (s *survey) text(text string, _ *scope) {
	s.noteContent()
	if !lexical.IsBlank([]byte(text)) {
		s.hasWords[s.open[len(s.open)-1].use] = true
	}
}

func (s *survey) end(*scope) { s.open = s.open[:len(s.open)-1] }

// kinds returns the kind of each use that has members. Uses of one name share a kind if they have
// a member in common, which is what finds recursion, and keeps apart elements that only share a name.
func (s *survey) kinds() map[use]*kind {
	type group struct {
		uses    []use
		members map[member]bool
	}
	groups := map[xml.Name][]*group{}
	inProse := s.usesInProse()
	for _, u := range s.uses {
		joined := &group{uses: []use{u}, members: maps.Clone(s.members[u])}
		if !s.nilIsData[u.name] {
			delete(joined.members, member{xsiNil, true})
		}
		if inProse[u] {
			joined.members[member{}] = true // which all such uses of the name then have in common
		}
		if len(joined.members) == 0 && u.parent != (xml.Name{}) {
			continue
		}
		var apart []*group
		for _, g := range groups[u.name] {
			if !overlap(g.members, joined.members) {
				apart = append(apart, g)
				continue
			}
			joined.uses = append(g.uses, joined.uses...)
			maps.Copy(joined.members, g.members)
		}
		groups[u.name] = append(apart, joined)
	}
	kinds := map[use]*kind{}
	for name, all := range groups {
		for _, g := range all {
			k := newKind(name)
			k.sharesName = len(all) > 1
			for _, u := range g.uses {
				kinds[u] = k
			}
		}
	}
	return kinds
}

// usesInProse returns the uses that stand in running text. Those of one name mean the same, as <b>
// does, whatever each happens to hold.
func (s *survey) usesInProse() map[use]bool {
	inProse := map[use]bool{}
	for u := range s.hasWords {
		for m := range s.members[u] {
			if !m.isAttr {
				inProse[use{u.name, m.Name}] = true
			}
		}
	}
	return inProse
}

func overlap(a, b map[member]bool) bool {
	for m := range a {
		if b[m] {
			return true
		}
	}
	return false
}
