// Package repl is sigcalc on a terminal: the prompt with its history and
// completion, coloured and shortened values, and the progress of long work.
package repl
