package derive_test

import (
	"bytes"
	"encoding"
	"encoding/xml"
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/google/go-cmp/cmp"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/derive"
	"github.com/xmlcomb/x/internal/shape"
)

var typeCount = flag.Int("types", 400, "how many random types to hold against encoding/xml")

// rootOf returns the description of <r> around n, whose values are pointers to those of n.
func rootOf(n *shape.Node) x.Decoder[any] {
	t := n.Type.Reflect
	return x.Child("r", shape.DecoderOf[x.Decoder[any]](shape.Node{
		Kind: shape.Convert, Type: shape.TypeOf[any](), Inner: n,
		Read: func(dst, src unsafe.Pointer) error {
			*(*any)(dst) = reflect.NewAt(t, n.Type.Clone(src, 1)).Interface()
			return nil
		},
		Write: func(dst, src unsafe.Pointer) error {
			n.Type.Copy(dst, reflect.ValueOf(*(*any)(src)).UnsafePointer(), 1)
			return nil
		},
	}))
}

func isDeclaration(a xml.Attr) bool { return a.Name.Space == "xmlns" || a.Name.Local == "xmlns" }

// anyDeclarations hides the declarations in the fields that take all other attributes.
var anyDeclarations = cmp.Options{
	cmp.Transformer("attrs", func(all []xml.Attr) string { return fmt.Sprint(slices.DeleteFunc(slices.Clone(all), isDeclaration)) }),
	cmp.Transformer("attrs", func(all []wholeAttr) string {
		return fmt.Sprint(slices.DeleteFunc(slices.Clone(all), func(w wholeAttr) bool { return isDeclaration(w.Seen) }))
	}),
}

func isWrapperTag(token string) bool { return strings.Contains(token, `"wrapper-`) }

// readsAlike returns what d reads, or an error if that is not what encoding/xml has read.
func readsAlike(d x.Decoder[any], doc string, want any, opts ...cmp.Option) (any, error) {
	got, err := d.DecodeString(doc)
	if err == nil && !reflect.DeepEqual(want, got) && !cmp.Equal(want, got, append(opts, exactly)...) {
		err = fmt.Errorf("(-encoding/xml +Auto):\n%s", cmp.Diff(want, got, append(opts, exactly)...))
	}
	return got, err
}

// writesAlike returns an error unless d writes v with the meaning that encoding/xml gives it.
func writesAlike(t *testing.T, d x.Decoder[any], v any) error {
	var theirs bytes.Buffer
	if err := xml.NewEncoder(&theirs).EncodeElement(v, xml.StartElement{Name: xml.Name{Local: "r"}}); err != nil {
		return fmt.Errorf("encoding/xml: %w", err)
	}
	// Markup in a value may use the prefixes of the root, which no field holds.
	ours, err := d.Append(nil, v, x.Lenient())
	if err != nil {
		return fmt.Errorf("%w\nencoding/xml %s", err, theirs.Bytes())
	}
	if !slices.Equal(slices.DeleteFunc(meaning(t, ours), isWrapperTag), slices.DeleteFunc(meaning(t, theirs.Bytes()), isWrapperTag)) {
		return fmt.Errorf("\n        Auto %s\nencoding/xml %s", ours, theirs.Bytes())
	}
	return nil
}

func TestRandomTypesAgreeWithEncodingXML(t *testing.T) {
	var exactTypes, failures int
	for seed := 0; seed < *typeCount && failures < 5; seed++ {
		g := &inventor{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), repeats: seed%2 == 0}
		typ, inside := g.record(g.IntN(3), false)
		d, exact := rootOf(new(derive.Describe(typ, nil))), derive.DescribeExactly(typ)
		if exact != nil {
			exactTypes++
		}
		check := func(doc string) error {
			want := reflect.New(typ).Interface()
			if err := xml.Unmarshal([]byte(doc), want); err != nil {
				return fmt.Errorf("encoding/xml: %w", err)
			}
			got, err := readsAlike(d, doc, want, anyDeclarations)
			if err != nil {
				return fmt.Errorf("reading: %w", err)
			}
			if exact != nil {
				if _, err := readsAlike(rootOf(exact), doc, want); err != nil {
					return fmt.Errorf("reading as a type with MarshalXML: %w", err)
				}
			}
			return writesAlike(t, d, got)
		}
		for range 5 {
			doc := "\n<r xmlns:p='urn:p'\n xmlns:q='urn:q'" + inside() + "</r>"
			if err := check(doc); err != nil {
				t.Errorf("seed %d: %s%s\n%v", seed, typ, doc, err)
				failures++
				break
			}
		}
	}
	if exactTypes < *typeCount/2 && !t.Failed() {
		t.Errorf("only %d types would be read without encoding/xml if they had MarshalXML", exactTypes)
	}
}

