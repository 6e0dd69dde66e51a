package gapview

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/wording"
)

const mostIterations = 1e9

// control is one row of the panel.
type control struct {
	name, value string
	// words say in a dozen cells what it is, and help in a sentence what it does.
	words, help string
	step        func(direction int)
	set         func(typed string) error
}

func (c control) about(words, help string) control {
	c.words, c.help = words, help
	return c
}

// current returns the user's settings, with defaults as far as they are known.
func (v *View) current() spec.Settings {
	s, defaults, sample := v.c.Settings, v.c.Instance.Defaults, v.now.Sample
	s.Param = cmp.Or(s.Param, defaults.Param, v.now.Settings.Param)
	s.Box, s.Tol = cmp.Or(s.Box, defaults.Box), spec.Of(v.c.Instance.Tolerance(s))
	s.Tau, s.Sigma = cmp.Or(s.Tau, v.now.Settings.Tau, sample.Tau), cmp.Or(s.Sigma, v.now.Settings.Sigma, sample.Sigma)
	s.MaxIter = cmp.Or(s.MaxIter, v.now.Settings.MaxIter)
	for _, knob := range v.solver().Knobs {
		*knob.In(&s) = cmp.Or(*knob.In(&s), knob.Now(sample))
	}
	return s
}

func (v *View) edit(change func(s *spec.Settings)) {
	s := v.c.Settings
	change(&s)
	v.change(s)
}

func parse(typed string) (float64, error) {
	value, err := strconv.ParseFloat(strings.TrimSpace(typed), 64)
	if err != nil || math.IsNaN(value) {
		return 0, errors.New("type a number, such as 0.25 or 1e-3")
	}
	return value, nil
}

// scale is a control that moves by factors. Zero can be typed if allowed.
func (v *View) scale(name string, value, factor float64, allowZero bool, put func(*spec.Settings, float64)) control {
	c := control{name: name, value: text.Number(value, 3)}
	if value == 0 && !allowZero {
		c.value = "auto"
	}
	apply := func(to float64) { v.edit(func(s *spec.Settings) { put(s, to) }) }
	c.step = func(direction int) {
		if value > 0 || allowZero && v.now.X != nil {
			apply(screen.Stepped(cmp.Or(value, 1e-6), factor, direction, 4))
		}
	}
	c.set = func(typed string) error {
		to, err := parse(typed)
		switch {
		case err != nil:
			return err
		case to < 0 || math.IsInf(to, 1):
			return errors.New(name + " must be finite and not negative")
		case to == 0 && !allowZero:
			return errors.New(name + " must be above 0")
		}
		apply(to)
		return nil
	}
	return c
}

func choice(name string, options []string, value string, put func(i int)) control {
	return control{
		name: name, value: value,
		step: func(direction int) { put((slices.Index(options, value) + direction + len(options)) % len(options)) },
		set: func(typed string) error {
			i := slices.IndexFunc(options, func(o string) bool { return typed != "" && strings.HasPrefix(o, typed) })
			if i < 0 {
				return text.Unknown(name, typed, options)
			}
			put(i)
			return nil
		},
	}
}

