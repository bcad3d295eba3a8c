package lexical

import "time"

// A verdict is what a quick parser makes of a text. It leaves all that is unusual to package time.
type verdict uint8

const (
	undecided verdict = iota
	fits
	misfits
)

// quickParser returns a parser that does not allocate for the layouts that feeds use, and nil for others.
func quickParser(layout string) func([]byte) (time.Time, verdict) {
	switch layout {
	case time.RFC3339, time.RFC3339Nano:
		return quickRFC3339
	case time.RFC1123:
		return quickRFC1123
	case time.RFC1123Z:
		return quickRFC1123Z
	}
	return nil
}

func quickRFC3339(b []byte) (time.Time, verdict) {
	n := len(b)
	if n < len("2006-01-02") || b[4] != '-' {
		return time.Time{}, misfits
	}
	// XML Schema also has 24:00:00 and times without a zone.
	if n >= len("2006-01-02T15:04:05Z") && string(b[11:13]) != "24" && (b[n-1] == 'Z' || b[n-6] == '+' || b[n-6] == '-') {
		if t, err := ParseDateTime(b); err == nil {
			return t, fits
		}
	}
	return time.Time{}, undecided
}

const rfc1123Zone = len("Mon, 02 Jan 2006 15:04:05 ") // where the zone starts

func quickRFC1123Z(b []byte) (time.Time, verdict) {
	t, v := quickRFC1123(b)
	if v != fits {
		return t, v
	}
	switch zone := b[rfc1123Zone:]; {
	case zone[0] != '+' && zone[0] != '-':
		return time.Time{}, misfits
	case len(zone) != len("-0700") || skipDigits(zone, 1) != len(zone):
		return time.Time{}, undecided
	}
	return t, fits
}

func quickRFC1123(b []byte) (time.Time, verdict) {
	if len(b) < len("Mon,") || b[3] != ',' {
		return time.Time{}, misfits
	}
	if len(b) <= rfc1123Zone || b[4] != ' ' || b[7] != ' ' || b[11] != ' ' || b[16] != ' ' || b[25] != ' ' {
		return time.Time{}, undecided
	}
	weekday := ordinal("MonTueWedThuFriSatSun", b)
	day, month := twoDigits(b[5], b[6]), ordinal("JanFebMarAprMayJunJulAugSepOctNovDec", b[8:])
	high, low := twoDigits(b[12], b[13]), twoDigits(b[14], b[15])
	year := high*100 + low
	h, m, s, isClock := clock(loadWord(b[17:]))
	z, isZone := lookupZone(b[rfc1123Zone:])
	if weekday == 0 || high|low < 0 || !DateExists(year, month, day) || !isClock || h > 23 || m > 59 || s > 59 || !isZone {
		return time.Time{}, undecided
	}
	return z.at(dayNumber(year, month, day)*secondsPerDay+h*hour+m*60+s, 0), fits
}

// ordinal returns which of the three-letter names starts b, counting from 1, or 0 for none.
func ordinal(names string, b []byte) int {
	for i := 0; i+3 <= len(names); i += 3 {
		if names[i:i+3] == string(b[:3]) {
			return i/3 + 1
		}
	}
	return 0
}
