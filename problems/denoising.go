package problems

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gapscope/internal/base/memory"
	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/imaging"
	"gapscope/model"
	"gapscope/solvers"
)

const (
	// widestSpan, and its inverse, keep sums of squares within float64.
	widestSpan = 1e100
	// largeOffset is the ratio of values to their span from which the rounding of
	// the gap nears the default tolerance.
	largeOffset = 1e10
	// pictureTol is the default tolerance.
	pictureTol = 1e-4
	// The sizes that a built-in picture can have, in pixels.
	smallestSide, largestSide = 8, 4096
)

// denoising is a problem of the form fit(u − u⁰) + λ·TV(u).
type denoising struct {
	// lambda suits a picture in [0, 1]. With lambdaHasUnits it is scaled with the picture's range.
	lambda         float64
	lambdaHasUnits bool
	// noise is the level of the built-in instances, and spoil adds some.
	noise float64
	spoil spoiler
}

// kind describes the problem with this fit, which symbols and meaning put in words.
func (d denoising) kind(name, title string, fit model.Function, symbols, meaning string) *job.Kind {
	return &job.Kind{
		Name:    name,
		Title:   title,
		Formula: symbols + " + λ·TV(u)",
		Param:   "lambda",
		Symbol:  "λ",
		Terms: job.Terms{
			Functions: func(input []float64, lambda float64) (f, g model.Function) {
				return model.Shifted{F: fit, By: input}, model.L21{Weight: lambda}
			},
			F: job.Part{Symbols: symbols, Words: "stay near the input", Meaning: meaning},
			G: job.Part{
				Symbols: "λ·TV(u)",
				Words:   "little variation",
				Meaning: "λ times the total variation, which is the sum of the jumps between neighbouring pixels",
			},
			A: job.Part{
				Symbols: "∇",
				Words:   "pixel differences",
				Meaning: "each pixel's difference from the next one down and the next one across",
			},
			X:      job.Part{Symbols: "u", Words: "the picture to be found; it is the x of min F(x) + G(Ax)"},
			B:      job.Part{Symbols: "u⁰", Words: "the input"},
			Y:      job.Part{Symbols: "y", Words: "a price for each difference"},
			Larger: "smooths more",
			Entry:  "pixel",
			Harmless: "clipping u to the input's range takes no pixel further from the input and makes no jump larger, " +
				"so it raises neither F nor G",
		},
		Certify:       job.BoxAlone,
		DefaultSolver: "restarted",
		Flags:         []string{"image", "noise"},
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
	return job.Builtin{
		Name:    name,
		Lesson:  lesson,
		Size:    size,
		MinSize: smallestSide,
		MaxSize: largestSide,
		Build: func(in spec.Input) (*job.Instance, error) {
			in.Noise = cmp.Or(in.Noise, d.noise)
			return d.instance(in, draw(in.Size))
		},
	}
}

func (d denoising) instance(in spec.Input, image *data.Image) (*job.Instance, error) {
	picture, err := newPicture(in, image)
	if err != nil {
		return nil, err
	}
	instance := picture.Instance
	instance.Defaults = d.defaults(image.Range(), instance.A)
	d.spoil.apply(in, image)
	return instance, nil
}

// newPicture's instance has the picture for its B, and A = ∇. If noise is to be added, it keeps a copy as the truth.
func newPicture(in spec.Input, image *data.Image) (*imaging.Picture, error) {
	if !(in.Noise >= 0 && in.Noise <= 1) {
		return nil, fmt.Errorf("--noise is %g; it must lie between 0 and 1, "+
			"as a share of the pixels for an l1 fit and of the picture's range for a squared one", in.Noise)
	}
	picture := imaging.New(image)
	instance := &job.Instance{Subject: picture, Notes: image.Notes, B: image.Pix, A: picture.Gradient()}
	picture.Bind(instance)
	within := image.Range()
	span := within.Span()
	switch {
	case span > widestSpan || span < 1/widestSpan:
		return nil, fmt.Errorf("%s: the values run from %s, too extreme a range to compute with; save them in other units",
			in.MainFile(), image.Extent)
	case math.Abs(within.Low) > largeOffset*span:
		instance.Notes = append(instance.Notes,
			"the values differ so little for their size that rounding may keep the gap above the tolerance; subtract their offset first")
	}
	if in.Noise > 0 {
		if err := memory.Check("keeping the clean picture beside the noisy one", 8*float64(len(image.Pix))); err != nil {
			return nil, err
		}
		instance.Truth = slices.Clone(image.Pix)
	}
	return picture, nil
}

// spoiler returns a pixel with noise of some level.
type spoiler func(random *rand.Rand, v, level float64, within data.Range) float64

// apply adds the noise that the input asks for.
func (spoil spoiler) apply(in spec.Input, image *data.Image) {
	if in.Noise > 0 {
		random, within := seeded(in), image.Range()
		for i, v := range image.Pix {
			image.Pix[i] = spoil(random, v, in.Noise, within)
		}
	}
}

// defaults suit a picture's range. Scaling the picture by s scales the solution
// and every iterate by s if, under ROF, λ is scaled too; under L1-TV λ and y stay,
// and τ is scaled instead.
func (d denoising) defaults(within data.Range, a model.Operator) spec.Settings {
	s := spec.Settings{Param: spec.Of(d.lambda), Box: boxAround(within), Tol: spec.Of(pictureTol)}
	switch {
	case within == data.UnitRange:
	case d.lambdaHasUnits:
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
	// Subtracting from 0 gives a lower bound of 0 where negating would give −0.
	return spec.Bounds(0-roundUp(-r.Low), roundUp(r.High))
}
