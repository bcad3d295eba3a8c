package xsd

import (
	"strings"
	"time"

	"github.com/xmlcomb/x/internal/lexical"
)

// A fraction is what the text of a fraction of a second says beyond its nanoseconds.
// It is zero for the shortest text of a whole number of them.
type fraction struct {
	// finer is the digits past the ninth.
	finer string
	// places is how many digits there are up to the ninth, if the last of them is a zero.
	places uint8
}

const nanoDigits = 9

func (f fraction) significant() string { return strings.TrimRight(f.finer, "0") }

// append appends the point and the digits, or nothing for a plain zero.
func (f fraction) append(dst []byte, nanoseconds int) []byte {
	if nanoseconds == 0 && f == (fraction{}) {
		return dst
	}
	shortest := len(dst) + len(".") + int(f.places)
	dst = appendPadded(append(dst, '.'), nanoseconds, nanoDigits)
	for f.finer == "" && len(dst) > shortest && dst[len(dst)-1] == '0' {
		dst = dst[:len(dst)-1]
	}
	return append(dst, f.finer...)
}

// fractionOf reads the digits after the point.
func fractionOf(digits []byte) (nanoseconds int, f fraction) {
	if len(digits) > nanoDigits {
		digits, f.finer = digits[:nanoDigits], string(digits[nanoDigits:])
	}
	for _, c := range digits {
		nanoseconds = nanoseconds*10 + int(c-'0')
	}
	if len(digits) > 0 && digits[len(digits)-1] == '0' {
		f.places = uint8(len(digits))
	}
	return nanoseconds * int(powersOfTen[nanoDigits-len(digits)]), f
}

// A fieldReader reads the fields of a date or time. After a failure its results mean nothing.
type fieldReader struct {
	text   []byte
	pos    int
	failed bool
}

// isDone reports whether all of the text has been read.
func (r *fieldReader) isDone() bool { return !r.failed && r.pos == len(r.text) }

// skip consumes c if it is next.
func (r *fieldReader) skip(c byte) bool {
	if r.pos >= len(r.text) || r.text[r.pos] != c {
		return false
	}
	r.pos++
	return true
}

func (r *fieldReader) expect(literal string) {
	for i := range len(literal) {
		if !r.skip(literal[i]) {
			r.failed = true
		}
	}
}

func (r *fieldReader) twoDigits() int {
	if r.pos+2 > len(r.text) {
		r.failed = true
		return 0
	}
	tens, ones := r.text[r.pos]-'0', r.text[r.pos+1]-'0'
	r.pos += 2
	if tens > 9 || ones > 9 {
		r.failed = true
	}
	return int(tens)*10 + int(ones)
}

// field reads a separator and two digits.
func (r *fieldReader) field(separator byte) int {
	if !r.skip(separator) {
		r.failed = true
	}
	return r.twoDigits()
}

func (r *fieldReader) digits() []byte {
	start := r.pos
	r.pos += lexical.CountDigits(r.text[start:])
	return r.text[start:r.pos]
}

// year returns 0, which is no year, for one that is too large.
func (r *fieldReader) year() int {
	negative := r.skip('-')
	digits := r.digits()
	if len(digits) < 4 || len(digits) > 4 && digits[0] == '0' {
		r.failed = true
	}
	if len(digits) > len("999999999") {
		return 0
	}
	year := 0
	for _, c := range digits {
		year = year*10 + int(c-'0')
	}
	if negative {
		return -year
	}
	return year
}

func (r *fieldReader) fraction() (nanoseconds int, f fraction) {
	if !r.skip('.') {
		return 0, fraction{}
	}
	digits := r.digits()
	if len(digits) == 0 {
		r.failed = true
	}
	return fractionOf(digits)
}

// zone returns nil if the text has ended.
func (r *fieldReader) zone() (zone *time.Location, offset int) {
	sign, zero := 1, plusZero
	switch {
	case r.skip('Z'):
		return time.UTC, 0
	case r.skip('-'):
		sign, zero = -1, minusZero
	case !r.skip('+'):
		return nil, 0
	}
	hours := r.twoDigits()
	minutes := r.field(':')
	if minutes > 59 {
		r.failed = true
	}
	offset = sign * (hours*60 + minutes) * 60
	if offset == 0 {
		return zero, 0
	}
	return lexical.FixedZone(offset), offset
}
