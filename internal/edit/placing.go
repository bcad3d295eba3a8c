package edit

import (
	"cmp"
	"unsafe"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/splice"
)

// placing follows the parts in their order, to know where a new child goes.
type placing struct {
	// previous is the latest child that has been passed, and previousPart its part.
	previous     *splice.Node
	previousPart *plan.Part
	// next, if set, is the child before which an item that has no predecessor goes.
	next *splice.Node
	// first has the first child that the document has for each *plan.Scope and for the *plan.Group
	// of each Sequence. latest has the last one that has been passed.
	first, latest map[any]*splice.Node
	// fresh are the children that have been added.
	fresh []*splice.Node
}

func (el *element) noteFirst(sc *plan.Scope, o occurrence) {
	if el.first == nil {
		el.first = make(map[any]*splice.Node)
	}
	// Most children follow another of their part, and then neither can be a first.
	if n := len(el.all); n > 0 && el.all[n-1].claim == o.claim {
		return
	}
	if el.first[sc] == nil {
		el.first[sc] = el.within(sc, o.node)
	}
	if p := o.part(); p != nil && p.Sequence != nil && el.first[p.Sequence] == nil {
		el.first[p.Sequence] = o.node
	}
}

// within returns n, or the element around it, that is a child of a scope's host. There may be none.
func (el *element) within(sc *plan.Scope, n *splice.Node) *splice.Node {
	for ; el.scopes[n] != &el.body.Scope; n = n.Parent() {
		if el.scopes[n.Parent()] == sc {
			return n
		}
	}
	return nil
}

// pass notes that n, if there is one, is the latest child of a part.
func (el *element) pass(p *plan.Part, n *splice.Node) {
	if n == nil {
		return
	}
	if p != el.previousPart {
		el.catchUp()
	}
	el.previous, el.previousPart, el.next = n, p, nil
}

func (el *element) passAll(occurrences []occurrence) {
	if len(occurrences) > 0 {
		last := occurrences[len(occurrences)-1]
		el.pass(last.part(), last.node)
	}
}

// catchUp brings latest up to date with previous.
func (el *element) catchUp() {
	if el.previous == nil {
		return
	}
	if sequence := el.previousPart.Sequence; sequence != nil {
		el.setLatest(sequence, el.previous)
	}
	for n := el.previous; el.scopes[n] != &el.body.Scope; n = n.Parent() {
		if sc := el.scopes[n.Parent()]; sc != nil {
			el.setLatest(sc, n)
		}
	}
	el.previous, el.previousPart = nil, nil
}

func (el *element) setLatest(key any, n *splice.Node) {
	if el.latest == nil {
		el.latest = make(map[any]*splice.Node)
	}
	el.latest[key] = n
}

// passWrapper notes that the parts of a wrapper have been passed, even if it holds none of them.
func (el *element) passWrapper(sc *plan.Scope) {
	if hosts := el.hosts[sc]; len(hosts) > 0 && el.scopes[el.latest[sc.Parent]] != sc {
		el.setLatest(sc.Parent, hosts[len(hosts)-1])
	}
}

// neighbour is a child beside which a new one must stand for their order to be read.
type neighbour struct {
	node     *splice.Node
	precedes bool
}

func (el *element) neighbourOf(p *plan.Part) neighbour {
	switch {
	case el.next != nil:
		return neighbour{el.next, false}
	case el.previousPart == p:
		return neighbour{el.previous, true}
	}
	el.catchUp()
	switch {
	case p.Sequence == nil:
		return neighbour{}
	case el.latest[p.Sequence] != nil:
		return neighbour{el.latest[p.Sequence], true}
	}
	return neighbour{el.first[p.Sequence], false}
}

