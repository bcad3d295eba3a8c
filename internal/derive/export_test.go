package derive

import (
	"reflect"

	"github.com/xmlcomb/x/internal/shape"
)

// DescribeExactly returns how the struct t would be read if it had a MarshalXML, or nil if encoding/xml would read it.
func DescribeExactly(t reflect.Type) *shape.Node {
	return new(deriver).exactly(nil, func(exact *deriver) *shape.Node { return exact.inside(usage{Type: t, tagged: true}) })
}
