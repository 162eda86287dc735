package eval

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/lang"
)

// function is a function written in the language.
type function struct {
	*lang.Func
	closure *scope
	// retained is the memory of the calls that have ended and that only this function keeps alive.
	retained int
}

func (r *run) newFunction(s *scope, e *lang.Func) *function {
	f := &function{Func: e, closure: s, retained: 128}
	for ; s != nil && s != r.globals; s = s.parent {
		if s.captured = true; s.vars == nil {
			f.retained += bytesOf(s.loopValue)
		}
	}
	return f
}

func (f *function) name() string { return cmp.Or(f.Name, "fn") }
func (f *function) Bytes() int   { return f.retained }
func (*function) Type() string   { return "function" }

func (f *function) String() string {
	names := make([]string, len(f.Params))
	for i, p := range f.Params {
		if names[i] = p.Name; p.Value != nil {
			names[i] += "=…"
		}
	}
	return strings.TrimSpace("fn "+f.Name) + "(" + strings.Join(names, ", ") + ")"
}

// argument is a value passed in a call; name is empty if it goes by position.
type argument struct {
	pos   lang.Pos
	name  string
	value Value
}

func positional(values []Value) []argument {
	args := make([]argument, len(values))
	for i, v := range values {
		args[i].value = v
	}
	return args
}

func (r *run) evalCall(s *scope, e *lang.Call) (Value, error) {
	callee, err := r.eval(s, e.Callee)
	if err != nil {
		return nil, err
	}
	if _, err := AsFunction(callee); err != nil {
		hint := "a product is written with *, as in x*(1 2)"
		if name, ok := e.Callee.(*lang.Name); ok && r.builtins[name.Name] != nil && r.builtins[name.Name].Constant == nil {
			hint = "the variable " + name.Name + " hides the function of that name; give it another name"
		}
		return nil, Hint(fmt.Errorf("%s cannot be called", withArticle(callee.Type())), hint)
	}
	args := make([]argument, len(e.Args))
	for i, arg := range e.Args {
		v, err := r.eval(s, arg.Value)
		if err != nil {
			return nil, err
		}
		args[i] = argument{arg.Pos, arg.Name, v}
	}
	return r.call(e.Pos, callee, args)
}

func (r *run) enterCall() error {
	if limit := cmp.Or(r.limits.CallDepth, DefaultCallDepth); r.calls >= limit {
		return Hint(limitError("call depth", "the recursion passes the call depth limit of %d", limit), "is a base case missing?")
	}
	r.calls++
	return nil
}

func (r *run) call(at lang.Pos, callee Value, args []argument) (v Value, err error) {
	if err := r.enterCall(); err != nil {
		return nil, errorAt(at, "", err)
	}
	switch f := callee.(type) {
	case *function:
		v, err = r.callFunction(at, f, args)
	case *Builtin:
		v, err = r.callBuiltin(at, f, args)
	default:
		err = Mismatch("a function", callee)
	}
	r.calls--
	return v, err
}

func (r *run) callFunction(at lang.Pos, f *function, args []argument) (Value, error) {
	sig := signature{name: f.name(), params: make([]param, len(f.Params))}
	for i, p := range f.Params {
		sig.params[i] = param{name: p.Name, optional: p.Value != nil}
	}
	bound, _, err := sig.bind(at, args)
	if err != nil {
		return nil, err
	}
	held, split := r.m.Held(), r.split
	frame := newScope(f.closure)
	v, err := r.runBody(frame, f, bound)
	r.m.ReleaseTo(held)
	r.split = split // a regular statement holds to the end of its function
	if err != nil {
		e := errorAt(at, "", err)
		e.Stack = append(e.Stack, Frame{f.name(), at})
		return nil, e
	}
	if frame.captured {
		v = retaining(v, frame.bytes)
	}
	return v, nil
}

func (r *run) runBody(frame *scope, f *function, bound []argument) (Value, error) {
	for i, p := range f.Params {
		v := bound[i].value
		if v == nil {
			var err error
			if v, err = r.eval(frame, p.Value); err != nil {
				return nil, err
			}
		}
		frame.set(p.Name, v) // the caller has booked it
	}
	jump, v, err := r.block(frame, f.Body)
	if jump == "" {
		v = None{}
	}
	return v, err
}

// retaining adds to the size of a result whose functions may keep the variables of a call alive.
func retaining(v Value, bytes int) Value {
	if !holdsFunction(v) {
		return v
	}
	switch v := v.(type) {
	case *function:
		return &function{v.Func, v.closure, v.retained + bytes}
	case List:
		v.bytes += bytes
		return v
	case Record:
		v.values.bytes += bytes
		return v
	}
	return v
}

func holdsFunction(v Value) bool {
	switch v := v.(type) {
	case *function:
		return true
	case List:
		return slices.ContainsFunc(v.items, holdsFunction)
	case Record:
		return holdsFunction(v.values)
	}
	return false
}
