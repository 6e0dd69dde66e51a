package problems

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/numeric/blur"
	"gapscope/internal/spec"
	"gapscope/internal/subject/imaging"
	"gapscope/model"
)

// sumSlack is how far a kernel's sum may be from 1 without a note.
const sumSlack = 0.01

var deblurring = indirect{
	name:     "deblur",
	title:    "a known blur out of a picture",
	residual: "k∗u−f",
	input:    "input",
	k:        job.Part{Symbols: "k∗", Words: "blur", Meaning: "the picture convolved with the kernel k, with mirrored edges"},
	b:        job.Part{Symbols: "f", Words: "the blurred input"},
	squared:  tuning{lambda: 0.001, tau: 3, noise: 0.01},
	absolute: tuning{lambda: 0.05, tau: 0.015, noise: 0.1},
}

// freeBlur stands in for the k of deblurring under --edges free.
var freeBlur = job.Part{
	Symbols: "k∗",
	Words:   "free blur",
	Meaning: "the picture convolved with the kernel k, with free edges: u goes on beyond the frame as far as k reaches, " +
		"and only the frame is fitted and shown",
}

func deblur() *job.Kind {
	kind := deblurring.kind("image", "kernel", "edges", "noise")
	setFormula := kind.Transform
	kind.Transform = func(in *job.Instance) {
		setFormula(in)
		if !blur.Of(in.Subject.(*imaging.Picture).Blur().Parts()).Kernel.IsSymmetric() {
			in.Kind.Unfit = map[string]string{
				"admm": "admm's solve is cheap only for a kernel that is symmetric both up-down and left-right, " +
					"and this one is not; use restarted",
			}
			in.Kind.Complete()
		}
	}
	kind.Load = func(in spec.Input, source data.Source) (*job.Instance, error) {
		if in.Kernel == "" {
			return nil, errors.New("deblur needs the blur: give --kernel gaussian:S, motion:LENGTH:DEGREES or a file")
		}
		image, err := source.Image(in.Image)
		if err != nil {
			return nil, err
		}
		return blurred(in, image, source)
	}
	builtin := func(name, lesson, kernel string, size int, draw func(size int) *data.Image) job.Builtin {
		return deblurring.builtin(job.Builtin{
			Name:   name,
			Lesson: lesson,
			Size:   size,
			Colour: draw(1).Planes > 1,
			Build: func(in spec.Input) (*job.Instance, error) {
				in.Kernel = cmp.Or(in.Kernel, kernel)
				return blurred(in, draw(in.Size), nil)
			},
		})
	}
	kind.Builtins = []job.Builtin{
		builtin("shapes", "A Gaussian blur and a little noise: the edges become sharp again.", "gaussian:2", 96, shapes),
		builtin("shaken", "A camera that moved nine pixels sideways, in colour: each channel by itself.", "motion:9:0", 64, colourShapes),
	}
	return kind
}

// blurred is the instance of a blurred picture. With noise to add, the picture is taken to be sharp, and is blurred first,
// with mirrored edges whatever the solve assumes: nothing else is known of what lies beyond them.
func blurred(in spec.Input, image *data.Image, source data.Source) (*job.Instance, error) {
	k, notes, err := readKernel(in, image, source)
	if err != nil {
		return nil, err
	}
	free := in.Edges == spec.FreeEdges
	if free {
		least := blur.Of(image.Planes, image.Height, image.Width, k).Least().Kernel
		k = mat.NewDense(least.Height, least.Width, least.Values)
	}
	if mat.Norm(k, 1) == 0 {
		return nil, errors.New(in.Kernel + ": the kernel's weights cancel across the signal, so the input says nothing of it")
	}
	convolution, err := model.NewConvolution(image.Planes, image.Height, image.Width, k)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.Kernel, err)
	}
	picture, err := newPicture(in, image)
	if err != nil {
		return nil, err
	}
	instance := picture.Instance
	instance.Notes = append(instance.Notes, notes...)
	if instance.Truth != nil {
		convolution.Apply(image.Pix, instance.Truth)
		deblurring.fit(in).spoil.apply(in, image)
	}
	gain, box := mat.Sum(k), image.Range()
	if math.Abs(gain-1) > sumSlack {
		instance.Notes = append(instance.Notes, in.Kernel+": the kernel sums to "+text.Number(gain, 4)+
			" and is used as given; a blur that keeps the brightness sums to 1")
	}
	// A kernel that takes differences says nothing of the brightness.
	if size := mat.Norm(k, 2); math.Abs(gain) < sumSlack*size {
		gain = size
	}
	span := box.Span()
	if box != data.UnitRange {
		// The sharp picture reaches further than the blurred one.
		box = widened(data.RangeOf([]float64{box.Low / gain, box.High / gain}))
		span /= math.Abs(gain)
	}
	problem, operator := deblurring, model.Operator(convolution)
	if free {
		problem.k, operator = freeBlur, convolution.Valid()
	}
	problem.complete(picture, in, operator, image.Pix, units{box: box, span: span, gain: gain})
	return instance, nil
}
