// Package budget bounds the memory, threads and time of a computation.
//
// [Limits] travel in a context, so every function of the algebra and numeric
// packages that takes a context obeys them. A context without limits gets the
// defaults. A long computation opens a [Meter], reserves memory before it
// allocates, and polls the meter in its loops.
package budget
