package solutionview

import (
	"context"
	"math"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
)

// network keeps a graph's estimate up with the shared parameter.
type network struct {
	graph *job.Graph
	// now is the last outcome, with the last estimate that there was. asked has the
	// parameter and the box of the last request.
	now   outcome
	asked spec.Settings
	work  screen.Background[outcome]
}

// outcome is the work on all columns, as far as it has come.
type outcome struct {
	// answer is nil until there is an estimate, and pattern is that estimate's.
	answer  *job.Answer
	pattern chart.Matrix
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
	in, budget := c.Instance, c.Budget
	graph := n.graph
	o := n.now
	o.progress, o.trouble = "", ""
	n.work.Start(c.Tasks, func(ctx context.Context, publish func(outcome)) error {
		if o.correlation == nil {
			if err := budget.Turn(ctx, func() { o.describe(graph) }); err != nil {
				return err
			}
		}
		publish(o)
		answer, err := in.Estimate(ctx, wanted, budget, func(words string) {
			o.progress = words
			publish(o)
		})
		if err != nil {
			return err
		}
		o.trouble = answer.Message
		if answer.Estimate != nil {
			o.answer = answer
			o.pattern = patternOf(answer.Estimate)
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
func (o *outcome) describe(g *job.Graph) {
	o.correlation = new(chart.NewMatrix(g.Frames()))
	for i := range g.Frames() {
		for j := range i + 1 {
			o.correlation.Set(i, j, g.Correlation(i, j))
		}
	}
	if g.Truth != nil {
		o.truth = new(patternOf(g.Truth))
	}
}

// patternOf has the partial correlations. An edge without one is the faintest of its sign.
func patternOf(e *job.Estimate) chart.Matrix {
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
