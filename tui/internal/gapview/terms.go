package gapview

import (
	"cmp"
	"image/color"
	"math"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/model"
	"gapscope/solvers"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// term is one of the gap's four terms F, G, F* and G*, as the screen names it.
type term struct {
	short, long, words string
	color              color.Color
	model.Term
}

// terms returns the four at the iterate, with the box if there is one.
func (v *View) terms() [4]term {
	in, g := v.c.Instance, v.now.Sample.Terms
	colourF, colourG, _ := v.c.Theme.Parts()
	x := in.Terms.X.Symbols
	return [4]term{
		{"F", "F(" + x + ")", in.Terms.F.Words, colourF, g.F},
		{"G", "G(A" + x + ")", in.Terms.G.Words, colourG, g.G},
		{"F*", "F*(−Aᵀy)", "conjugate of F", colourF, g.BoxedConjugate},
		{"G*", "G*(y)", "conjugate of G", colourG, g.GConjugate},
	}
}

// entryWord is what the problem calls an entry of x, such as a pixel.
func (v *View) entryWord() string { return cmp.Or(v.c.Instance.Terms.Entry, "entry") }

// entriesWord is its plural.
func (v *View) entriesWord() string {
	if word := v.entryWord(); word != "entry" {
		return word + "s"
	}
	return "entries"
}

// entries counts entries of x in that word.
func (v *View) entries(n int) string {
	if n == 1 {
		return "1 " + v.entryWord()
	}
	return text.Count(n) + " " + v.entriesWord()
}

// container names what holds x: the box, or the ball that stands in for one.
func (v *View) container() string {
	if v.now.Sample.Radius > 0 {
		return "ball"
	}
	return "box"
}

// blame says in a few words which term is infinite, or would be without the box.
func (v *View) blame() string {
	t, g := v.c.Theme, v.now.Sample.Terms
	switch {
	case infinite(g.BoxedConjugate.Value):
		return theme.Paint(t.Bad, t.Spell("F* is ∞: "+v.entries(g.BoxedConjugate.Outside)+" past its walls"))
	case infinite(g.G.Value):
		return theme.Paint(t.Muted, t.Spell("G is ∞: its constraint is missed by "+text.Number(g.G.Excess, 2)))
	case infinite(g.FConjugate.Value):
		return theme.Paint(t.Muted, t.Spell("F* is ∞ without the "+v.container()+": "+text.Count(g.FConjugate.Outside)+" past a wall"))
	}
	return ""
}

func (v *View) termPane() screen.Pane {
	pane := screen.Pane{Name: "terms of the gap", Draw: v.drawTerms}
	if v.now.X != nil && !v.overflowed() {
		pane.Caption = v.blame()
	}
	return pane
}

// overflowed reports whether the iterate has outgrown the range of floating-point numbers.
func (v *View) overflowed() bool {
	g := v.now.Sample.Terms
	return v.now.Sample.Status == solvers.Diverged && !chart.Finite(g.F.Value) || math.IsNaN(g.Boxed())
}

func (v *View) drawTerms(width, height int) string {
	// The least heights for a table, and for an empty row between its two parts.
	const tableFrom, partedFrom = 6, 9
	t, s := v.c.Theme, v.now.Sample
	switch {
	case v.now.X == nil:
		return ""
	case v.overflowed():
		return theme.Stack(t.Wrap(t.Bad, "The iterate has outgrown all numbers.", width)...)
	case height < tableFrom:
		return v.sum(width)
	}
	const nameWidth, numberWidth = 12, 12
	var rows []string
	add := func(c color.Color, label string, value float64, digits int, words string) {
		figure := t.Spell(text.Number(value, digits))
		if infinite(value) {
			figure = theme.Bold(t.Bad, figure)
		}
		line := theme.Paint(c, theme.Line(" "+label, nameWidth)) + theme.Line(figure, numberWidth)
		if ansi.StringWidth(words) <= width-nameWidth-numberWidth {
			line += theme.Paint(t.Muted, t.Spell(words))
		}
		rows = append(rows, line)
	}
	for _, term := range v.terms() {
		add(term.color, term.long, term.Value, 6, term.words)
	}
	add(t.Muted, "their sum", s.Terms.Boxed(), 3, "at this iterate")
	if height >= partedFrom {
		rows = append(rows, "")
	}
	add(t.Muted, "primal", s.Primal, 8, "best objective")
	add(t.Muted, "dual", s.Dual, 8, "best lower bound")
	add(t.Accent, "gap", s.Gap(), 3, "primal − dual")
	if excess := max(s.Terms.FConjugate.Excess, s.Terms.G.Excess); excess > 0 {
		add(t.Muted, "worst miss", excess, 3, "of a wall")
	}
	if job.SolverNamed(v.now.Settings.Solver).Steps {
		rows = append(rows, "")
		add(t.Muted, "τ now", s.Tau, 3, "step for "+v.c.Instance.Terms.X.Symbols)
		add(t.Muted, "σ now", s.Sigma, 3, "step for y")
		add(t.Muted, "‖A‖", v.now.norm, 4, "A's largest gain")
	}
	if s.Restarts > 0 {
		add(t.Muted, "restarts", float64(s.Restarts), 6, "")
	}
	prose := t.Wrap(t.Muted, "F + G is the objective. −F* − G* is a bound that no objective can go below.", width)
	if len(rows)+len(prose) < height {
		rows = append(append(rows, ""), prose...)
	}
	return theme.Stack(rows...)
}

// sum writes the four terms on one line, with as many digits as fit, or else in two pairs.
func (v *View) sum(width int) string {
	t, g := v.c.Theme, v.now.Sample.Terms
	total := " = " + t.Spell(text.Number(g.Boxed(), 2))
	for digits := 6; digits >= 3; digits-- {
		var parts []string
		for _, term := range v.terms() {
			parts = append(parts, theme.Paint(term.color, term.short)+" "+t.Spell(text.Number(term.Value, digits)))
		}
		if line := " " + strings.Join(parts, " + ") + total; ansi.StringWidth(line) <= width {
			return line
		}
	}
	pair := func(name string, a, b model.Term) string {
		return theme.Paint(t.Muted, name) + " " + t.Spell(text.Number(a.Value+b.Value, 4))
	}
	return " " + pair("F+G", g.F, g.G) + " + " + pair("F*+G*", g.BoxedConjugate, g.GConjugate) + total
}
