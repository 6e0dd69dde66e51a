package gapview

import (
	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	// labelWidth is the room for a control's name and its few words.
	labelWidth = 16
	// valueWidth is the room for its value, where its help stands beside that.
	valueWidth = 16
	// helpBesideFrom is the least width at which every control has its help beside it.
	helpBesideFrom = labelWidth + valueWidth + 40
)

func (v *View) controlPane() screen.Pane {
	return screen.Pane{Name: "controls", Caption: v.stepVerdict(), Draw: v.drawControls, Click: v.clickControl}
}

// stepVerdict gives στ‖A‖² and says whether it is safe, if the solver has steps.
func (v *View) stepVerdict() string {
	product, regime, limit := v.stepProduct()
	if !(product > 0) {
		return ""
	}
	t := v.c.Theme
	verdict, c := "too large", t.Bad
	switch regime {
	case job.Safe:
		verdict, c = "<1 safe", t.Good
	case job.Edge:
		verdict, c = "<"+limit+" edge", t.Warn
	}
	return t.Spell("στ‖A‖² ") + theme.Bold(c, text.Number(product, 3)+" "+verdict)
}

func (v *View) drawControls(width, height int) string {
	t := v.c.Theme
	controls, at := v.controls()
	v.firstControl = max(0, at-(height-1))
	// A narrow panel keeps its room for the values.
	v.valueColumn = min(labelWidth, max(9, width-12))
	var rows []string
	for i, c := range controls {
		name, words := t.Spell(c.name), t.Spell(c.words)
		row := theme.Line("  "+name+" "+theme.Paint(t.Muted, words), v.valueColumn) + "  " + c.value
		if i == at {
			row = theme.Bold(t.Accent, theme.Line("▸ "+name+" "+words, v.valueColumn)+"‹ "+c.value+" ›")
		}
		if width >= helpBesideFrom {
			row = theme.Line(row, labelWidth+valueWidth) + theme.Paint(t.Muted, t.Spell(c.help))
		}
		rows = append(rows, row)
	}
	if last := v.firstControl + height - 1; last < len(rows)-1 {
		rows[last] = theme.Line(rows[last], width-1) + theme.Paint(t.Muted, "↓")
	}
	help := t.Wrap(t.Muted, controls[at].name+": "+controls[at].help, width)
	if width < helpBesideFrom && len(rows)+len(help) < height {
		rows = append(append(rows, ""), help...)
	}
	return theme.Stack(rows[v.firstControl:]...)
}

// clickControl picks a control, or steps the picked one by its arrows.
func (v *View) clickControl(x, y int, dragged bool) {
	controls, at := v.controls()
	switch i := v.firstControl + y; {
	case y < 0 || i >= len(controls):
	case i != at:
		v.pick(controls[i].name)
	case dragged:
	case x <= v.valueColumn+1:
		controls[i].step(-1)
	default:
		controls[i].step(1)
	}
}

func (v *View) pick(name string) { v.picked, v.touched = name, true }
