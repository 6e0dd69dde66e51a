package linalg

import (
	"math"

	"gapscope/internal/numeric/blur"
	"gapscope/internal/numeric/dct"
	"gapscope/model"
)

// BlurRidge is the [Ridge], for a shift above 0, of a stack a of the gradient and a convolution
// c with a symmetric kernel. Products of cosines are the eigenvectors of both ∇ᵀ∇ and c.
func BlurRidge(a model.Operator, c *model.Convolution, shift float64) Ridge {
	p := blur.Of(c.Parts())
	curvature := func(k, n int) float64 { return 2 - 2*math.Cos(math.Pi*float64(k)/float64(n)) }
	gains := p.Eigenvalues()
	for at, gain := range gains {
		gains[at] = 1 / (shift + gain*gain + curvature(at/p.Width, p.Height) + curvature(at%p.Width, p.Width))
	}
	inverse := dct.NewDiagonal(p.Height, p.Width, gains)
	return func(dst, r []float64) {
		a.Adjoint(dst, r)
		for at := 0; at < len(dst); at += len(gains) {
			inverse.Apply(dst[at:][:len(gains)])
		}
	}
}
