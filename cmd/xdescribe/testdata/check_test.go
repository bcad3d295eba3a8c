package user

// This file is copied into the module that TestFamilies makes.

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xtest"
)

// By the name of a description: whether xtest has had it, and the latest value that it has read.
var (
	drawn  = make(map[string]bool)
	latest = make(map[string]any)
)

func check[T any](t *testing.T, name string, d x.Decoder[T], schema, file string) {
	t.Run(name+"/"+filepath.Base(file), func(t *testing.T) {
		original, err := os.ReadFile(file)
		must(t, err)
		must(t, d.Validate(bytes.NewReader(original)))
		v, err := d.DecodeBytes(original)
		must(t, err)
		written, err := d.Append(nil, v)
		must(t, err)
		if before, after := outline(t, original), outline(t, written); !slices.Equal(before, after) {
			t.Errorf("read %q\nwrote %q", before, after)
		}
		again, err := d.DecodeBytes(written)
		must(t, err)
		if rewritten, _ := d.Append(nil, again); !bytes.Equal(written, rewritten) {
			t.Errorf("the %v has changed", reflect.TypeOf(v))
		}
		if edited, err := x.Edit(d, original, func(*T) error { return nil }); !bytes.Equal(edited, original) {
			t.Errorf("an edit of nothing changes the document: %v", err)
		}
		if earlier, ok := latest[name].(T); ok {
			_, err := x.Edit(d, original, func(v *T) error {
				*v = earlier
				return nil
			})
			// Comments in the items of a list may depend on a guess at which became which.
			if err != nil && !strings.Contains(err.Error(), "cannot tell") {
				t.Error(err)
			}
		}
		latest[name] = v
		xmllint := exec.Command("xmllint", "--nonet", "--noout", "--schema", schema, "-")
		xmllint.Stdin = bytes.NewReader(written)
		if out, err := xmllint.CombinedOutput(); err != nil {
			t.Errorf("%v: %s", err, out)
		}
	})
	if !drawn[name] {
		drawn[name] = true
		t.Run(name+"/xtest", func(t *testing.T) { xtest.RoundTrip(t, d) })
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// outline lists the elements of a document, each with the names of its attributes.
func outline(t *testing.T, doc []byte) []string {
	root, err := x.Child("*", x.Tree).DecodeBytes(doc)
	must(t, err)
	var all []string
	for _, n := range slices.AppendSeq([]x.Node{root}, root.Descendants("*")) {
		var attrs []string
		for _, a := range n.Attrs {
			attrs = append(attrs, fmt.Sprint(a.Name))
		}
		slices.Sort(attrs)
		all = append(all, fmt.Sprint(n.Name, attrs))
	}
	return all
}