// insert adds an occurrence of a part.
func (el *element) insert(p *plan.Part, value unsafe.Pointer) {
	c := el.choose(p, value)
	if c == nil {
		return
	}
	markup, by := el.markup(el.nearestHost(c.In), c, value), el.neighbourOf(p)
	// Unless the document may need the wrapper again, the one that it has will do.
	hasOneWrapper := len(el.hosts[c.In]) > 0 && p.Repeat == nil && c.Via == nil && !el.isThorough
	if runOf(p) != nil && by.node != nil {
		// Text may have to stand between the two, so they share no wrapper of their own.
		by.node = cmp.Or(el.within(p.In, by.node), by.node)
	}
	var n *splice.Node
	switch {
	case by.node == nil || hasOneWrapper && el.within(c.In, by.node) == nil:
		n = el.putIn(c.In, markup)
	case c.Deep && p.List != nil && p.Sequence == nil:
		n = el.putNextTo(by, markup)
	default:
		n = el.putBeside(c.In, by, markup)
	}
	el.pass(p, el.added(n))
}

func (el *element) added(n *splice.Node) *splice.Node {
	el.fresh = append(el.fresh, n)
	return n
}

// putIn adds a child to a scope, after those of the earlier parts and before those of the later.
func (el *element) putIn(sc *plan.Scope, markup splice.Markup) *splice.Node {
	el.catchUp()
	switch {
	case el.latest[sc] != nil:
		return el.doc.InsertAfter(el.latest[sc], markup)
	case el.first[sc] != nil:
		return el.doc.InsertBefore(el.first[sc], markup)
	}
	return el.appendTo(el.host(sc), markup)
}

// putBeside adds a child to a scope, on one side of a neighbour that may be in another.
func (el *element) putBeside(sc *plan.Scope, by neighbour, markup splice.Markup) *splice.Node {
	if n := el.within(sc, by.node); n != nil {
		return el.putNextTo(neighbour{n, by.precedes}, markup)
	}
	return el.appendTo(el.addWrapper(sc, el.putBeside(sc.Parent, by, el.wrapper(sc))), markup)
}

func (el *element) putNextTo(by neighbour, markup splice.Markup) *splice.Node {
	if by.precedes {
		return el.doc.InsertAfter(by.node, markup)
	}
	return el.doc.InsertBefore(by.node, markup)
}

func (el *element) appendTo(host *splice.Node, markup splice.Markup) *splice.Node {
	if host == nil {
		return nil
	}
	return el.doc.Append(host, markup)
}

// host returns the last node of a scope. It makes a wrapper that is missing, or fails and returns nil.
func (el *element) host(sc *plan.Scope) *splice.Node {
	if hosts := el.hosts[sc]; len(hosts) > 0 {
		return hosts[len(hosts)-1]
	}
	return el.addWrapper(sc, el.putIn(sc.Parent, el.wrapper(sc)))
}

// nearestHost returns the last node of a scope or, if it has none, of the nearest one around it.
func (el *element) nearestHost(sc *plan.Scope) *splice.Node {
	for len(el.hosts[sc]) == 0 {
		sc = sc.Parent
	}
	return el.host(sc)
}

func (el *element) wrapper(sc *plan.Scope) splice.Markup {
	return func(style *splice.Style) []byte {
		text, err := el.pieces.Wrapper(&style.Site, sc.Wrapper)
		if err != nil {
			el.doc.Fail(el.nearestHost(sc.Parent), err)
		}
		return text
	}
}

func (el *element) addWrapper(sc *plan.Scope, n *splice.Node) *splice.Node {
	if n != nil {
		el.addHost(sc, el.added(n))
		el.setLatest(sc.Parent, n)
	}
	return n
}

// claimed returns the children that the description reads, the new ones among them.
func (el *element) claimed() map[*splice.Node]bool {
	nodes := make(map[*splice.Node]bool, len(el.all)+len(el.fresh))
	for _, o := range el.all {
		nodes[o.node] = true
	}
	for _, n := range el.fresh {
		nodes[n] = true
	}
	for n := range el.scopes {
		nodes[n] = true
	}
	return nodes
}
