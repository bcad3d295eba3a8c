package decode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// ReadsAs reads text by a scalar, outside any document, and reports whether it could.
// Any prefix counts as declared.
func ReadsAs(n *shape.Node, dst unsafe.Pointer, text []byte) bool {
	o := Options{Options: scan.Options{Mode: scan.Lenient}}
	m := newMachine(scan.NewString("", &o.Options), &o)
	err := m.scalar(n, dst, text, 0)
	m.release()
	return err == nil
}
