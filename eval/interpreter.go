package eval

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/lang"
)

// Interpreter holds variables, functions and the split between evaluations.
type Interpreter struct {
	builtins map[string]*registered
	globals  *scope
	split    algebra.Split
	symbols  map[string]bool

	limits           Limits
	output, warnings io.Writer
	display          func(context.Context, Value) error
	progress         func(task string, done float64)
	load             func(ctx context.Context, from, path string) (name, text string, err error)

	parser       *lang.Parser
	calls, depth int // counted here, so that a host function that evaluates code is bounded too
}

// New returns an interpreter. It has no functions until an option such as stdlib.Math adds them.
func New(options ...Option) *Interpreter {
	in := &Interpreter{builtins: map[string]*registered{}, globals: newScope(nil), symbols: map[string]bool{},
		output: io.Discard, warnings: os.Stderr, progress: func(string, float64) {}}
	in.display = in.print
	in.Apply(options...)
	return in
}

// Apply changes options between evaluations.
func (in *Interpreter) Apply(options ...Option) { Options(options...)(in) }

func (in *Interpreter) print(ctx context.Context, v Value) error {
	if in.output == io.Discard {
		return nil
	}
	if err := Write(ctx, in.output, v); err != nil {
		return err
	}
	_, err := io.WriteString(in.output, "\n")
	return err
}

// Eval runs code and returns the value of its last statement, or [None] if that
// is not an expression. Earlier top-level expressions print.
func (in *Interpreter) Eval(ctx context.Context, code string) (Value, error) {
	return in.start(ctx, func(r *run) (Value, error) {
		script, err := r.parse("<input>", code)
		if err != nil {
			return nil, err
		}
		return r.topLevel(script.Stmts, true)
	})
}

// Override replaces the first top-level assignment to Name in a script by the
// expression Code. If the script only reads Name, it is assigned at the start.
type Override struct {
	Name, Code string
}

// ErrOverride is the cause of an [Error] that lies in an [Override], not in the script.
var ErrOverride = errors.New("cannot set")

// Run runs a script, and prints the value of each top-level expression.
// The name appears in errors, and imports are relative to it.
func (in *Interpreter) Run(ctx context.Context, name, text string, overrides ...Override) error {
	_, err := in.start(ctx, func(r *run) (Value, error) {
		script, err := r.parse(name, text)
		if err != nil {
			return nil, err
		}
		for _, o := range overrides {
			if err := r.override(script, o); err != nil {
				return nil, err
			}
		}
		r.importing = []string{name}
		return r.topLevel(script.Stmts, false)
	})
	return err
}

// Call calls the function of that name.
func (in *Interpreter) Call(ctx context.Context, name string, args ...Value) (Value, error) {
	return in.start(ctx, func(r *run) (Value, error) {
		f, err := r.lookup(in.globals, name)
		if err != nil {
			return nil, err
		}
		return r.call(lang.Pos{}, f, positional(args))
	})
}

// start runs work under the limits, and turns whatever goes wrong into an *Error.
func (in *Interpreter) start(ctx context.Context, work func(*run) (Value, error)) (v Value, err error) {
	defer func(calls, depth int) {
		in.calls, in.depth = calls, depth
		if problem := recover(); problem != nil {
			v, err = nil, errorAt(lang.Pos{}, "", budget.Recovered(problem))
		}
	}(in.calls, in.depth)

	m := budget.Start(budget.With(ctx, budget.Limits{Memory: in.limits.Memory, Digits: in.limits.Digits, Threads: in.limits.Threads}))
	// Even with the memory full, a script must be able to clear a variable.
	m.Reserve("the variables", max(0, min(float64(in.globals.bytes), float64(m.Limits().Memory-4096))))
	if v, err = work(&run{Interpreter: in, m: m, warned: map[lang.Pos]string{}}); err != nil {
		return nil, errorAt(lang.Pos{}, "", err)
	}
	return v, nil
}

// Set assigns a global variable.
func (in *Interpreter) Set(name string, v Value) error {
	if !lang.IsName(name) || v == nil {
		return fmt.Errorf("cannot set %q: it needs a valid name and a value", name)
	}
	in.globals.set(name, v)
	return nil
}

// Get returns a global variable.
func (in *Interpreter) Get(name string) (Value, bool) {
	b, ok := in.globals.vars[name]
	return b.value, ok
}

// Names returns the names of all global variables and builtins, sorted.
func (in *Interpreter) Names() []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(in.globals.vars)), maps.Keys(in.builtins))
	slices.Sort(names)
	return slices.Compact(names)
}

// Split returns the split that the last regular statement set.
func (in *Interpreter) Split() algebra.Split { return in.split }

// Register adds functions, and replaces those of the same name.
func (in *Interpreter) Register(builtins ...Builtin) {
	for _, b := range builtins {
		in.builtins[b.Name] = &registered{Builtin: b, order: len(in.builtins)}
	}
}

// Builtins returns the registered functions in the order of their registration.
func (in *Interpreter) Builtins() []Builtin {
	entries := slices.SortedFunc(maps.Values(in.builtins), func(a, b *registered) int {
		return cmp.Or(cmp.Compare(a.order, b.order), cmp.Compare(a.Name, b.Name))
	})
	builtins := make([]Builtin, len(entries))
	for i, entry := range entries {
		builtins[i] = entry.Builtin
	}
	return builtins
}
