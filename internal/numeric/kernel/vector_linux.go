package kernel

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// hugePage is the number of float64s in a transparent huge page.
const hugePage = 2 << 20 / 8

// NewVector returns n zeros. A long vector asks for huge pages: first touching
// an image's arrays page by page can cost as much as a hundred iterations.
func NewVector(n int) []float64 {
	if n < hugePage {
		return make([]float64, n)
	}
	storage := make([]float64, n+hugePage)
	// skip is the number of entries up to the next boundary of a huge page.
	skip := -int(uintptr(unsafe.Pointer(&storage[0]))/8) & (hugePage - 1)
	return OnHugePages(storage[skip : skip+n : skip+n])
}

// OnHugePages asks for huge pages under a new vector, where whole ones fit, and returns it.
func OnHugePages(v []float64) []float64 {
	if len(v) >= hugePage {
		// The advice may be refused, and the vector is as good without it.
		_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&v[0])), 8*len(v)), unix.MADV_HUGEPAGE)
	}
	return v
}
