// Package values holds the kinds of value that the standard library adds to the
// evaluator's, and the conversions of arguments that its parts share.
package values
