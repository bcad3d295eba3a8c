package xsd

import (
	"cmp"
	"errors"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/shape"
)

// Decimal is an exact number of any size that keeps its scale, the count of its digits after the
// point: 99.90 is written back as 99.90. The zero value is 0. [Parse] makes one from text.
//
// [Decimal.Equal] and [Decimal.Cmp] compare values, while == also tells 99.90 from 99.9.
// For arithmetic, convert to units such as cents, to a big.Rat, or to a decimal library's type.
type Decimal struct {
	// The number is units / 10^scale, and the scale is not negative.
	units int64
	scale int
	// long is, in its place, the text of a number whose coefficient does not fit an int64. Then units
	// and scale are only its first digits, which settle most comparisons, or the scale is noLead.
	long string
}

// noLead is the scale of a long number that has too many digits before its point to have a lead.
const noLead = -1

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
	if coefficient.large == "" && scale >= 0 {
		return Decimal{units: coefficient.small, scale: scale}
	}
	var d Decimal
	text := withPoint([]byte(coefficient.String()+zeros(max(-scale, 0))), 0, max(scale, 0))
	_ = d.parse(text) // it is a decimal
	return d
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
func (d Decimal) Scale() int {
	if d.long == "" {
		return d.scale
	}
	_, fraction, _ := strings.Cut(d.long, ".")
	return len(fraction)
}

// Coefficient returns d without its point: 9990 for 99.90.
func (d Decimal) Coefficient() *big.Int { return d.coefficient().Big() }

func (d Decimal) coefficient() Integer {
	if d.long == "" {
		return Integer{small: d.units}
	}
	digits, negative := strings.CutPrefix(strings.Replace(d.long, ".", "", 1), "-")
	return integerOf(negative, digits)
}

