package trace

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
)

// Function is one number that a traced function gives, as float code of up to
// two variables. Threads may share it.
type Function struct {
	code tape
	// With a test, code and against are its two sides.
	test    string
	against tape
	yes, no *Function
}

// tape is straight-line code whose last instruction gives the result.
type tape []instruction

type instruction struct {
	op          opcode
	left, right int
	constant    float64
	function    Elementary
}

// Compile returns the code for the number that pick takes from each case's result.
func Compile(m *budget.Meter, cases []Case, pick func(eval.Value) (eval.Value, error)) (*Function, error) {
	return compileFrom(m, cases, 0, pick)
}

// compileFrom takes cases that agree in their first depth decisions.
func compileFrom(m *budget.Meter, cases []Case, depth int, pick func(eval.Value) (eval.Value, error)) (*Function, error) {
	if len(cases) == 0 || slices.ContainsFunc(cases, func(c Case) bool { return len(c.decisions) <= depth != (len(cases) == 1) }) {
		return nil, errors.New("the function does not give the same result each time")
	}
	if len(cases) == 1 {
		v, err := pick(cases[0].Result)
		if err != nil {
			return nil, err
		}
		n, err := NodeOf(v)
		if err != nil {
			return nil, err
		}
		return &Function{code: tapeOf(m, n)}, nil
	}
	d := cases[0].decisions[depth]
	branch := func(outcome bool) (*Function, error) {
		own := slices.DeleteFunc(slices.Clone(cases), func(c Case) bool { return c.decisions[depth].outcome != outcome })
		return compileFrom(m, own, depth+1, pick)
	}
	yes, err := branch(true)
	if err != nil {
		return nil, err
	}
	no, err := branch(false)
	return &Function{tapeOf(m, d.left), d.op, tapeOf(m, d.right), yes, no}, err
}

func tapeOf(m *budget.Meter, root *Node) (code tape) {
	placed := map[*Node]int{}
	var place func(*Node) int
	place = func(n *Node) int {
		if _, ok := placed[n]; !ok && n != nil && m.Reserve("this compiled function", 64) {
			if symbols := n.constant.Symbols(); len(symbols) > 0 {
				m.Fail(fmt.Errorf("a function of time has no closed form, so give %s a numeric value", symbols[0]))
			}
			next := instruction{n.op, place(n.left) + n.variable, place(n.right), n.constant.Float64(m), n.function}
			placed[n], code = len(code), append(code, next)
		}
		return placed[n]
	}
	place(root)
	return code
}

// choose follows the tests to the code for these variables.
func (f *Function) choose(x [2]float64) tape {
	for f.test != "" {
		a, b := f.code.value(x), f.against.value(x)
		holds := a < b && f.test[0] == '<' || a > b && f.test[0] == '>' || a == b && len(f.test) == 2
		if f.test == "!=" {
			holds = a != b
		}
		if holds {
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
	return f.choose(x).value(x)
}

func (code tape) value(x [2]float64) float64 {
	var short [32]float64
	values := code.run(x, short[:0])
	return values[len(values)-1]
}

func (code tape) run(x [2]float64, values []float64) []float64 {
	for i := range code {
		var v float64
		switch in := &code[i]; in.op {
		case variableOp:
			v = x[in.left]
		case constantOp:
			v = in.constant
		case applyOp:
			v = in.function.Value(values[in.left])
		case '+':
			v = values[in.left] + values[in.right]
		case '-':
			v = values[in.left] - values[in.right]
		case '*':
			v = values[in.left] * values[in.right]
		case '/':
			v = values[in.left] / values[in.right]
		default:
			v = math.Pow(values[in.left], values[in.right])
		}
		values = append(values, v)
	}
	return values
}

// WithSlope returns the value and the derivative of a function of one variable, by dual numbers.
func (f *Function) WithSlope(t float64) (value, slope float64) {
	var short [2][32]float64
	x := [2]float64{t}
	code := f.choose(x)
	values, slopes := code.run(x, short[0][:0]), short[1][:0]
	for i := range code {
		in := &code[i]
		if slope = 0; in.op == variableOp {
			slope = 1
		} else if in.op != constantOp {
			slope = in.slope(values[in.left], values[in.right], values[i], slopes[in.left], slopes[in.right])
		}
		slopes = append(slopes, slope)
	}
	return values[len(values)-1], slope
}

// slope returns the derivative of v = a op b.
func (in *instruction) slope(a, b, v, da, db float64) float64 {
	switch in.op {
	case applyOp:
		return chain(in.function.Slope(a), da)
	case '+':
		return da + db
	case '-':
		return da - db
	case '*':
		return da*b + a*db
	case '/':
		return (da - v*db) / b
	}
	return chain(chain(math.Pow(a, b-1), b), da) + chain(v*math.Log(a), db)
}

// chain multiplies, but lets a factor of 0 win over an infinite one.
func chain(outer, inner float64) float64 {
	if inner == 0 {
		return 0
	}
	return outer * inner
}
