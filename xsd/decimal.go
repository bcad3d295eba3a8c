package xsd

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/xmlcomb/x/internal/lexical"
)

// Decimal is an exact number of any size that keeps its scale, the count of its digits after the
// point: 99.90 is written back as 99.90. The zero value is 0. [Parse] makes one from text.
//
// [Decimal.Equal] and [Decimal.Cmp] compare values, while == also tells 99.90 from 99.9.
// For arithmetic, convert to units such as cents, to a big.Rat, or to a decimal library's type.
type Decimal struct {
	coefficient Integer
	scale       int // never negative
}

// smallDigits is how many digits always fit an int64.
const smallDigits = 18

var powersOfTen = [smallDigits + 1]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
}

// NewDecimal returns units / 10^scale: NewDecimal(9990, 2) is 99.90. A negative scale adds zeros before the point.
func NewDecimal(units int64, scale int) Decimal { return decimalOf(NewInteger(units), scale) }

// DecimalFromBig is [NewDecimal] for a coefficient of any size.
func DecimalFromBig(coefficient *big.Int, scale int) Decimal {
	return decimalOf(IntegerFromBig(coefficient), scale)
}

func decimalOf(coefficient Integer, scale int) Decimal {
	if scale < 0 {
		return Decimal{coefficient: integerOf(coefficient.Sign() < 0, coefficient.digits()+zeros(-scale))}
	}
	return Decimal{coefficient, scale}
}

// DecimalFromRat returns r with the given scale, rounding halves away from zero, and whether it is exact.
func DecimalFromRat(r *big.Rat, scale int) (d Decimal, exact bool) {
	units := new(big.Rat).Mul(r, tenToThe(scale))
	coefficient := integerOf(r.Sign() < 0, strings.TrimPrefix(units.FloatString(0), "-"))
	return decimalOf(coefficient, scale), units.IsInt()
}

func tenToThe(exponent int) *big.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil))
	if exponent < 0 {
		return power.Inv(power)
	}
	return power
}

// Scale returns the count of digits after the point.
func (d Decimal) Scale() int { return d.scale }

// Coefficient returns d without its point: 9990 for 99.90.
func (d Decimal) Coefficient() *big.Int { return d.coefficient.Big() }

// Units returns d × 10^scale, so Units(2) is cents. It returns 0 and false unless that is whole and fits.
func (d Decimal) Units(scale int) (int64, bool) {
	if scale == d.scale || d.Sign() == 0 {
		return d.coefficient.Int64()
	}
	digits, exponent := d.significant()
	padding := exponent - len(digits) + scale
	if padding < 0 || padding > smallDigits {
		return 0, false
	}
	return integerOf(d.Sign() < 0, digits+zeros(padding)).Int64()
}

// Rat returns d as a new big.Rat.
func (d Decimal) Rat() *big.Rat {
	r := new(big.Rat).SetInt(d.Coefficient())
	return r.Quo(r, tenToThe(d.scale))
}

// Float64 returns the nearest float, which is an infinity if d is too large.
func (d Decimal) Float64() float64 {
	f, _ := strconv.ParseFloat(d.String(), 64)
	return f
}

// Sign returns -1, 0 or +1.
func (d Decimal) Sign() int { return d.coefficient.Sign() }

// Equal reports whether d and e have the same value, whatever their scales.
func (d Decimal) Equal(e Decimal) bool { return d.Cmp(e) == 0 }

// Cmp returns -1, 0 or +1 as d is less than, equal to or greater than e.
func (d Decimal) Cmp(e Decimal) int {
	sign := d.Sign()
	if other := e.Sign(); sign != other || sign == 0 {
		return cmp.Compare(sign, other)
	}
	scale := max(d.scale, e.scale)
	if d.coefficient.large == "" && e.coefficient.large == "" && scale-min(d.scale, e.scale) <= smallDigits {
		// At a common scale, both fit 128 bits.
		dHigh, dLow := bits.Mul64(magnitude(d.coefficient.small), powersOfTen[scale-d.scale])
		eHigh, eLow := bits.Mul64(magnitude(e.coefficient.small), powersOfTen[scale-e.scale])
		if dHigh != eHigh {
			return sign * cmp.Compare(dHigh, eHigh)
		}
		return sign * cmp.Compare(dLow, eLow)
	}
	dDigits, dExponent := d.significant()
	eDigits, eExponent := e.significant()
	return sign * cmp.Or(cmp.Compare(dExponent, eExponent), strings.Compare(dDigits, eDigits))
}

func magnitude(n int64) uint64 {
	if n < 0 {
		return -uint64(n)
	}
	return uint64(n)
}

// significant returns the magnitude of d as 0.digits × 10^exponent, with no zero at either end of the digits.
func (d Decimal) significant() (digits string, exponent int) {
	if d.Sign() == 0 {
		return "", 0
	}
	digits = d.coefficient.digits()
	return strings.TrimRight(digits, "0"), len(digits) - d.scale
}

// precision returns the least totalDigits and fractionDigits that allow d.
func (d Decimal) precision() (total, fraction int) {
	if d.coefficient.large != "" {
		digits, exponent := d.significant()
		fraction = max(len(digits)-exponent, 0)
		return max(exponent, 0) + fraction, fraction
	}
	units, fraction := magnitude(d.coefficient.small), d.scale
	for fraction > 0 && units%10 == 0 {
		units /= 10
		fraction--
	}
	for total < len(powersOfTen) && units >= powersOfTen[total] {
		total++
	}
	return max(total, fraction), fraction
}

// String returns d with all the digits of its scale, and no exponent.
func (d Decimal) String() string { return stringOf(&d) }

// MarshalText returns what String does.
func (d Decimal) MarshalText() ([]byte, error) { return d.appendText(nil) }

// UnmarshalText reads digits with an optional sign and point, and no exponent.
func (d *Decimal) UnmarshalText(text []byte) error { return quoted(text, d.parse(lexical.Trim(text))) }

func (d *Decimal) appendText(dst []byte) ([]byte, error) {
	first := len(dst)
	dst, _ = d.coefficient.appendText(dst)
	if d.scale == 0 {
		return dst, nil
	}
	if dst[first] == '-' {
		first++
	}
	if missing := d.scale + 1 - (len(dst) - first); missing > 0 {
		dst = slices.Insert(dst, first, []byte(zeros(missing))...)
	}
	return slices.Insert(dst, len(dst)-d.scale, '.'), nil
}

func zeros(n int) string { return strings.Repeat("0", n) }

var errDecimal = errors.New("is not a decimal number such as 12.50")

// decimal ::= ('+' | '-')? ([0-9]+ ('.' [0-9]*)? | '.' [0-9]+)
func (d *Decimal) parse(text []byte) error {
	negative, text := cutSign(text)
	var units uint64
	point := -1
	for i, c := range text {
		switch {
		case c-'0' <= 9:
			units = units*10 + uint64(c-'0')
		case c == '.' && point < 0:
			point = i
		default:
			return errDecimal
		}
	}
	digits, scale := len(text), 0
	if point >= 0 {
		digits, scale = len(text)-1, len(text)-1-point
	}
	switch {
	case digits == 0:
		return errDecimal
	case digits > smallDigits+1 || units > math.MaxInt64:
		// Up to 19 digits cannot have overflowed units.
		*d = Decimal{integerOf(negative, strings.Replace(string(text), ".", "", 1)), scale}
	case negative:
		*d = Decimal{Integer{small: -int64(units)}, scale}
	default:
		*d = Decimal{Integer{small: int64(units)}, scale}
	}
	return nil
}
