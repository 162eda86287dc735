// Package panels cuts an interval of time into panels on which a user's functions hide
// nothing from quadrature. Two rules that agree prove nothing if both step over a bump.
//
// A function is first cut where its comparisons switch. Each piece is then halved into cells
// on which a polynomial matches it, also at witnesses: times that a traced function names, or
// a dense irregular probe. Last, cells are joined for as long as a tanh-sinh rule copes.
package panels
