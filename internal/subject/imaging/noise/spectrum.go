package noise

import (
	"math"
	"math/rand/v2"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/numeric/dct"
)

// Spectrum is the power of a noise that is the same in all directions, in rings of frequency.
// Ring r has the cosines of a block that make about r half waves across it, and the last has all
// beyond. White noise has its variance in every ring.
type Spectrum [blockSide + 1]float64

// ringOf gives the ring of each cosine of a block, and radii the root mean square frequency in each ring.
var ringOf, radii = rings()

func rings() (ringOf [blockArea]int, radii []float64) {
	var counts Spectrum
	radii = make([]float64, len(counts))
	for k := range ringOf {
		radius := math.Hypot(float64(k/blockSide), float64(k%blockSide))
		ring := min(int(math.Round(radius)), blockSide)
		ringOf[k] = ring
		radii[ring] += radius * radius
		counts[ring]++
	}
	for ring, sum := range radii {
		radii[ring] = math.Sqrt(sum / counts[ring])
	}
	return ringOf, radii
}

// at interpolates between the rings.
func (s *Spectrum) at(radius float64) float64 {
	outer, _ := slices.BinarySearch(radii, radius)
	if outer == len(s) {
		return s[outer-1]
	}
	outer = max(outer, 1)
	share := (radius - radii[outer-1]) / (radii[outer] - radii[outer-1])
	return (1-share)*s[outer-1] + share*s[outer]
}

// Sample returns noise with this spectrum in the shape of img, the same every time. Only the signs
// of its cosines are random, which spares a trace most of the scatter that Gaussian weights would give.
func (s *Spectrum) Sample(img *data.Image) []float64 {
	random := rand.New(rand.NewPCG(1, 1))
	down, across := dct.New(img.Height), dct.New(img.Width)
	z := make([]float64, len(img.Pix))
	for plane := range slices.Chunk(z, img.Height*img.Width) {
		for k := range plane {
			vertical := (float64(k/img.Width) + 0.5) / float64(img.Height)
			horizontal := (float64(k%img.Width) + 0.5) / float64(img.Width)
			sign := float64(2*random.IntN(2) - 1)
			plane[k] = sign * math.Sqrt(s.at(blockSide*math.Hypot(vertical, horizontal)))
		}
		transform(plane, img.Width, down.Inverse, across.Inverse)
	}
	return z
}

// transform applies one transform to the columns of a plane, and another to its rows, in place.
func transform(plane []float64, width int, down, across func(dst, src []float64)) {
	for row := range slices.Chunk(plane, width) {
		across(row, row)
	}
	column := make([]float64, len(plane)/width)
	for j := range width {
		for i := range column {
			column[i] = plane[i*width+j]
		}
		down(column, column)
		for i, v := range column {
			plane[i*width+j] = v
		}
	}
}
