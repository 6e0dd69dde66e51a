//go:build !amd64 || purego

package blur

func fastest() kernels { return kernels{downPlain, alongPlain} }
