package plan

import (
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/shape"
)

// maxVariants bounds the product of the choices that one start tag settles.
const maxVariants = 4096

type compiler struct {
	program *Program
	err     *fault.Error
	envs    []*Env
	known   map[elementKey]*Element
	jobs    []*job
	current *job
	// sink is the list that a stream yields.
	sink *shape.Node
	// insides has the alternatives of each OneOf of insides, in the order in which they are tried.
	insides map[*shape.Node][]*shape.Node
}

// elementKey identifies an inside, so that a Recursive description ends where it began.
// An inside with wrappers moved into it is a new Node each time, and goes by its boxes or its origin.
type elementKey struct {
	node        *shape.Node
	alternative int
	env         *Env
	// deciding is whether the inside is that of one alternative among several.
	deciding bool
	closure  *shape.Closure
	// boxes are the wrappers, if they are few and their types say all there is to them.
	boxes [3]box
}

// box is a Ptr, Nillable or As.
type box struct {
	kind shape.Kind
	typ  *shape.Type
}

// job is one Element to compile.
type job struct {
	element  Element
	node     *shape.Node
	env      *Env
	deciding bool
	closure  *shape.Closure
	// parent and claim are the first way here, for messages.
	parent *job
	claim  *Claim
}

var noTuning Env

// Compile returns the plan of a description.
func Compile(n *shape.Node) (*Program, *fault.Error) { return new(compiler).compile(n, n.Type) }

// CompileStream returns the plan that takes the occurrences of n one at a time.
func CompileStream(n *shape.Node) (*Program, *fault.Error) {
	list := &shape.Node{Kind: shape.Many, Type: n.Type, Inner: n, Max: -1}
	return (&compiler{sink: list}).compile(list, n.Type)
}

func (c *compiler) compile(n *shape.Node, t *shape.Type) (*Program, *fault.Error) {
	c.program = &Program{Type: t, writing: writingPlan{source: n, stream: c.sink != nil}}
	c.envs = []*Env{&noTuning}
	c.known = make(map[elementKey]*Element)
	c.program.Root = c.element(elementKey{node: n, env: &noTuning}, n, &noTuning, nil)
	for i := 0; i < len(c.jobs) && c.err == nil; i++ {
		c.current = c.jobs[i]
		c.build(c.current)
	}
	// Claims are ranked by their elements' guards, so sealing waits for all of them.
	for i := 0; i < len(c.jobs) && c.err == nil; i++ {
		c.current = c.jobs[i]
		for _, b := range c.current.element.Bodies() {
			c.seal(&b.Scope, nil)
		}
	}
	if c.err != nil {
		return nil, c.err
	}
	for _, j := range c.jobs {
		for _, b := range j.element.Bodies() {
			b.planEnding()
			b.Scope.addShortcuts()
		}
	}
	c.program.Partial = isPartial(n)
	return c.program, nil
}

// Bodies returns the variants of e, or its only Body.
func (e *Element) Bodies() []*Body {
	if e.Variants == nil {
		return []*Body{&e.Body}
	}
	return e.Variants
}

func (c *compiler) fail(format string, args ...any) {
	if c.err != nil {
		return
	}
	var path []string
	for j := c.current; j.claim != nil; j = j.parent {
		for claim := j.claim; claim != nil; claim = claim.In.Wrapper {
			path = append(path, "/"+claim.Name.String())
		}
	}
	slices.Reverse(path)
	c.err = fault.New(fault.Definition, format, args...)
	c.err.Path = strings.Join(path, "")
}

// element returns the plan for an inside, which is filled in later if it is new.
func (c *compiler) element(key elementKey, n *shape.Node, env *Env, claim *Claim) *Element {
	if e := c.known[key]; e != nil {
		return e
	}
	j := &job{node: n, env: env, deciding: key.deciding, closure: key.closure, parent: c.current, claim: claim}
	c.jobs = append(c.jobs, j)
	c.known[key] = &j.element
	return &j.element
}

// build lays out an element once for each combination of its choices.
func (c *compiler) build(j *job) {
	e := &j.element
	b := c.layOut(j, &e.Body, nil)
	if len(b.choices) == 0 && len(e.Body.Guards) == 0 {
		if text := e.Body.Scope.Text; j.node.BaseScalar() != nil && text != nil {
			e.Leaf = text.Node
		}
		return
	}
	// The first layout only showed that there are variants; its parts point into e.Body.
	e.Body, e.Guarded = Body{}, true
	for choices := b.choices[:0]; c.err == nil; {
		body := new(Body)
		choices = c.layOut(j, body, choices).choices
		e.Variants = append(e.Variants, body)
		e.Guarded = e.Guarded && len(body.Guards) > 0
		if len(e.Variants) > maxVariants {
			c.fail("one element has more than %d combinations of OneOf, Nillable and Ref", maxVariants)
		}
		for len(choices) > 0 && choices[len(choices)-1].pick == choices[len(choices)-1].options-1 {
			choices = choices[:len(choices)-1]
		}
		if len(choices) == 0 {
			e.markTyped()
			return
		}
		choices[len(choices)-1].pick++
	}
}

// markTyped marks the variants that an unknown xsi:type would fall back to.
func (e *Element) markTyped() {
	if !e.namesType() {
		return
	}
	for _, b := range e.Variants {
		b.Scope.Typed = !slices.ContainsFunc(b.Guards, func(g Guard) bool { return g.Kind != Equals })
	}
}

// namesType reports whether some variant is picked by xsi:type.
func (e *Element) namesType() bool {
	return slices.ContainsFunc(e.Variants, func(b *Body) bool {
		return slices.ContainsFunc(b.Guards, func(g Guard) bool { return g.Kind == HasType })
	})
}

// isPartial reports whether n takes named children and leaves the rest of the element alone.
func isPartial(n *shape.Node) bool {
	for {
		switch k := n.Kind; {
		case k == shape.OneOf:
			return slices.ContainsFunc(n.Fields, func(f shape.Field) bool { return isPartial(f.Node) })
		case k == shape.Struct || k == shape.Descendant || k == shape.When || k == shape.Ref || k.IsScalar():
			return false
		case k.IsNamed() || k == shape.Sequence || k == shape.Many || k == shape.Map || k == shape.OwnName || k == shape.OtherAttrs:
			return true
		case n.Inner == nil:
			return false
		}
		n = n.Inner
	}
}
