package eval

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/lang"
)

// Call is what a builtin sees of one call: its arguments and the interpreter.
// It is valid until the builtin returns, and for one goroutine at a time.
type Call struct {
	run          *run
	at           lang.Pos
	meter        *budget.Meter
	signature    *signature
	bound, extra []argument
}

// Arg converts the argument of a parameter, or its default, with a function such as [AsPoly].
// If an optional argument is absent it returns the zero value. If the conversion
// fails, so does the call: check [Call.Err] once after reading all arguments.
func Arg[T any](c *Call, name string, convert func(Value) (T, error)) T {
	var result T
	v := c.Value(name)
	if v == nil || c.meter.Stopped() {
		return result
	}
	result, err := convert(v)
	if err != nil {
		at := c.bound[c.signature.index(name)].pos
		if !at.IsValid() {
			at = c.at
		}
		prefix := c.signature.name + ": "
		if len(c.bound) > 1 {
			prefix += name + ": "
		}
		c.meter.Fail(errorAt(at, prefix, err))
	}
	return result
}

// Value returns the argument of a parameter, its default, or nil.
func (c *Call) Value(name string) Value {
	switch i := c.signature.index(name); {
	case i < 0:
		return nil
	case c.bound[i].value != nil:
		return c.bound[i].value
	default:
		return c.signature.params[i].fallback
	}
}

// Given reports whether the caller passed an argument for a parameter.
func (c *Call) Given(name string) bool {
	i := c.signature.index(name)
	return i >= 0 && c.bound[i].value != nil
}

// Rest returns the arguments that `items...` took.
func (c *Call) Rest() []Value {
	var values []Value
	for _, arg := range c.extra {
		if arg.name == "" {
			values = append(values, arg.value)
		}
	}
	return values
}

// Keywords returns the arguments that `name=...` took.
func (c *Call) Keywords() []Field {
	var fields []Field
	for _, arg := range c.extra {
		if arg.name != "" {
			fields = append(fields, Field{arg.name, arg.value})
		}
	}
	return fields
}

// Err returns the first failure of a conversion or of the meter, or nil.
func (c *Call) Err() error { return c.meter.Err() }

// Context returns the context of the evaluation, with its limits.
func (c *Call) Context() context.Context { return c.meter.Context() }

// Meter returns the meter of this call. If it stops, the call fails, whatever the builtin returns.
func (c *Call) Meter() *budget.Meter { return c.meter }

// Split returns the current split.
func (c *Call) Split() algebra.Split { return c.run.split }

// Builtins returns the functions of the interpreter.
func (c *Call) Builtins() []Builtin { return c.run.Builtins() }

// IsSymbol reports whether a symbol statement has declared the name.
func (c *Call) IsSymbol(name string) bool { return c.run.symbols[name] }

// Output returns the writer for printed text.
func (c *Call) Output() io.Writer { return budget.Writer(c.Context(), c.run.output) }

// Warn reports something that the user should know but that is not an error.
// A call in a loop does not repeat its last warning.
func (c *Call) Warn(message string) {
	if c.run.warned[c.at] == message && c.at.IsValid() {
		return
	}
	c.run.warned[c.at] = message
	prefix := ""
	if c.at.IsValid() {
		prefix = c.at.String() + ": "
	}
	fmt.Fprintf(c.run.warnings, "%swarning: %s: %s\n", prefix, c.signature.name, message)
}

// Progress reports how far a long task is, from 0 to 1. Any goroutine may call it.
func (c *Call) Progress(task string, done float64) { c.run.progress(task, done) }

// Apply calls a function with positional arguments.
func (c *Call) Apply(f Value, args ...Value) (Value, error) {
	return c.nested(func(r *run) (Value, error) { return r.call(c.at, f, positional(args)) })
}

// Fold combines values from the left with an operator, such as "+", "⧢" or "==". The pairing is "⟨⟩".
func (c *Call) Fold(op string, first Value, others ...Value) (Value, error) {
	if !slices.Contains([]string{"+", "-", "*", "/", "%", "^", "⊗", "⧢", "•", "⟨⟩", "..", "==", "!=", "<", "<=", ">", ">="}, op) {
		return nil, fmt.Errorf("unknown operator %q", op)
	}
	return c.nested(func(r *run) (Value, error) {
		total := accumulator{run: r, value: first}
		for _, v := range others {
			if err := total.apply(op, v); err != nil {
				return nil, err
			}
		}
		return total.result()
	})
}

// nested evaluates under a new meter, so that the builtin may recover from a failure.
func (c *Call) nested(work func(*run) (Value, error)) (Value, error) {
	if err := c.Err(); err != nil {
		return nil, err
	}
	r := &run{Interpreter: c.run.Interpreter, m: budget.Start(c.Context()), warned: c.run.warned}
	defer r.m.Release()
	v, err := work(r)
	if err == nil {
		err = r.m.Err()
	}
	return v, err
}
