package lexical

import (
	"math"
	"math/bits"
)

// exactPowers holds the powers of ten that a float64 holds exactly.
var exactPowers = [...]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// maxPower is the highest power of five that fits a uint64.
const maxPower = 27

// A binaryPower is a power of ten, at least mantissa × 2^exp and less than (mantissa+1) × 2^exp.
// The top bit of the mantissa is set.
type binaryPower struct {
	mantissa uint64
	exp      int
}

// binaryPowers holds 10^q at maxPower+q.
var binaryPowers = func() (table [2*maxPower + 1]binaryPower) {
	table[maxPower] = binaryPower{1 << 63, -63}
	five := uint64(1)
	for q := 1; q <= maxPower; q++ {
		five *= 5
		shift := bits.LeadingZeros64(five)
		reciprocal, _ := bits.Div64(1<<63, 0, five<<shift)
		table[maxPower+q] = binaryPower{five << shift, q - shift}
		table[maxPower-q] = binaryPower{reciprocal, shift - 127 - q}
	}
	return table
}()

// nearestFloat rounds mantissa × 10^exp, which is not zero, to a float of size bits. If digits were
// dropped, the true mantissa is up to one more. It gives up unless both bounds of the number round
// alike. The table's range rules out subnormal results.
func nearestFloat(mantissa uint64, exp int, dropped bool, size int) (f float64, ok bool) {
	if exp < -maxPower || exp > maxPower {
		return 0, false
	}
	power := binaryPowers[maxPower+exp]
	shift := bits.LeadingZeros64(mantissa)
	product, _ := bits.Mul64(mantissa<<(shift&63), power.mantissa)

	// The number lies in [product, product+slack): the power and the product each lost less than one.
	slack := uint64(2)
	if dropped {
		slack += 1 << (shift & 63)
	}
	precision := 53
	if size == 32 {
		precision = 24
	}
	excess := (bits.Len64(product) - precision) & 63
	half := uint64(1) << excess >> 1
	rest := product & (2*half - 1)
	if slack >= half/2 || half-rest <= slack {
		return 0, false
	}
	rounded := product>>excess + rest>>((excess-1)&63)
	scale := math.Float64frombits(uint64(1023+power.exp+64-shift+excess) << 52)
	f = float64(int64(rounded)) * scale
	return f, size == 64 || f <= math.MaxFloat32
}
