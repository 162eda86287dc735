// Package wordmap has linear maps and products of polynomials in words: substitution
// of letters, the Eulerian idempotent, the quasi-shuffle and Hoffman's isomorphism.
//
// Its functions take words, not classes. They book their work on a meter. A failure
// stops the meter, and the result is then void.
package wordmap
