package trace

import (
	"errors"
	"fmt"
	"strings"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/eval"
)

// Elementary is a function of one float, with its derivative.
type Elementary struct {
	Value, Slope func(float64) float64
}

type opcode byte

const (
	variableOp opcode = 'x'
	constantOp opcode = 'c'
	applyOp    opcode = 'f'
	// The others are the characters of their operators.
)

// Node is a number that depends on the variables.
type Node struct {
	op          opcode
	left, right *Node
	variable    int
	constant    algebra.Number
	function    Elementary
	recorder    *recorder
}

// recorder follows one call.
type recorder struct {
	planned   []bool // the outcomes to give to the first comparisons
	decisions []decision
	nodes     int
}

type decision struct {
	op          string
	left, right *Node
	outcome     bool
}

const (
	maxNodes     = 20_000
	maxDecisions = 32
	maxCalls     = 256
)

var errTooLarge = errors.New("the function has too many steps or cases")

func (*Node) String() string { return "variable" }

// Type names a node in messages.
func (*Node) Type() string { return "number that depends on the variables" }

// Apply returns f(n).
func (n *Node) Apply(f Elementary) (eval.Value, error) {
	return n.recorder.add(&Node{op: applyOp, left: n, function: f})
}

func (r *recorder) add(n *Node) (*Node, error) {
	if r.nodes++; r.nodes > maxNodes {
		return nil, errTooLarge
	}
	n.recorder = r
	return n, nil
}

// NodeOf returns v, which must be a node or a number, as a node.
func NodeOf(v eval.Value) (*Node, error) {
	if n, ok := v.(*Node); ok {
		return n, nil
	}
	x, err := eval.AsNumber(v)
	return &Node{op: constantOp, constant: x}, err
}

// Operate records an operator.
func (n *Node) Operate(_ *eval.Call, op string, left, right eval.Value) (eval.Value, error) {
	a, err := NodeOf(left)
	if err != nil {
		return nil, err
	}
	b, err := NodeOf(right)
	switch r := n.recorder; {
	case err != nil:
		return nil, err
	case len(op) == 1 && strings.Contains("+-*/^", op):
		return r.add(&Node{op: opcode(op[0]), left: a, right: b})
	case !strings.ContainsAny(op, "<>="):
		return nil, fmt.Errorf("the operator %s cannot be compiled", op)
	case len(r.decisions) == maxDecisions:
		return nil, errTooLarge
	default:
		outcome := len(r.decisions) < len(r.planned) && r.planned[len(r.decisions)]
		r.decisions = append(r.decisions, decision{op, a, b, outcome})
		return eval.Bool(outcome), nil
	}
}

// Case is what a function gives for one set of outcomes of its comparisons.
type Case struct {
	Result    eval.Value
	decisions []decision
}

// Run calls a function on that many variables, once for each case.
func Run(variables int, call func([]eval.Value) (eval.Value, error)) ([]Case, error) {
	var cases []Case
	for pending := [][]bool{nil}; len(pending) > 0; pending = pending[1:] {
		if len(cases) == maxCalls {
			return nil, errTooLarge
		}
		r, args := &recorder{planned: pending[0]}, make([]eval.Value, variables)
		for i := range args {
			args[i] = &Node{op: variableOp, variable: i, recorder: r}
		}
		result, err := call(args)
		if err != nil {
			return nil, err
		}
		cases = append(cases, Case{result, r.decisions})
		for k := len(r.planned); k < len(r.decisions); k++ { // these came out false; take each the other way too
			other := make([]bool, k+1)
			copy(other, r.planned)
			other[k] = true
			pending = append(pending, other)
		}
	}
	return cases, nil
}
