package dense

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Statistic turns all entries of an array into one number.
type Statistic func(*budget.Meter, Array) algebra.Number

// OfRows returns the vector of a statistic of each row.
func (a Array) OfRows(m *budget.Meter, statistic Statistic) Array {
	return Build(m, Vector(a.Rows), func(row, _ int) algebra.Number {
		defer m.ReleaseTo(m.Held())
		return statistic(m, a.Row(row))
	})
}

// Sum returns the sum of the entries.
func Sum(m *budget.Meter, a Array) algebra.Number {
	if a.IsFloat() {
		return finite(m, pairwiseSum(a.floats))
	}
	var sum algebra.Number
	for i := 0; i < len(a.exact) && !m.Stopped(); i++ {
		sum = sum.Add(m, a.exact[i])
	}
	return sum
}

// pairwiseSum adds by halves, so that the rounding error grows only with the logarithm of the length.
func pairwiseSum(xs []float64) float64 {
	const short = 128
	if len(xs) <= short {
		sum := 0.0
		for _, x := range xs {
			sum += x
		}
		return sum
	}
	half := len(xs) / 2
	return pairwiseSum(xs[:half]) + pairwiseSum(xs[half:])
}

func finite(m *budget.Meter, x float64) algebra.Number {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		m.Fail(ErrOverflow)
		return algebra.Number{}
	}
	return algebra.FromFloat(x)
}

// Mean returns the mean of the entries.
func Mean(m *budget.Meter, a Array) algebra.Number {
	if a.Size() == 0 {
		m.Fail(errors.New("there must be at least one number"))
		return algebra.Number{}
	}
	return Sum(m, a).Quo(m, algebra.Int(int64(a.Size())))
}

// Norm returns the root of the sum of the squares of the entries.
func Norm(m *budget.Meter, a Array) algebra.Number { return rootOfSquares(m, a, 1) }

// RootMeanSquare returns the root of the mean of the squares of the entries.
func RootMeanSquare(m *budget.Meter, a Array) algebra.Number { return rootOfSquares(m, a, a.Size()) }

// rootOfSquares returns √(Σ x²/divisor). Floats may be so large or small that their squares are none.
func rootOfSquares(m *budget.Meter, a Array, divisor int) algebra.Number {
	if a.IsFloat() {
		return finite(m, floats.Norm(a.floats, 2)/math.Sqrt(float64(divisor)))
	}
	squares := Sum(m, Combine(m, Multiply, a, a))
	return squares.Quo(m, algebra.Int(int64(divisor))).Pow(m, algebra.Frac(1, 2))
}

// Deviation returns the standard deviation √(Σ (x − mean)²/(n − lostDegrees)).
func Deviation(lostDegrees int) Statistic {
	return func(m *budget.Meter, a Array) algebra.Number {
		if a.Size() <= lostDegrees {
			m.Fail(fmt.Errorf("the number of values must be more than ddof=%d, but it is %d", lostDegrees, a.Size()))
			return algebra.Number{}
		}
		// Moving the first entry to 0 keeps the rounding of a large mean out of a small spread.
		moved := WithNumber(m, Subtract, a, a.Flat(0))
		centred := WithNumber(m, Subtract, moved, Mean(m, moved))
		if m.Stopped() {
			return algebra.Number{}
		}
		return rootOfSquares(m, centred, a.Size()-lostDegrees)
	}
}

// RunningSums returns the array in which each row is the sum of those of a up to it.
func (a Array) RunningSums(m *budget.Meter) Array {
	if !m.Reserve("this array", numberBytes*float64(a.Columns)) {
		return Array{}
	}
	sums := make([]algebra.Number, a.Columns)
	return Build(m, a.Shape, func(row, column int) algebra.Number {
		sums[column] = sums[column].Add(m, a.Entry(row, column))
		return sums[column]
	})
}
