package splitting

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"gapscope/internal/numeric/tv"
	"gapscope/model"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
)

// balance guesses ‖y*‖/‖x*‖ in a way that follows any rescaling of A, F or G:
// x from where F and G are least, and y from how steeply they rise there.
func (t Start) balance() float64 {
	if t.Denoising != nil {
		return denoisingBalance(*t.Denoising)
	}
	m, n := t.A.Dims()
	norm := Norm(t.A)
	x, z := form.Minimiser(t.F, n), form.Minimiser(t.G, m)
	sizeX := max(linalg.Norm(x), linalg.Norm(z)/norm)
	f, _ := form.Unboxed(t.F)
	byF := meanSlope(f, x, sizeX) / norm
	byG := meanSlope(t.G, z, sizeX*norm)
	for _, sizeY := range []float64{byF, byG} {
		if ratio := sizeY / sizeX; isUsable(ratio) {
			return ratio
		}
	}
	return 1
}

func isUsable(ratio float64) bool { return ratio > 0 && ratio <= math.MaxFloat64 }

// meanSlope is f's mean rise over a move of the given length from p, which it overwrites. The move is the same in
// every entry, unless f is flat that way, as a loss with a free intercept is. It then alternates in sign.
func meanSlope(f model.Function, p []float64, length float64) float64 {
	before := f.Value(p)
	step := length / math.Sqrt(float64(len(p)))
	for i := range p {
		p[i] += step
	}
	rise := f.Value(p) - before
	for i := 1; i < len(p); i += 2 {
		p[i] -= 2 * step
	}
	if alternating := f.Value(p) - before; rise < flat*alternating && !math.IsInf(alternating, 1) {
		rise = alternating
	}
	return rise / length
}

// denoisingBalance guesses ‖y*‖/‖x* − u⁰‖: a pixel's pair has length about λ, and the
// pixel moves by about λ/w under the square and by the picture's spread otherwise.
func denoisingBalance(p tv.Problem) float64 {
	if ratio := p.Lambda / stat.PopStdDev(p.Data, nil); !p.Quadratic && isUsable(ratio) {
		return ratio
	}
	return p.Weight
}

// seenBalance guesses ‖Δp‖/‖Δx‖, where p is the block of y that belongs to the differences.
func seenBalance(p *form.Seen) float64 {
	norm := Norm(p.K)
	dataPerPixel := float64(len(p.Data)) / float64(p.Planes*p.Height*p.Width)
	spread := stat.PopStdDev(p.Data, nil) / norm * math.Sqrt(dataPerPixel)
	if ratio := firstWeight * p.Lambda / spread; isUsable(ratio) {
		return ratio
	}
	return p.Weight * norm * norm
}

// move is the squared length of a point's move since the last restart, and of the point itself.
type move struct{ squaredMove, squaredSize float64 }

func (m move) isRounding() bool { return !(m.squaredMove > stillness*stillness*m.squaredSize) }

// rebalance moves a weight halfway, in log scale, to ‖Δy‖/‖Δx‖, unless a move is rounding.
func rebalance(weight float64, x, y move) float64 {
	if x.isRounding() || y.isRounding() {
		return weight
	}
	return math.Sqrt(weight) * math.Sqrt(math.Sqrt(y.squaredMove)/math.Sqrt(x.squaredMove))
}
