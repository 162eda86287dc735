package elementary

import "math"

// Name names a function of one number.
type Name string

// The functions. The last four arise as parts of others.
const (
	NameSqrt  Name = "sqrt"
	NameExp   Name = "exp"
	NameLog   Name = "log"
	NameSin   Name = "sin"
	NameCos   Name = "cos"
	NameTan   Name = "tan"
	NameAsin  Name = "asin"
	NameAcos  Name = "acos"
	NameAtan  Name = "atan"
	NameSinh  Name = "sinh"
	NameCosh  Name = "cosh"
	NameTanh  Name = "tanh"
	NameAsinh Name = "asinh"
	NameAcosh Name = "acosh"
	NameAtanh Name = "atanh"
	NameErf   Name = "erf"
	NameGamma Name = "gamma"
	NameAbs   Name = "abs"

	NameFloor    Name = "floor"
	NameSign     Name = "sign"
	NameDigamma  Name = "digamma"
	NameTrigamma Name = "trigamma"
)

// Function is a function of one float, with its derivative.
type Function struct {
	Name         Name
	Value, Slope func(float64) float64
}

// Function returns the function of that name.
func (n Name) Function() Function {
	value, slope := n.valueAndSlope()
	return Function{n, value, slope}
}

func (n Name) valueAndSlope() (value, slope func(float64) float64) {
	square := func(x float64) float64 { return x * x }
	flat := func(float64) float64 { return 0 }
	switch n {
	case NameSqrt:
		return Sqrt, func(x float64) float64 { return 0.5 / math.Sqrt(x) }
	case NameExp:
		return Exp, Exp
	case NameLog:
		return Log, func(x float64) float64 { return 1 / x }
	case NameSin:
		return Sin, Cos
	case NameCos:
		return Cos, func(x float64) float64 { return -Sin(x) }
	case NameTan:
		return Tan, func(x float64) float64 { return 1 / square(Cos(x)) }
	case NameAsin:
		return Asin, func(x float64) float64 { return 1 / math.Sqrt((1-x)*(1+x)) }
	case NameAcos:
		return Acos, func(x float64) float64 { return -1 / math.Sqrt((1-x)*(1+x)) }
	case NameAtan:
		return Atan, func(x float64) float64 { return 1 / (1 + x*x) }
	case NameSinh:
		return Sinh, Cosh
	case NameCosh:
		return Cosh, Sinh
	case NameTanh:
		return Tanh, func(x float64) float64 { return 1 / square(Cosh(x)) }
	case NameAsinh:
		return Asinh, func(x float64) float64 { return 1 / math.Hypot(1, x) }
	case NameAcosh:
		return Acosh, func(x float64) float64 { return 1 / (math.Sqrt(x-1) * math.Sqrt(x+1)) }
	case NameAtanh:
		return Atanh, func(x float64) float64 { return 1 / ((1 - x) * (1 + x)) }
	case NameErf:
		return Erf, func(x float64) float64 { return 2 / math.SqrtPi * Exp(-x*x) }
	case NameGamma:
		return Gamma, func(x float64) float64 { return Gamma(x) * digamma(x) }
	case NameAbs:
		return math.Abs, sign
	case NameFloor:
		return math.Floor, flat
	case NameSign:
		return sign, flat
	case NameDigamma:
		return digamma, trigamma
	}
	const step = 1e-6 // no derivative of a kernel goes further, so this slope only estimates rounding
	return trigamma, func(x float64) float64 { return (trigamma(x+step) - trigamma(x-step)) / (2 * step) }
}

func sign(x float64) float64 { return math.Copysign(1, x) }

const (
	// asymptotic is where the series for the logarithmic derivatives of Γ hold to the last digit.
	asymptotic = 20
	// gammaUnderflows is where Γ is 0 as a float, so that they no longer matter.
	gammaUnderflows = -200
)

// digamma is Γ′/Γ, by the recurrence and then the asymptotic series.
func digamma(x float64) (sum float64) {
	for x = max(x, gammaUnderflows); x < asymptotic; x++ {
		sum -= 1 / x
	}
	z := 1 / (x * x)
	return sum + Log(x) - 0.5/x - z*(1.0/12-z*(1.0/120-z*(1.0/252-z*(1.0/240-z/132))))
}

// trigamma is the derivative of digamma.
func trigamma(x float64) (sum float64) {
	for x = max(x, gammaUnderflows); x < asymptotic; x++ {
		sum += 1 / (x * x)
	}
	z := 1 / (x * x)
	return sum + 1/x + z/2 + z/x*(1.0/6-z*(1.0/30-z*(1.0/42-z*(1.0/30-z*5/66))))
}
