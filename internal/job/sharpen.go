package job

import (
	"context"

	"gapscope/internal/numeric/cg"
	"gapscope/model"
)

var sharpenLimits = cg.Limits{Steps: 100, Reduction: 1e-3}

// sharpen returns (KᵀK + ε‖K‖²)⁻¹Kᵀv. That undoes a blur K at the frequencies of which it leaves a share above √ε.
func sharpen(ctx context.Context, k model.Operator, epsilon float64, v []float64) []float64 {
	x := make([]float64, len(v))
	cg.New(k, epsilon*k.Norm()*k.Norm()).Solve(ctx, x, v, sharpenLimits)
	return x
}
