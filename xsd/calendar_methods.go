package xsd

import "github.com/xmlcomb/x/internal/lexical"

// Each calendar type is some of the fields of a DateTime, and its methods hand over to its form.

// String returns text such as 2026-06-06T09:30:00Z.
func (d DateTime) String() string { return stringOf(&d) }

// MarshalText returns what String does, or an error if the fields are not valid.
func (d DateTime) MarshalText() ([]byte, error) { return d.appendText(nil) }

// UnmarshalText reads XML Schema's dateTime.
func (d *DateTime) UnmarshalText(text []byte) error { return quoted(text, d.parse(lexical.Trim(text))) }

// Equal reports whether both start at the same instant, or have no zone and the same fields.
func (d DateTime) Equal(other DateTime) bool {
	return dateTimeForm.compare(d.get(), other.get()) == equal
}

func (d *DateTime) appendText(dst []byte) ([]byte, error) { return dateTimeForm.append(dst, d.get()) }
func (d *DateTime) get() DateTime                         { return *d }
func (d *DateTime) set(all DateTime)                      { *d = all }

// String returns text such as 2026-06-06.
func (d Date) String() string { return stringOf(&d) }

// MarshalText returns what String does, or an error if the fields are not valid.
func (d Date) MarshalText() ([]byte, error) { return d.appendText(nil) }

// UnmarshalText reads XML Schema's date.
func (d *Date) UnmarshalText(text []byte) error { return quoted(text, d.parse(lexical.Trim(text))) }

// Equal reports whether both start at the same instant, or have no zone and the same fields.
func (d Date) Equal(other Date) bool { return dateForm.compare(d.get(), other.get()) == equal }

func (d *Date) appendText(dst []byte) ([]byte, error) { return dateForm.append(dst, d.get()) }
func (d *Date) get() DateTime {
	return DateTime{Year: d.Year, Month: d.Month, Day: d.Day, Zone: d.Zone}
}
func (d *Date) set(all DateTime) {
	*d = Date{Year: all.Year, Month: all.Month, Day: all.Day, Zone: all.Zone}
}

// String returns text such as 09:30:00.
func (t Time) String() string { return stringOf(&t) }

// MarshalText returns what String does, or an error if the fields are not valid.
func (t Time) MarshalText() ([]byte, error) { return t.appendText(nil) }

// UnmarshalText reads XML Schema's time.
func (t *Time) UnmarshalText(text []byte) error { return quoted(text, t.parse(lexical.Trim(text))) }

// Equal reports whether both start at the same instant, or have no zone and the same fields.
func (t Time) Equal(other Time) bool { return timeForm.compare(t.get(), other.get()) == equal }

func (t *Time) appendText(dst []byte) ([]byte, error) { return timeForm.append(dst, t.get()) }
func (t *Time) parse(text []byte) error               { return timeForm.parse(t, text) }
func (t *Time) get() DateTime {
	return DateTime{Hour: t.Hour, Minute: t.Minute, Second: t.Second, Nanosecond: t.Nanosecond, fraction: t.fraction, Zone: t.Zone}
}
func (t *Time) set(all DateTime) {
	*t = Time{Hour: all.Hour, Minute: all.Minute, Second: all.Second, Nanosecond: all.Nanosecond, fraction: all.fraction, Zone: all.Zone}
}

// String returns text such as 2026-06.
func (g GYearMonth) String() string { return stringOf(&g) }

// MarshalText returns what String does, or an error if the fields are not valid.
func (g GYearMonth) MarshalText() ([]byte, error) { return g.appendText(nil) }

// UnmarshalText reads XML Schema's gYearMonth.
func (g *GYearMonth) UnmarshalText(text []byte) error {
	return quoted(text, g.parse(lexical.Trim(text)))
}

// Equal reports whether both start at the same instant, or have no zone and the same fields.
func (g GYearMonth) Equal(other GYearMonth) bool {
	return gYearMonthForm.compare(g.get(), other.get()) == equal
}

func (g *GYearMonth) appendText(dst []byte) ([]byte, error) {
	return gYearMonthForm.append(dst, g.get())
}
func (g *GYearMonth) parse(text []byte) error { return gYearMonthForm.parse(g, text) }
func (g *GYearMonth) get() DateTime           { return DateTime{Year: g.Year, Month: g.Month, Zone: g.Zone} }
func (g *GYearMonth) set(all DateTime) {
	*g = GYearMonth{Year: all.Year, Month: all.Month, Zone: all.Zone}
}

