package plan

import (
	"github.com/xmlcomb/x/internal/shape"
)

// checkScalar finds the faults in n, which has a BaseScalar.
func (l *layout) checkScalar(n *shape.Node, env *Env) {
	for ; !n.Kind.IsScalar(); n = n.Inner {
		l.tuned(env, n)
	}
	switch {
	case n.Kind == shape.Atomic && n.Scalar.Verify != nil:
		if err := n.Scalar.Verify(); err != nil {
			l.fail("%v", err)
		}
	case n.Kind != shape.List || !l.needScalar(n.Inner, "List"):
	case n.Inner.BaseScalar().Kind == shape.List:
		l.fail("a List cannot hold Lists, as white space would separate both")
	default:
		l.checkScalar(n.Inner, env)
	}
}

// needScalar reports whether n, which stands inside the given combinator, is a scalar.
func (l *layout) needScalar(n *shape.Node, inside string) bool {
	if n.BaseScalar() != nil {
		return true
	}
	for n.Kind.MayBeAbsent() || n.Kind.Wraps() {
		n = n.Inner
	}
	if n.Kind == shape.Faulty {
		l.fail("%s", n.Text)
	}
	l.fail("%s needs a scalar, such as String or Int, and cannot hold elements or attributes", inside)
	return false
}

func isCDATA(k shape.Kind) bool { return k == shape.CDATA }

// isUntuned reports whether the scalar n, or a wrapper of it, has that habit.
func isUntuned(n *shape.Node) bool {
	for !n.Untuned && !n.Kind.IsScalar() {
		n = n.Inner
	}
	return n.Untuned
}

func (l *layout) addText(n *shape.Node, at site) {
	l.checkScalar(n, at.env)
	p := l.part(TextPart, n.Type, at)
	p.Node, p.CDATA, p.Optional = n, p.CDATA || n.Has(isCDATA), n.Has(shape.Kind.MayBeAbsent)
	p.Preview = p.Optional || n.BaseScalar().NeedsScope()
	if isUntuned(n) {
		p.In.Tolerant, p.In.SkipsInText = true, true
	}
	if p.In.Text != nil {
		l.fail("two fields read the text%s", p.In.where())
	}
	p.In.Text = p
	at.block.Items = append(at.block.Items, Item{Part: p})
	if p.Optional {
		at.group.Later = append(at.group.Later, p)
	} else {
		l.require(p, at)
	}
}

func (l *layout) addOther(n *shape.Node, at site) {
	scope := at.block.Scope
	if n.Kind == shape.Ignore {
		scope.Tolerant, scope.SkipsInText = true, true
		return
	}
	if n.Kind == shape.Closed {
		scope.Closure = n.Closure
		return
	}
	p := l.part(OtherPart, n.Type, at)
	p.Node, p.Env = n, at.env
	if n.Kind == shape.Texts || n.Kind == shape.Order {
		l.addArrangement(p)
		return
	}
	if n.Kind == shape.OtherAttrs && !n.Spelled || n.Kind == shape.Tree {
		if scope.TakesAttrs {
			l.fail("two fields take the other attributes%s", scope.where())
		}
		scope.TakesAttrs = true
	}
	if !n.Kind.TakesContent() {
		scope.Extras = append(scope.Extras, p)
	} else if scope.Whole == nil {
		scope.Whole = p
	} else {
		l.fail("two fields take all the content%s", scope.where())
	}
	if n.Kind == shape.OtherAttrs || n.Kind == shape.Tree {
		at.block.Attrs = append(at.block.Attrs, p)
	}
	if n.Kind == shape.OwnName || n.Kind == shape.FullName || n.Kind == shape.Tree {
		if scope.Namer != nil {
			l.fail("two fields hold the element's name%s", scope.where())
		}
		scope.Namer = p
	}
	scope.Verbatim = scope.Verbatim || n.Kind == shape.Source || n.Kind.TakesContent() && n.Kind != shape.Custom && n.Kind != shape.Tree
	if n.Kind != shape.OtherAttrs && n.Kind != shape.Declaration {
		at.block.Items = append(at.block.Items, Item{Part: p})
	}
}

// addArrangement adds Texts or Order. A writer counts the children in the part's cell.
func (l *layout) addArrangement(p *Part) {
	slot := &p.In.Order
	if p.Node.Kind == shape.Texts {
		slot, p.In.Verbatim = &p.In.Texts, true
	}
	if *slot != nil || p.In.Wrapper != nil || p.Around != nil {
		l.fail("Texts must stand once in an element of its own, with no Path or Optional around it")
	}
	*slot, p.ListCell = p, l.cell()
}
