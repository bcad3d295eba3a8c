package xtest

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// survey is what drawing needs to know of a description as a whole.
type survey struct {
	config
	// labels are the Go names of the fields of each record.
	labels map[*shape.Node][]string
	// heights say how deep the smallest value of each node is.
	heights map[*shape.Node]int
	// weights say about how many elements a value of each node has; room, how many the whole may have.
	weights map[*shape.Node]int
	room    int
	// freeNames are local names that no part of the description claims.
	freeNames []string
	// nodes are all that take part in drawing.
	nodes []*shape.Node

	// These are by Node, and are filled while values are drawn.
	surroundings, notations, tallies sync.Map
}

const endless = math.MaxInt32

// drawnAs returns the Node that says which values n takes. Where reading and writing have
// different Nodes, that is the one for writing if it can also make a value.
func drawnAs(n *shape.Node) *shape.Node {
	if n.Written != nil && n.Written.Kind == shape.Convert && n.Written.Read != nil {
		return n.Written
	}
	return n
}

func inner(n *shape.Node) []*shape.Node {
	if n.Inner != nil {
		return []*shape.Node{drawnAs(n.Inner)}
	}
	nodes := make([]*shape.Node, len(n.Fields))
	for i, f := range n.Fields {
		nodes[i] = drawnAs(f.Node)
	}
	return nodes
}

// reach returns n and the nodes inside it, each once. It looks inside those that enter accepts.
func reach(n *shape.Node, enter func(*shape.Node) bool) []*shape.Node {
	all, seen := []*shape.Node{n}, map[*shape.Node]bool{n: true}
	for i := 0; i < len(all); i++ {
		if !enter(all[i]) {
			continue
		}
		for _, next := range inner(all[i]) {
			if !seen[next] {
				all, seen[next] = append(all, next), true
			}
		}
	}
	return all
}

func everywhere(*shape.Node) bool { return true }

func isElement(n *shape.Node) bool { return n.Kind == shape.Child || n.Kind == shape.Descendant }

// sameElement returns the nodes that describe the element that n does, down to its Child nodes.
func sameElement(n *shape.Node) []*shape.Node {
	return reach(n, func(n *shape.Node) bool { return !isElement(n) })
}

func newSurvey(root *shape.Node, c config) *survey {
	s := &survey{config: c, labels: make(map[*shape.Node][]string), heights: make(map[*shape.Node]int)}
	nodes := reach(root, everywhere)
	s.nodes = nodes
	s.weigh(root)
	var claimed []plan.Name
	for _, n := range nodes {
		s.heights[n] = endless
		if n.Kind == shape.Struct || n.Kind == shape.Sequence {
			for _, f := range n.Fields {
				s.labels[n] = append(s.labels[n], fieldLabel(n, f))
			}
		}
		if n.Kind.IsNamed() || n.Kind == shape.Sized || n.Kind == shape.When || n.Kind == shape.Ref {
			for _, step := range append(plan.Steps(n.Name), n.Text) {
				claimed = append(claimed, plan.Name{Local: step[strings.LastIndexAny(step, ":}")+1:]})
			}
		}
	}
	for suffix := ""; len(s.freeNames) < 4; suffix += "0" {
		for _, name := range [...]string{"n", "other", "A-1.b", "_é", "名前"} {
			name += suffix
			if !slices.ContainsFunc(claimed, func(c plan.Name) bool { return c.Resembles([]byte(name), true) }) {
				s.freeNames = append(s.freeNames, name)
			}
		}
	}
	for changed := true; changed; {
		changed = false
		for _, n := range slices.Backward(nodes) {
			h := s.height(n)
			if h < s.heights[n] {
				s.heights[n], changed = h, true
			}
		}
	}
	return s
}

func fieldLabel(record *shape.Node, f shape.Field) string {
	if f.Name != "" {
		return "." + f.Name
	}
	t := record.Type.Reflect
	return strings.TrimPrefix(shape.FieldName(t, f.Offset, f.Node.Type.Reflect), t.String())
}

func (s *survey) height(n *shape.Node) int {
	switch n.Kind {
	case shape.Optional, shape.OrZero, shape.Nillable, shape.Map, shape.Ref:
		return 0
	case shape.Many:
		if n.Min == 0 {
			return 0
		}
	default:
	}
	heights := []int{0}
	for _, next := range inner(n) {
		heights = append(heights, s.heights[next])
	}
	if n.Kind == shape.OneOf {
		return slices.Min(heights[1:])
	}
	return min(slices.Max(heights), endless-1) + 1
}

