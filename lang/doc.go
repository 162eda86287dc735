// Package lang turns sigcalc source text into a syntax tree with positions.
//
// A scanner decides what needs context (which line ends close a statement,
// which integers form a word) and bounds the nesting. The participle grammar
// then needs no lookahead, and reads each expression as a flat run of operands,
// which a last pass groups by precedence.
package lang
