package trace

import (
	"math"

	"github.com/sigcalc/sigcalc/stdlib/internal/elementary"
)

// interval holds all values of a number while the variables range over theirs.
type interval struct {
	low, high float64
}

func hull(a, b float64) interval { return interval{min(a, b), max(a, b)} }

func (x interval) with(value float64) interval {
	return interval{min(x.low, value), max(x.high, value)}
}

func (x interval) width() float64 { return x.high - x.low }

func (x interval) has(value float64) bool { return x.low <= value && value <= x.high }

func (x interval) minus(y interval) interval { return interval{x.low - y.high, x.high - y.low} }

// straddles reports whether the numbers may have both signs.
func (x interval) straddles() bool { return x.low < 0 && x.high >= 0 }

// sizes returns the interval of the absolute values.
func (x interval) sizes() interval {
	sizes := hull(math.Abs(x.low), math.Abs(x.high))
	if x.has(0) {
		return sizes.with(0)
	}
	return sizes
}

// corners returns the hull of a function that is monotone in each operand.
func corners(a, b interval, f func(a, b float64) float64) interval {
	return hull(f(a.low, b.low), f(a.low, b.high)).with(f(a.high, b.low)).with(f(a.high, b.high))
}

// behaviour is what an interval of the variables may hold. The later ones take precedence.
type behaviour int

const (
	// tame is a stretch over which no operand of a function or a quotient moves far, on the scale of that function.
	tame behaviour = iota
	// switching is one in which a comparison may switch.
	switching
	// wild is one in which there may be a bump, a front, waves or a singularity.
	wild
)

// bound evaluates the code on intervals. It stops at an instruction that is not tame.
func (code tape) bound(x [2]interval) (interval, behaviour) {
	var room [shortTape]interval
	values := room[:0]
	for i := range code {
		in := &code[i]
		var value interval
		switch in.op {
		case variableOp:
			value = x[in.left]
		case constantOp:
			value = interval{in.constant, in.constant}
		default:
			a, b := values[in.left], values[in.right]
			if found := in.behaviour(a, b); found != tame {
				return interval{}, found
			}
			value = in.bound(a, b)
		}
		values = append(values, value)
	}
	return values[len(values)-1], tame
}

func (in *instruction) bound(a, b interval) interval {
	switch {
	case in.op == applyOp:
		values := hull(in.function.Value(a.low), in.function.Value(a.high))
		if turn := turningPoint(in.name, a); a.has(turn) {
			return values.with(in.function.Value(turn))
		}
		return values
	case in.op == multiplyOp && in.left == in.right:
		sizes := a.sizes()
		return interval{sizes.low * sizes.low, sizes.high * sizes.high}
	case in.op == powerOp && a.has(0):
		return corners(a, b, in.apply).with(in.apply(0, b.low))
	}
	return corners(a, b, in.apply)
}

// turningPoint returns the only place near a tame interval at which a function may turn.
func turningPoint(f elementary.Name, x interval) float64 {
	const gammaMinimum = 1.4616321449683623
	middle := x.low + x.width()/2
	switch f {
	case elementary.NameSin:
		return math.Pi * (math.Round(middle/math.Pi-0.5) + 0.5)
	case elementary.NameCos:
		return math.Pi * math.Round(middle/math.Pi)
	case elementary.NameGamma:
		return gammaMinimum
	}
	return 0
}

// stride is the number of reaches that the operand of a function may cover in a tame stretch.
const stride = 2

func (in *instruction) behaviour(a, b interval) behaviour {
	var switches, isWild bool
	switch in.op {
	case leastOp, greatestOp:
		difference := a.minus(b)
		switches = difference.width() > 0 && difference.has(0)
	case ifLessOp:
		switches = a.straddles()
	case divideOp:
		isWild = isWildPower(b, -1)
	case powerOp:
		isWild = isWildPower(a, b.sizes().high*math.Copysign(1, b.low)) || isWildExponent(a, b)
	case applyOp:
		switch in.name {
		case elementary.NameAbs, elementary.NameSign:
			switches = a.straddles()
		case elementary.NameFloor:
			switches = math.Floor(a.low) < math.Floor(a.high)
		default:
			isWild = isWildFunction(in.name, a)
		}
	}
	switch {
	case isWild:
		return wild
	case switches:
		return switching
	}
	return tame
}

// saturated is the size of an exponent beyond which its exponential is 0 or infinite as a float.
const saturated = 750

// isWildPower reports whether x^p may change by more than a modest factor, unless it is a polynomial of low degree.
func isWildPower(x interval, p float64) bool {
	const lowDegree, modest = 8, 1.5
	if x.width() == 0 || p == math.Trunc(p) && 0 <= p && p <= lowDegree {
		return false
	}
	sizes := x.sizes()
	logs := hull(p*math.Log(sizes.low), p*math.Log(sizes.high))
	if logs.high < -saturated || logs.low > saturated || sizes.low > math.MaxFloat64/4 {
		return false
	}
	return logs.width() > modest*min(1, math.Abs(p))*(1+logs.sizes().low/8) || sizes.low == 0
}

// isWildExponent looks at the exponent's share in the logarithm of a power.
func isWildExponent(base, exponent interval) bool {
	if exponent.width() == 0 {
		return false
	}
	logs := hull(math.Log(base.sizes().low), math.Log(base.sizes().high))
	return isWildFunction(elementary.NameExp, corners(logs, exponent, chain))
}

func isWildFunction(f elementary.Name, x interval) bool {
	switch f {
	case elementary.NameExp, elementary.NameSinh, elementary.NameCosh, elementary.NameTanh, elementary.NameErf:
		if x.sizes().low > saturated {
			return false
		}
	}
	nearest := min(reach(f, x.low), reach(f, x.high))
	if x.has(0) {
		nearest = min(nearest, reach(f, 0))
	}
	// An interval that covers a singular place has an end within its own width of it.
	return x.width() > stride*nearest || x.width() > 0 && isSingularIn(f, x)
}

func isSingularIn(f elementary.Name, x interval) bool {
	switch f {
	case elementary.NameAsin, elementary.NameAcos, elementary.NameAtanh, elementary.NameAcosh:
		return x.has(1) || x.has(-1)
	case elementary.NameTan:
		return math.Round(x.low/math.Pi) != math.Round(x.high/math.Pi)
	case elementary.NameGamma, elementary.NameDigamma, elementary.NameTrigamma:
		return x.low <= 0 && math.Ceil(x.low) <= x.high
	}
	return false
}

// reach returns the distance from x within which a function shows nothing new: that to its nearest singularity,
// or about a radian. Far out on an exponential tail it is longer, since a tail only has to be noticed.
func reach(f elementary.Name, x float64) float64 {
	size := math.Abs(x)
	switch f {
	case elementary.NameSqrt, elementary.NameLog:
		return size
	case elementary.NameSin, elementary.NameCos:
		return 1
	case elementary.NameTan:
		return math.Abs(math.Cos(x))
	case elementary.NameAsin, elementary.NameAcos, elementary.NameAtanh, elementary.NameAcosh:
		return math.Abs(1 - size)
	case elementary.NameAtan, elementary.NameAsinh:
		return max(1, size)
	case elementary.NameGamma, elementary.NameDigamma, elementary.NameTrigamma:
		return min(0.5, math.Abs(x-min(0, math.Round(x))))
	}
	return 1 + size/8
}
