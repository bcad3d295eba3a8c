package edit

import (
	"bytes"
	"encoding/xml"
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/pairing"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/splice"
)

// Where the plan does not say which markup is whose, both values are written, as the drafts old
// and fresh, and what differs between them is done to the document's element. old may be nil, for
// nothing. A merge is exact if old is known to have all the text and the elements that the document has.

// writtenChild returns what a claim writes for a value in the place of an element, or nil if it cannot.
func (e *editor) writtenChild(o occurrence, c *plan.Claim, value unsafe.Pointer) *splice.Node {
	parent := o.node.Parent()
	text, _ := e.pieces.Child(&e.doc.StyleIn(parent).Site, "", e.twins.writer(c), value)
	return e.parsed(parent, text)
}

// mergeChild edits an element by its markup, so that the claim c reads it.
func (e *editor) mergeChild(o occurrence, c *plan.Claim, base, value unsafe.Pointer) {
	parent := o.node.Parent()
	fresh := e.parsed(parent, e.markup(parent, c, value)(&splice.Style{Site: e.doc.StyleIn(parent).Site}))
	if fresh == nil {
		return
	}
	var old *splice.Node
	if base != nil {
		old = e.writtenChild(o, o.claim, base)
	}
	if base != nil && old == nil {
		// All that the element holds is known, or the edit is refused.
		e.refuseToDrop(o)
		e.mergeInside(o.node, o.node, fresh, true)
		return
	}
	e.merge(o.node, old, fresh, false)
}

func (e *editor) merge(n, old, fresh *splice.Node, exact bool) {
	isSame := old != nil && bytes.Equal(e.doc.Spelling(old), e.doc.Spelling(fresh)) && old.Parent().Resolve("") == fresh.Parent().Resolve("")
	if isSame && !e.isThorough {
		return
	}
	e.doc.Open(n)
	e.doc.Open(fresh)
	if old != nil {
		e.doc.Open(old)
		if name := fresh.XMLName(); name != old.XMLName() {
			e.rename(n, name)
		}
	}
	e.mergeInside(n, old, fresh, exact)
}

func (e *editor) mergeInside(n, old, fresh *splice.Node, exact bool) {
	if n.Kind == splice.Element {
		e.mergeAttrs(n, old, fresh, exact)
	}
	m := merger{editor: e, node: n, old: old, fresh: fresh, exact: exact}
	m.content()
}

// namedAttrs finds an element's attributes, less its declarations.
type namedAttrs struct {
	list  []*splice.Node
	exact map[xml.Name]*splice.Node
	loose map[string]*splice.Node
}

func (e *editor) attrsByName(n *splice.Node) namedAttrs {
	attrs := namedAttrs{exact: make(map[xml.Name]*splice.Node), loose: make(map[string]*splice.Node)}
	if n == nil {
		return attrs
	}
	for _, a := range e.doc.Attrs(n) {
		if _, declares := a.Declares(); !declares {
			attrs.list, attrs.exact[a.XMLName()], attrs.loose[looseName(a.Name())] = append(attrs.list, a), a, a
		}
	}
	return attrs
}

// find returns the attribute of another's name or, failing that, of one that a description may take for it.
func (attrs namedAttrs) find(other *splice.Node) *splice.Node {
	if a := attrs.exact[other.XMLName()]; a != nil {
		return a
	}
	return attrs.loose[looseName(other.Name())]
}

func (e *editor) mergeAttrs(n, old, fresh *splice.Node, exact bool) {
	present, before, after := e.attrsByName(n), e.attrsByName(old), e.attrsByName(fresh)
	counterpart := func(a *splice.Node) *splice.Node {
		if exact || before.exact[a.XMLName()] == nil {
			return present.exact[a.XMLName()]
		}
		return present.find(a)
	}
	if e.isThorough && old != nil {
		e.mergeDeclarations(n, old, fresh)
	}
	for _, a := range before.list {
		if found := counterpart(a); found != nil && after.exact[a.XMLName()] == nil {
			e.doc.RemoveAttr(found)
		}
	}
	var order []*splice.Node
	for _, a := range after.list {
		found, was := counterpart(a), before.exact[a.XMLName()]
		switch isUnchanged := was != nil && was.Value() == a.Value(); {
		case isUnchanged && (found != nil || !e.isThorough):
		case found == nil:
			found = e.doc.CopyAttr(n, a)
		default:
			e.doc.BindFor(n, a.Value(), a)
			e.doc.SetAttr(found, a.Value())
		}
		if found != nil && !found.IsBorrowed() {
			order = append(order, found)
		}
	}
	if exact {
		e.doc.OrderAttrs(n, order)
	}
}

// mergeDeclarations changes the declarations that differ. Usually they follow from the names that need them.
func (e *editor) mergeDeclarations(n, old, fresh *splice.Node) {
	for _, a := range slices.Concat(e.doc.Attrs(old), e.doc.Attrs(fresh)) {
		prefix, declares := a.Declares()
		if space := fresh.Resolve(prefix); declares && space != old.Resolve(prefix) && space != "" {
			e.doc.Declare(n, emit.Binding{Prefix: prefix, Space: space})
		}
	}
}

// merger merges the content of one element.
type merger struct {
	*editor
	node, old, fresh *splice.Node
	exact            bool
	// olds and news are the children of the drafts. found has the document's for each old one, or nil.
	olds, news, found []*splice.Node
}

