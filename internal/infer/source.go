package infer

import (
	"bytes"
	"fmt"
	"go/scanner"
	"go/token"
	"strings"

	"github.com/xmlcomb/x/internal/goname"
)

// withNamespaces is the function of the output that binds the prefixes, if several roots need it.
const withNamespaces = "withNamespaces"

// A source is Go code, not yet formatted.
type source struct{ bytes.Buffer }

func (s *source) printf(format string, args ...any) { _, _ = fmt.Fprintf(s, format, args...) }

func write(pkg string, m *model, spaces *namespaces) []byte {
	d := newDesigner(spaces)
	documents := make([]string, len(m.roots))
	for i, root := range m.roots {
		documents[i] = d.names.Claim(goname.Exported(root.name.Local)+"Document", goname.Exported(root.name.Local)+fmt.Sprint(i+1)+"Document")
	}
	var body source
	bindings := ""
	for _, b := range spaces.bindings {
		bindings += fmt.Sprintf(".\nNamespace(%q, %q)", b.prefix, b.space)
	}
	isShared := len(m.roots) > 1 && bindings != ""
	for i, root := range m.roots {
		document := d.element(root, d.recordOf(root, nil).decoder, "")
		if isShared {
			document = withNamespaces + "(" + document + ")"
		} else {
			document += bindings
		}
		body.printf("// %s reads and writes a document whose root is <%s>.\n", documents[i], spaces.elementName(root))
		body.printf("var %s = %s\n\n", documents[i], document)
	}
	if isShared {
		body.printf("func %s[T any](d x.Decoder[T]) x.Decoder[T] {\nreturn d%s\n}\n\n", withNamespaces, bindings)
	}
	for _, r := range d.records {
		body.record(r, d)
	}
	if d.text != nil {
		body.text(d.text)
	}

	var file source
	file.printf("// Inferred by xdescribe from samples, and meant to be edited. It knows only what the samples\n")
	file.printf("// showed: other documents may lack a part that is required here, or have a part that is not here.\n\n")
	file.printf("package %s\n\n", pkg)
	file.imports(body.Bytes())
	return append(file.Bytes(), body.Bytes()...)
}

// imports writes the imports that the code uses.
func (s *source) imports(code []byte) {
	used := map[string]bool{}
	var tokens scanner.Scanner
	tokens.Init(token.NewFileSet().AddFile("", -1, len(code)), code, nil, 0)
	for {
		_, kind, text := tokens.Scan()
		if kind == token.EOF {
			break
		}
		used[text] = true
	}
	s.printf("import (\n")
	for _, path := range [...]string{"encoding/xml", "time", "", "github.com/xmlcomb/x", "github.com/xmlcomb/x/xsd"} {
		if path == "" {
			s.printf("\n")
		} else if used[path[strings.LastIndexByte(path, '/')+1:]] {
			s.printf("%q\n", path)
		}
	}
	s.printf(")\n\n")
}

func (s *source) record(r *record, d *designer) {
	s.printf("// %s is the element <%s>.\ntype %s struct {\n", r.goType, d.spaces.elementName(r.kind), r.goType)
	fields := ""
	for _, f := range r.fields {
		s.printf("%s %s\n", f.name, f.goType)
		fields += fmt.Sprintf("%s.Into(&v.%s),\n", f.decoder, f.name)
	}
	s.printf("}\n\n")

	inside := fmt.Sprintf("x.Struct(func(v *%s) x.Fields {\nreturn x.Fields{\n%s}\n})", r.goType, fields)
	switch {
	case r.isInCycle:
		define := d.names.Claim("define" + r.goType)
		s.printf("var %s, %s = x.Forward[%s]()\n\nfunc init() {\n%s(%s)\n}\n\n", r.decoder, define, r.goType, define, inside)
	case r.containsItself:
		s.printf("var %[1]s = x.Recursive(func(%[1]s x.Decoder[%[2]s]) x.Decoder[%[2]s] {\nreturn %[3]s\n})\n\n", r.decoder, r.goType, inside)
	default:
		s.printf("var %s = %s\n\n", r.decoder, inside)
	}
	for _, ch := range r.choices {
		s.choice(ch, r)
	}
}

func (s *source) choice(ch *choice, in *record) {
	what := "a child whose place varies"
	if in.kind.isMixed() {
		what = "a child or a run of text"
	}
	s.printf("// %s is %s in %s: one of the types below.\n", ch.goType, what, in.goType)
	s.printf("type %[1]s interface{ is%[1]s() }\n\n", ch.goType)
	for _, member := range ch.members {
		s.printf("func (%s) is%s() {}\n", member, ch.goType)
	}
	s.printf("\n")
}

func (s *source) text(r *record) {
	s.printf(`// %[1]s is a run of text between children.
type %[1]s string

var %[2]s = x.Convert(x.String,
	func(s string) (%[1]s, error) { return %[1]s(s), nil },
	func(t %[1]s) (string, error) { return string(t), nil })
`, r.goType, r.decoder)
}
