package lexical

import (
	"errors"
	"math"
	"math/bits"
)

var (
	errInteger = errors.New("is not an integer")

	// Both are indexed by sizeIndex.
	errIntRange = [...]error{
		errors.New("is out of range for an 8-bit integer"),
		errors.New("is out of range for a 16-bit integer"),
		errors.New("is out of range for a 32-bit integer"),
		errors.New("is out of range for a 64-bit integer"),
	}
	errUintRange = [...]error{
		errors.New("is out of range for an unsigned 8-bit integer"),
		errors.New("is out of range for an unsigned 16-bit integer"),
		errors.New("is out of range for an unsigned 32-bit integer"),
		errors.New("is out of range for an unsigned 64-bit integer"),
	}
)

func sizeIndex(size int) int { return bits.TrailingZeros(uint(size)) - 3 }

// ParseInt reads a decimal integer with an optional sign that fits size bits: 8, 16, 32 or 64.
func ParseInt(b []byte, size int) (int64, error) {
	negative, digits := cutSign(b)
	v, ok, overflow := magnitude(digits)
	limit := uint64(1) << (uint(size-1) & 63)
	switch {
	case !ok:
		return 0, errInteger
	case overflow || v > limit || v == limit && !negative:
		return 0, errIntRange[sizeIndex(size)]
	case negative:
		return -int64(v), nil
	}
	return int64(v), nil
}

// ParseUint is ParseInt for unsigned integers. Only zero may have a minus sign.
func ParseUint(b []byte, size int) (uint64, error) {
	negative, digits := cutSign(b)
	v, ok, overflow := magnitude(digits)
	switch {
	case !ok:
		return 0, errInteger
	case overflow || v>>uint(size) != 0 || negative && v != 0:
		return 0, errUintRange[sizeIndex(size)]
	}
	return v, nil
}

func cutSign(b []byte) (negative bool, rest []byte) {
	if len(b) > 0 && (b[0] == '-' || b[0] == '+') {
		return b[0] == '-', b[1:]
	}
	return false, b
}

// magnitude returns the value of b, which is ok if it is one or more digits.
func magnitude(b []byte) (v uint64, ok, overflow bool) {
	switch {
	case len(b) < 8:
		for _, c := range b {
			if !isDigit(c) {
				return 0, false, false
			}
			v = v*10 + uint64(c-'0')
		}
		return v, len(b) > 0, false
	case len(b) < 16:
		head, tail := loadWord(b), lastBytes(b, len(b)-8)
		return wordValue(head)*powersOfTen[len(b)-8] + wordValue(tail), allDigits(head) && allDigits(tail), false
	}
	for _, c := range b {
		if !isDigit(c) {
			return 0, false, false
		}
		next := v*10 + uint64(c-'0')
		if v > math.MaxUint64/10 || next < v*10 {
			overflow = true
		}
		v = next
	}
	return v, true, overflow
}

// AppendInt appends v in decimal.
func AppendInt(dst []byte, v int64) []byte {
	if v < 0 {
		dst, v = append(dst, '-'), -v
	}
	return AppendUint(dst, uint64(v))
}

// AppendUint appends v in decimal.
func AppendUint(dst []byte, v uint64) []byte {
	switch {
	case v < 10:
		return append(dst, byte('0'+v))
	case v < 100:
		return append(dst, '0'+byte(v)/10, '0'+byte(v)%10)
	case v < 1e8:
		w := spreadDigits(uint32(v))
		leading := bits.TrailingZeros64(w) / 8
		return appendWord(dst, (w|zeros)>>(uint(leading)*8&63), 8-leading)
	}
	return appendWord(AppendUint(dst, v/1e8), spreadDigits(uint32(v%1e8))|zeros, 8)
}
