package imaging

import (
	"runtime"

	"gapscope/internal/job"
	"gapscope/model"
)

// scenePrices counts the vectors for y that admm makes as long as a scene with free edges, and not as its frame.
const scenePrices = 11

// Footprint counts what the products with K take in a run.
func (p *Picture) Footprint() job.Footprint {
	if p.Indirect == nil {
		return job.Footprint{}
	}
	m, n := p.Indirect.K.Dims()
	threads := runtime.GOMAXPROCS(0)
	bytes := 2 * 8 * float64(m)
	switch k := p.Indirect.K.(type) {
	case *model.Convolution:
		// The step and the certificate have a filter each, and so have the operator and its norm.
		bytes += 4 * p.mirroredBlur().Bytes(threads)
	case *model.ValidConvolution:
		// Its norm needs no filter, but admm has one for the whole scene.
		scene := p.mirroredBlur()
		free := scene.Freed()
		scene.Height, scene.Width = free.Scene()
		bytes += 3*free.Bytes(threads) + scene.Bytes(threads)
		// What is drawn of x and y is a copy, cut from the scene.
		bytes += 8 * float64(4*m+scenePrices*(n-m))
	case *model.Sparse:
		// The step keeps it by columns too.
		bytes += 8 * float64(m+n)
		k.DoNonZero(func(int, int, float64) { bytes += 12 })
	}
	// The step and the certificate each keep Kᵀq and x̄, and a method that restates the problem its start.
	return job.Footprint{Vectors: job.Vectors{X: 7, Y: 2}, Bytes: bytes}
}
