// Package raceview runs every solver on one instance, one after another so that
// none competes for cores.
package raceview

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/text"
	"gapscope/solvers"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	// kept is how many samples a lane holds before every other one is dropped.
	kept = 512
	// patience is the solving time after which a lane makes way for the next.
	patience = 20 * time.Second
)

type lane struct {
	name     string
	settings spec.Settings
	samples  []solvers.Sample
	last     solvers.Sample
	note     string
}

type view struct {
	screen.Background[[]lane]
	c        *screen.Context
	instance *job.Instance
	entered  []spec.Settings
	picked   int
	byTime   bool
	// table is the row of the first lane, as last drawn.
	table int
}

// New returns the Race view.
func New() screen.View { return new(view) }

func (v *view) Show(c *screen.Context) {
	entered := append([]spec.Settings{c.Settings}, c.Pins...)
	if v.c = c; !v.Idle() && v.instance == c.Instance && slices.Equal(entered, v.entered) {
		return
	}
	in, budget := c.Instance, c.Budget
	v.instance, v.entered, v.picked = in, entered, 0
	var lanes []lane
	for _, solver := range in.Kind.Solvers {
		s := c.Settings
		if solver != s.Solver {
			s.Tau, s.Sigma, s.Rho = 0, 0, 0
		}
		// An exact solver cannot take a box, and would race on another problem.
		if solver != "lp" && (!job.Exact(solver) || s.Box.Mode != spec.BoxBounds) {
			lanes = append(lanes, lane{name: solver, settings: in.For(solver, s), note: "waiting"})
		}
	}
	for i, pin := range c.Pins {
		lanes = append(lanes, lane{name: fmt.Sprintf("pin %d %s", i+1, pin.Solver), settings: pin, note: "waiting"})
	}
	v.Start(c.Tasks, func(ctx context.Context, publish func([]lane)) error {
		for i := range lanes {
			publish(slices.Clone(lanes))
			lanes[i].run(ctx, in, budget, func() { publish(slices.Clone(lanes)) })
		}
		publish(lanes)
		return nil
	})
}

func (l *lane) run(ctx context.Context, in *job.Instance, budget *job.Budget, changed func()) {
	run, err := in.Start(ctx, l.settings, nil, budget)
	if err != nil {
		l.note = text.Plain(err.Error())
		return
	}
	l.note, l.last = "", run.Sample()
	for count, every := 0, 1; l.last.Status == solvers.Running; count++ {
		if l.last.Elapsed > patience {
			l.note = "stopped"
			break
		}
		if count%every == 0 {
			if len(l.samples) == kept {
				var thinned []solvers.Sample
				for pair := range slices.Chunk(l.samples, 2) {
					thinned = append(thinned, pair[0])
				}
				l.samples, every = thinned, 2*every
			}
			l.samples = append(l.samples, l.last)
			changed()
		}
		l.last = run.Advance(ctx, math.MaxInt)
	}
	l.samples = append(l.samples, l.last)
}

func (v *view) Key(k tea.KeyPressMsg) bool {
	lanes, _ := v.Latest()
	switch k.String() {
	case "up", "k":
		v.picked = max(0, v.picked-1)
	case "down", "j":
		v.picked = max(0, min(len(lanes)-1, v.picked+1))
	case "left", "right", "h", "l":
		v.byTime = !v.byTime
	case "r":
		v.Drop()
		v.Show(v.c)
	case "enter":
		if v.picked < len(lanes) {
			v.c.Adopt(lanes[v.picked].settings)
		}
	default:
		return false
	}
	return true
}

func (v *view) Click(_, y int) {
	if lanes, _ := v.Latest(); y >= v.table && y < v.table+len(lanes) {
		v.picked = y - v.table
	}
}

func (*view) Keys() []key.Binding {
	return screen.Bindings("↑↓", "pick", "←→", "iteration/time", "enter", "adopt", "r", "again")
}

func (v *view) Render(width, height int) string {
	lanes, failure := v.Latest()
	t := v.c.Theme
	plot := chart.Chart{LogY: true, XLabel: "iteration"}
	if v.byTime {
		plot.XLabel = "seconds"
	}
	rows := []string{theme.Paint(t.Muted, fmt.Sprintf("    %-16s%-11s%10s%12s%9s", "solver", "status", "time", "iterations", "gap"))}
	var onTop []chart.Series
	for i, l := range lanes {
		line := chart.Series{Color: t.Lines[i%len(t.Lines)]}
		for _, s := range l.samples {
			at := float64(s.Iteration)
			if v.byTime {
				at = s.Elapsed.Seconds()
			}
			line.X, line.Y = append(line.X, at), append(line.Y, s.RelativeGap())
		}
		pointer := "  "
		if job.Exact(l.settings.Solver) && len(line.X) > 0 {
			plot.Marks, line.X, line.Y = append(plot.Marks, line.X[len(line.X)-1]), nil, nil
		}
		if i == v.picked {
			pointer, onTop = "▸ ", []chart.Series{line}
		} else {
			plot.Series = append(plot.Series, line)
		}
		rows = append(rows, pointer+theme.Paint(line.Color, fmt.Sprintf("■ %-16s", l.name))+l.figures())
	}
	plot.Series = append(plot.Series, onTop...)
	top := max(0, height-len(rows)-2)
	v.table = top + 2
	table := t.Panel("one at a time, on all cores "+failure, strings.Join(rows, "\n"), width, height-top)
	if top < 3 {
		v.table = 2
		return theme.Fit(table, width, height)
	}
	return theme.Fit(t.Panel("relative gap · the picked solver is on top", plot.Render(t, width-2, top-2), width, top)+"\n"+table, width, height)
}

func (l lane) figures() string {
	status := l.note
	if len(l.samples) == 0 {
		return status
	} else if status == "" {
		status = l.last.Status.String()
	}
	return fmt.Sprintf("%-11s%7s ms%12s%9s", status, text.Number(1e3*l.last.Elapsed.Seconds(), 3), text.Count(l.last.Iteration), text.Number(l.last.RelativeGap(), 2))
}
