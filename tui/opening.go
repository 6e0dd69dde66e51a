package tui

import (
	"path/filepath"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/suggest"
)

// askAboutFile puts the question that the file on the command line leaves open.
func (e *explorer) askAboutFile() {
	o := e.options.Opening
	if len(o.Uses) == 1 && o.Uses[0].NeedsRHS() {
		e.use(o.Uses[0])
		return
	}
	choices := make([]choice, len(o.Uses))
	for i, u := range o.Uses {
		choices[i] = choice{label: u.Label, note: u.Note, take: func() { e.use(u) }}
	}
	e.pickFrom(o.Question, o.Likeliest, choices)
}

func (e *explorer) use(u suggest.Use) {
	if u.NeedsRHS() {
		e.pickRHS(u.Matrix, func(rhs string) {
			u.RHS = rhs
			e.use(u)
		})
		return
	}
	e.open(spec.Spec{Input: u.Input, Settings: e.options.Settings})
}

// chosenForYou says what else the file could be opened as, if in is the first instance
// and nobody named its problem.
func (e *explorer) chosenForYou(in *job.Instance) []string {
	others, file := suggest.Use{Input: in.Input}.Alternatives(), in.Input.MainFile()
	if e.options.Opening == nil || e.c.Instance != nil || file == "" || others == nil {
		return nil
	}
	return []string{"this is " + in.Kind.Name + "; for " + text.List(others, "or") + ", press o and open " + filepath.Base(file) + " again"}
}

// neverEmpty goes on if the question has ended without an instance: after an answer
// that failed it asks again, and after esc it opens the first built-in.
func (e *explorer) neverEmpty() {
	switch {
	case e.options.Opening == nil || e.c.Instance != nil || e.prompt != nil || len(e.errands) > 0:
	case e.notice.bad:
		e.typedAhead = nil
		e.askAboutFile()
	default:
		e.open(spec.Spec{Input: e.entries[0].Input, Settings: e.options.Settings})
	}
}
