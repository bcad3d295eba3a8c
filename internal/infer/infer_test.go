package infer_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/infer"
	"github.com/xmlcomb/x/internal/infer/fixture"
	"github.com/xmlcomb/x/xtest"
)

var (
	update  = flag.Bool("update", false, "rewrite the fixture")
	samples = []string{"testdata/shop1.xml", "testdata/shop2.xml"}
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestFixtureIsCurrent(t *testing.T) {
	const path = "fixture/fixture.go"
	source := must(infer.Generate("fixture", nil, samples))
	if *update {
		if err := os.WriteFile(path, source, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(string(must(os.ReadFile(path))), string(source)); diff != "" {
		t.Errorf("%s differs; -update rewrites it:\n%s", path, diff)
	}
}

// outline lists a document's tags, attributes and text, with the prefixes in values resolved.
// It leaves out the white space between children, unless their parent has words too.
func outline(t *testing.T, document []byte) []string {
	t.Helper()
	c := x.NewCursor(bytes.NewReader(document))
	lines := content(c, map[string]string{})
	if err := c.Close(); err != nil {
		t.Fatal(err)
	}
	return lines
}

var prefixes = regexp.MustCompile(`[\w.-]+:`)

func resolved(text string, spaces map[string]string) string {
	return strconv.Quote(prefixes.ReplaceAllStringFunc(text, func(prefix string) string {
		if space, ok := spaces[strings.TrimSuffix(prefix, ":")]; ok {
			return "{" + space + "}"
		}
		return prefix
	}))
}

func content(c *x.Cursor, spaces map[string]string) (lines []string) {
	var withText []string
	hasWords := false
	for {
		token, _ := c.Token() // Close reports any error
		switch token := token.(type) {
		case xml.CharData:
			hasWords = hasWords || len(bytes.TrimSpace(token)) > 0
			text := resolved(string(token), spaces)
			if last := len(withText) - 1; last >= 0 && withText[last][0] == '"' {
				withText[last] = strings.TrimSuffix(withText[last], `"`) + text[1:] // a comment divided it
			} else {
				withText = append(withText, text)
			}
		case xml.StartElement:
			child := element(c, token, maps.Clone(spaces))
			lines, withText = append(lines, child...), append(withText, child...)
		case xml.EndElement, nil:
			if hasWords || lines == nil {
				return withText
			}
			return lines
		}
	}
}

func element(c *x.Cursor, tag xml.StartElement, spaces map[string]string) []string {
	var attrs []string
	for _, a := range tag.Attr {
		if a.Name.Space == "xmlns" {
			spaces[a.Name.Local] = a.Value
		}
	}
	for _, a := range tag.Attr {
		if a.Name.Space != "xmlns" && a.Name.Local != "xmlns" {
			attrs = append(attrs, fmt.Sprint(a.Name, resolved(a.Value, spaces)))
		}
	}
	slices.Sort(attrs)
	inside := content(c, spaces)
	return slices.Concat([]string{fmt.Sprint(tag.Name, attrs)}, inside, []string{"end"})
}

func TestFixtureReadsAndWritesItsSamples(t *testing.T) {
	shop := must(fixture.ShopDocument.DecodeFile(samples[0], x.RejectUnknown()))
	written := must(fixture.ShopDocument.Append(nil, shop))
	if diff := cmp.Diff(outline(t, must(os.ReadFile(samples[0]))), outline(t, written)); diff != "" {
		t.Error(diff)
	}
	if want := "<i> <b>now</b></i>"; !bytes.Contains(written, []byte(want)) {
		t.Errorf("%s lacks %s", written, want)
	}
	if item := shop.Items[0]; item.ID != 1 || item.SKU != "007" || item.Price.String() != "1.10" || item.Weight != 2.5 || item.Stock != nil {
		t.Errorf("got %+v", item)
	}
}

func TestFixtureRunsUnderXtest(t *testing.T) { xtest.RoundTrip(t, fixture.ShopDocument) }

func TestRoots(t *testing.T) {
	for _, root := range []string{"order", "{urn:shop}order"} {
		source := string(must(infer.Generate("p", []string{root}, samples)))
		if !strings.Contains(source, "OrderDocument") || strings.Contains(source, "ShopDocument") {
			t.Errorf("%s:\n%s", root, source)
		}
	}
	if _, err := infer.Generate("p", []string{"cart"}, samples); err == nil || !strings.Contains(err.Error(), "they have {urn:shop}shop, {urn:shop}order") {
		t.Errorf("got %v", err)
	}
}

func sampleFile(t *testing.T, text string) []string {
	path := filepath.Join(t.TempDir(), "sample.xml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return []string{path}
}

func TestBadSampleIsLocated(t *testing.T) {
	if _, err := infer.Generate("p", nil, sampleFile(t, "<a>\n<b></a>")); err == nil || !strings.Contains(err.Error(), "sample.xml:2:") {
		t.Errorf("got %v", err)
	}
}

func TestNamesThatAreData(t *testing.T) {
	var keys strings.Builder
	for i := range 300 {
		fmt.Fprintf(&keys, "<key%d/>", i)
	}
	if source := must(infer.Generate("p", nil, sampleFile(t, "<a>"+keys.String()+"</a>"))); !bytes.Contains(source, []byte("Children []x.Node")) {
		t.Errorf("got %s", source)
	}
}

func TestOddSamples(t *testing.T) {
	if os.Getenv("X_LONG") == "" || testing.Short() {
		t.Skip("it needs X_LONG=1")
	}
	checkSamples(t, slices.Collect(slices.Chunk(must(filepath.Glob(must(filepath.Abs("testdata/odd/*")))), 1)))
}

// TestRealSamples takes each document of X_CORPUS, and each family of X_SCHEMAS.
func TestRealSamples(t *testing.T) {
	corpus, schemas := os.Getenv("X_CORPUS"), os.Getenv("X_SCHEMAS")
	if corpus == "" || schemas == "" || os.Getenv("X_LONG") == "" || testing.Short() {
		t.Skip("it needs X_CORPUS, X_SCHEMAS and X_LONG=1")
	}
	var sets [][]string
	for _, file := range slices.Concat(must(filepath.Glob(corpus+"/*.xml")), must(filepath.Glob(corpus+"/small/*"))) {
		sets = append(sets, []string{file})
	}
	for _, dir := range must(filepath.Glob(schemas + "/*/instances")) {
		sets = append(sets, must(filepath.Glob(dir+"/*")))
	}
	checkSamples(t, sets)
}

// checkSamples compiles a package for each set of samples, which must write each of them back whole.
func checkSamples(t *testing.T, sets [][]string) {
	dir := t.TempDir()
	writeModule(t, dir, sets)
	run := exec.Command("go", "run", "-mod=mod", ".")
	run.Dir = dir
	if out, err := run.CombinedOutput(); err != nil || len(out) > 0 {
		t.Errorf("%v\n%s", err, out)
	}
	for i, set := range sets {
		for j, file := range set {
			written, err := os.ReadFile(filepath.Join(dir, fmt.Sprintf("%d-%d.xml", i, j)))
			if err != nil {
				t.Errorf("%s was not written", file)
			} else if diff := cmp.Diff(outline(t, must(os.ReadFile(file))), outline(t, written)); diff != "" {
				t.Errorf("%s:\n%.1500s", file, diff)
			}
		}
	}
}

// writeModule writes a package for each set, and a program that copies each file by the first document that reads it.
func writeModule(t *testing.T, dir string, sets [][]string) {
	root := must(filepath.Abs("../.."))
	files := map[string]string{
		"go.mod": "module samples\ngo 1.26.0\nrequire github.com/xmlcomb/x v0.0.0\nreplace github.com/xmlcomb/x => " + root,
		"go.sum": string(must(os.ReadFile(filepath.Join(root, "go.sum")))),
	}
	var imports, calls strings.Builder
	for i, set := range sets {
		pkg := fmt.Sprint("p", i)
		source := string(must(infer.Generate(pkg, nil, set)))
		files[pkg+"/p.go"] = source
		fmt.Fprintf(&imports, "import %q\n", "samples/"+pkg)
		for line := range strings.Lines(source) {
			if words := strings.Fields(line); len(words) > 2 && words[2] == "reads" {
				for j, file := range set {
					fmt.Fprintf(&calls, "copyBy(%s.%s, %q, \"%d-%d.xml\")\n", pkg, words[1], file, i, j)
				}
			}
		}
	}
	files["main.go"] = "package main\n" + imports.String() + `import "github.com/xmlcomb/x"
		func copyBy[T any](d x.Decoder[T], from, to string) {
			if v, err := d.DecodeFile(from, x.RejectUnknown()); err == nil {
				if err := d.EncodeFile(to, v); err != nil { println(from, err.Error()) }
			} else if err := d.Err(); err != nil { println(from, err.Error()) }
		}
		func main() {` + calls.String() + "}"
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
}
