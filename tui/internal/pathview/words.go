package pathview

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/solvers"
	"gapscope/tui/internal/theme"
)

// longestName keeps one long column name from crowding out the others.
const longestName = 18

func short(name string) string { return ansi.Truncate(text.Plain(name), longestName, "…") }

func (v *view) column(j int) string { return short(v.instance.ColumnName(j)) }
func (v *view) row(i int) string    { return short(v.instance.RowName(i)) }

// clause says what some rows or columns did: one by its name, more by their number.
func clause(noun string, indices []int, name func(int) string, one, many string) []string {
	switch len(indices) {
	case 0:
		return nil
	case 1:
		return []string{strings.TrimSuffix(noun, "s") + " " + name(indices[0]) + " " + one}
	}
	return []string{text.Count(len(indices)) + " " + noun + " " + many}
}

// dualUpdate tells how y changed while x and δ stood still.
func (v *view) dualUpdate() string {
	p := &v.path.points[v.at]
	if v.at == 0 {
		return "will pick the largest y that certifies x, holding x and δ still"
	}
	rows := slices.Concat(
		clause("rows", p.DualSupport.Entered, v.row, "joins y", "join y"),
		clause("rows", p.DualSupport.Left, v.row, "leaves y", "leave y"))
	columns := slices.Concat(
		clause("columns", p.ActiveColumns.Entered, v.column, "turns active", "turn active"),
		clause("columns", p.ActiveColumns.Left, v.column, "is freed", "are freed"))
	return cmp.Or(strings.Join(rows, ", "), "same rows in y") + "; " + cmp.Or(strings.Join(columns, ", "), "the active columns stay")
}

// primalUpdate tells how x moved as the parameter fell, and what stopped it.
func (v *view) primalUpdate() string {
	p := &v.path.points[v.at]
	switch {
	case v.at == 0 && !v.hasDual():
		return "x = 0 is optimal until λ falls to ‖Aᵀb‖∞; → takes the first step"
	case v.at == 0:
		return "will lower δ from ‖b‖∞, where x = 0, holding y still; press →"
	}
	moved := "x moves on"
	if entered := p.PrimalSupport.Entered; len(entered) == 1 {
		moved = v.column(entered[0]) + " leaves zero; x moves"
	} else if len(entered) > 1 {
		moved = text.Count(len(entered)) + " entries leave zero; x moves"
	}
	wall := "+" + v.symbol()
	if p.Stop.Sign < 0 {
		wall = "−" + v.symbol()
	}
	switch p.Stop.Kind {
	case solvers.RowReachesBound:
		return moved + " until row " + v.row(p.Stop.Index) + " reaches " + wall
	case solvers.ColumnReachesBound:
		return moved + " until correlation " + v.column(p.Stop.Index) + " reaches " + wall
	case solvers.EntryReachesZero:
		return moved + " until " + v.column(p.Stop.Index) + " returns to zero"
	}
	return moved + " until " + v.symbol() + " reaches " + text.Number(p.Param, 4)
}

// certificate gives the figures that prove the breakpoint optimal.
func (v *view) certificate() string {
	t, p := v.c.Theme, &v.path.points[v.at]
	figure := func(label string, value float64) string {
		return "   " + label + " " + theme.Paint(t.Good, text.Number(value, 1))
	}
	s := "‖x‖₁ " + text.Number(p.Objective, 6)
	if !v.hasDual() {
		s = "objective " + text.Number(p.Objective, 6)
	}
	if v.between() {
		s = "at " + text.Number(p.Param, 4) + ": " + s
	}
	if math.IsInf(p.Objective, 0) {
		return "objective ∞, as λ = 0 allows no misfit" + figure("violation", p.Violation)
	}
	return s + figure("relative gap", p.Gap) + figure("violation", p.Violation)
}

// ending says how the path ended, or how far it has come.
func (v *view) ending() string {
	t, end := v.c.Theme, v.path.points[v.last()].Param
	at := v.symbol() + " = " + text.Number(end, 4)
	switch {
	case !v.path.done:
		return theme.Paint(t.Accent, "still tracing, down to "+at+" so far")
	case errors.Is(v.path.err, solvers.ErrPrecision):
		return theme.Paint(t.Warn, "cut short at "+at+": too ill-conditioned to go on")
	case v.path.err != nil:
		return theme.Paint(t.Warn, "cut short at "+at+": "+text.Plain(v.path.err.Error()))
	case !v.hasDual():
		return "at " + at + ", in a least-squares fit"
	case end > 0:
		return "at " + theme.Paint(t.Warn, at) + ": no smaller δ is feasible"
	}
	return "at " + at + ", where the residual vanishes"
}

// setLines lists a set in at most so many lines. If it does not fit, what entered
// and left comes first and the rest is counted.
func setLines(t theme.Theme, set solvers.IndexSet, name func(int) string, width, height int) []string {
	total := len(set.Members) + len(set.Left)
	if total == 0 {
		return []string{theme.Paint(t.Muted, "none")}
	}
	var entered, left, stayed []string
	most := max(0, width*height/2)
	for _, i := range set.Entered[:min(len(set.Entered), most)] {
		entered = append(entered, theme.Bold(t.Good, "+"+name(i)))
	}
	for _, i := range set.Left[:min(len(set.Left), most)] {
		left = append(left, theme.Bold(t.Bad, "−"+name(i)))
	}
	for _, i := range set.Members {
		if _, isNew := slices.BinarySearch(set.Entered, i); !isNew && len(stayed) < most {
			stayed = append(stayed, name(i))
		}
	}

	lines, used := []string{""}, 0
	for k, word := range slices.Concat(entered, left, stayed) {
		size, rest := ansi.StringWidth(word), " … "+text.Count(total-k)+" more"
		if used > 0 && used+size > width && len(lines) < height {
			lines, used = append(lines, ""), 0
		}
		if len(lines) == height && used > 0 {
			// The last line keeps room to count what follows this word.
			reserve := 0
			if k < total-1 {
				reserve = ansi.StringWidth(rest)
			}
			if used+size+reserve > width {
				lines[height-1] += theme.Paint(t.Muted, rest)
				break
			}
		}
		if used > 0 {
			word = " " + word
		}
		lines[len(lines)-1] += word
		used += size + 1
	}
	return lines
}
