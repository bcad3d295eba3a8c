package xtest

import (
	"maps"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// This file reads a written document beside its plan, and notes what its spelling is free to change.

type name struct{ prefix, local, space string }

// element is an element, or the document.
type element struct {
	name
	attrs   []attribute
	content []content
	// bindings are the prefixes in scope, "" among them.
	bindings map[string]string
	// source is the content as written, if its spelling is the value.
	source *string

	mayAddPrefix, mayDropPrefix bool
	// pinned keeps the tag's prefixes and all those in scope, since a value may depend on them.
	pinned bool
	// ordered keeps the content's order. padded allows white space between its items.
	ordered, padded bool
	keepsComments   bool
}

// value is an attribute's value or a run of text.
type value struct {
	text string
	// names are the words of text, if those are qualified names.
	names []name
	// padded is whether white space around the text is ignored.
	padded bool
}

// lanes name the parts of a plan that an attribute or an item of content belongs to. Those that share a lane keep their order.
type lanes []any

// unclaimed is the lane of everything that no field takes by name.
type unclaimed struct{}

type attribute struct {
	name
	value
	lanes lanes
}

// content is a child, a comment or else text.
type content struct {
	child   *element
	comment *string
	value
	lanes lanes
}

// outliner reads one document.
type outliner struct {
	s *scan.Scanner
	// keepsOrder is set where no child may move.
	keepsOrder bool
}

// progress is how far the Sequences of an element have come.
type progress struct {
	// latest has the part that last took a child in each.
	latest map[*plan.Group]*plan.Part
	// counts has the length of each list, in its current run.
	counts map[*plan.Part]int
}

func newProgress() *progress {
	return &progress{make(map[*plan.Group]*plan.Part), make(map[*plan.Part]int)}
}

// advance notes that p, a part of a Sequence, has taken a child.
func (g *progress) advance(p *plan.Part) {
	restart, _ := p.Next(g.latest[p.Sequence], tag{order: g})
	if restart != nil {
		maps.DeleteFunc(g.counts, func(list *plan.Part, _ int) bool { return restart.Item.Holds(list) })
		g.counts[restart]++
	}
	for around := p.Repeat; around != nil && g.counts[around] == 0; around = around.Repeat {
		g.counts[around] = 1
	}
	g.latest[p.Sequence] = p
	g.counts[p]++
}

func outline(p *plan.Program, written []byte, keepsOrder bool) (*element, error) {
	s := scan.NewString(string(written), &scan.Options{Mode: scan.Strict, Fragment: true})
	defer s.Release()
	s.ReportMisc = true
	o, doc := outliner{s, keepsOrder}, &element{bindings: map[string]string{"": ""}}
	sc := &p.Root.Bodies()[0].Scope
	if takesSource(sc) {
		source := string(written)
		doc.source = &source
		return doc, nil
	}
	o.content(doc, sc, newProgress())
	if err := s.Err(); err != nil {
		return nil, err
	}
	return doc, nil
}

func hasExtra(sc *plan.Scope, kind shape.Kind) bool {
	return slices.ContainsFunc(sc.Extras, func(p *plan.Part) bool { return p.Node.Kind == kind })
}

func takesSource(sc *plan.Scope) bool {
	return sc.Whole != nil && sc.Whole.Node.Kind == shape.InnerXML || hasExtra(sc, shape.Source)
}

// opaque is the scope of an element that a Tree, a Custom or InnerText reads.
var opaque = &plan.Scope{Whole: &plan.Part{Node: &shape.Node{Kind: shape.Custom}}}

// content reads the rest of e, and returns the lanes of all that is in it.
func (o *outliner) content(e *element, sc *plan.Scope, order *progress) (all lanes) {
	e.ordered = o.keepsOrder || sc.Whole != nil || sc.Run != nil || sc.Texts != nil || sc.Order != nil
	e.padded, e.keepsComments = !sc.ReadsText() && sc.Texts == nil, hasExtra(sc, shape.Comments)
	for {
		c := content{lanes: lanes{unclaimed{}}}
		switch o.s.Next() {
		case scan.Start:
			c.child, c.lanes = o.child(e, sc, order)
		case scan.Comment:
			comment := string(o.s.Data)
			c.comment = &comment
		case scan.Text:
			last := len(e.content) - 1
			if last >= 0 && e.content[last].text != "" {
				e.content[last].text += string(o.s.Data)
				continue
			}
			c.text = string(o.s.Data)
			if sc.Run != nil {
				c.lanes = lanes{sc.Run.Part}
			}
		case scan.ProcInst:
			continue
		default:
			e.typeText(sc)
			return all
		}
		e.content, all = append(e.content, c), append(all, c.lanes...)
	}
}

// typeText applies what the scope's scalar says about its text.
func (e *element) typeText(sc *plan.Scope) {
	for i := range e.content {
		switch c := &e.content[i]; {
		case c.text == "":
		case sc.Text != nil:
			c.value = e.typed(c.text, sc.Text.Node)
		case sc.Run != nil:
			c.value = e.typed(c.text, sc.Run.Scalar)
		}
	}
}

func (e *element) typed(text string, scalar *shape.Node) value {
	base := scalar.BaseScalar()
	v := value{text: text, padded: !base.KeepsSpace()}
	if base.Kind == shape.List {
		base = base.Inner.BaseScalar()
	}
	if base.NeedsScope() && !base.Is(shape.QName) {
		// Only the scalar knows which of its words are names.
		e.pinned = true
	}
	if base.Is(shape.QName) {
		for word := range strings.FieldsFuncSeq(text, isSpace) {
			prefix, local := plan.SplitName([]byte(word))
			space, _ := tag{e: e}.Resolve(prefix)
			v.names = append(v.names, name{string(prefix), string(local), space})
		}
	}
	return v
}

func (o *outliner) startTag(parent *element) *element {
	s, t := o.s, &o.s.Tag
	e := &element{name: name{string(s.Prefix()), string(s.Local()), s.Space()}, bindings: maps.Clone(parent.bindings)}
	for i := range t.Attrs {
		a := &t.Attrs[i]
		attr := attribute{name: name{string(t.Prefix(a)), string(t.Local(a)), ""}, value: value{text: string(t.Value(a))}}
		if a.IsDeclaration() {
			_, prefix, _ := strings.Cut(string(t.Name(a)), ":")
			e.bindings[prefix] = attr.text
			continue
		}
		attr.space = s.AttrSpace(a)
		e.attrs = append(e.attrs, attr)
	}
	return e
}

// child reads the child that has just started.
func (o *outliner) child(parent *element, sc *plan.Scope, order *progress) (*element, lanes) {
	e := o.startTag(parent)
	home := parent.space
	if parent.local == "" {
		home = e.space
	}
	route := func(prefix string) *plan.Claim {
		seen := plan.Seen{Local: []byte(e.local), Prefix: []byte(prefix), Space: e.space, Home: home}
		c := sc.Children.Child(sc.Children.Words.Find(seen.Local), &seen, tag{e, order})
		if c == nil && sc.Deep != nil {
			c = sc.Deep.Children.Child(sc.Deep.Children.Words.Find(seen.Local), &seen, tag{e, order})
		}
		return c
	}
	inside, own := opaque, lanes{unclaimed{}}
	c := route(e.prefix)
	if c != nil {
		e.mayAddPrefix, e.mayDropPrefix = e.space != "" && route("_") == c, route("") == c
	}
	switch {
	case c == nil:
	case c.Part == nil:
		inside, own = c.Wrapper, lanes{c}
	default:
		own = lanes{c.Part}
		if c.Part.Sequence != nil {
			own = lanes{c.Part.Sequence}
			order.advance(c.Part)
		}
		body := c.Element.Select(tag{e, order})
		if body != nil {
			inside = &body.Scope
			e.typeAttrs(inside, body.Guards)
		}
		order = newProgress()
	}
	for _, rival := range sc.Children.All {
		// Earlier in a Sequence, this child might be one of its own.
		p := rival.Part
		if p != nil && p.Sequence != nil && rival != c && rival.Name.FitsLocal([]byte(e.local)) {
			own = append(own, p.Sequence)
		}
	}
	if inside == opaque || c.Part == nil {
		e.typeAttrs(inside, nil)
	}
	e.pinned = e.pinned || inside.Whole != nil || takesSource(inside) || inside.TakesAttrs && len(e.attrs) > 0

	if takesSource(inside) {
		mark := o.s.StartCapture()
		if o.s.Skip() {
			source := string(o.s.EndCapture(mark))
			e.source = &source
		}
	} else {
		within := o.content(e, inside, order)
		if c != nil && c.Part == nil {
			own = append(own, within...)
		}
	}
	if o.s.Err() == nil {
		o.s.Pop()
	}
	return e, own
}

var qName = new(shape.Builtin(shape.QName, nil))

// typeAttrs applies what the scope says about its attributes.
func (e *element) typeAttrs(sc *plan.Scope, guards []plan.Guard) {
	for i := range e.attrs {
		a := &e.attrs[i]
		seen := a.seen()
		c := sc.Attrs.Attr(sc.Attrs.Words.Find(seen.Local), &seen)
		guard := slices.IndexFunc(guards, func(g plan.Guard) bool { return g.Attr.Fits(&seen) })
		switch {
		case c == nil:
			a.lanes = lanes{unclaimed{}}
		case c.Part.Kind == plan.AttrPart:
			a.value = e.typed(a.text, c.Part.Node)
			a.padded = a.padded && guard < 0
		case guard >= 0 && guards[guard].Kind == plan.HasType && guards[guard].Type.Form != plan.Spelled:
			a.value = e.typed(a.text, qName)
		}
		isType := a.space == scan.XSISpace && a.local == "type"
		e.pinned = e.pinned || c != nil && c.Name.Form == plan.Spelled || isType && a.names == nil
	}
}

func (n name) seen() plan.Seen {
	return plan.Seen{Local: []byte(n.local), Prefix: []byte(n.prefix), Space: n.space}
}

// tag is the plan.Tag of an element.
type tag struct {
	e     *element
	order *progress
}

func (t tag) Attr(pattern *plan.Name) ([]byte, bool) {
	for _, a := range t.e.attrs {
		seen := a.seen()
		if pattern.Fits(&seen) {
			return []byte(a.text), true
		}
	}
	return nil, false
}

func (t tag) Resolve(prefix []byte) (string, bool) {
	if string(prefix) == "xml" {
		return scan.XMLSpace, true
	}
	space, ok := t.e.bindings[string(prefix)]
	return space, ok
}

func (t tag) Space() string { return t.e.space }

func (t tag) Latest(sequence *plan.Group) *plan.Part { return t.order.latest[sequence] }

func (t tag) Count(list *plan.Part) int { return t.order.counts[list] }
