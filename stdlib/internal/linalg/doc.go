// Package linalg solves linear systems, and finds determinants, ranks, null spaces and eigenvalues.
//
// Exact entries go through fraction-free elimination. Floats go through LU and QR
// decompositions, after their rows and columns have been brought to one size, so
// that no verdict depends on units. A function that fails stops its meter.
package linalg
