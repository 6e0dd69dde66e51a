package imaging

import (
	"context"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/solvers"
)

// IndirectG returns fit(Ku − measured) + λ·TV(u) as a function of [∇; K]u, where ∇ gives so many
// differences. [Picture.fit] relies on the order of its parts.
func IndirectG(fit model.Function, measured []float64, differences int, lambda float64) model.Sum {
	return model.Sum{
		{F: model.L21{Weight: lambda}, Size: differences},
		{F: model.Shifted{F: fit, By: measured}, Size: len(measured)},
	}
}

// fit returns the problem's measure of Ku − f: its F or, beside the differences, a part of its G.
func (p *Picture) fit() model.Function {
	fit, g := p.Instance.Terms.Functions(p.Instance.B, 1)
	if sum, ok := g.(model.Sum); ok {
		fit = sum[1].F
	}
	return fit.(model.Shifted).F
}

func (p *Picture) fitsInL1() bool {
	_, is := p.fit().(model.L1)
	return is
}

// on returns the same problem with other pixels, in the shape of some stacked crops, as its input.
func (p *Picture) on(stack *data.Image, crops []crop) *Picture {
	whole, part := p.Instance, New(stack)
	in := &job.Instance{Kind: whole.Kind, Defaults: whole.Defaults, Terms: whole.Terms, Subject: part, A: part.Gradient(), B: stack.Pix}
	part.Bind(in)
	if p.Indirect == nil {
		return part
	}
	part.Indirect = &Indirect{K: p.operatorOn(stack, crops), Data: stack.Pix}
	in.A = model.NewStack(part.Gradient(), part.Indirect.K)
	differences, _ := part.Gradient().Dims()
	in.Terms.Functions = func(f []float64, lambda float64) (model.Function, model.Function) {
		return model.Zero{}, IndirectG(p.fit(), f, differences, lambda)
	}
	return part
}

// operatorOn returns the picture's mask or blur for some stacked crops.
func (p *Picture) operatorOn(stack *data.Image, crops []crop) model.Operator {
	if p.Blur() == nil {
		return model.Mask(cut(p, p.Known(), crops))
	}
	_, _, _, k := p.Blur().Parts()
	// The kernel has passed the checks before.
	mirrored, _ := model.NewConvolution(stack.Planes, stack.Height, stack.Width, k)
	if p.freeBlur() != nil {
		return mirrored.Valid()
	}
	return mirrored
}

// trial is a solve at one λ that goes only as far as a comparison with others needs.
type trial struct {
	box        spec.Box
	lambda     float64
	iterations int
}

// run returns the last iterate on a picture, from a start that may be nil.
func (t trial) run(ctx context.Context, p *Picture, from *job.Point, budget *job.Budget) (*job.Point, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := spec.Settings{Solver: job.Adaptive, Param: spec.Of(t.lambda), Box: t.box, MaxIter: t.iterations}
	run, err := p.Instance.Start(ctx, s, from, budget)
	if err != nil {
		return nil, err
	}
	for run.Sample().Status == solvers.Running {
		run.Advance(ctx, t.iterations)
	}
	x, y := run.Iterate()
	return &job.Point{X: x, Y: y}, ctx.Err()
}
