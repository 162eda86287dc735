package model

import "math"

// RiemannLiouville is √(2H) ∫ (t − u)^(H − ½) dW(u), which has variance t^2H.
type RiemannLiouville struct {
	*Gaussian
	H float64
}

// NewRiemannLiouville sums one of two series for the covariance. With γ = H − ½ and δ = t − s,
//
//	R = 2H/(γ + 1) s^(γ+1) t^γ ₂F₁(−γ, 1; γ + 2; s/t)         if s ≤ 2δ,
//	R = s^2H Σ C(γ, k) 2H/(2H − k) (δ/s)^k + c δ^2H           otherwise,
//
// where c makes the two agree at s = 2δ.
func NewRiemannLiouville(hurst float64) RiemannLiouville {
	const terms = 100 // (2/3)^100 < 1e-17
	g, h := hurst-0.5, 2*hurst
	var far, near [terms]float64
	far[0], near[0] = h/(g+1), 1
	binomial := 1.0 // C(γ, k)/γ
	for k := 1.0; k < terms; k++ {
		far[int(k)] = far[int(k)-1] * (k - 1 - g) / (k + 1 + g)
		if near[int(k)] = h / 2; k > 1 { // γ/(2H − 1) is ½
			binomial *= (g - k + 1) / k
			near[int(k)] = g * binomial * h / (h - k)
		}
	}
	sum := func(coefficients *[terms]float64, x float64) (total float64) {
		for k, power := 0, 1.0; k < terms && power > 1e-17; k, power = k+1, power*x {
			total += coefficients[k] * power
		}
		return total
	}
	apart := func(s, t float64) float64 { return math.Pow(s, g+1) * math.Pow(t, g) * sum(&far, s/t) }
	c := apart(2, 3) - math.Pow(2, h)*sum(&near, 0.5)
	return RiemannLiouville{H: hurst, Gaussian: &Gaussian{N: 1, Cov: func(_, _ int, s, t, gap float64) float64 {
		switch {
		case s == 0:
			return 0
		case s <= 2*gap:
			return apart(s, t)
		}
		return math.Pow(s, h)*sum(&near, gap/s) + c*math.Pow(gap, h)
	}}}
}
