// Package model implements the stochastic processes: their correlators, in
// batches for quadrature, and their sample paths.
package model
