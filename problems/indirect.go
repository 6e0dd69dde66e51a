package problems

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/imaging"
	"gapscope/model"
)

// indirect is a problem of the form fit(Ku − f) + λ·TV(u), over a box. F is 0, and A = [∇; K].
type indirect struct {
	name, title string
	// residual is Ku − f in symbols, and input the name of the picture that stands for f.
	residual, input string
	// k and b are K and f.
	k, b job.Part
	// squared and absolute are the defaults for the two fits.
	squared, absolute tuning
}

// tuning suits a picture in [0, 1] and a K whose columns have length 1 or, for a blur, sum 1.
type tuning struct {
	// tau is pdhg's step, and noise the level in the built-in instances.
	lambda, tau, noise float64
}

// units say how an instance differs from the one that a [tuning] suits.
type units struct {
	// box holds the result, whose values differ by about span at most.
	box  data.Range
	span float64
	// gain is the factor by which K is larger.
	gain float64
}

// fit is a way to measure Ku − f.
type fit struct {
	model.Function
	tuning
	// symbols has a place for the residual.
	symbols, meaning string
	spoil            spoiler
}

func (d indirect) fit(in spec.Input) fit {
	if in.Fit == "l1" {
		return fit{model.L1{Weight: 1}, d.absolute, "‖%s‖₁", "the sum of the sizes", saltAndPepper}
	}
	return fit{model.SquaredL2{Weight: 1}, d.squared, "½‖%s‖₂²", "half the sum of the squares", gaussianNoise}
}

func (d indirect) terms(f fit) job.Terms {
	return job.Terms{
		F: job.Part{
			Symbols: "0",
			Words:   "only the box",
			Meaning: "nothing judges u itself, but it must lie in the box, which is part of this problem",
		},
		G: job.Part{
			Symbols: fmt.Sprintf(f.symbols, d.residual) + " + λ·TV(u)",
			Words:   "fit, little variation",
			Meaning: f.meaning + " of " + d.residual + ", plus λ times the sum of the jumps between neighbouring pixels",
		},
		A: job.Part{
			Symbols: "[∇; " + d.k.Symbols + "]",
			Words:   "differences, " + d.k.Words,
			Meaning: "each pixel's difference from the next one down and across, and under those " + d.k.Meaning,
		},
		X:      job.Part{Symbols: "u", Words: "the picture to be found; it is the x of min F(x) + G(Ax)"},
		B:      d.b,
		Y:      job.Part{Symbols: "y", Words: "a price for each difference, and one for each entry of " + d.b.Symbols},
		Larger: "smooths more",
		Entry:  "pixel",
		OwnBox: true,
	}
}

func (d indirect) kind(flags ...string) *job.Kind {
	terms := d.terms(d.fit(spec.Input{}))
	return &job.Kind{
		Name:          d.name,
		Title:         d.title,
		Formula:       terms.G.Symbols,
		Param:         "lambda",
		Symbol:        "λ",
		Terms:         terms,
		Certify:       job.BoxAlone,
		DefaultSolver: "restarted",
		Flags:         append(flags, "fit"),
		// The fit, and so the formula, is the instance's own.
		Transform: func(in *job.Instance) {
			own := *in.Kind
			own.Formula = in.Terms.G.Symbols
			in.Kind = &own
		},
	}
}

// builtin refuses the flags that go with a user's files, and fills in the noise.
func (d indirect) builtin(b job.Builtin) job.Builtin {
	build := b.Build
	b.MinSize = smallestSide
	b.MaxSize = cmp.Or(b.MaxSize, largestSide)
	b.Build = func(in spec.Input) (*job.Instance, error) {
		if files := in.Files(); len(files) > 0 {
			return nil, fmt.Errorf("%s goes with a picture of your own; give that with --image", strings.Join(files, ", "))
		}
		in.Noise = cmp.Or(in.Noise, d.fit(in).noise)
		return build(in)
	}
	return b
}

// complete turns a picture's instance into that of this problem, with the operator k and the data f = measured.
func (d indirect) complete(picture *imaging.Picture, in spec.Input, k model.Operator, measured []float64, scale units) {
	f := d.fit(in)
	instance := picture.Instance
	picture.Indirect = &imaging.Indirect{K: k, Data: measured, Input: d.input}
	differences, _ := picture.Gradient().Dims()
	instance.A = model.NewStack(picture.Gradient(), k)
	instance.Terms = d.terms(f)
	instance.Terms.Functions = func(_ []float64, lambda float64) (model.Function, model.Function) {
		return model.Zero{}, imaging.IndirectG(f.Function, measured, differences, lambda)
	}
	// Scaling u by s scales a squared fit by s², but an l1 fit and TV only by s.
	// τ has the units of u over those of the objective's gradient.
	span, gain := scale.span, scale.gain
	lambda := f.lambda * span * gain * gain
	tau := f.tau / (gain * gain)
	if _, isL1 := f.Function.(model.L1); isL1 {
		lambda = f.lambda * math.Abs(gain)
		tau = f.tau * span / math.Abs(gain)
	}
	instance.Defaults = spec.Settings{Param: spec.Of(text.Round(lambda, 3)), Tau: tau, Box: boxAround(scale.box), Tol: spec.Of(pictureTol)}
}

// widened adds half the span to each end of a range, but passes zero only if the range does.
func widened(r data.Range) data.Range {
	wide := data.Range{Low: r.Low - r.Span()/2, High: r.High + r.Span()/2}
	if r.Low >= 0 {
		wide.Low = max(0, wide.Low)
	}
	return wide
}
