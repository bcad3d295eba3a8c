package xpath

import "slices"

// selector evaluates a node-set, in document order and without duplicates. Callers do not change
// the result.
type selector func(context) []int

// predicate is the expression between brackets.
type predicate struct {
	holds func(context) bool
	// positional is whether it depends on the context's position or size.
	positional bool
	// only is n for the literal [n], and otherwise 0.
	only int
}

// step is a location step.
type step struct {
	axis       *axis
	test       func(*item) bool
	predicates []predicate
}

// path is a location path. It is taken a step at a time because the engine, given a whole path,
// yields duplicates, loses document order and miscounts positions.
type path struct {
	absolute bool
	// from, if set, is the expression that the steps start from.
	from  selector
	steps []step
}

func (p *path) nodes(c context) []int {
	switch {
	case p.from != nil:
		return p.follow(c.doc, p.from(c))
	case !p.absolute:
		return p.follow(c.doc, []int{c.node})
	}
	found, known := c.doc.absolute[p]
	if !known {
		found = p.follow(c.doc, []int{0})
		if c.doc.absolute == nil {
			c.doc.absolute = make(map[*path][]int)
		}
		c.doc.absolute[p] = found
	}
	return found
}

func (p *path) follow(d *document, nodes []int) []int {
	for i := range p.steps {
		nodes = p.steps[i].take(d, nodes)
	}
	return nodes
}

// addBelow adds a step that follows "//".
func (p *path) addBelow(s step) {
	if s.axis.name == "child" && !slices.ContainsFunc(s.predicates, func(p predicate) bool { return p.positional }) {
		s.axis = axes["descendant"]
	} else {
		p.steps = append(p.steps, step{axis: axes["descendant-or-self"], test: anyItem})
	}
	p.steps = append(p.steps, s)
}

func anyItem(*item) bool { return true }

func (s *step) take(d *document, from []int) []int {
	// With [n] first, the walk can end at the nth node.
	enough := 0
	if len(s.predicates) > 0 && s.axis.nearestFirst() {
		enough = s.predicates[0].only
	}
	var found []int
	for _, id := range from {
		before := len(found)
		s.axis.walk(d, id, func(id int) bool {
			if s.test(&d.items[id]) {
				found = append(found, id)
			}
			return enough == 0 || len(found)-before < enough
		})
		added := found[before:]
		if !s.axis.nearestFirst() {
			slices.Sort(added)
			slices.Reverse(added)
		}
		found = found[:before+len(filter(d, added, s.predicates))]
		if len(found) > 2*len(d.items) {
			// Axes overlap, and would take quadratic memory.
			found = inOrder(found)
		}
	}
	return inOrder(found)
}

// filter keeps, in place, the nodes for which each predicate holds in turn.
func filter(d *document, nodes []int, predicates []predicate) []int {
	for _, p := range predicates {
		kept := nodes[:0]
		for i, id := range nodes {
			if p.holds(context{d, id, i + 1, len(nodes)}) {
				kept = append(kept, id)
			}
		}
		nodes = kept
	}
	return nodes
}

func inOrder(nodes []int) []int {
	slices.Sort(nodes)
	return slices.Compact(nodes)
}
