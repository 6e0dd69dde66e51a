package tableui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// The widths of the bar of progress, and the most for a line of scores.
const progressWidth, scoresWidth = 44, 40

// modelLayout leads with what `gapscope fit` prints.
func (v *solution) modelLayout() screen.Layout {
	var preparation screen.Block
	prepared, wasPrepared := v.preparation()
	if wasPrepared {
		preparation = prepared.upToQuarter()
	}
	if !v.ShowsExact() {
		waiting := v.waitingPane()
		all := screen.Column(screen.Framed(waiting), preparation)
		return screen.Layout{Panes: []screen.Pane{waiting}, Short: screen.Framed(waiting), Ordinary: all, Roomy: all}
	}

	table := v.ListPane(v.list())
	x := v.XPane()
	residual := v.ResidualPane()
	l := screen.Layout{Panes: []screen.Pane{table}}
	middle := x
	if v.C.CanValidate() {
		middle = v.validationPane()
		l.Panes = append(l.Panes, middle)
	}
	l.Panes = append(l.Panes, x, residual, v.DualPane())
	if v.Shown().Pull != nil {
		l.Panes = append(l.Panes, v.PullPane())
	}
	if wasPrepared {
		l.Panes = append(l.Panes, prepared.pane)
	}

	scores := v.scores().upToHalf()
	side := screen.Column(scores, screen.Framed(middle))
	l.Short = screen.Row(screen.Share(31, table), side.Weighted(29))
	l.Ordinary = screen.Column(screen.Row(screen.Share(23, table), side.Weighted(17)), preparation)
	left := screen.Column(screen.Framed(table), preparation)
	if entries := len(v.Shown().X); entries <= shortTable && v.C.CanValidate() {
		// The heading and the intercept take a line each.
		whole := sizedPane{table, func(int) int { return entries + 2 + frame }}
		left = screen.Column(whole.upToHalf(), screen.Framed(x), preparation)
	}
	l.Roomy = screen.Row(left, screen.Column(scores, screen.Share(3, middle), screen.Share(2, residual)))
	return l
}

// shortTable is the most entries whose list leaves room for their bars on a large screen.
const shortTable = 14

func (v *solution) waitingPane() screen.Pane {
	t := v.C.Theme
	return screen.Pane{Name: "model", Draw: func(width, height int) string {
		words, share := v.C.ValidationProgress()
		if !v.C.Choosing {
			words, share = "Fitting all rows…", 1
			if v.PathFailed() {
				return theme.Stack(t.Wrap(t.Muted, "There is no model. Press u to undo the last change.", width)...)
			}
		}
		cells := max(0, min(progressWidth, width-2))
		done := int(share * float64(cells))
		progress := " " + theme.Paint(t.Accent, strings.Repeat("█", done)) + theme.Paint(t.Border, strings.Repeat("░", cells-done))
		why := "Each part of the rows is predicted from a fit to the others, at every " + v.Instance.Kind.Symbol + ". " +
			"The one that does best gives the model."
		// About six lines follow. A third of the spare rows goes above them.
		above := make([]string, max(0, height-6)/3)
		return theme.Stack(slices.Concat(above, t.Wrap(t.Accent, words, width), []string{progress, ""}, t.Wrap(t.Muted, why, width))...)
	}}
}

func (v *solution) scores() sizedPane {
	t, scores := v.C.Theme, v.C.Scores(v.Shown().Param())
	return v.textPane("on held-out rows", func(width int) (lines []string) {
		for k, s := range scores {
			label := theme.Line(" "+t.Spell(s.Label), max(1, min(width-1, scoresWidth)-1-ansi.StringWidth(s.Value))) + " "
			if k == 0 {
				lines = append(lines, label+theme.Bold(t.Good, s.Value))
			} else {
				lines = append(lines, v.Muted(label)+s.Value)
			}
		}
		switch {
		case lines != nil:
			return lines
		case v.C.Validation.Busy():
			return t.Wrap(t.Muted, "Cross-validating…", width)
		}
		return t.Wrap(t.Muted, "Not measured at this "+v.Instance.Kind.Symbol+".", width)
	})
}

// preparation is the pane on what was done to the table. ok is false if nothing was.
func (v *solution) preparation() (pane sizedPane, ok bool) {
	t := v.C.Theme
	said := slices.Concat(v.Instance.Notes, v.table.Preparation())
	if len(said) == 0 {
		return sizedPane{}, false
	}
	return v.textPane("what was done to the table", func(width int) (lines []string) {
		for _, line := range said {
			lines = append(lines, t.Wrap(t.Muted, text.Plain(strings.TrimPrefix(line, v.Instance.Input.Data+": ")), width)...)
		}
		return lines
	}), true
}

// modelFacts say what is predicted.
func (v *solution) modelFacts() []string {
	target := v.table.Design.Predicts(text.Plain(cmp.Or(v.table.Target, "b")))
	facts := []string{v.Muted("predicts ") + target}
	shared := v.C.Param().Value
	showsZero := v.ShowsExact() && v.Shown().Param() == 0
	if showsZero && shared > 0 && v.C.Adopted() != nil {
		facts = slices.Insert(facts, 0, v.Muted("("+text.Number(shared, 4)+" in other views)"))
	}
	return append(facts, v.Muted(text.Count(v.table.Rows())+" rows"))
}

// modelWarning says why the parameter is not one that a whole cross-validation chose, or is "".
func (v *solution) modelWarning() string {
	symbol := v.Instance.Kind.Symbol
	switch cv, failure := v.C.Validation.Latest(); {
	case !v.C.CanValidate():
		return fmt.Sprintf("Too few rows to cross-validate: %d, and it takes %d. "+
			"So %s is a guess, and nothing says how well this predicts.",
			v.table.Rows(), screen.FewestRows, symbol)
	case failure != "":
		return "Cross-validation failed, so it did not choose " + symbol + ": " + text.Plain(failure) + "."
	case cv != nil && cv.Message != "":
		return "A path was cut short, so a smaller " + symbol + " may predict better: " + text.Plain(cv.Message) + "."
	case cv != nil && cv.Warnings != nil:
		return "Take care: " + text.Plain(cv.Warnings[0]) + "."
	}
	return ""
}
