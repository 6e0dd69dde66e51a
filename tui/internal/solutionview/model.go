package solutionview

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/samples"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// The widths of the bar of progress, and the most for a line of scores.
const progressWidth, scoresWidth = 44, 40

// showsModel reports whether the view is that of a prepared table's exact answer. No iterate
// stands in while that is on its way.
func (v *view) showsModel() bool { return v.instance.IsPrepared() && v.wantsExact() }

// modelLayout leads with what `gapscope fit` prints.
func (v *view) modelLayout() layout {
	var preparation screen.Block
	prepared, wasPrepared := v.preparation()
	if wasPrepared {
		preparation = prepared.upToQuarter()
	}
	if !v.showsExact() {
		waiting := v.waitingPane()
		all := screen.Column(screen.Framed(waiting), preparation)
		return layout{panes: []screen.Pane{waiting}, short: screen.Framed(waiting), ordinary: all, roomy: all}
	}

	table := v.tablePane()
	x := v.xPane()
	residual := v.residualPane()
	l := layout{panes: []screen.Pane{table}}
	middle := x
	if v.c.CanValidate() {
		middle = v.validationPane()
		l.panes = append(l.panes, middle)
	}
	l.panes = append(l.panes, x, residual, v.dualPane())
	if v.shown().pull != nil {
		l.panes = append(l.panes, v.pullPane())
	}
	if wasPrepared {
		l.panes = append(l.panes, prepared.pane)
	}

	scores := v.scores().upToHalf()
	side := screen.Column(scores, screen.Framed(middle))
	l.short = screen.Row(share(31, table), side.Weighted(29))
	l.ordinary = screen.Column(screen.Row(share(23, table), side.Weighted(17)), preparation)
	left := screen.Column(screen.Framed(table), preparation)
	if entries := len(v.shown().X); entries <= shortTable && v.c.CanValidate() {
		// The heading and the intercept take a line each.
		whole := sizedPane{table, func(int) int { return entries + 2 + frame }}
		left = screen.Column(whole.upToHalf(), screen.Framed(x), preparation)
	}
	l.roomy = screen.Row(left, screen.Column(scores, share(3, middle), share(2, residual)))
	return l
}

// shortTable is the most entries whose list leaves room for their bars on a large screen.
const shortTable = 14

func (v *view) waitingPane() screen.Pane {
	t := v.c.Theme
	return screen.Pane{Name: "model", Draw: func(width, height int) string {
		words, share := v.c.ValidationProgress()
		if !v.c.Choosing {
			words, share = "Fitting all rows…", 1
			if v.exact.now.err != nil {
				return theme.Stack(t.Wrap(t.Muted, "There is no model. Press u to undo the last change.", width)...)
			}
		}
		cells := max(0, min(progressWidth, width-2))
		done := int(share * float64(cells))
		progress := " " + theme.Paint(t.Accent, strings.Repeat("█", done)) + theme.Paint(t.Border, strings.Repeat("░", cells-done))
		why := "Each part of the rows is predicted from a fit to the others, at every " + v.instance.Kind.Symbol + ". " +
			"The one that does best gives the model."
		// About six lines follow. A third of the spare rows goes above them.
		above := make([]string, max(0, height-6)/3)
		return theme.Stack(slices.Concat(above, t.Wrap(t.Accent, words, width), []string{progress, ""}, t.Wrap(t.Muted, why, width))...)
	}}
}

func (v *view) scores() sizedPane {
	t, scores := v.c.Theme, v.c.Scores(v.shown().param())
	return v.textPane("on held-out rows", func(width int) (lines []string) {
		for k, s := range scores {
			label := theme.Line(" "+t.Spell(s.Label), max(1, min(width-1, scoresWidth)-1-ansi.StringWidth(s.Value))) + " "
			if k == 0 {
				lines = append(lines, label+theme.Bold(t.Good, s.Value))
			} else {
				lines = append(lines, v.muted(label)+s.Value)
			}
		}
		switch {
		case lines != nil:
			return lines
		case v.c.Validation.Busy():
			return t.Wrap(t.Muted, "Cross-validating…", width)
		}
		return t.Wrap(t.Muted, "Not measured at this "+v.instance.Kind.Symbol+".", width)
	})
}

// preparation is the pane on what was done to the table. ok is false if nothing was.
func (v *view) preparation() (pane sizedPane, ok bool) {
	t := v.c.Theme
	said := slices.Concat(v.instance.Notes, v.instance.Table().Preparation())
	if len(said) == 0 {
		return sizedPane{}, false
	}
	return v.textPane("what was done to the table", func(width int) (lines []string) {
		for _, line := range said {
			lines = append(lines, t.Wrap(t.Muted, text.Plain(strings.TrimPrefix(line, v.instance.Input.Data+": ")), width)...)
		}
		return lines
	}), true
}

// modelFacts say what is predicted.
func (v *view) modelFacts() []string {
	table := v.instance.Table()
	target := text.Plain(cmp.Or(table.Target, "b"))
	if table.Design.Estimator == samples.Quantile {
		target = "the " + text.Number(table.Design.Level, 6) + " quantile of " + target
	}
	facts := []string{v.muted("predicts ") + target}
	shared := v.c.Param().Value
	showsZero := v.showsExact() && v.shown().param() == 0
	if showsZero && shared > 0 && v.c.Adopted() != nil {
		facts = slices.Insert(facts, 0, v.muted("("+text.Number(shared, 4)+" in other views)"))
	}
	return append(facts, v.muted(text.Count(v.instance.Samples())+" rows"))
}

// modelWarning says why the parameter is not one that a whole cross-validation chose, or is "".
func (v *view) modelWarning() string {
	symbol := v.instance.Kind.Symbol
	switch cv, failure := v.c.Validation.Latest(); {
	case !v.c.CanValidate():
		return fmt.Sprintf("Too few rows to cross-validate: %d, and it takes %d. "+
			"So %s is a guess, and nothing says how well this predicts.",
			v.instance.Samples(), screen.FewestRows, symbol)
	case failure != "":
		return "Cross-validation failed, so it did not choose " + symbol + ": " + text.Plain(failure) + "."
	case cv != nil && cv.Message != "":
		return "A path was cut short, so a smaller " + symbol + " may predict better: " + text.Plain(cv.Message) + "."
	case cv != nil && cv.Warnings != nil:
		return "Take care: " + text.Plain(cv.Warnings[0]) + "."
	}
	return ""
}
