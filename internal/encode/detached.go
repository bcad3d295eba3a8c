package encode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

// AppendDetachedText is shape.Writing's AppendScalar with no document around the text.
func AppendDetachedText(dst []byte, n *shape.Node, src unsafe.Pointer) ([]byte, error) {
	w := NewWriter(nil, nil, new(Options))
	dst, err := (*writing)(w).AppendScalar(dst, n, src)
	w.release()
	return dst, err
}

// IsTurnedDown reports whether an error of AppendScalar only says that the value is for another alternative.
func IsTurnedDown(err error) bool { return err == errUnfit }
