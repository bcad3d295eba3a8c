package xtest

// Here and in scalars.go and untyped.go, values are filled through unsafe.Pointer, under
// package shape's invariant: the pointer that goes with a Node points to a value of that Node's type.

import (
	"fmt"
	"slices"
	"sync/atomic"
	"unsafe"

	"pgregory.net/rapid"

	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

const (
	// maxTries is how many values in a row may be turned down before drawing gives up.
	maxTries = 1000
	// A Recursive gets its smallest values past maxDepth levels, or maxTurns turns in one value.
	maxDepth, maxTurns = 4, 24
	// deepest is where a description is taken to have no finite value.
	deepest = 64
)

// source draws the values of one description.
type source[T any] struct {
	subject[T]
	survey *survey
	label  string
	// stuck sticks, so that rapid does not spend its time shrinking a thousand rejected draws.
	stuck atomic.Pointer[error]
}

func (s subject[T]) values(c config) *source[T] {
	src, err := &source[T]{subject: s}, s.err
	if err == nil {
		root := shape.Of(s.d)
		src.survey, src.label = newSurvey(root, c), root.Type.Reflect.String()
		err = src.survey.obstacle(root, src.label, make(map[*shape.Node]bool))
	}
	if err != nil {
		src.stuck.Store(&err)
	}
	return src
}

func (s *source[T]) generator() *rapid.Generator[T] {
	return rapid.Custom(func(t *rapid.T) (v T) {
		if s.stuck.Load() == nil {
			v = s.draw(t)
		}
		if err := s.stuck.Load(); err != nil {
			t.Fatalf("xtest: %v", *err)
		}
		return v
	})
}

// draw leaves out only what has no form in XML. Any other value that Encode refuses is evidence.
func (s *source[T]) draw(t *rapid.T) T {
	var v T
	d, root := drawing{survey: s.survey}, shape.Of(s.d)
	at := site{t: t, label: s.label, env: new(plan.Env)}
	d.retry(root, unsafe.Pointer(&v), at, "it has no form in XML", func(at site) (trace, error) {
		d.draw(root, unsafe.Pointer(&v), at)
		if d.err == nil {
			if _, err := s.write(v); encode.IsFormless(err) {
				return trace{}, err
			}
		}
		return trace{}, nil
	})
	if d.err != nil {
		s.stuck.CompareAndSwap(nil, &d.err)
	}
	return v
}

// drawing is the state of one value. After an error, nothing more is drawn.
type drawing struct {
	*survey
	objects []object
	turns   int
	err     error
}

// object is what a Ref has drawn, or is still drawing, and may point to again.
type object struct {
	of  *shape.Node
	ptr unsafe.Pointer
}

// site is where in the value and in the document a node is drawn.
type site struct {
	t     *rapid.T
	label string
	env   *plan.Env
	// element is the current element's name. space is not empty if a default namespace may apply.
	element plan.Name
	space   string
	// whens are the conditions that tell this element, or its children, from their rivals.
	whens []when
	// text narrows the scalar being drawn.
	text textRule
	// entered are the Recursive nodes around; depth counts those that were entered again.
	entered      []*shape.Node
	depth, lists int
}

type when struct {
	// child is the name of the child that the condition is on, or "" for the current element.
	child, attr, value string
	holds              bool
}

// trace is what a value leaves in its element.
type trace struct {
	// visible is whether a reader finds anything; isText, whether that is only text.
	visible, isText bool
}

var markup = trace{visible: true}

// pick draws a number below n, which shrinks to 0.
func pick(t *rapid.T, n int, label string) int { return rapid.IntRange(0, n-1).Draw(t, label) }

// grouped draws with f as one unit, which shrinking can remove.
func grouped[V any](at site, f func(site) V) *rapid.Generator[V] {
	return rapid.Custom(func(t *rapid.T) V {
		// rapid insists that every generator draws something.
		pick(t, 1, at.label)
		at.t = t
		return f(at)
	})
}

// retry fills dst with try until that returns no error.
func (d *drawing) retry(n *shape.Node, dst unsafe.Pointer, at site, what string, try func(site) (trace, error)) trace {
	var left trace
	objects, turns := len(d.objects), d.turns
	attempt := grouped(at, func(at site) (err error) {
		n.Type.Reset(dst)
		d.objects, d.turns = d.objects[:objects], turns
		left, err = try(at)
		return err
	})
	for tries := 1; d.err == nil; tries++ {
		err := attempt.Draw(at.t, at.label)
		if err == nil {
			break
		}
		if tries == maxTries {
			d.err = needsGenerator(n, at.label, fmt.Sprintf("%d values in a row were turned down, the last because %s (%v)", tries, what, err))
		}
	}
	return left
}

// isSpent reports whether recursion has gone far enough, so that only what must be is drawn.
func (d *drawing) isSpent(at site) bool {
	return at.depth >= maxDepth || at.depth > 0 && d.turns >= maxTurns
}

// draw fills dst, which is zero, with a value of n.
func (d *drawing) draw(n *shape.Node, dst unsafe.Pointer, at site) trace {
	if d.err != nil {
		return trace{}
	}
	if n.Kind.IsScalar() {
		return d.scalar(n, dst, at)
	}
	if n.Kind == shape.Convert {
		return d.converted(n, dst, at)
	}
	if d.fromUser(n, dst, at) {
		return markup
	}
	switch n.Kind {
	case shape.Child, shape.Descendant:
		d.draw(n.Inner, dst, at.inside(n.Name, n.Inner))
	case shape.Path:
		for _, step := range plan.Steps(n.Name) {
			at = at.inside(step, n.Inner)
		}
		return trace{visible: d.draw(n.Inner, dst, at).visible}
	case shape.Attr:
		at.text = at.ruleFor(n.Name)
		d.draw(n.Inner, dst, at)
	case shape.When:
		at.whens = append(slices.Clip(at.whens), when{attr: n.Name, value: n.Text, holds: true})
		d.draw(n.Inner, dst, at)
	case shape.Sized:
		d.draw(n.Inner, dst, at)
	case shape.Struct, shape.Sequence:
		return d.record(n, dst, at)
	case shape.OneOf:
		return d.alternative(n, dst, at)
	case shape.Many, shape.Map:
		return d.list(n, dst, at)
	case shape.Ref:
		d.ref(n, dst, at)
	case shape.Optional, shape.OrZero, shape.Nillable:
		return d.optional(n, dst, at)
	case shape.Ptr:
		return d.pointer(n, dst, at)
	case shape.As:
		concrete := n.Inner.Type.New()
		left := d.draw(n.Inner, concrete, at)
		_ = n.Read(dst, concrete) // that of an As cannot fail
		return left
	case shape.Check:
		return d.checked(n, dst, at)
	case shape.Default:
		return d.draw(n.Inner, dst, at)
	case shape.Recursive:
		return d.recursive(n, dst, at)
	default:
		if !n.Kind.IsTuning() {
			return d.untyped(n, dst, at)
		}
		env := at.env.Tuned(n)
		at.env = &env
		return d.draw(n.Inner, dst, at)
	}
	return markup
}

func (d *drawing) fromUser(n *shape.Node, dst unsafe.Pointer, at site) bool {
	generators := d.supplies(n)
	if generators != nil {
		generators[pick(at.t, len(generators), at.label)](at.t, at.label, n.Type.ValueAt(dst))
	}
	return generators != nil
}

// inside returns the site in the child of the given name, which n describes.
func (at site) inside(name string, n *shape.Node) site {
	at.element, _ = at.env.Name(name, plan.ElementName) // the description has compiled
	if at.element.Space != "" && at.element.Prefix == "" {
		at.space = at.element.Space
	}
	if n.BaseScalar() == nil {
		for _, part := range sameElement(n) {
			if part.Kind == shape.FullName && part.Text != "" {
				at.space = part.Text
			}
		}
	}
	outer := at.whens
	at.whens = nil
	for _, w := range outer {
		if w.child == name {
			at.whens = append(at.whens, when{attr: w.attr, value: w.value})
		}
	}
	return at
}

// among returns the site with the conditions that the fields or alternatives of n set.
func (at site) among(n *shape.Node) site {
	at.whens = slices.Clip(at.whens)
	for _, part := range sameElement(n) {
		child, parts := "", []*shape.Node{part}
		if isElement(part) && part.Inner.BaseScalar() == nil {
			child, parts = part.Name, sameElement(part.Inner)
		}
		for _, w := range parts {
			if w.Kind == shape.When {
				at.whens = append(at.whens, when{child: child, attr: w.Name, value: w.Text})
			}
		}
	}
	return at
}

// ruleFor keeps a field that reads the attribute of a When from sending its element elsewhere.
func (at site) ruleFor(attr string) (rule textRule) {
	for _, w := range at.whens {
		switch {
		case w.child != "" || w.attr != attr:
		case w.holds:
			return textRule{only: &w.value}
		default:
			rule.not = append(rule.not, w.value)
		}
	}
	return rule
}

func (d *drawing) record(n *shape.Node, dst unsafe.Pointer, at site) (left trace) {
	at = at.among(n)
	label := at.label
	for i, f := range n.Fields {
		at.label = label + d.labels[n][i]
		// A merged record may cover its neighbours, so it fills its own fields in place and no more.
		field := unsafe.Add(dst, f.Offset)
		got := d.draw(f.Node, field, at)
		left = trace{visible: left.visible || got.visible, isText: len(n.Fields) == 1 && got.isText}
	}
	return left
}

func (d *drawing) alternative(n *shape.Node, dst unsafe.Pointer, at site) trace {
	alternatives := writable(n)
	if d.isSpent(at) {
		lowest := slices.MinFunc(alternatives, func(a, b *shape.Node) int { return d.heights[a] - d.heights[b] })
		alternatives = slices.DeleteFunc(alternatives, func(a *shape.Node) bool { return d.heights[a] > d.heights[lowest] })
	}
	return d.draw(alternatives[pick(at.t, len(alternatives), at.label)], dst, at.among(n))
}

func (d *drawing) pointer(n *shape.Node, dst unsafe.Pointer, at site) trace {
	target := n.Inner.Type.New()
	*(*unsafe.Pointer)(dst) = target
	return d.draw(n.Inner, target, at)
}

func (d *drawing) optional(n *shape.Node, dst unsafe.Pointer, at site) (left trace) {
	isText := n.BaseScalar() != nil
	switch {
	case !at.text.isWord && at.text.only == nil && (d.isSpent(at) || pick(at.t, 4, at.label) == 0):
		left.isText = isText
	case n.Kind == shape.OrZero:
		left = d.draw(n.Inner, dst, at)
	default:
		left = d.pointer(n, dst, at)
	}
	if n.Kind == shape.Nillable {
		return markup
	}
	if !left.visible && !isText || n.Kind == shape.OrZero && n.Type.IsZero(dst) {
		// What leaves no trace can only be absent.
		n.Type.Reset(dst)
		left.visible = false
	}
	return left
}

func (d *drawing) checked(n *shape.Node, dst unsafe.Pointer, at site) trace {
	// The value may be a merged record, whose other fields have been drawn and must stay.
	before := n.Type.Clone(dst, 1)
	return d.retry(n, dst, at, "a Check refused it", func(at site) (trace, error) {
		n.Type.Copy(dst, before, 1)
		left := d.draw(n.Inner, dst, at)
		if d.err != nil {
			return left, nil
		}
		return left, n.Rule(dst)
	})
}

func (d *drawing) converted(n *shape.Node, dst unsafe.Pointer, at site) trace {
	return d.retry(n, dst, at, "a Convert refused it", func(at site) (trace, error) {
		source := n.Inner.Type.New()
		if d.fromUser(n, dst, at) {
			return trace{visible: true, isText: n.BaseScalar() != nil}, n.Write(source, dst)
		}
		left := d.draw(n.Inner, source, at)
		if d.err != nil {
			return left, nil
		}
		return left, n.Read(dst, source)
	})
}

func (d *drawing) recursive(n *shape.Node, dst unsafe.Pointer, at site) trace {
	if slices.Contains(at.entered, n) {
		d.turns++
		at.depth++
	} else {
		at.entered = append(slices.Clip(at.entered), n)
	}
	if at.depth > deepest {
		d.err = fmt.Errorf("every %s must hold another, so none is finite: make the recursion Optional or Many", n.Type.Reflect)
	}
	return d.draw(n.Inner, dst, at)
}

// ref draws a new object or an earlier one. One that is still being drawn makes a cycle.
func (d *drawing) ref(n *shape.Node, dst unsafe.Pointer, at site) {
	known := slices.DeleteFunc(slices.Clone(d.objects), func(o object) bool { return o.of != n.Inner })
	if len(known) > 0 && (d.isSpent(at) || rapid.Bool().Draw(at.t, at.label)) {
		*(*unsafe.Pointer)(dst) = rapid.SampledFrom(known).Draw(at.t, at.label).ptr
		return
	}
	target := n.Inner.Type.New()
	*(*unsafe.Pointer)(dst) = target
	d.objects = append(d.objects, object{n.Inner, target})
	d.draw(n.Inner, target, at)
}

type item struct {
	ptr unsafe.Pointer
	trace
}

// list draws a Many, a Map or a List.
func (d *drawing) list(n *shape.Node, dst unsafe.Pointer, at site) trace {
	// Nested lists multiply, so the inner ones are shorter.
	most := n.Min + max(12>>at.lists, 2)
	if d.isSpent(at) {
		most = n.Min
	} else if n.Kind == shape.Many && n.Max >= 0 {
		most = min(most, n.Max)
	}
	at.lists++
	return d.retry(n, dst, at, "its items would run together", func(at site) (trace, error) {
		each := at
		each.label += "[]"
		drawn := rapid.SliceOfN(grouped(each, func(at site) item {
			ptr := n.Inner.Type.New()
			return item{ptr, d.draw(n.Inner, ptr, at)}
		}), n.Min, most).Draw(at.t, at.label)

		var items []item
		for _, it := range drawn {
			joinsLast := n.Kind == shape.Many && it.isText && len(items) > 0 && items[len(items)-1].isText
			if it.visible && !joinsLast {
				items = append(items, it)
			}
		}
		if len(items) < n.Min {
			return trace{}, fmt.Errorf("%d are left of %d", len(items), n.Min)
		}
		store(n, dst, items)
		return trace{visible: len(items) > 0}, nil
	})
}

func store(n *shape.Node, dst unsafe.Pointer, items []item) {
	t := n.Inner.Type
	if n.Kind == shape.Map {
		for _, it := range items {
			// No lookup finds a NaN, so it is no key.
			if key := t.ValueAt(it.ptr).Field(0); key.Comparable() && key.Equal(key) {
				n.Entries.Insert(dst, it.ptr)
			}
		}
	} else if len(items) > 0 {
		array := t.NewArray(len(items))
		for i, it := range items {
			t.Copy(t.At(array, i), it.ptr, 1)
		}
		*(*shape.Slice)(dst) = shape.Slice{Data: array, Len: len(items), Cap: len(items)}
	}
}
