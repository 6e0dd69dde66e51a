package job

import (
	"context"
	"errors"
	"fmt"

	"gapscope/internal/base/memory"
	"gapscope/model"
)

// vectors counts the vectors that some work keeps, of the length of x and of y.
type vectors struct{ x, y float64 }

var (
	pathVectors = vectors{10, 12}
	// watchVectors are the copies that the explorer makes to draw a run.
	watchVectors = vectors{4, 3}
)

func (v vectors) plus(w vectors) vectors { return vectors{v.x + w.x, v.y + w.y} }

// runVectors counts those of a solver with its certificate. Without repair, that
// keeps only its two points.
func (in *Instance) runVectors(solver string) vectors {
	certificate := vectors{19, 23}
	if in.Kind.Certify == BoxAlone {
		certificate = vectors{1, 1}
	}
	return certificate.plus(SolverNamed(solver).vectors)
}

func (in *Instance) bytes(v vectors) float64 {
	m, n := in.A.Dims()
	var samples int
	if gram, ok := in.A.(*model.Gram); ok {
		samples, _ = gram.Factor().Dims()
	}
	bytes := 8 * (v.x*float64(n) + v.y*float64(m) + 4*float64(samples))
	if in.Kind.InSteps() {
		// The dual is solved on a copy of Aᵀ.
		bytes += in.Table().Samples.Bytes()
	}
	return bytes
}

// reserve refuses work that would not fit in memory, and says what would. Otherwise
// it returns a context that ends the work if it grows towards the limit.
func (in *Instance) reserve(ctx context.Context, solver string, v vectors) (context.Context, error) {
	need := in.bytes(v)
	short, is := errors.AsType[*memory.Shortage](memory.Check(solver+" on "+in.Shape(), need))
	if !is {
		return memory.Guard(ctx, need), nil
	}
	// Smaller data would also take less room themselves.
	held := 8 * float64(len(in.B)+len(in.Truth))
	fits := in.Subject.share((short.Room + held) / (need + held))
	if v != pathVectors && need-in.bytes(in.runVectors(solver))+in.bytes(in.runVectors(Plain)) <= short.Room {
		fits += ", or this with --solver " + Plain + ","
	}
	return ctx, UsageError{fmt.Errorf("%w; about %s would fit", short, fits)}
}
