package quadrature

import "math"

// Node is a point of a rule on (0, 1). Rest is 1 − At, kept apart so that it has all its digits near 1.
type Node struct {
	At, Rest, Weight float64
}

// Rule is a tanh-sinh rule, which converges fast in spite of singularities at the ends.
type Rule struct {
	Nodes []Node
	// Tail is the size of what the rule leaves out at the ends. It shrinks from
	// rule to rule, so that their differences show it.
	Tail float64
}

// Rules is the number of rules.
const Rules = 14

// NewRule returns rule number k, which has about 1.36 times the nodes of the one before.
func NewRule(k int) Rule {
	half := int(math.Round(5 * math.Pow(1.36, float64(k))))
	rule := Rule{Tail: math.Pow(10, -min(150, 3+0.66*float64(half)))}
	step := math.Asinh(-math.Log(rule.Tail)/math.Pi) / (float64(half) + 0.5)
	for j := -half; j <= half; j++ {
		x := step * float64(j)
		e := math.Exp(math.Pi * math.Sinh(x))
		at, rest := e/(1+e), 1/(1+e)
		rule.Nodes = append(rule.Nodes, Node{at, rest, step * math.Pi * math.Cosh(x) * at * rest})
	}
	return rule
}

// History follows the values of one integral from rule to rule.
type History struct {
	// Value is the latest, and Size the integral of the integrand's absolute value.
	Value, Size float64
	changes     [2]float64 // the latest first
	count       int
}

// Add takes in the result of the next rule.
func (h *History) Add(value, size float64) {
	h.changes = [2]float64{math.Abs(value - h.Value), h.changes[0]}
	h.Value, h.Size = value, size
	h.count++
}

// Error estimates the error of Value by that of the rule before it. Two rules can agree by
// chance, so the change before bounds what is believed; and when convergence is slow, as
// at a kink, the changes say less. It is infinite until three rules have run.
func (h *History) Error() float64 {
	latest, before := h.changes[0], h.changes[1]
	switch {
	case h.count < 3:
		return math.Inf(1)
	case before == 0 || h.Size == 0 || latest > before/10:
		return 3 * max(latest, before)
	}
	return max(latest, before*min(1, math.Pow(before/h.Size, 0.5)))
}
