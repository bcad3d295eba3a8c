package xtest

// In the files that draw, values are filled through unsafe.Pointer, under
// package shape's invariant: the pointer that goes with a Node points to a value of that Node's type.

import (
	"fmt"
	"math/bits"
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
		root := drawnAs(shape.Of(s.d))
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
		err := s.stuck.Load()
		if err != nil {
			t.Fatalf("xtest: %v", *err)
		}
		return v
	})
}

// draw leaves out only what has no form in XML. Any other value that Encode refuses is evidence.
func (s *source[T]) draw(t *rapid.T) T {
	var v T
	d, root := drawing{survey: s.survey}, shape.Of(s.d)
	at := setting{t: t, label: s.label, env: new(plan.Env), room: s.survey.room}
	room := at.room
	d.retry(root, unsafe.Pointer(&v), at, "it has no form in XML", func(at setting) (presence, error) {
		at.room = room
		d.draw(root, unsafe.Pointer(&v), at)
		if d.err != nil {
			return presence{}, nil
		}
		_, err := s.write(v)
		if !encode.IsFormless(err) {
			return presence{}, nil
		}
		// The larger a value, the likelier it is that some part of it has no form.
		room = max(room/2, leastRoom)
		if s.survey.room == unlimited {
			room = unlimited
		}
		return presence{}, err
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
	// turns counts the times that a Recursive was entered again; elements, the elements drawn.
	turns, elements int
	err             error
}

// object is what a Ref has drawn, or is still drawing, and may point to again.
type object struct {
	of  *shape.Node
	ptr unsafe.Pointer
}

// presence is what a value leaves in its element.
type presence struct {
	// visible is whether a reader finds anything; isText, whether that is only text.
	visible, isText bool
	// children is the least number of children that it is sure to be written as.
	children int
}

var present = presence{visible: true}

// pick draws a number below n, which shrinks to 0.
func pick(t *rapid.T, n int, label string) int { return rapid.IntRange(0, n-1).Draw(t, label) }

// evenPick is pick without rapid's liking for small numbers.
func evenPick(t *rapid.T, n int, label string) int {
	// Multiplying scatters the numbers that it likes, and leaves zero where it is.
	const golden = 0x9E3779B97F4A7C15
	high, _ := bits.Mul64(rapid.Uint64().Draw(t, label)*golden, uint64(n))
	return int(high)
}

// grouped draws with f as one unit, which shrinking can remove.
func grouped[V any](at setting, f func(setting) V) *rapid.Generator[V] {
	return rapid.Custom(func(t *rapid.T) V {
		// rapid insists that every generator draws something.
		pick(t, 1, at.label)
		at.t = t
		return f(at)
	})
}

// retry fills dst with try until that returns no error.
func (d *drawing) retry(n *shape.Node, dst unsafe.Pointer, at setting, what string, try func(setting) (presence, error)) presence {
	var left presence
	objects, turns, elements := len(d.objects), d.turns, d.elements
	attempt := grouped(at, func(at setting) (err error) {
		n.Type.Reset(dst)
		d.objects, d.turns, d.elements = d.objects[:objects], turns, elements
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

// draw fills dst, which is zero, with a value of n.
func (d *drawing) draw(n *shape.Node, dst unsafe.Pointer, at setting) presence {
	if d.err != nil {
		return presence{}
	}
	n = drawnAs(n)
	if n.Kind.IsScalar() {
		return d.scalar(n, dst, at)
	}
	if n.Kind == shape.Convert {
		return d.converted(n, dst, at)
	}
	if d.fromUser(n, dst, at) {
		return present
	}
	switch n.Kind {
	case shape.Child, shape.Descendant:
		d.elements++
		d.draw(n.Inner, dst, d.inside(at, n, n.Name))
		return presence{visible: true, children: 1}
	case shape.Path:
		for _, step := range plan.Steps(n.Name) {
			at = d.inside(at, n, step)
		}
		return presence{visible: d.draw(n.Inner, dst, at).visible}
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
	return present
}

func (d *drawing) fromUser(n *shape.Node, dst unsafe.Pointer, at setting) bool {
	generators := d.supplies(n)
	if generators != nil {
		generators[pick(at.t, len(generators), at.label)](at.t, at.label, n.Type.ValueAt(dst))
	}
	return generators != nil
}

func (d *drawing) record(n *shape.Node, dst unsafe.Pointer, at setting) (left presence) {
	at = d.among(at, n)
	label, rooms := at.label, d.share(n, at)
	// Texts stand between the children, so those come first.
	for _, wantsTexts := range [...]bool{false, true} {
		for i, f := range n.Fields {
			if isTexts(f.Node) != wantsTexts {
				continue
			}
			at.label, at.room, at.siblings = label+d.labels[n][i], rooms[i], left.children
			// A merged record may cover its neighbours, so it fills its own fields in place and no more.
			got := d.draw(f.Node, unsafe.Add(dst, f.Offset), at)
			left = presence{left.visible || got.visible, len(n.Fields) == 1 && got.isText, left.children + got.children}
		}
	}
	return left
}

func isTexts(n *shape.Node) bool {
	for n.Kind.Wraps() {
		n = n.Inner
	}
	return n.Kind == shape.Texts
}

func (d *drawing) alternative(n *shape.Node, dst unsafe.Pointer, at setting) presence {
	alternatives := writable(n)
	if d.isSpent(at) {
		lowest := slices.MinFunc(alternatives, func(a, b *shape.Node) int { return d.heights[a] - d.heights[b] })
		alternatives = slices.DeleteFunc(alternatives, func(a *shape.Node) bool { return d.heights[a] > d.heights[lowest] })
	}
	choose := pick
	if len(alternatives) > 8 {
		choose = evenPick
	}
	return d.draw(alternatives[choose(at.t, len(alternatives), at.label)], dst, d.among(at, n))
}

func (d *drawing) pointer(n *shape.Node, dst unsafe.Pointer, at setting) presence {
	target := n.Inner.Type.New()
	*(*unsafe.Pointer)(dst) = target
	return d.draw(n.Inner, target, at)
}

func (d *drawing) optional(n *shape.Node, dst unsafe.Pointer, at setting) (left presence) {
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
		return present
	}
	if !left.visible && !isText || n.Kind == shape.OrZero && n.Type.IsZero(dst) {
		// What leaves no trace can only be absent.
		n.Type.Reset(dst)
		left.visible, left.children = false, 0
	}
	return left
}

func (d *drawing) checked(n *shape.Node, dst unsafe.Pointer, at setting) presence {
	// The value may be a merged record, whose other fields have been drawn and must stay.
	before := n.Type.Clone(dst, 1)
	return d.retry(n, dst, at, "a Check refused it", func(at setting) (presence, error) {
		if left, ok := d.fromNotation(n, dst, at); ok {
			return left, nil
		}
		n.Type.Copy(dst, before, 1)
		left := d.draw(n.Inner, dst, at)
		if d.err != nil {
			return left, nil
		}
		return left, d.tally(n, dst, at.label, n.Rule(dst))
	})
}

func (d *drawing) converted(n *shape.Node, dst unsafe.Pointer, at setting) presence {
	return d.retry(n, dst, at, "a Convert refused it", func(at setting) (presence, error) {
		source := n.Inner.Type.New()
		if n.Write != nil && d.fromUser(n, dst, at) {
			return presence{visible: true, isText: n.BaseScalar() != nil}, n.Write(source, dst)
		}
		if left, ok := d.fromNotation(n, dst, at); ok {
			return left, nil
		}
		left := d.draw(n.Inner, source, at)
		if d.err != nil {
			return left, nil
		}
		return left, d.tally(n, dst, at.label, n.Read(dst, source))
	})
}

func (d *drawing) recursive(n *shape.Node, dst unsafe.Pointer, at setting) presence {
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
func (d *drawing) ref(n *shape.Node, dst unsafe.Pointer, at setting) {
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
