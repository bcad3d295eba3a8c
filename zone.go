package x

import (
	"fmt"
	"time"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/shape"
)

// InZone says which zone a time without one is in, where [DateTime], [Date] or [Time] would take
// UTC. A time that states its zone keeps it. Layouts without a zone, and Date, write what the clocks of
// this zone show; DateTime always writes an offset.
//
// A time that the zone's clocks skip is an error. One that they show twice is read as the first,
// so the second cannot be written without an offset.
func InZone(zone *time.Location, d Decoder[time.Time]) Decoder[time.Time] {
	n := d.d.or((*time.Time)(nil)).node
	if zone == nil {
		return describe[time.Time](shape.Fault(n.Type, "InZone is given a nil zone"))
	}
	return describe[time.Time](rezoned(n, zone))
}

// inZone is the Detail of a time's scalar: it makes the same scalar for another zone.
type inZone func(zone *time.Location) shape.Node

// rezoned returns n with the time at its heart in another zone.
func rezoned(n shape.Node, zone *time.Location) shape.Node {
	switch {
	case n.Kind == shape.Faulty:
		return n
	case n.Is(shape.DateTime):
		return dateTimeIn(zone)
	case n.Kind == shape.Atomic:
		if remake, ok := n.Scalar.Detail.(inZone); ok {
			return remake(zone)
		}
	case n.Kind != shape.Recursive && n.Inner != nil:
		inner := rezoned(*n.Inner, zone)
		n.Inner = &inner
		return n
	}
	return shape.Fault(n.Type, "InZone must be around DateTime, Date or Time (and inside any OneOf or xsd.Restrict)")
}

// zoned returns s with an identity for the zone. The address tells apart zones of one name, and
// cannot be reused while a plan that has this identity holds the zone.
func zoned(s shape.Scalar, zone *time.Location, remake inZone) shape.Scalar {
	s.Identity = fmt.Sprintf("InZone %p %s", zone, s.Identity)
	s.Detail = remake
	return s
}

func dateTimeIn(zone *time.Location) shape.Node {
	parse := func(text []byte) (time.Time, error) { return lexical.ParseDateTimeIn(text, zone) }
	return shape.ScalarOf(zoned(shape.Scalar{Identity: "DateTime", Lossy: true}, zone, dateTimeIn), parse, lexical.AppendDateTime)
}

func dateIn(zone *time.Location) shape.Node {
	parse := func(text []byte) (time.Time, error) { return lexical.ParseDateIn(text, zone) }
	format := func(dst []byte, t time.Time) ([]byte, error) { return lexical.AppendDateIn(dst, t, zone) }
	return shape.ScalarOf(zoned(shape.Scalar{Identity: "Date", Lossy: true}, zone, dateIn), parse, format)
}

// layoutsIn takes the scalar of the layouts in no zone.
func layoutsIn(s shape.Scalar, layouts *lexical.Layouts, zone *time.Location) shape.Node {
	remake := func(other *time.Location) shape.Node { return layoutsIn(s, layouts, other) }
	local := layouts.In(zone)
	return shape.ScalarOf(zoned(s, zone, remake), local.Parse, local.Append)
}
