package xsd

import (
	"cmp"
	"errors"
	"math"
	"strconv"
	"unsafe"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/shape"
)

// numberPrimitive completes a primitive whose values are all decimals.
func numberPrimitive(p *primitive, decimal func(unsafe.Pointer) Decimal) *primitive {
	p.family = decimalFamily
	p.compare = func(a, b unsafe.Pointer) order { return orderOf(decimal(a).Cmp(decimal(b))) }
	p.precision = func(value unsafe.Pointer) (int, int) {
		d := decimal(value)
		return d.precision()
	}
	p.key = func(_ shape.Reading, value unsafe.Pointer, _ []byte) string {
		d := decimal(value)
		digits, exponent := d.significant()
		return strconv.Itoa(d.Sign()) + "×" + digits + "e" + strconv.Itoa(exponent)
	}
	return p
}

func decimalPrimitive() *primitive {
	p := numberPrimitive(&primitive{
		name: "a decimal", typ: shape.TypeOf[Decimal](), spellings: decimalSpellings, sample: sampleDecimal,
		parse: func(r shape.Reading, dst unsafe.Pointer, text []byte) error {
			return shape.Mismatched((*Decimal)(dst).read(r, text))
		},
		format: func(_ shape.Writing, dst []byte, src unsafe.Pointer) ([]byte, error) {
			return (*Decimal)(src).appendText(dst)
		},
	}, func(value unsafe.Pointer) Decimal { return *(*Decimal)(value) })
	// Amounts and coordinates are the hottest numbers, so these skip a call for each operand.
	p.compare = func(a, b unsafe.Pointer) order { return orderOf((*Decimal)(a).compare((*Decimal)(b))) }
	p.precision = func(value unsafe.Pointer) (int, int) { return (*Decimal)(value).precision() }
	return p
}

func integerPrimitive() *primitive {
	return numberPrimitive(&primitive{
		name: "an integer", typ: shape.TypeOf[Integer](), spellings: integerSpellings, sample: sampleInteger,
		parse: func(_ shape.Reading, dst unsafe.Pointer, text []byte) error {
			return shape.Mismatched((*Integer)(dst).parse(text))
		},
		format: func(_ shape.Writing, dst []byte, src unsafe.Pointer) ([]byte, error) {
			return (*Integer)(src).appendText(dst)
		},
	}, func(value unsafe.Pointer) Decimal { return decimalOf(*(*Integer)(value), 0) })
}

func signedPrimitive(t *shape.Type) *primitive {
	return numberPrimitive(&primitive{
		name: "an integer", typ: t, spellings: integerSpellings, sample: sampleInteger,
		parse: func(_ shape.Reading, dst unsafe.Pointer, text []byte) error {
			v, err := lexical.ParseInt(text, int(8*t.Size))
			if err == nil {
				shape.StoreUint(dst, t.Size, uint64(v))
			}
			return shape.Mismatched(err)
		},
		format: func(_ shape.Writing, dst []byte, src unsafe.Pointer) ([]byte, error) {
			return lexical.AppendInt(dst, shape.LoadInt(src, t.Size)), nil
		},
	}, func(value unsafe.Pointer) Decimal { return NewDecimal(shape.LoadInt(value, t.Size), 0) })
}

func unsignedPrimitive(t *shape.Type) *primitive {
	return numberPrimitive(&primitive{
		name: "an integer", typ: t, spellings: integerSpellings, sample: sampleInteger,
		parse: func(_ shape.Reading, dst unsafe.Pointer, text []byte) error {
			v, err := lexical.ParseUint(text, int(8*t.Size))
			if err == nil {
				shape.StoreUint(dst, t.Size, v)
			}
			return shape.Mismatched(err)
		},
		format: func(_ shape.Writing, dst []byte, src unsafe.Pointer) ([]byte, error) {
			return lexical.AppendUint(dst, shape.LoadUint(src, t.Size)), nil
		},
	}, func(value unsafe.Pointer) Decimal {
		v := shape.LoadUint(value, t.Size)
		if v > math.MaxInt64 {
			return decimalOf(Integer{large: strconv.FormatUint(v, 10)}, 0)
		}
		return NewDecimal(int64(v), 0)
	})
}

// floatPrimitive compares numbers as floats of a size in bits. Both sizes are held in a float64, so
// that a float with more than seven digits is written back with them all.
func floatPrimitive(size int) *primitive {
	return comparedAsFloat(&primitive{
		name: "a float", family: "float" + strconv.Itoa(size), typ: shape.TypeOf[float64](), sample: sampleFloat, spellings: floatSpellings,
		parse: func(_ shape.Reading, dst unsafe.Pointer, text []byte) error {
			f, err := parseFloat(text)
			if err == nil {
				*(*float64)(dst) = f
			}
			return err
		},
		format: func(_ shape.Writing, dst []byte, src unsafe.Pointer) ([]byte, error) {
			return lexical.AppendFloat(dst, *(*float64)(src), 64), nil
		},
	}, size)
}

func comparedAsFloat(p *primitive, size int) *primitive {
	isHeldShort := p.typ.Size == 4
	load := func(value unsafe.Pointer) float64 {
		switch {
		case isHeldShort:
			return float64(*(*float32)(value))
		case size == 32:
			return float64(float32(*(*float64)(value)))
		}
		return *(*float64)(value)
	}
	p.key = func(_ shape.Reading, value unsafe.Pointer, _ []byte) string {
		return strconv.FormatFloat(load(value)+0, 'e', -1, size) // adding zero makes -0 plain
	}
	p.compare = func(a, b unsafe.Pointer) order {
		f, g := load(a), load(b)
		if math.IsNaN(f) != math.IsNaN(g) {
			return unordered
		}
		return orderOf(cmp.Compare(f, g))
	}
	return p
}

var errFloat = mismatch("is not a number such as 1.5, 2E-3, INF, -INF or NaN")

// float ::= decimal (('E' | 'e') integer)? | 'INF' | '-INF' | 'NaN'
//
// A number that is too large rounds to an infinity, as XML Schema says.
func parseFloat(text []byte) (float64, error) {
	f, err := lexical.ParseFloat(text, 64)
	switch {
	case errors.Is(err, lexical.ErrNotNumber):
		return 0, errFloat
	case err != nil && text[0] == '-':
		return math.Inf(-1), nil
	case err != nil:
		return math.Inf(1), nil
	case (math.IsInf(f, 0) || math.IsNaN(f)) && string(text) != "INF" && string(text) != "-INF" && string(text) != "NaN":
		return 0, errFloat
	}
	return f, nil
}
