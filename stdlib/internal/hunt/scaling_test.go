package hunt_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
)

// inUnits is a request in which a, x and T are the units of A, X and time. Its value goes with a^inA x^inX.
type inUnits struct {
	arguments string
	inA, inX  float64
}

func requestsInUnits() []inUnits {
	const (
		brownian = "bm(cov=x^2/T)"
		clock    = "augment=fn(t) = a*t/T"
		sobol    = `method="qmc", paths=2^10`
		sampled  = `method="mc", paths=300, steps=8, seed=1`
	)
	return []inUnits{
		{"2 2 1, " + brownian + ", augment=fn(t) = a*min(max(t/T, 0.6), 0.7)", 1, 2},
		{"2 1 2 1, " + brownian + ", augment=fn(t) = a*tanh(3000*(t/T - 0.4))", 2, 2},
		{"2 2 1, " + brownian + ", augment=fn(t) = a*sin(1000*t/T)", 1, 2},
		{"2 2 1, " + brownian + ", augment=fn(t) = a*sqrt(t/T)", 1, 2},
		{"2 2 1, " + brownian + ", augment=fn(t) = a*step(t/T - 0.3)", 1, 2},
		{"2 1 2 1, " + brownian + ", augment=bm(cov=a^2/T)", 2, 2},
		{"2 1 2 1 2 2, x/T^0.1*fbm(0.1), " + clock, 2, 4},
		{"2 1 2 1 2 2, x/T^0.1*fbm(0.1), " + clock + ", " + sobol, 2, 4},
		{"2 2 1, x/T^0.1*fbm(0.1), " + clock + ", " + sampled, 1, 2},
		{"2 3 1 2 3, x/T^0.45*rl_fbm(0.45, dim=2), " + clock, 1, 4},
		{"2 3 2 3, x/sqrt(T)*bridge(T, dim=2)", 0, 4},
		{"2 1 2, gaussian(fn(s, t) = x^2*exp(-abs(t - s)/T)), " + clock, 1, 2},
		{"2 1 2, gaussian(fn(s, t) = x^2*max(0, 1 - abs(t - s)/T/0.49)), " + clock, 1, 2},
		{"2 2 1, gaussian(fn(s, t) = x^2*min(s, t)/T, mean=fn(t) = x*exp(-12000*(t/T - 0.6)^2)), " + clock, 1, 2},
		{"2 2, gaussian(fn(s, t) = x^2*exp(-((s - t)/T/1e7)^2))", 0, 2},
		{"2 2 1, volterra(fn(r) = x/sqrt(T)*(r/T)^(-1/4)), " + clock, 1, 2},
		{"2 1 2 1, ou(3/T, x, x/sqrt(T), 0), " + clock, 2, 2},
		{"2 2 2, cir(2/T, x, sqrt(x/T), x/3)", 0, 3},
		{"2 2, diffusion(fn(y) = -1e4*y/T, fn(y) = x^2/T, 0), " + sampled, 0, 2},
		{"2, gbm(0, 6/sqrt(T), x), " + sampled, 0, 1},
		{"2 2 2, merton(x/T, x/sqrt(T), 2/T, -x, x/3), " + sampled, 0, 3},
		{`2 1 2 1 2 1, x/T^0.1*rl_fbm(0.1), augment=bm(cov=a^2/T), rho=-0.7, cross="ito", coords="psi"`, 3, 3},
		{`2 1 1 2, volterra(fn(r) = x/sqrt(T)*exp(-r/T)), augment=bm(cov=a^2/T), rho=-0.7, cross="ito", coords="psi"`, 2, 2},
	}
}

// A change of units scales each value and its estimate, and changes no warning.
func TestUnitsChangeNothing(t *testing.T) {
	// Rounding may tip a decision to refine, and so move an estimate that is far below the tolerance.
	const spread, tolerance = 2, 1e-10
	for number, request := range requestsInUnits() {
		t.Run(fmt.Sprint(number), func(t *testing.T) {
			t.Parallel()
			p, random := newPrompt(t, featureSetup+"; a = 1; x = 1; T = 1"), rand.New(rand.NewPCG(5, uint64(number)))
			want := p.expect(request.arguments + ", T=T")
			units := [][3]int{{20, -20, 20}, {-20, 20, -20}}
			for range rounds(1, 20) {
				units = append(units, [3]int{random.IntN(41) - 20, random.IntN(41) - 20, random.IntN(41) - 20})
			}
			for _, powers := range units {
				setup := fmt.Sprintf("a = 1e%d; x = 1e%d; T = 1e%d", powers[0], powers[1], powers[2])
				p.must(setup)
				got := p.expect(request.arguments + ", T=T")
				unit := math.Pow(10, request.inA*float64(powers[0])+request.inX*float64(powers[1]))
				got.code, got.value, got.err = setup+"; "+got.code, got.value/unit, got.err/unit
				assertAgree(t, got, want)
				assert.Equal(t, want.warned, got.warned, "%v: %s", got, p.warnings)
				floor := tolerance * math.Abs(want.value)
				assert.InDelta(t, 0, math.Log((got.err+floor)/(want.err+floor)), math.Log(spread), "%v\n%v", got, want)
			}
		})
	}
}
