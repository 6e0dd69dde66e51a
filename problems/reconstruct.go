package problems

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gapscope/internal/base/memory"
	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/numeric/cg"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/spec"
	"gapscope/model"
)

const (
	// roughSteps of least squares give a picture's scale before they start to fit its noise.
	roughSteps = 8
	// overshoot is how far such a picture leaves [0, 1] if the true one fills it, and dimmest the
	// least brightness of one that is taken to lie in [0, 1].
	overshoot, dimmest = 0.25, 0.1
	// smallUnits is the brightness below which the λ of a picture in [0, 1] would flatten this one.
	smallUnits = 0.25
	// roundingShare is the relative size below which a product or a gradient is taken for rounding noise.
	roundingShare = 1e-10
)

// phantomAngles is the number of directions from which the built-in phantom is seen.
const phantomAngles = 16

var tomography = indirect{
	name:     "reconstruct",
	title:    "a picture from linear measurements",
	residual: "Ku−b",
	input:    "back-projection",
	k:        job.Part{Symbols: "K", Words: "matrix", Meaning: "the matrix K times the picture, read row by row"},
	b:        job.Part{Symbols: "b", Words: "the measurements"},
	squared:  tuning{lambda: 0.01, tau: 0.2, noise: 0.1},
	absolute: tuning{lambda: 0.2, tau: 0.005, noise: 0.1},
}

func reconstruct() *job.Kind {
	kind := tomography.kind("matrix", "rhs", "shape")
	kind.Unfit = map[string]string{
		"admm": "admm would solve a system with ∇ᵀ∇ + KᵀK at every step, which no transform makes cheap; use restarted",
	}
	kind.Load = loadMeasurements
	kind.Builtins = []job.Builtin{tomography.builtin(job.Builtin{
		Name:    "phantom",
		Lesson:  "A head seen from 16 angles: fewer rays than pixels, and yet enough.",
		Size:    64,
		MaxSize: 512,
		Build:   scannedPhantom,
	})}
	return kind
}

func loadMeasurements(in spec.Input, source data.Source) (*job.Instance, error) {
	if in.Shape == "" {
		return nil, errors.New("reconstruct needs the picture's size: give --shape HxW, with H·W the number of the matrix's columns")
	}
	height, width, err := spec.ParseShape(in.Shape)
	if err != nil {
		return nil, fmt.Errorf("--shape %s: %w", in.Shape, err)
	}
	rhs := &sinogramSource{Source: source}
	table, err := readSystem(in, rhs, false, false)
	if err != nil && rhs.isGrid() {
		return nil, fmt.Errorf("%w; all its %d×%d numbers count, unless :NAME picks a column of a table", err, rhs.rows, rhs.columns)
	}
	if err != nil {
		return nil, err
	}
	a := &table.Features
	if a.Cols != height*width {
		return nil, fmt.Errorf("--shape %d×%d has %s pixels, but %s is %d×%d; it needs one column for each pixel",
			height, width, text.Count(height*width), in.Matrix, a.Rows, a.Cols)
	}
	squares := kernel.Dot(a.Dense, a.Dense) + kernel.Dot(a.V, a.V)
	plain, err := system(in, a, table.Values)
	if err != nil {
		return nil, err
	}
	if squares == 0 {
		return nil, errors.New(in.Matrix + ": the matrix is all zero, so b says nothing of the picture")
	}
	if err := memory.Check("a picture of "+in.Shape, 8*float64(6*a.Cols+2*a.Rows)); err != nil {
		return nil, err
	}
	image := &data.Image{Planes: 1, Height: height, Width: width, Depth: data.Float64, Notes: plain.Notes}
	if rhs.isGrid() {
		image.Notes = append(image.Notes, text.Plain(in.RHS)+": "+rhs.order(plain.A, plain.B))
	}
	return withGuessedBox(in, image, plain.A, plain.B, math.Sqrt(squares/float64(a.Cols)))
}

// withGuessedBox is [measured] for a picture of which neither the range nor the unit is known.
func withGuessedBox(in spec.Input, image *data.Image, k model.Operator, b []float64, gain float64) (*job.Instance, error) {
	rough := leastSquares(k, b, roughSteps)
	slices.Sort(rough)
	image.Extent = likelyRange(rough)
	box := data.UnitRange
	if image.Extent != box {
		box = widened(image.Extent)
	}
	span := image.Range().Span()
	brightest := text.Round(rough[len(rough)-1], 2)
	if image.Extent.Low == 0 && brightest > 0 && brightest < smallUnits {
		span = brightest
	}
	instance, err := measured(in, image, k, b, units{box: box, span: span, gain: gain})
	if err != nil || in.HasBox {
		return instance, err
	}
	trial := boxTrial{
		gradient: model.Gradient{Planes: 1, Height: image.Height, Width: image.Width},
		k:        k,
		b:        b,
		fit:      tomography.fit(in).Function,
		lambda:   instance.Defaults.Param.Value,
	}
	wide, extent, err := trial.widen(box)
	if err != nil {
		return nil, err
	}
	guess := boxAround(box)
	note := "going by a rough least-squares picture, the default box is " + guess.String()
	if wide != box {
		image.Extent = extent
		instance.Defaults.Box = boxAround(wide)
		note = fmt.Sprintf("a trial picture runs from %s, too far for %s, so the default box is %s", extent, guess, boxAround(wide))
	}
	instance.Notes = append(instance.Notes, note+"; it is part of the problem, so give --box if you know better")
	return instance, nil
}

