// Package control solves linear-quadratic problems over signature controls,
// gives the true optimum of the tracking problem, and inverts the moment problem.
package control
