package lexical

import (
	"errors"
	"math"
	"math/bits"
	"strconv"
)

// ErrNotNumber is the only error of ParseFloat that is not an overflow.
var ErrNotNumber = errors.New("is not a number")

var (
	errFloat32Range = errors.New("is out of range for a 32-bit float")
	errFloat64Range = errors.New("is out of range for a 64-bit float")
)

const (
	mantissaDigits = 19    // as many as always fit a uint64
	exponentCap    = 10000 // where counting stops, far outside the range of any float
)

// ParseFloat reads a decimal number with an optional exponent, or INF, Infinity or NaN in any letter
// case, and returns the nearest float of size bits: 32 or 64. Overflow is an error.
func ParseFloat(text []byte, size int) (float64, error) {
	negative, b := cutSign(text)

	// The number is mantissa × 10^exp, and a little more if digits were dropped.
	var mantissa uint64
	i, exp, dropped := 0, 0, false
	for ; i < len(b) && isDigit(b[i]); i++ {
		mantissa = mantissa*10 + uint64(b[i]-'0')
	}
	whole, digits := i, i
	if i < len(b) && b[i] == '.' {
		i++
		end := i + mantissaDigits - whole
		if mantissa == 0 {
			for i < len(b) && b[i] == '0' {
				i++
			}
			end = i + mantissaDigits
		}
		end = min(end, len(b))
		for ; end-i >= 8 && allDigits(loadWord(b[i:])); i += 8 {
			mantissa = mantissa*1e8 + wordValue(loadWord(b[i:]))
		}
		if rest := end - i; uint(rest) < 8 && end >= 8 {
			if w := lastBytes(b[:end], rest); allDigits(w) {
				mantissa, i = mantissa*powersOfTen[rest]+wordValue(w), end
			}
		}
		for ; i < end && isDigit(b[i]); i++ {
			mantissa = mantissa*10 + uint64(b[i]-'0')
		}
		exp = whole + 1 - i
		if i < len(b) && isDigit(b[i]) {
			i, dropped = skipDigits(b, i), true
		}
		digits = i - 1
	}
	if digits == 0 {
		return parseNonFinite(text)
	}
	if i < len(b) {
		e, ok := parseExponent(b[i:])
		if !ok {
			return 0, ErrNotNumber
		}
		if e <= -exponentCap || e >= exponentCap {
			return parseFloatSlowly(text, size)
		}
		exp += e
	}

	var f float64
	switch {
	case whole > mantissaDigits:
		return parseFloatSlowly(text, size)
	case mantissa < 1<<53 && !dropped && size == 64 && uint(-exp) < uint(len(exactPowers)):
		// Both operands are exact, so the division rounds once.
		f = float64(int64(mantissa)) / exactPowers[-exp]
	case mantissa != 0:
		var ok bool
		f, ok = nearestFloat(mantissa, exp, dropped, size)
		if !ok {
			return parseFloatSlowly(text, size)
		}
	}
	if negative {
		f = -f
	}
	return f, nil
}

// parseExponent reads all of b, which is not empty, as an exponent such as "e-7".
func parseExponent(b []byte) (exp int, ok bool) {
	negative, digits := cutSign(b[1:])
	for _, c := range digits {
		if !isDigit(c) {
			return 0, false
		}
		exp = min(exp*10+int(c-'0'), exponentCap)
	}
	if negative {
		exp = -exp
	}
	return exp, b[0]|0x20 == 'e' && len(digits) > 0
}

func parseNonFinite(text []byte) (float64, error) {
	negative, b := cutSign(text)
	switch {
	case isWord(text, "nan"):
		return math.NaN(), nil
	case !isWord(b, "inf") && !isWord(b, "infinity"):
		return 0, ErrNotNumber
	case negative:
		return math.Inf(-1), nil
	}
	return math.Inf(1), nil
}

// parseFloatSlowly takes text whose syntax is known to be good.
func parseFloatSlowly(text []byte, size int) (float64, error) {
	f, err := strconv.ParseFloat(string(text), size)
	switch {
	case err == nil:
		return f, nil
	case size == 32:
		return 0, errFloat32Range
	}
	return 0, errFloat64Range
}

// AppendFloat appends the shortest text that reads back as f, a float of size bits. It is a plain
// decimal from 1e-7 up to 1e21, and has an exponent outside that range.
func AppendFloat(dst []byte, f float64, size int) []byte {
	if size == 32 {
		f = float64(float32(f))
	}
	abs := math.Abs(f)
	if size == 64 && abs < 1e7 {
		// No two decimals of at most 15 digits share a float64, so one that reads back is the shortest.
		if scaled := int64(abs*1e8 + 0.5); float64(scaled)/1e8 == abs && (scaled >= 10 || scaled == 0) {
			if math.Signbit(f) {
				dst = append(dst, '-')
			}
			return appendScaled(dst, uint64(scaled))
		}
	}
	switch {
	case abs >= 1e-7 && abs < 1e21 || abs == 0:
		return strconv.AppendFloat(dst, f, 'f', -1, size)
	case math.IsNaN(f):
		return append(dst, "NaN"...)
	case math.IsInf(f, 1):
		return append(dst, "INF"...)
	case math.IsInf(f, -1):
		return append(dst, "-INF"...)
	}
	return strconv.AppendFloat(dst, f, 'e', -1, size)
}

// appendScaled appends v / 1e8 without trailing zeros.
func appendScaled(dst []byte, v uint64) []byte {
	dst = AppendUint(dst, v/1e8)
	if v%1e8 == 0 {
		return dst
	}
	w := spreadDigits(uint32(v % 1e8))
	return appendWord(append(dst, '.'), w|zeros, 8-bits.LeadingZeros64(w)/8)
}
