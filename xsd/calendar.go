package xsd

import (
	"cmp"
	"time"

	"github.com/xmlcomb/x/internal/lexical"
)

// DateTime is a date and a time of day, with or without a zone: 2026-06-06T09:30:00.250+02:00.
//
// Like the other calendar types, it is written as it was read: with the same zone or none, the same
// digits in its fraction, and 24:00:00 if that was there. Fields that name no real date or time are
// an error when written. Use Equal to compare: a value with a zone never equals one without.
type DateTime struct {
	// Year is never 0, and has at most nine digits.
	Year                             int
	Month                            time.Month
	Day                              int
	Hour, Minute, Second, Nanosecond int
	// Zone is nil if there is none. It is written as the offset that it has at this date and time.
	Zone *time.Location

	fraction fraction
}

// Date is a day, with or without a zone: 2026-06-06. Its fields are those of [DateTime].
type Date struct {
	Year  int
	Month time.Month
	Day   int
	Zone  *time.Location
}

// Time is a time of day, with or without a zone: 09:30:00. Its fields are those of [DateTime].
// With no date to go by, the Zone must have a fixed offset.
type Time struct {
	Hour, Minute, Second, Nanosecond int
	Zone                             *time.Location

	fraction fraction
}

// GYearMonth is a month of a year, with or without a zone: 2026-06.
type GYearMonth struct {
	Year  int
	Month time.Month
	Zone  *time.Location
}

// GYear is a year, with or without a zone: 2026.
type GYear struct {
	Year int
	Zone *time.Location
}

// GMonthDay is a day of every year, with or without a zone: --06-06.
type GMonthDay struct {
	Month time.Month
	Day   int
	Zone  *time.Location
}

// GMonth is a month of every year, with or without a zone: --06.
type GMonth struct {
	Month time.Month
	Zone  *time.Location
}

// GDay is a day of every month, with or without a zone: ---06.
type GDay struct {
	Day  int
	Zone *time.Location
}

// DateTimeOf returns t with its offset as the zone, or in UTC if XML Schema cannot spell that offset.
func DateTimeOf(t time.Time) DateTime {
	_, offset := t.Zone()
	if !lexical.IsSchemaOffset(offset) {
		offset = 0
	}
	t = t.In(lexical.FixedZone(offset))
	d := DateTime{Nanosecond: t.Nanosecond(), Zone: t.Location()}
	d.Year, d.Month, d.Day = t.Date()
	d.Hour, d.Minute, d.Second = t.Clock()
	return d
}

// DateOf returns the date that t has in its own zone. The result has no zone.
func DateOf(t time.Time) Date {
	year, month, day := t.Date()
	return Date{Year: year, Month: month, Day: day}
}

// TimeOf returns the time of day of [DateTimeOf], with its zone.
func TimeOf(t time.Time) Time {
	var clock Time
	clock.set(DateTimeOf(t))
	return clock
}

// Time returns the instant. If d has no zone it is taken to be in assumed, and nil means UTC.
func (d DateTime) Time(assumed *time.Location) time.Time {
	zone := cmp.Or(d.Zone, assumed, time.UTC)
	wall := time.Date(d.Year, d.Month, d.Day, d.Hour, d.Minute, d.Second, d.Nanosecond, time.UTC)
	t, _ := lexical.AtWallClock(wall, zone)
	return t
}

// Time returns the instant at which the day starts, as [DateTime.Time] does.
func (d Date) Time(assumed *time.Location) time.Time { return d.get().Time(assumed) }

// At joins the date and a time of day. The zone is the time's or, if that has none, the date's.
func (d Date) At(t Time) DateTime {
	joined := t.get()
	joined.Year, joined.Month, joined.Day = d.Year, d.Month, d.Day
	joined.Zone = cmp.Or(t.Zone, d.Zone)
	return joined
}
