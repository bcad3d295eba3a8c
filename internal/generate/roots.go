package generate

import (
	"cmp"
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

// Each root costs the compiler a Decoder, and in a large vocabulary nearly all the elements that
// others contain are mere parts. These bound how many of them are roots unasked.
const (
	maxInnerLeaves = 16
	maxInnerRoots  = 100
)

// defaultRoots returns the elements that make sense as roots: a service's messages, and those of
// the given files. Of those that other elements contain, it takes the ones that hold only text if they
// are few, and the others as far as maxInnerRoots, the likeliest first.
func (g *generator) defaultRoots() ([]*schema.Element, error) {
	usable := slices.DeleteFunc(slices.Clone(g.set.Elements), func(e *schema.Element) bool { return !isUsable(e) })
	if len(usable) == 0 {
		return nil, g.set.At.Errorf("the schema has no global element that could be the root of a document")
	}
	candidates := slices.DeleteFunc(slices.Clone(usable), func(e *schema.Element) bool {
		return !slices.Contains(g.set.Spaces, e.Name.Space) && !slices.Contains(g.set.Messages, e)
	})
	if len(candidates) == 0 {
		candidates = usable // the given files only gather other schemas
	}
	uses := g.countUses()
	for _, e := range g.set.Messages {
		delete(uses, e)
	}
	var outer, inner, leaves []*schema.Element
	for _, e := range candidates {
		switch {
		case uses[e] == 0:
			outer = append(outer, e)
		case e.Type.Simple || e.Type.Text != nil:
			leaves = append(leaves, e)
		default:
			inner = append(inner, e)
		}
	}
	if len(inner)+len(leaves) <= maxInnerLeaves || len(outer)+len(inner) == 0 {
		return candidates, nil
	}
	depths := g.depths(outer)
	// A chapter is near the top, has few places and may hold much; a word in italics may stand nearly anywhere.
	fitness := make(map[*schema.Element]float64)
	for _, e := range inner {
		fitness[e] = float64(len(elementsIn(g.content(e.Type.Content)))) / float64(max(depths[e], 1)*uses[e])
	}
	slices.SortStableFunc(inner, func(a, b *schema.Element) int { return cmp.Compare(fitness[b], fitness[a]) })
	kept := slices.Concat(outer, inner[:min(len(inner), maxInnerRoots)])
	return slices.DeleteFunc(slices.Clone(candidates), func(e *schema.Element) bool { return !slices.Contains(kept, e) }), nil
}

// countUses counts the places where each element stands, in content models other than its own.
func (g *generator) countUses() map[*schema.Element]int {
	uses := make(map[*schema.Element]int)
	for _, t := range g.all {
		for _, e := range elementsIn(g.content(t.Content)) {
			if e.Type != t {
				uses[e]++
			}
		}
	}
	return uses
}

// depths returns how far below the outer elements each other one first stands, or 0 if it does not.
func (g *generator) depths(outer []*schema.Element) map[*schema.Element]int {
	depths, queue := make(map[*schema.Element]int), slices.Clone(outer)
	for i := 0; i < len(queue); i++ {
		for _, e := range elementsIn(g.content(queue[i].Type.Content)) {
			if depths[e] == 0 {
				depths[e], queue = depths[queue[i]]+1, append(queue, e)
			}
		}
	}
	return depths
}
