// Package algebra is the exact algebra of words and its dual, the truncated
// tensor algebra, after Hager and Pelizzari, "Expected signatures via partial
// integration, coordinate change and symmetrization".
//
// A [Split] divides the letters 1, 2, … into regular and rough ones. A word
// then reads w0 i1 w1 … ik wk, with regular letters i and rough blocks w.
// Its class [w] forgets the order inside each block, and is represented by the
// word whose blocks are sorted. On classes, the methods of [Poly] are the
// hatted maps of the paper, which [Poly.Lift] intertwines with the plain ones.
//
// [Poly] and [Tensor] are immutable and generic over their coefficients:
// [Number] (exact, symbolic or float) or the bare [Float]. Operations take a
// context, which cancels them and carries the limits of package budget.
// Arithmetic on single coefficients takes the [budget.Meter] of the loop it
// runs in, and reports failure there.
package algebra
