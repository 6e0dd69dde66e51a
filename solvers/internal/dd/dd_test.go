package dd

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func exact(a Float) *big.Rat {
	return new(big.Rat).Add(new(big.Rat).SetFloat64(a.Hi), new(big.Rat).SetFloat64(a.Lo))
}

func TestOperationsKeepThirtyDigits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func() Float { return twoSum(random.NormFloat64(), 1e-17*random.NormFloat64()) }
	for range 1000 {
		a, b, c := draw(), draw(), draw()
		check := func(name string, got Float, want *big.Rat, size float64) {
			if miss, _ := want.Sub(want, exact(got)).Float64(); math.Abs(miss) > 1e-30*math.Abs(size) {
				t.Fatalf("%s of %v, %v, %v is off by %g", name, a, b, c, miss)
			}
		}
		product := new(big.Rat).Mul(exact(b), exact(c))
		check("AddProduct", a.AddProduct(b, c), product.Add(product, exact(a)), math.Abs(a.Hi)+math.Abs(b.Hi*c.Hi))
		check("Div", a.Div(b), new(big.Rat).Quo(exact(a), exact(b)), a.Hi/b.Hi)
	}
}
