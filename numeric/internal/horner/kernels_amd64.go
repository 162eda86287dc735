//go:build !purego

package horner

import "golang.org/x/sys/cpu"

//go:generate go run -C gen . -out ../vector_amd64.s -stubs ../vector_amd64.go -pkg horner

// availableKernels returns those that this processor runs, the fastest last.
func availableKernels() []kernels {
	all := []kernels{goKernels()}
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return all
	}
	all = append(all, kernels{
		name: "AVX2", gather: gatherAVX2, inner: innerAVX2, scale: scaleAVX2, steps: stepsAVX2,
		strips: [...]tileKernel{nil, tile1x1AVX2, tile1x2AVX2, tile1x3AVX2, tile1x4AVX2,
			tile1x5AVX2, tile1x6AVX2, tile1x7AVX2, tile1x8AVX2},
		squares: [5]tileKernel{2: tile2x2AVX2, 3: tile3x3AVX2},
	})
	if !cpu.X86.HasAVX512F {
		return all
	}
	return append(all, kernels{
		name: "AVX-512", gather: gatherAVX2, inner: innerAVX512, scale: scaleAVX512, steps: stepsAVX512,
		strips: [...]tileKernel{nil, tile1x1AVX512, tile1x2AVX512, tile1x3AVX512, tile1x4AVX512,
			tile1x5AVX512, tile1x6AVX512, tile1x7AVX512, tile1x8AVX512},
		squares: [5]tileKernel{2: tile2x2AVX512, 3: tile3x3AVX512, 4: tile4x4AVX512},
	})
}
