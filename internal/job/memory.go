package job

import (
	"context"
	"errors"
	"fmt"

	"gapscope/internal/base/memory"
	"gapscope/model"
)

// Vectors counts the vectors that some work keeps, of the length of x and of y.
type Vectors struct{ X, Y float64 }

var (
	// repairVectors are those of a certificate that repairs the iterate. One that does not keeps only its two points.
	repairVectors = Vectors{19, 23}
	pointVectors  = Vectors{1, 1}
	pathVectors   = Vectors{10, 12}
	// watchVectors are the copies that the explorer makes to draw a run.
	watchVectors = Vectors{4, 3}
)

// gramVectors counts those as long as the samples, which the products with XᵀX pass through.
const gramVectors = 4

func (v Vectors) plus(w Vectors) Vectors { return Vectors{v.X + w.X, v.Y + w.Y} }

// Footprint is the memory that a subject adds to some work.
type Footprint struct {
	// Vectors are kept by a run of any solver, and Bytes are taken by a path too.
	Vectors Vectors
	Bytes   float64
}

// RunVectors counts those of a solver with its certificate, on an instance.
func (v Solver) RunVectors(in *Instance) Vectors {
	certificate := repairVectors
	if in.Kind.Certify == BoxAlone {
		certificate = pointVectors
	}
	return certificate.plus(in.Subject.Footprint().Vectors).plus(v.vectors)
}

// bytes is what work with these vectors takes on an instance.
func (v Vectors) bytes(in *Instance) float64 {
	m, n := in.A.Dims()
	var samples int
	if gram, ok := in.A.(*model.Gram); ok {
		samples, _ = gram.Factor().Dims()
	}
	return 8*(v.X*float64(n)+v.Y*float64(m)+gramVectors*float64(samples)) + in.Subject.Footprint().Bytes
}

// reserve refuses work that would not fit in memory, and says what would. Otherwise
// it returns a context that ends the work if it grows towards the limit.
func reserve(ctx context.Context, in *Instance, solver string, v Vectors) (context.Context, error) {
	need := v.bytes(in)
	short, is := errors.AsType[*memory.Shortage](memory.Check(solver+" on "+in.Shape(), need))
	if !is {
		return memory.Guard(ctx, need), nil
	}
	// Smaller data would also take less room themselves.
	held := 8 * float64(len(in.B)+len(in.Truth))
	fits := in.Subject.Share((short.Room + held) / (need + held))
	runBytes := func(solver string) float64 { return SolverNamed(solver).RunVectors(in).bytes(in) }
	if v != pathVectors && need-runBytes(solver)+runBytes(Plain) <= short.Room {
		fits += ", or this with --solver " + Plain + ","
	}
	return ctx, UsageError{fmt.Errorf("%w; about %s would fit", short, fits)}
}