// measured is the instance of Ku ≈ b. It fills the image with the back-projection of b.
func measured(in spec.Input, image *data.Image, k model.Operator, b []float64, scale units) (*job.Instance, error) {
	image.Pix = leastSquares(k, b, 1)
	in.Noise = 0 // Any noise is in b already.
	scale.gain = text.Round(scale.gain, 2)
	picture, err := newPicture(in, image)
	if err != nil {
		return nil, err
	}
	tomography.complete(picture, in, k, b, scale)
	return picture.Instance, nil
}

// leastSquares takes steps of conjugate gradients from the best constant picture. The first adds
// the back-projection of what that leaves of b.
func leastSquares(k model.Operator, b []float64, steps int) []float64 {
	_, n := k.Dims()
	u := slices.Repeat([]float64{bestConstant(k, b)}, n)
	cg.New(k, 0).Solve(context.Background(), u, b, cg.Limits{Steps: steps, Reduction: roundingShare})
	return u
}

// bestConstant returns the value of the constant picture whose measurements are nearest to b.
func bestConstant(k model.Operator, b []float64) float64 {
	m, n := k.Dims()
	ofOnes, backProjection := make([]float64, m), make([]float64, n)
	k.Apply(ofOnes, slices.Repeat([]float64{1}, n))
	k.Adjoint(backProjection, b)
	squaredGain := kernel.Dot(backProjection, backProjection) / cmp.Or(kernel.Dot(b, b), 1)
	squares := kernel.Dot(ofOnes, ofOnes)
	// Rows that sum to zero see nothing of a constant but its rounding.
	if squares <= roundingShare*roundingShare*squaredGain*float64(n) {
		return 0
	}
	return kernel.Dot(ofOnes, b) / squares
}

// likelyRange guesses a picture's range from the sorted values of a rough one.
func likelyRange(u []float64) data.Range {
	r := trimmedRange(u)
	least, most := text.Round(u[0], 2), text.Round(u[len(u)-1], 2)
	notNegative := r.Low >= -2*overshoot*r.High
	fitsUnitRange := r.High == 0 || r.High >= dimmest && r.High <= 1+overshoot
	switch {
	case notNegative && fitsUnitRange:
		return data.UnitRange
	case notNegative:
		return data.Range{High: most}
	}
	return data.Range{Low: least, High: max(0, most)}
}

// trimmedRange leaves out a hundredth of the sorted values at each end, which may be ringing.
func trimmedRange(u []float64) data.Range {
	return data.Range{Low: u[len(u)/100], High: u[len(u)-1-len(u)/100]}
}

// scannedPhantom has sums along parallel rays, one pixel apart, with Gaussian noise.
func scannedPhantom(in spec.Input) (*job.Instance, error) {
	if in.Shape != "" {
		return nil, errors.New("--shape goes with a matrix of your own; --size changes the phantom")
	}
	image, n := phantom(in.Size), in.Size
	rays := int(math.Sqrt2*float64(n)) + 2
	var rows, columns []int
	var shares []float64
	for angle := range phantomAngles {
		sin, cos := math.Sincos(math.Pi * float64(angle) / phantomAngles)
		for pixel := range n * n {
			// A pixel is shared between the two nearest rays.
			x, y := float64(pixel%n)-float64(n-1)/2, float64(pixel/n)-float64(n-1)/2
			ray, beyond := math.Modf(x*cos + y*sin + float64(rays-1)/2)
			row := angle*rays + int(ray)
			rows = append(rows, row, row+1)
			columns = append(columns, pixel, pixel)
			shares = append(shares, 1-beyond, beyond)
		}
	}
	k, err := model.NewSparse(phantomAngles*rays, n*n, rows, columns, shares)
	if err != nil {
		return nil, err
	}
	truth := image.Pix
	b := make([]float64, phantomAngles*rays)
	random := seeded(in)
	k.Apply(b, truth)
	for i := range b {
		b[i] += in.Noise * random.NormFloat64()
	}
	gain := math.Sqrt(kernel.Dot(shares, shares)) / float64(n)
	instance, err := measured(in, image, k, b, units{box: data.UnitRange, span: 1, gain: gain})
	if err == nil {
		instance.Truth = truth
	}
	return instance, err
}
