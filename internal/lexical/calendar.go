package lexical

const secondsPerDay = 24 * 60 * 60

// The calendar is the Gregorian, run backwards through a year zero. Counting starts on 1 March, so
// that a leap day ends its year, and a whole number of 400-year cycles before any year that can be
// written, so that all arithmetic is unsigned.
const (
	maxYear      = 999_999_999 // fits an int on every platform
	daysPerCycle = 400*365 + 97
	startYear    = -(maxYear + 401)
	startDay     = startYear/400*daysPerCycle - 719_468 // counted from 1970-01-01
)

var (
	minSecond = dayNumber(-maxYear, 1, 1) * secondsPerDay
	maxSecond = dayNumber(maxYear+1, 1, 1)*secondsPerDay - 1
)

var monthLengths = [...]uint8{1: 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}

// DateExists reports whether the Gregorian calendar has such a day.
func DateExists(year, month, day int) bool {
	if month < 1 || month > 12 || day < 1 {
		return false
	}
	return day <= int(monthLengths[month]) || day == 29 && year%4 == 0 && (year%100 != 0 || year%400 == 0)
}

// dayNumber returns the days from 1970-01-01 to a date.
func dayNumber(year, month, day int) int64 {
	y, m := uint32(year-startYear), uint32(month-3)
	if month < 3 {
		y, m = y-1, m+12
	}
	return int64(y)*365 + int64(y/4-y/100+y/400+(153*m+2)/5) + int64(day-1) + startDay
}

// splitSeconds returns the date, and the second of that day, of a Unix time from minSecond to maxSecond.
func splitSeconds(unix int64) (year int, month, day, second uint32) {
	since := uint64(unix - startDay*secondsPerDay)
	quarterDays := since/secondsPerDay*4 + 3
	century := quarterDays / daysPerCycle
	inCentury := uint32(quarterDays%daysPerCycle) | 3
	year = int(century)*100 + int(inCentury/1461) + startYear
	inYear := inCentury % 1461 / 4
	month = (5*inYear + 2) / 153
	day = inYear - (153*month+2)/5 + 1
	month += 3
	if month > 12 {
		year, month = year+1, month-12
	}
	return year, month, day, uint32(since % secondsPerDay)
}
