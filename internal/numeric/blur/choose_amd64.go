//go:build !purego

package blur

import "gapscope/internal/numeric/kernel"

func fastest() kernels {
	if !kernel.HasAVX() {
		return kernels{downPlain, alongPlain}
	}
	return kernels{downAVX, alongAVX}
}

func downAVX(dst *[group][]float64, sources []source)
func alongAVX(dst []float64, combs []comb)
