package trace

import (
	"math"

	"github.com/sigcalc/sigcalc/numeric/function"
	"github.com/sigcalc/sigcalc/stdlib/internal/elementary"
)

// moving is a number during a step of the variables.
type moving struct {
	from, change, to float64
	// slack bounds the rounding in from.
	slack float64
}

const rounding = 0x1p-53

// Move follows the function over a step of its variables.
func (f *Function) Move(s, t, ds, dt float64) function.Move {
	x := [2]moving{movingTime(s, ds), movingTime(t, dt)}
	result := f.choose(func(code tape) float64 { return code.move(&x).to }).move(&x)
	return function.Move{From: result.from, To: result.to, Change: result.change, Rounding: result.slack}
}

// movingTime returns a variable. A time at which a comparison switches is known to a few floats.
func movingTime(t, step float64) moving {
	const timeSlack = 4 * rounding
	return moving{t, step, t + step, timeSlack * math.Abs(t)}
}

func (code tape) move(x *[2]moving) moving {
	var room [shortTape]moving
	values := code.moveAll(room[:0], x)
	return values[len(values)-1]
}

// moveAll appends the result of each instruction to an empty slice.
func (code tape) moveAll(values []moving, x *[2]moving) []moving {
	for i := range code {
		in := &code[i]
		switch in.op {
		case variableOp:
			values = append(values, x[in.left])
		case constantOp:
			values = append(values, still(in.constant))
		default:
			values = append(values, in.move(values[in.left], values[in.right]).settled())
		}
	}
	return values
}

func still(x float64) moving { return moving{from: x, to: x, slack: rounding * math.Abs(x)} }

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// settled mends what an infinite start leaves.
func (x moving) settled() moving {
	if !isFinite(x.change) {
		x.change = x.to - x.from
	}
	if !isFinite(x.slack) {
		x.slack = 0
	}
	return x
}

// snapped makes a start that is 0 within its rounding exactly 0. So a root lies at the
// time that stands for it, however near a step comes.
func (x moving) snapped() moving {
	if math.Abs(x.from) <= x.slack && isFinite(x.slack) {
		x.from, x.slack = 0, 0
	}
	return x
}

func (x moving) negated() moving { return moving{-x.from, -x.change, -x.to, x.slack} }

// plus takes the end from the start and the change, where that cancels less than the sum of the two ends.
func (x moving) plus(y moving) moving {
	sum := moving{x.from + y.from, x.change + y.change, x.to + y.to, x.slack + y.slack}.snapped()
	if math.Abs(sum.from)+math.Abs(x.change)+math.Abs(y.change) < math.Abs(x.to)+math.Abs(y.to) {
		sum.to = sum.from + sum.change
	}
	return sum
}

func (x moving) isBelow(y moving) bool { return x.plus(y.negated()).to < 0 }

func (in *instruction) move(a, b moving) moving {
	switch in.op {
	case applyOp:
		return in.moveFunction(a)
	case addOp:
		return a.plus(b)
	case subtractOp:
		return a.plus(b.negated())
	case leastOp, greatestOp:
		if a.isBelow(b) == (in.op == leastOp) {
			return a
		}
		return b
	case ifLessOp:
		if a.to < 0 {
			return b
		}
		return moving{}
	}
	x := moving{from: in.apply(a.from, b.from), to: in.apply(a.to, b.to)}
	switch in.op {
	case divideOp:
		x.change = (a.change - x.from*b.change) / b.to
		x.slack = (a.slack + math.Abs(x.from)*b.slack) / math.Abs(b.from)
	case powerOp:
		x.change = powerChange(a, b, x)
		x.slack = math.Abs(x.from*b.from/a.from) * a.slack
	default:
		x.change = a.change*b.to + a.from*b.change
		x.slack = a.slack*math.Abs(b.from) + math.Abs(a.from)*b.slack
	}
	x.slack += rounding * math.Abs(x.from)
	return x.withoutCancellation()
}

// withoutCancellation takes the change from the two ends if it is as large as they are, since its terms may be far larger.
func (x moving) withoutCancellation() moving {
	if difference := x.to - x.from; math.Abs(difference) > math.Abs(x.from)/2 {
		x.change = difference
	}
	return x
}

// powerChange returns that of x = a^b, from the change of its logarithm.
func powerChange(a, b, x moving) float64 {
	growth := a.change / a.from
	if !(math.Abs(growth) < 0.5) {
		return x.to - x.from
	}
	logarithm := b.from * math.Log1p(growth)
	if b.change != 0 {
		logarithm += b.change * math.Log(a.to)
	}
	return x.from * math.Expm1(logarithm)
}

func (in *instruction) moveFunction(a moving) moving {
	f := in.function
	switch f.Name {
	case elementary.NameAbs:
		if a.to < 0 {
			return a.negated()
		}
		return a
	case elementary.NameSign:
		return still(f.Value(a.to))
	case elementary.NameFloor:
		// The end may have rounded onto an integer that it lies below.
		whole := math.Round(a.to)
		if a.isBelow(still(whole)) {
			whole--
		}
		return still(whole)
	}
	x := moving{from: f.Value(a.from), to: f.Value(a.to)}
	x.slack = math.Abs(f.Slope(a.from))*a.slack + rounding*math.Abs(x.from)
	x = x.snapped()
	if change, ok := changeFromBranchPoint(f.Name, a); ok {
		x.change, x.to = change, x.from+change
		return x
	}
	// Over a short step, four Gauss nodes integrate the slope to the last digit.
	const short = 0.03
	x.change = x.to - x.from
	if math.Abs(a.change) < short*min(reach(f.Name, a.from), shortReach(f.Name)) {
		if change := a.change * meanSlope(f, a.from, a.change); isFinite(x.from + change) {
			x.change, x.to = change, x.from+change
		}
	}
	return x
}

// changeFromBranchPoint is for an inverse function that starts at ±1, where it grows like a root. It uses the half angle.
func changeFromBranchPoint(f elementary.Name, a moving) (change float64, ok bool) {
	if math.Abs(a.from) != 1 {
		return 0, false
	}
	outwards := a.from * a.change
	root := math.Sqrt(math.Abs(a.change) / 2)
	switch {
	case f == elementary.NameAsin && outwards < 0:
		return -a.from * 2 * elementary.Asin(root), true
	case f == elementary.NameAcos && outwards < 0:
		return a.from * 2 * elementary.Asin(root), true
	case f == elementary.NameAcosh && outwards > 0:
		return 2 * math.Asinh(root), true
	}
	return 0, false
}

// shortReach bounds the [reach] of a function whose slope may decay exponentially.
func shortReach(f elementary.Name) float64 {
	switch f {
	case elementary.NameSqrt, elementary.NameLog, elementary.NameAtan, elementary.NameAsinh, elementary.NameAcosh:
		return math.Inf(1)
	}
	return 1
}

func meanSlope(f elementary.Function, from, length float64) float64 {
	const (
		inner, innerWeight = 0.33998104358485626, 0.6521451548625461
		outer, outerWeight = 0.8611363115940526, 0.34785484513745385
	)
	half := length / 2
	middle := from + half
	innerSum := f.Slope(middle-inner*half) + f.Slope(middle+inner*half)
	outerSum := f.Slope(middle-outer*half) + f.Slope(middle+outer*half)
	return (innerWeight*innerSum + outerWeight*outerSum) / 2
}
