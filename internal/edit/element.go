package edit

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/splice"
)

// occurrence is a record and its element. The start of an item has none.
type occurrence struct {
	*record
	node *splice.Node
}

// content has the occurrences of each part, in document order. Those inside a repeated Sequence
// are listed under that, after the start of their item.
type content map[*plan.Part][]occurrence

// contentOf sorts out the occurrences of an item of repeat or, if that is nil, of a whole element.
func contentOf(all []occurrence, repeat *plan.Part) content {
	c := make(content)
	for len(all) > 0 {
		owner, run := partWithin(all[0].part(), repeat), 1
		for run < len(all) && partWithin(all[run].part(), repeat) == owner {
			run++
		}
		if c[owner] == nil {
			c[owner] = all[:run:run]
		} else {
			c[owner] = append(c[owner], all[:run]...)
		}
		all = all[run:]
	}
	return c
}

func partWithin(p, repeat *plan.Part) *plan.Part {
	for p.Repeat != repeat && p.Repeat != nil {
		p = p.Repeat
	}
	return p
}

// holdsAny reports whether any part of a group has an occurrence.
func (c content) holdsAny(g *plan.Group) bool {
	for p := range c {
		if g.Holds(p) {
			return true
		}
	}
	return false
}

// element is the state of one element whose inside is being edited.
type element struct {
	*editor
	occurrence
	base, value frame
	// treatments has one for each slot.
	treatments []treatment
	// hosts are the nodes of each scope: the element itself, or its wrappers. Either may be repeated.
	hosts  map[*plan.Scope][]*splice.Node
	scopes map[*splice.Node]*plan.Scope
	// all are the children that parts have taken.
	all []occurrence
	placing
	// doomed are removed last, as they show until then where their successors go. After that, the
	// text between the children is set right by afterwards.
	doomed     []*splice.Node
	afterwards []func()
}

// editInside makes the inside of an element hold value. It is given several occurrences where a
// repeat adds to the earlier ones. If their Body cannot hold value, it changes nothing and says why.
func (e *editor) editInside(occurrences []occurrence, base, value unsafe.Pointer) (unfit error) {
	el := &element{editor: e, occurrence: occurrences[len(occurrences)-1]}
	b := el.body
	el.base, el.value, el.treatments = newFrame(b, base), newFrame(b, value), make([]treatment, b.Slots)
	el.hosts, el.scopes = make(map[*plan.Scope][]*splice.Node), make(map[*splice.Node]*plan.Scope)
	for _, o := range occurrences {
		el.gather(o, &b.Scope)
	}
	c := contentOf(el.all, nil)
	unfit = el.prepare(&b.Group, c)
	if el.needsTwin(unfit) {
		e.mergeByTwin(el.occurrence, base, value)
		return nil
	}
	if unfit != nil {
		return unfit
	}
	if texts := b.Scope.Texts; texts != nil {
		el.texts(texts)
	}
	el.block(&b.Block, c)
	for _, n := range el.doomed {
		e.doc.Remove(n)
	}
	for _, finish := range el.afterwards {
		finish()
	}
	return nil
}

// gather finds the nodes of the records inside a host.
func (el *element) gather(host occurrence, sc *plan.Scope) {
	el.addHost(sc, host.node)
	finder, records := el.doc.FinderIn(host.node), el.trace.records
	for i := host.index + 1; i < host.end && el.ok(); i = records[i].end {
		o := occurrence{record: &records[i]}
		if o.claim == nil {
			el.all = append(el.all, o)
			continue
		}
		o.node = o.findWith(&finder)
		if o.node == nil {
			el.failf(host.node, "%s comes from an entity that Edit cannot see into", o.claim.Label())
			return
		}
		el.noteFirst(sc, o)
		if o.claim.Wrapper != nil {
			el.gather(o, o.claim.Wrapper)
		} else {
			el.all = append(el.all, o)
		}
	}
}

