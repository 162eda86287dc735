package elementary

import (
	"math"

	"github.com/sigcalc/sigcalc/algebra"
)

const (
	// maxPlainExp bounds the arguments left to [math.Exp], which on some
	// processors overflows from 709.44 on, though e^x is finite up to 709.78.
	maxPlainExp = 709
	// smallestNormal is the least float that has all 53 bits.
	smallestNormal = 0x1p-1022
)

// Exp returns e^x.
func Exp(x float64) float64 {
	if x > maxPlainExp {
		return math.Exp(x-1) * math.E // x − 1 is exact
	}
	return math.Exp(x)
}

// Log returns the natural logarithm. On some processors [math.Log] misreads subnormal numbers.
func Log(x float64) float64 {
	if 0 < x && x < smallestNormal {
		fraction, exponent := math.Frexp(x)
		// The first part of log 2 is so short that its product with the exponent is exact.
		const ln2High, ln2Low = 0.6875, math.Ln2 - 0.6875
		return float64(exponent)*ln2High + (float64(exponent)*ln2Low + math.Log(fraction))
	}
	return math.Log(x)
}

// Pow returns x^y.
func Pow(x, y float64) float64 { return float64(algebra.Float(x).Pow(algebra.Float(y))) }

// Sqrt returns the square root.
func Sqrt(x float64) float64 { return math.Sqrt(x) }

// Sinh returns the hyperbolic sine.
func Sinh(x float64) float64 {
	if math.Abs(x) > maxPlainExp {
		return math.Copysign(halfExp(math.Abs(x)), x)
	}
	return math.Sinh(x)
}

// Cosh returns the hyperbolic cosine.
func Cosh(x float64) float64 {
	if math.Abs(x) > maxPlainExp {
		return halfExp(math.Abs(x))
	}
	return math.Cosh(x)
}

// halfExp returns e^x/2 for a large x. It is finite a little further than e^x.
func halfExp(x float64) float64 { return math.Exp(x-2) * (math.E * math.E / 2) }

// Tanh returns the hyperbolic tangent.
func Tanh(x float64) float64 { return math.Tanh(x) }

// Asinh returns the inverse hyperbolic sine.
func Asinh(x float64) float64 { return math.Asinh(x) }

// Acosh returns the inverse hyperbolic cosine.
func Acosh(x float64) float64 { return math.Acosh(x) }

// Atanh returns the inverse hyperbolic tangent.
func Atanh(x float64) float64 { return math.Atanh(x) }

// Erf returns the error function.
func Erf(x float64) float64 { return math.Erf(x) }
