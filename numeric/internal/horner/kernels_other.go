//go:build !amd64 || purego

package horner

func availableKernels() []kernels { return []kernels{goKernels()} }
