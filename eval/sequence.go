package eval

import (
	"errors"
	"fmt"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/lang"
)

// span is a range that a loop walks without building it.
type span struct {
	first, count int
	written      bool
}

func (s span) Len() int { return s.count }
func (s span) At(i int) Value {
	return Number{value: algebra.Int(int64(s.first + i)), written: s.written}
}
func (s span) String() string { return fmt.Sprintf("%d..%d", s.first, s.first+s.count-1) }
func (span) Type() string     { return "list" }

// newSpan counts on from its first end, and its items can be letters if that one can.
func newSpan(from, to Value) (span, error) {
	first, err := AsInt(from)
	if err != nil {
		return span{}, fmt.Errorf("the start of a range: %w", err)
	}
	last, err := AsInt(to)
	if err != nil {
		return span{}, fmt.Errorf("the end of a range: %w", err)
	}
	return span{first, max(0, last-first+1), from.(Number).written}, nil
}

func (r *run) fitsAsList(s span) error {
	r.m.Fits(fmt.Sprintf("a list of %d items", s.count), float64(s.count)*valueBytes)
	return r.m.Err()
}

func (r *run) rangeList(from, to Value) (Value, error) {
	s, err := newSpan(from, to)
	if err == nil {
		err = r.fitsAsList(s)
	}
	if err != nil {
		return nil, err
	}
	items := budget.Make[Value](r.m, s.count)
	for i := range items {
		if items[i] = s.At(i); r.m.Stopped() {
			return nil, r.m.Err()
		}
	}
	return List{items, footprint{s.count * valueBytes, 1}}, r.m.Err()
}

// sequence evaluates what a loop runs over. Only a statement may walk a range too long to be a list.
func (r *run) sequence(s *scope, e lang.Expr, unbounded bool) (items Sequence, err error) {
	if chain, ok := e.(*lang.Chain); ok && chain.Links[0].Op == ".." {
		var ends []Value
		var walk span
		if ends, err = r.evalAll(s, chain.First, chain.Links[0].Operand); err == nil {
			walk, err = newSpan(ends[0], ends[1])
		}
		if items = walk; err == nil && !unbounded {
			err = r.fitsAsList(walk)
		}
	} else {
		var v Value
		if v, err = r.eval(s, e); err == nil {
			items, err = AsSequence(v)
		}
	}
	if err != nil {
		return nil, errorAt(e.Position(), "", err)
	}
	return items, nil
}

// index returns one item, or the list of items at a list of indices.
func (r *run) index(v, at Value) (Value, error) {
	items, err := AsSequence(v)
	if err != nil {
		if v.Type() == "polynomial" || v.Type() == "tensor" {
			return nil, Hint(errors.New(withArticle(v.Type())+" cannot be indexed"),
				"read a coefficient with pair(w, x), and list the parts with terms(p) or letters(w)")
		}
		return nil, err
	}
	if indices, ok := at.(List); ok {
		picked := make([]Value, indices.Len())
		for i, index := range indices.items {
			if picked[i], err = r.index(v, index); err != nil {
				return nil, err
			}
			if err := r.admit(picked[i]); err != nil {
				return nil, err
			}
		}
		return NewList(picked...), nil
	}
	i, err := AsInt(at)
	switch {
	case err != nil:
		return nil, err
	case i < 1:
		return nil, Hint(fmt.Errorf("there is no index %d: indices start at 1", i), "the last item is xs[len(xs)]")
	case i > items.Len():
		return nil, fmt.Errorf("the index %d is beyond the length %d", i, items.Len())
	}
	return items.At(i - 1), nil
}
