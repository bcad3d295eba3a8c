package decode_test

import (
	"encoding/xml"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/xmlcomb/x"
)

func TestNameInMixedTextIgnoresTheNextChildsDeclarations(t *testing.T) {
	d := x.Child("r", x.Many(x.OneOf(x.As[any](x.QName), x.As[any](x.Child("{*}a", x.Int)))))
	got, err := d.DecodeString(`<r xmlns:p="urn:outer">n<a xmlns="urn:inner">1</a>p:n<a xmlns:p="urn:inner">2</a></r>`)
	want := []any{xml.Name{Local: "n"}, 1, xml.Name{Space: "urn:outer", Local: "n"}, 2}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("error %v, diff:\n%s", err, diff)
	}
}
