package gapview

import (
	"cmp"
	"context"
	"errors"
	"math"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/spec"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/wording"
)

// cutShare is the part of the largest entry that the cutting box leaves.
const cutShare = 0.8

var nonNegative = spec.Bounds(0, math.Inf(1))

// cut is the search for a box that cuts the largest entries of x.
type cut struct {
	work screen.Background[spec.Box]
	// wanted is set while b waits for it.
	wanted bool
}

// cyclesBoxes reports whether b offers boxes that change the answer. It does so wherever
// the ball, which it would otherwise switch, is not on the screen or is of no use.
func (v *View) cyclesBoxes() bool {
	in := v.c.Instance
	return in.Kind.Path != nil && in.Bounds == nil && (v.hidden || v.solver().Exact)
}

// cycleBox goes from no box to x ≥ 0, to one that cuts, and back. A box of the user's own
// takes the place of those two.
func (v *View) cycleBox() {
	box := v.current().Box
	cutting, _ := v.cut.work.Latest()
	switch {
	case v.cut.wanted, box.Mode == spec.BoxBounds && box == cutting:
		v.cut.wanted = false
		v.setBox(spec.Box{})
		v.c.Say("No box.")
	case box == nonNegative:
		v.cut.wanted = true
		v.c.Say("Looking for the largest entry…")
		v.findCut()
		v.tickCut()
	case box.Mode == spec.BoxBounds:
		v.box = box
		v.setBox(spec.Box{})
		v.c.Say("No box. b brings yours back.")
	case v.box.Mode == spec.BoxBounds && v.box != nonNegative && v.box != cutting:
		v.setBox(v.box)
	default:
		v.setBox(nonNegative)
		v.c.Say("Now x ≥ 0. b again cuts the largest entries instead, and B types a box.")
	}
}

// findCut starts the search, unless that has been done. It goes by the path down to the
// instance's own parameter, so that the box is the same wherever the cursor is.
func (v *View) findCut() {
	if !v.cut.work.Idle() {
		return
	}
	in := v.c.Instance
	budget := v.c.Budget
	s := spec.Settings{Frame: v.c.Settings.Frame}
	v.cut.work.Start(v.c.Tasks, func(ctx context.Context, publish func(spec.Box)) (err error) {
		if ended := budget.Turn(ctx, func() { s, err = in.Resolve(ctx, job.For(in.Kind.Path.Solver, s)) }); cmp.Or(ended, err) != nil {
			return cmp.Or(ended, err)
		}
		// Cut at its own δ, a tube would often be infeasible there.
		if in.Kind.InTube() {
			s.Param.Value /= 4
		}
		var largest float64
		_, n := in.A.Dims()
		for p, err := range in.Path(ctx, s, budget) {
			if err != nil {
				// A path that ends early has still shown how large x gets.
				break
			}
			values := p.X.Value
			if in.Input.Prepare {
				values = in.Original(p.X.Dense(n))
			}
			largest = max(largest, kernel.MaxAbs(values))
		}
		reach := text.Round(cutShare*cmp.Or(largest, 1), 2)
		publish(spec.Bounds(-reach, reach))
		return nil
	})
}

// tickCut sets the cutting box once it is known, if it is still wanted.
func (v *View) tickCut() {
	v.cut.wanted = v.cut.wanted && v.c.Settings.Box == nonNegative
	if !v.cut.wanted || v.cut.work.Busy() {
		return
	}
	v.cut.wanted = false
	box, failure := v.cut.work.Latest()
	if failure != "" {
		v.c.Say(text.Plain(failure))
		return
	}
	v.setBox(box)
	v.c.Say("Now " + wording.Bounds("x", box.Lower, box.Upper) + ". { and } move the bounds, and b takes them away.")
}

// askBox prompts for both bounds.
func (v *View) askBox() {
	v.c.Ask("box as L:U, such as 0: or -2:2 (now "+cmp.Or(v.current().Box.String(), "none")+")", v.setTypedBox)
}

func (v *View) setTypedBox(typed string) error {
	to, err := spec.ParseBox(typed)
	if to.Mode == spec.BoxBounds && v.c.Instance.Bounds != nil {
		return errors.New("the bounds come from files; b switches them off and on")
	}
	if err == nil {
		v.setBox(to)
	}
	return err
}

// resizeBox narrows or widens the box around its point nearest to zero.
func (v *View) resizeBox(direction int) {
	box := v.current().Box
	centre := min(max(0, box.Lower), box.Upper)
	move := func(bound float64) float64 {
		if bound == centre || infinite(bound) {
			return bound
		}
		return centre + math.Copysign(screen.Stepped(math.Abs(bound-centre), math.Sqrt(screen.Notch), direction, 3), bound-centre)
	}
	if to := spec.Bounds(move(box.Lower), move(box.Upper)); box.Mode == spec.BoxBounds && to != box {
		v.setBox(to)
		return
	}
	v.c.Say("There is no bound to move. B types a box.")
}
