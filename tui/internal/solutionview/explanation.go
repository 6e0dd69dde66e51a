package solutionview

import (
	"fmt"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/tui/internal/screen"
)

// page collects an explanation.
type page struct{ screen.Explanation }

func (p *page) section(heading, words string) {
	p.Sections = append(p.Sections, screen.Section{Heading: heading, Text: words})
}

func (p *page) define(term, meaning string) {
	p.Glossary = append(p.Glossary, screen.Definition{Term: term, Meaning: meaning})
}

// figureMeanings define the figures of the status line, by their keys.
var figureMeanings = map[string]screen.Definition{
	"psnr":           {Term: "PSNR", Meaning: "nearness to the truth in decibels (dB). 6 dB more is half the error."},
	"r_squared":      {Term: "R²", Meaning: "the share of the target's variance that the fit explains, on the rows it was fitted to."},
	"intercept":      {Term: "intercept", Meaning: "the constant that is added to the sum of columns times coefficients."},
	"accuracy":       {Term: "accuracy", Meaning: "the share of rows that are put in the right class. Held-out rows had no part in the fit."},
	"recovery_error": {Term: "relative error", Meaning: "the distance from x to the truth, over the length of the truth."},
}

// Explain implements [screen.View].
func (v *view) Explain() screen.Explanation {
	if v.hasGraph() {
		return v.explainGraph()
	}
	var p page
	p.section("Which answer is this?", v.provenance())
	switch shown := v.shown(); {
	case shown.X == nil || shown.overflowed:
	case v.lens != nil:
		v.explainPicture(&p)
	case v.image != nil:
		p.section("What do the curves show?", "The result runs over the noisy input. The residual is what was taken away. y builds up along a flat stretch, and the result can step only where y has reached ±λ.")
		p.define("residual", "u − u⁰, the result less the input.")
	case v.sound != nil:
		p.section("What do the curves show?", fmt.Sprintf("The input is a staircase, because each sample was rounded by up to δ = %s. The result stays that near it, and is made of few tones: %s of the %s in its spectrum are not zero.",
			text.Number(shown.param(), 3), text.Count(shown.notZero), text.Count(len(shown.X))))
		p.define("frame", "a short piece of the sound, solved by itself.")
		p.define("spectrum", "x: how much of each cosine the frame has, lowest first.")
		v.defineRows(&p)
	default:
		v.explainSystem(&p)
	}
	if v.instance.Truth != nil || v.sound != nil && v.sound.Clean != nil {
		p.define("truth", "what the data were made from, before the noise. The solver never sees it.")
	}
	for _, f := range v.shown().figures {
		if meaning, ok := figureMeanings[f.Key]; ok {
			p.Glossary = append(p.Glossary, meaning)
		}
	}
	p.define("iterate", "the point that the Gap view's solver has reached after so many iterations.")
	p.define("gap", "how far the iterate's objective can be from the best, at most, relative to its size.")
	p.define(string(onBox)+" on the box", "entries of the iterate that touch a bound.")
	p.define(string(infeasible)+" infeasible", "entries at which −Aᵀy lies where F* is ∞. One is enough to make the raw gap ∞: that of the solver's own y, without a box or a repair.")
	return p.Explanation
}

func (v *view) provenance() string {
	words, _ := v.headline()
	switch words += ". "; {
	case v.showsExact():
		words += "It comes from following the solution path from x = 0 through " + text.Count(v.exact.now.breakpoints) +
			" of its points, so its zeros are true zeros. Press x for the Gap view's iterate, which only approaches it."
	case v.hasExact():
		words += "It is the Gap view's point, which only approaches the answer. The key x switches between it and the exact answer."
	case v.instance.Kind.Path != nil:
		words += "It is the Gap view's point. The exact path does not apply while x has bounds."
	default:
		words += "It is the Gap view's point. This problem has no exact method, and the gap says how near the best it is."
	}
	return words + " " + v.warning()
}

func (v *view) explainPicture(p *page) {
	area := v.lens.Area()
	p.section("Why only a part of the picture?", fmt.Sprintf("Shrinking a picture averages its noise away, so one that does not fit is cropped, at an edge. "+
		"In view are %d×%d of its %d×%d pixels, from column %d and row %d. The arrows move, and - zooms out to the whole.",
		area.Dx(), area.Dy(), v.image.Width, v.image.Height, area.Min.X, area.Min.Y))
	p.section("How do I compare before and after?", "The input is left of the upright line, and the result right of it. Drag the line, or press f and move it with < and >. "+
		"After f, a terminal with sixel graphics shows real pixels.")
	if shades := v.image.Shades(); shades != data.UnitRange {
		p.define("black to white", shades.String()+", in the file's own units.")
	}
	p.define("residual", "|u − u⁰|, what was taken away, brightened until its largest is white. It should look like noise.")
	if v.c.Theme.Plain {
		p.define("dual y", "an arrow at each pixel, at most λ long, that points across edges. The ink shows its downward part.")
	} else {
		p.define("dual y", "an arrow at each pixel, at most λ long, that points across edges. The hue is its direction, and grey is 0.")
	}
	p.define("row", "the values along the middle row of the part in view.")
	p.define("overview", "the whole result, with the part in view lit.")
	p.define("marks", "m swaps the residual and y for maps of the next two kinds of pixel: on the box, and infeasible.")
}

func (v *view) explainSystem(p *page) {
	in, shown := v.instance, v.shown()
	words := "No entry of x differs from zero."
	if shown.notZero > 0 {
		j := shown.ranked[0]
		words = fmt.Sprintf("Each entry of x weighs one column. %s of %s are not zero, and the one that matters most is that of column %s, at %s.",
			text.Count(shown.notZero), text.Count(len(shown.X)), text.Plain(in.ColumnName(j)), text.Number(shown.original[j], 4))
	}
	if in.Subject.Scale() != nil {
		words += " The bars are for standardised columns, which all have the same spread and so can be compared: their size is the effect. The list is per unit of the columns as they were given."
	}
	p.section("What does x say?", words)
	p.define("■", "a column's colour, the same in every pane and in the Path view. A grey one has not entered the path.")
	p.define("clearly not zero", "at least a ten-thousandth of the largest entry. An iterate has dust in place of zeros.")
	if in.Truth != nil {
		p.define("○ ●", "where a bar would end for the truth. The ring is filled where it covers a thin bar.")
	}
	v.defineRows(p)
	if in.Kind.Path != nil {
		p.define("pull", "−Aᵀy, how strongly the rows ask for each column. Using one costs 1, so only those at ±1 are used.")
	}
	if cv, _ := v.c.Validation.Latest(); cv != nil {
		p.section("Which "+in.Kind.Symbol+" should I take?", fmt.Sprintf("The rows were split into %d parts, and each was predicted from a fit to the others. The mean squared error is least, %s, at %s. "+
			"Up to %s it is within one standard error of that, with a simpler model. Press a for the best, or click on the curve.",
			cv.Folds, text.Number(cv.Error, 4), v.setting(cv.Param), v.setting(cv.Param1SE)))
		p.define("▲ "+string(bestSign), "the current "+in.Kind.Symbol+", and the one that predicts held-out rows best.")
	}
}

func (v *view) defineRows(p *page) {
	words := "Ax − b, by how much each row is missed."
	if v.instance.Kind.InTube() {
		words += " It must stay within the walls at ±δ, and only a row on a wall can have y ≠ 0."
	}
	p.define("residual", words)
	p.define("by value", "a histogram, for entries too many for a bar each: the height counts those of each value. Yellow has one on a wall, and red one beyond it.")
}
