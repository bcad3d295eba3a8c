package structure

import (
	"reflect"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// Find returns the description, inside that of a document, of the element that has the Go type t and
// stands at the end of a path. The path may begin at any depth.
func Find(document *shape.Node, path string, t reflect.Type) *shape.Node {
	want := shape.TypeFor(t)
	steps := plan.Steps(path)
	found := children(document, steps[0], true)
	for _, step := range steps[1:] {
		var next []*shape.Node
		for _, parent := range found {
			next = append(next, children(parent.Inner, step, false)...)
		}
		found = next
	}
	if found == nil {
		return faulty(want, "xsd.Record: the document has no element %s", path)
	}
	first := found[0]
	found = slices.DeleteFunc(found, func(n *shape.Node) bool { return n.Type != want })
	switch {
	case len(found) == 0:
		return faulty(want, "xsd.Record: the element %s is a %s, not a %s", path, first.Type.Reflect, t)
	case slices.ContainsFunc(found, func(n *shape.Node) bool { return n != found[0] }):
		return faulty(want, `xsd.Record: several elements are named %s: give its prefix, or its parent as in "parent/%[1]s"`, path)
	}
	return inNamespacesOf(document, found[0])
}

// children returns the Child nodes in n that have a name, whose prefix may be left out.
func children(n *shape.Node, name string, atAnyDepth bool) []*shape.Node {
	var found []*shape.Node
	walk(n, func(n *shape.Node) bool {
		if n.Kind == shape.Child && (n.Name == name || n.Name[strings.LastIndexAny(n.Name, ":}")+1:] == name) {
			found = append(found, n)
		}
		return n.Kind != shape.Child || atAnyDepth
	})
	return found
}

func inNamespacesOf(document, n *shape.Node) *shape.Node {
	if document.Kind != shape.Namespace {
		return n
	}
	return inNamespace(inNamespacesOf(document.Inner, n), document.Name, document.Text)
}
