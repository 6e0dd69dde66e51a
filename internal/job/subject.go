package job

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
	"gapscope/model"
)

// Subject is what a problem's data stand for: a [System], a [Table], a
// [Picture], a [Sound] or a [Graph]. Only code that draws or stores one asks which.
type Subject interface {
	// Shape gives the size of the data, as the user knows it.
	Shape() string
	// Listed reports whether x is worth reporting entry by entry.
	Listed() bool
	// Frames counts the problems that make up the subject, or is 0 if it is one.
	Frames() int
	// Scale returns what each column was divided by, or nil. With a scale goes an intercept.
	Scale() []float64
	// figures measures a solution x of in.
	figures(in *Instance, x []float64) []Figure
	// fitted sets dst to what x makes of the right-hand side.
	fitted(in *Instance, dst, x []float64)
	// share describes data of that share of the size.
	share(share float64) string
}

// Figure is a number worth reporting about a solution.
type Figure struct {
	// Key is its name in JSON.
	Key, Label, Unit string
	Value            float64
}

// System is a matrix and a right-hand side, used as given. The other subjects build on it.
type System struct{ rows, columns int }

// NewSystem returns the subject of an operator.
func NewSystem(a model.Operator) System {
	m, n := a.Dims()
	return System{m, n}
}

// Shape implements [Subject].
func (s System) Shape() string { return fmt.Sprintf("%d×%d", s.rows, s.columns) }

// Listed implements [Subject].
func (System) Listed() bool { return true }

// Frames implements [Subject].
func (System) Frames() int { return 0 }

// Scale implements [Subject].
func (System) Scale() []float64 { return nil }

func (System) figures(in *Instance, x []float64) []Figure {
	if in.Truth == nil {
		return nil
	}
	return []Figure{{Key: "recovery_error", Label: "relative error against the truth", Value: floats.Distance(x, in.Truth, 2) / floats.Norm(in.Truth, 2)}}
}

func (System) fitted(in *Instance, dst, x []float64) { in.A.Apply(dst, x) }

func (s System) share(share float64) string {
	return text.Number(share*float64(max(s.rows, s.columns))/1e6, 2) + " million rows or columns"
}

// System returns A and b. For a subject of many problems, b is that of the settings' part.
func (in *Instance) System(s spec.Settings) (a model.Operator, b []float64) {
	if p, ok := in.Subject.(parted); ok {
		return in.A, p.rhs(s.Frame)
	}
	return in.A, in.B
}
