// Package path computes signatures of piecewise-linear and polynomial paths.
//
// Channel i of a path is the letter i. Exact points give exact signatures;
// [algebra.Float] points run on vector kernels and all threads.
package path
