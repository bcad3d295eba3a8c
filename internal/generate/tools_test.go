package generate

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/xmlcomb/x/internal/schema"
)

// wrap completes a schema, unless it is whole. Its content starts on line 2.
func wrap(body string) string {
	if strings.HasPrefix(body, "<xs:schema") {
		return strings.Replace(body, "<xs:schema", `<xs:schema xmlns:xs="`+schema.XSDSpace+`"`, 1)
	}
	return wrap("<xs:schema>\n" + body + "</xs:schema>")
}

// load reads a.xsd, which may refer to b.xsd and so on.
func load(files ...string) (*schema.Set, error) {
	return schema.Load([]string{"a.xsd"}, schema.Options{ReadFile: func(path string) ([]byte, error) {
		for i, content := range files {
			if filepath.Base(path) == string(rune('a'+i))+".xsd" {
				return []byte(content), nil
			}
		}
		return nil, &fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist}
	}})
}

func sourceOf(options Options, bodies ...string) (string, error) {
	var files []string
	for _, body := range bodies {
		files = append(files, wrap(body))
	}
	set, err := load(files...)
	if err != nil {
		return "", err
	}
	options.Package = "p"
	source, err := Source(set, options)
	return string(source), err
}

// compiled imports packages from the compiler's export data.
var compiled = sync.OnceValues(func() (types.Importer, error) {
	out, err := exec.Command("go", "list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}", xsdPath, "net/netip").Output()
	files := make(map[string]string)
	for line := range strings.Lines(string(out)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		files[path] = file
	}
	return importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(files[path]) }), err
})

// typeCheck does what the compiler does before it writes code, unless the tests are to be short.
func typeCheck(t testing.TB, source string) {
	t.Helper()
	if testing.Short() {
		return
	}
	packages, err := compiled()
	if err != nil {
		t.Fatal(err)
	}
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, "generated.go", source, 0)
	if err == nil {
		_, err = (&types.Config{Importer: packages}).Check("p", positions, []*ast.File{file}, nil)
	}
	if err != nil {
		t.Fatalf("%v in:\n%s", err, source)
	}
}
