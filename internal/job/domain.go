package job

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/spec"
	"gapscope/model"
)

// slopeBins is the resolution of the histogram in [Slopes].
const slopeBins = 512

// Slopes shows why F*(−Aᵀy) is finite or not. A separable F* is a sum over the entries
// of ξ = −Aᵀy, and each term f*(ξⱼ) is finite only between two walls.
type Slopes struct {
	// Low and High are the walls. Either may be infinite.
	Low, High float64
	// Inside and Outside count the entries of ξ in equal bins from −Reach to Reach.
	// Entries further out fall in the outermost bins.
	Reach           float64
	Inside, Outside [slopeBins]int
	Total           int
	// f is the term of F at one typical entry.
	f model.Function
}

// Slopes studies a dual point. It returns nil unless F is a sum of like terms.
func (in *Instance) Slopes(s spec.Settings, y []float64) *Slopes {
	a, b := in.System(s)
	typical := nearestMiddle(b)
	f, _ := in.Terms.Functions(b[typical:typical+1], s.Param.Value)
	if !isScalarTerm(f) {
		return nil
	}
	_, domain := model.Domains(f)
	walls, _ := domain.(model.Box)
	xi := NegatedAdjoint(a, y)
	slopes := &Slopes{Total: len(xi), f: f}
	slopes.Low, slopes.High = walls.At(0)
	// The walls stand still on the screen, unless they give no scale.
	slopes.Reach = 2 * max(-slopes.Low, slopes.High)
	if !(slopes.Reach > 0 && slopes.Reach <= math.MaxFloat64) {
		slopes.Reach = math.Exp2(math.Ceil(math.Log2(cmp.Or(kernel.MaxAbs(xi), 1))))
	}
	if !(slopes.Reach <= math.MaxFloat64) {
		return nil
	}
	for _, v := range xi {
		if math.IsNaN(v) {
			return nil
		}
		bin := int(min(max((v/slopes.Reach+1)*slopeBins/2, 0), slopeBins-1))
		if misses(v, min(max(v, slopes.Low), slopes.High)) {
			slopes.Outside[bin]++
		} else {
			slopes.Inside[bin]++
		}
	}
	return slopes
}

// nearestMiddle returns the entry that lies nearest the middle of the values' range.
func nearestMiddle(values []float64) (nearest int) {
	middle := (floats.Min(values) + floats.Max(values)) / 2
	for i, v := range values {
		if math.Abs(v-middle) < math.Abs(values[nearest]-middle) {
			nearest = i
		}
	}
	return nearest
}

// isScalarTerm reports whether f is separable, and takes a vector of one entry.
func isScalarTerm(f model.Function) bool {
	if _, err := model.NewBoxed(f, model.Box{}); err != nil {
		return false
	}
	return model.Problem{F: f, G: model.Zero{}, A: model.NewCosine(1)}.Check() == nil
}

// Conjugate returns f* of the typical entry, with that entry held to a box. It returns
// nil if no value in the box is allowed.
func (s *Slopes) Conjugate(lower, upper float64) func(xi float64) float64 {
	boxed, err := model.NewBoxed(s.f, model.Interval(lower, upper))
	if err != nil {
		return nil
	}
	return func(xi float64) float64 { return boxed.Conjugate([]float64{xi}) }
}

// rounding is the relative miss that still counts as inside a domain, as it does
// in the gap's own terms.
const rounding = 1e-12

// Marks are the entries of x, or of the result within it, at which something about the gap is decided.
type Marks struct {
	// OnBox has those that touch the box. Infeasible has those at which −Aᵀy lies
	// outside the domain of F* without the box, which makes the raw gap infinite.
	OnBox, Infeasible []int
}

// Marks finds them for a point and the resolved settings that gave it.
func (in *Instance) Marks(s spec.Settings, p Point) (Marks, error) {
	problem, err := in.Problem(s)
	if err != nil {
		return Marks{}, err
	}
	var marks Marks
	if boxed, ok := problem.F.(*model.Boxed); ok {
		var box model.Box
		problem.F, box = boxed.Parts()
		for j, v := range in.Subject.Result(p.X) {
			if lower, upper := box.At(j); v <= lower || v >= upper {
				marks.OnBox = append(marks.OnBox, j)
			}
		}
	}
	if _, domain := model.Domains(problem.F); domain != nil {
		xi := in.Subject.Result(NegatedAdjoint(problem.A, p.Y))
		nearest := make([]float64, len(xi))
		domain.Project(nearest, xi)
		for j, inside := range nearest {
			if misses(xi[j], inside) {
				marks.Infeasible = append(marks.Infeasible, j)
			}
		}
	}
	return marks, nil
}

// misses reports whether v is outside a domain whose nearest point is inside.
func misses(v, inside float64) bool { return math.Abs(v-inside) > rounding*math.Abs(inside) }

// NegatedAdjoint returns −Aᵀy.
func NegatedAdjoint(a model.Operator, y []float64) []float64 {
	_, n := a.Dims()
	xi := make([]float64, n)
	a.Adjoint(xi, y)
	floats.Scale(-1, xi)
	return xi
}
