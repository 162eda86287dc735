// Package process defines the stochastic processes whose expected signatures
// package expected computes, and samples their paths.
//
// Parameters are [algebra.Number], so they may be exact, floats or formulas.
// A range is checked unless the parameter has symbols.
package process
