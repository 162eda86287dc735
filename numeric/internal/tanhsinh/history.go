package tanhsinh

import "math"

// History follows the values of one integral from rule to rule.
type History struct {
	// Value is the latest, and Size the integral of the integrand's absolute value.
	Value, Size float64
	changes     [3]float64 // the latest first
	rules       int
}

// Add takes in the result of the next rule.
func (h *History) Add(value, size float64) {
	h.changes = [3]float64{math.Abs(value - h.Value), h.changes[0], h.changes[1]}
	h.Value = value
	h.Size = size
	h.rules++
}

const (
	// fastRatio is the least factor by which changes fall when the rules converge exponentially.
	fastRatio = 10
	// margin multiplies a change that stands for an error.
	margin = 3
	// slowestRatio bounds the ratio of successive changes that is extrapolated.
	slowestRatio = 0.95
)

// Error estimates the error of Value, for an integrand that is analytic inside its interval, by
// the error of the rule before. Two rules can agree by chance, so the earlier changes bound what
// is believed. It is infinite until three rules have run.
func (h *History) Error() float64 {
	latest, before := h.changes[0], h.changes[1]
	switch {
	case h.rules < len(h.changes):
		return math.Inf(1)
	case before == 0 || h.Size == 0 || latest > before/fastRatio:
		return h.slowMargin() * max(latest, before)
	}
	// From one rule to the next, the digits grow by less than half.
	return max(latest, before*min(1, math.Sqrt(before/h.Size)))
}

// CautiousError is [History.Error] for an integrand that may have kinks or thin layers, whose
// errors fall slowly and erratically. It never rests on fewer than two agreements.
func (h *History) CautiousError() float64 {
	latest, before, earliest := h.changes[0], h.changes[1], h.changes[2]
	switch {
	case h.rules <= len(h.changes):
		return math.Inf(1)
	case latest <= before/fastRatio && before <= earliest/fastRatio:
		return margin * before
	}
	return h.slowMargin() * max(latest, before, earliest)
}

// slowMargin allows for changes that fall steadily by a ratio q, and so leave the error q/(1 − q) times the last.
func (h *History) slowMargin() float64 {
	latest, before, earliest := h.changes[0], h.changes[1], h.changes[2]
	if latest >= before || before >= earliest {
		return margin
	}
	q := min(latest/before, slowestRatio)
	return max(margin, 2*q/(1-q))
}
