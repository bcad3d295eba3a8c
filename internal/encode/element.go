package encode

import (
	"encoding/xml"
	"strings"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// child writes one occurrence of a claim, which is item number index of a list, or 0.
func (w *Writer) child(parent *frame, c *plan.Claim, src unsafe.Pointer, index int) outcome {
	e := c.Element
	switch {
	case e.Leaf == nil && w.canFollow(c.Script(), src):
		w.closeTag()
		return outcomeOf(w.follow(c.Script(), src, index))
	case e.Variants != nil:
		return w.choose(len(e.Variants), e.Trial, func(i int) outcome { return w.body(parent, c, e.Variants[i], src, index) })
	case c.Bare && w.depth > 0 && w.declared == len(w.hoisted) && w.encoding == nil && (!c.Name.AsDefault || c.Name.Space == w.defaultSpace):
		return w.leaf(c, src, index)
	}
	return w.body(parent, c, &e.Body, src, index)
}

// leaf writes an element that is a literal name around one scalar.
func (w *Writer) leaf(c *plan.Claim, src unsafe.Pointer, index int) outcome {
	if !w.beforeChild() {
		return failed
	}
	w.out = append(append(w.out, c.Open...), '>')
	start := len(w.out)
	if err := w.scalar(c.Element.Leaf, src, textContext(c.Element.Body.Scope.Text.CDATA)); err != nil {
		result := w.outcomeFor(err)
		if result == failed {
			w.failedIn(c.Name.Local, index)
		}
		return result
	}
	if len(w.out) == start {
		w.out = append(w.out[:start-1], "/>"...)
	} else {
		w.out = append(w.out, c.Close...)
	}
	return outcomeOf(w.flush())
}

func (w *Writer) body(parent *frame, c *plan.Claim, b *plan.Body, src unsafe.Pointer, index int) outcome {
	f := frame{src: src}
	var result outcome
	if err := w.activate(&f, b); err != nil {
		if result = w.outcomeFor(err); result == failed {
			w.failedIn(c.Name.String(), index)
		}
	} else if hand := elementHand(b); hand != nil {
		result = w.handElement(hand, c, w.at(&f, b.Scope.Whole.Place), index)
	} else {
		w.routing = parent.base
		result = w.element(&f, c, b, &b.Block, index)
	}
	w.deactivate(&f, b)
	return result
}

// element writes a child, whose Body is b, or a wrapper, for which b is nil.
func (w *Writer) element(f *frame, c *plan.Claim, b *plan.Body, block *plan.Block, index int) outcome {
	sc := block.Scope
	var name elementName
	var tree *shape.TreeNode
	var declarations []plan.Binding
	if len(sc.Extras) > 0 {
		declarations = w.declarationsOf(f, sc)
	}
	if declarations == nil {
		name, tree = w.nameFor(f, c, sc)
	} else {
		name = w.nameUnder(declarations, f, c, sc)
	}
	if w.err != nil || !w.beforeChild() {
		if w.err.Kind != fault.Limit {
			w.failedIn(c.Name.String(), index)
		}
		return failed
	}
	outer, inline, solid := w.scope, w.inline, w.solid
	w.openTag(&name)
	if tree != nil {
		w.declarePrefixes(tree, &name, true)
	}
	if declarations != nil {
		w.declareAll(declarations, &outer)
	}
	w.record(c.Doubtful)
	ok := w.err == nil && w.startOf(f, block)
	if ok && c.Doubtful && !w.readsBack(c, b, &name, outer.space) {
		if !w.saysNil(b, sc) {
			return w.misread()
		}
		ok = w.failOn(errNilTaken)
	}
	if ok && sc.Whole != nil && sc.Whole.Node.Kind == shape.Custom {
		// The closure takes copies, or the originals would move to the heap for every element.
		routing, name, space := w.routing, name, outer.space
		w.recheck = func() bool {
			w.routing = routing
			return w.readsBack(c, b, &name, space)
		}
	}
	w.inline = inline || sc.Verbatim
	if ok = ok && w.contentOf(f, block, c.Element != nil && c.Element.Leaf != nil); ok && b != nil && len(b.Group.Groups) > 0 {
		ok = w.outcomeFor(w.checkTraces(f, &b.Group)) == written
	}
	if !ok && w.err == nil {
		return unfit
	} else if !ok {
		w.failedIn(name.String(), index)
		return failed
	}
	if b == nil && w.solid == solid && w.depth > 1 {
		return empty
	}
	w.endTag(&name, &outer, inline)
	return outcomeOf(w.flush())
}

// wrapper writes the wrapper of a Path, unless it would be empty.
func (w *Writer) wrapper(f *frame, c *plan.Claim, block *plan.Block) bool {
	m := w.mark()
	w.routing = f.base
	switch w.element(f, c, nil, block, 0) {
	case empty:
		w.undo(&m)
	case unfit:
		w.failOn(errUnfit)
		w.failedIn(c.Name.String(), 0)
	case written, failed:
	}
	return w.err == nil
}

// nameFor returns the name of the element that a claim writes, and its Tree, if it is one.
func (w *Writer) nameFor(f *frame, c *plan.Claim, sc *plan.Scope) (elementName, *shape.TreeNode) {
	if c.Open != "" && sc.Namer == nil && !c.Name.AsDefault {
		return elementName{local: c.Name.Local, space: w.defaultSpace}, nil
	}
	name := w.spell(&c.Name)
	var tree *shape.TreeNode
	if p := sc.Namer; p != nil && w.at(f, p.Place) != nil {
		switch src := w.at(f, p.Place); p.Node.Kind {
		case shape.OwnName:
			name.local = *(*string)(src)
		case shape.Tree:
			tree = (*shape.TreeNode)(src)
			name = treeName(tree)
			if seen := name.seen(w.space); !c.Name.FitsSpace(&seen) && w.depth > 0 {
				name.prefix = ""
			}
		default:
			name = w.fullName(c, p.Node, *(*xml.Name)(src), name)
		}
		seen := name.seen(name.space)
		if !scan.IsLocalName(name.local) {
			w.fail(fault.Value, "%s is not the name of an element", fault.Quote(name.local))
		} else if !c.Name.Fits(&seen) {
			w.fail(fault.Value, "the name %s does not fit %s", spellName(xml.Name{Space: name.space, Local: name.local}), c.Name.String())
		}
	} else if name.local == plan.Wildcard {
		w.fail(fault.Definition, `writing "*" needs a Name or Tree inside, to say what the element is called`)
	}
	return name, tree
}

// fullName applies an XMLName field, as far as the claim would still read the element.
func (w *Writer) fullName(c *plan.Claim, n *shape.Node, given xml.Name, name elementName) elementName {
	// A name that was read says that it has no namespace; a default one inherits its parent's.
	exact := given.Local != ""
	if !exact {
		given = xml.Name{Space: n.Text, Local: n.Name}
	}
	if prefix, local, prefixed := strings.Cut(given.Local, ":"); prefixed && scan.IsLocalName(prefix) {
		if c.Name.Form == plan.AnySpace && c.Name.FitsLocal(bytesOf(local)) {
			if given.Space == "" {
				given.Space = w.spelledSpace(&plan.Name{Prefix: prefix, Local: local})
			}
			return elementName{prefix, local, given.Space}
		}
		given.Local, exact = local, false
	}
	if given.Local != "" && c.Name.FitsLocal(bytesOf(given.Local)) {
		name.local = given.Local
	}
	if (exact || given.Space != "") && c.Name.Form <= plan.Plain {
		name.space = given.Space
	}
	return name
}
