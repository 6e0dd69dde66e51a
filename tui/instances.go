package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
)

// mostOpened is how many instances from the user's files stay in the list.
const mostOpened = 8

// entry is an instance in the list, with the work on it as it was left.
type entry struct {
	name, lesson string
	// instance is nil for a built-in, which is made again from its input.
	instance *job.Instance
	spec.Spec
	undo []spec.Settings
	// earlier are a table's inputs before each change to its columns.
	earlier []spec.Input
}

func catalogue(offers []Offer) []entry {
	var entries []entry
	for _, kind := range problems.List() {
		for _, b := range kind.Builtins {
			entries = append(entries, entry{name: kind.Name + " " + b.Name, lesson: b.Lesson, Spec: spec.Spec{Input: spec.Input{Problem: kind.Name, Instance: b.Name}}})
		}
	}
	for _, o := range offers {
		entries = append(entries, entry{name: o.Name, lesson: "The host's: " + o.Instance.Kind.Title + ".", instance: o.Instance, Spec: spec.Spec{Settings: o.Settings}})
	}
	return entries
}

// open builds an instance. If that fails, the current work stays as it is.
func (e *explorer) open(s spec.Spec, undo ...spec.Settings) {
	e.prepare(s.Settings, undo, e.opener(s.Input))
}

func (e *explorer) opener(input spec.Input) func() (*job.Instance, error) {
	files, input := e.options.Files, job.Capped(problems.List(), input, e.options.MaxSize)
	return func() (*job.Instance, error) { return problems.Open(input, files) }
}

// prepare gets an instance ready off the screen's goroutine, then shows it.
func (e *explorer) prepare(s spec.Settings, undo []spec.Settings, get func() (*job.Instance, error)) {
	e.prepareWith(s, undo, get, func(*job.Instance) {})
}

// prepareWith also calls arrive, just before the instance is shown.
func (e *explorer) prepareWith(s spec.Settings, undo []spec.Settings, get func() (*job.Instance, error), arrive func(*job.Instance)) {
	e.rereading = nil
	e.sendWith(opening, func(ctx context.Context) (func(), error) {
		in, err := get()
		if err != nil {
			return nil, err
		}
		notes := slices.Clone(in.Notes)
		s = explorable(s)
		if len(in.Input.Files()) > 0 && s.Solver == job.Plain && s.Tau == 0 && s.Sigma == 0 && undo == nil {
			s.Tau = in.SuitedTau(ctx)
			if s.Tau > 0 {
				notes = append(notes, "σ/τ starts far from 1, to suit the size of the data")
			}
		}
		if in.CanChoose() && len(in.Input.Files()) > 0 && s.Param == (spec.Number{}) && undo == nil {
			notes = append(notes, "press a to see several λ side by side, with the one that suits this picture marked")
		}
		return func() {
			notes = append(e.chosenForYou(in), notes...)
			arrive(in)
			// The view of a table's model has the notes itself, and a notice would cover its keys.
			e.install(in, s, undo)
			if len(notes) > 0 && (!in.IsPrepared() || !e.c.CanValidate() || e.front != solutionTab) {
				e.notice = notice{words: "Note: " + strings.Join(notes, "; ")}
			}
		}, in.Check(s)
	})
}

func (e *explorer) install(in *job.Instance, s spec.Settings, undo []spec.Settings) {
	if old := e.c.Instance; old != nil && old != in {
		// A prompt's answer would be meant for the old instance, and so would the panel.
		e.prompt, e.panel = nil, nil
		left := &e.entries[e.entryOf(old)]
		left.Spec, left.undo = spec.Spec{Input: old.Input, Settings: e.c.Settings}, e.undo
	}
	e.c.Instance, e.c.Settings, e.c.Pins, e.undo, e.entry = in, explorable(s), nil, undo, e.entryOf(in)
	e.adopting, e.sliding, e.c.Choosing = false, spec.Settings{}, e.wantsChoice()
	e.c.Validation.Drop()
	e.closeComparison()
	e.automatic.Drop()
	e.automatic.wanted = false
	if s.Param.Auto {
		// Until the choice is made, the views have the default.
		e.c.Settings.Param = spec.Number{}
		e.wantAutomatic()
	}
	e.show()
}

