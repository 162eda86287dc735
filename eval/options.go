package eval

import (
	"context"
	"io"
)

// Option configures an interpreter.
type Option func(*Interpreter)

// Options bundles options into one.
func Options(options ...Option) Option {
	return func(in *Interpreter) {
		for _, option := range options {
			option(in)
		}
	}
}

// Builtins registers functions.
func Builtins(builtins ...Builtin) Option {
	return func(in *Interpreter) { in.Register(builtins...) }
}

// Output sets where print and top-level expressions write. By default they write nowhere.
func Output(w io.Writer) Option { return func(in *Interpreter) { in.output = w } }

// Display replaces the printing of top-level expressions.
func Display(show func(context.Context, Value) error) Option {
	return func(in *Interpreter) { in.display = show }
}

// Warnings sets where warnings go, such as that of a missed tolerance. The default is standard error.
func Warnings(w io.Writer) Option { return func(in *Interpreter) { in.warnings = w } }

// Progress sets a function that hears how far a long task is, from 0 to 1. Any goroutine may call it.
func Progress(report func(task string, done float64)) Option {
	return func(in *Interpreter) { in.progress = report }
}

// Imports allows the import statement. Given the importing script's name and
// the path as written, load returns a name that identifies the file, and its text.
func Imports(load func(ctx context.Context, from, path string) (name, text string, err error)) Option {
	return func(in *Interpreter) { in.load = load }
}

// Restorer lets scripts load the saved values of one kind. Given the content that a [Savable]
// value gave, restore returns the value. The content comes from a file, so it must be checked.
func Restorer(kind string, restore func(content Value) (Value, error)) Option {
	return func(in *Interpreter) { in.restorers[kind] = restore }
}

// Defaults for the zero fields of [Limits]; those for memory and digits are in package budget.
const (
	DefaultSourceBytes = 8 << 20
	DefaultCallDepth   = 10_000
)

// Limits bounds what a script may use. A zero field takes its default. Time is bounded by the context.
type Limits struct {
	// Memory is the bytes that variables, intermediate results and working storage may take.
	Memory int64
	// Digits is the most decimal digits in one exact number.
	Digits int
	// Threads is the number of workers in numeric work.
	Threads int
	// SourceBytes is the size of the longest script.
	SourceBytes int
	// CallDepth is the most calls and imports under way at once.
	CallDepth int
}

// WithLimits sets the limits.
func WithLimits(limits Limits) Option { return func(in *Interpreter) { in.limits = limits } }
