//go:build !purego

package tv

import "gapscope/internal/numeric/kernel"

func fastest() kernels {
	if !kernel.HasAVX() {
		return plainKernels()
	}
	return kernels{
		step:           sweeps{stepPrimalAVX, stepDualAVX, stepBothAVX},
		reflect:        sweeps{reflectPrimalAVX, reflectDualAVX, reflectBothAVX},
		absoluteTerms:  absoluteTermsAVX,
		quadraticTerms: quadraticTermsAVX,
		distance:       distanceAVX,
	}
}

func stepPrimalAVX(k *coefficients, r *stepRow)
func stepDualAVX(k *coefficients, r *stepRow)
func stepBothAVX(k *coefficients, r *stepRow)
func reflectPrimalAVX(k *coefficients, r *stepRow)
func reflectDualAVX(k *coefficients, r *stepRow)
func reflectBothAVX(k *coefficients, r *stepRow)
func absoluteTermsAVX(k *coefficients, r *termsRow, s *sums)
func quadraticTermsAVX(k *coefficients, r *termsRow, s *sums)
func distanceAVX(k *coefficients, r *distanceRow, s *sums)
