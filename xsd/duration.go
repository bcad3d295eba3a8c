package xsd

import (
	"bytes"
	"errors"
	"math/big"
	"strings"
	"time"

	"github.com/xmlcomb/x/internal/lexical"
)

// Duration is a length of time that may count years and months: P1Y2M3DT4H5M6.5S. It is written
// with the units that it was read with, so PT90M stays PT90M. The zero value is PT0S.
type Duration struct {
	// Negative is the sign of the whole; the counts are never negative.
	Negative                bool
	Years, Months, Days     int64
	Hours, Minutes, Seconds int64
	// Nanoseconds is less than a second.
	Nanoseconds int

	fraction fraction
	// zeros has a bit for each count that the text spelled although it was zero.
	zeros uint8
}

// durationUnits are the letters of the counts, in the order of counts.
const (
	durationUnits  = "YMDHMS"
	firstClockUnit = 3
	secondsUnit    = 5
)

func (d *Duration) counts() [len(durationUnits)]*int64 {
	return [...]*int64{&d.Years, &d.Months, &d.Days, &d.Hours, &d.Minutes, &d.Seconds}
}

// DurationOf returns d in hours, minutes and seconds.
func DurationOf(d time.Duration) Duration {
	nanoseconds := magnitude(int64(d))
	seconds := int64(nanoseconds / 1e9)
	return Duration{Negative: d < 0, Hours: seconds / 3600, Minutes: seconds / 60 % 60, Seconds: seconds % 60, Nanoseconds: int(nanoseconds % 1e9)}
}

// Duration returns the length, a day being 24 hours. It returns 0 and false if d counts years or
// months, or does not fit.
func (d Duration) Duration() (time.Duration, bool) {
	nanoseconds := d.nanoseconds()
	if d.Years != 0 || d.Months != 0 || !nanoseconds.IsInt64() {
		return 0, false
	}
	return time.Duration(nanoseconds.Int64()), true
}

// AddTo returns t + d. Years, months and days move the date in t's zone, and the rest is elapsed
// time. A month after 31 January is the last day of February, as XML Schema says.
func (d Duration) AddTo(t time.Time) time.Time {
	sign := d.sign()
	if d.Years != 0 || d.Months != 0 || d.Days != 0 {
		year, month, day := t.Date()
		year += int(sign * d.Years)
		month += time.Month(sign * d.Months)
		day = min(day, time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC).Day()) + int(sign*d.Days)
		wall := time.Date(year, month, day, t.Hour(), t.Minute(), t.Second(), t.Nanosecond(), time.UTC)
		t, _ = lexical.AtWallClock(wall, t.Location())
	}
	seconds := (d.Hours*60+d.Minutes)*60 + d.Seconds
	return time.Unix(t.Unix()+sign*seconds, int64(t.Nanosecond())+sign*int64(d.Nanoseconds)).In(t.Location())
}

// Equal reports whether both have the same months and the same seconds: P1Y equals P12M, and
// P1D equals PT24H.
func (d Duration) Equal(other Duration) bool { return d.key() == other.key() }

// String returns text such as P1Y2M3DT4H5M6.5S.
func (d Duration) String() string { return stringOf(&d) }

// MarshalText returns what String does, or an error if the fields are not valid.
func (d Duration) MarshalText() ([]byte, error) { return d.appendText(nil) }

// UnmarshalText reads XML Schema's duration.
func (d *Duration) UnmarshalText(text []byte) error { return quoted(text, d.parse(lexical.Trim(text))) }

func (d *Duration) sign() int64 {
	if d.Negative {
		return -1
	}
	return 1
}

// carry returns n × base + count, in n.
func carry(n *big.Int, base, count int64) *big.Int {
	return n.Add(n.Mul(n, big.NewInt(base)), big.NewInt(count))
}

// months returns the years and months, with the sign.
func (d *Duration) months() *big.Int {
	return carry(carry(big.NewInt(d.Years), 12, d.Months), d.sign(), 0)
}

// nanoseconds returns the days and all that is smaller, with the sign.
func (d *Duration) nanoseconds() *big.Int {
	n := big.NewInt(d.Days)
	carry(n, 24, d.Hours)
	carry(n, 60, d.Minutes)
	carry(n, 60, d.Seconds)
	carry(n, 1e9, int64(d.Nanoseconds))
	return carry(n, d.sign(), 0)
}

// key is the same for equal durations.
func (d *Duration) key() string {
	finer := d.fraction.significant()
	if finer != "" && d.Negative {
		finer = "-" + finer
	}
	return d.months().String() + "/" + d.nanoseconds().String() + "/" + finer
}

