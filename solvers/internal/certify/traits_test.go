package certify

import (
	"errors"
	"math"
	"strings"
	"testing"

	"gapscope/model"
)

// statedFunction has the methods of a function, and says what it likes of itself.
type statedFunction struct {
	model.Function
	summands []model.Summand
}

func (s statedFunction) Summands() []model.Summand { return s.summands }

func (s statedFunction) Domains() (primal, conjugate model.Set) { return model.Domains(s.Function) }

// statedOperator is the same for an operator.
type statedOperator struct {
	model.Operator
	matrix     model.Operator
	orthogonal bool
}

func (s statedOperator) Matrix() model.Operator { return s.matrix }
func (s statedOperator) IsOrthogonal() bool     { return s.orthogonal }

// raised is a function plus one.
type raised struct{ model.Function }

func (r raised) Value(x []float64) float64 { return r.Function.Value(x) + 1 }

func checkVerdict(t *testing.T, err error, want string) {
	t.Helper()
	asWanted := err == nil
	if want != "" {
		asWanted = errors.Is(err, ErrInconsistent) && strings.Contains(err.Error(), want)
	}
	if !asWanted {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestStatedSummandsAreChecked(t *testing.T) {
	l1, huber := model.L1{Weight: 2}, model.Huber{Weight: 2, Width: 500}
	for _, c := range []struct {
		f        model.Function
		summands []model.Summand
		want     string
	}{
		{l1, nil, ""},
		{huber, []model.Summand{{Curvature: 2, Width: 500}}, ""},
		{hinge{}, []model.Summand{{Centre: 1, Slope: -0.5, Kink: 0.5}}, ""},
		{model.Interval(0, 1), []model.Summand{{}, {}}, ""},
		{huber, []model.Summand{{Curvature: 2}}, "Prox takes it"},
		{l1, []model.Summand{{Kink: 2}, {Kink: 2.1}}, "entry 1"},
		{raised{l1}, []model.Summand{{Kink: 2}}, "Value gives"},
		{l1, make([]model.Summand, 3), "3 for 2 entries"},
		{l1, []model.Summand{{Kink: -2}}, "may be negative"},
		{l1, []model.Summand{{Centre: math.NaN()}}, "must be finite"},
		{model.Ball{Radius: 1}, []model.Summand{{}}, "model.Box"},
	} {
		wrapped := model.Sum{{F: model.Ball{Radius: 1}, Size: 1}, {F: about(statedFunction{c.f, c.summands}, 1, 2), Size: 2}}
		checkVerdict(t, CheckTraits(model.Problem{F: model.Zero{}, G: wrapped, A: identity(3)}), c.want)
	}
}

func TestAStatedMatrixAndOrthogonalityAreChecked(t *testing.T) {
	a, swap := matrix(2, 1e9, 1e-9, 0, 2e-9), matrix(2, 0, 1, 1, 0)
	for _, c := range []struct {
		stated statedOperator
		want   string
	}{
		{statedOperator{a, nil, false}, ""},
		{statedOperator{a, a, false}, ""},
		{statedOperator{swap, swap, true}, ""},
		{statedOperator{a, matrix(2, 1e9, 1e-9, 0, 3e-9), false}, "not that of Apply"},
		{statedOperator{a, matrix(2, 1, 2), false}, "1×2"},
		{statedOperator{a, model.NewCosine(2), false}, "*model.Dense"},
		{statedOperator{a, (*model.Dense)(nil), false}, "missing"},
		{statedOperator{a, nil, true}, "orthogonal"},
	} {
		wrapped := model.NewStack(identity(2), model.NewGram(c.stated))
		checkVerdict(t, CheckTraits(model.Problem{F: model.Zero{}, G: model.Zero{}, A: wrapped}), c.want)
	}
}
