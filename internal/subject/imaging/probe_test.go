package imaging_test

import (
	"bytes"
	"image"
	"image/jpeg"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
)

const spoiltSide = 64

// spoilt is a source of one picture, whose pixels are given.
type spoilt struct {
	data.Source
	pix []float64
}

func (s spoilt) Image(string) (*data.Image, error) {
	return &data.Image{Planes: 1, Height: spoiltSide, Width: spoiltSide, Depth: data.Float64, Pix: s.pix, Extent: data.RangeOf(s.pix)}, nil
}

func painted(pixel func(row, column int) float64) []float64 {
	pix := make([]float64, spoiltSide*spoiltSide)
	for k := range pix {
		pix[k] = pixel(k/spoiltSide, k%spoiltSide)
	}
	return pix
}

func terrace(row, column int) float64 { return 0.2 + 0.2*float64((column+row/2)/24%4) }

// whiteField has unit variance, and reaches a little beyond the picture.
func whiteField() func(row, column int) float64 {
	const side = spoiltSide + 4
	random, z := rand.New(rand.NewPCG(3, 4)), make([]float64, side*side)
	for k := range z {
		z[k] = random.NormFloat64()
	}
	return func(row, column int) float64 { return z[row*side+column] }
}

// smoothField is white noise through the filter [1 2 1] along both axes, at unit variance.
func smoothField() func(row, column int) float64 {
	z := whiteField()
	along := func(row, column int) float64 { return z(row, column) + 2*z(row, column+1) + z(row, column+2) }
	return func(row, column int) float64 {
		return (along(row, column) + 2*along(row+1, column) + along(row+2, column)) / 6
	}
}

// enlargedField is white noise, interpolated bilinearly to twice the size.
func enlargedField() func(row, column int) float64 {
	z := whiteField()
	along := func(row, column int) float64 { return z(row, column/2) + z(row, (column+1)/2) }
	return func(row, column int) float64 { return (along(row/2, column) + along((row+1)/2, column)) / 4 }
}

func noisyTerraces(deviation float64, field func(row, column int) float64) []float64 {
	return painted(func(row, column int) float64 { return terrace(row, column) + deviation*field(row, column) })
}

func throughJPEG(t *testing.T, pix []float64, quality int) []float64 {
	t.Helper()
	grey := image.NewGray(image.Rect(0, 0, spoiltSide, spoiltSide))
	for k, v := range pix {
		grey.Pix[k] = uint8(math.Round(255 * min(max(v, 0), 1)))
	}
	var file bytes.Buffer
	if err := jpeg.Encode(&file, grey, &jpeg.Options{Quality: quality}); err != nil {
		t.Fatal(err)
	}
	decoded, err := jpeg.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	return painted(func(row, column int) float64 { return float64(decoded.(*image.Gray).GrayAt(column, row).Y) / 255 })
}

func solvedAt(t *testing.T, in *job.Instance, param spec.Number) *job.Answer {
	t.Helper()
	a, err := in.Solve(t.Context(), spec.Settings{Param: param, MaxIter: 400}, job.Watch{})
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestTheChoiceIsNearTheBestUnderCorrelatedNoise(t *testing.T) {
	for _, c := range []struct {
		problem, noise string
		pix            []float64
		// mostLoss is in dB.
		mostLoss float64
	}{
		{"rof", "filtered", noisyTerraces(0.05, smoothField()), 1},
		{"rof", "enlarged", noisyTerraces(0.06, enlargedField()), 1},
		// Coarse quantisation makes noise uneven, and some of it is then left as detail.
		{"rof", "compressed", throughJPEG(t, noisyTerraces(0.06, whiteField()), 50), 3.5},
		{"rof", "lightly compressed", throughJPEG(t, noisyTerraces(0.06, whiteField()), 75), 1},
		{"l1tv", "filtered", noisyTerraces(0.03, smoothField()), 1},
	} {
		in := openPicture(t, spec.Input{Problem: c.problem}, spoilt{pix: c.pix})
		decibels := func(a *job.Answer) float64 { return -20 * math.Log10(floats.Distance(a.X, painted(terrace), 2)) }
		ours := solvedAt(t, in, automatic.Param)
		if !strings.Contains(ours.ChoiceNote, "correlated between neighbours") {
			t.Errorf("%s, %s: the note is %q", c.problem, c.noise, ours.ChoiceNote)
		}
		for _, factor := range []float64{0.5, 0.7, 1.4, 2, 8} {
			other := solvedAt(t, in, spec.Of(factor*ours.Settings.Param.Value))
			if loss := decibels(other) - decibels(ours); loss > c.mostLoss {
				t.Errorf("%s, %s: %g times λ is %.1f dB better", c.problem, c.noise, factor, loss)
			}
		}
	}
}

func TestOnlyAGrainThatMayBeNoiseGetsAWarning(t *testing.T) {
	smooth, white := smoothField(), whiteField()
	skewed := func(row, column int) float64 { return math.Exp(0.5 * smooth(row, column)) }
	fine := func(row, column int) float64 {
		return math.Exp(0.3*smooth(row, column) + 0.3*white(row+1, column+1))
	}
	for _, c := range []struct {
		name, kernel string
		pix          []float64
		// mostChange bounds the root mean square of what is smoothed away.
		mostChange float64
		warned     bool
	}{
		{"white noise", "", noisyTerraces(0.05, whiteField()), 0.055, false},
		{"a faint grain", "", noisyTerraces(0.004, smooth), 0.002, false},
		{"a texture", "", noisyTerraces(0.06, skewed), 0.005, true},
		{"a fine texture", "", noisyTerraces(0.04, fine), 0.03, true},
		{"a faint grain that the blur explains", "gaussian:0.7", noisyTerraces(0.004, smooth), math.Inf(1), true},
	} {
		input := spec.Input{Problem: "rof"}
		if c.kernel != "" {
			input = spec.Input{Problem: "deblur", Kernel: c.kernel}
		}
		a := solvedAt(t, openPicture(t, input, spoilt{pix: c.pix}), automatic.Param)
		if c.warned != strings.Contains(a.ChoiceNote, "could not be told from texture") || !c.warned && a.ChoiceNote != "" {
			t.Errorf("%s: the note is %q", c.name, a.ChoiceNote)
		}
		if change := floats.Distance(a.X, c.pix, 2) / spoiltSide; change > c.mostChange {
			t.Errorf("%s: the pixels change by %.2g", c.name, change)
		}
	}
}
