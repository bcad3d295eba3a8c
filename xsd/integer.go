package xsd

import (
	"cmp"
	"errors"
	"math/big"
	"strconv"
	"strings"

	"github.com/xmlcomb/x/internal/lexical"
)

// Integer is a whole number of any size. The zero value is 0, and == compares values.
// One that fits an int64 takes no memory of its own.
type Integer struct {
	small int64
	// large is the sign and digits of a number that does not fit small, which is then zero.
	// Text is immutable and comparable, and reading it takes linear time.
	large string
}

// NewInteger returns n as an Integer.
func NewInteger(n int64) Integer { return Integer{small: n} }

// IntegerFromBig returns n as an Integer.
func IntegerFromBig(n *big.Int) Integer {
	if n.IsInt64() {
		return Integer{small: n.Int64()}
	}
	return Integer{large: n.String()}
}

// Int64 returns the number, or 0 and false if it does not fit.
func (n Integer) Int64() (int64, bool) { return n.small, n.large == "" }

// Big returns the number as a new big.Int.
func (n Integer) Big() *big.Int {
	if n.large == "" {
		return big.NewInt(n.small)
	}
	b, _ := new(big.Int).SetString(n.large, 10)
	return b
}

// Sign returns -1, 0 or +1.
func (n Integer) Sign() int {
	switch {
	case n.large == "":
		return cmp.Compare(n.small, 0)
	case n.large[0] == '-':
		return -1
	}
	return 1
}

// Cmp returns -1, 0 or +1 as n is less than, equal to or greater than m.
func (n Integer) Cmp(m Integer) int { return decimalOf(n, 0).Cmp(decimalOf(m, 0)) }

// Equal reports whether n == m.
func (n Integer) Equal(m Integer) bool { return n == m }

// String returns the number in decimal.
func (n Integer) String() string {
	if n.large == "" {
		return strconv.FormatInt(n.small, 10)
	}
	return n.large
}

// MarshalText returns the number in decimal.
func (n Integer) MarshalText() ([]byte, error) { return n.appendText(nil) }

// UnmarshalText reads digits with an optional sign.
func (n *Integer) UnmarshalText(text []byte) error { return quoted(text, n.parse(lexical.Trim(text))) }

func (n *Integer) appendText(dst []byte) ([]byte, error) {
	if n.large == "" {
		return lexical.AppendInt(dst, n.small), nil
	}
	return append(dst, n.large...), nil
}

var errInteger = errors.New("is not an integer")

// integer ::= ('+' | '-')? [0-9]+
func (n *Integer) parse(text []byte) error {
	small, err := lexical.ParseInt(text, 64)
	if err == nil {
		*n = Integer{small: small}
		return nil
	}
	negative, digits := cutSign(text)
	if len(digits) == 0 || lexical.CountDigits(digits) < len(digits) {
		return errInteger
	}
	*n = integerOf(negative, string(digits))
	return nil
}

// integerOf returns the number that digits spell.
func integerOf(negative bool, digits string) Integer {
	text := cmp.Or(strings.TrimLeft(digits, "0"), "0")
	if negative {
		text = "-" + text
	}
	if small, err := lexical.ParseInt([]byte(text), 64); err == nil {
		return Integer{small: small}
	}
	return Integer{large: text}
}

// digits returns the number without its sign.
func (n Integer) digits() string { return strings.TrimPrefix(n.String(), "-") }

func cutSign(text []byte) (negative bool, rest []byte) {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		return text[0] == '-', text[1:]
	}
	return false, text
}