func (r *record) findWith(finder *splice.Finder) *splice.Node {
	return finder.Find(r.start, func(name string) bool {
		_, local := plan.SplitName([]byte(name))
		return r.claim.Name.FitsLocal(local)
	})
}

func (el *element) addHost(sc *plan.Scope, n *splice.Node) {
	el.doc.Open(n)
	el.hosts[sc], el.scopes[n] = append(el.hosts[sc], n), sc
	n.Verbatim = sc.Texts != nil || el.readsSpace(sc, n) || n.PreservesSpace()
}

// readsSpace reports whether more white space among an element's children could change its text.
func (el *element) readsSpace(sc *plan.Scope, n *splice.Node) bool {
	var scalar *shape.Node
	switch {
	case sc.Text != nil:
		scalar = sc.Text.Node
	case sc.Run != nil:
		scalar = sc.Run.Scalar
	default:
		return false
	}
	keepsSpace := scalar.BaseScalar().KeepsSpace() && (sc.Text != nil || sc.Run.Part.List != nil)
	return keepsSpace || !isBlank(el.doc.Read(el.doc.TextIn(n)))
}

func isBlank(text string) bool { return lexical.IsBlank([]byte(text)) }

// block edits the parts of a block, in the order in which they are written.
func (el *element) block(b *plan.Block, c content) {
	for _, p := range b.Attrs {
		if el.ok() && !el.isSettled(p) {
			el.attribute(p)
		}
	}
	if b.Scope.Wrapper != nil || b == &el.body.Block {
		el.declarations(b.Scope)
	}
	for i := 0; i < len(b.Items) && el.ok(); i++ {
		item := &b.Items[i]
		if item.Part == nil {
			el.block(item.Block, c)
			el.passWrapper(item.Wrapper.Wrapper)
		} else {
			el.item(item, c)
			el.catchUp()
		}
	}
}

func (el *element) item(item *plan.Item, c content) {
	p := item.Part
	base, value := el.base.at(p.Place), el.value.at(p.Place)
	switch {
	case p.Kind == plan.ChoicePart:
		el.choice(p, c)
	case el.isSettled(p):
		el.passAll(c[p])
	case p.List != nil:
		el.list(item, c[p], base, value)
	case p.Kind == plan.ChildPart:
		el.child(p, c[p], base, value)
	case p.Kind == plan.TextPart:
		el.text(p, base, value)
	default:
		el.other(p, base, value)
	}
}

// choice edits a choice of content. It keeps the document's alternative if that can hold the value.
func (el *element) choice(p *plan.Part, c content) {
	present := p.Fallback
	for _, b := range p.Branches {
		if c.holdsAny(&b.Group) {
			present = b
		}
	}
	base, value := el.base.at(p.Place), el.value.at(p.Place)
	if el.isSettled(p) || el.mayPassOver(p.Type, base, value) {
		if present != nil {
			el.treat(&present.Group, settled)
			el.block(&present.Block, c)
		}
		return
	}
	if present != nil && value != nil && el.tryBranch(present, c) == nil {
		return
	}
	for part, occurrences := range c {
		if present != nil && present.Holds(part) {
			el.remove(occurrences)
		}
	}
	if value == nil {
		return
	}
	// What is left of the base belongs to the other alternative.
	cells := el.base
	el.base = newFrame(el.body, nil)
	defer func() { el.base = cells }()
	unfit := errUnfit
	for i := 0; i < len(p.Branches) && unfit != nil; i++ {
		unfit = el.tryBranch(p.Branches[i], nil)
	}
	if unfit != nil {
		el.refuse(el.node, unfit)
	}
}

func (el *element) tryBranch(b *plan.Branch, c content) (unfit error) {
	el.treat(&b.Group, el.treatments[b.Choice.Slot])
	unfit = el.prepare(&b.Group, c)
	if unfit == nil {
		el.block(&b.Block, c)
	}
	return unfit
}
