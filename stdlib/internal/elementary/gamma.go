package elementary

import "math"

const (
	// Up to maxPlainGamma, [math.Gamma] uses the recurrence. Beyond, it inherits
	// the error of [math.Pow], and gives 0 for small values that floats still hold.
	maxPlainGamma = 33
	// Beyond ±maxGamma, Γ is infinite or 0 as a float.
	maxGamma = 200
)

// Gamma returns Γ(x).
func Gamma(x float64) float64 {
	size := math.Abs(x)
	isPole := x < 0 && x == math.Trunc(x)
	if size <= maxPlainGamma || size > maxGamma || isPole || math.IsNaN(x) {
		return math.Gamma(x)
	}
	first, second := stirling(size)
	if x > 0 {
		return first * second
	}
	// The reflection formula: Γ(x) = π/(sin(πx)·|x|·Γ(|x|)) for x < 0.
	return math.Pi / (sinPi(x) * size * first) / second
}

// stirling returns two factors of Γ(x), for x > 33, which are finite even if Γ(x) is not:
//
//	Γ(x) = √(2π)·x^(x − 1/2)·e^(−x)·exp(1/(12x) − 1/(360x³) + 1/(1260x⁵) − …).
func stirling(x float64) (first, second float64) {
	z := 1 / (x * x)
	series := (1./12 - z*(1./360-z*(1./1260-z*(1./1680-z/1188)))) / x
	root := Pow(x, (x-0.5)/2)
	return math.Sqrt2 * math.SqrtPi * math.Exp(series) * math.Exp(-x) * root, root
}

// sinPi returns sin(πx). It takes the nearest integer off x first, which is exact.
func sinPi(x float64) float64 {
	nearest := math.Round(x)
	y := math.Sin(math.Pi * (x - nearest))
	if math.Mod(nearest, 2) != 0 {
		return -y
	}
	return y
}
