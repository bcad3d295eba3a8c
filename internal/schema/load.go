package schema

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// Options say where schema documents come from.
type Options struct {
	// Catalogs are OASIS catalog files.
	Catalogs []string
	// ReadFile reads a file. If it is nil, the regular files of the disk are read.
	ReadFile func(path string) ([]byte, error)
}

// document is an xs:schema element in the namespace that it defines. A chameleon, which has no
// namespace of its own, is a document for each one that includes it.
type document struct {
	root      *source
	space     string
	chameleon bool
	// unit is the given or imported document that this one is included in, or itself.
	unit *document
}

// symbol identifies a global definition. Simple and complex types share the kind "type".
type symbol struct {
	kind string
	name xml.Name
}

// site is an element of a schema document, and the global definition that it is part of.
type site struct {
	*source
	in *definition
}

func (s site) with(child *source) site { return site{child, s.in} }

// definition is a child of xs:schema or xs:redefine.
type definition struct {
	symbol
	source   *source
	document *document
	// replaces is what a redefinition redefines.
	replaces *definition
}

type documentKey struct {
	root  *source
	space string
}

// loader finds the documents of a schema and indexes their definitions.
type loader struct {
	Options
	catalog catalog
	inputs  []*source
	// files has the root of each file read, by its absolute path.
	files       map[string]*source
	documents   map[documentKey]*document
	services    map[*source]bool
	spaces      map[string]bool
	definitions map[symbol]*definition
	order       []symbol
	// missing are the imports that could not be followed.
	missing []missingImport
	// parts are the WSDL message parts that name an element.
	parts []*source
	// importsXML is whether a document asks for the attributes of the xml: prefix.
	importsXML bool
	set        *Set
}

type missingImport struct {
	space string
	err   error
}

// Load reads the schemas in XSD and WSDL 1.1 files, and all that they refer to.
func Load(files []string, options Options) (*Set, error) {
	l := &loader{
		Options: options, set: new(Set), files: make(map[string]*source), documents: make(map[documentKey]*document),
		services: make(map[*source]bool), spaces: make(map[string]bool), definitions: make(map[symbol]*definition),
	}
	if l.ReadFile == nil {
		l.ReadFile = readRegular
	}
	if err := l.loadAll(files); err != nil {
		return nil, err
	}
	if err := resolve(l); err != nil {
		return nil, err
	}
	for _, m := range l.missing {
		if !l.spaces[m.space] {
			l.set.Skipped = append(l.set.Skipped, m.err)
		}
	}
	return l.set, nil
}

// readRegular refuses devices and pipes, which a schemaLocation could name and which may never end.
func readRegular(file string) ([]byte, error) {
	info, err := os.Stat(file)
	if err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a regular file", file)
	}
	return os.ReadFile(file)
}

func (l *loader) loadAll(files []string) error {
	for _, file := range l.Catalogs {
		if err := l.catalog.load(file, l.ReadFile); err != nil {
			return err
		}
	}
	// All are read first, as one may stand in for a remote location in another.
	for _, file := range files {
		root, err := l.read(file)
		if err != nil {
			return err
		}
		l.inputs = append(l.inputs, root)
		l.set.At = l.inputs[0].at
		l.set.Bindings = append(l.set.Bindings, root.bindings...)
	}
	for _, root := range l.inputs {
		if err := l.addInput(root); err != nil {
			return err
		}
	}
	if l.spaces[XMLSpace] {
		return nil
	}
	root, err := parse("xml.xsd", []byte(xmlAttributes))
	if err != nil {
		return err
	}
	return l.add(root, XMLSpace, nil)
}

func (l *loader) read(file string) (*source, error) {
	key, err := filepath.Abs(file)
	if err != nil {
		return nil, err
	}
	if root := l.files[key]; root != nil {
		return root, nil
	}
	data, err := l.ReadFile(file)
	if err != nil {
		return nil, err
	}
	root, err := parse(file, data)
	l.files[key] = root
	return root, err
}

// IsSchema reports whether a root element of this name makes a file one for Load.
func IsSchema(root xml.Name) bool {
	return root == xml.Name{Space: XSDSpace, Local: "schema"} || root == xml.Name{Space: WSDLSpace, Local: "definitions"}
}

