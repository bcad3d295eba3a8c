package lexical

import (
	"errors"
	"time"
)

var (
	errDateTime  = errors.New("is not a date and time such as 2006-01-02T15:04:05Z")
	errDate      = errors.New("is not a date such as 2006-01-02")
	errNoSuchDay = errors.New("names a day that does not exist")
	errClock     = errors.New("names a time of day that does not exist")
	errOffset    = errors.New("has a zone offset that is not between -14:00 and +14:00")
	errYearRange = errors.New("has a year of more than nine digits")

	errWriteYear   = errors.New("a year of more than nine digits cannot be written")
	errWriteOffset = errors.New("a date cannot hold a zone offset that has seconds or exceeds 14 hours; give the date in UTC")
)

// ParseDateTime reads XML Schema's dateTime, whose offset may also be spelled +0100 or +01.
// A time without a zone is in UTC, and digits past the nanosecond are dropped.
func ParseDateTime(b []byte) (time.Time, error) { return ParseDateTimeIn(b, time.UTC) }

// ParseDateTimeIn is ParseDateTime with another zone for a time that has none.
func ParseDateTimeIn(b []byte, assumed *time.Location) (time.Time, error) {
	days, b, err := cutDate(b, errDateTime)
	if err != nil {
		return time.Time{}, err
	}
	if len(b) < len("T15:04:05") || b[0] != 'T' {
		return time.Time{}, errDateTime
	}
	h, m, s, ok := clock(loadWord(b[1:]))
	if !ok {
		return time.Time{}, errDateTime
	}
	b = b[9:]
	var nanos int64
	if len(b) > 1 && b[0] == '.' && isDigit(b[1]) {
		end := 2
		for end < len(b) && isDigit(b[end]) {
			end++
		}
		nanos, b = nanoseconds(b[1:end]), b[end:]
	}
	seconds := h*hour + m*60 + s
	if m > 59 || s > 59 || h > 23 && (seconds != secondsPerDay || nanos != 0) {
		return time.Time{}, errClock
	}
	seconds += days * secondsPerDay
	switch {
	case len(b) == 1 && b[0] == 'Z':
		return time.Unix(seconds, nanos).UTC(), nil
	case len(b) == 0:
		return existingTime(time.Unix(seconds, nanos).UTC(), assumed)
	}
	return inZone(seconds, nanos, b, errDateTime)
}

// ParseDate reads XML Schema's date, as the midnight that starts it. A date without a zone is in UTC.
func ParseDate(b []byte) (time.Time, error) { return ParseDateIn(b, time.UTC) }

// ParseDateIn is ParseDate with another zone for a date that has none.
func ParseDateIn(b []byte, assumed *time.Location) (time.Time, error) {
	days, b, err := cutDate(b, errDate)
	switch {
	case err != nil:
		return time.Time{}, err
	case len(b) == 0:
		return startOfDay(time.Unix(days*secondsPerDay, 0).UTC(), assumed)
	case len(b) == len("-07"): // which could as well be an hour, or a serial number
		return time.Time{}, errDate
	}
	return inZone(days*secondsPerDay, 0, b, errDate)
}

// CutPlainDate reads a date with a year of four digits, which may be 0000, from the start of b.
func CutPlainDate(b []byte) (year, month, day int, ok bool) {
	if len(b) < len("2006-01-02") || b[4] != '-' || b[7] != '-' {
		return 0, 0, 0, false
	}
	high, low := twoDigits(b[0], b[1]), twoDigits(b[2], b[3])
	year, month, day = high*100+low, twoDigits(b[5], b[6]), twoDigits(b[8], b[9])
	return year, month, day, high|low >= 0 && DateExists(year, month, day)
}

// CutPlainClock reads a time of day before 24:00:00 from the start of b.
func CutPlainClock(b []byte) (hour, minute, second int, ok bool) {
	if len(b) < len("15:04:05") {
		return 0, 0, 0, false
	}
	h, m, s, ok := clock(loadWord(b))
	return int(h), int(m), int(s), ok && h < 24 && m < 60 && s < 60
}

// cutDate reads the date that starts b, as days from 1970.
func cutDate(b []byte, errSyntax error) (days int64, rest []byte, err error) {
	if len(b) < len("2006-01-02") {
		return 0, nil, errSyntax
	}
	var year int
	if high, low := twoDigits(b[0], b[1]), twoDigits(b[2], b[3]); high|low >= 0 && b[4] == '-' {
		year, b = high*100+low, b[4:]
	} else {
		year, b, err = cutUnusualYear(b, errSyntax)
		if err != nil {
			return 0, nil, err
		}
	}
	if len(b) < len("-01-02") || b[0] != '-' || b[3] != '-' {
		return 0, nil, errSyntax
	}
	month, day := twoDigits(b[1], b[2]), twoDigits(b[4], b[5])
	if month|day < 0 {
		return 0, nil, errSyntax
	}
	if !DateExists(year, month, day) {
		return 0, nil, errNoSuchDay
	}
	return dayNumber(year, month, day), b[6:], nil
}

// cutUnusualYear reads a year that is negative or has more than four digits.
func cutUnusualYear(b []byte, errSyntax error) (year int, rest []byte, err error) {
	sign := 1
	if b[0] == '-' {
		sign, b = -1, b[1:]
	}
	n := skipDigits(b, 0)
	if n < 4 || n > 4 && b[0] == '0' || n == len(b) || b[n] != '-' {
		return 0, nil, errSyntax
	}
	v, _, overflow := magnitude(b[:n])
	if overflow || v > maxYear {
		return 0, nil, errYearRange
	}
	return sign * int(v), b[n:], nil
}

