package expected

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/internal/precise"
)

// arithmetic is a kind of number in which the routes give their values.
type arithmetic[V algebra.Scalar[V]] struct {
	// bits is the precision, and 0 if the numbers are exact.
	bits    uint
	from    func(algebra.Number) V
	fromBig func(precise.Big) V
	// fromBall is nil unless the numbers carry their errors.
	fromBall func(precise.Ball) V
	// denoised returns 0 in place of what terms that cancel exactly leave behind.
	denoised func(V) V
}

func identity[V algebra.Scalar[V]](x V) V { return x }

func exactNumbers() arithmetic[algebra.Number] {
	return arithmetic[algebra.Number]{from: identity[algebra.Number]}
}

// balls are double-double numbers with bounds on their errors.
func (p *problem) balls() arithmetic[precise.Ball] {
	const bits = 106
	return arithmetic[precise.Ball]{
		bits:     bits,
		from:     func(x algebra.Number) precise.Ball { return precise.Ball{}.From(p.m, x) },
		fromBig:  precise.Big.Ball,
		fromBall: identity[precise.Ball],
		denoised: precise.Ball.Denoised,
	}
}

// guardBits are what a computation in big floats carries beyond its result.
const guardBits = 64

// bigs are floats whose results are good to that many bits.
func (p *problem) bigs(bits uint) arithmetic[precise.Big] {
	return arithmetic[precise.Big]{
		bits:     bits + guardBits,
		from:     precise.BigOf(p.m, precise.BitsToKeep(bits)+guardBits),
		fromBig:  identity[precise.Big],
		denoised: identity[precise.Big],
	}
}

func mapSlice[A, B any](items []A, f func(A) B) []B {
	mapped := make([]B, len(items))
	for i, item := range items {
		mapped[i] = f(item)
	}
	return mapped
}
