package x

import (
	"encoding"
	"encoding/xml"
	"slices"
	"strings"
	"time"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/shape"
)

// Scalars describe an element's text or an attribute's value. Text, CDATA and references join
// into one value. All but String ignore surrounding white space.
var (
	// String is the text exactly.
	String Decoder[string] = theString
	// Trimmed is the text without surrounding white space.
	Trimmed Decoder[string] = theTrimmed
	// Collapsed is Trimmed with each inner run of white space made one space.
	Collapsed Decoder[string] = theCollapsed
	// Bool reads true, false, 1 and 0, in any letter case.
	Bool Decoder[bool] = theBool
	// Int is a decimal int; see [Integer].
	Int Decoder[int] = Integer[int]()
	// Int64 is a decimal int64; see [Integer].
	Int64 Decoder[int64] = Integer[int64]()
	// Float64 is a float64; see [Float].
	Float64 Decoder[float64] = Float[float64]()
	// DateTime is XML Schema's dateTime, 2006-01-02T15:04:05.999Z. With no zone it is UTC;
	// see [InZone]. It also reads offsets spelled +0100 and +01.
	DateTime Decoder[time.Time] = theDateTime
	// Date is XML Schema's date, 2006-01-02, as the midnight that starts it. With no zone it is UTC.
	// It writes the date that a time has in its own zone, and drops the clock.
	Date Decoder[time.Time] = theDate
	// Duration is XML Schema's duration, P1DT2H30M. Years and months, which have no fixed length, are errors.
	Duration Decoder[time.Duration] = theDuration
	// Base64 is bytes in base 64. It reads with white space anywhere, and without padding.
	Base64 Decoder[[]byte] = theBase64
	// Hex is bytes in hexadecimal.
	Hex Decoder[[]byte] = theHex
	// QName is a name such as xsd:string, with its prefix resolved to a namespace.
	QName Decoder[xml.Name] = theQName
)

// These have names of their own so that the documentation shows nothing internal.
var (
	theString    = Decoder[string]{builtin(shape.String, (*string)(nil))}
	theTrimmed   = Decoder[string]{builtin(shape.Trimmed, (*string)(nil))}
	theCollapsed = Decoder[string]{builtin(shape.Collapsed, (*string)(nil))}
	theBool      = Decoder[bool]{builtin(shape.Bool, (*bool)(nil))}
	theDateTime  = Decoder[time.Time]{builtin(shape.DateTime, (*time.Time)(nil))}
	theDate      = describe[time.Time](shape.ScalarOf(shape.Scalar{Lossy: true, Detail: inZone(dateIn)}, lexical.ParseDate, lexical.AppendDate))
	theDuration  = describe[time.Duration](shape.ScalarOf(shape.Scalar{}, lexical.ParseDuration, infallible(lexical.AppendDuration)))
	theBase64    = describe[[]byte](shape.ScalarOf(shape.Scalar{ReadsEmpty: true}, lexical.ParseBase64, infallible(lexical.AppendBase64)))
	theHex       = describe[[]byte](shape.ScalarOf(shape.Scalar{ReadsEmpty: true}, lexical.ParseHex, infallible(lexical.AppendHex)))
	theQName     = Decoder[xml.Name]{builtin(shape.QName, (*xml.Name)(nil))}
)

func builtin(form shape.Form, t nilPointer) *description {
	return describing(shape.Builtin(form, typeOf(t)))
}

func infallible[T any](format func([]byte, T) []byte) func([]byte, T) ([]byte, error) {
	return func(dst []byte, v T) ([]byte, error) { return format(dst, v), nil }
}

// Integer is a decimal integer of any type: "010" is ten, and overflow is an error.
func Integer[T ~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr]() Decoder[T] {
	if ^T(0) < 0 {
		return Decoder[T]{builtin(shape.Int, (*T)(nil))}
	}
	return Decoder[T]{builtin(shape.Uint, (*T)(nil))}
}

// Float is a floating-point number of any type, INF, -INF and NaN included. It writes the
// shortest text that reads back, as a plain decimal from 1e-7 up to 1e21.
func Float[T ~float32 | ~float64]() Decoder[T] { return Decoder[T]{builtin(shape.Float, (*T)(nil))} }

// Time is a time in any of the layouts of package time, and is written in the first.
// With no zone it is UTC; see [InZone]. Zone names with one meaning (GMT, EST, CET, JST…) have their
// real offsets on every machine; others, such as IST, are errors. An offset that ends a layout is read
// with or without its colon.
//
// A layout with a whole date and the hour writes UTC where it cannot hold a time's zone, so that
// the instant reads back. Any other, such as [time.DateOnly] or [time.TimeOnly], writes what the
// time's own clock and calendar show.
func Time(layouts ...string) Decoder[time.Time] {
	if len(layouts) == 0 {
		return Decoder[time.Time]{faulty(typeOf((*time.Time)(nil)), "Time needs a layout (DateTime reads XML Schema's form)")}
	}
	for _, layout := range layouts {
		if (time.Time{}).Format(layout) == time.Date(1999, 12, 31, 23, 59, 58, 0, time.UTC).Format(layout) {
			return Decoder[time.Time]{faulty(typeOf((*time.Time)(nil)), `Time: %q is not a layout of package time, such as "2006-01-02 15:04"`, layout)}
		}
	}
	layouts = slices.Clone(layouts)
	compiled := lexical.NewLayouts(layouts)
	s := shape.Scalar{Identity: "Time\x00" + strings.Join(layouts, "\x00"), Lossy: true, ReadsEmpty: slices.Contains(layouts, "")}
	s.Detail = inZone(func(zone *time.Location) shape.Node { return layoutsIn(s, compiled, zone) })
	return describe[time.Time](shape.ScalarOf(s, compiled.Parse, compiled.Append))
}

// Enum is one of the keys of values. A value that has several is written as the first in sorted order.
func Enum[T comparable](values map[string]T) Decoder[T] { return describe[T](shape.EnumOf(values)) }

// List is text split at white space, each item read by the scalar d.
//
//go:noinline
func List[T any](d Decoder[T]) Decoder[[]T] { return Decoder[[]T]{d.d.or((*T)(nil)).listed()} }

// Textual is a type that implements [encoding.TextUnmarshaler] and, if it is to be written,
// [encoding.TextMarshaler]. Only T is given: x.Textual[netip.Addr]().
func Textual[T any, P interface {
	*T
	encoding.TextUnmarshaler
}]() Decoder[T] {
	return describe[T](shape.TextualOf[T, P]())
}
