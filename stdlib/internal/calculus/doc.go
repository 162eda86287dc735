// Package calculus finds roots, integrals and minima of functions of floats, and says when it has not.
//
// Every test for stopping is relative, so that the units of a function and of its
// argument decide nothing. A function that fails stops the meter, and results are then void.
package calculus

// epsilon is the distance from 1 to the next float.
const epsilon = 0x1p-52