func (l *loader) addInput(root *source) error {
	if !IsSchema(root.name) {
		return root.at.Errorf("the root %s is not that of XML Schema 1.0 or WSDL 1.1", Spell(root.name))
	}
	if root.name.Space == WSDLSpace {
		return l.addService(root)
	}
	space := root.attr("targetNamespace")
	if !slices.Contains(l.set.Spaces, space) {
		l.set.Spaces = append(l.set.Spaces, space)
	}
	return l.add(root, space, nil)
}

// add indexes a schema document, unless it is known. unit is nil unless it is included.
func (l *loader) add(root *source, space string, unit *document) error {
	key := documentKey{root, space}
	if l.documents[key] != nil {
		return nil
	}
	if err := checkGrammar(root); err != nil {
		return err
	}
	d := &document{root: root, space: space, chameleon: root.attr("targetNamespace") != space}
	d.unit = cmp.Or(unit, d)
	l.documents[key] = d
	l.spaces[space] = true
	l.set.Bindings = append(l.set.Bindings, root.bindings...)
	// A document's own definitions go first, so that they have the first choice of names.
	for _, s := range root.children {
		if s.is("annotation", "import", "include", "redefine") {
			continue
		}
		if err := l.define(s, d); err != nil {
			return err
		}
	}
	for _, s := range root.children {
		var err error
		if s.is("import") {
			err = l.addImport(s)
		} else if s.is("include", "redefine") {
			err = l.addInclude(s, d)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (l *loader) define(s *source, d *document) error {
	if !s.has("name") {
		return s.at.Errorf("a global <%s> needs a name", s.name.Local)
	}
	kind := s.name.Local
	if s.is("simpleType", "complexType") {
		kind = "type"
	}
	def := &definition{symbol: symbol{kind, xml.Name{Space: d.space, Local: s.attr("name")}}, source: s, document: d}
	old := l.definitions[def.symbol]
	switch {
	case s.parent.is("redefine"):
		if old == nil {
			return s.at.Errorf("there is no %s %s to redefine", kind, Spell(def.name))
		}
		def.replaces = old
	case old == nil:
		l.order = append(l.order, def.symbol)
	case old.document.unit == d.unit:
		return s.at.Errorf("the %s %s is already defined at %s:%d", kind, Spell(def.name), old.source.at.File, old.source.at.Line)
	default:
		// Families of schemas often import several copies of one namespace. The first counts.
		return nil
	}
	l.definitions[def.symbol] = def
	return nil
}

func (l *loader) addImport(s *source) error {
	space := s.attr("namespace")
	l.importsXML = l.importsXML || space == XMLSpace
	root, err := l.find(s, s.attr("schemaLocation"), space)
	if _, absent := err.(notFound); absent {
		// That is a fault only if something in the namespace is needed.
		if space != XMLSpace && space != XSDSpace {
			l.missing = append(l.missing, missingImport{space, err})
		}
		return nil
	}
	switch {
	case err != nil:
		return err
	case root.name.Space == WSDLSpace:
		return l.addInput(root)
	case !root.is("schema"):
		return s.at.Errorf("%s is not a schema", root.at.File)
	case root.attr("targetNamespace") != space:
		return s.at.Errorf("%s defines the namespace %q, not %q", root.at.File, root.attr("targetNamespace"), space)
	}
	return l.add(root, space, nil)
}

func (l *loader) addInclude(s *source, d *document) error {
	if !s.has("schemaLocation") {
		return s.at.Errorf("<%s> needs a schemaLocation", s.name.Local)
	}
	root, err := l.find(s, s.attr("schemaLocation"), "")
	if err != nil {
		return err
	}
	if !root.is("schema") {
		return s.at.Errorf("%s is not a schema", root.at.File)
	}
	if own := root.attr("targetNamespace"); own != "" && own != d.space {
		return s.at.Errorf("%s defines the namespace %q, not %q, so it needs an <import>", root.at.File, own, d.space)
	}
	if err := l.add(root, d.space, d.unit); err != nil {
		return err
	}
	for _, redefinition := range s.children {
		if redefinition.is("annotation") {
			continue
		}
		if err := l.define(redefinition, d); err != nil {
			return err
		}
	}
	return nil
}
