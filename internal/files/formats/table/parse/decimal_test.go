package parse

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// checkDecimal reports whether a cell is a decimal, and checks that one has its spelling and its value.
func checkDecimal(t *testing.T, cell string) bool {
	t.Helper()
	d, end := ScanDecimal(cell, 0, Comma)
	if d.Style == AsText || end < len(cell) {
		return false
	}
	if got := d.String(); got != cell || d.Len() != len(cell) {
		t.Fatalf("%q came back as %q, of length %d", cell, got, d.Len())
	}
	pointed := strings.Replace(cell, ",", ".", 1)
	want, err := strconv.ParseFloat(pointed, 64)
	if got := d.Value(); err != nil || !IsPlain(pointed) || math.Float64bits(got) != math.Float64bits(want) {
		t.Fatalf("%q is %v, want %v (%v)", cell, got, want, err)
	}
	return true
}

func TestPrintedNumbersAreDecimals(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		v := random.NormFloat64() * math.Pow10(random.IntN(1+random.IntN(90))*(1-2*random.IntN(2)))
		cell := strconv.FormatFloat(v, "eEg"[random.IntN(3)], random.IntN(20)-1, 64)
		if random.IntN(4) == 0 {
			cell = strings.Replace(cell, ".", ",", 1)
		}
		if !checkDecimal(t, cell) {
			t.Fatalf("%q is kept as text", cell)
		}
	}
}

func TestWhateverPassesForADecimalIsOne(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	parts := []string{
		"0", "1", "9", ".", "-", "e-", "0000000", "1234567", "99999999",
		",", "E+", "e", "+", "/", ":", " ", "é", "\xb0", "\xff",
	}
	for range 200_000 {
		cell := ""
		for range random.IntN(9) {
			cell += parts[random.IntN(1+random.IntN(len(parts)))]
		}
		checkDecimal(t, cell)
	}
}

// The midpoint of two floats, and its neighbours in the last digit, are where rounding goes wrong.
func TestMidpointsAreRoundedCorrectly(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 20_000 {
		odd := new(big.Float).SetPrec(64).SetUint64(1<<53 | random.Uint64N(1<<53) | 1)
		power := random.IntN(16) - 5 // These have no more digits than a decimal.
		if random.IntN(2) == 0 {
			power = random.IntN(200) - 100
		}
		digits, exponent, _ := strings.Cut(odd.SetMantExp(odd, power).Text('e', 16+random.IntN(3)), "e")
		for last := range 10 {
			checkDecimal(t, digits[:len(digits)-1]+strconv.Itoa(last)+"e"+exponent)
		}
	}
}
