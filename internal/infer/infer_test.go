package infer_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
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

func TestFixtureReadsAndWritesItsSamples(t *testing.T) {
	shop := must(fixture.ShopDocument.DecodeFile(samples[0], x.RejectUnknown()))
	written := must(fixture.ShopDocument.Append(nil, shop))
	if diff := difference(t, must(os.ReadFile(samples[0])), written); diff != "" {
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
