// Package expected computes expected signatures of an augmented process (A, X).
//
// The augmentation A takes the regular letters of the split, and the components
// of X the smallest other letters. Each coordinate goes by the best route that
// serves it: a closed form for fractional processes, a linear system for
// polynomial diffusions, or quadrature. A request that no route serves is an
// error that says what would work. docs/methods.md has the details.
package expected
