//go:build !linux

package kernel

// NewVector returns n zeros.
func NewVector(n int) []float64 { return make([]float64, n) }

// OnHugePages returns v.
func OnHugePages(v []float64) []float64 { return v }
