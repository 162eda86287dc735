// Package dense has immutable vectors and matrices, stored flat, and their arithmetic.
//
// A function that fails stops its meter, and its result is void. It books what it
// allocates, and the caller gives that back by releasing the meter.
package dense
