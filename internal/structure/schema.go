package structure

import (
	"encoding/xml"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

const xsdSpace = "http://www.w3.org/2001/XMLSchema"

// DeclarationKind says what a Declaration declares.
type DeclarationKind uint8

// The kinds of Declaration.
const (
	Prefix DeclarationKind = iota + 1
	GlobalElement
	GlobalAttribute
	GlobalType
)

// Declaration gives names to a Term, or the Prefix to a Space.
type Declaration struct {
	Kind          DeclarationKind
	Names         []string
	Term          *Term
	Prefix, Space string
}

// Schema is what the descriptions of one schema share: its prefixes, the global names that are
// looked up as a document is read, and the Nodes built so far.
type Schema struct {
	Declare func() []Declaration

	// The tables do not change once they are loaded.
	loading                     sync.Once
	prefixes                    []Declaration
	elements, attributes, types map[xml.Name]*global
	// spaces are those of the elements. Most nodes under a wildcard are in none, and need no look-up.
	spaces []string
	// typeNames has the names of each complex type, by its Key.
	typeNames map[any][]xml.Name
	// complexTypes has the Complex that describes each Go type, or nil if several do.
	complexTypes map[reflect.Type]*Term

	building sync.Mutex
	// checker builds descriptions that check the content under wildcards and do not keep it.
	reader, checker builder
}

// global is a declaration that is built when a document first needs it.
type global struct {
	term *Term
	// scalar is nil unless the Term is a simple type.
	scalar func() *shape.Node
	inside func() carrier
}

func (s *Schema) load() {
	s.reader, s.checker = newBuilder(s, false), newBuilder(s, true)
	s.elements, s.attributes, s.types = make(map[xml.Name]*global), make(map[xml.Name]*global), make(map[xml.Name]*global)
	s.typeNames, s.complexTypes = make(map[any][]xml.Name), make(map[reflect.Type]*Term)
	for local, n := range Builtins() {
		s.types[xml.Name{Space: xsdSpace, Local: local}] = s.newGlobal(&Term{Key: n, Node: func() *shape.Node { return n }})
	}
	s.types[xml.Name{Space: xsdSpace, Local: "anyType"}] = s.newGlobal(&Term{Kind: AnyType})
	if s.Declare == nil {
		return
	}
	declarations := s.Declare()
	for _, d := range declarations {
		if d.Kind == Prefix {
			s.prefixes = append(s.prefixes, d)
		} else if d.Kind == GlobalType && d.Term != nil && d.Term.Kind == Complex {
			s.addComplexType(d.Term)
		}
	}
	for _, d := range declarations {
		if d.Term != nil {
			s.enter(d)
		}
	}
}

func (s *Schema) addComplexType(t *Term) {
	earlier, isKnown := s.complexTypes[t.Type]
	if isKnown && (earlier == nil || earlier.Key != t.Key) {
		s.complexTypes[t.Type] = nil
	} else {
		s.complexTypes[t.Type] = t
	}
}

// actual returns the Term that a Declared stands for, and any other as it is.
func (s *Schema) actual(t *Term) *Term {
	if t == nil || t.Kind != Declared {
		return t
	}
	if declared := s.complexTypes[t.Type]; declared != nil {
		return declared
	}
	return &Term{Kind: Simple, Key: t.Type, Node: func() *shape.Node {
		return faulty(shape.TypeFor(t.Type), "xsd.Declared: the schema must have one GlobalType with a Complex for %s", t.Type)
	}}
}

func (s *Schema) enter(d Declaration) {
	d.Term = s.actual(d.Term)
	g := s.newGlobal(d.Term)
	for _, text := range d.Names {
		name := s.resolve(text, d.Kind != GlobalAttribute)
		switch d.Kind {
		case GlobalElement:
			s.elements[name] = g
			if !slices.Contains(s.spaces, name.Space) {
				s.spaces = append(s.spaces, name.Space)
			}
		case GlobalAttribute:
			s.attributes[name] = g
		default:
			s.types[name] = g
			s.typeNames[d.Term.Key] = append(s.typeNames[d.Term.Key], name)
		}
	}
}

func (s *Schema) newGlobal(t *Term) *global {
	g := &global{term: t, inside: sync.OnceValue(func() carrier { return s.checkerOf(t) })}
	if t.Kind == Simple && t.Node != nil {
		g.scalar = sync.OnceValue(t.Node)
	}
	return g
}

// resolve reads a name as descriptions spell it.
func (s *Schema) resolve(text string, takesDefault bool) xml.Name {
	if end := strings.LastIndexByte(text, '}'); end > 0 {
		return xml.Name{Space: text[1:end], Local: text[end+1:]}
	}
	prefix, local, isPrefixed := strings.Cut(text, ":")
	switch {
	case prefix == "xml" && isPrefixed:
		return xml.Name{Space: scan.XMLSpace, Local: local}
	case isPrefixed:
		return xml.Name{Space: s.spaceOf(prefix), Local: local}
	case takesDefault:
		return xml.Name{Space: s.spaceOf(""), Local: text}
	}
	return xml.Name{Local: text}
}

func (s *Schema) spaceOf(prefix string) string {
	for _, d := range s.prefixes {
		if d.Prefix == prefix {
			return d.Space
		}
	}
	return ""
}

// Build returns the description of a Term, in the namespaces of the schema.
func (s *Schema) Build(t *Term) *shape.Node {
	s.loading.Do(s.load)
	s.building.Lock()
	defer s.building.Unlock()
	n := s.reader.term(t, inGroup)
	s.reader.finish()
	return s.inNamespaces(n)
}

// inNamespaces binds the default namespace, which may be none, and the prefixes that n uses:
// a writer declares all that are bound.
func (s *Schema) inNamespaces(n *shape.Node) *shape.Node {
	used := make(map[string]bool)
	walk(n, func(n *shape.Node) bool {
		for _, name := range [...]string{n.Name, n.Text} {
			prefix, _, _ := strings.Cut(name, ":")
			used[prefix] = true
		}
		return true
	})
	n = inNamespace(n, "", s.spaceOf(""))
	for _, d := range s.prefixes {
		if d.Prefix != "" && used[d.Prefix] {
			n = inNamespace(n, d.Prefix, d.Space)
		}
	}
	return n
}

func inNamespace(n *shape.Node, prefix, space string) *shape.Node {
	return &shape.Node{Kind: shape.Namespace, Type: n.Type, Inner: n, Name: prefix, Text: space}
}

// walk visits each Node once, the outer ones first, and goes inside those for which visit says so.
func walk(root *shape.Node, visit func(*shape.Node) bool) {
	queue, seen := []*shape.Node{root}, map[*shape.Node]bool{root: true}
	add := func(n *shape.Node) {
		if n != nil && !seen[n] {
			queue, seen[n] = append(queue, n), true
		}
	}
	for i := 0; i < len(queue); i++ {
		if !visit(queue[i]) {
			continue
		}
		add(queue[i].Inner)
		for _, f := range queue[i].Fields {
			add(f.Node)
		}
	}
}
