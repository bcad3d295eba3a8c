package xsd

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/xmlcomb/x/internal/lexical"
)

// A form is the fields of a DateTime that one calendar type has.
type form struct {
	name                    string
	year, month, day, clock bool
	// lead stands where the year would.
	lead      string
	errSyntax error
}

var (
	dateTimeForm = &form{name: "dateTime", year: true, month: true, day: true, clock: true,
		errSyntax: errors.New("is not a dateTime such as 2006-01-02T15:04:05Z")}
	dateForm       = &form{name: "date", year: true, month: true, day: true, errSyntax: errors.New("is not a date such as 2006-01-02")}
	timeForm       = &form{name: "time", clock: true, errSyntax: errors.New("is not a time such as 15:04:05")}
	gYearMonthForm = &form{name: "gYearMonth", year: true, month: true, errSyntax: errors.New("is not a year and month such as 2006-01")}
	gYearForm      = &form{name: "gYear", year: true, errSyntax: errors.New("is not a year such as 2006")}
	gMonthDayForm  = &form{name: "gMonthDay", month: true, day: true, lead: "-", errSyntax: errors.New("is not a month and day such as --01-02")}
	gMonthForm     = &form{name: "gMonth", month: true, lead: "-", errSyntax: errors.New("is not a month such as --01")}
	gDayForm       = &form{name: "gDay", day: true, lead: "--", errSyntax: errors.New("is not a day such as ---02")}

	errYear   = errors.New("has a year that is 0 or has more than nine digits")
	errDay    = errors.New("names a month or day that does not exist")
	errClock  = errors.New("names a time of day that does not exist")
	errOffset = errors.New("has a zone offset that is not whole minutes between -14:00 and +14:00")

	// These equal UTC, and are zones of their own so that they are written as they were read.
	plusZero, minusZero = time.FixedZone("+00:00", 0), time.FixedZone("-00:00", 0)
)

const (
	largestYear = 999_999_999
	// leapYear stands in for a missing year, so that 29 February exists.
	leapYear = 2000
)

// calendar is a pointer to a value of a calendar type.
type calendar interface {
	textual
	get() DateTime
	set(DateTime)
}

// parse takes a short cut for the usual dateTime, whose first 19 bytes have fixed places.
// It leaves all else, and every error, to the form.
func (d *DateTime) parse(text []byte) error {
	const dateEnd, clockEnd = len("2006-01-02"), len("2006-01-02T15:04:05")
	year, month, day, isDate := lexical.CutPlainDate(text)
	if !isDate || year == 0 || len(text) < clockEnd || text[dateEnd] != 'T' {
		return dateTimeForm.parse(d, text)
	}
	hour, minute, second, isClock := lexical.CutPlainClock(text[dateEnd+1:])
	in := fieldReader{text: text, pos: clockEnd}
	nanoseconds, fraction := in.fraction()
	zone, offset := in.zone()
	if !isClock || !in.isDone() || !lexical.IsSchemaOffset(offset) {
		return dateTimeForm.parse(d, text)
	}
	d.Year, d.Month, d.Day = year, time.Month(month), day
	d.Hour, d.Minute, d.Second, d.Nanosecond = hour, minute, second, nanoseconds
	d.Zone, d.fraction = zone, fraction
	return nil
}

// parse takes the same short cut for a date with no zone.
func (d *Date) parse(text []byte) error {
	year, month, day, isDate := lexical.CutPlainDate(text)
	if !isDate || year == 0 || len(text) > len("2006-01-02") {
		return dateForm.parse(d, text)
	}
	*d = Date{Year: year, Month: time.Month(month), Day: day}
	return nil
}

// dateTime ::= '-'? yyyy '-' mm '-' dd 'T' hh ':' mm ':' ss ('.' s+)? ('Z' | ('+' | '-') hh ':' mm)?
func (f *form) parse(dst calendar, text []byte) error {
	var d DateTime
	in := fieldReader{text: text}
	if f.year {
		d.Year = in.year()
	} else {
		in.expect(f.lead)
	}
	if f.month {
		d.Month = time.Month(in.field('-'))
	}
	if f.day {
		d.Day = in.field('-')
	}
	if f.clock {
		if f.day {
			in.expect("T")
		}
		d.Hour = in.twoDigits()
		d.Minute = in.field(':')
		d.Second = in.field(':')
		d.Nanosecond, d.fraction = in.fraction()
	}
	zone, offset := in.zone()
	switch {
	case !in.isDone():
		return f.errSyntax
	case !lexical.IsSchemaOffset(offset):
		return errOffset
	}
	if err := f.check(&d); err != nil {
		return err
	}
	d.Zone = zone
	dst.set(d)
	return nil
}

