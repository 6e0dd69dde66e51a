// Package graphui shows a graph: the pattern of the whole estimate beside the correlations, and the list of its edges.
package graphui

import (
	"gapscope/internal/spec"
	"gapscope/internal/subject/graph"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/subjects/systemui"
	"gapscope/tui/internal/wording"
)

type subject struct {
	systemui.Subject
	graph *graph.Graph
}

// New returns how a graph is shown.
func New(system systemui.Subject, g *graph.Graph) screen.Subject { return subject{system, g} }

func (subject) Words() screen.Words {
	return screen.Words{Part: screen.PartWords{
		InFull:  "column",
		Control: "solved",
		Help:    "the column of the inverse that is solved. < and > change it in any view.",
		OnPath:  "the column of the inverse whose path this is. < and > change it, and the Solution view has them all.",
	}}
}

func (s subject) NewSolution(c *screen.Context) screen.Solution {
	return &solution{Common: systemui.Common{C: c, Instance: s.Instance}, network: network{graph: s.graph}}
}

// Saves offers the whole estimate, which is at the shared parameter.
func (s subject) Saves(c *screen.Context, param spec.Number, _ bool) []screen.Save {
	if shared := c.Param(); shared.Set {
		param = shared
	}
	return []screen.Save{{Extension: ".csv", Contents: "the whole matrix" + wording.At(s.Instance, param) + "; also .npy"}}
}