// clock reads a word such as "15:04:05". It checks the form, not the ranges.
func clock(w uint64) (h, m, s int64, ok bool) {
	const colons = 0xff<<16 | 0xff<<40
	w ^= (':' ^ '0') * (1<<16 | 1<<40) // a colon becomes a zero
	ok = allDigits(w) && (w^zeros)&colons == 0
	w = (w - zeros) * (10<<8 + 1)
	return int64(w >> 8 & 0xff), int64(w >> 32 & 0xff), int64(w >> 56), ok
}

// inZone reads all of b as a zone, and returns the time at which its clocks show the given one.
func inZone(seconds, nanos int64, b []byte, errSyntax error) (time.Time, error) {
	var m int
	switch {
	case len(b) == len("+07:00") && b[3] == ':', len(b) == len("+0700"):
		m = twoDigits(b[len(b)-2], b[len(b)-1])
	case len(b) == 1 && b[0] == 'Z':
		return time.Unix(seconds, nanos).UTC(), nil
	case len(b) != len("+07"):
		return time.Time{}, errSyntax
	}
	h := twoDigits(b[1], b[2])
	if b[0] != '+' && b[0] != '-' || h|m < 0 || m > 59 {
		return time.Time{}, errSyntax
	}
	offset := h*hour + m*60
	if offset > maxOffset {
		return time.Time{}, errOffset
	}
	if b[0] == '-' {
		offset = -offset
	}
	return zone{FixedZone(offset), offset}.at(seconds, nanos), nil
}

// AppendDateTime appends t as XML Schema's dateTime: in its own zone, or in UTC if the form cannot
// hold that zone's offset.
func AppendDateTime(dst []byte, t time.Time) ([]byte, error) {
	_, offset := t.Zone()
	if !IsSchemaOffset(offset) {
		offset = 0
	}
	dst, s, err := appendDay(dst, t.Unix()+int64(offset))
	if err != nil {
		return dst, err
	}
	h, m := s/hour, s/60%60
	s %= 60
	dst = append(dst, 'T', tens(h), ones(h), ':', tens(m), ones(m), ':', tens(s), ones(s))
	dst = appendNanoseconds(dst, uint32(t.Nanosecond()))
	if offset == 0 {
		return append(dst, 'Z'), nil
	}
	return AppendOffset(dst, offset), nil
}

// AppendDate appends the date that t has in its own zone, and that zone's offset unless it is zero.
// An offset that the form cannot hold is left out. For a midnight, which must read back as the same
// instant, that is an error.
func AppendDate(dst []byte, t time.Time) ([]byte, error) {
	_, offset := t.Zone()
	local := t.Unix() + int64(offset)
	if !IsSchemaOffset(offset) {
		offset = 0
		if t.Nanosecond() == 0 && t.Unix()%secondsPerDay == 0 {
			local = t.Unix()
		} else if t.Nanosecond() == 0 && local%secondsPerDay == 0 {
			return dst, errWriteOffset
		}
	}
	dst, _, err := appendDay(dst, local)
	if err != nil || offset == 0 {
		return dst, err
	}
	return AppendOffset(dst, offset), nil
}

// AppendDateIn appends the date that t has in the assumed zone, with no offset. The midnight of a
// zone with another offset, which is what a date with a zone is read as, keeps its date and offset.
func AppendDateIn(dst []byte, t time.Time, assumed *time.Location) ([]byte, error) {
	_, own := t.Zone()
	_, offset := t.In(assumed).Zone()
	isMidnight := t.Nanosecond() == 0 && (t.Unix()+int64(own))%secondsPerDay == 0
	if !isMidnight || own == offset || !IsSchemaOffset(own) {
		dst, _, err := appendDay(dst, t.Unix()+int64(offset))
		return dst, err
	}
	dst, err := AppendDate(dst, t)
	if err == nil && own == 0 {
		dst = append(dst, 'Z')
	}
	return dst, err
}

// appendDay appends the date of a Unix time, and returns the second of that day.
func appendDay(dst []byte, unix int64) ([]byte, uint32, error) {
	if unix < minSecond || unix > maxSecond {
		return dst, 0, errWriteYear
	}
	year, month, day, second := splitSeconds(unix)
	if year < 0 {
		dst, year = append(dst, '-'), -year
	}
	if year > 9999 {
		dst = AppendUint(dst, uint64(year/10000))
	}
	high, low := uint32(year)/100%100, uint32(year)%100
	dst = append(dst, tens(high), ones(high), tens(low), ones(low))
	return append(dst, '-', tens(month), ones(month), '-', tens(day), ones(day)), second, nil
}

// AppendOffset appends a zone's offset, given in seconds, as in +07:00.
func AppendOffset(dst []byte, offset int) []byte {
	sign := byte('+')
	if offset < 0 {
		sign, offset = '-', -offset
	}
	h, m := uint32(offset)/hour, uint32(offset)/60%60
	return append(dst, sign, tens(h), ones(h), ':', tens(m), ones(m))
}

func tens(v uint32) byte { return byte('0' + v/10) }
func ones(v uint32) byte { return byte('0' + v%10) }
