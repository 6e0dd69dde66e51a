package raceview

import (
	"cmp"
	"fmt"
	"image/color"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/core/job"
	"gapscope/internal/core/spec"
	"gapscope/solvers"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/theme"
)

const (
	// tableHead is the rows above the table's first lane: its frame and its headings.
	tableHead = 2
	// smallestChart is the height of the lowest panel worth drawing.
	smallestChart = 6
	// From roomy on, the table also says how far behind each lane is, and its settings.
	roomy = 72
)

func (v *view) Render(width, height int) string {
	lanes, failure := v.Latest()
	if len(lanes) == 0 || failure != "" {
		return v.c.Theme.Panel("race", " "+cmp.Or(text.Plain(failure), "Lining up…"), width, height)
	}
	top := height - len(lanes) - tableHead - 1
	if top < smallestChart {
		return v.table(lanes, 0, width, height)
	}
	return theme.Stack(v.chart(lanes, width, top), v.table(lanes, top, width, height-top))
}

func (v *view) colour(lane int) color.Color { return v.c.Theme.Series(lane) }

// chart has a logarithmic x axis, since the solvers differ by orders of magnitude.
func (v *view) chart(lanes []job.Lane, width, height int) string {
	t := v.c.Theme
	plot := chart.Chart{LogX: true, LogY: true, WholeX: !v.byTime, XLabel: "iteration"}
	if v.byTime {
		plot.XLabel = "ms"
	}
	if plot.Level = v.c.Instance.Tolerance(v.c.Settings); plot.Level > 0 {
		plot.LevelLabel = "tol"
	}
	var onTop []chart.Series
	for i, l := range lanes {
		line := chart.Series{X: l.Curve.Iterations, Y: l.Curve.Gaps, Color: v.colour(i), Tag: v.tags[i]}
		if v.byTime {
			line.X = make([]float64, len(line.Y))
			for k, seconds := range l.Curve.Seconds {
				line.X[k] = 1e3 * seconds
			}
		}
		switch {
		case len(line.X) == 0:
		case l.Solver().Exact:
			plot.Posts = append(plot.Posts, chart.Post{X: line.X[len(line.X)-1], Color: line.Color, Tag: line.Tag})
		case i == v.picked:
			onTop = append(onTop, line)
		default:
			plot.Series = append(plot.Series, line)
		}
	}
	plot.Series = append(plot.Series, onTop...)
	title := "relative gap by " + theme.Bold(t.Accent, "iteration")
	if v.byTime {
		title = "relative gap by " + theme.Bold(t.Accent, "solving time")
	}
	if len(plot.Posts) > 0 {
		title += " · ┊ exact finish"
	}
	return t.Panel(title, plot.Render(t, width-2, height-2), width, height)
}

func (v *view) table(lanes []job.Lane, top, width, height int) string {
	t, fastest := v.c.Theme, -1
	for i, l := range lanes {
		if l.Last.Status == solvers.Optimal && !v.elsewhere(l) && (fastest < 0 || l.Last.Elapsed < lanes[fastest].Last.Elapsed) {
			fastest = i
		}
	}
	const columns = "%-11s%9s%11s%9s"
	head := "    solver     " + fmt.Sprintf(columns, "status", "time", "iterations", "gap")
	if width >= roomy {
		head += "  behind  settings"
	}
	skipped := max(0, v.picked-(height-tableHead-2))
	v.firstRow = top + tableHead - skipped
	rows := []string{theme.Paint(t.Muted, head)}
	for i := skipped; i < len(lanes); i++ {
		l, row := lanes[i], "  "
		if i == v.picked {
			row = theme.Bold(t.Accent, "▸ ")
		}
		row += theme.Bold(v.colour(i), string(v.tags[i])) + theme.Paint(v.colour(i), fmt.Sprintf(" %-11s", l.Name))
		switch {
		case l.Err != nil:
			row += theme.Paint(t.Bad, text.Plain(l.Err.Error()))
		case len(l.Curve.Gaps) == 0:
			row += theme.Paint(t.Muted, "waiting")
		default:
			row += fmt.Sprintf(columns, status(l), text.Duration(l.Last.Elapsed), text.Count(l.Last.Iteration), t.Spell(text.Number(l.Last.RelativeGap(), 2)))
			if width >= roomy {
				row += fmt.Sprintf("%8s  ", v.behind(lanes, i, fastest)) + theme.Paint(t.Muted, v.describe(l))
			}
		}
		rows = append(rows, row)
	}
	title := "one at a time, so that none waits for a core"
	if !v.Busy() && fastest >= 0 {
		title = theme.Bold(t.Good, lanes[fastest].Name+" is fastest") + " · each ran alone"
	}
	return t.Panel(title, theme.Stack(rows...), width, height)
}

func status(l job.Lane) string {
	if l.Stopped {
		return "stopped"
	}
	return l.Last.Status.String()
}

// elsewhere reports whether a pin has another goal than the rest, and so no rank.
func (v *view) elsewhere(l job.Lane) bool {
	in, now, own := v.c.Instance, v.c.Settings, l.Settings
	return cmp.Or(own.Param, in.Defaults.Param) != cmp.Or(now.Param, in.Defaults.Param) || own.Frame != now.Frame || in.Tolerance(own) != in.Tolerance(now)
}

// behind is a finished lane's time as a multiple of the fastest one's.
func (v *view) behind(lanes []job.Lane, i, fastest int) string {
	switch {
	case v.elsewhere(lanes[i]):
		return "apart"
	case i == fastest:
		return "first"
	case lanes[i].Last.Status != solvers.Optimal || lanes[fastest].Last.Elapsed <= 0:
		return "-"
	}
	return text.Number(lanes[i].Last.Elapsed.Seconds()/lanes[fastest].Last.Elapsed.Seconds(), 2) + "×"
}

// describe names what sets a lane apart: first what makes its problem another
// than the current one, then its method.
func (v *view) describe(l job.Lane) string {
	in, now, own := v.c.Instance, v.c.Settings, l.Settings
	var parts []string
	if own.Param != now.Param {
		parts = append(parts, in.Kind.Symbol+" "+orDefault(cmp.Or(own.Param, in.Defaults.Param)))
	}
	if own.Box != now.Box && l.Solver().Box {
		parts = append(parts, "box "+cmp.Or(cmp.Or(own.Box, in.Defaults.Box).String(), "derived"))
	}
	if own.Tol != now.Tol {
		parts = append(parts, "tol "+text.Number(in.Tolerance(own), 2))
	}
	if own.Frame != now.Frame {
		parts = append(parts, "frame "+text.Count(own.Frame+1))
	}
	parts = append(parts, l.Solver().Remarks(in, l.Last)...)
	if own.Solver != l.Name && own.Solver != now.Solver {
		parts = append([]string{own.Solver}, parts...)
	}
	return strings.Join(parts, ", ")
}

func orDefault(n spec.Number) string {
	if !n.Set {
		return "default"
	}
	return text.Number(n.Value, 3)
}
