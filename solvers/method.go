package solvers

import (
	"context"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/homotopy"
	"gapscope/solvers/internal/splitting"
)

// Method is an algorithm with its parameters.
type Method interface {
	start(ctx context.Context, t *task) (state, error)
}

// task is what a method starts from.
type task struct {
	form.Problem
	Settings
	team *kernel.Team
}

func (t *task) start() splitting.Start {
	return splitting.Start{Problem: t.Problem, X: t.X, Y: t.Y, Team: t.team}
}

// state is a method under way.
type state interface {
	Step()
	// Point returns the iterate, valid until the next step.
	Point() (x, y []float64)
	// proof is not nil if the method knows its bounds better than its rounded point tells.
	proof() *homotopy.Proof
	// describe fills in the method's own fields of a sample.
	describe(s *Sample)
	// ending is not nil once further steps are pointless.
	ending() *ending
}

// finished is the state of a method that has nothing left to do.
type finished struct {
	x, y []float64
	end  *ending
}

func (*finished) Step()                     {}
func (f *finished) Point() (x, y []float64) { return f.x, f.y }
func (*finished) describe(*Sample)          {}
func (f *finished) ending() *ending         { return f.end }
func (*finished) proof() *homotopy.Proof    { return nil }