// check returns a predicate if the fields name no real date or time.
func (f *form) check(d *DateTime) error {
	year, month, day := f.dateOf(d)
	endsDay := d.Hour == 24 && d.Minute|d.Second|d.Nanosecond == 0 && strings.Trim(d.fraction.finer, "0") == ""
	switch {
	case year == 0 || year < -largestYear || year > largestYear:
		return errYear
	case !lexical.DateExists(year, int(month), day):
		return errDay
	case uint(d.Hour) > 23 && !endsDay || uint(d.Minute) > 59 || uint(d.Second) > 59 || uint(d.Nanosecond) >= 1e9:
		return errClock
	}
	return nil
}

// dateOf returns the date of d, with stand-ins for the fields that the form lacks.
func (f *form) dateOf(d *DateTime) (year int, month time.Month, day int) {
	year, month, day = leapYear, time.January, 1
	if f.year {
		year = d.Year
	}
	if f.month {
		month = d.Month
	}
	if f.day {
		day = d.Day
	}
	return year, month, day
}

// start returns the instant at which d starts, which is in UTC if d has no zone.
func (f *form) start(d DateTime) time.Time {
	d.Year, d.Month, d.Day = f.dateOf(&d)
	if !f.day && d.Hour == 24 {
		d.Hour = 0
	}
	return d.Time(time.UTC)
}

// compare is XML Schema's order, in which a value without a zone may be in any.
func (f *form) compare(a, b DateTime) order {
	s, t := f.start(a), f.start(b)
	if (a.Zone == nil) != (b.Zone == nil) && s.Sub(t).Abs() <= 14*time.Hour {
		return unordered
	}
	return orderOf(cmp.Or(s.Compare(t), strings.Compare(a.fraction.significant(), b.fraction.significant())))
}

func (f *form) append(dst []byte, d DateTime) ([]byte, error) {
	out := append(dst, f.lead...)
	if f.year {
		if d.Year < 0 {
			out = append(out, '-')
		}
		out = appendPadded(out, max(d.Year, -d.Year), 4)
	}
	if f.month {
		out = appendPadded(append(out, '-'), int(d.Month), 2)
	}
	if f.day {
		out = appendPadded(append(out, '-'), d.Day, 2)
	}
	if f.clock {
		if f.day {
			out = append(out, 'T')
		}
		out = appendPadded(out, d.Hour, 2)
		out = appendPadded(append(out, ':'), d.Minute, 2)
		out = appendPadded(append(out, ':'), d.Second, 2)
		out = d.fraction.append(out, d.Nanosecond)
	}
	err := f.check(&d)
	if err == nil {
		out, err = f.appendZone(out, &d)
	}
	switch {
	case err == nil:
		return out, nil
	case d == DateTime{}:
		return dst, fmt.Errorf("the zero value is no %s (one that may be absent needs a pointer)", f.name)
	}
	return dst, fmt.Errorf("the %s %s %w", f.name, out[len(dst):], err)
}

var (
	errSkipped     = errors.New("is a time that the clocks of its Zone skip")
	errVaryingZone = errors.New("has no year to find the offset of its Zone by (time.FixedZone needs none)")
)

func (f *form) appendZone(dst []byte, d *DateTime) ([]byte, error) {
	switch d.Zone {
	case nil:
		return dst, nil
	case time.UTC:
		return append(dst, 'Z'), nil
	case minusZero:
		return append(dst, "-00:00"...), nil
	}
	t := f.start(*d)
	_, offset := t.Zone()
	from, until := t.ZoneBounds()
	isFixed := from.IsZero() && until.IsZero()
	switch {
	case !lexical.IsSchemaOffset(offset):
		return dst, errOffset
	case !f.year && !isFixed:
		return dst, errVaryingZone
	case f.clock && (t.Hour() != d.Hour%24 || t.Minute() != d.Minute):
		return dst, errSkipped
	}
	return lexical.AppendOffset(dst, offset), nil
}

func appendPadded(dst []byte, n, width int) []byte {
	for ; width > 1 && uint64(n) < powersOfTen[width-1]; width-- {
		dst = append(dst, '0')
	}
	return lexical.AppendInt(dst, int64(n))
}
