// Package horner extends a signature by straight segments, S ← S ⊗ exp(Δ), with Horner's rule:
//
//	h(w, r) = S[w] + Σ h(v, r + 1) Δ[a] / (r + 1)   over all ways to write w = v a,
//
// where h(∅, ·) = 1 and the new S[w] is h(w, 0). A word has one such way, and a
// class one for each distinct letter of its last block.
//
// A [Program] lists these steps for any set of words and runs on any
// coefficients. For floats, [Lanes] runs eight paths at once in vector
// registers, several segments in each pass, with a faster kernel for the
// full tensor. [Branches] fills the lanes with parts of fewer signatures.
// [Circuits] then maps eight signatures at once, and [Logarithms] one at a time.
// A [Differentiator] runs the rule backwards.
package horner
