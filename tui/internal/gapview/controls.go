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

const (
	// mostIterations is the highest limit that can be set. It fits an int on any platform.
	mostIterations = 1e9
	// stepFromZero stands in for 0 when a control is stepped, since no factor would move that.
	stepFromZero = 1e-6
)

// control is one row of the panel.
type control struct {
	name, value string
	// words say in a dozen cells what it is, and help in a sentence what it does.
	words, help string
	// step answers ← and →, and set takes a value that is typed.
	step func(direction int)
	set  func(typed string) error
}

func (c control) about(words, help string) control {
	c.words, c.help = words, help
	return c
}

// current returns the user's settings, with defaults as far as they are known.
func (v *View) current() spec.Settings {
	s := v.c.Settings
	defaults := v.c.Instance.Defaults
	running, sample := v.now.Settings, v.now.Sample
	s.Param = cmp.Or(s.Param, defaults.Param, running.Param)
	s.Tol = spec.Of(v.c.Instance.Tolerance(s))
	s.Box = cmp.Or(s.Box, defaults.Box)
	s.Tau = cmp.Or(s.Tau, running.Tau, sample.Tau)
	s.Sigma = cmp.Or(s.Sigma, running.Sigma, sample.Sigma)
	s.MaxIter = cmp.Or(s.MaxIter, running.MaxIter)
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

func parseNumber(typed string) (float64, error) {
	value, err := strconv.ParseFloat(strings.TrimSpace(typed), 64)
	if err != nil || math.IsNaN(value) {
		return 0, errors.New("type a number, such as 0.25 or 1e-3")
	}
	return value, nil
}

// scale describes a control for a number that is not negative, and moves by factors.
type scale struct {
	name, words, help string
	value, factor     float64
	// allowZero is set if 0 is a value. Otherwise 0 stands for the solver's own choice.
	allowZero bool
	put       func(s *spec.Settings, to float64)
}

func (v *View) scaleControl(n scale) control {
	c := control{name: n.name, value: text.Number(n.value, 3), words: n.words, help: n.help}
	if n.value == 0 && !n.allowZero {
		c.value = "auto"
	}
	apply := func(to float64) { v.edit(func(s *spec.Settings) { n.put(s, to) }) }
	c.step = func(direction int) {
		// Until a run has published, 0 may only mean that the default is not known yet.
		if n.value > 0 || n.allowZero && v.now.X != nil {
			apply(screen.Stepped(cmp.Or(n.value, stepFromZero), n.factor, direction, 4))
		}
	}
	c.set = func(typed string) error {
		to, err := parseNumber(typed)
		switch {
		case err != nil:
			return err
		case to < 0 || math.IsInf(to, 1):
			return errors.New(n.name + " must be finite and not negative")
		case to == 0 && !n.allowZero:
			return errors.New(n.name + " must be above 0")
		}
		apply(to)
		return nil
	}
	return c
}

// choice is a control that cycles through options. The first letters of one are enough to type.
func choice(name string, options []string, value string, put func(i int)) control {
	return control{
		name:  name,
		value: value,
		step:  func(direction int) { put((slices.Index(options, value) + direction + len(options)) % len(options)) },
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
	now := v.current()
	all = slices.Concat(v.solverControls(now), v.boxControls(now.Box), v.problemControls(now), v.runControls(now))
	picked = slices.IndexFunc(all, func(c control) bool { return c.name == v.picked })
	return all, max(0, picked)
}

// solverControls choose the solver, and set its steps and its knobs.
func (v *View) solverControls(now spec.Settings) []control {
	kind, solver := v.c.Instance.Kind, v.solver()
	names := slices.DeleteFunc(slices.Clone(kind.Solvers), func(s string) bool { return job.SolverNamed(s).Blocking })
	which := choice("solver", names, now.Solver, func(i int) { v.switchSolver(names[i]) })
	which.help = wording.Solver(solver, kind)
	all := []control{which}
	if solver.Steps {
		all = append(all, v.stepControls(now)...)
	}
	for _, knob := range solver.Knobs {
		all = append(all, v.scaleControl(scale{
			name:   knob.Symbol,
			words:  knob.Words,
			help:   knob.About + ".",
			value:  *knob.In(&now),
			factor: 2,
			put:    func(s *spec.Settings, to float64) { *knob.In(s) = to },
		}))
	}
	return all
}

func (v *View) stepControls(now spec.Settings) []control {
	x := v.c.Instance.Terms.X.Symbols
	tau := scale{
		name:   "τ",
		words:  "step for " + x,
		help:   "how far " + x + " moves in an iteration. t and T change it in any view.",
		value:  now.Tau,
		factor: screen.Notch,
		put:    func(s *spec.Settings, to float64) { s.Tau, s.Sigma = to, v.otherStep(now.Sigma) },
	}
	sigma := scale{
		name:   "σ",
		words:  "step for y",
		help:   "how far y moves in an iteration. s and S change it in any view.",
		value:  now.Sigma,
		factor: screen.Notch,
		put:    func(s *spec.Settings, to float64) { s.Tau, s.Sigma = v.otherStep(now.Tau), to },
	}
	ratio := scale{
		name:   "σ/τ",
		words:  "balance",
		help:   "trades one step for the other, and keeps their product safe.",
		value:  now.Sigma / cmp.Or(now.Tau, 1),
		factor: math.Sqrt(10),
		put: func(s *spec.Settings, to float64) {
			product := now.Tau * now.Sigma
			s.Tau, s.Sigma = math.Sqrt(product/to), math.Sqrt(product*to)
		},
	}
	return []control{v.scaleControl(tau), v.scaleControl(sigma), v.scaleControl(ratio)}
}

// problemControls set the parameter, and pick a part of a subject that has several.
func (v *View) problemControls(now spec.Settings) (all []control) {
	in := v.c.Instance
	if in.Kind.Param != "" {
		param := scale{
			name:      in.Kind.Symbol,
			words:     "weight",
			help:      "a larger one " + in.Terms.Larger + ".",
			value:     now.Param.Value,
			factor:    screen.Notch,
			allowZero: !in.Kind.Positive,
			put:       func(s *spec.Settings, to float64) { s.Param = spec.Of(to) },
		}
		if in.Kind.InTube() {
			param.words = "tube width"
		}
		all = append(all, v.scaleControl(param))
	}
	if parts := in.Subject.Parts(); parts.Count > 0 {
		all = append(all, v.partControl(parts))
	}
	return all
}

// runControls say when a run stops, how fast it goes, and where it starts after a change.
func (v *View) runControls(now spec.Settings) []control {
	tolerance := v.scaleControl(scale{
		name:      "tol",
		words:     "stop at",
		help:      "the run stops when the gap is this share of the objective.",
		value:     now.Tol.Value,
		factor:    10,
		allowZero: true,
		put:       func(s *spec.Settings, to float64) { s.Tol = spec.Of(to) },
	})

	speed := choice("speed", paceNames, paceNames[v.pace], func(i int) {
		v.pace = pace(i)
		v.order(0)
	})
	speed.help = "iterations a second; watchable speeds up as it goes."

	onChange := "restarts"
	if v.warm {
		onChange = "continues"
	}
	warmStart := choice("change", []string{"restarts", "continues"}, onChange, func(i int) { v.warm = i == 1 })
	warmStart.help = "whether a change restarts the run, or continues from the iterate."

	limit := v.scaleControl(scale{
		name:   "limit",
		help:   "the most iterations that a run may take.",
		value:  float64(now.MaxIter),
		factor: 10,
		put:    func(s *spec.Settings, to float64) { s.MaxIter = int(min(max(to, 1), mostIterations)) },
	})
	return []control{tolerance, speed, warmStart, limit}
}

// switchSolver remembers the settings that the new solver does not take, so that
// passing through the list of solvers loses none.
func (v *View) switchSolver(solver string) {
	v.aside = v.solver().Borrow(v.c.Settings, v.aside)
	v.change(job.For(solver, v.aside))
}

// otherStep returns what becomes of σ when the user changes τ, or the reverse. With pdhg it
// stays. Other solvers need στ‖A‖² < 1, so they get 0 and choose the step themselves.
func (v *View) otherStep(step float64) float64 {
	if v.c.Settings.Solver == job.Plain {
		return step
	}
	return 0
}

// partControl picks one of the subject's parts, by its name or else by its number.
func (v *View) partControl(parts job.Parts) control {
	part := v.c.Settings.Frame
	value := strconv.Itoa(part+1) + " of " + strconv.Itoa(parts.Count)
	find := func(typed string) (int, error) {
		to, err := strconv.Atoi(typed)
		if err != nil || to < 1 || to > parts.Count {
			return 0, errors.New("type a " + parts.Noun + " from 1 to " + strconv.Itoa(parts.Count))
		}
		return to - 1, nil
	}
	if parts.Named() {
		value, find = text.Plain(parts.Label(part)), parts.Find
	}
	put := func(to int) { v.edit(func(s *spec.Settings) { s.Frame = to }) }
	c := control{
		name:  parts.Noun,
		value: value,
		step:  func(direction int) { put((part + direction + parts.Count) % parts.Count) },
		set: func(typed string) error {
			to, err := find(typed)
			if err == nil {
				put(to)
			}
			return err
		},
	}
	words := v.c.Subject.Words().Part
	return c.about(words.Control, words.Help)
}
