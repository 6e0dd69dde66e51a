package problems

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gapscope/internal/base/text"
	"gapscope/internal/core/data"
	"gapscope/internal/core/job"
	"gapscope/internal/core/spec"
	"gapscope/model"
	"gapscope/solvers"
)

const (
	// widestSpan, and its inverse, keep sums of squares within float64.
	widestSpan = 1e100
	// largeOffset is the ratio of values to their span from which the rounding of
	// the gap nears the default tolerance.
	largeOffset = 1e10
)

// denoising is what tells the two image problems apart.
type denoising struct {
	form job.Form
	// lambda suits a picture in [0, 1].
	lambda float64
	// noise is the level of the built-in instances, and spoil adds some.
	noise float64
	spoil func(random *rand.Rand, v, level float64, within data.Range) float64
}

func l1tv() *job.Kind {
	d := denoising{form: job.L1TV, lambda: 0.8, noise: 0.2, spoil: func(random *rand.Rand, v, share float64, within data.Range) float64 {
		if random.Float64() < share {
			return []float64{within.Low, within.High}[random.IntN(2)]
		}
		return v
	}}
	kind := d.kind("l1tv", "impulse noise out of a picture", "‖u−u⁰‖₁ + λ·TV(u)")
	line := d
	line.lambda = 2
	colour := d.builtin("colour", "Three channels, each with its own noise and its own total variation.", 96, colourShapes)
	colour.Colour = true
	kind.Builtins = []job.Builtin{
		d.builtin("shapes", "Salt and pepper on shapes: only the box 0 ≤ u ≤ 1 makes this gap finite.", 128, shapes),
		line.builtin("signal", "One row: spikes narrower than 2λ vanish, and the steps keep their height.", 256, signal),
		colour,
	}
	return kind
}

func rof() *job.Kind {
	d := denoising{form: job.ROF, lambda: 0.1, noise: 0.1, spoil: func(random *rand.Rand, v, deviation float64, within data.Range) float64 {
		return min(within.High, max(within.Low, v+deviation*within.Span()*random.NormFloat64()))
	}}
	kind := d.kind("rof", "Gaussian noise out of a picture", "½‖u−u⁰‖₂² + λ·TV(u)")
	kind.Builtins = []job.Builtin{
		d.builtin("shapes", "The control case: with a squared fit the gap is finite even without a box.", 128, shapes),
	}
	return kind
}

func (d denoising) kind(name, title, formula string) *job.Kind {
	return &job.Kind{
		Name: name, Title: title, Formula: formula, Form: d.form, Param: "lambda", Symbol: "λ",
		Solvers: []string{"restarted", "pdhg", "admm"}, Flags: []string{"image", "noise"},
		Load: func(in spec.Input, source data.Source) (*job.Instance, error) {
			image, err := source.Image(in.Image)
			if err != nil {
				return nil, err
			}
			return d.instance(in, image)
		},
	}
}

func (d denoising) builtin(name, lesson string, size int, draw func(size int) *data.Image) job.Builtin {
	return job.Builtin{Name: name, Lesson: lesson, Size: size, MinSize: 8, MaxSize: 4096, Build: func(in spec.Input) (*job.Instance, error) {
		in.Noise = cmp.Or(in.Noise, d.noise)
		return d.instance(in, draw(in.Size))
	}}
}

func (d denoising) instance(in spec.Input, image *data.Image) (*job.Instance, error) {
	if !(in.Noise >= 0 && in.Noise <= 1) {
		return nil, fmt.Errorf("--noise is %g; it must lie between 0 and 1, as a share of the pixels for l1tv and of the picture's range for rof", in.Noise)
	}
	instance := &job.Instance{
		Image: image, Notes: image.Notes, A: model.Gradient{Planes: image.Planes, Height: image.Height, Width: image.Width},
	}
	within := image.Range()
	switch span := within.Span(); {
	case span > widestSpan || span < 1/widestSpan:
		return nil, fmt.Errorf("%s: the values run from %s, too extreme a range to compute with; save them in other units", in.Image, image.Extent)
	case math.Abs(within.Low) > largeOffset*span:
		instance.Notes = append(instance.Notes, "the values differ so little for their size that rounding may keep the gap above the tolerance; subtract their offset first")
	}
	instance.Defaults = d.defaults(within, instance.A)
	if in.Noise > 0 {
		random := seeded(in)
		instance.Truth = slices.Clone(image.Pix)
		for i, v := range image.Pix {
			image.Pix[i] = d.spoil(random, v, in.Noise, within)
		}
	}
	instance.B = image.Pix
	return instance, nil
}

// defaults suit a picture's range. Scaling the picture by s scales the solution
// and every iterate by s if, under ROF, λ is scaled too; under L1-TV λ and y stay,
// and τ is scaled instead.
func (d denoising) defaults(within data.Range, a model.Operator) spec.Settings {
	s := spec.Settings{Param: spec.Of(d.lambda), Box: boxAround(within), Tol: spec.Of(1e-4)}
	switch {
	case within == data.UnitRange:
	case d.form == job.ROF:
		s.Param.Value *= within.Span()
	default:
		tau, _ := solvers.PDHG{}.Steps(a)
		s.Tau = tau * within.Span()
	}
	return s
}

// boxAround rounds a range outwards to bounds that are short to read.
func boxAround(r data.Range) spec.Box {
	round := func(v float64) float64 {
		rounded, _ := strconv.ParseFloat(text.Number(v, r.Digits()), 64)
		return rounded
	}
	roundUp := func(v float64) float64 {
		if round(v) >= v {
			return round(v)
		}
		lastDigit := math.Pow(10, math.Floor(math.Log10(math.Abs(v)))+1-float64(r.Digits()))
		return max(v, round(v+lastDigit/2))
	}
	return spec.Bounds(0-roundUp(-r.Low), roundUp(r.High))
}

// region says what covers a point of the unit square: the background, a disc,
// a square or a triangle.
func region(x, y float64) int {
	switch {
	case math.Hypot(x-0.3, y-0.32) < 0.2:
		return 1
	case math.Abs(x-0.74) < 0.15 && math.Abs(y-0.3) < 0.15:
		return 2
	case y < 0.9 && math.Abs(x-0.55) < (y-0.52)*0.85:
		return 3
	}
	return 0
}

// paint fills the regions with their shades under an uneven light. Smooth slopes
// are what makes photographs slow to solve and sensitive to σ/τ.
func paint(size int, planes ...[4]float64) *data.Image {
	image := &data.Image{Planes: len(planes), Height: size, Width: size}
	for _, shades := range planes {
		for k := range size * size {
			x, y := (float64(k%size)+0.5)/float64(size), (float64(k/size)+0.5)/float64(size)
			image.Pix = append(image.Pix, shades[region(x, y)]*(1-0.45*math.Hypot(x-0.25, y-0.25)))
		}
	}
	return image
}

func shapes(size int) *data.Image { return paint(size, [4]float64{0.28, 0.95, 0.7, 0.85}) }

func colourShapes(size int) *data.Image {
	return paint(size, [4]float64{0.12, 0.95, 0.3, 0.35}, [4]float64{0.16, 0.45, 0.8, 0.6}, [4]float64{0.25, 0.3, 0.45, 0.95})
}

func signal(size int) *data.Image {
	levels := []float64{0.2, 0.2, 0.8, 0.8, 0.45, 0.1, 0.1, 0.65}
	image := &data.Image{Planes: 1, Height: 1, Width: size}
	for i := range size {
		image.Pix = append(image.Pix, levels[i*len(levels)/size])
	}
	return image
}
