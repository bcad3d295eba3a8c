package splice

import (
	"cmp"
	"slices"

	"github.com/xmlcomb/x/internal/fault"
)

// A line here is a Break and what follows it. An element's notes are the comments on its own
// line and on those directly above it: they go where it goes, and nothing is put between them.

// Markup returns one element written in a style, or nil if it has failed.
type Markup func(*Style) []byte

// lineStart returns the first of n and the comments before it on its line.
func lineStart(n *Node) *Node {
	for at := n.prev; at.is(Space) || at.is(Comment); at = at.prev {
		if at.Kind == Comment {
			n = at
		}
	}
	return n
}

// lineEnd returns the last node on n's line, if only comments and white space follow n there.
func lineEnd(n *Node) (last *Node, ends bool) {
	last = n
	for last.next.is(Space) || last.next.is(Comment) {
		last = last.next
	}
	return last, last.next == nil || last.next.Kind == Break
}

// hasOwnLine reports whether an element shares its line with nothing but comments.
func hasOwnLine(n *Node) bool {
	first := lineStart(n)
	last, ends := lineEnd(n)
	opensDocument := first.prev == nil && n.parent.Kind == Root && last.next != nil
	return ends && !n.parent.Verbatim && (first.prev.is(Break) || opensDocument)
}

// withNotes returns the first and last of an element and its notes.
func withNotes(n *Node) (first, last *Node) {
	if !hasOwnLine(n) {
		return n, n
	}
	first = lineStart(n)
	for first.prev != nil {
		above := first.prev.prev
		if above.is(Space) {
			above = above.prev
		}
		if !above.is(Comment) || !lineStart(above).prev.is(Break) {
			break
		}
		first = lineStart(above)
	}
	last, _ = lineEnd(n)
	if last.Kind == Space {
		last = last.prev
	}
	return first, last
}

func (d *Document) newBreak(margin string) *Node {
	return d.newNode(Break, d.add(d.spellingAt(d.Root).LineEnd, margin))
}

// separator returns the white space that would set a new sibling apart as n is, if there is any.
func (d *Document) separator(n *Node, ownLine bool) []*Node {
	model := lineStart(n).prev
	switch {
	case ownLine && model == nil:
		return []*Node{d.newBreak("")}
	case ownLine:
		return []*Node{d.newNode(Break, d.add(string(d.Spelling(model))))}
	case n.parent.Verbatim:
		return nil
	}
	for _, space := range [...]*Node{n.prev, n.next} {
		if space.is(Space) && (space.prev.is(Element) && space.next.is(Element) || n.prev.is(Space) && n.next.is(Space)) {
			return []*Node{d.newNode(Space, d.add(string(d.Spelling(space))))}
		}
	}
	return nil
}

// InsertAfter puts a new element after another, and returns it. It returns nil if markup fails.
func (d *Document) InsertAfter(sibling *Node, markup Markup) *Node {
	ownLine, parent := hasOwnLine(sibling), sibling.parent
	n := d.write(parent, markup, d.styleBeside(sibling, ownLine))
	if n == nil {
		return nil
	}
	after := sibling
	if ownLine {
		after, _ = lineEnd(sibling)
	}
	for after.borrowed && after.next != nil && after.next.borrowed {
		after = after.next
	}
	return parent.insert(after, append(d.separator(sibling, ownLine), n)...)
}

// InsertBefore is InsertAfter on the other side.
func (d *Document) InsertBefore(sibling *Node, markup Markup) *Node {
	ownLine, parent := hasOwnLine(sibling), sibling.parent
	n := d.write(parent, markup, d.styleBeside(sibling, ownLine))
	if n == nil {
		return nil
	}
	before, _ := withNotes(sibling)
	for before.borrowed && before.prev != nil {
		before = before.prev
	}
	parent.insert(before.prev, append([]*Node{n}, d.separator(sibling, ownLine)...)...)
	return n
}

