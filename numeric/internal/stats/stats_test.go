package stats_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/stat"

	"github.com/sigcalc/sigcalc/numeric/internal/stats"
)

// The squares of the extreme units are beyond the range of floats.
func TestMergedHalvesMatchTwoPassesInAnyUnit(t *testing.T) {
	for _, unit := range []float64{1e-200, 1, 1e200} {
		random := rand.New(rand.NewPCG(1, 2))
		halves := [2]*stats.Running{stats.NewRunning(1), stats.NewRunning(1)}
		samples := make([]float64, 1001)
		for k := range samples {
			samples[k] = 5 + random.NormFloat64()
			halves[k%2].Add([]float64{unit * samples[k]})
		}
		halves[0].Merge(halves[1])
		mean, deviation := stat.MeanStdDev(samples, nil)
		assert.InEpsilon(t, unit*mean, halves[0].Mean[0], 1e-14)
		assert.InEpsilon(t, unit*deviation, halves[0].Deviation(0), 1e-13)
	}
}

func TestOnlyHeavyTailsRestOnFewSamples(t *testing.T) {
	for seed := range uint64(20) {
		random, r := rand.New(rand.NewPCG(seed, 0)), stats.NewRunning(3)
		for range 4000 {
			x := random.NormFloat64()
			r.Add([]float64{x, math.Exp(6 * x), 1})
		}
		assert.Equal(t, []bool{false, true, false}, []bool{r.RestsOnFew(0), r.RestsOnFew(1), r.RestsOnFew(2)}, seed)
	}
}
