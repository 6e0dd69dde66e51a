package splitting

import (
	"cmp"
	"context"
	"math"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// NewADMM starts graph-form ADMM with the penalty rho, which adapts if it is zero.
// It fails only if ctx ends.
func NewADMM(ctx context.Context, t Start, rho float64) (Method, error) {
	if t.Seen != nil {
		if method, err := admmSeen(ctx, t, rho); method != nil || err != nil {
			return method, err
		}
	}
	alpha := typicalGain(t.A)
	ridge, err := linalg.NewRidge(ctx, t.A, alpha*alpha)
	err = cmp.Or(err, ctx.Err())
	if err != nil {
		return nil, err
	}
	return newADMM(t, t.F.Prox, ridge, alpha, rho, t.balance()), nil
}

// newADMM takes F by its proximal map, the ridge for the shift α², and a guess of ‖y*‖/‖x*‖.
func newADMM(t Start, proxF func(dst, v []float64, t float64), ridge linalg.Ridge, alpha, rho, omega float64) *admm {
	s := &admm{A: t.A, G: t.G, proxF: proxF, ridge: ridge, alpha: alpha, rho: rho}
	_, s.dualDomain = model.Domains(t.G)
	s.x, s.y = t.Origin()
	for _, v := range []*[]float64{&s.sx, &s.sx0, &s.px, &s.shift} {
		*v = kernel.NewVector(len(s.x))
	}
	for _, v := range []*[]float64{&s.sz, &s.sz0, &s.pz, &s.z} {
		*v = kernel.NewVector(len(s.y))
	}
	if rho == 0 {
		s.rho = omega / s.alpha
		s.oldX, s.oldY = linalg.Clone(s.x), linalg.Clone(s.y)
	}
	// The s whose projection is (x, Ax) and whose multiplier is y.
	t.A.Adjoint(s.sx, s.y)
	kernel.Mix(s.sx, 1/(s.rho*s.alpha*s.alpha), s.sx, 1, s.x)
	t.A.Apply(s.sz, s.x)
	kernel.Axpy(s.sz, -1/s.rho, s.y)
	return s
}

// typicalGain is the root mean square of A's singular values. Weighting x by it
// puts x and z = Ax on one scale.
func typicalGain(a model.Operator) float64 {
	m, n := a.Dims()
	if gram, ok := a.(*model.Gram); ok {
		m, _ = gram.Factor().Dims()
	}
	if gain := linalg.Norm(linalg.ColumnScales(a)) / math.Sqrt(float64(min(m, n))); gain > 0 {
		return gain
	}
	return 1
}

// admm is Douglas–Rachford iteration on s = (sx, sz), in the norm
// ρ(α²‖x‖² + ‖z‖²).
type admm struct {
	A     model.Operator
	G     model.Function
	proxF func(dst, v []float64, t float64)
	// dualDomain is the domain of G*, or nil.
	dualDomain model.Set
	ridge      linalg.Ridge
	alpha, rho float64
	// (sx, sz) is the iterate s, and (sx0, sz0) its anchor.
	sx, sz, sx0, sz0 []float64
	// (px, pz) is the projection of s onto z = Ax, and shift is px − sx.
	px, pz, shift []float64
	// (x, z) is the proximal point, and y the subgradient of G there.
	x, z, y []float64

	epoch
	// oldX and oldY are x and y at the last restart, if the penalty adapts.
	oldX, oldY []float64
}

func (s *admm) Step() {
	s.project()
	if s.k == 0 {
		if s.restarts > 0 && s.oldX != nil {
			s.adapt()
		}
		copy(s.sx0, s.sx)
		copy(s.sz0, s.sz)
	}
	// The proximal maps act on the reflection of s in its projection.
	kernel.Mix(s.x, 2, s.px, -1, s.sx)
	s.proxF(s.x, s.x, 1/(s.rho*s.alpha*s.alpha))
	kernel.Mix(s.y, 2, s.pz, -1, s.sz)
	s.G.Prox(s.z, s.y, 1/s.rho)
	kernel.Mix(s.y, s.rho, s.y, -s.rho, s.z)

	// Ts − s is the way from the projection to the proximal point.
	dx, dz := s.px, s.pz
	kernel.Mix(dx, 1, s.x, -1, s.px)
	kernel.Mix(dz, 1, s.z, -1, s.pz)
	w, test := s.next()
	// s⁺ = w·s + (1−w)·s⁰ + stride·(Ts − s), which at a restart is Ts.
	stride := 2 * w
	if test && s.endsAt(math.Hypot(s.alpha*linalg.Norm(dx), linalg.Norm(dz))) {
		w, stride = 1, 1
	}
	kernel.Mix(s.sx, w, s.sx, 1-w, s.sx0)
	kernel.Axpy(s.sx, stride, dx)
	kernel.Mix(s.sz, w, s.sz, 1-w, s.sz0)
	kernel.Axpy(s.sz, stride, dz)
}

// project minimises α²‖x − sx‖² + ‖Ax − sz‖².
func (s *admm) project() {
	s.A.Apply(s.pz, s.sx)
	kernel.Mix(s.pz, 1, s.sz, -1, s.pz)
	s.ridge(s.shift, s.pz)
	kernel.Mix(s.px, 1, s.sx, 1, s.shift)
	s.A.Apply(s.pz, s.px)
}

// adapt balances the penalty as a restart of PDHG does its steps, and rescales s so
// that its projection and its multiplier stay.
func (s *admm) adapt() {
	kernel.Axpy(s.oldX, -1, s.x)
	kernel.Axpy(s.oldY, -1, s.y)
	primal := move{kernel.Dot(s.oldX, s.oldX), kernel.Dot(s.x, s.x)}
	dual := move{kernel.Dot(s.oldY, s.oldY), kernel.Dot(s.y, s.y)}
	rho := rebalance(s.rho*s.alpha, primal, dual) / s.alpha
	copy(s.oldX, s.x)
	copy(s.oldY, s.y)
	ratio := s.rho / rho
	kernel.Mix(s.sx, ratio, s.sx, 1-ratio, s.px)
	kernel.Mix(s.sz, ratio, s.sz, 1-ratio, s.pz)
	s.rho = rho
}

func (s *admm) Point() (x, y []float64) {
	// The subtraction that gave y can leave it a little outside its domain.
	// The next step overwrites z.
	copy(s.z, s.y)
	if s.dualDomain != nil {
		s.dualDomain.Project(s.z, s.z)
	}
	return s.x, s.z
}

func (s *admm) Progress() Progress { return Progress{Rho: s.rho, Restarts: s.restarts} }