// compare is XML Schema's order: one duration is less than another if it ends sooner from each of
// four dates, chosen for the lengths of the months that follow them.
func (d *Duration) compare(other *Duration) order {
	result := d.compareFrom(other, 1696, time.September)
	if d.compareFrom(other, 1697, time.February) != result ||
		d.compareFrom(other, 1903, time.March) != result || d.compareFrom(other, 1903, time.July) != result {
		return unordered
	}
	return result
}

func (d *Duration) compareFrom(other *Duration, year int, month time.Month) order {
	if c := d.endFrom(year, month).Cmp(other.endFrom(year, month)); c != 0 {
		return orderOf(c)
	}
	if d.Negative != other.Negative && d.fraction.significant()+other.fraction.significant() != "" {
		return orderOf(int(d.sign()))
	}
	return orderOf(int(d.sign()) * strings.Compare(d.fraction.significant(), other.fraction.significant()))
}

// endFrom returns the Unix time in nanoseconds at which d ends, if it starts with a month.
func (d *Duration) endFrom(year int, month time.Month) *big.Int {
	const monthsPerCycle, secondsPerCycle = 400 * 12, 146_097 * 24 * 3600 // the calendar repeats in 400 years
	cycles, months := new(big.Int).DivMod(d.months(), big.NewInt(monthsPerCycle), new(big.Int))
	inCycle := time.Date(year, month+time.Month(months.Int64()), 1, 0, 0, 0, 0, time.UTC).Unix()
	end := carry(carry(cycles, secondsPerCycle, inCycle), 1e9, 0)
	return end.Add(end, d.nanoseconds())
}

var (
	errDuration      = errors.New("is not a duration such as P1Y2M3DT4H5M6.5S")
	errDurationCount = errors.New("has a count that is out of range for a 64-bit integer")
	errDurationField = errors.New("a Duration cannot have a negative count (Negative is its sign), or a second or more of Nanoseconds")
)

// duration ::= '-'? 'P' (n 'Y')? (n 'M')? (n 'D')? ('T' (n 'H')? (n 'M')? (decimal 'S')?)?
// with at least one count after P, and after T.
func (d *Duration) parse(text []byte) error {
	var v Duration
	text, v.Negative = bytes.CutPrefix(text, []byte("-"))
	if len(text) < 2 || text[0] != 'P' || text[len(text)-1] == 'T' {
		return errDuration
	}
	date, clock, _ := bytes.Cut(text[1:], []byte("T"))
	if err := v.parseCounts(date, 0, firstClockUnit); err != nil {
		return err
	}
	if err := v.parseCounts(clock, firstClockUnit, len(durationUnits)); err != nil {
		return err
	}
	if v == (Duration{zeros: 1 << secondsUnit}) {
		v = Duration{} // which is written the same
	}
	*d = v
	return nil
}

// parseCounts reads all of text as counts of the units from unit up to end.
func (d *Duration) parseCounts(text []byte, unit, end int) error {
	in := fieldReader{text: text}
	for ; in.pos < len(text); unit++ {
		whole := in.digits()
		var fine []byte
		hasPoint := in.skip('.')
		if hasPoint {
			fine = in.digits()
		}
		for unit < end && !in.skip(durationUnits[unit]) {
			unit++
		}
		if unit == end || len(whole)+len(fine) == 0 || hasPoint && unit != secondsUnit {
			return errDuration
		}
		count, err := lexical.ParseInt(whole, 64)
		if err != nil && len(whole) > 0 {
			return errDurationCount
		}
		*d.counts()[unit] = count
		d.Nanoseconds, d.fraction = fractionOf(fine)
		if count == 0 && len(fine) == 0 {
			d.zeros |= 1 << unit
		}
	}
	return nil
}

func (d *Duration) appendText(dst []byte) ([]byte, error) {
	if d.Years|d.Months|d.Days|d.Hours|d.Minutes|d.Seconds < 0 || uint(d.Nanoseconds) >= 1e9 {
		return dst, errDurationField
	}
	if d.Negative {
		dst = append(dst, '-')
	}
	dst = append(dst, 'P')
	start, inClock := len(dst), false
	for unit, count := range d.counts() {
		// The seconds are written if they have a fraction, or if nothing else was.
		needed := unit == secondsUnit && (d.Nanoseconds != 0 || d.fraction != fraction{} || len(dst) == start)
		if *count == 0 && d.zeros&(1<<unit) == 0 && !needed {
			continue
		}
		if unit >= firstClockUnit && !inClock {
			dst, inClock = append(dst, 'T'), true
		}
		dst = lexical.AppendInt(dst, *count)
		if unit == secondsUnit {
			dst = d.fraction.append(dst, d.Nanoseconds)
		}
		dst = append(dst, durationUnits[unit])
	}
	return dst, nil
}
