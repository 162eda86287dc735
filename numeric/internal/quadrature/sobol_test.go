package quadrature

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPrimitivePolynomialsAreCountedRightly(t *testing.T) {
	counts := make([]int, 8)
	for degree := 1; degree < len(counts); degree++ {
		for polynomial := uint32(1<<degree + 1); polynomial < 2<<degree; polynomial += 2 {
			if isPrimitive(polynomial) {
				counts[degree]++
			}
		}
	}
	require.Equal(t, []int{0, 1, 1, 2, 2, 6, 6, 18}, counts) // φ(2^n − 1)/n
}

// Sobol's bound: the first four coordinates form a net of quality t = 3, scrambled or not.
func TestScrambledPointsFillEveryBoxEqually(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var sequence []scrambled
	for _, v := range sobolDirections(4) {
		sequence = append(sequence, v.scramble(r))
	}
	boxes := map[[4]int]int{}
	for index := range 1 << 11 {
		var box [4]int
		for d := range box {
			box[d] = int(4 * sequence[d].next(index))
		}
		boxes[box]++
	}
	require.Len(t, boxes, 256)
	for _, count := range boxes {
		require.Equal(t, 8, count)
	}
}
