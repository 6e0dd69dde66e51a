//go:build !amd64 || purego

package tv

func fastest() kernels { return plainKernels() }
