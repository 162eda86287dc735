package eval

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/lang"
)

// flow says how a statement ended: "" to go on, or the keyword of a jump.
type flow = string

func (r *run) block(s *scope, stmts []lang.Stmt) (flow, Value, error) {
	for _, stmt := range stmts {
		if jump, v, err := r.exec(s, stmt); jump != "" || err != nil {
			return jump, v, err
		}
	}
	return "", nil, nil
}

func (r *run) exec(s *scope, stmt lang.Stmt) (jump flow, v Value, err error) {
	if err = r.descend(); err == nil {
		jump, v, err = r.statement(s, stmt)
	}
	r.depth--
	if err != nil {
		return "", nil, errorAt(stmt.Position(), "", err)
	}
	return jump, v, nil
}

func (r *run) statement(s *scope, stmt lang.Stmt) (flow, Value, error) {
	switch stmt := stmt.(type) {
	case *lang.ExprStmt:
		_, err := r.evalReleased(s, stmt.Value)
		return "", nil, err
	case *lang.Assign:
		v, err := r.evalReleased(s, stmt.Value)
		if err != nil {
			return "", nil, err
		}
		return "", nil, r.assign(s, stmt.Name, v)
	case *lang.If:
		for _, branch := range stmt.Branches {
			if taken, err := r.holds(s, branch.Cond); err != nil {
				return "", nil, err
			} else if taken {
				return r.block(s, branch.Body)
			}
		}
	case *lang.For:
		return r.forLoop(s, stmt)
	case *lang.While:
		return r.loop(stmt.Body, func() (*scope, bool, error) {
			more, err := r.holds(s, stmt.Cond)
			return s, more, err
		})
	case *lang.Jump:
		if stmt.Value == nil {
			return stmt.Keyword, None{}, nil
		}
		v, err := r.eval(s, stmt.Value)
		return stmt.Keyword, v, err
	case *lang.Regular:
		r.split = algebra.NewSplit(stmt.Letters[0], stmt.Letters[1:]...)
	case *lang.Symbol:
		for _, name := range stmt.Names {
			r.symbols[name] = true
			if err := r.assign(s, name, NewNumber(algebra.Symbol(name))); err != nil {
				return "", nil, err
			}
		}
	case *lang.Import:
		return "", nil, r.importScript(stmt)
	}
	return "", nil, nil
}

// evalReleased is eval without the booking of the result.
func (r *run) evalReleased(s *scope, e lang.Expr) (Value, error) {
	held := r.m.Held()
	v, err := r.eval(s, e)
	r.m.ReleaseTo(held)
	return v, err
}

func (r *run) assign(s *scope, name string, v Value) error {
	if !r.m.Fits("this variable", float64(bytesOf(v))) {
		return r.m.Err()
	}
	r.m.ReleaseTo(r.m.Held() + int64(s.set(name, v)))
	return nil
}

// holds evaluates a condition; a missing one is true.
func (r *run) holds(s *scope, cond lang.Expr) (bool, error) {
	if cond == nil {
		return true, nil
	}
	v, err := r.evalReleased(s, cond)
	if err != nil {
		return false, err
	}
	truth, err := AsBool(v)
	if err != nil {
		return false, errorAt(cond.Position(), "", err)
	}
	return truth, nil
}

func (r *run) forLoop(s *scope, stmt *lang.For) (flow, Value, error) {
	held := r.m.Held()
	items, err := r.sequence(s, stmt.Items, true)
	if err != nil {
		return "", nil, err
	}
	booked, i := r.m.Held()-held, -1
	defer func() { r.m.ReleaseTo(r.m.Held() - booked) }()
	return r.loop(stmt.Body, func() (*scope, bool, error) {
		if i++; i == items.Len() {
			return nil, false, nil
		}
		return s.inLoop(stmt.Name, items.At(i)), true, nil
	})
}

// loop runs body in each scope that next gives.
func (r *run) loop(body []lang.Stmt, next func() (*scope, bool, error)) (flow, Value, error) {
	for !r.m.Stopped() {
		s, more, err := next()
		if err != nil || !more {
			return "", nil, err
		}
		switch jump, v, err := r.block(s, body); {
		case err != nil || jump == "return":
			return jump, v, err
		case jump == "break":
			return "", nil, nil
		}
	}
	return "", nil, r.m.Err()
}
