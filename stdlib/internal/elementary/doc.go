// Package elementary holds the float versions of the language's functions of
// numbers. Over the whole range of floats, each is within a few units in the
// last place of the true value. Like the functions of package math, they give
// NaN outside their domain and an infinity on overflow.
//
// Each function calls its namesake in package math where that is accurate, and
// says where it is not.
package elementary
