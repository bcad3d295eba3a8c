package derive

import (
	"reflect"
	"slices"

	"github.com/xmlcomb/x/internal/shape"
)

// A type that writes itself but has no method to read is read by its fields, at full speed. Its
// method knows nothing of Use, Style or the rules for untagged fields, so those must not apply
// on reading either. An exact deriver describes such a type as encoding/xml reads it. Where it
// cannot, it fails, and encoding/xml itself does the reading.

// exactly returns a description that writes as written does. It reads as what describe makes
// with the exact deriver or, if that fails, as written too.
func (d *deriver) exactly(written *shape.Node, describe func(exact *deriver) *shape.Node) *shape.Node {
	if d.twin == nil {
		d.twin = &deriver{known: make(map[usage]*knot), exact: true}
	}
	read := describe(d.twin)
	if d.twin.fault != "" {
		// It remembers descriptions that have the fault in them.
		d.twin = nil
		return written
	}
	return split(read, written)
}

// inexact fails on a type that Auto reads in a way of its own.
func (d *deriver) inexact(t reflect.Type) *shape.Node {
	return d.fail(t, "Auto and encoding/xml read %s differently", t)
}

// needExact fails on a struct in which two fields fit one name, which Auto gives to the more exact.
func (d *deriver) needExact(fields []*member) {
	for _, m := range fields {
		_, declares := m.declares()
		if !m.hidden && slices.ContainsFunc(fields, func(other *member) bool {
			overlaps := other.mode == m.mode && other.space == "" && m.space != "" && other.firstName() == m.firstName()
			return !other.hidden && (overlaps || declares && other.mode == asAnyAttr)
		}) {
			d.inexact(m.Type)
		}
	}
}

// firstName returns the name of the attribute, child or outermost wrapper that a field takes.
func (t *tag) firstName() string {
	if len(t.parents) > 0 {
		return t.parents[0]
	}
	return t.name
}
