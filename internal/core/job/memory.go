package job

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"gapscope/internal/base/memory"
	"gapscope/internal/base/text"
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

// runVectors counts those of a solver with its certificate. A picture's is taken in
// one pass, and needs none of its own.
func (in *Instance) runVectors(solver string) vectors {
	certificate := vectors{19, 23}
	if in.Image != nil {
		certificate = vectors{1, 1}
	}
	switch solver {
	case "pdhg":
		return certificate.plus(vectors{1, 1})
	case "restarted":
		return certificate.plus(vectors{3, 3})
	case "admm":
		return certificate.plus(vectors{8, 6})
	}
	return certificate.plus(vectors{1, 5})
}

func (in *Instance) bytes(v vectors) float64 {
	m, n := in.A.Dims()
	var samples int
	if gram, ok := in.A.(*model.Gram); ok {
		samples, _ = gram.Factor().Dims()
	}
	return 8 * (v.x*float64(n) + v.y*float64(m) + 4*float64(samples))
}

// reserve refuses work that would not fit in memory, and says what would. Otherwise
// it returns a context that ends the work if it grows towards the limit.
func (in *Instance) reserve(ctx context.Context, solver string, v vectors) (context.Context, error) {
	need := in.bytes(v)
	short, is := errors.AsType[*memory.Shortage](memory.Check(solver+" on "+in.Shape(), need))
	if !is {
		return memory.Guard(ctx, need), nil
	}
	m, n := in.A.Dims()
	fits := text.Number(short.Room/need*float64(max(m, n))/1e6, 2) + " million rows or columns"
	if in.Image != nil {
		fits = text.Number(short.Room/need*float64(in.Image.Height*in.Image.Width)/1e6, 2) + " megapixels"
	}
	if solver != "pdhg" && v != pathVectors && slices.Contains(in.Kind.Solvers, "pdhg") && need-in.bytes(in.runVectors(solver))+in.bytes(in.runVectors("pdhg")) <= short.Room {
		fits += ", or this with --solver pdhg,"
	}
	return ctx, UsageError{fmt.Errorf("%w; about %s would fit", short, fits)}
}
