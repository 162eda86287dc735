// Package tanhsinh has a sequence of quadrature rules that converge fast in spite
// of singularities at the ends, and estimates their error.
package tanhsinh
