package calculus

import (
	"errors"
	"fmt"
	"math"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// ErrNotBracketed reports that a function has the same sign at both ends.
var ErrNotBracketed = errors.New("the root is not bracketed")

// sample is a value of a function, and where it was taken.
type sample struct{ at, value float64 }

func haveSameSign(a, b sample) bool { return math.Signbit(a.value) == math.Signbit(b.value) }

// Root returns a root of f between a and b, to the last digits, by Chandrupatla's method.
// It fails unless f changes sign, and if it does so at a jump or a pole.
func Root(m *budget.Meter, f func(float64) float64, a, b float64) float64 {
	first, last := sample{min(a, b), f(min(a, b))}, sample{max(a, b), f(max(a, b))}
	switch {
	case first.value == 0:
		return first.at
	case last.value == 0:
		return last.at
	case haveSameSign(first, last):
		m.Fail(fmt.Errorf("%w: f(%g) = %g and f(%g) = %g have the same sign", ErrNotBracketed, first.at, first.value, last.at, last.value))
		return 0
	}
	best, other := narrow(m, f, first, last)
	if best.value != 0 && isJump(f, best, other, first, last) {
		m.Fail(fmt.Errorf("f changes sign at %g by a jump or a pole, from %g to %g, and has no root there", best.at, best.value, other.value))
	}
	return best.at
}

// IsFlatAt reports whether f is exactly 0 not only at a root between a and b, but also some way from it.
func IsFlatAt(f func(float64) float64, root, a, b float64) bool {
	const shareOfBracket, shareOfRoot = 1e-6, 1e-9
	if f(root) != 0 {
		return false
	}
	away := max(math.Abs(shareOfBracket*b-shareOfBracket*a), shareOfRoot*math.Abs(root))
	for _, x := range []float64{root - away, root + away} {
		if x != root && min(a, b) <= x && x <= max(a, b) && f(x) == 0 {
			return true
		}
	}
	return false
}

// narrow shrinks a bracket until its ends are neighbouring floats, or one is a root. The better end comes first.
func narrow(m *budget.Meter, f func(float64) float64, newest, opposite sample) (best, other sample) {
	const halveEvery = 4 // steps, which bounds their number
	share := 0.5
	for step := 1; newest.value != 0 && !m.Stopped(); step++ {
		x, hasRoom := between(newest.at, opposite.at, share)
		if !hasRoom {
			break
		}
		next := sample{x, f(x)}
		dropped := newest
		if !haveSameSign(next, newest) {
			dropped, opposite = opposite, newest
		}
		newest = next
		share = 0.5
		if step%halveEvery != 0 {
			share = interpolatedShare(newest, opposite, dropped)
		}
	}
	if math.Abs(newest.value) <= math.Abs(opposite.value) {
		return newest, opposite
	}
	return opposite, newest
}

// between returns the float at a share of the way from a to b, but neither of the two, and reports whether there is one.
func between(a, b, share float64) (float64, bool) {
	afterA, beforeB := math.Nextafter(a, b), math.Nextafter(b, a)
	x := (1-share)*a + share*b
	return min(max(x, min(afterA, beforeB)), max(afterA, beforeB)), afterA != b
}

// interpolatedShare returns where between a and b the inverse parabola through the three samples
// has its root, or 1/2 if that parabola is not monotone.
func interpolatedShare(a, b, c sample) float64 {
	xi := (a.at - b.at) / (c.at - b.at)
	phi := (a.value - b.value) / (c.value - b.value)
	weightOfB := a.value / (b.value - a.value) * (c.value / (b.value - c.value))
	weightOfC := a.value / (c.value - a.value) * (b.value / (c.value - b.value))
	share := weightOfB + weightOfC*(c.at-a.at)/(b.at-a.at)
	if phi*phi < xi && (1-phi)*(1-phi) < 1-xi && 0 <= share && share <= 1 {
		return share
	}
	return 0.5
}

// isJump reports whether the step of f between two neighbouring floats is more than rounding.
// A continuous function changes far more over a longer stretch.
func isJump(f func(float64) float64, a, b, first, last sample) bool {
	const negligible, longer = 1e-9, 1 << 26
	step := math.Abs(a.value - b.value)
	if step <= negligible*min(math.Abs(first.value), math.Abs(last.value)) {
		return false
	}
	reach := longer * math.Abs(a.at-b.at)
	change := f(min(a.at+reach, last.at)) - f(max(a.at-reach, first.at))
	return math.Abs(change) < 2*step
}
