package tui

import (
	"cmp"
	"errors"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
	"gapscope/tui/internal/screen"
)

// param returns the δ or λ that all views share.
func (ed *settingsEditor) param() spec.Number {
	c := ed.c
	if c.Choosing {
		return c.Settings.Param
	}
	return cmp.Or(c.Settings.Param, c.Instance.Defaults.Param, c.Latest().Settings.Param)
}

// setParam changes it. Moves that follow one another are undone together.
func (ed *settingsEditor) setParam(value float64) {
	s := ed.c.Settings
	s.Param = spec.Of(value)
	if ed.c.Instance.Kind.Param == "" || s == ed.c.Settings {
		return
	}
	ed.c.Choosing = false
	followsMove := ed.lastMove == ed.c.Settings && len(ed.undo) > 0
	if followsMove {
		ed.c.Settings = s
		ed.changed()
	} else {
		ed.change(s)
	}
	ed.lastMove = s
}

func (ed *settingsEditor) paramKeys() []screen.Binding {
	kind := ed.c.Instance.Kind
	if kind.Param == "" {
		return nil
	}
	keys := []screen.Binding{
		screen.Pair("[ ]", kind.Symbol+" down, up", "[", "]", ed.stepParam),
		screen.Key("d", "type "+kind.Symbol, ed.askParam),
	}
	if ed.c.CanValidate() {
		keys = append(keys, screen.Key("a", "cross-validated "+kind.Symbol, func() {
			ed.wantsValidated = true
			ed.adoptValidated()
		}))
	}
	return keys
}

func (ed *settingsEditor) stepParam(direction int) {
	const digits = 3
	now := ed.param()
	switch {
	case now.Value > 0:
		ed.setParam(screen.Stepped(now.Value, screen.Notch, direction, digits))
	case now.Set:
		ed.dialogs.Say(ed.c.Instance.Kind.Symbol + " is 0. Press d to type another.")
	}
}

func (ed *settingsEditor) askParam() {
	kind := ed.c.Instance.Kind
	ed.dialogs.Ask(kind.Symbol+" (now "+text.Number(ed.param().Value, 6)+")", func(typed string) error {
		value := spec.Optional{Number: new(spec.Number), IsParam: ed.c.Instance.CanChoose()}
		if err := value.Set(typed); err != nil {
			return err
		}
		switch {
		case value.Auto:
			ed.wantAutomatic()
		case kind.Positive && value.Value == 0:
			return errors.New(kind.Symbol + " must be above 0")
		default:
			ed.setParam(value.Value)
		}
		return nil
	})
}

// awaitsParam reports whether the parameter is being worked out.
func (ed *settingsEditor) awaitsParam() bool {
	return ed.wantsValidated || ed.c.Choosing || ed.search.wanted
}

// tick takes a parameter that was awaited, once it is known.
func (ed *settingsEditor) tick() {
	ed.adoptAutomatic()
	ed.adoptValidated()
	ed.endChoosing()
}
