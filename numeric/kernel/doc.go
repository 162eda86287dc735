// Package kernel computes signature kernels, Σ ⟨w, Sig x⟩⟨w, Sig y⟩ over the words w, and the two-sample test that they give.
//
// Exact points give an exact kernel if it is truncated and not lifted. All other kernels are floats with
// an estimate of their error, and those that cancel too much are computed again in double-doubles.
package kernel
