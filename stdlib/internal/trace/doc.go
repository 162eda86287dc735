// Package trace compiles a script function of numbers to float code, which can also
// differentiate itself, take steps too short for floats, and find its own features.
//
// It calls the function on stand-ins that record the arithmetic done to them,
// so helpers, loops and constants need no support of their own. At a comparison
// it takes both ways, in separate calls.
package trace
