package lexical

import (
	"errors"
	"strings"
	"time"
)

// A layout is one layout of package time, and what it can hold.
type layout struct {
	text  string
	quick func(b []byte) (time.Time, verdict) // nil for most layouts

	// Package time takes a zone's name to mean whatever the machine's zone says, or else UTC. So the
	// name is cut out of the text and looked up here.
	hasName     bool
	beforeName  string
	withoutName string

	offsetUnit       int // the precision of a numeric offset in seconds, or 0 without one
	hasClock, hasDay bool
	hasMonth         bool
	minYear, maxYear int // both 0 without a year
	// holdsInstant is whether there is a whole date and the hour of the day.
	holdsInstant bool
	// saysUTC is whether the zone is literal text, as in "15:04Z".
	saysUTC bool
}

// nameMark stands for the zone's name in layout and text, and keeps its neighbors apart.
const nameMark = "\x00"

// newLayout learns what text can hold by writing times that differ in one respect.
func newLayout(text string) layout {
	l := layout{text: text, quick: quickParser(text)}
	write := func(year int, month time.Month, day int, clock time.Duration, name string, offset int) string {
		return time.Date(year, month, day, 0, 0, 0, 0, time.FixedZone(name, offset)).Add(clock).Format(text)
	}
	base := write(2001, 1, 1, 0, "AAA", hour)
	l.hasClock = base != write(2001, 1, 1, 24*time.Hour-1, "AAA", hour)
	for _, unit := range [...]int{hour, 60, 1} {
		if base != write(2001, 1, 1, 0, "AAA", hour+unit) {
			l.offsetUnit = unit
		}
	}
	l.hasName = base != write(2001, 1, 1, 0, "BBB", hour)
	if l.hasName {
		before, after, _ := strings.Cut(text, "MST")
		l.beforeName, l.withoutName = before, before+nameMark+after
	}
	// All of these days are Mondays.
	l.hasDay = base != write(2001, 1, 8, 0, "AAA", hour)
	l.hasMonth = base != write(2001, 10, 1, 0, "AAA", hour)
	if base != write(2401, 1, 1, 0, "AAA", hour) {
		l.minYear, l.maxYear = 0, 9999
	} else if base != write(2007, 1, 1, 0, "AAA", hour) {
		l.minYear, l.maxYear = 1969, 2068
	}
	hasHour := base != write(2001, 1, 1, time.Hour, "AAA", hour) && base != write(2001, 1, 1, 12*time.Hour, "AAA", hour)
	l.holdsInstant = l.maxYear != 0 && l.hasMonth && l.hasDay && hasHour
	l.saysUTC = l.hasClock && !l.hasZone() && (strings.HasSuffix(text, "Z") || strings.Contains(text, "UTC") || strings.Contains(text, "GMT"))
	return l
}

// parse reads b. If all that is wrong is an unknown zone, it returns that part of b.
func (l *layout) parse(b []byte) (t time.Time, unknownZone []byte, ok bool) {
	if l.quick != nil {
		if t, v := l.quick(b); v != undecided {
			return t, nil, v == fits
		}
	}
	if l.hasName {
		return l.parseNamed(b)
	}
	t, err := time.ParseInLocation(l.text, string(b), time.UTC)
	return t, nil, err == nil
}

func (l *layout) parseNamed(b []byte) (t time.Time, unknownZone []byte, ok bool) {
	// The name starts the text that is left over when the layout stops short of it.
	text := string(b)
	_, err := time.ParseInLocation(l.beforeName, text, time.UTC)
	leftover, ok := errors.AsType[*time.ParseError](err)
	if !ok || !strings.HasSuffix(text, leftover.ValueElem) {
		return time.Time{}, nil, false
	}
	start := len(b) - len(leftover.ValueElem)
	letters, number := splitZoneName(b[start:])
	end := start + len(letters) + len(number)
	if len(letters) > 0 && strings.HasPrefix(l.withoutName[len(l.beforeName)+len(nameMark):], "-07") {
		end = start + len(letters) // the number is the layout's own offset: "GMT-0700"
	}
	t, err = time.ParseInLocation(l.withoutName, text[:start]+nameMark+text[end:], time.UTC)
	if err != nil || start == end {
		return time.Time{}, nil, false
	}
	name := b[start:end]
	z, known := lookupZone(name)
	if l.offsetUnit != 0 {
		_, offset := t.Zone()
		if !known || z.offset != offset {
			z.location = time.FixedZone(string(name), offset)
		}
		return t.In(z.location), nil, true
	}
	if !known {
		return time.Time{}, name, false
	}
	return z.at(t.Unix(), int64(t.Nanosecond())), nil, true
}

func (l *layout) hasZone() bool { return l.offsetUnit != 0 || l.hasName }

// inWrittenZone returns t in the zone that it is written in. A layout that holds the instant must
// read back as it. One that does not is only a part of a wall clock, and the part that another
// field writes must be of the same one: t's own.
func (l *layout) inWrittenZone(t time.Time) time.Time {
	if l.holdsZone(t) {
		return t
	}
	if !l.holdsInstant {
		_, offset := t.Zone()
		if unnamed := t.In(FixedZone(offset)); l.holdsZone(unnamed) {
			return unnamed
		}
	}
	return t.UTC()
}

// holdsZone reports whether t may be written in its own zone.
func (l *layout) holdsZone(t time.Time) bool {
	name, offset := t.Zone()
	switch {
	case !l.hasZone():
		return !l.holdsInstant && !l.saysUTC
	case offset <= -secondsPerDay || offset >= secondsPerDay:
		return false
	case -60 < offset && offset < 0: // package time writes these with a plus sign
		return false
	case l.offsetUnit != 0:
		letters, number := splitZoneName([]byte(name))
		return offset%l.offsetUnit == 0 && (!l.hasName || len(letters)+len(number) == len(name))
	case name == "": // written as -0700
		return offset%60 == 0
	}
	z, known := standardZone([]byte(name))
	return known && z.offset == offset
}

func (l *layout) holdsYear(t time.Time) bool {
	// The seconds come first because Year overflows where an int has 32 bits.
	return l.maxYear == 0 ||
		minSecond <= t.Unix() && t.Unix() <= maxSecond && l.minYear <= t.Year() && t.Year() <= l.maxYear
}

// readsBack guards against layouts whose fields run together, such as "200612" for 11 January.
func (l *layout) readsBack(text []byte, t time.Time) bool {
	if l.quick != nil {
		return true
	}
	back, _, ok := l.parse(text)
	_, offset := t.Zone()
	_, backOffset := back.Zone()
	switch {
	case !ok || l.hasZone() && backOffset != offset:
		return false
	case l.hasMonth && l.hasDay: // without a year, a day of the year may move with the leap day
		return back.YearDay() == t.YearDay() && l.maxYear == 0 || back.Month() == t.Month() && back.Day() == t.Day()
	}
	return true
}
