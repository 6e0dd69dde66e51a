// Package systemui shows a plain system: x, y and the residual as bars, and a list of the entries of x.
// The other subjects embed its [Subject], and most of them its [Answer].
package systemui

import (
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/wording"
)

// Subject is the [screen.Subject] of a system.
type Subject struct{ Instance *job.Instance }

// New returns that of an instance.
func New(in *job.Instance) Subject { return Subject{in} }

// Traits implements [screen.Subject].
func (Subject) Traits() screen.Traits { return screen.Traits{Unit: 1} }

// Words implements [screen.Subject].
func (Subject) Words() screen.Words {
	return screen.Words{ShortLabels: map[string]string{"recovery_error": "off truth"}}
}

// Fit implements [screen.Subject].
func (Subject) Fit() screen.Fit { return screen.Fit{} }

// NewSolution implements [screen.Subject].
func (s Subject) NewSolution(c *screen.Context) screen.Solution { return NewAnswer(c, s.Instance) }

// Saves implements [screen.Subject].
func (s Subject) Saves(_ *screen.Context, param spec.Number, exact bool) []screen.Save {
	whose := "the Gap view's x"
	if exact {
		whose = "the exact x"
	}
	return []screen.Save{{Extension: ".csv", Contents: whose + wording.At(s.Instance, param) + "; also .npy"}}
}
