package decode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// DetachedText reads text by the scalar n with no document around it, so no prefix is declared.
// Its error is that of shape.Reading's Scalar.
func DetachedText(n *shape.Node, dst unsafe.Pointer, text []byte) error {
	return readDetached(n, dst, text, Options{})
}

// ReadsAs reports whether DetachedText would succeed if every prefix were declared.
func ReadsAs(n *shape.Node, dst unsafe.Pointer, text []byte) bool {
	return readDetached(n, dst, text, Options{Options: scan.Options{Mode: scan.Lenient}}) == nil
}

func readDetached(n *shape.Node, dst unsafe.Pointer, text []byte, o Options) error {
	m := newMachine(scan.NewString("", &o.Options), &o)
	err := (*reading)(m).Scalar(n, dst, text)
	m.release()
	return err
}
