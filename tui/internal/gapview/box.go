package gapview

import (
	"cmp"
	"math"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/spec"
)

// boxed reports whether a box, or the ball that stands in for one, is on.
func (v *View) boxed(box spec.Box) bool {
	in := v.c.Instance
	return box.Mode == spec.BoxBounds || box.Mode == spec.BoxDefault && (v.hasBall() || in.Bounds != nil)
}

// hasBall reports whether F is a positive multiple of ‖x‖₁, from which a ball can be derived.
func (v *View) hasBall() bool {
	kind := v.c.Instance.Kind
	return kind.Certify == job.RepairInBall && !v.weighted() && (!kind.InSteps() || v.c.Settings.Param != spec.Of(0))
}

// weighted reports whether the entries of x have weights of their own in F.
func (v *View) weighted() bool {
	weights := v.c.Instance.Weights
	return weights != nil && weights.Columns != nil
}

// roomy returns bounds that hold the iterate with room to spare.
func (v *View) roomy() spec.Box {
	if box := v.c.Instance.Defaults.Box; box.Mode == spec.BoxBounds {
		return box
	}
	reach := math.Ceil(2 * kernel.MaxAbs(v.now.X))
	if !(reach > 0 && reach < 1e100) {
		reach = 10
	}
	return spec.Bounds(-reach, reach)
}

func (v *View) setBox(box spec.Box) { v.edit(func(s *spec.Settings) { s.Box = box }) }

func (v *View) toggleBox() {
	switch box := v.current().Box; {
	case v.cyclesBoxes():
		v.cycleBox()
	case v.boxed(box):
		v.box = box
		v.setBox(spec.Box{Mode: spec.BoxNone})
	case v.boxed(v.box):
		v.setBox(v.box)
	default:
		v.setBox(v.roomy())
	}
}

func (v *View) boxControls(box spec.Box) []control {
	toggle := control{name: "box", value: "off", step: func(int) { v.toggleBox() }, set: v.setTypedBox}
	x := v.c.Instance.Terms.X.Symbols
	toggle = toggle.about("on "+x, "bounds on "+x+" that are known beforehand, and keep F* finite. b switches them.")
	if v.cyclesBoxes() {
		toggle.help = "bounds on " + x + ", which the path obeys. b goes from none to " + x + " ≥ 0 to a box that cuts."
	}
	switch {
	case box.Mode == spec.BoxBounds:
		toggle.value = "on"
	case v.c.Instance.Bounds != nil && v.boxed(box):
		toggle.value = "from files"
	case v.boxed(box):
		toggle.value = "derived"
	}
	if v.c.Instance.Bounds != nil {
		return []control{toggle}
	}
	return []control{toggle, v.bound("lower", 0, box).about("bound", "the least that an entry of "+x+" may be."), v.bound("upper", 1, box).about("bound", "the most that an entry of "+x+" may be.")}
}

// bound is the control of one side. Changing it turns the box on.
func (v *View) bound(name string, side int, box spec.Box) control {
	on, roomy := box.Mode == spec.BoxBounds, v.roomy()
	if !on {
		box = roomy
	}
	sides := [2]float64{box.Lower, box.Upper}
	put := func(to float64) error {
		sides[side] = to
		changed := spec.Bounds(sides[0], sides[1])
		err := changed.Check()
		if err == nil {
			v.setBox(changed)
		}
		return err
	}
	c := control{name: name, value: "-"}
	if on {
		c.value = text.Number(sides[side], max(4, data.Range{Low: roomy.Lower, High: roomy.Upper}.Digits()))
	}
	c.step = func(direction int) {
		from, width := sides[side], box.Upper-box.Lower
		// A box that is open or a single point has no width to step by.
		unit := 1.0
		if picture, ok := v.c.Instance.Subject.(*job.Picture); ok {
			unit = picture.Range().Span()
		}
		width = cmp.Or(width, unit)
		if math.IsInf(width, 0) {
			width = 10 * unit
		}
		if math.IsInf(from, 0) {
			from = sides[1-side] + math.Copysign(width, from)
		}
		perUnit := math.Pow(10, 1-math.Round(math.Log10(width)))
		// A step that would empty the box is left out.
		_ = put((math.Round(from*perUnit) + float64(direction)) / perUnit)
	}
	c.set = func(typed string) error {
		to, err := parse(typed)
		if err != nil {
			return err
		}
		return put(to)
	}
	return c
}
