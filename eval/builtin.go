package eval

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/lang"
)

// Builtin is the one record of a named function. It drives the checks of
// arguments, help, completion and the reference page.
type Builtin struct {
	Name string
	// Params lists the parameters as a script would: `p, level=4, coords="psi", dim=`.
	// A default is a number, a string, true or false; with nothing after "=" the
	// parameter is merely optional. `items...` takes any further arguments by
	// position, and `name=...` any further keywords.
	Params string
	// Group is the heading under which help lists the function.
	Group string
	Help  string
	// Example is a line of code, and Result what it prints.
	Example, Result string

	// Func computes the result. Exactly one of Func, Source and Constant is set.
	Func func(*Call) (Value, error)
	// Source is a script that defines the function. It is run at the first call,
	// and sees the builtins but not the user's variables.
	Source string
	// Constant makes the name a value instead of a function.
	Constant Value
	// Bare makes the name alone, as a top-level expression, a call without arguments.
	Bare bool
}

func (b *Builtin) String() string {
	if b.Constant != nil {
		return b.Name
	}
	return b.Name + "(" + b.Params + ")"
}

// Type returns "function".
func (*Builtin) Type() string { return "function" }

// Keywords returns the names of the parameters.
func (b *Builtin) Keywords() []string { return parseSignature(b).names() }

// registered is a builtin with what one interpreter has worked out about it.
type registered struct {
	Builtin
	order     int
	signature *signature
	compiled  Value
}

func (r *run) callBuiltin(at lang.Pos, b *Builtin, args []argument) (Value, error) {
	entry := r.builtins[b.Name]
	if entry == nil || &entry.Builtin != b {
		entry = &registered{Builtin: *b} // a function that a builtin returned
	}
	if entry.signature == nil {
		entry.signature = new(parseSignature(b))
	}
	bound, extra, err := entry.signature.bind(at, args)
	if err != nil {
		return nil, err
	}
	if b.Func == nil {
		return r.callSource(at, entry, args)
	}
	c := &Call{run: r, at: at, signature: entry.signature, bound: bound, extra: extra}
	v, err := c.protect(func() (Value, error) {
		for _, arg := range args {
			if err := r.checkSplit(arg.value); err != nil {
				return nil, err
			}
		}
		return b.Func(c)
	})
	if err != nil {
		return nil, errorAt(at, b.Name+": ", err)
	}
	return v, nil
}

// protect runs host code under a meter of its own, so that its failure is its own too.
func (c *Call) protect(work func() (Value, error)) (v Value, err error) {
	c.meter = budget.Start(c.run.m.Context())
	defer func(calls, depth int) {
		problem := recover()
		c.run.calls, c.run.depth = calls, depth
		c.meter.Release()
		switch {
		case c.meter.Stopped():
			v, err = nil, c.meter.Err()
		case problem != nil:
			v, err = nil, budget.Recovered(problem)
		case err == nil:
			v, err = c.run.settle(v)
		}
	}(c.run.calls, c.run.depth)
	return work()
}

// callSource calls a builtin that is written in the language. An error in it is reported at the user's call.
func (r *run) callSource(at lang.Pos, entry *registered, args []argument) (Value, error) {
	file := "<" + entry.Name + ">"
	if entry.compiled == nil {
		script, err := r.parse(file, entry.Source)
		if err != nil {
			return nil, err
		}
		library := newScope(nil)
		if _, _, err := r.block(library, script.Stmts); err != nil {
			return nil, err
		}
		if entry.compiled = library.vars[entry.Name].value; entry.compiled == nil {
			return nil, fmt.Errorf("the source of %s does not define it", entry.Name)
		}
	}
	v, err := r.call(at, entry.compiled, args)
	var e *Error
	if errors.As(err, &e) && e.Pos.File() == file {
		e.Pos, e.Message = at, entry.Name+": "+e.Message
		e.Stack = slices.DeleteFunc(e.Stack, func(f Frame) bool { return f.Pos.File() == file || f.Pos == at })
	}
	return v, err
}
