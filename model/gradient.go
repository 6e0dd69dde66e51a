package model

import (
	"fmt"
	"math"

	"gapscope/internal/numeric/kernel"
)

// Gradient is the [Operator] of forward differences on a stack of images,
// zero on the last row and column of each. x is laid out as (Planes, Height,
// Width), and Ax as (2, Planes, Height, Width) with the differences down the
// rows first.
type Gradient struct {
	Planes, Height, Width int
}

// Dims implements [Operator].
func (g Gradient) Dims() (m, n int) {
	n = g.Planes * g.Height * g.Width
	return 2 * n, n
}

// Apply implements [Operator].
func (g Gradient) Apply(dst, x []float64) {
	mustFit(g, x, dst)
	w, n := g.Width, len(x)
	for row := range g.Planes * g.Height {
		at := row * w
		here := x[at : at+w]
		down, across := dst[at:at+w], dst[n+at:n+at+w]
		if (row+1)%g.Height == 0 {
			clear(down)
		} else {
			kernel.Mix(down, 1, x[at+w:at+2*w], -1, here)
		}
		kernel.Mix(across[:w-1], 1, here[1:], -1, here[:w-1])
		across[w-1] = 0
	}
}

// Adjoint sets dst to the negative divergence of y.
func (g Gradient) Adjoint(dst, y []float64) {
	mustFit(g, dst, y)
	w, n := g.Width, len(dst)
	for row := range g.Planes * g.Height {
		at := row * w
		out, across := dst[at:at+w], y[n+at:n+at+w-1]
		if row%g.Height == 0 {
			clear(out)
		} else {
			copy(out, y[at-w:at])
		}
		if (row+1)%g.Height != 0 {
			kernel.Axpy(out, -1, y[at:at+w])
		}
		kernel.Axpy(out[:w-1], -1, across)
		kernel.Axpy(out[1:], 1, across)
	}
}

// Norm returns ‖∇‖, which is below √8: the eigenvalues of ∇ᵀ∇ along a side of
// n pixels are 4·sin²(πk/2n), for k < n.
func (g Gradient) Norm() float64 {
	side := func(n int) float64 { return 2 * math.Sin(math.Pi*float64(n-1)/float64(2*n)) }
	return math.Hypot(side(g.Height), side(g.Width)) * (1 + rounding)
}

// Matrix implements [Explicit].
func (g Gradient) Matrix() Operator {
	m, n := g.Dims()
	matrix := emptySparse(n, 2*m)
	// Along an axis, neighbours are stride entries apart, and there are size of them in a line.
	for _, axis := range []struct{ stride, size int }{{g.Width, g.Height}, {1, g.Width}} {
		for pixel := range n {
			if position := pixel / axis.stride % axis.size; position+1 < axis.size {
				matrix.addEntry(pixel, -1)
				matrix.addEntry(pixel+axis.stride, 1)
			}
			matrix.endRow()
		}
	}
	return matrix
}

func (g Gradient) check() error {
	if min(g.Planes, g.Height, g.Width) < 1 {
		return fmt.Errorf("a gradient cannot have %d planes of %d×%d", g.Planes, g.Height, g.Width)
	}
	return nil
}
