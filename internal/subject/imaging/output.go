package imaging

import (
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/job"
)

// Formats implements [job.Exporter].
func (*Picture) Formats() job.Formats {
	pictures := []string{".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp"}
	return job.Formats{Solution: append(pictures, job.ArrayExtensions()...), Dual: []string{".npy"}}
}

// Solution is the result in the input's units. Its sheet has a row for each of the picture's.
func (p *Picture) Solution(x []float64) *job.Output {
	result := p.Result(x)
	rows := func(yield func([]float64) bool) {
		slices.Chunk(job.Interleave(result, p.Planes), p.Width*p.Planes)(yield)
	}
	return &job.Output{
		Extensions: p.Formats().Solution,
		Array:      func() ([]int, []float64) { return shapeOf(p.Image), job.Interleave(result, p.Planes) },
		Sheet:      job.Sheet{Rows: rows},
		Image:      p.WithPixels(result),
	}
}

// Dual has the [Picture.layers] of y along its first axis. Under a matrix K, whose rows are no pixels, it is a vector.
func (p *Picture) Dual(y []float64) *job.Output {
	array := func() ([]int, []float64) {
		if p.Indirect != nil && p.Instance.Kind.Takes("matrix") {
			return []int{len(y)}, y
		}
		scene, layers := p.Scene(), p.layers(y)
		size := scene.Planes * scene.Height * scene.Width
		values := make([]float64, 0, len(layers))
		for layer := range slices.Chunk(layers, size) {
			values = append(values, job.Interleave(layer, p.Planes)...)
		}
		return append([]int{len(layers) / size}, shapeOf(scene)...), values
	}
	return &job.Output{Extensions: p.Formats().Dual, Array: array}
}

func shapeOf(img *data.Image) []int {
	if img.Planes == 1 {
		return []int{img.Height, img.Width}
	}
	return []int{img.Height, img.Width, img.Planes}
}
