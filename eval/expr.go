package eval

import (
	"errors"
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/lang"
)

// maxDepth bounds the Go stack, whatever the call depth limit.
const maxDepth = 100_000

func (r *run) descend() error {
	if r.depth++; r.depth > maxDepth {
		return limitError("call depth", "calls and expressions are nested deeper than the depth limit of %d", maxDepth)
	}
	return r.m.Err()
}

// eval returns the value of an expression, booked on the meter unless a variable holds it.
func (r *run) eval(s *scope, e lang.Expr) (v Value, err error) {
	if name, ok := e.(*lang.Name); ok {
		v, err = r.lookup(s, name.Name)
	} else {
		held := r.m.Held()
		if err = r.descend(); err == nil {
			v, err = r.compute(s, e)
		}
		if r.depth--; err == nil {
			r.m.ReleaseTo(held)
			err = r.admit(v)
		}
	}
	if err != nil {
		return nil, errorAt(e.Position(), "", err)
	}
	return v, nil
}

// admit books a new value, and refuses one so deep that printing it could overflow the stack.
func (r *run) admit(v Value) error {
	if depthOf(v) > lang.MaxNesting {
		return limitError("nesting", "this value is nested deeper than the nesting limit of %d", lang.MaxNesting)
	}
	r.m.Reserve("this value", float64(bytesOf(v)))
	return r.m.Err()
}

func (r *run) evalAll(s *scope, exprs ...lang.Expr) ([]Value, error) {
	values := make([]Value, len(exprs))
	for i, e := range exprs {
		var err error
		if values[i], err = r.eval(s, e); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func (r *run) compute(s *scope, e lang.Expr) (Value, error) {
	switch e := e.(type) {
	case *lang.Number:
		return r.literal(e), nil
	case *lang.Word:
		return NewWord(algebra.NewWord(e.Letters...)), nil
	case *lang.String:
		return String(e.Text), nil
	case *lang.Bool:
		return Bool(e.Value), nil
	case *lang.Chain:
		return r.chain(s, e)
	case *lang.Call:
		return r.evalCall(s, e)
	case *lang.List:
		items, err := r.evalAll(s, e.Items...)
		return NewList(items...), err
	case *lang.Comprehension:
		var items []Value
		err := r.comprehend(s, e.Item, e.Clauses, &items)
		return NewList(items...), err
	case *lang.Func:
		return r.newFunction(s, e), nil
	case *lang.Unary:
		return r.apply(s, func(v []Value) (Value, error) { return r.unary(e.Op, v[0]) }, e.Operand)
	case *lang.Index:
		return r.apply(s, func(v []Value) (Value, error) { return r.index(v[0], v[1]) }, e.Operand, e.Index)
	case *lang.Field:
		return r.apply(s, func(v []Value) (Value, error) { return field(v[0], e.Name) }, e.Operand)
	case *lang.Quotient:
		return r.apply(s, func(v []Value) (Value, error) { return r.quotient(v[0]) }, e.Operand)
	case *lang.Pairing:
		return r.apply(s, func(v []Value) (Value, error) { return r.binary("⟨⟩", v[0], v[1]) }, e.Left, e.Right)
	}
	return nil, errors.New("internal error: unknown kind of expression")
}

func (r *run) apply(s *scope, op func([]Value) (Value, error), operands ...lang.Expr) (Value, error) {
	values, err := r.evalAll(s, operands...)
	if err != nil {
		return nil, err
	}
	return op(values)
}

func (r *run) literal(e *lang.Number) Number {
	n := algebra.Int(e.Coefficient.Int64())
	if !e.Coefficient.IsInt64() && r.m.FitsBits(float64(e.Coefficient.BitLen())) {
		n = algebra.FromInt(e.Coefficient)
	}
	if e.Exponent != 0 && !n.IsZero() {
		n = n.Mul(r.m, algebra.Int(10).Pow(r.m, algebra.Int(int64(e.Exponent))))
	}
	return Number{value: n, written: e.Integer}
}

func (r *run) chain(s *scope, e *lang.Chain) (Value, error) {
	if op := e.Links[0].Op; op == "and" || op == "or" {
		truth, err := r.holds(s, e.First)
		for i := 0; i < len(e.Links) && err == nil && truth == (op == "and"); i++ {
			truth, err = r.holds(s, e.Links[i].Operand)
		}
		return Bool(truth), err
	}
	held := r.m.Held()
	first, err := r.eval(s, e.First)
	if err != nil {
		return nil, err
	}
	total := accumulator{run: r, value: first, held: held}
	for _, link := range e.Links {
		operand, err := r.eval(s, link.Operand)
		if err != nil {
			return nil, err
		}
		if err := total.apply(link.Op, operand); err != nil {
			return nil, errorAt(link.Pos, "", err)
		}
	}
	return total.result()
}

func (r *run) comprehend(s *scope, item lang.Expr, clauses []lang.Clause, items *[]Value) error {
	if len(clauses) == 0 {
		v, err := r.evalReleased(s, item)
		if err != nil {
			return err
		}
		*items = budget.Append(r.m, *items, v)
		return r.admit(v)
	}
	clause := clauses[0]
	if clause.Name == "" {
		if kept, err := r.holds(s, clause.Value); !kept {
			return err
		}
		return r.comprehend(s, item, clauses[1:], items)
	}
	held := r.m.Held()
	source, err := r.sequence(s, clause.Value, false)
	booked := r.m.Held() - held
	if err == nil && len(clauses) == 1 {
		*items = budget.Grow(r.m, *items, source.Len())
	}
	for i := 0; err == nil && i < source.Len(); i++ {
		if err = r.descend(); err == nil {
			err = r.comprehend(s.inLoop(clause.Name, source.At(i)), item, clauses[1:], items)
		}
		r.depth--
	}
	r.m.ReleaseTo(r.m.Held() - booked)
	return err
}

func field(v Value, name string) (Value, error) {
	record, ok := v.(Record)
	if !ok {
		return nil, fmt.Errorf("%s has no field %s", withArticle(v.Type()), name)
	}
	return record.Get(name)
}
