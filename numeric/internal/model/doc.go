// Package model implements the stochastic processes: their correlators, in
// batches for quadrature, and their sample paths.
//
// Every process is a [Model]. What else it can do for a route, it offers through
// the small interfaces of abilities.go.
package model