// supplies returns the user's generators for n. Nodes that only pass a value on have none.
func (s *survey) supplies(n *shape.Node) []supplied {
	passesOn := n.Inner != nil && n.Inner.Type == n.Type && n.Kind != shape.Convert
	if passesOn || n.Kind == shape.Atomic && n.Scalar.Words != nil || n.Kind == shape.OwnName {
		return nil
	}
	return s.generators[n.Type.Reflect]
}

// unusedGenerator returns an error if one of the user's generators fits no node.
func (s *survey) unusedGenerator() error {
	types := slices.SortedFunc(maps.Keys(s.generators), func(a, b reflect.Type) int { return strings.Compare(a.String(), b.String()) })
	for _, t := range types {
		if slices.ContainsFunc(s.nodes, func(n *shape.Node) bool { return n.Type.Reflect == t && s.supplies(n) != nil }) {
			continue
		}
		hint := ""
		if i := slices.IndexFunc(s.nodes, func(n *shape.Node) bool { return isNearly(n.Type.Reflect, t) }); i >= 0 {
			hint = fmt.Sprintf(" (it has %s)", s.nodes[i].Type.Reflect)
		}
		return fmt.Errorf("the Use of a *rapid.Generator[%s] fits nothing: the description has no %[1]s to draw%s", t, hint)
	}
	return nil
}

// isNearly reports whether a generator of one type may have been meant for another.
func isNearly(a, b reflect.Type) bool {
	return a != b && (b == reflect.PointerTo(a) || a.Kind() == b.Kind() && a.ConvertibleTo(b))
}

func isReadOnly(n *shape.Node) bool {
	switch {
	case n.Written != nil:
		return false
	case n.Kind == shape.Convert:
		return n.Write == nil
	case n.Kind == shape.Atomic:
		return n.Scalar.IsReadOnly()
	}
	return n.Kind == shape.Custom && !n.Hand.CanWrite()
}

// isTextual reports whether only the user's methods know which texts a scalar takes.
func isTextual(n *shape.Node) bool {
	return n.Kind == shape.Atomic && n.Scalar.RunsUserCode && n.Scalar.Sample == nil && n.Fields == nil && n.Type.Reflect != timeType
}

// writable returns the alternatives of a OneOf or a union, less those that are there only to be read.
func writable(n *shape.Node) []*shape.Node {
	kept := slices.DeleteFunc(inner(n), func(n *shape.Node) bool {
		for ; n != nil && n.Kind != shape.Recursive; n = n.Inner {
			if isReadOnly(n) {
				return true
			}
		}
		return false
	})
	if len(kept) == 0 {
		return inner(n)
	}
	return kept
}

var timeType = reflect.TypeFor[time.Time]()

// obstacle returns the first reason why the values of n cannot be drawn, if there is one.
func (s *survey) obstacle(n *shape.Node, label string, seen map[*shape.Node]bool) error {
	switch {
	case seen[n]:
		return nil
	case isReadOnly(n):
		return fmt.Errorf("%s is read-only: give its Convert or Custom a write function, or its Textual a MarshalText", label)
	case s.supplies(n) != nil:
		return nil
	case n.Kind == shape.Custom:
		return needsGenerator(n, label, "a Custom does not say which values it takes")
	case isTextual(n):
		return needsGenerator(n, label, "a Textual does not say which values it takes")
	}
	seen[n] = true
	nodes := inner(n)
	if n.Kind == shape.OneOf || n.Kind == shape.Atomic {
		nodes = writable(n)
	}
	for i, next := range nodes {
		at := label
		if s.labels[n] != nil {
			at += s.labels[n][i]
		}
		if err := s.obstacle(next, at, seen); err != nil {
			return err
		}
	}
	return nil
}

func needsGenerator(n *shape.Node, label, reason string) error {
	return fmt.Errorf("cannot draw %s: %s; add the option xtest.Use(g), where g is a *rapid.Generator[%s]", label, reason, n.Type.Reflect)
}

// inspectsRefs reports whether a Check or Convert could tell a forward reference from a backward one.
func inspectsRefs(root *shape.Node) bool {
	return slices.ContainsFunc(reach(root, everywhere), func(n *shape.Node) bool {
		return (n.Kind == shape.Check || n.Kind == shape.Convert) &&
			slices.ContainsFunc(reach(n, everywhere), func(n *shape.Node) bool { return n.Kind == shape.Ref })
	})
}
