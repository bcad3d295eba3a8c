package schema

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/xmlcomb/x"
)

// source is an element of a schema, a WSDL file or a catalog, as it is written.
type source struct {
	name     xml.Name
	attrs    []xml.Attr
	bindings []Binding
	parent   *source
	children []*source
	// text is all the text inside, and is kept only within xs:documentation.
	text []byte
	at   Position
}

// maxDepth bounds the recursion of everything that walks a schema document.
const maxDepth = 500

// parse returns the root element of a file's content.
func parse(file string, data []byte) (*source, error) {
	cursor := x.NewCursor(bytes.NewReader(data), x.Limit(x.Limits{Depth: maxDepth}))
	document := new(source)
	current, documenting := document, 0
	for {
		token, err := cursor.Token()
		if errors.Is(err, io.EOF) {
			return document.children[0], nil
		}
		if err != nil {
			if located, ok := errors.AsType[*x.Error](err); ok {
				located.File = file
			}
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			line, _ := cursor.Position()
			current = current.add(token, Position{file, line})
			if documenting > 0 || current.is("documentation") {
				documenting++
			}
		case xml.EndElement:
			if documenting > 1 {
				current.parent.text = append(append(current.parent.text, current.text...), '\n')
			}
			documenting = max(documenting-1, 0)
			current = current.parent
		case xml.CharData:
			if documenting > 0 {
				current.text = append(current.text, token...)
			}
		}
	}
}

func (s *source) add(start xml.StartElement, at Position) *source {
	child := &source{name: start.Name, parent: s, at: at}
	for _, a := range start.Attr {
		switch {
		case a.Name.Space == "xmlns":
			child.bindings = append(child.bindings, Binding{a.Name.Local, a.Value})
		case a.Name == xml.Name{Local: "xmlns"}:
			child.bindings = append(child.bindings, Binding{"", a.Value})
		default:
			child.attrs = append(child.attrs, a)
		}
	}
	s.children = append(s.children, child)
	return child
}

// is reports whether s is one of the named elements of XML Schema.
func (s *source) is(locals ...string) bool {
	return s.name.Space == XSDSpace && slices.Contains(locals, s.name.Local)
}

// child returns the first child that is one of the named elements of XML Schema, or nil.
func (s *source) child(locals ...string) *source {
	for _, c := range s.children {
		if c.is(locals...) {
			return c
		}
	}
	return nil
}

func (s *source) lookupIn(space, local string) (string, bool) {
	for _, a := range s.attrs {
		if a.Name == (xml.Name{Space: space, Local: local}) {
			return a.Value, true
		}
	}
	return "", false
}

// lookup returns an attribute's value as it is written.
func (s *source) lookup(name string) (string, bool) { return s.lookupIn("", name) }

func (s *source) has(name string) bool {
	_, ok := s.lookup(name)
	return ok
}

// attr returns an attribute's value without surrounding white space, or "".
func (s *source) attr(name string) string {
	value, _ := s.lookup(name)
	return strings.TrimSpace(value)
}

// resolve reads a QName that stands in s. It reports whether the prefix is declared.
func (s *source) resolve(qname string) (xml.Name, bool) {
	prefix, local, prefixed := strings.Cut(strings.TrimSpace(qname), ":")
	if !prefixed {
		prefix, local = "", prefix
	}
	if prefix == "xml" {
		return xml.Name{Space: XMLSpace, Local: local}, true
	}
	for scope := s; scope != nil; scope = scope.parent {
		for _, b := range scope.bindings {
			if b.Prefix == prefix {
				return xml.Name{Space: b.Space, Local: local}, true
			}
		}
	}
	return xml.Name{Local: local}, !prefixed
}

// doc returns the documentation of a component: the English, if it comes in several languages.
func (s *source) doc() string {
	var english, others []string
	for _, annotation := range s.children {
		if !annotation.is("annotation") {
			continue
		}
		for _, d := range annotation.children {
			text := d.prose()
			language, _ := d.lookupIn(XMLSpace, "lang")
			switch {
			case text == "":
			case language == "" || strings.HasPrefix(strings.ToLower(language), "en"):
				english = append(english, text)
			default:
				others = append(others, text)
			}
		}
	}
	if english == nil {
		english = others
	}
	return strings.Join(english, "\n\n")
}

// prose returns the text of an xs:documentation. Where that is a record with a Definition, as in
// the schemas that follow UN/CEFACT's rules, the rest only repeats the declaration.
func (s *source) prose() string {
	for _, record := range append([]*source{s}, s.children...) {
		for _, field := range record.children {
			if field.name.Local == "Definition" {
				return strings.TrimSpace(string(field.text))
			}
		}
	}
	return strings.TrimSpace(string(s.text))
}
