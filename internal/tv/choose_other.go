package tv

func fastest() kernels { return plainKernels() }
