package infer

import (
	"encoding/xml"
	"maps"
	"slices"
	"strconv"
	"strings"
)

const (
	xmlSpace = "http://www.w3.org/XML/1998/namespace"
	xsiSpace = "http://www.w3.org/2001/XMLSchema-instance"
)

var (
	xsiNil  = xml.Name{Space: xsiSpace, Local: "nil"}
	xsiType = xml.Name{Space: xsiSpace, Local: "type"}
)

// A binding gives a prefix a namespace.
type binding struct{ prefix, space string }

// A scope is what an open element and its ancestors have declared.
type scope struct {
	outer *scope
	// declared is the element's own bindings, and spaces is all that are in force.
	declared []binding
	spaces   map[string]string
	// preserves is whether xml:space says that white space matters.
	preserves bool
}

// enter returns the scope of a child of s, which may be nil, and the child's true attributes.
func (s *scope) enter(all []xml.Attr) (inner *scope, attrs []xml.Attr) {
	inner = &scope{outer: s, spaces: map[string]string{"xml": xmlSpace}}
	if s != nil {
		inner.spaces, inner.preserves = s.spaces, s.preserves
	}
	for _, a := range all {
		switch {
		case a.Name.Space == "xmlns":
			inner.declared = append(inner.declared, binding{a.Name.Local, a.Value})
		case a.Name == xml.Name{Local: "xmlns"}:
			inner.declared = append(inner.declared, binding{"", a.Value})
		default:
			attrs = append(attrs, a)
		}
		if a.Name == (xml.Name{Space: xmlSpace, Local: "space"}) {
			inner.preserves = a.Value == "preserve"
		}
	}
	if len(inner.declared) > 0 {
		inner.spaces = maps.Clone(inner.spaces)
	}
	for _, b := range inner.declared {
		inner.spaces[b.prefix] = b.space
	}
	return inner, attrs
}

// namespaces is how the output spells the namespaces of the samples: as the samples first did.
type namespaces struct {
	// bindings are in the order of the samples. Unused ones stay, since text may refer to them.
	bindings          []binding
	spaceOf, prefixOf map[string]string
	// needPrefix are the namespaces that need a prefix and have lost theirs to another.
	needPrefix []binding
}

func newNamespaces() *namespaces {
	return &namespaces{
		spaceOf:  map[string]string{"xml": xmlSpace},
		prefixOf: map[string]string{xmlSpace: "xml"},
	}
}

func (n *namespaces) note(element xml.Name, attrs []xml.Attr, in *scope) {
	for _, b := range in.declared {
		_, taken := n.spaceOf[b.prefix]
		isReserved := b.prefix == "xsi" && b.space != xsiSpace
		if b.prefix != "" && b.space != "" && !taken && !isReserved {
			n.bind(b)
		}
	}
	if element.Space != in.spaces[""] {
		n.need(element.Space, in)
	}
	for _, a := range attrs {
		n.need(a.Name.Space, in)
	}
}

func (n *namespaces) bind(b binding) {
	n.bindings = append(n.bindings, b)
	n.spaceOf[b.prefix] = b.space
	if n.prefixOf[b.space] == "" {
		n.prefixOf[b.space] = b.prefix
	}
}

// need notes a namespace whose prefix another namespace has taken.
func (n *namespaces) need(space string, in *scope) {
	if space == "" || n.prefixOf[space] != "" || slices.ContainsFunc(n.needPrefix, func(b binding) bool { return b.space == space }) {
		return
	}
	for _, prefix := range slices.Sorted(maps.Keys(in.spaces)) {
		if prefix != "" && in.spaces[prefix] == space {
			n.needPrefix = append(n.needPrefix, binding{prefix, space})
			return
		}
	}
}

// settle gives those namespaces a prefix with a number, once all the samples' own are known.
func (n *namespaces) settle() {
	for _, b := range n.needPrefix {
		for number := 2; n.prefixOf[b.space] == ""; number++ {
			if prefix := b.prefix + strconv.Itoa(number); n.spaceOf[prefix] == "" {
				n.bind(binding{prefix, b.space})
			}
		}
	}
}

func (n *namespaces) elementName(k *kind) string {
	if k.name.Space == k.defaultSpace {
		return k.name.Local
	}
	return n.attrName(k.name)
}

func (n *namespaces) attrName(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return n.prefixOf[name.Space] + ":" + name.Local
}

// changesMeaning reports whether text has a prefix that the output binds to another namespace.
func (n *namespaces) changesMeaning(text string, in *scope) bool {
	for {
		before, after, found := strings.Cut(text, ":")
		if !found {
			return false
		}
		prefix := before[strings.LastIndexAny(before, " \t\n\r/@[]()|,=")+1:]
		if space, bound := in.spaces[prefix]; bound && prefix != "" && n.spaceOf[prefix] != space {
			return true
		}
		text = after
	}
}