// scalarTexts are texts that some scalar reads, and near misses.
var scalarTexts = []string{
	"", " ", "\n", "0", "1", "-1", "+1", "-0", "007", " 7\n", "\u00a07", "7\u2003", "127", "128", "-129", "255", "256", "1_000", "0x10", "0b1", "1 2", "٣",
	"9223372036854775807", "9223372036854775808", "18446744073709551615", "18446744073709551616",
	"1.", ".5", "1e3", "1E+3", "1e", "1e39", "1e309", "1e-400", "0x1p-2", "0x_1p2", "1,5", "NaN", "nan", "Inf", "+inf", "-INF", "Infinity", "-infinity",
	"t", "T", "true", "True", "TRUE", "tRUE", "f", "F", "false", "False", "FALSE", "yes", " true ",
	"2020-01-02T03:04:05Z", "2020-01-02T03:04:05.123456789123+01:00", "2020-01-02T03:04:05,5Z", "2020-01-02T3:04:05Z", "2020-01-02T03:04:05+24:00",
	"2020-01-02T03:04:05-00:00", "0000-01-01T00:00:00Z", "2020-02-30T00:00:00Z", "2020-01-02t03:04:05z", "2020-01-02", "1m30s",
}

// TestScalarText holds that Auto reads each text that encoding/xml does, as the same value.
// What it reads besides is in the table: blank text, XML Schema's forms, a bool in any case.
func TestScalarText(t *testing.T) {
	for _, k := range append(scalarKinds, kindOf[int64](), kindOf[uint64](), kindOf[uintptr](), kindOf[float32]()) {
		for _, typ := range []reflect.Type{k.typ, reflect.PointerTo(k.typ)} {
			for tag, layout := range map[string]string{"v": "<r><v>%s</v></r>", "v,attr": "<r v='%s'/>", ",chardata": "<r>%s</r>"} {
				if tag == ",chardata" && typ != k.typ && typ.Implements(reflect.TypeFor[encoding.TextUnmarshaler]()) {
					// encoding/xml calls the method on nil.
					continue
				}
				holder := new(record)
				holder.add(typ, tag)
				d := rootOf(new(derive.Describe(reflect.StructOf(holder.fields), nil)))
				for _, text := range scalarTexts {
					doc := fmt.Sprintf(layout, strings.ReplaceAll(text, "\n", "&#10;"))
					want := reflect.New(reflect.StructOf(holder.fields)).Interface()
					wantErr := xml.Unmarshal([]byte(doc), want)
					got, err := d.DecodeString(doc)
					switch {
					case wantErr == nil && (err != nil || !cmp.Equal(want, got, exactly)):
						t.Errorf("%s as %s: got %+v, %v; encoding/xml reads %+v", doc, typ, got, err, want)
					case wantErr != nil && err == nil && !isListedExtra(k.typ, text):
						t.Errorf("%s as %s: got %+v; encoding/xml says %v", doc, typ, got, wantErr)
					}
				}
			}
		}
	}
}

func isListedExtra(t reflect.Type, text string) bool {
	extras := map[reflect.Kind][]string{reflect.Bool: {"tRUE"}, reflect.Int64: {"1m30s"}}[t.Kind()]
	if reflect.Zero(t).CanUint() {
		extras = []string{"+1", "-0"}
	}
	return strings.TrimSpace(text) == "" || slices.Contains(extras, text)
}
