package solvers

import (
	"context"
	"fmt"
	"math"

	"gapscope/model"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/homotopy"
	"gapscope/solvers/internal/linalg"
	"gapscope/solvers/internal/splitting"
)

// PDHG is the primal-dual hybrid gradient method of Chambolle and Pock (2011):
//
//	x⁺ = prox_τF(x − τAᵀy)
//	y⁺ = prox_σG*(y + σA(2x⁺ − x))
//
// It converges for στ‖A‖² < 4/3 (Banert, Upadhyaya and Giselsson,
// arXiv 2309.03998). Longer steps are allowed.
type PDHG struct {
	// Tau and Sigma are the step sizes; see [PDHG.Steps] for zero.
	Tau, Sigma float64
	// Convexity, if positive, is at most the modulus of strong convexity of F.
	// τ then falls and σ rises, for an O(1/k²) rate. That needs στ‖A‖² ≤ 1.
	Convexity float64
}

// Steps returns the step sizes for a. One that is zero follows from
// στ‖A‖² = 0.99; if both are, they are equal. For a [model.Stack] of matrices,
// ‖A‖ is the norm of the one matrix that they make.
func (m PDHG) Steps(a model.Operator) (tau, sigma float64) {
	eta := math.Sqrt(splitting.SafeProduct) / splitting.Norm(form.Operator(a))
	switch {
	case m.Tau > 0 && m.Sigma > 0:
		return m.Tau, m.Sigma
	case m.Tau > 0:
		return m.Tau, eta / m.Tau * eta
	case m.Sigma > 0:
		return eta / m.Sigma * eta, m.Sigma
	}
	return eta, eta
}

func (m PDHG) start(ctx context.Context, t *task) (state, error) {
	if err := checkSteps(ctx, t.A, m.Tau, m.Sigma, m.Convexity); err != nil {
		return nil, err
	}
	tau, sigma := m.Steps(t.A)
	return iterating{splitting.NewPDHG(t.start(), tau, sigma, m.Convexity)}, nil
}

// Restarted is reflected Halpern iteration on the PDHG step T,
//
//	z⁺ = (k+1)/(k+2)·(2Tz − z) + z⁰/(k+2),
//
// restarted at Tz, with σ/τ adapted at each restart (Lu and Yang, "Restarted
// Halpern PDHG for linear programming", 2024, whose rates are for linear
// programs). It needs no settings. It rescales a matrix whose columns differ in size,
// and gives each term of a [model.Sum] its own σ.
type Restarted struct {
	// Tau and Sigma, as in [PDHG], set the starting ratio σ/τ only. If both are
	// zero, it comes from the scale of the data.
	Tau, Sigma float64
}

func (m Restarted) start(ctx context.Context, t *task) (state, error) {
	if err := checkSteps(ctx, t.A, m.Tau, m.Sigma); err != nil {
		return nil, err
	}
	var omega float64
	if m != (Restarted{}) {
		tau, sigma := PDHG{Tau: m.Tau, Sigma: m.Sigma}.Steps(t.A)
		omega = math.Sqrt(sigma) / math.Sqrt(tau)
	}
	return t.rescaled(ctx, func(s splitting.Start) (splitting.Method, error) { return splitting.NewRestarted(ctx, s, omega), nil })
}

// ADMM is the alternating direction method of multipliers in graph form
// (Parikh and Boyd, "Block splitting for distributed optimization", 2014): it
// minimises F(x) + G(z) subject to z = Ax, by proximal steps and projections onto
// that graph. The projection does not depend on the penalty, so it is prepared
// once: a Cholesky factor for a matrix, a cosine transform for an image, and
// conjugate gradients for what is too large to factor. The steps are anchored
// and restarted as in [Restarted], which is when the penalty adapts. It rescales
// a matrix as that does.
type ADMM struct {
	// Rho fixes the penalty. If it is zero, the penalty adapts.
	Rho float64
}

func (m ADMM) start(ctx context.Context, t *task) (state, error) {
	if err := checkSteps(ctx, t.A, m.Rho); err != nil {
		return nil, err
	}
	return t.rescaled(ctx, func(s splitting.Start) (splitting.Method, error) { return splitting.NewADMM(ctx, s, m.Rho) })
}

func (t *task) rescaled(ctx context.Context, start func(splitting.Start) (splitting.Method, error)) (state, error) {
	if t.AsGiven {
		method, err := start(t.start())
		return iterating{method}, err
	}
	method, err := splitting.Rescaled(ctx, t.start(), start)
	return iterating{method}, err
}

// adaptiveMethod is a splitting method that may do all it can to end early. [PDHG] is none: its
// iterations are what its steps make them.
type adaptiveMethod interface {
	Method
	adaptive()
}

func (Restarted) adaptive() {}
func (ADMM) adaptive()      {}

// checkSteps also estimates ‖A‖, which is kept, so that no later call overruns ctx.
func checkSteps(ctx context.Context, a model.Operator, steps ...float64) error {
	norm, err := linalg.NormContext(ctx, a)
	if err != nil {
		return err
	}
	if !(norm <= math.MaxFloat64) {
		return fmt.Errorf("the norm of A is %g; its entries must be finite", norm)
	}
	for _, step := range steps {
		if !(step >= 0 && step <= math.MaxFloat64) {
			return fmt.Errorf("a step size or penalty is %g; it must be positive and finite", step)
		}
	}
	return nil
}

// iterating runs a splitting method under the driver.
type iterating struct{ splitting.Method }

func (i iterating) describe(s *Sample) {
	p := i.Progress()
	s.Tau = p.Tau
	s.Sigma = p.Sigma
	s.Rho = p.Rho
	s.Restarts = p.Restarts
}

func (i iterating) ending() *ending {
	if why := i.Progress().Diverged; why != "" {
		return &ending{status: Diverged, message: why}
	}
	return nil
}

func (iterating) proof() *homotopy.Proof { return nil }
