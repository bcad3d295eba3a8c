package writing_test

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

func numbered(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func passes[T any](d x.Decoder[T], opts ...x.Option) func(doc string, out io.Writer) error {
	return func(doc string, out io.Writer) error {
		v, err := d.DecodeString(doc, opts...)
		if err != nil {
			return err
		}
		return d.Encode(out, v, opts...)
	}
}

var (
	allPrefixes = func(n int) string { return numbered(n, ` xmlns:p%[1]d="urn:%[1]d"`) }

	// multiplying are documents of a size in proportion to n, in which declarations could multiply.
	multiplying = map[string]func(n int) string{
		"a long namespace on many names": func(n int) string {
			return `<r xmlns:p="` + strings.Repeat("u", 10*n) + `">` + strings.Repeat(`<i p:k="p:v"><p:a/></i>`, n) + `</r>`
		},
		"a long default namespace": func(n int) string {
			return `<r xmlns="` + strings.Repeat("u", 10*n) + `">` + strings.Repeat(`<i><a/></i>`, n) + `</r>`
		},
		"many prefixes and many items": func(n int) string {
			return `<r` + allPrefixes(n) + `>` + numbered(n, `<i k="p%[1]d:v"><p%[1]d:a/></i>`) + `</r>`
		},
		"many prefixes on one tag": func(n int) string {
			return `<r` + allPrefixes(n) + `><i` + numbered(n, ` p%[1]d:k="p%[1]d:v"`) + `><a` + numbered(n, ` p%d:k=""`) + `/></i></r>`
		},
		"many prefixes in one text": func(n int) string {
			return `<r` + allPrefixes(n) + `><i><a>` + numbered(n, `p%d:v<b/>`) + `</a></i></r>`
		},
		"a prefix at each level": func(n int) string {
			return `<r><i>` + numbered(n, `<a xmlns:p%[1]d="urn:%[1]d" p%[1]d:k="">`) + strings.Repeat(`</a>`, n) + `</i></r>`
		},
	}

	passages = map[string]func(doc string, out io.Writer) error{
		"Tree":       passes(document),
		"Trees":      passes(x.Child("r", x.Many(x.Child("i", x.Tree)))),
		"InnerXML":   passes(x.Child("r", x.InnerXML)),
		"InnerXMLs":  passes(x.Child("r", x.Many(x.Child("i", x.InnerXML)))),
		"OtherAttrs": passes(x.Child("r", x.Many(x.Child("i", x.OtherAttrs)))),
	}
)

type counter struct{ bytes uint64 }

func (c *counter) Write(p []byte) (int, error) {
	c.bytes += uint64(len(p))
	return len(p), nil
}

// cost returns how many bytes a passage allocates and writes. It may stop at a limit.
func cost(t *testing.T, pass func(string, io.Writer) error, doc string) uint64 {
	var before, after runtime.MemStats
	var out counter
	runtime.ReadMemStats(&before)
	if err := pass(doc, &out); err != nil && !errors.Is(err, x.ErrLimit) {
		t.Fatal(err)
	}
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc + out.bytes
}

func TestDeclarationsDoNotMultiply(t *testing.T) {
	// What Limits.Expansion allows beyond a proportion, read and written and in growing buffers.
	const n, allowance = 300, 12 << 20
	for kind, generate := range multiplying {
		small, large := generate(n), generate(10*n)
		for name, pass := range passages {
			if a, b := cost(t, pass, small), cost(t, pass, large); b > 20*a+allowance {
				t.Errorf("%s through %s: %d bytes at n, %d at 10 n", kind, name, a, b)
			}
		}
	}
}

func TestCopiesOfALongNamespaceAreLimited(t *testing.T) {
	doc := `<r xmlns:p="` + strings.Repeat("u", 200_000) + `">` + strings.Repeat(`<i><p:a/></i>`, 20_000) + `</r>`
	for _, name := range []string{"InnerXML", "InnerXMLs", "Trees"} {
		fails(t, passages[name](doc, io.Discard), x.ErrLimit, "Expansion")
	}

	// The limit can be raised, and ordinary namespaces never meet it.
	fewer := doc[:len(doc)-19_900*len(`<i><p:a/></i>`)-len(`</r>`)] + `</r>`
	raised := x.Limit(x.Limits{Expansion: 1 << 30})
	ordinary := `<r xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">` + strings.Repeat(`<i><a/></i>`, 30_000) + `</r>`
	err := errors.Join(
		passes(x.Child("r", x.Many(x.Child("i", x.InnerXML))), raised)(fewer, io.Discard),
		passes(x.Child("r", x.Many(x.Child("i", x.Tree))), raised)(fewer, io.Discard),
		passages["InnerXML"](ordinary, io.Discard), passages["Trees"](ordinary, io.Discard))
	if err != nil {
		t.Error(err)
	}
}
