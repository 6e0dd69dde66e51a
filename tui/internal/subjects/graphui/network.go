package graphui

import (
	"context"
	"math"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/graph"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
)

// network keeps a graph's estimate up with the shared parameter.
type network struct {
	graph *graph.Graph
	// now is the last outcome, with the last estimate that there was. asked has the
	// parameter and the box of the last request.
	now   outcome
	asked spec.Settings
	work  screen.Background[outcome]
}

// outcome is the work on all columns, as far as it has come.
type outcome struct {
	// answer is nil until it has an estimate, and pattern is that estimate's.
	answer   *job.Answer
	estimate *graph.Estimate
	pattern  chart.Matrix
	// correlation and truth are made once.
	correlation, truth *chart.Matrix
	// progress counts the columns, and trouble says why the end is not optimal.
	progress, trouble string
}

// follow asks for the estimate again if the parameter or the box has changed, and takes in what has arrived.
func (n *network) follow(c *screen.Context) {
	wanted := spec.Settings{Param: c.Param(), Box: c.Settings.Box}
	if wanted.Param.Set && wanted != n.asked {
		n.ask(c, wanted)
	}
	// Busy is read first, so that work is never dropped before its last outcome has been read.
	busy := n.work.Busy()
	latest, failure := n.work.Latest()
	if latest.correlation != nil {
		n.now = latest
	}
	if failure != "" {
		n.now.trouble = failure
	}
	if !busy {
		n.work.Drop()
	}
}

// ask starts the work on an estimate. The last one stays on the screen meanwhile.
func (n *network) ask(c *screen.Context, wanted spec.Settings) {
	n.asked = wanted
	g, budget := n.graph, c.Budget
	o := n.now
	o.progress, o.trouble = "", ""
	n.work.Start(c.Tasks, func(ctx context.Context, publish func(outcome)) error {
		if o.correlation == nil {
			if err := budget.Turn(ctx, func() { o.describe(g) }); err != nil {
				return err
			}
		}
		publish(o)
		answer, estimate, err := g.Exact(ctx, wanted, budget, func(words string) {
			o.progress = words
			publish(o)
		})
		if err != nil {
			return err
		}
		o.trouble = answer.Message
		if estimate != nil {
			o.answer, o.estimate = answer, estimate
			o.pattern = patternOf(estimate)
		}
		publish(o)
		return nil
	})
}

// hide gives up work that is under way. It is asked for again when the view is back.
func (n *network) hide() {
	if !n.work.Idle() {
		n.work.Drop()
		n.asked = spec.Settings{}
	}
}

// describe makes the matrices that do not depend on the parameter.
func (o *outcome) describe(g *graph.Graph) {
	o.correlation = new(chart.NewMatrix(g.Variables()))
	for i := range g.Variables() {
		for j := range i + 1 {
			o.correlation.Set(i, j, g.Correlation(i, j))
		}
	}
	if g.Truth != nil {
		o.truth = new(patternOf(g.Truth))
	}
}

// patternOf has the partial correlations. An edge without one is the faintest of its sign.
func patternOf(e *graph.Estimate) chart.Matrix {
	const faintest = 1e-6
	m := chart.NewMatrix(len(e.Diagonal))
	for j, v := range e.Diagonal {
		if v != 0 {
			m.Set(j, j, 1)
		}
	}
	for _, edge := range e.Edges {
		if math.IsNaN(edge.Partial) {
			edge.Partial = math.Copysign(faintest, -edge.Value)
		}
		m.Set(edge.I, edge.J, edge.Partial)
	}
	return m
}
