package imaging

import (
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/numeric/blur"
	"gapscope/model"
)

// freeBlur returns nil unless the picture is seen through a blur with free edges. Then x is the scene,
// which goes on beyond the picture's frame as far as the kernel reaches.
func (p *Picture) freeBlur() (k *model.ValidConvolution) {
	if p.Indirect != nil {
		k, _ = p.Indirect.K.(*model.ValidConvolution)
	}
	return k
}

// frame says where the picture lies in x.
func (p *Picture) frame() blur.Problem {
	if p.freeBlur() != nil {
		return p.mirroredBlur().Freed()
	}
	return blur.Problem{Planes: p.Planes, Height: p.Height, Width: p.Width}
}

// Scene returns the shape of x, without pixels. It is the picture's own unless the edges are free.
func (p *Picture) Scene() *data.Image {
	height, width := p.frame().Scene()
	return &data.Image{Planes: p.Planes, Height: height, Width: width}
}

// Gradient returns the ∇ of x.
func (p *Picture) Gradient() model.Gradient {
	scene := p.Scene()
	return model.Gradient{Planes: scene.Planes, Height: scene.Height, Width: scene.Width}
}

// Result returns the part of x that has the input's size. It may be x itself.
func (p *Picture) Result(x []float64) []float64 {
	if p.freeBlur() == nil {
		return x
	}
	result := make([]float64, len(p.Pix))
	p.frame().Crop(result, x)
	return result
}

// layers returns y in layers of the shape of x: the prices of the differences down and across, then those of the
// fit of a blur or a mask, which are 0 beyond the frame. It may be y itself.
func (p *Picture) layers(y []float64) []float64 {
	if p.freeBlur() == nil {
		return y
	}
	differences, n := p.Gradient().Dims()
	layers := make([]float64, differences+n)
	copy(layers, y[:differences])
	p.frame().Pad(layers[differences:], y[differences:])
	return layers
}

// Framed returns the part of a point that goes with the input's own pixels. Unless the edges are free, that is all of it.
func (p *Picture) Framed(point job.Point) job.Point {
	if p.freeBlur() == nil {
		return point
	}
	n, size := len(point.X), len(p.Pix)
	y := make([]float64, 3*size)
	p.frame().Crop(y, point.Y)
	p.frame().Crop(y[size:], point.Y[n:])
	copy(y[2*size:], point.Y[2*n:])
	return job.Point{X: p.Result(point.X), Y: y}
}
