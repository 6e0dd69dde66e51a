package tui

import (
	"cmp"
	"errors"
	"fmt"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
	"gapscope/tui/internal/screen"
)

// param returns the δ or λ that all views share.
func (e *explorer) param() spec.Number {
	if e.c.Choosing {
		return e.c.Settings.Param
	}
	return cmp.Or(e.c.Settings.Param, e.c.Instance.Defaults.Param, e.gap.Latest().Settings.Param)
}

// setParam changes it. Moves that follow one another are undone together.
func (e *explorer) setParam(value float64) {
	s := e.c.Settings
	s.Param = spec.Of(value)
	if e.c.Instance.Kind.Param == "" || s == e.c.Settings {
		return
	}
	e.c.Choosing = false
	if e.sliding == e.c.Settings && len(e.undo) > 0 {
		e.c.Settings = s
		e.show()
	} else {
		e.change(s)
	}
	e.sliding = s
}

func (e *explorer) paramKeys() []screen.Binding {
	kind := e.c.Instance.Kind
	if kind.Param == "" {
		return nil
	}
	keys := []screen.Binding{
		screen.Pair("[ ]", kind.Symbol+" down, up", "[", "]", func(direction int) {
			if now := e.param(); now.Value > 0 {
				e.setParam(screen.Stepped(now.Value, screen.Notch, direction, 3))
			} else if now.Set {
				e.notice.words = kind.Symbol + " is 0. Press d to type another."
			}
		}),
		screen.Key("d", "type "+kind.Symbol, func() {
			e.ask(kind.Symbol+" (now "+text.Number(e.param().Value, 6)+")", func(typed string) error {
				value := spec.Optional{Number: new(spec.Number), IsParam: e.c.Instance.CanChoose()}
				switch err := value.Set(typed); {
				case err != nil:
					return err
				case value.Auto:
					e.wantAutomatic()
					return nil
				case kind.Positive && value.Value == 0:
					return errors.New(kind.Symbol + " must be above 0")
				}
				e.setParam(value.Value)
				return nil
			})
		}),
	}
	if e.c.CanValidate() {
		keys = append(keys, screen.Key("a", "cross-validated "+kind.Symbol, func() {
			e.adopting = true
			e.adoptValidated()
		}))
	}
	return keys
}

// adoptValidated takes the cross-validated parameter, if that was asked for and is known.
func (e *explorer) adoptValidated() {
	if !e.adopting {
		return
	}
	e.c.Validate()
	if e.c.Validation.Busy() {
		words, _ := e.c.ValidationProgress()
		e.notice = notice{words: words}
		return
	}
	e.adopting, e.sliding = false, spec.Settings{}
	v, failure := e.c.Validation.Latest()
	if v == nil {
		e.notice = notice{words: failure, bad: true}
		return
	}
	kind, value := e.c.Instance.Kind, e.c.Adoptable(v)
	words := fmt.Sprintf("%s = %s predicts held-out rows best, over %d folds.", kind.Symbol, text.Number(v.Param, 4), v.Folds)
	if value != v.Param {
		words += fmt.Sprintf(" The solvers need %s above 0, so it is now %s.", kind.Symbol, text.Number(value, 4))
	}
	e.setParam(value)
	e.notice = notice{words: words + " u undoes it."}
}

// revalidate starts the cross-validation again if the box has changed. A table's parameter
// that was its choice will be so again.
func (e *explorer) revalidate() {
	stale := e.c.ValidationIsStale()
	e.c.Choosing = e.c.Choosing || stale && e.c.Adopted() != nil
	if stale || e.c.Choosing {
		e.c.Validate()
	}
}

// endChoosing gives a table the parameter that it has waited for. That is no step for undo.
func (e *explorer) endChoosing() {
	if !e.c.Choosing || e.c.Validation.Busy() {
		return
	}
	if v, _ := e.c.Validation.Latest(); v != nil {
		e.c.Settings.Param = spec.Of(e.c.Adoptable(v))
	}
	e.c.Choosing = false
	e.show()
}
