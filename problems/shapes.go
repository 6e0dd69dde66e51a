package problems

import (
	"math"

	"gapscope/internal/data"
)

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
	image := &data.Image{Planes: len(planes), Height: size, Width: size, Pix: make([]float64, 0, len(planes)*size*size)}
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
	red := [4]float64{0.12, 0.95, 0.3, 0.35}
	green := [4]float64{0.16, 0.45, 0.8, 0.6}
	blue := [4]float64{0.25, 0.3, 0.45, 0.95}
	return paint(size, red, green, blue)
}

// phantom is Shepp and Logan's section through a head, with its contrast raised to be visible.
func phantom(size int) *data.Image {
	ellipses := []struct{ shade, a, b, x, y, degrees float64 }{
		{1, 0.69, 0.92, 0, 0, 0},
		{-0.8, 0.6624, 0.874, 0, -0.0184, 0},
		{-0.2, 0.11, 0.31, 0.22, 0, -18},
		{-0.2, 0.16, 0.41, -0.22, 0, 18},
		{0.1, 0.21, 0.25, 0, 0.35, 0},
		{0.1, 0.046, 0.046, 0, 0.1, 0},
		{0.1, 0.046, 0.046, 0, -0.1, 0},
		{0.1, 0.046, 0.023, -0.08, -0.605, 0},
		{0.1, 0.023, 0.023, 0, -0.606, 0},
		{0.1, 0.023, 0.046, 0.06, -0.605, 0},
	}
	image := &data.Image{Planes: 1, Height: size, Width: size, Pix: make([]float64, size*size)}
	for _, e := range ellipses {
		sin, cos := math.Sincos(e.degrees * math.Pi / 180)
		for k := range image.Pix {
			x := float64(2*(k%size)+1)/float64(size) - 1 - e.x
			y := 1 - float64(2*(k/size)+1)/float64(size) - e.y
			if math.Hypot((x*cos+y*sin)/e.a, (y*cos-x*sin)/e.b) <= 1 {
				image.Pix[k] = max(0, image.Pix[k]+e.shade)
			}
		}
	}
	return image
}

// signal is one row of steps.
func signal(size int) *data.Image {
	levels := []float64{0.2, 0.2, 0.8, 0.8, 0.45, 0.1, 0.1, 0.65}
	image := &data.Image{Planes: 1, Height: 1, Width: size}
	for i := range size {
		image.Pix = append(image.Pix, levels[i*len(levels)/size])
	}
	return image
}
