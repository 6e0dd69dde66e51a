package solutionview

import (
	"fmt"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/samples"
	"gapscope/tui/internal/screen"
)

// figureMeanings define the figures of the status line, by their keys.
var figureMeanings = map[string]screen.Definition{
	"psnr": {
		Term:    "PSNR",
		Meaning: "nearness to the truth in decibels (dB). 6 dB more is half the error.",
	},
	"r_squared": {
		Term:    "R²",
		Meaning: "the share of the target's variance that the fit explains, on the rows it was fitted to.",
	},
	"intercept": {
		Term:    "intercept",
		Meaning: "the constant that is added to the sum of columns times coefficients.",
	},
	"accuracy": {
		Term:    "accuracy",
		Meaning: "the share of rows that are put in the right class. Held-out rows had no part in the fit.",
	},
	"recovery_error": {
		Term:    "relative error",
		Meaning: "the distance from x to the truth, over the length of the truth.",
	},
}

// Explain implements [screen.View].
func (v *view) Explain() screen.Explanation {
	if v.hasGraph() {
		return v.explainGraph()
	}
	var p screen.Explanation
	p.Add("Which answer is this?", v.provenance())
	switch shown := v.shown(); {
	case shown.X == nil || shown.overflowed:
	case v.lens != nil:
		v.explainPicture(&p)
	case v.image != nil:
		p.Add("What do the curves show?", "The result runs over the noisy input. The residual is what was taken away. "+
			"y builds up along a flat stretch, and the result can step only where y has reached ±λ.")
		p.Define("residual", "u − u⁰, the result less the input.")
	case v.sound != nil:
		p.Add("What do the curves show?", fmt.Sprintf("The input is a staircase, because each sample was rounded by up to δ = %s. "+
			"The result stays that near it, and is made of few tones: %s of the %s in its spectrum are not zero.",
			text.Number(shown.param(), 3), text.Count(shown.notZero), text.Count(len(shown.X))))
		p.Define("frame", "a short piece of the sound, solved by itself.")
		p.Define("spectrum", "x: how much of each cosine the frame has, lowest first.")
		v.defineRows(&p)
	default:
		v.explainSystem(&p)
	}
	hasCleanSound := v.sound != nil && v.sound.Clean != nil
	if v.instance.Truth != nil || hasCleanSound {
		p.Define("truth", "what the data were made from, before the noise. The solver never sees it.")
	}
	for _, f := range v.shown().figures {
		meaning, known := figureMeanings[f.Key]
		// Of the figures, a model shows only its intercept.
		onScreen := !v.showsModel() || f.Key == "intercept"
		if known && onScreen {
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

// provenance says where the point on the screen comes from.
func (v *view) provenance() string {
	words, _ := v.headline()
	words += ". "
	switch {
	case v.showsExact():
		words += "It comes from following the solution path from its start through " + text.Count(v.exact.now.breakpoints) +
			" of its points, so its zeros are true zeros. Press x for the Gap view's iterate, which only approaches it."
		if v.instance.Kind.InSteps() {
			words += " Here x is constant between two breakpoints and jumps at them, so a small change of λ may change nothing. " +
				"The intercept is free of the penalty."
		}
	case v.showsModel():
		words += "It will be the exact answer, at the " + v.instance.Kind.Symbol + " that predicts held-out rows best."
	case v.hasExact():
		words += "It is the Gap view's point, which only approaches the answer. The key x switches between it and the exact answer."
	case v.instance.Kind.Path != nil:
		words += "It is the Gap view's point. The exact path goes without the box of an experiment as old as this one."
	default:
		words += "It is the Gap view's point. This problem has no exact method, and the gap says how near the best it is."
	}
	return words + " " + v.warning()
}

func (v *view) explainPicture(p *screen.Explanation) {
	area := v.lens.Area()
	p.Add("Why only a part of the picture?", fmt.Sprintf(
		"Shrinking a picture averages its noise away, so one that does not fit is cropped, at an edge. "+
			"In view are %d×%d of its %d×%d pixels, from column %d and row %d. The arrows move, and - zooms out to the whole.",
		area.Dx(), area.Dy(), v.image.Width, v.image.Height, area.Min.X, area.Min.Y))
	p.Add("How do I compare before and after?", "The input is left of the upright line, and the result right of it. "+
		"Drag the line, or press f and move it with < and >. "+
		"After f, a terminal with sixel graphics shows real pixels.")
	if shades := v.image.Shades(); shades != data.UnitRange {
		p.Define("black to white", shades.String()+", in the file's own units.")
	}
	if v.instance.Indirect() == nil {
		p.Define("residual", "|u − u⁰|, what was taken away, brightened until its largest is white. It should look like noise.")
	} else {
		p.Define("change", "how far the result is from what is left of the line, brightened until its largest is white.")
	}
	if v.instance.Subject.(*job.Picture).Known() != nil {
		p.Define("purple", "a missing pixel.")
	}
	if v.c.Theme.Plain {
		p.Define("dual y", "an arrow at each pixel, at most λ long, that points across edges. The ink shows its downward part.")
	} else {
		p.Define("dual y", "an arrow at each pixel, at most λ long, that points across edges. The hue is its direction, and grey is 0.")
	}
	p.Define("row", "the values along the middle row of the part in view.")
	p.Define("overview", "the whole result, with the part in view lit.")
	p.Define("marks", "m swaps the residual and y for maps of the next two kinds of pixel: on the box, and infeasible.")
}

func (v *view) explainSystem(p *screen.Explanation) {
	in, shown := v.instance, v.shown()
	words := "No entry of x differs from zero."
	if shown.notZero > 0 {
		j := shown.ranked[0]
		words = fmt.Sprintf("Each entry of x weighs one column. "+
			"%s of %s are not zero, and the one that matters most is that of column %s, at %s.",
			text.Count(shown.notZero), text.Count(len(shown.X)), text.Plain(in.ColumnName(j)), text.Number(shown.original[j], 4))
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
	v.defineRows(p)
	if in.Kind.Path != nil && shown.pull != nil {
		p.Define("pull", "−Aᵀy, how strongly the rows ask for each column. "+
			"It is shown over what using the column costs, so only those at ±1 are used; beyond that, a bound holds the entry back.")
	}
	if in.Weights != nil {
		p.Define(alwaysIn+" always in", "a column of weight 0, which costs nothing to use.")
	}
	if v.showsModel() {
		p.Define("coefficient", "what one unit of the column, or being of that level, adds to the prediction.")
		p.Define("per std. dev.", "what one standard deviation of it adds. The list is in this order, and the bars show it.")
		p.Define("held-out rows", "each row is predicted by a fit that has not seen it. "+
			"The second figure is what a model without any column achieves.")
		if in.Kind.Loss.Estimator == samples.Squares {
			p.Define("RMS error", "the root of the mean squared error, in the target's own unit. "+
				"R² is the share of the target's variance that is predicted.")
		}
	}
	if cv, _ := v.c.Validation.Latest(); cv != nil {
		p.Add("Which "+in.Kind.Symbol+" should I take?", fmt.Sprintf(
			"The rows were split into %d parts, and each was predicted from a fit to the others. "+
				"The %s is least, %s, at %s. "+
				"Up to %s it is within one standard error of that, with a simpler model. Press a for the best, or click on the curve.",
			cv.Folds, in.Kind.Loss.LossName(), text.Number(cv.Error, 4), v.setting(cv.Param), v.setting(cv.Param1SE)))
		p.Define("▲ "+string(bestSign), "the current "+in.Kind.Symbol+", and the one that predicts held-out rows best.")
	}
}

func (v *view) defineRows(p *screen.Explanation) {
	term, words := "residual", "Ax − b, by how much each row is missed."
	if hasMargin(v.instance) {
		term = "margin"
		words = "each row's score times its class, which is ±1. " +
			"Below 0 the row is put in the wrong class, and from 1 on it costs nothing."
	} else if t := v.instance.Table(); t != nil && t.Samples.Weights != nil && v.instance.Kind.Positive {
		words += " Each is multiplied by the root of its row's weight."
	}
	if v.instance.Kind.InTube() {
		words += " It must stay within the walls at ±δ, and only a row on a wall can have y ≠ 0."
	}
	p.Define(term, words)
	p.Define("by value", "a histogram, for entries too many for a bar each: the height counts those of each value. "+
		"Yellow has one on a wall, and red one beyond it.")
}

func (v *view) explainGraph() screen.Explanation {
	var p screen.Explanation
	in := v.instance
	words := "Two variables can be correlated only because both are tied to others. " +
		"The inverse of the covariance tells the two cases apart: it is zero for a pair with no direct link."
	if edges := v.edges(); len(edges) > 0 {
		e := edges[0]
		words += fmt.Sprintf(" Here %s of %s pairs are linked.", text.Count(len(edges)), text.Count(v.network.now.answer.Estimate.Pairs()))
		words += fmt.Sprintf(" The strongest is %s with %s: their correlation is %s, and %s with all others held fixed.",
			text.Plain(in.ColumnName(e.I)), text.Plain(in.ColumnName(e.J)),
			text.Number(v.network.graph.Correlation(e.I, e.J), 2), text.Number(e.Partial, 2))
	}
	p.Add("What do the squares show?", words)
	p.Add("What does δ do?", "At δ = 1 the estimate is zero. "+
		"As δ falls the diagonal comes first, then the strong links, and at last those that are only noise. "+
		"Press [ and ] and watch the pattern. "+v.graphWarning())
	p.Add("How is it computed?", "Each of the "+text.Count(in.Subject.Frames())+" columns is a problem of its own. "+
		"This view solves them all, and keeps the smaller in size of each pair of mirrored entries. "+
		"The other views work on one, now "+in.PartName(v.c.Settings.Frame)+"; < and > change it. w saves the whole matrix.")
	p.Define("estimate", "a row and a column for each variable, in the table's order, with the partial correlation of each pair. "+
		"A fuller colour is a stronger one. Where pairs share a dot, the strongest shows.")
	p.Define("correlation", "the covariance Σ, scaled to 1 on its diagonal.")
	p.Define("edge", "a pair whose entry in the estimate Ω is not zero: a direct link.")
	p.Define("partial", "the correlation of a pair with all other variables held fixed, −Ωᵢⱼ over the root of Ωᵢᵢ·Ωⱼⱼ. "+
		"It is n/a unless both are positive.")
	if v.network.graph.Truth != nil {
		p.Define("true links", "those that the samples were drawn with. The solver never sees them. "+
			"An edge that is not among them is false.")
	}
	if t := v.c.Theme; t.Plain || t.Basic() {
		p.Define("# + - =", "a strong and a weak positive entry, and a weak and a strong negative one.")
	}
	return p
}
