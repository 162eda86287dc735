package trace

import (
	"errors"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/numeric/function"
)

// Function is one number that a traced function gives, as float code of up to two variables.
// It is a [function.Traced], and threads may share it.
type Function struct {
	m *budget.Meter
	// node is the result, or with a test the difference that it compares with 0.
	node *Node
	code tape
	test comparison
	// yes and no are the functions for the outcomes of the test.
	yes, no *Function
}

// Compile returns the code for the number that pick takes from each case's result.
// The code books what it later derives from itself on the same meter.
func Compile(m *budget.Meter, cases []Case, pick func(eval.Value) (eval.Value, error)) (*Function, error) {
	return compileFrom(m, cases, 0, pick)
}

var errInconstant = errors.New("the function does not give the same result each time")

// compileFrom takes cases that agree in their first depth decisions.
func compileFrom(m *budget.Meter, cases []Case, depth int, pick func(eval.Value) (eval.Value, error)) (*Function, error) {
	isDecided := func(c Case) bool { return len(c.decisions) <= depth }
	if len(cases) == 1 && isDecided(cases[0]) {
		v, err := pick(cases[0].Result)
		if err != nil {
			return nil, err
		}
		n, err := NodeOf(v)
		if err != nil {
			return nil, err
		}
		return &Function{m: m, node: n, code: tapeOf(m, n)}, nil
	}
	if len(cases) < 2 || slices.ContainsFunc(cases, isDecided) {
		return nil, errInconstant
	}
	branch := func(outcome bool) (*Function, error) {
		own := slices.DeleteFunc(slices.Clone(cases), func(c Case) bool { return c.decisions[depth].outcome != outcome })
		return compileFrom(m, own, depth+1, pick)
	}
	yes, err := branch(true)
	if err != nil {
		return nil, err
	}
	no, err := branch(false)
	d := cases[0].decisions[depth]
	return &Function{m: m, node: d.difference, code: tapeOf(m, d.difference), test: d.comparison, yes: yes, no: no}, err
}

// choose follows the tests to a result, given the value of each difference.
func (f *Function) choose(difference func(tape) float64) tape {
	for f.test != "" {
		if f.test.holds(difference(f.code)) {
			f = f.yes
		} else {
			f = f.no
		}
	}
	return f.code
}

// At returns the value for the variables s and t.
func (f *Function) At(s, t float64) float64 {
	x := [2]float64{s, t}
	return f.choose(func(code tape) float64 { return code.value(x) }).value(x)
}

// mapped returns the function with other tests and results.
func (f *Function) mapped(test, result func(*Node) *Node) *Function {
	g := &Function{m: f.m, test: f.test}
	if f.test == "" {
		g.node = result(f.node)
	} else {
		g.node = test(f.node)
		g.yes, g.no = f.yes.mapped(test, result), f.no.mapped(test, result)
	}
	g.code = tapeOf(f.m, g.node)
	return g
}

// onDiagonal returns f(s, s). Terms that become equal cancel exactly, and comparisons between them are decided.
func (f *Function) onDiagonal() *Function {
	rewritten := map[*Node]*Node{nil: nil}
	var rewrite func(*Node) *Node
	rewrite = func(n *Node) *Node {
		if _, ok := rewritten[n]; !ok {
			rewritten[n] = &Node{op: n.op, left: rewrite(n.left), right: rewrite(n.right), constant: n.constant, function: n.function}
		}
		return rewritten[n]
	}
	return f.mapped(rewrite, rewrite)
}

// Derivative returns the derivative in s or t, or that of f(s, s).
func (f *Function) Derivative(along function.Direction) function.Traced {
	variable := 0
	switch along {
	case function.T:
		variable = 1
	case function.Diagonal:
		f = f.onDiagonal()
	}
	d := differentiator{variable: variable, known: map[*Node]*Node{}}
	return f.mapped(func(n *Node) *Node { return n }, func(n *Node) *Node { return orZero(d.of(n)) })
}
