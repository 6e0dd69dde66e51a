//go:build !amd64 || purego

package dct

func (a *pass) fastest() passKernel { return a.plain() }