func (m *merger) content() {
	m.news = m.doc.Elements(m.fresh)
	if m.old != nil {
		m.olds = m.doc.Elements(m.old)
	}
	m.found = m.doc.Elements(m.node)
	if !m.exact || len(m.found) != len(m.olds) {
		m.found = m.counterparts(m.node, m.olds)
	}
	before, after := m.texts(m.old), m.texts(m.fresh)
	// If the document has just the text that was written, each run can be put in its place.
	isFaithful := slices.Equal(before, m.readGaps(m.node, m.found))
	hasText := slices.ContainsFunc(slices.Concat(before, after), func(text string) bool { return text != "" })
	setsGaps := isFaithful && (hasText || m.exact || m.isThorough) && (m.node.Kind == splice.Element || m.options.Read.Fragment)
	// Lines move with their elements. Whatever that does to the runs is undone when they are set.
	isInLines := setsGaps && !slices.ContainsFunc(before, func(text string) bool { return !isBlank(text) })
	m.node.Verbatim = hasText && !isInLines || m.node.PreservesSpace()

	nodes := m.children(setsGaps)
	m.comments()
	switch {
	case !m.ok():
	case setsGaps:
		m.setGaps(nodes, after)
	case hasText:
		m.setJoinedText()
	}
}

func (m *merger) texts(draft *splice.Node) []string {
	if draft == nil {
		return []string{""}
	}
	var texts []string
	for _, gap := range m.doc.Gaps(draft, func(*splice.Node) bool { return true }) {
		if draft == m.node {
			texts = append(texts, m.doc.Read(gap))
		} else {
			texts = append(texts, m.doc.Unexpanded(gap))
		}
	}
	return texts
}

func (m *merger) gaps(n *splice.Node, dividers []*splice.Node) []splice.Passage {
	divides := make(map[*splice.Node]bool, len(dividers))
	for _, divider := range dividers {
		divides[divider] = true
	}
	return m.doc.Gaps(n, func(child *splice.Node) bool { return divides[child] })
}

func (m *merger) readGaps(n *splice.Node, dividers []*splice.Node) []string {
	var texts []string
	for _, gap := range m.gaps(n, dividers) {
		texts = append(texts, m.doc.Read(gap))
	}
	return texts
}

func (m *merger) setGaps(nodes []*splice.Node, texts []string) {
	for i, gap := range m.gaps(m.node, nodes) {
		if m.doc.Read(gap) != texts[i] {
			m.doc.BindFor(m.node, texts[i], m.fresh)
			m.doc.SetText(gap, texts[i], m.doc.HasCDATA(m.fresh))
		}
	}
}

func (m *merger) setJoinedText() {
	text, passage, old := m.textOf(m.fresh), m.doc.TextIn(m.node), ""
	if m.old != nil {
		old = m.textOf(m.old)
	}
	if text == old {
		return
	}
	if old == trim(old) && !m.isThorough {
		text = withMarginsOf(m.doc.Read(passage), text)
	}
	m.doc.BindFor(m.node, text, m.fresh)
	m.doc.SetText(passage, text, m.doc.HasCDATA(m.fresh))
}

func (m *merger) comments() {
	var before []*splice.Node
	if m.old != nil && m.old != m.node {
		before = m.doc.Comments(m.old)
	}
	if !slices.EqualFunc(before, m.doc.Comments(m.fresh), func(a, b *splice.Node) bool { return a.Value() == b.Value() }) {
		m.doc.SetComments(m.node, m.fresh)
	}
}

// children merges the child elements, and returns the document's for each new one.
func (m *merger) children(verbatim bool) []*splice.Node {
	pairs := m.pair()
	nodes, stays := make([]*splice.Node, len(m.news)), make([]bool, len(m.olds))
	for j, i := range pairs.Old {
		if i != pairing.None {
			nodes[j], stays[i] = m.found[i], true
		}
	}
	if !isAscending(pairs.Old) && m.ok() {
		m.reorder(nodes)
	}
	var previous *splice.Node
	for j := 0; j < len(m.news) && m.ok(); j++ {
		switch {
		case nodes[j] != nil:
			m.merge(nodes[j], m.olds[pairs.Old[j]], m.news[j], m.exact)
		case !pairs.Same[j] || m.isThorough:
			nodes[j] = m.put(previous, nodes[j:], m.doc.Copy(m.news[j], verbatim && (m.exact || m.isThorough)))
		}
		if nodes[j] != nil {
			previous = nodes[j]
		}
	}
	for i, n := range m.found {
		if n != nil && !stays[i] {
			m.doc.Remove(n)
		}
	}
	return nodes
}

// put adds a child after the previous one or, if there is none, before those that follow.
func (m *merger) put(previous *splice.Node, following []*splice.Node, markup splice.Markup) *splice.Node {
	if previous != nil {
		return m.doc.InsertAfter(previous, markup)
	}
	for _, n := range slices.Concat(following, m.found) {
		if n != nil {
			return m.doc.InsertBefore(n, markup)
		}
	}
	return m.doc.Append(m.node, markup)
}

// reorder puts children in the order given. If the document's order was not the written one, it
// has no meaning but among those of one name.
func (m *merger) reorder(nodes []*splice.Node) {
	isAbsent := func(n *splice.Node) bool { return n == nil }
	keepsOrder := slices.IsSortedFunc(slices.DeleteFunc(slices.Clone(m.found), isAbsent), splice.Compare)
	var names []string
	groups := make(map[string][]splice.Range)
	for _, n := range slices.DeleteFunc(slices.Clone(nodes), isAbsent) {
		name := ""
		if !keepsOrder {
			name = m.doc.NameOf(n)
		}
		if groups[name] == nil {
			names = append(names, name)
		}
		groups[name] = append(groups[name], splice.Range{First: n, Last: n})
	}
	for _, name := range names {
		m.doc.Reorder(groups[name])
	}
}