// controls returns those that apply, and the index of the picked one.
func (v *View) controls() (all []control, picked int) {
	in, now := v.c.Instance, v.current()
	x := in.Terms.X.Symbols
	names := slices.DeleteFunc(slices.Clone(in.Kind.Solvers), func(s string) bool { return job.SolverNamed(s).Blocking })
	all = append(all, choice("solver", names, now.Solver, func(i int) { v.switchSolver(names[i]) }).about("", wording.Solver(v.solver(), in.Kind)))
	if v.solver().Steps {
		all = append(all,
			v.scale("τ", now.Tau, screen.Notch, false, func(s *spec.Settings, to float64) { s.Tau, s.Sigma = to, v.partner(now.Sigma) }).
				about("step for "+x, "how far "+x+" moves in an iteration. t and T change it in any view."),
			v.scale("σ", now.Sigma, screen.Notch, false, func(s *spec.Settings, to float64) { s.Tau, s.Sigma = v.partner(now.Tau), to }).
				about("step for y", "how far y moves in an iteration. s and S change it in any view."),
			v.scale("σ/τ", now.Sigma/cmp.Or(now.Tau, 1), math.Sqrt(10), false, func(s *spec.Settings, to float64) {
				s.Tau, s.Sigma = math.Sqrt(now.Tau*now.Sigma/to), math.Sqrt(now.Tau*now.Sigma*to)
			}).about("balance", "trades one step for the other, and keeps their product safe."))
	}
	for _, knob := range v.solver().Knobs {
		all = append(all, v.scale(knob.Symbol, *knob.In(&now), 2, false, func(s *spec.Settings, to float64) { *knob.In(s) = to }).about(knob.Words, knob.About+"."))
	}
	all = append(all, v.boxControls(now.Box)...)
	if in.Kind.Param != "" {
		words := "weight"
		if in.Kind.InTube() {
			words = "tube width"
		}
		all = append(all, v.scale(in.Kind.Symbol, now.Param.Value, screen.Notch, !in.Kind.Positive, func(s *spec.Settings, to float64) { s.Param = spec.Of(to) }).
			about(words, "a larger one "+in.Terms.Larger+"."))
	}
	switch in.Subject.(type) {
	case *job.Sound:
		all = append(all, v.frameControl().about("of sound", "the short piece of the sound that is solved."))
	case *job.Graph:
		all = append(all, v.columnControl().about("solved", "the column of the inverse that is solved. < and > change it in any view."))
	}
	onChange := "restarts"
	if v.warm {
		onChange = "continues"
	}
	all = append(all,
		v.scale("tol", now.Tol.Value, 10, true, func(s *spec.Settings, to float64) { s.Tol = spec.Of(to) }).
			about("stop at", "the run stops when the gap is this share of the objective."),
		choice("speed", []string{slow.String(), steady.String(), watch.String(), full.String()}, v.pace.String(), func(i int) {
			v.pace = pace(i)
			v.order(0)
		}).about("", "iterations a second; watchable speeds up as it goes."),
		choice("change", []string{"restarts", "continues"}, onChange, func(i int) { v.warm = i == 1 }).
			about("", "whether a change restarts the run, or continues from the iterate."),
		v.scale("limit", float64(now.MaxIter), 10, false, func(s *spec.Settings, to float64) { s.MaxIter = int(min(max(to, 1), mostIterations)) }).
			about("", "the most iterations that a run may take."))
	return all, max(0, slices.IndexFunc(all, func(c control) bool { return c.name == v.picked }))
}

// switchSolver keeps what the new solver does not take, so that passing through
// the list loses nothing.
func (v *View) switchSolver(solver string) {
	v.aside = v.solver().Borrow(v.c.Settings, v.aside)
	v.change(job.For(solver, v.aside))
}

// partner is the other step when one changes. Only pdhg may cross στ‖A‖² = 1, so
// for restarted it is left to follow.
func (v *View) partner(step float64) float64 {
	if v.c.Settings.Solver == job.Plain {
		return step
	}
	return 0
}

// partControl picks one of the subject's problems, which find knows by what is typed.
func (v *View) partControl(name, value string, find func(typed string) (int, error)) control {
	part, parts := v.c.Settings.Frame, v.c.Instance.Subject.Frames()
	put := func(to int) { v.edit(func(s *spec.Settings) { s.Frame = to }) }
	return control{
		name: name, value: value,
		step: func(direction int) { put((part + direction + parts) % parts) },
		set: func(typed string) error {
			to, err := find(typed)
			if err == nil {
				put(to)
			}
			return err
		},
	}
}

func (v *View) frameControl() control {
	frames := v.c.Instance.Subject.Frames()
	return v.partControl("frame", strconv.Itoa(v.c.Settings.Frame+1)+" of "+strconv.Itoa(frames), func(typed string) (int, error) {
		to, err := strconv.Atoi(typed)
		if err != nil || to < 1 || to > frames {
			return 0, errors.New("type a frame from 1 to " + strconv.Itoa(frames))
		}
		return to - 1, nil
	})
}

func (v *View) columnControl() control {
	in := v.c.Instance
	return v.partControl("column", text.Plain(in.ColumnName(v.c.Settings.Frame)), in.FindColumn)
}
