//go:build !purego

package dct

import "gapscope/internal/numeric/kernel"

// fastest returns an assembly kernel if the pass can take its entries in pairs.
func (a *pass) fastest() passKernel {
	switch {
	case !kernel.HasAVX():
	case a.stride == 1 && a.radix == 4 && a.count%2 == 0:
		return firstPass4AVX
	case a.stride%2 == 0 && a.radix <= 5:
		return [...]passKernel{2: pass2AVX, 3: pass3AVX, 4: pass4AVX, 5: pass5AVX}[a.radix]
	}
	return a.plain()
}

func firstPass4AVX(a *pass, dst, src []complex128)
func pass2AVX(a *pass, dst, src []complex128)
func pass3AVX(a *pass, dst, src []complex128)
func pass4AVX(a *pass, dst, src []complex128)
func pass5AVX(a *pass, dst, src []complex128)
