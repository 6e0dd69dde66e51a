package problems

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/model"
)

var inpainting = indirect{
	name:     "inpaint",
	title:    "the missing pixels of a picture",
	residual: "Mu−f",
	input:    "input",
	k:        job.Part{Symbols: "M", Words: "mask", Meaning: "the picture with its missing pixels set to 0"},
	b:        job.Part{Symbols: "f", Words: "the input, with 0 for a missing pixel"},
	squared:  tuning{lambda: 0.01, tau: 2, noise: 0.02},
	absolute: tuning{lambda: 0.25, tau: 0.03, noise: 0.02},
}

// gapReader is a source that can return a picture with NaN for its missing pixels.
type gapReader interface {
	ImageWithGaps(name string) (*data.Image, error)
}

// maskReader is a source that knows how masks are drawn: on transparent layers, in lossy files, or on a picture that was turned.
type maskReader interface {
	Mask(name string, of *data.Image) (*data.Image, error)
}

// damage says whether the pixel at a point of the unit square is missing.
type damage func(random *rand.Rand, x, y float64) bool

func inpaint() *job.Kind {
	kind := inpainting.kind("image", "mask", "noise")
	kind.Load = loadIncomplete
	builtin := func(name, lesson string, size int, draw func(size int) *data.Image, lost damage) job.Builtin {
		build := func(in spec.Input) (*job.Instance, error) {
			image := draw(in.Size)
			// The noise has the first stream of the seed, so the mask takes the second.
			random := rand.New(rand.NewPCG(max(in.Seed, 1), 2))
			n := in.Size
			known := make(model.Mask, n*n)
			for k := range known {
				known[k] = !lost(random, (float64(k%n)+0.5)/float64(n), (float64(k/n)+0.5)/float64(n))
			}
			return incomplete(in, image, slices.Repeat(known, image.Planes))
		}
		return inpainting.builtin(job.Builtin{Name: name, Lesson: lesson, Size: size, Colour: draw(1).Planes > 1, Build: build})
	}
	kind.Builtins = []job.Builtin{
		builtin("shapes", "Six pixels in ten are missing, and the rest are enough to find the edges.", 96, shapes,
			func(random *rand.Rand, _, _ float64) bool { return random.Float64() < 0.6 }),
		builtin("scratches", "Scratches across colour: total variation bridges each by the shortest edge.", 64, colourShapes,
			func(_ *rand.Rand, x, y float64) bool { return math.Abs(math.Sin(11*x+4*y+math.Sin(7*y))) < 0.25 }),
	}
	return kind
}

func loadIncomplete(in spec.Input, source data.Source) (*job.Instance, error) {
	read := source.Image
	if r, ok := source.(gapReader); ok {
		read = r.ImageWithGaps
	}
	image, err := read(in.Image)
	if err != nil {
		return nil, err
	}
	known := make(model.Mask, len(image.Pix))
	for k, v := range image.Pix {
		known[k] = !math.IsNaN(v)
	}
	hasGaps := slices.Contains(known, false)
	switch {
	case !slices.Contains(known, true):
		return nil, fmt.Errorf("%s: every pixel is NaN or transparent, so there is nothing to fill them in from", in.Image)
	case hasGaps && in.Noise > 0:
		return nil, fmt.Errorf("%s: --noise takes a whole picture as the truth, and this one has NaN or transparent pixels; "+
			"leave the flag out", in.Image)
	case in.Mask != "":
		if err := applyMask(known, in, image, source); err != nil {
			return nil, err
		}
	}
	if !slices.Contains(known, false) {
		image.Notes = append(image.Notes,
			"no pixel is missing, so this only removes noise; mark some in --mask, or make them NaN or transparent")
	} else if in.Noise == 0 {
		measureKnown(image, known)
	}
	return incomplete(in, image, known)
}

func readMask(name string, of *data.Image, source data.Source) (*data.Image, error) {
	reader, ok := source.(maskReader)
	if !ok {
		return source.Image(name)
	}
	mask, err := reader.Mask(name, of)
	if err == nil {
		of.Notes = append(of.Notes, mask.Notes...)
	}
	return mask, err
}

// applyMask marks a pixel as missing, in every plane, if any channel of the mask is not zero there.
func applyMask(known model.Mask, in spec.Input, image *data.Image, source data.Source) error {
	mask, err := readMask(in.Mask, image, source)
	if err != nil {
		return err
	}
	n := image.Height * image.Width
	// A row and a column of one length are the same signal.
	alike := mask.Width == image.Width || mask.IsSignal() && image.IsSignal()
	if mask.Height*mask.Width != n || !alike {
		return fmt.Errorf("%s is %d×%d, but %s is %d×%d; the mask needs one value for each pixel",
			in.Mask, mask.Height, mask.Width, in.Image, image.Height, image.Width)
	}
	marked := make([]bool, n)
	for k, v := range mask.Pix {
		marked[k%n] = marked[k%n] || v != 0
	}
	var others int
	for k := range known {
		if marked[k%n] {
			known[k] = false
		} else if !known[k] {
			others++
		}
	}
	if !slices.Contains(known, true) {
		return fmt.Errorf("%s marks every pixel as missing; a mask is 0, or black, where a pixel is known", in.Mask)
	}
	if others > 0 {
		image.Notes = append(image.Notes,
			in.Image+": values outside the mask are NaN or transparent, and count as missing too ("+text.Count(others)+")")
	}
	return nil
}

// measureKnown keeps what stands in the missing pixels, such as −9999, out of the picture's range.
func measureKnown(image *data.Image, known model.Mask) {
	old := image.Extent
	first := image.Pix[slices.Index(known, true)]
	image.Extent = data.Range{Low: first, High: first}
	for k, v := range image.Pix {
		if known[k] {
			image.Extent = data.Range{Low: min(image.Extent.Low, v), High: max(image.Extent.High, v)}
		}
	}
	for i, note := range image.Notes {
		image.Notes[i] = strings.Replace(note, "the values run from "+old.String(), "the known values run from "+image.Extent.String(), 1)
	}
}

// incomplete is the instance of a picture of which only some pixels are known.
func incomplete(in spec.Input, image *data.Image, known model.Mask) (*job.Instance, error) {
	picture, err := newPicture(in, image)
	if err != nil {
		return nil, err
	}
	inpainting.fit(in).spoil.apply(in, image)
	for k := range known {
		if !known[k] {
			image.Pix[k] = 0
		}
	}
	inpainting.complete(picture, in, known, image.Pix, units{box: image.Range(), span: image.Range().Span(), gain: 1})
	return picture.Instance, nil
}
