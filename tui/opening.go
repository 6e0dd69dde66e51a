package tui

import (
	"path/filepath"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/suggest"
)

// askAbout puts the question that a file leaves open, if there is one.
func (e *explorer) askAbout(o suggest.Opening, s spec.Settings) {
	if len(o.Uses) == 1 && (o.Settled() && !e.notice.bad || o.Uses[0].NeedsRHS()) {
		e.use(o.Uses[0], s)
		return
	}
	choices := make([]choice, len(o.Uses))
	for i, u := range o.Uses {
		choices[i] = choice{label: u.Label, note: u.Note, take: func() { e.use(u, s) }}
	}
	if table := o.Uses[0].Data; table != "" {
		choices = append(choices, choice{label: "something else…", note: "links between columns, a signal or a matrix", take: func() {
			e.pickWay(data.Entry{Name: table, Kind: data.KindTable})
		}})
	}
	e.pickFrom(o.Question, o.Likeliest, choices)
}

func (e *explorer) use(u suggest.Use, s spec.Settings) {
	switch {
	case u.NeedsRHS():
		e.pickRHS(u.Matrix, func(rhs string) {
			u.RHS = rhs
			e.use(u, s)
		})
	case u.Data != "":
		e.openTable(spec.Spec{Input: u.Input, Settings: s})
	default:
		e.open(spec.Spec{Input: u.Input, Settings: s})
	}
}

// chosenForYou says what else the file could be opened as, if in is the first instance
// and nobody named its problem. A table has a key for that.
func (e *explorer) chosenForYou(in *job.Instance) []string {
	others, file := suggest.Use{Input: in.Input}.Alternatives(), in.Input.MainFile()
	if e.options.Opening == nil || e.c.Instance != nil || file == "" || in.Input.Data != "" || others == nil {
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
		e.askAbout(*e.options.Opening, e.options.Settings)
	default:
		e.open(spec.Spec{Input: e.entries[0].Input, Settings: e.options.Settings})
	}
}
