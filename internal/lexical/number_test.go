package lexical

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestIntegersAgreeWithStrconv(t *testing.T) {
	texts := []string{"", "-", "+", "+-1", "1_0", "0x1", "1.0", "1 2", "١", "-0", "1234567:", "12345678/", "99999999999999999999x"}
	for _, size := range []uint{7, 8, 15, 16, 31, 32, 63, 64, 65, 70} {
		for delta := range int64(3) {
			edge := new(big.Int).Lsh(big.NewInt(1), size)
			s := edge.Add(edge, big.NewInt(delta-1)).String()
			texts = append(texts, s, "-"+s, "+"+s, strings.Repeat("0", 30)+s)
		}
	}
	numbers := rapid.StringMatching(`[+-]?[0-9]{0,12}[/:]?[0-9]{0,12}`)
	for seed := range 2000 {
		texts = append(texts, numbers.Example(seed))
	}
	for _, s := range texts {
		for _, size := range []int{8, 16, 32, 64} {
			want, wantErr := strconv.ParseInt(s, 10, size)
			if got, err := ParseInt([]byte(s), size); (err == nil) != (wantErr == nil) || err == nil && got != want {
				t.Errorf("ParseInt(%q, %d) = %d, %v", s, size, got, err)
			}
			exact, ok := new(big.Int).SetString(s, 10)
			ok = ok && exact.Sign() >= 0 && exact.BitLen() <= size
			if got, err := ParseUint([]byte(s), size); (err == nil) != ok || ok && got != exact.Uint64() {
				t.Errorf("ParseUint(%q, %d) = %d, %v", s, size, got, err)
			}
		}
	}
	if _, err := ParseInt([]byte("128"), 8); err == nil || err.Error() != "is out of range for an 8-bit integer" {
		t.Errorf("got %v", err)
	}
}

func TestAppendIntegers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	values := []uint64{math.MaxUint64, 1 << 63}
	for v := uint64(1); v < 1e19; v *= 10 {
		values = append(values, v-1, v)
	}
	for range 50000 {
		values = append(values, random.Uint64()>>random.IntN(64))
	}
	for _, v := range values {
		if got := string(AppendUint([]byte("="), v)); got != "="+strconv.FormatUint(v, 10) {
			t.Fatalf("AppendUint(%d) = %s", v, got)
		}
		if got := string(AppendInt(nil, -int64(v))); got != strconv.FormatInt(-int64(v), 10) {
			t.Fatalf("AppendInt(%d) = %s", -int64(v), got)
		}
	}
}

func checkParseFloat(t *testing.T, s string) {
	t.Helper()
	for _, size := range []int{32, 64} {
		want, wantErr := strconv.ParseFloat(s, size)
		got, err := ParseFloat([]byte(s), size)
		if strings.ContainsAny(s, "xX_") {
			wantErr = strconv.ErrSyntax
		}
		if (err == nil) != (wantErr == nil) || errors.Is(err, ErrNotNumber) != errors.Is(wantErr, strconv.ErrSyntax) ||
			err == nil && math.Float64bits(got) != math.Float64bits(want) && (!math.IsNaN(got) || !math.IsNaN(want)) {
			t.Fatalf("ParseFloat(%q, %d) = %v, %v; want %v, %v", s, size, got, err, want, wantErr)
		}
	}
}

func FuzzParseFloat(f *testing.F) {
	for s := range strings.SplitSeq("|.|-|e1|.e1|1e|1e+|1.2.3|1,5|1f|0x1p2|1_0|.5|5.|-0|-0.0e5|1E3|INF|-INF|+INF|infinity|"+
		"NaN|-NaN|infx|1e309|1e-400|0e99999999999|1e99999999999|3.4028235e38|3.4028236e38|340282356779733661e21|4.9e-324|"+
		"9007199254740993|9007199254740993.0000000001|16777217.000000001|0000000000000000001.5|18446744073709551616.5|"+
		"0.00000000000000000000123456789012345678901234|52.4733906|-140.9723242335021495819091796875", "|") {
		f.Add(s)
	}
	f.Fuzz(checkParseFloat)
}

func TestParseFloatAgreesWithStrconv(t *testing.T) {
	shapes := rapid.StringMatching(`[+-]?0{0,3}[0-9]{0,21}\.?0{0,9}[0-9]{0,30}([eE][+-]?[0-9]{0,2})?`)
	for seed := range 3000 {
		checkParseFloat(t, shapes.Example(seed))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		f := math.Ldexp(random.Float64(), random.IntN(200)-60)
		checkParseFloat(t, strconv.FormatFloat(f, "ef"[random.IntN(2)], random.IntN(32)-1, 64))

		// The hard cases lie half way between two floats.
		next := math.Nextafter(f, math.Inf(1))
		if random.IntN(2) == 0 && f < math.MaxFloat32 {
			f = float64(float32(f))
			next = float64(math.Nextafter32(float32(f), math.MaxFloat32))
		}
		half := new(big.Float).SetPrec(60).SetFloat64(f / 2)
		checkParseFloat(t, half.Add(half, big.NewFloat(next/2)).Text('e', 14+random.IntN(12)))
	}
}

func TestAppendFloat(t *testing.T) {
	for want, f := range map[string]float64{
		"0": 0, "-0": math.Copysign(0, -1), "INF": math.Inf(1), "-INF": math.Inf(-1), "NaN": math.NaN(),
		"0.0000001": 1e-7, "9e-08": 9e-8, "100000000000000000000": 1e20, "1e+21": 1e21, "-0.1": -0.1,
	} {
		for _, size := range []int{32, 64} {
			if got := string(AppendFloat(nil, f, size)); got != want {
				t.Errorf("AppendFloat(%v, %d) = %s", f, size, got)
			}
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 100000 {
		f := float64(random.Int64()>>random.IntN(63)) / exactPowers[random.IntN(10)]
		if random.IntN(4) == 0 {
			f = math.Nextafter(f, 0)
		}
		if got := string(AppendFloat(nil, f, 64)); f >= 1e-7 && got != strconv.FormatFloat(f, 'f', -1, 64) {
			t.Fatalf("AppendFloat(%v) = %s", f, got)
		}
	}
}