// Units returns d × 10^scale, so Units(2) is cents. It returns 0 and false unless that is whole and fits.
func (d Decimal) Units(scale int) (int64, bool) {
	if d.long == "" && (scale == d.scale || d.units == 0) {
		return d.units, true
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
	return r.Quo(r, tenToThe(d.Scale()))
}

// Float64 returns the nearest float, which is an infinity if d is too large.
func (d Decimal) Float64() float64 {
	f, _ := strconv.ParseFloat(d.String(), 64)
	return f
}

// Sign returns -1, 0 or +1.
func (d Decimal) Sign() int { return Integer{d.units, d.long}.Sign() }

// Equal reports whether d and e have the same value, whatever their scales.
func (d Decimal) Equal(e Decimal) bool { return d.Cmp(e) == 0 }

// Cmp returns -1, 0 or +1 as d is less than, equal to or greater than e.
func (d Decimal) Cmp(e Decimal) int { return d.compare(&e) }

func (d *Decimal) compare(e *Decimal) int {
	sign := d.Sign()
	if other := e.Sign(); sign != other || sign == 0 {
		return cmp.Compare(sign, other)
	}
	// The digits after a lead cannot outweigh a difference in it, if it reaches as far as the other number.
	scale := max(d.scale, e.scale)
	isShort := d.long == "" && e.long == ""
	reaches := (d.long == "" || d.scale == scale) && (e.long == "" || e.scale == scale)
	if least := min(d.scale, e.scale); reaches && least != noLead && scale-least <= smallDigits {
		// At a common scale, both fit 128 bits.
		dHigh, dLow := bits.Mul64(magnitude(d.units), powersOfTen[scale-d.scale])
		eHigh, eLow := bits.Mul64(magnitude(e.units), powersOfTen[scale-e.scale])
		switch {
		case dHigh != eHigh:
			return sign * cmp.Compare(dHigh, eHigh)
		case dLow != eLow || isShort:
			return sign * cmp.Compare(dLow, eLow)
		}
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
	digits = d.coefficient().digits()
	return strings.TrimRight(digits, "0"), len(digits) - d.Scale()
}

// precision returns the least totalDigits and fractionDigits that allow d.
func (d *Decimal) precision() (total, fraction int) {
	if d.long != "" {
		whole, digits, _ := strings.Cut(strings.TrimLeft(d.long, "-0"), ".")
		fraction = len(strings.TrimRight(digits, "0"))
		return len(whole) + fraction, fraction
	}
	units, fraction := magnitude(d.units), d.scale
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
	if d.long != "" {
		return append(dst, d.long...), nil
	}
	return withPoint(lexical.AppendInt(dst, d.units), len(dst), d.scale), nil
}

// withPoint gives a scale to the integer that starts at text[first] and ends the text.
func withPoint(text []byte, first, scale int) []byte {
	if scale == 0 {
		return text
	}
	if text[first] == '-' {
		first++
	}
	if missing := scale + 1 - (len(text) - first); missing > 0 {
		text = slices.Insert(text, first, []byte(zeros(missing))...)
	}
	return slices.Insert(text, len(text)-scale, '.')
}

func zeros(n int) string { return strings.Repeat("0", n) }

var errDecimal = errors.New("is not a decimal number such as 12.50")

func (d *Decimal) parse(text []byte) error { return d.read(detached{}, text) }

// decimal ::= ('+' | '-')? ([0-9]+ ('.' [0-9]*)? | '.' [0-9]+)
func (d *Decimal) read(r shape.Reading, text []byte) error {
	negative, rest := cutSign(text)
	if len(rest) <= smallDigits {
		return d.readShort(negative, rest)
	}
	whole := rest[:lexical.CountDigits(rest)]
	var fraction []byte
	if len(whole) < len(rest) {
		fraction = rest[len(whole)+1:]
		if rest[len(whole)] != '.' || lexical.CountDigits(fraction) < len(fraction) {
			return errDecimal
		}
	}
	if len(whole)+len(fraction) > smallDigits {
		*d = manyDigits(r, text, whole, fraction)
	} else {
		*d = Decimal{units: joinDigits(negative, whole, fraction), scale: len(fraction)}
	}
	return nil
}

// readShort reads the text after the sign, which cannot overflow, in one pass.
func (d *Decimal) readShort(negative bool, text []byte) error {
	units, point := int64(0), -1
	for i, c := range text {
		switch digit := c - '0'; {
		case digit <= 9:
			units = units*10 + int64(digit)
		case c == '.' && point < 0 && len(text) > 1:
			point = i
		default:
			return errDecimal
		}
	}
	if len(text) == 0 {
		return errDecimal
	}
	if negative {
		units = -units
	}
	*d = Decimal{units: units}
	if point >= 0 {
		d.scale = len(text) - point - 1
	}
	return nil
}

// joinDigits takes up to smallDigits.
func joinDigits(negative bool, whole, fraction []byte) int64 {
	units := int64(lexical.DigitsValue(whole)*powersOfTen[len(fraction)] + lexical.DigitsValue(fraction))
	if negative {
		return -units
	}
	return units
}

// manyDigits returns the number that text spells, given its digits. It is not rare: some GPS units
// write 30 digits for each coordinate.
func manyDigits(r shape.Reading, text, whole, fraction []byte) Decimal {
	negative := text[0] == '-'
	isCanonical := text[0] != '+' && text[len(text)-1] != '.' && (len(whole) == 1 || len(whole) > 1 && whole[0] != '0')
	whole = withoutLeadingZeros(whole)
	needed := len(whole) + len(fraction)
	if len(whole) == 0 {
		needed = len(withoutLeadingZeros(fraction))
	}
	if needed <= smallDigits+1 {
		if coefficient := integerOf(negative, string(whole)+string(fraction)); coefficient.large == "" {
			return Decimal{units: coefficient.small, scale: len(fraction)}
		}
	}
	d := Decimal{scale: noLead}
	if len(whole) <= smallDigits {
		d.scale = smallDigits - len(whole)
		d.units = joinDigits(negative, whole, fraction[:d.scale])
	}
	if !isCanonical {
		text = withPoint([]byte(integerOf(negative, string(whole)+string(fraction)).large), 0, len(fraction))
	}
	d.long = r.Keep(text)
	return d
}

func withoutLeadingZeros(digits []byte) []byte {
	for len(digits) > 0 && digits[0] == '0' {
		digits = digits[1:]
	}
	return digits
}
