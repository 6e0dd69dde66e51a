package systemui

import (
	"fmt"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/screen"
)

// Account is what the explanation of an answer is put together from.
type Account struct {
	Status screen.Status
	// Source says where the point on the screen comes from.
	Source string
	// Describe tells of the panes. It is called only if there is a point to show.
	Describe func(*screen.Explanation)
	// HasTruth is set if the panes draw what the data were made from.
	HasTruth bool
	// Figures define those of the status, by their keys.
	Figures map[string]screen.Definition
}

// Account returns that of a system.
func (v *Answer) Account() Account {
	return Account{
		Status:   v.Status(),
		Source:   v.source(),
		Describe: v.DescribeVectors,
		HasTruth: v.Instance.Truth != nil,
		Figures: map[string]screen.Definition{
			"recovery_error": {Term: "relative error", Meaning: "the distance from x to the truth, over the length of the truth."},
		},
	}
}

// Explain implements [screen.Solution].
func (v *Answer) Explain() screen.Explanation { return v.ExplainBy(v.Account()) }

// ExplainBy is Explain for an account that a subject has changed.
func (v *Answer) ExplainBy(a Account) screen.Explanation {
	var p screen.Explanation
	p.Add("Which answer is this?", a.Status.Headline+". "+a.Source+" "+a.Status.Warning)
	if v.HasPoint() {
		a.Describe(&p)
	}
	if a.HasTruth {
		p.Define("truth", "what the data were made from, before the noise. The solver never sees it.")
	}
	for _, f := range v.Shown().Figures {
		if meaning, known := a.Figures[f.Key]; known {
			p.Glossary = append(p.Glossary, meaning)
		}
	}
	p.Define("iterate", "the point that the Gap view's solver has reached after so many iterations.")
	p.Define("gap", "how far the iterate's objective can be from the best, at most, relative to its size.")
	p.Define(string(onBox)+" on the box", "entries that touch a bound. "+
		"In an exact answer, a zero counts only if the bound is known to be what keeps it there.")
	p.Define(string(infeasible)+" infeasible", "entries at which −Aᵀy lies where F* is ∞. "+
		"One is enough to make the raw gap ∞: that of the solver's own y, without a box or a repair.")
	return p
}

// source says where the point on the screen comes from.
func (v *Answer) source() string {
	kind := v.Instance.Kind
	switch {
	case v.ShowsExact():
		words := "It comes from following the solution path from its start through " + text.Count(v.exact.now.breakpoints) +
			" of its points, so its zeros are true zeros. Press x for the Gap view's iterate, which only approaches it."
		if kind.InSteps() {
			words += " Here x is constant between two breakpoints and jumps at them, so a small change of λ may change nothing."
		}
		if kind.LossTraits().FreeIntercept {
			words += " The intercept is free of the penalty."
		}
		return words
	case v.hasExact():
		return "It is the Gap view's point, which only approaches the answer. The key x switches between it and the exact answer."
	case kind.Path != nil:
		return "It is the Gap view's point. The exact path goes without the box of an experiment as old as this one."
	}
	return "It is the Gap view's point. This problem has no exact method, and the gap says how near the best it is."
}

// DescribeVectors tells of the panes of [Answer.VectorLayout].
func (v *Answer) DescribeVectors(p *screen.Explanation) {
	in, shown := v.Instance, v.Shown()
	words := "No entry of x differs from zero."
	if shown.NotZero > 0 {
		j := shown.ranked[0]
		words = fmt.Sprintf("Each entry of x weighs one column. "+
			"%s of %s are not zero, and the one that matters most is that of column %s, at %s.",
			text.Count(shown.NotZero), text.Count(len(shown.X)), text.Plain(in.ColumnName(j)), text.Number(shown.Original[j], 4))
	}
	if in.Subject.Scale() != nil {
		words += " The bars are for standardised columns, which all have the same spread and so can be compared: " +
			"their size is the effect. The list is per unit of the columns as they were given."
	}
	p.Add("What does x say?", words)
	p.Define("■", "a column's colour, the same in every pane and in the Path view. A grey one has not entered the path.")
	p.Define("clearly not zero", "at least a ten-thousandth of the largest entry. An iterate has dust in place of zeros.")
	if in.Truth != nil {
		p.Define("○ ●", "where a bar would end for the truth. The ring is filled where it covers a thin bar.")
	}
	v.DefineRows(p)
	if in.Kind.Path != nil && shown.Pull != nil {
		p.Define("pull", "−Aᵀy, how strongly the rows ask for each column. "+
			"It is shown over what using the column costs, so only those at ±1 are used; beyond that, a bound holds the entry back.")
	}
	if in.Weights != nil {
		p.Define(alwaysIn+" always in", "a column of weight 0, which costs nothing to use.")
	}
}

// DefineRows tells of the [Answer.ResidualPane].
func (v *Answer) DefineRows(p *screen.Explanation) {
	term, words := "residual", "Ax − b, by how much each row is missed."
	if kind := v.Instance.Kind; kind.HasCV() {
		row := kind.Loss.Words().Row
		term, words = row.Term, row.Meaning
	}
	words += v.RowNote
	if v.Instance.Kind.InTube() {
		words += " It must stay within the walls at ±δ, and only a row on a wall can have y ≠ 0."
	}
	p.Define(term, words)
	p.Define("by value", "a histogram, for entries too many for a bar each: the height counts those of each value. "+
		"Yellow has one on a wall, and red one beyond it.")
}
