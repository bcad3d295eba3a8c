package lexical

import (
	"bytes"
	"errors"
	"math"
	"time"
)

var (
	errDuration         = errors.New("is not a duration such as P1DT2H3.5S")
	errDurationRange    = errors.New("is out of range for a time.Duration, which holds about 292 years")
	errDurationCalendar = errors.New("counts years or months, which have no fixed length")
)

// A durationUnit is a letter of a duration and its nanoseconds: zero if they vary.
type durationUnit struct {
	letter byte
	length uint64
}

var (
	dateUnits  = []durationUnit{{'Y', 0}, {'M', 0}, {'D', secondsPerDay * 1e9}}
	clockUnits = []durationUnit{{'H', hour * 1e9}, {'M', 60 * 1e9}, {'S', 1e9}}
)

// ParseDuration reads XML Schema's duration. A day is 24 hours, years and months must be zero, and
// digits past the nanosecond are dropped.
func ParseDuration(b []byte) (time.Duration, error) {
	b, negative := bytes.CutPrefix(b, []byte("-"))
	if len(b) < 2 || b[0] != 'P' || b[len(b)-1] == 'T' {
		return 0, errDuration
	}
	date, clock, _ := bytes.Cut(b[1:], []byte("T"))
	sum := durationSum{limit: math.MaxInt64}
	if negative {
		sum.limit++
	}
	switch {
	case !sum.read(date, dateUnits) || !sum.read(clock, clockUnits):
		return 0, errDuration
	case sum.err != nil:
		return 0, sum.err
	case negative:
		return -time.Duration(sum.total), nil
	}
	return time.Duration(sum.total), nil
}

// A durationSum adds up nanoseconds. It keeps a fault of value for later, since one of syntax comes first.
type durationSum struct {
	total, limit uint64
	err          error
}

// read adds the parts of b, and reports whether they are well formed and in the order of units.
func (s *durationSum) read(b []byte, units []durationUnit) bool {
	for len(b) > 0 {
		point := skipDigits(b, 0)
		end, fraction := point, []byte(nil)
		if point < len(b) && b[point] == '.' {
			end = skipDigits(b, point+1)
			fraction = b[point+1 : end]
		}
		if end == len(b) || point+len(fraction) == 0 || end > point && b[end] != 'S' {
			return false
		}
		for len(units) > 0 && units[0].letter != b[end] {
			units = units[1:]
		}
		if len(units) == 0 {
			return false
		}
		count, _, overflow := magnitude(b[:point])
		if overflow {
			count = math.MaxUint64
		}
		s.add(count, units[0].length)
		s.add(uint64(nanoseconds(fraction)), 1)
		b, units = b[end+1:], units[1:]
	}
	return true
}

func (s *durationSum) add(count, length uint64) {
	switch {
	case count == 0 || s.err != nil:
	case length == 0:
		s.err = errDurationCalendar
	case count > (s.limit-s.total)/length:
		s.err = errDurationRange
	default:
		s.total += count * length
	}
}

// AppendDuration appends d in XML Schema's canonical form.
func AppendDuration(dst []byte, d time.Duration) []byte {
	if d == 0 {
		return append(dst, "PT0S"...)
	}
	if d < 0 {
		dst, d = append(dst, '-'), -d
	}
	seconds, nanos := uint64(d)/1e9, uint32(uint64(d)%1e9)
	dst = appendPart(append(dst, 'P'), seconds/secondsPerDay, 'D')
	seconds %= secondsPerDay
	if seconds == 0 && nanos == 0 {
		return dst
	}
	dst = appendPart(append(dst, 'T'), seconds/hour, 'H')
	dst = appendPart(dst, seconds/60%60, 'M')
	seconds %= 60
	if seconds == 0 && nanos == 0 {
		return dst
	}
	return append(appendNanoseconds(AppendUint(dst, seconds), nanos), 'S')
}

func appendPart(dst []byte, count uint64, letter byte) []byte {
	if count == 0 {
		return dst
	}
	return append(AppendUint(dst, count), letter)
}
