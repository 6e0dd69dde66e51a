//go:build !purego

package tv

import "gapscope/internal/numeric/kernel"

func fastest() kernels {
	if !kernel.HasAVX() {
		return plainKernels()
	}
	return kernels{
		step: [rules]sweeps{
			fitted:         {stepPrimalAVX, stepDualAVX, stepBothAVX},
			fittedWithGaps: {stepPrimalGapsAVX, stepDualAVX, stepBothGapsAVX},
			pulled:         {stepPrimalPulledAVX, stepDualAVX, stepBothPulledAVX},
			masked:         {stepPrimalMaskedAVX, stepDualAVX, stepBothMaskedAVX},
		},
		reflect: [rules]sweeps{
			fitted:         {reflectPrimalAVX, reflectDualAVX, reflectBothAVX},
			fittedWithGaps: {reflectPrimalGapsAVX, reflectDualAVX, reflectBothGapsAVX},
			pulled:         {reflectPrimalPulledAVX, reflectDualAVX, reflectBothPulledAVX},
		},
		prices:         stepPricesAVX,
		reflectPrices:  reflectPricesAVX,
		pulledTerms:    pulledTermsAVX,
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
func stepPrimalGapsAVX(k *coefficients, r *stepRow)
func stepBothGapsAVX(k *coefficients, r *stepRow)
func reflectPrimalGapsAVX(k *coefficients, r *stepRow)
func reflectBothGapsAVX(k *coefficients, r *stepRow)
func stepPrimalPulledAVX(k *coefficients, r *stepRow)
func stepBothPulledAVX(k *coefficients, r *stepRow)
func reflectPrimalPulledAVX(k *coefficients, r *stepRow)
func reflectBothPulledAVX(k *coefficients, r *stepRow)
func stepPrimalMaskedAVX(k *coefficients, r *stepRow)
func stepBothMaskedAVX(k *coefficients, r *stepRow)
func stepPricesAVX(k *coefficients, r *priceRow)
func reflectPricesAVX(k *coefficients, r *priceRow)
func pulledTermsAVX(k *coefficients, r *termsRow, s *sums)
func absoluteTermsAVX(k *coefficients, r *termsRow, s *sums)
func quadraticTermsAVX(k *coefficients, r *termsRow, s *sums)
func distanceAVX(k *coefficients, r *distanceRow, s *sums)