// wantsChoice reports whether the instance is a table that leaves its parameter to cross-validation.
func (e *explorer) wantsChoice() bool {
	in := e.c.Instance
	changed := len(e.entries[e.entryOf(in)].earlier) > 0
	return (in.IsPrepared() || changed) && !e.c.Settings.Param.Set && e.c.CanValidate()
}

func yourData(in *job.Instance) string {
	if in.HasModel() {
		return "Your data, " + in.Shape() + ", to predict " + in.Table().Target + "."
	}
	return "Your data, " + in.Shape() + "."
}

// entryOf finds an instance in the list, or adds one that came from files.
func (e *explorer) entryOf(in *job.Instance) int {
	i := slices.IndexFunc(e.entries, func(r entry) bool { return r.instance == in })
	if i < 0 && len(in.Input.Files()) == 0 {
		i = slices.IndexFunc(e.entries, func(r entry) bool { return r.Problem == in.Input.Problem && r.Instance == in.Input.Instance })
	}
	if i >= 0 {
		return i
	}
	if first := len(catalogue(e.options.Offers)); len(e.entries) == first+mostOpened {
		e.entries = slices.Delete(e.entries, first, first+1)
	}
	e.entries = append(e.entries, entry{name: in.Kind.Name + " " + in.Name, lesson: yourData(in), instance: in})
	return len(e.entries) - 1
}

func (e *explorer) choose(i int) {
	e.entry, e.lesson = (i+len(e.entries))%len(e.entries), 0
	switch r := e.entries[e.entry]; {
	case e.c.Instance != nil && e.entry == e.entryOf(e.c.Instance):
		e.recall(opening)
	case r.instance != nil:
		e.prepare(r.Settings, r.undo, func() (*job.Instance, error) { return r.instance, nil })
	default:
		e.open(r.Spec, r.undo...)
	}
}

func (e *explorer) pickInstance() {
	choices := make([]choice, len(e.entries))
	for i, entry := range e.entries {
		choices[i] = choice{label: entry.name, note: entry.lesson, take: func() { e.choose(i) }}
	}
	e.pickFrom("instances", e.entry, choices)
}

// generator returns the built-in that made the instance, or says that there is none.
func (e *explorer) generator() (b job.Builtin, ok bool) {
	in := e.c.Instance
	i := slices.IndexFunc(in.Kind.Builtins, func(b job.Builtin) bool { return b.Name == in.Input.Instance && b.Size > 0 })
	if i < 0 {
		e.notice.words = "This data is fixed: it has no seed or size."
		return b, false
	}
	return in.Kind.Builtins[i], true
}

// regenerate keeps the settings, but lets σ follow τ, since ‖A‖ may change.
func (e *explorer) regenerate(in spec.Input) {
	s := e.c.Settings
	if _, isPicture := e.c.Instance.Subject.(*job.Picture); s.Tau > 0 && (!isPicture || e.c.Instance.Indirect() != nil) {
		s.Sigma = 0
	}
	if in.Size != e.c.Instance.Input.Size {
		// A smaller graph may lack the column.
		s.Frame = 0
	}
	e.open(spec.Spec{Input: in, Settings: s})
}

func (e *explorer) reseed() {
	if _, ok := e.generator(); ok {
		in := e.c.Instance.Input
		in.Seed = max(1, in.Seed) + 1
		e.regenerate(in)
	}
}

func (e *explorer) resize() {
	b, ok := e.generator()
	if !ok {
		return
	}
	in, most := e.c.Instance.Input, b.Largest(e.options.MaxSize)
	e.ask(fmt.Sprintf("size, from %d to %d (now %d)", b.MinSize, most, cmp.Or(in.Size, b.Size)), func(typed string) (err error) {
		in.Size, err = strconv.Atoi(typed)
		if err != nil || in.Size < b.MinSize || in.Size > most {
			return errors.New("type a whole number in that range")
		}
		e.regenerate(in)
		return nil
	})
}
