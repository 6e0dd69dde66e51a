package instances

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/suggest"
	"gapscope/problems"
	"gapscope/tui/internal/operation"
)

// Opened is an instance that is ready for the screen.
type Opened struct {
	Instance *job.Instance
	Settings spec.Settings
	// Undo are its earlier settings, if it has been on the screen before.
	Undo  []spec.Settings
	Notes []string
	// AsTable asks for the Solution view.
	AsTable bool
	// Switched is set if it follows another entry of the list on the screen.
	Switched bool
}

// request asks for an instance.
type request struct {
	spec.Spec
	// instance is nil if it has to be built from the input.
	instance *job.Instance
	undo     []spec.Settings
	asTable  bool
	// reading is set if the instance takes over the entry of the table on the screen.
	reading *reading
}

// Open builds an instance. If that fails, the current work stays as it is.
func (l *List) Open(s spec.Spec) { l.load(request{Spec: s}) }

// OpenTable is Open for a table, which starts on the Solution view.
func (l *List) OpenTable(s spec.Spec) { l.load(request{Spec: s, asTable: true}) }

// OpenFirst opens the first built-in.
func (l *List) OpenFirst(s spec.Settings) { l.Open(spec.Spec{Input: l.entries[0].Input, Settings: s}) }

// Adopt opens an instance that has been built already. A generated one needs no preparation, and is installed at once.
func (l *List) Adopt(in *job.Instance, s spec.Settings) {
	if isFromFiles(in) {
		l.load(request{Spec: spec.Spec{Settings: s}, instance: in})
	} else {
		l.install(Opened{Instance: in, Settings: Explorable(s)}, nil)
	}
}

// Explorable returns settings with the solver whose σ and τ are the user's, if they name
// none or one that cannot be watched.
func Explorable(s spec.Settings) spec.Settings {
	s.Solver = cmp.Or(s.Solver, job.Plain)
	if job.SolverNamed(s.Solver).Blocking {
		return job.For(job.Plain, s)
	}
	return s
}

// load gets an instance ready off the screen's goroutine, then installs it.
func (l *List) load(r request) {
	l.rereading = r.reading
	source, maxSize := l.config.Source, l.config.MaxSize
	l.host.Operations.Start(operation.Opening, func(ctx context.Context) (func(), error) {
		in := r.instance
		if in == nil {
			var err error
			in, err = problems.Open(job.Capped(problems.List(), r.Input, maxSize), source)
			if err != nil {
				return nil, err
			}
		}
		o := Opened{
			Instance: in,
			Settings: Explorable(r.Settings),
			Undo:     r.undo,
			Notes:    slices.Clone(in.Notes),
			AsTable:  r.asTable,
		}
		if isFromFiles(in) && r.undo == nil {
			o.suitToData(ctx)
		}
		return func() { l.install(o, r.reading) }, in.Check(o.Settings)
	})
}

// suitToData gives the user's own data steps for its scale, and points to the choice of λ.
func (o *Opened) suitToData(ctx context.Context) {
	s := &o.Settings
	if s.Solver == job.Plain && s.Tau == 0 && s.Sigma == 0 {
		s.Tau = o.Instance.SuitedTau(ctx)
		if s.Tau > 0 {
			o.Notes = append(o.Notes, "σ/τ starts far from 1, to suit the size of the data")
		}
	}
	if o.Instance.CanChoose() && s.Param == (spec.Number{}) {
		o.Notes = append(o.Notes, "press a to see several λ side by side, with the one that suits this picture marked")
	}
}

// install notes the work on the instance that leaves the screen, and hands over the new one.
func (l *List) install(o Opened, reread *reading) {
	c := l.host.State
	switch {
	case c.Instance == nil:
		if l.config.ProblemGuessed {
			o.Notes = append(otherProblems(o.Instance), o.Notes...)
		}
	case reread != nil:
		table := l.shown()
		table.instance = o.Instance
		table.about = aboutOwnData(o.Instance)
		table.earlier = reread.earlier
	case c.Instance != o.Instance:
		left := l.shown()
		left.Spec = spec.Spec{Input: c.Instance.Input, Settings: c.Settings}
		left.undo = l.config.Undo()
		o.Switched = true
	}
	l.cursor = l.indexOf(o.Instance)
	l.config.Install(o)
}

// otherProblems is a note on what else the instance's file could be opened as. A table needs none: it has a key for that.
func otherProblems(in *job.Instance) []string {
	others := suggest.Use{Input: in.Input}.Alternatives()
	file := in.Input.MainFile()
	if file == "" || in.Input.Data != "" || others == nil {
		return nil
	}
	return []string{"this is " + in.Kind.Name + "; for " + text.List(others, "or") + ", press o and open " + filepath.Base(file) + " again"}
}
