package trace

import (
	"errors"

	"github.com/sigcalc/sigcalc/eval"
)

// recorder follows one call.
type recorder struct {
	planned   []bool // the outcomes to give to the first comparisons
	decisions []decision
	nodes     int
}

// decision is a comparison of a difference with 0, and the outcome that it was given.
type decision struct {
	comparison
	difference *Node
	outcome    bool
}

// comparison is an operator such as "<".
type comparison string

// holds reports whether a difference compares so with 0.
func (c comparison) holds(difference float64) bool {
	switch c {
	case "<":
		return difference < 0
	case "<=":
		return difference <= 0
	case ">":
		return difference > 0
	case ">=":
		return difference >= 0
	case "==":
		return difference == 0
	}
	return difference != 0
}

const (
	maxNodes     = 20_000
	maxDecisions = 128
	maxCalls     = 256
)

var errTooLarge = errors.New("the function has too many steps or cases")

func (r *recorder) add(n *Node) (eval.Value, error) {
	r.nodes++
	if r.nodes > maxNodes {
		return nil, errTooLarge
	}
	n.recorder = r
	return n, nil
}

// decide returns the planned outcome of the next comparison, or else false.
func (r *recorder) decide(c comparison, difference *Node) (eval.Value, error) {
	next := len(r.decisions)
	if next == maxDecisions {
		return nil, errTooLarge
	}
	outcome := next < len(r.planned) && r.planned[next]
	r.decisions = append(r.decisions, decision{c, difference, outcome})
	return eval.Bool(outcome), nil
}

// Case is what a function gives for one set of outcomes of its comparisons.
type Case struct {
	Result    eval.Value
	decisions []decision
	nodes     int
}

// Bytes returns about the memory that a case holds.
func (c Case) Bytes() int {
	const bytesPerNode = 256 // with a constant beside it
	return bytesPerNode * (1 + c.nodes + len(c.decisions))
}

// Run calls a function on that many variables, once for each case.
func Run(variables int, call func([]eval.Value) (eval.Value, error)) ([]Case, error) {
	var cases []Case
	for pending := [][]bool{nil}; len(pending) > 0; pending = pending[1:] {
		if len(cases) == maxCalls {
			return nil, errTooLarge
		}
		r := &recorder{planned: pending[0]}
		args := make([]eval.Value, variables)
		for i := range args {
			args[i] = &Node{op: variableOp, variable: i, recorder: r}
		}
		result, err := call(args)
		if err != nil {
			return nil, err
		}
		cases = append(cases, Case{result, r.decisions, r.nodes})
		// The comparisons beyond the plan came out false. Take each the other way too.
		for k := len(r.planned); k < len(r.decisions); k++ {
			other := make([]bool, k+1)
			copy(other, r.planned)
			other[k] = true
			pending = append(pending, other)
		}
	}
	return cases, nil
}
