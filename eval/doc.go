// Package eval runs sigcalc code, and is the API for embedding it.
//
//	in := eval.New(stdlib.Math())
//	v, err := in.Eval(ctx, "psi(1 2 1 3)")
//
// An [Interpreter] knows the operators and nothing else; every named function
// is a [Builtin] that a library or the host registers. Values are immutable.
// [AsNumber], [AsPoly] and the methods of [Tensor] convert them to the types of
// package algebra. Failures of a script are of type [*Error], and no panic
// crosses the API.
//
// One interpreter serves one goroutine at a time. Interpreters share no state,
// and any value but a script function may pass between them.
//
// # How code runs
//
// A script is parsed, and then compiled to a tree of expressions and statements
// (compile.go) in which each name is a slot of a frame, a captured variable or a
// global (scope.go). Values travel through that tree in cells (cell.go), which
// hold machine integers and floats directly. Any other value is booked against the
// memory limit by the one cell that owns it (memory.go).
package eval
