package generate

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/schema"
)

// pick returns the one of the components that "local" or "{uri}local" names.
func pick[T any](kind, wanted string, all []T, spell func(T) string) (T, error) {
	var found []T
	var exact, similar []string
	for _, component := range all {
		name := spell(component)
		local := name[strings.LastIndexByte(name, '}')+1:]
		if name == local {
			name = "{}" + name
		}
		if wanted == name || wanted == local {
			found, exact = append(found, component), append(exact, name)
		} else if strings.EqualFold(local, wanted[strings.LastIndexAny(wanted, "}:")+1:]) {
			similar = append(similar, name)
		}
	}
	var none T
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return none, fmt.Errorf("several %ss are named %s; write one of %s", kind, wanted, strings.Join(exact, ", "))
	case len(similar) > 0:
		return none, fmt.Errorf("there is no %s %s; did you mean %s?", kind, wanted, strings.Join(similar, " or "))
	}
	return none, fmt.Errorf("there is no %s %s", kind, wanted)
}

// chosenRoots returns the elements that the user named. An abstract one stands for its substitutes,
// and a local name that several namespaces have means the one in the files given.
func chosenRoots(set *schema.Set, names []string) ([]*schema.Element, error) {
	spell := func(e *schema.Element) string { return schema.Spell(e.Name) }
	own := slices.DeleteFunc(slices.Clone(set.Elements), func(e *schema.Element) bool { return !slices.Contains(set.Spaces, e.Name.Space) })
	var roots []*schema.Element
	for _, name := range names {
		e, err := pick("global element", name, own, spell)
		if err != nil {
			e, err = pick("global element", name, set.Elements, spell)
		}
		if err != nil {
			return nil, fmt.Errorf("-root: %w", err)
		}
		meant := []*schema.Element{e}
		if e.Abstract {
			meant = e.Substitutes()
		}
		meant = slices.DeleteFunc(meant, func(e *schema.Element) bool { return !isUsable(e) })
		if len(meant) == 0 {
			return nil, e.At.Errorf("%s cannot be a root: it or its type is abstract, and nothing stands in for it", e.Name.Local)
		}
		for _, e := range meant {
			if !slices.Contains(roots, e) {
				roots = append(roots, e)
			}
		}
	}
	return roots, nil
}

// maxInnerRoots is how many elements that others contain may be roots unasked. Each costs the
// compiler a Decoder, and in a large vocabulary nearly all of them are mere parts.
const maxInnerRoots = 100

// defaultRoots returns the elements that make sense as roots: a service's messages, and those of
// the given files that no other element contains. Those that others contain come too if they are
// few; of a large number the ones with simple types go first.
func (g *generator) defaultRoots() ([]*schema.Element, error) {
	candidates := slices.DeleteFunc(slices.Clone(g.set.Elements), func(e *schema.Element) bool {
		return !isUsable(e) || !slices.Contains(g.set.Spaces, e.Name.Space) && !slices.Contains(g.set.Messages, e)
	})
	if len(candidates) == 0 {
		// The given files only gather other schemas.
		candidates = slices.DeleteFunc(slices.Clone(g.set.Elements), func(e *schema.Element) bool { return !isUsable(e) })
	}
	if len(candidates) == 0 {
		return nil, errors.New("the schema has no global element that could be the root of a document")
	}
	inner := g.contained()
	for _, e := range g.set.Messages {
		delete(inner, e)
	}
	isPart := func(e *schema.Element) bool { return inner[e] }
	isLeaf := func(e *schema.Element) bool { return inner[e] && (e.Type.Simple || e.Type.Text != nil) }
	const few = 16
	for _, tier := range []struct {
		limit int
		drop  func(*schema.Element) bool
	}{{few, isLeaf}, {maxInnerRoots, isPart}} {
		parts := len(candidates) - len(slices.DeleteFunc(slices.Clone(candidates), isPart))
		rest := slices.DeleteFunc(slices.Clone(candidates), tier.drop)
		if parts > tier.limit && len(rest) > 0 {
			candidates = rest
		}
	}
	return candidates, nil
}

// contained returns the global elements that stand in a content model other than their own.
func (g *generator) contained() map[*schema.Element]bool {
	inner := make(map[*schema.Element]bool)
	var visit func(p *schema.Particle, in *schema.Type)
	visit = func(p *schema.Particle, in *schema.Type) {
		if p == nil {
			return
		}
		if p.Term == schema.ElementTerm && p.Element.Type != in {
			inner[p.Element] = true
		}
		for _, member := range p.Particles {
			visit(member, in)
		}
	}
	for _, t := range g.all {
		visit(g.content(t.Content), t)
	}
	return inner
}
