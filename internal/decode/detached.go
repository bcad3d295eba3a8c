package decode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// DetachedText reads text by the scalar n with no document around it, so no prefix is declared.
// Its error is that of shape.Reading's Scalar.
func DetachedText(n *shape.Node, dst unsafe.Pointer, text []byte) error {
	var o Options
	m := newMachine(scan.NewString("", &o.Options), &o)
	err := (*reading)(m).Scalar(n, dst, text)
	m.release()
	return err
}
