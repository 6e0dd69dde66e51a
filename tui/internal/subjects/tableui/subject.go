// Package tableui shows a table: its coefficients, their cross-validation and, if it was prepared, the model that they make.
package tableui

import (
	"context"
	"slices"

	"gapscope/internal/job"
	"gapscope/internal/samples"
	"gapscope/internal/spec"
	"gapscope/internal/subject/tabular"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/subjects/systemui"
)

type subject struct {
	systemui.Subject
	table *tabular.Table
}

// New returns how a table is shown.
func New(system systemui.Subject, table *tabular.Table) screen.Subject { return subject{system, table} }

func (s subject) Traits() screen.Traits {
	traits := s.Subject.Traits()
	t := s.table
	if rows := t.Samples.DenseRows(); rows != nil {
		traits.Numbers = func() [][]float64 {
			return slices.Concat(rows, [][]float64{t.Samples.Target, t.Samples.Weights, t.Scale()})
		}
	}
	return traits
}

func (s subject) Words() screen.Words {
	words := s.Subject.Words()
	words.ShortLabels["intercept"] = "intercept"
	words.ShortLabels["accuracy"] = "held-out"
	words.ShortLabels["training_accuracy"] = "accuracy"
	if s.table.HasModel() {
		words.Purpose = ", to predict " + s.table.Target
	}
	if s.table.Labels != nil {
		words.PathTerms = []screen.Definition{{
			Term:    "accuracy",
			Meaning: "the share of the fitted rows that get their own class; held-out is the same for rows kept out of the fit.",
		}}
	}
	return words
}

func (s subject) Fit() screen.Fit {
	if !s.Instance.Kind.HasCV() {
		return screen.Fit{}
	}
	return screen.Fit{Rows: s.table.Rows(), CrossValidate: s.crossValidate, Prepared: s.table.IsPrepared(), Args: s.table.FitArgs}
}

func (s subject) crossValidate(
	ctx context.Context, box spec.Box, progress func(samples.Progress), budget *job.Budget,
) (*job.Validation, error) {
	return s.table.CrossValidate(ctx, spec.Settings{Box: box}, tabular.Folding{Progress: progress}, budget)
}

func (s subject) NewSolution(c *screen.Context) screen.Solution {
	a := systemui.NewAnswer(c, s.Instance)
	a.LeadingFigures = []string{"accuracy", "r_squared"}
	if s.table.IsPrepared() {
		a.NoStandIn = true
		a.Effects = func(x []float64) []float64 {
			_, effects := s.table.Influential(x)
			return effects
		}
	}
	isLasso := s.Instance.Kind.Positive && s.Instance.Kind.LossTraits().LeastSquares
	if isLasso && s.table.Samples.Weights != nil {
		a.RowNote = " Each is multiplied by the root of its row's weight."
	}
	return &solution{Answer: a, table: s.table}
}
