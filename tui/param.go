package tui

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
	"gapscope/tui/internal/screen"
)

// param returns the δ or λ that all views share.
func (e *explorer) param() spec.Number {
	return cmp.Or(e.c.Settings.Param, e.c.Instance.Defaults.Param, e.gap.Latest().Settings.Param)
}

// setParam changes it. Moves that follow one another are undone together.
func (e *explorer) setParam(value float64) {
	s := e.c.Settings
	if s.Param = spec.Of(value); e.c.Instance.Kind.Param == "" || s == e.c.Settings {
		return
	}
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
				value := spec.Optional{Number: new(spec.Number)}
				switch err := value.Set(typed); {
				case err != nil:
					return err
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
		e.notice = notice{words: "Cross-validating…"}
		return
	}
	e.adopting, e.sliding = false, spec.Settings{}
	v, failure := e.c.Validation.Latest()
	if v == nil {
		e.notice = notice{words: failure, bad: true}
		return
	}
	kind, value := e.c.Instance.Kind, v.Param
	words := fmt.Sprintf("%s = %s predicts held-out rows best, over %d folds.", kind.Symbol, text.Number(value, 4), v.Folds)
	if value == 0 && kind.Positive {
		value = nearZero(v.Params)
		words += fmt.Sprintf(" The solvers need %s above 0, so it is now %s.", kind.Symbol, text.Number(value, 4))
	}
	e.setParam(value)
	e.notice = notice{words: words + " u undoes it."}
}

// nearZero returns a power of ten far below all positive breakpoints, which are falling.
func nearZero(breakpoints []float64) float64 {
	least := 1.0
	for _, at := range breakpoints {
		if at > 0 {
			least = at
		}
	}
	return math.Pow10(int(math.Floor(math.Log10(least))) - 3)
}