// Append puts a new element after all the others in parent.
func (d *Document) Append(parent *Node, markup Markup) *Node {
	d.Open(parent)
	for last := parent.last; last != nil; last = last.prev {
		if last.Kind == Element && !parent.Verbatim {
			return d.InsertAfter(last, markup)
		}
	}
	style := d.StyleIn(parent)
	margin, begins := d.margin(parent)
	unit, inLines := d.unitAt(parent)
	closing := parent.last
	switch {
	case parent.Verbatim || parent.Kind == Root:
		inLines = false
	case closing.is(Break):
		// Two spaces are the commonest unit, for a document that has lines but shows no other.
		margin, inLines = d.indentation(closing), true
		if _, known := d.unitAt(parent); !known {
			unit = "  "
		}
	default:
		inLines = inLines && begins
	}
	if inLines {
		inner, _ := d.innerMargin(parent)
		style.Margin, style.Indent = cmp.Or(inner, margin+unit), unit
	}
	n := d.write(parent, markup, style)
	switch {
	case n == nil:
	case !inLines:
		parent.insert(parent.last, n)
	case closing.is(Break):
		parent.insert(closing.prev, d.newBreak(style.Margin), n)
	default:
		parent.insert(parent.last, d.newBreak(style.Margin), n, d.newBreak(margin))
	}
	return n
}

// Replace puts a new element in the place of another.
func (d *Document) Replace(old *Node, markup Markup) *Node {
	n := d.write(old.parent, markup, d.styleBeside(old, hasOwnLine(old)))
	if n != nil {
		old.parent.insert(old, n)
		old.detach()
	}
	return n
}

func (d *Document) write(parent *Node, markup Markup, style *Style) *Node {
	text := markup(style)
	if text == nil {
		return nil
	}
	return d.NewElement(parent, text)
}

// Remove takes out an element or a comment, and its line if nothing else is on it.
func (d *Document) Remove(n *Node) {
	before, after := n.prev, n.next
	rest := after
	if after.is(Space) {
		rest = after.next
	}
	beginsLine := before.is(Break) || before == nil && n.parent.Kind == Root
	endsLine := rest == nil || rest.Kind == Break
	n.detach()
	switch {
	case n.parent.Verbatim:
	case beginsLine:
		if after.is(Space) {
			after.detach()
		}
		if line := cmp.Or(before, rest); endsLine && line != nil {
			line.detach()
		}
	case before.is(Space):
		before.detach()
	case before == nil && after.is(Space):
		after.detach()
	}
}

// Range is a run of siblings that moves as one, from one element to another or the same.
type Range struct{ First, Last *Node }

// Around returns the shortest range that holds two elements, of which neither is inside the other.
func Around(first, last *Node) Range {
	for first.parent != last.parent {
		if first.Depth() > last.Depth() {
			first = first.parent
		} else {
			last = last.parent
		}
	}
	return Range{first, last}
}

// Compare orders nodes by where they stood in the input.
func Compare(a, b *Node) int { return cmp.Compare(a.start, b.start) }

// Reorder puts the ranges, in the order given, into the places that they hold between them.
// Notes go along. What lies between the places stays where it is.
func (d *Document) Reorder(ranges []Range) {
	places := slices.Clone(ranges)
	slices.SortStableFunc(places, func(a, b Range) int { return Compare(a.First, b.First) })

	// Each range that moves is cut out, and leaves an empty node to mark its place.
	marks, cut := make([]*Node, len(places)), make(map[*Node][]*Node)
	for i, place := range places {
		if place != ranges[i] {
			first, _ := withNotes(place.First)
			_, last := withNotes(place.Last)
			cut[place.First] = between(first, last)
			d.checkScope(ranges[i].First, place.First.parent)
		}
	}
	for i, place := range places {
		if nodes := cut[place.First]; nodes != nil {
			marks[i] = nodes[0].parent.insert(nodes[0].prev, d.newNode(Opaque, span{}))
			for _, n := range nodes {
				n.detach()
			}
		}
	}
	for i, mark := range marks {
		if mark != nil {
			mark.parent.insert(mark, cut[ranges[i].First]...)
			mark.detach()
		}
	}
}

// checkScope fails if an element would have other namespaces in scope in a new parent.
func (d *Document) checkScope(n, parent *Node) {
	if parent != n.parent && !slices.Equal(slices.Collect(parent.Bindings()), slices.Collect(n.parent.Bindings())) {
		d.Fail(n, fault.New(fault.Value, "the element cannot move to a parent that declares other namespaces"))
	}
}

// between returns the siblings from first through last.
func between(first, last *Node) []*Node {
	nodes := []*Node{first}
	for n := first; n != last && n.next != nil; n = n.next {
		nodes = append(nodes, n.next)
	}
	return nodes
}

// Nodes returns what stands inside a range, its ends included.
func (r Range) Nodes() []*Node { return between(r.First, r.Last) }

// Notes returns the comments that go where an element goes.
func Notes(n *Node) []*Node {
	return slices.DeleteFunc(between(withNotes(n)), func(n *Node) bool { return n.Kind != Comment })
}
