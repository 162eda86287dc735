// Package circuit records a computation once, so that vector kernels can repeat it on many inputs.
//
// The algebra is generic in its coefficients. Run on [Wire], any of its algorithms
// leaves a list of multiply-adds, with all its index arithmetic done.
package circuit
