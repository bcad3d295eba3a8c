package trial

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/CycloneDX/cyclonedx-go"
	"github.com/google/go-cmp/cmp"
	"libvirt.org/go/libvirtxml"

	"github.com/xmlcomb/x"
)

// moduleDir returns where the go command keeps a module that this one requires.
func moduleDir(t *testing.T, module string) string {
	t.Helper()
	if testing.Short() {
		t.Skip("runs the go command")
	}
	out, err := exec.CommandContext(t.Context(), "go", "list", "-m", "-f", "{{.Dir}}", module).Output()
	if err != nil {
		t.Fatalf("go list %s: %v", module, err)
	}
	return strings.TrimSpace(string(out))
}

// meaning lists a document's tokens, less how they are spelled.
func meaning(doc []byte) (tokens []string, err error) {
	for d := xml.NewDecoder(bytes.NewReader(doc)); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return tokens, nil
		} else if err != nil {
			return nil, err
		}
		if start, ok := token.(xml.StartElement); ok {
			start.Attr = slices.DeleteFunc(start.Attr, func(a xml.Attr) bool { return a.Name.Space == "xmlns" || a.Name.Local == "xmlns" })
			token = start
		}
		tokens = append(tokens, fmt.Sprintf("%T%q", token, token))
	}
}

// agree returns an error unless Auto reads doc as encoding/xml does, and writes the value with the same meaning.
func agree[T any](root string, doc []byte) error {
	d := x.Child(root, x.Auto[T]())
	var want T
	wantErr := xml.Unmarshal(doc, &want)
	got, err := d.DecodeBytes(doc)
	if err := errors.Join(err, wantErr); err != nil {
		return fmt.Errorf("reading: %w", err)
	}
	if !reflect.DeepEqual(want, got) {
		return fmt.Errorf("reading (-encoding/xml +Auto):\n%s", cmp.Diff(want, got))
	}

	theirs, wantErr := xml.Marshal(&want)
	ours, err := d.Append(nil, got)
	if err := errors.Join(err, wantErr); err != nil {
		return fmt.Errorf("writing: %w", err)
	}
	theirTokens, wantErr := meaning(theirs)
	ourTokens, err := meaning(ours)
	if err := errors.Join(err, wantErr); err != nil {
		return fmt.Errorf("reading what was written: %w", err)
	}
	if !slices.Equal(theirTokens, ourTokens) {
		return fmt.Errorf("writing (-encoding/xml +Auto):\n%s", cmp.Diff(theirTokens, ourTokens))
	}
	return nil
}

func TestCycloneDX(t *testing.T) {
	dir := moduleDir(t, "github.com/CycloneDX/cyclonedx-go")
	files, _ := filepath.Glob(filepath.Join(dir, "testdata", "*.xml"))
	snapshots, _ := filepath.Glob(filepath.Join(dir, "testdata", "snapshots", "*.xml"))
	files = append(files, snapshots...)
	for _, file := range files {
		doc, err := os.ReadFile(file)
		if err == nil {
			err = agree[cyclonedx.BOM]("bom", doc)
		}
		if err != nil {
			t.Errorf("%s: %v", filepath.Base(file), err)
		}
	}
	needDocuments(t, len(files), 80)
}

func needDocuments(t *testing.T, count, least int) {
	t.Helper()
	t.Logf("%d documents", count)
	if count < least {
		t.Errorf("found fewer than %d documents", least)
	}
}

// expectedDocuments returns the documents in a Go file that has each as the lines of a field named Expected.
func expectedDocuments(t *testing.T, file string) (docs []string) {
	t.Helper()
	source, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	for node := range ast.Preorder(source) {
		field, ok := node.(*ast.KeyValueExpr)
		if !ok || fmt.Sprint(field.Key) != "Expected" {
			continue
		}
		var lines []string
		for part := range ast.Preorder(field.Value) {
			if literal, ok := part.(*ast.BasicLit); ok {
				line, _ := strconv.Unquote(literal.Value)
				lines = append(lines, line)
			}
		}
		docs = append(docs, strings.Join(lines, "\n"))
	}
	return docs
}

func TestLibvirt(t *testing.T) {
	byRoot := map[string]func(root string, doc []byte) error{
		"domain": agree[libvirtxml.Domain], "domainsnapshot": agree[libvirtxml.DomainSnapshot], "network": agree[libvirtxml.Network],
		"capabilities": agree[libvirtxml.Caps], "interface": agree[libvirtxml.Interface], "secret": agree[libvirtxml.Secret],
		"pool": agree[libvirtxml.StoragePool], "volume": agree[libvirtxml.StorageVolume], "device": agree[libvirtxml.NodeDevice],
	}
	files, _ := filepath.Glob(filepath.Join(moduleDir(t, "libvirt.org/go/libvirtxml"), "*_test.go"))
	count := 0
	for _, file := range files {
		for i, doc := range expectedDocuments(t, file) {
			root, err := x.Child("*", x.Name).DecodeString(doc)
			// A domain's interface is another type than a host's.
			if err != nil || byRoot[root] == nil || root == "interface" && filepath.Base(file) != "interface_test.go" {
				continue
			}
			count++
			if err := byRoot[root](root, []byte(doc)); err != nil {
				t.Errorf("%s, document %d: %v", filepath.Base(file), i+1, err)
			}
		}
	}
	needDocuments(t, count, 70)
}
