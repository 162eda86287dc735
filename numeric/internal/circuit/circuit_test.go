package circuit

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// scramble combines earlier values at random, and returns some of them.
func scramble[T algebra.Scalar[T]](m *budget.Meter, seed uint64, values []T) []T {
	r := rand.New(rand.NewPCG(seed, 0))
	var zero T
	for _, n := range []int64{0, 1, -2} {
		values = append(values, zero.From(m, algebra.Int(n)))
	}
	var results []T
	for range 14 {
		x, y := values[r.IntN(len(values))], values[r.IntN(len(values))]
		choices := []T{x.Add(m, y), x.Mul(m, y), x.Neg(), x.Quo(m, zero.From(m, algebra.Int(2)))}
		values = append(values, choices[r.IntN(len(choices))])
		if r.IntN(3) == 0 {
			results = append(results, x)
		}
	}
	return append(results, values[len(values)-1])
}

func TestACircuitComputesWhatWasRecorded(t *testing.T) {
	m := budget.Start(t.Context())
	for seed := range uint64(3000) {
		c := Record(m, 3, 1<<20, func(m *budget.Meter, inputs []Wire) [][]Wire { return [][]Wire{scramble(m, seed, inputs)} })
		registers := make([]float64, c.Registers)
		copy(registers, append([]float64{3, -1.5, 2}, c.Constants...))
		first := int32(0)
		for _, s := range c.Sums {
			sum := registers[s[Base]]
			for _, term := range c.Terms[first:s[End]] {
				sum += registers[term[0]] * registers[term[1]]
			}
			registers[s[To]], first = sum, s[End]
		}
		for i, want := range scramble(m, seed, []algebra.Float{3, -1.5, 2}) {
			require.InDelta(t, float64(want), registers[c.Outputs[0][i]], 0, "seed %d", seed)
		}
	}
}

func TestALongSumIsOneSumAndNeedsNoFurtherRegister(t *testing.T) {
	c := Record(budget.Start(t.Context()), 2, 1<<20, func(m *budget.Meter, in []Wire) [][]Wire {
		var sum Wire
		for range 5000 {
			sum = sum.Add(m, in[0].Mul(m, in[1]))
		}
		return [][]Wire{{sum}}
	})
	require.Len(t, c.Terms, 5000)
	require.Len(t, c.Sums, 1)
	require.Equal(t, c.Inputs+len(c.Constants), c.Registers)
}

func TestACircuitThatIsTooLargeIsGivenUp(t *testing.T) {
	m := budget.Start(t.Context())
	c := Record(m, 1, 1<<18, func(m *budget.Meter, in []Wire) [][]Wire {
		for !m.Stopped() {
			in[0] = in[0].Mul(m, in[0])
		}
		return [][]Wire{in}
	})
	require.Nil(t, c)
	require.NoError(t, m.Err())
}
