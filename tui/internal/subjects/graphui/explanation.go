package graphui

import (
	"fmt"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/screen"
)

func (v *solution) Explain() screen.Explanation {
	var p screen.Explanation
	in := v.Instance
	words := "Two variables can be correlated only because both are tied to others. " +
		"The inverse of the covariance tells the two cases apart: it is zero for a pair with no direct link."
	if edges := v.edges(); len(edges) > 0 {
		e := edges[0]
		words += fmt.Sprintf(" Here %s of %s pairs are linked.", text.Count(len(edges)), text.Count(v.network.now.estimate.Pairs()))
		words += fmt.Sprintf(" The strongest is %s with %s: their correlation is %s, and %s with all others held fixed.",
			text.Plain(in.ColumnName(e.I)), text.Plain(in.ColumnName(e.J)),
			text.Number(v.network.graph.Correlation(e.I, e.J), 2), text.Number(e.Partial, 2))
	}
	p.Add("What do the squares show?", words)
	p.Add("What does δ do?", "At δ = 1 the estimate is zero. "+
		"As δ falls the diagonal comes first, then the strong links, and at last those that are only noise. "+
		"Press [ and ] and watch the pattern. "+v.warning())
	p.Add("How is it computed?", "Each of the "+text.Count(v.network.graph.Variables())+" columns is a problem of its own. "+
		"This view solves them all, and keeps the smaller in size of each pair of mirrored entries. "+
		"The other views work on one, now "+v.network.graph.Parts().Name(v.C.Settings.Frame)+
		"; < and > change it. w saves the whole matrix.")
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
	if t := v.C.Theme; t.Plain || t.Basic() {
		p.Define("# + - =", "a strong and a weak positive entry, and a weak and a strong negative one.")
	}
	return p
}
