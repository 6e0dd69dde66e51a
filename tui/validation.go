package tui

import (
	"fmt"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
)

// leavesParamToValidation reports whether the instance is a table whose parameter cross-validation is to choose.
func (ed *settingsEditor) leavesParamToValidation() bool {
	isFittedTable := ed.c.Subject.Fit().Prepared || ed.table.WasReread()
	return isFittedTable && !ed.c.Settings.Param.Set && ed.c.CanValidate()
}

// adoptValidated takes the cross-validated parameter, if the user has asked for it and it is known.
func (ed *settingsEditor) adoptValidated() {
	if !ed.wantsValidated {
		return
	}
	c := ed.c
	c.Validate()
	if c.Validation.Busy() {
		words, _ := c.ValidationProgress()
		ed.dialogs.Say(words)
		return
	}
	ed.wantsValidated = false
	ed.lastMove = spec.Settings{}
	v, failure := c.Validation.Latest()
	if v == nil {
		ed.dialogs.Fail(failure)
		return
	}
	symbol, value := c.Instance.Kind.Symbol, c.Adoptable(v)
	words := fmt.Sprintf("%s = %s predicts held-out rows best, over %d folds.", symbol, text.Number(v.Param, 4), v.Folds)
	if value != v.Param {
		words += fmt.Sprintf(" The solvers need %s above 0, so it is now %s.", symbol, text.Number(value, 4))
	}
	ed.setParam(value)
	ed.dialogs.Say(words + " u undoes it.")
}

// revalidate starts the cross-validation again if the box has changed. A table whose
// parameter was the old choice gets the new one.
func (ed *settingsEditor) revalidate() {
	c := ed.c
	stale := c.ValidationIsStale()
	if stale && c.Adopted() != nil {
		c.Choosing = true
	}
	if stale || c.Choosing {
		c.Validate()
	}
}

// endChoosing gives a table the parameter that it has waited for. That is no step for undo.
func (ed *settingsEditor) endChoosing() {
	c := ed.c
	if !c.Choosing || c.Validation.Busy() {
		return
	}
	if v, _ := c.Validation.Latest(); v != nil {
		c.Settings.Param = spec.Of(c.Adoptable(v))
	}
	c.Choosing = false
	ed.changed()
}
