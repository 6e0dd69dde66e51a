package job

import (
	"gapscope/internal/core/spec"
	"gapscope/model"
	"gapscope/solvers"
)

// System returns A and b. For a sound, b is the settings' frame.
func (in *Instance) System(s spec.Settings) (a model.Operator, b []float64) {
	if in.Sound != nil {
		b, _ = in.Sound.Frame(s.Frame)
		return in.A, b
	}
	return in.A, in.B
}

// Problem returns F, G and A for resolved settings.
func (in *Instance) Problem(s spec.Settings) (model.Problem, error) {
	a, b := in.System(s)
	p := model.Problem{F: in.F, G: in.G, A: a}
	switch in.Kind.Form {
	case Linf:
		p = solvers.Linf(a, b, s.Param.Value)
	case Lasso:
		p = solvers.Lasso(a, b, s.Param.Value)
	case L1TV:
		p.F, p.G = model.Shifted{F: model.L1{Weight: 1}, By: b}, model.L21{Weight: s.Param.Value}
	case ROF:
		p.F, p.G = model.Shifted{F: model.SquaredL2{Weight: 1}, By: b}, model.L21{Weight: s.Param.Value}
	}
	box := in.Bounds
	switch s.Box.Mode {
	case spec.BoxBounds:
		box = new(model.Interval(s.Box.Lower, s.Box.Upper))
	case spec.BoxNone:
		box = nil
	}
	if box != nil {
		boxed, err := model.NewBoxed(p.F, *box)
		if err != nil {
			return p, UsageError{err}
		}
		p.F = boxed
	}
	return p, nil
}