// String returns text such as 2026.
func (g GYear) String() string { return stringOf(&g) }

// MarshalText returns what String does, or an error if the fields are not valid.
func (g GYear) MarshalText() ([]byte, error) { return g.appendText(nil) }

// UnmarshalText reads XML Schema's gYear.
func (g *GYear) UnmarshalText(text []byte) error { return quoted(text, g.parse(lexical.Trim(text))) }

// Equal reports whether both start at the same instant, or have no zone and the same fields.
func (g GYear) Equal(other GYear) bool { return gYearForm.compare(g.get(), other.get()) == equal }

func (g *GYear) appendText(dst []byte) ([]byte, error) { return gYearForm.append(dst, g.get()) }
func (g *GYear) parse(text []byte) error               { return gYearForm.parse(g, text) }
func (g *GYear) get() DateTime                         { return DateTime{Year: g.Year, Zone: g.Zone} }
func (g *GYear) set(all DateTime)                      { *g = GYear{Year: all.Year, Zone: all.Zone} }

// String returns text such as --06-06.
func (g GMonthDay) String() string { return stringOf(&g) }

// MarshalText returns what String does, or an error if the fields are not valid.
func (g GMonthDay) MarshalText() ([]byte, error) { return g.appendText(nil) }

// UnmarshalText reads XML Schema's gMonthDay.
func (g *GMonthDay) UnmarshalText(text []byte) error {
	return quoted(text, g.parse(lexical.Trim(text)))
}

// Equal reports whether both start at the same instant, or have no zone and the same fields.
func (g GMonthDay) Equal(other GMonthDay) bool {
	return gMonthDayForm.compare(g.get(), other.get()) == equal
}

func (g *GMonthDay) appendText(dst []byte) ([]byte, error) { return gMonthDayForm.append(dst, g.get()) }
func (g *GMonthDay) parse(text []byte) error               { return gMonthDayForm.parse(g, text) }
func (g *GMonthDay) get() DateTime                         { return DateTime{Month: g.Month, Day: g.Day, Zone: g.Zone} }
func (g *GMonthDay) set(all DateTime)                      { *g = GMonthDay{Month: all.Month, Day: all.Day, Zone: all.Zone} }

// String returns text such as --06.
func (g GMonth) String() string { return stringOf(&g) }

// MarshalText returns what String does, or an error if the fields are not valid.
func (g GMonth) MarshalText() ([]byte, error) { return g.appendText(nil) }

// UnmarshalText reads XML Schema's gMonth.
func (g *GMonth) UnmarshalText(text []byte) error { return quoted(text, g.parse(lexical.Trim(text))) }

// Equal reports whether both start at the same instant, or have no zone and the same fields.
func (g GMonth) Equal(other GMonth) bool { return gMonthForm.compare(g.get(), other.get()) == equal }

func (g *GMonth) appendText(dst []byte) ([]byte, error) { return gMonthForm.append(dst, g.get()) }
func (g *GMonth) parse(text []byte) error               { return gMonthForm.parse(g, text) }
func (g *GMonth) get() DateTime                         { return DateTime{Month: g.Month, Zone: g.Zone} }
func (g *GMonth) set(all DateTime)                      { *g = GMonth{Month: all.Month, Zone: all.Zone} }

// String returns text such as ---06.
func (g GDay) String() string { return stringOf(&g) }

// MarshalText returns what String does, or an error if the fields are not valid.
func (g GDay) MarshalText() ([]byte, error) { return g.appendText(nil) }

// UnmarshalText reads XML Schema's gDay.
func (g *GDay) UnmarshalText(text []byte) error { return quoted(text, g.parse(lexical.Trim(text))) }

// Equal reports whether both start at the same instant, or have no zone and the same fields.
func (g GDay) Equal(other GDay) bool { return gDayForm.compare(g.get(), other.get()) == equal }

func (g *GDay) appendText(dst []byte) ([]byte, error) { return gDayForm.append(dst, g.get()) }
func (g *GDay) parse(text []byte) error               { return gDayForm.parse(g, text) }
func (g *GDay) get() DateTime                         { return DateTime{Day: g.Day, Zone: g.Zone} }
func (g *GDay) set(all DateTime)                      { *g = GDay{Day: all.Day, Zone: all.Zone} }
