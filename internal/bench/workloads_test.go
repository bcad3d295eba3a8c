package main

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/xmlcomb/x/internal/bench/corpus"
	"github.com/xmlcomb/x/internal/bench/model"
)

// XML turns line ends and tabs in an attribute value into spaces, and
// encoding/xml does not. Real reports have them in the names of tests.
var attributeSpace = cmp.FilterPath(func(p cmp.Path) bool {
	return p.Last().String() == ".Name" && p.Index(-2).Type() == reflect.TypeFor[model.TestCase]()
}, cmp.Comparer(func(a, b string) bool { return spaces.Replace(a) == spaces.Replace(b) }))

var spaces = strings.NewReplacer("\n", " ", "\t", " ")

func checkEqual(t *testing.T, want, got any, opts ...cmp.Option) {
	t.Helper()
	if reflect.DeepEqual(want, got) { // Much quicker, but stricter about times.
		return
	}
	if diff := cmp.Diff(want, got, opts...); diff != "" {
		t.Errorf("-want +got:\n%.3000s", diff)
	}
}

// eachSource runs a test on a generated document and, if there is one, on a real one.
func eachSource(t *testing.T, kind string, test func(t *testing.T, doc []byte)) {
	t.Run(kind+"/generated", func(t *testing.T) { test(t, must(corpus.Generate(kind))(t)) })
	t.Run(kind+"/real", func(t *testing.T) {
		if corpus.Dir() == "" {
			t.Skip("X_CORPUS is not set")
		}
		test(t, must(corpus.Load(kind))(t))
	})
}

func TestDecodersAgree(t *testing.T) {
	for _, w := range allWorkloads {
		eachSource(t, w.kind, func(t *testing.T, doc []byte) {
			want := must(w.decoders[standard](doc))(t)
			for name, decode := range w.decoders {
				if name != standard {
					t.Run(name, func(t *testing.T) { checkEqual(t, want, must(decode(doc))(t), attributeSpace) })
				}
			}
		})
	}
}

// Types that left most of a document out would measure skipping, not decoding.
func TestModelsCoverTheirDocuments(t *testing.T) {
	visible := func(doc []byte) int { return len(bytes.Join(bytes.Fields(doc), nil)) }
	for _, w := range allWorkloads {
		eachSource(t, w.kind, func(t *testing.T, doc []byte) {
			var out bytes.Buffer
			if err := w.encoders[described](&out, must(w.decoders[standard](doc))(t)); err != nil {
				t.Fatal(err)
			}
			if kept, all := visible(out.Bytes()), visible(doc); kept < all*2/3 {
				t.Errorf("the value holds %d of %d bytes", kept, all)
			}
		})
	}
}

func TestOutputReadsBack(t *testing.T) {
	for _, w := range allWorkloads {
		eachSource(t, w.kind, func(t *testing.T, doc []byte) {
			want := must(w.decoders[standard](doc))(t)
			for name, encode := range w.encoders {
				t.Run(name, func(t *testing.T) {
					var out bytes.Buffer
					if err := encode(&out, want); err != nil {
						t.Fatal(err)
					}
					checkEqual(t, want, must(w.decoders[name](out.Bytes()))(t))
					if name != standard {
						checkEqual(t, want, must(w.decoders[standard](out.Bytes()))(t))
					}
				})
			}
		})
	}
}

func TestVariants(t *testing.T) {
	for _, v := range corpus.Variants {
		t.Run(v.Name, func(t *testing.T) {
			w := workloadOf(v.Kind)
			original := must(corpus.Load(v.Kind))(t)
			doc := must(v.Rewrite(original))(t)
			if bytes.Equal(doc, original) {
				t.Fatal("the document did not change")
			}
			reference := doc
			if v.SameValue {
				reference = original
			}
			checkEqual(t, must(w.decoders[standard](reference))(t), must(w.decoders[described](doc))(t))
		})
	}
}

func TestCheckReadsToTheEnd(t *testing.T) {
	for _, kind := range checkedKinds {
		eachSource(t, kind, func(t *testing.T, doc []byte) {
			if err := checkJob(doc).run(); err != nil {
				t.Fatal(err)
			}
			doc[bytes.LastIndexByte(doc, '>')-1] = '_'
			if checkJob(doc).run() == nil {
				t.Error("a wrong last end tag passed")
			}
		})
	}
}

func TestWorkersYieldEveryNode(t *testing.T) {
	const size = 4 << 20
	doc := must(loadStream(size))(t)
	if len(doc) < size {
		t.Fatalf("the extract has %d bytes", len(doc))
	}
	want := must(workloadOf("osm").decoders[standard](doc))(t).(model.OSM).Nodes
	for workers := 1; workers <= 2; workers++ {
		var got []model.Node
		if err := streamNodes(doc, workers, func(n model.Node) { got = append(got, n) }); err != nil {
			t.Fatal(err)
		}
		checkEqual(t, want, got)
	}
}
