package job

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/solvers"
)

const (
	// DefaultShare is where on the way from its least to its greatest useful
	// value the parameter lies when nobody has chosen it.
	DefaultShare = 0.1
	// guessBreakpoints bounds the search for the least feasible δ.
	guessBreakpoints = 2000
)

// System is the [Subject] of a matrix and a right-hand side that are used as given.
type System struct {
	// Instance is the one that it is the subject of. Bind sets it, at the latest.
	Instance      *Instance
	rows, columns int
}

// NewSystem returns the subject of data of that shape.
func NewSystem(rows, columns int) System { return System{rows: rows, columns: columns} }

// Bind implements [Subject].
func (s *System) Bind(in *Instance) { s.Instance = in }

// Shape implements [Describer].
func (s *System) Shape() string { return fmt.Sprintf("%d×%d", s.rows, s.columns) }

// Share implements [Describer].
func (s *System) Share(share float64) string {
	return text.Number(share*float64(max(s.rows, s.columns))/1e6, 2) + " million rows or columns"
}

// Listed implements [Describer].
func (*System) Listed() bool { return true }

// Scale implements [Describer].
func (*System) Scale() []float64 { return nil }

// HasIntercept implements [Describer].
func (*System) HasIntercept() bool { return false }

// Parts implements [Describer].
func (*System) Parts() Parts { return Parts{} }

// Confine implements [Solvable].
func (*System) Confine(box *model.Box, _ bool) *model.Box { return box }

// DefaultParam picks one that is feasible, and small enough for x to be interesting.
func (s *System) DefaultParam(ctx context.Context) spec.Number {
	return s.Instance.Guess(ctx, func() float64 {
		top := s.top(ctx)
		if s.Instance.Kind.Positive {
			top = cmp.Or(top, 1)
		}
		least := s.leastFeasible(ctx, DefaultShare*top)
		return least + DefaultShare*(top-least)
	})
}

// top returns the parameter at which the path starts, or 0 if it has no start.
func (s *System) top(ctx context.Context) float64 {
	in := s.Instance
	if in.Kind.Path.Top != nil && in.Weights == nil {
		return in.Kind.Path.Top(in.A, in.B)
	}
	for first, err := range in.trace(ctx, unboxed(0), 0) {
		if err == nil {
			return first.Param
		}
	}
	return 0
}

// leastFeasible returns the parameter at which the path ends, or 0 if it goes down to the floor.
func (s *System) leastFeasible(ctx context.Context, floor float64) (least float64) {
	if !s.Instance.Kind.InTube() {
		return 0
	}
	count := 0
	for p, err := range s.Instance.trace(ctx, unboxed(floor), 0) {
		count++
		if err != nil || count > guessBreakpoints {
			break
		}
		least = p.Param
	}
	if least <= floor {
		return 0
	}
	return least
}

// unboxed is the settings of a path without bounds, so that no box moves a default.
func unboxed(target float64) spec.Settings {
	return spec.Settings{Param: spec.Of(target), Box: spec.Box{Mode: spec.BoxNone}}
}

// Footprint implements [Solvable].
func (*System) Footprint() Footprint { return Footprint{} }

// Solve takes one run.
func (s *System) Solve(ctx context.Context, settings spec.Settings, watch Watch) (*Answer, error) {
	return solveOnce(ctx, s.Instance, settings, watch)
}

// Figures compares x with the truth, if that is known.
func (s *System) Figures(x []float64) []Figure {
	truth := s.Instance.Truth
	if truth == nil {
		return nil
	}
	miss := floats.Distance(x, truth, 2) / floats.Norm(truth, 2)
	return []Figure{{Key: "recovery_error", Label: "relative error against the truth", Value: miss}}
}

// Fitted sets dst to Ax.
func (s *System) Fitted(dst, x []float64) { s.Instance.A.Apply(dst, x) }

// Result implements [Measurer].
func (*System) Result(x []float64) []float64 { return x }

// Framed implements [Measurer].
func (*System) Framed(p Point) Point { return p }

// Intercept implements [Measurer].
func (*System) Intercept(solvers.Breakpoint) float64 { return 0 }

// Advice implements [Measurer].
func (*System) Advice(context.Context, spec.Settings, solvers.Result, *Budget) string { return "" }

// Formats implements [Exporter].
func (*System) Formats() Formats {
	return Formats{Solution: ArrayExtensions(), Dual: ArrayExtensions()}
}

// Solution implements [Exporter].
func (s *System) Solution(x []float64) *Output {
	return namedValues(s.Instance.ColumnName, s.Instance.Original(x))
}

// Dual implements [Exporter].
func (s *System) Dual(y []float64) *Output { return namedValues(s.Instance.RowName, y) }

func namedValues(name func(int) string, values []float64) *Output {
	return &Output{
		Extensions: ArrayExtensions(),
		Array:      func() ([]int, []float64) { return []int{len(values)}, values },
		Sheet:      Sheet{Header: []string{"name", "value"}, Label: name, Rows: slices.Chunk(values, 1)},
	}
}
