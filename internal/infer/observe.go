package infer

import (
	"encoding/xml"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/lexical"
)

// A kind is what the elements that share a Go type were seen to hold.
type kind struct {
	name xml.Name
	// parent is the name of the first element's parent, and defaultSpace the default namespace in it.
	parent       xml.Name
	defaultSpace string
	isPlaced     bool
	// isLeaf is whether it is only the text of one kind's children of one name, and needs no struct.
	isLeaf bool
	// sharesName is whether another kind has elements of this name.
	sharesName bool

	count      int
	attrs      []*attribute
	attrNamed  map[xml.Name]*attribute
	children   []*child // in the order in which they were first seen
	childNamed map[xml.Name]*child

	// text is that of the elements without children.
	text values
	// hasWords is whether some element has text that is more than layout.
	hasWords bool
	// hasSpace is whether some element has white space with no line end beside a child.
	hasSpace bool
}

func newKind(name xml.Name) *kind {
	return &kind{name: name, attrNamed: map[xml.Name]*attribute{}, childNamed: map[xml.Name]*child{}}
}

type attribute struct {
	name xml.Name
	values
}

// A child is the children of one name in the elements of one kind.
type child struct {
	*kind
	// parents counts the elements that have one.
	parents           int
	repeats, nillable bool
	// next has the children that have come straight after it.
	next map[*child]bool
}

// A model is the second pass, and its result.
type model struct {
	survey *survey
	kinds  map[use]*kind
	roots  []*kind
	open   []*element
}

// An element is one that is open.
type element struct {
	*kind
	isNil bool
	seen  map[*child]bool
	last  *child
	// content is the text since the last child.
	content string
	// opensWithSpace and inlineSpace are about white space with no line end: before the first child, and later.
	opensWithSpace, inlineSpace bool
}

func newModel(s *survey) *model {
	s.spaces.settle()
	return &model{survey: s, kinds: s.kinds()}
}

func (m *model) start(name xml.Name, attrs []xml.Attr, in *scope) {
	e := new(element)
	e.isNil = len(attrs) == 1 && attrs[0].Name == xsiNil && !m.survey.nilIsData[name]
	if len(m.open) == 0 {
		e.kind = m.kinds[use{name: name}]
		if !slices.Contains(m.roots, e.kind) {
			m.roots = append(m.roots, e.kind)
		}
	} else {
		parent := m.open[len(m.open)-1]
		c := m.childOf(parent.kind, name)
		c.nillable = c.nillable || e.isNil
		parent.endRun(in.outer)
		parent.add(c)
		e.kind = c.kind
	}
	if !e.isPlaced {
		e.defaultSpace, e.isPlaced = in.spaces[""], true
		if len(m.open) > 0 {
			e.parent = m.open[len(m.open)-1].name
		}
	}
	m.open = append(m.open, e)
	if !e.isNil {
		e.count++
		m.noteAttrs(e.kind, attrs, in)
	}
}

func (m *model) childOf(parent *kind, name xml.Name) *child {
	c := parent.childNamed[name]
	if c != nil {
		return c
	}
	c = &child{kind: m.kinds[use{parent.name, name}], next: map[*child]bool{}}
	if c.kind == nil {
		c.kind = newKind(name)
		c.isLeaf = true
	}
	parent.children = append(parent.children, c)
	parent.childNamed[name] = c
	return c
}

func (m *model) noteAttrs(k *kind, attrs []xml.Attr, in *scope) {
	var previous *attribute
	for _, a := range attrs {
		known := k.attrNamed[a.Name]
		if known == nil {
			// It goes after the attribute that it follows here, so that most tags are written as they came.
			known = &attribute{name: a.Name}
			k.attrs = slices.Insert(k.attrs, slices.Index(k.attrs, previous)+1, known)
			k.attrNamed[a.Name] = known
		}
		known.add(a.Value, k, in, m.survey.spaces)
		previous = known
	}
}

func (e *element) add(c *child) {
	if e.seen == nil {
		e.seen = map[*child]bool{}
	}
	if e.seen[c] {
		c.repeats = true
	} else {
		c.parents++
	}
	if e.last != nil {
		e.last.next[c] = true
	}
	e.seen[c], e.last = true, c
}

func (m *model) text(text string, _ *scope) { m.open[len(m.open)-1].content = text }

// endRun judges the text before a child, or after the last.
func (e *element) endRun(in *scope) {
	run := e.content
	e.content = ""
	switch {
	case run == "":
	case in.preserves || !lexical.IsBlank([]byte(run)):
		e.hasWords = true
	case strings.Contains(run, "\n"):
	case e.last == nil:
		e.opensWithSpace = true
	default:
		e.inlineSpace = true
	}
}

func (m *model) end(in *scope) {
	e := m.open[len(m.open)-1]
	m.open = m.open[:len(m.open)-1]
	if e.isNil {
		return
	}
	if e.last == nil {
		e.text.add(e.content, e.kind, in, m.survey.spaces)
		e.hasWords = e.hasWords || !lexical.IsBlank([]byte(e.content)) || in.preserves && e.content != ""
		return
	}
	// The space in <b>one</b> <i>two</i> divides words. One that also follows the start tag is layout.
	e.hasWords = e.hasWords || e.inlineSpace && !e.opensWithSpace
	e.endRun(in)
	e.hasSpace = e.hasSpace || e.inlineSpace || e.opensWithSpace
}

// finish settles what depends on an element's place: within running text, every space counts.
func (m *model) finish() {
	var spread func(k *kind)
	spread = func(k *kind) {
		for _, c := range k.children {
			if c.hasSpace && !c.hasWords {
				c.hasWords = true
				spread(c.kind)
			}
		}
	}
	for _, k := range m.kinds {
		if k.isMixed() {
			spread(k)
		}
	}
}

// isMixed reports whether the kind has text as well as children.
func (k *kind) isMixed() bool { return len(k.children) > 0 && k.hasWords }

// groups returns the children in an order that all the samples keep. Children that come in more
// than one order share a group; they are the strongly connected components of the graph of next.
func (k *kind) groups() [][]*child {
	after := make(map[*child]map[*child]bool, len(k.children))
	for _, c := range k.children {
		after[c] = map[*child]bool{}
		c.reach(after[c])
	}
	var groups [][]*child
	for left := slices.Clone(k.children); len(left) > 0; {
		first := left[slices.IndexFunc(left, func(c *child) bool {
			return !slices.ContainsFunc(left, func(other *child) bool { return after[other][c] && !after[c][other] })
		})]
		var group, rest []*child
		for _, c := range left {
			if c == first || after[first][c] && after[c][first] {
				group = append(group, c)
			} else {
				rest = append(rest, c)
			}
		}
		groups, left = append(groups, group), rest
	}
	return groups
}

// reach adds to after all the children that may come later than c.
func (c *child) reach(after map[*child]bool) {
	for next := range c.next {
		if !after[next] {
			after[next] = true
			next.reach(after)
		}
	}
}
