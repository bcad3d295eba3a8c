package schema

import (
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
)

func schemaOf(space, content string) string {
	return `<schema xmlns="` + XSDSpace + `" targetNamespace="` + space + `">` + content + `</schema>`
}

func inMemory(files map[string]string) func(string) ([]byte, error) {
	return func(path string) ([]byte, error) {
		content, ok := files[filepath.ToSlash(path)]
		if !ok {
			return nil, &fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist}
		}
		return []byte(content), nil
	}
}

func TestCatalogEntries(t *testing.T) {
	const remote = "https://example.org/v1/o.xsd"
	catalogOf := func(entries string) string { return `<catalog xmlns="` + catalogSpace + `">` + entries + `</catalog>` }
	for _, entries := range []string{
		`<uri name="` + remote + `" uri="copies/o.xsd"/>`,
		`<uri name="urn:o" uri="copies/o.xsd"/>`,
		`<group xml:base="copies/"><system systemId="` + remote + `" uri="o.xsd"/></group>`,
		`<rewriteSystem systemIdStartString="https://example.org/" rewritePrefix="none/"/><rewriteURI uriStartString="https://example.org/v1/" rewritePrefix="copies/"/>`,
		`<uriSuffix uriSuffix="/o.xsd" uri="copies/o.xsd"/>`,
		`<nextCatalog catalog="catalog.xml"/><nextCatalog catalog="copies/next.xml"/>`,
	} {
		set, err := Load([]string{"a.xsd"}, Options{Catalogs: []string{"catalog.xml"}, ReadFile: inMemory(map[string]string{
			"a.xsd":           schemaOf("urn:a", `<import namespace="urn:o" schemaLocation="`+remote+`"/>`),
			"catalog.xml":     catalogOf(entries),
			"copies/next.xml": catalogOf(`<uri name="` + remote + `" uri="o.xsd"/>`),
			"copies/o.xsd":    schemaOf("urn:o", `<element name="e"/>`),
		})})
		if err != nil || len(set.Elements) != 1 {
			t.Errorf("%s: got %v, %v", entries, set, err)
		}
	}
}

func TestDocumentsMayIncludeEachOther(t *testing.T) {
	set, err := Load([]string{"a.xsd"}, Options{ReadFile: inMemory(map[string]string{
		"a.xsd":       schemaOf("urn:a", `<include schemaLocation="sub/b%20c.xsd"/><import namespace="urn:o" schemaLocation="none.xsd"/><element name="a"/>`),
		"sub/b c.xsd": schemaOf("urn:a", `<include schemaLocation="..\a.xsd"/><element name="b"/>`),
	})})
	if err != nil {
		t.Fatal(err)
	}
	if len(set.Elements) != 2 || len(set.Skipped) != 1 || !strings.HasPrefix(set.Skipped[0].Error(), "a.xsd:1: open none.xsd") {
		t.Errorf("got %d elements, and skipped %v", len(set.Elements), set.Skipped)
	}
}
