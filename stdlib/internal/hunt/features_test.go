package hunt_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// piece is a function of t on [0, 1], with its values at the ends and its integral.
type piece struct {
	code                  string
	first, last, integral float64
	// size bounds the numbers from which those three were computed, and so their rounding.
	size float64
}

// feature draws a piece of one kind, which is no narrower than a width.
type feature func(r *rand.Rand, narrowest float64) piece

func place(r *rand.Rand) float64 { return 0.02 + 0.96*r.Float64() }

// width is log-uniform between the narrowest and a tenth.
func width(r *rand.Rand, narrowest float64) float64 {
	return narrowest * math.Pow(0.1/narrowest, r.Float64())
}

func pieceOf(code string, f, antiderivative func(float64) float64) piece {
	return piece{code: code, first: f(0), last: f(1), integral: antiderivative(1) - antiderivative(0), size: 1}
}

func bump(r *rand.Rand, narrowest float64) piece {
	m, w := place(r), width(r, narrowest)
	return pieceOf(fmt.Sprintf("exp(-((t - %v)/%v)^2)", m, w),
		func(t float64) float64 { return math.Exp(-(t - m) * (t - m) / (w * w)) },
		func(t float64) float64 { return w * math.SqrtPi / 2 * math.Erf((t-m)/w) })
}

func front(r *rand.Rand, narrowest float64) piece {
	m, w := place(r), width(r, narrowest)
	return pieceOf(fmt.Sprintf("tanh((t - %v)/%v)", m, w),
		func(t float64) float64 { return math.Tanh((t - m) / w) },
		func(t float64) float64 { return math.Abs(t-m) + w*math.Log1p(math.Exp(-2*math.Abs(t-m)/w)) })
}

func kink(r *rand.Rand, _ float64) piece {
	m := place(r)
	return piece{fmt.Sprintf("abs(t - %v)", m), m, 1 - m, (m*m + (1-m)*(1-m)) / 2, 1}
}

// ramp rises from 0 to 1.
func ramp(r *rand.Rand, narrowest float64) piece {
	m, w := 0.9*place(r), width(r, narrowest)
	return piece{fmt.Sprintf("min(max((t - %v)/%v, 0), 1)", m, w), 0, 1, 1 - m - w/2, 1}
}

func jump(r *rand.Rand, _ float64) piece {
	m := place(r)
	return piece{fmt.Sprintf("step(t - %v)", m), 0, 1, 1 - m, 1}
}

// box is 1 on a short interval, and 0 elsewhere.
func box(r *rand.Rand, narrowest float64) piece {
	m, w := 0.9*place(r), width(r, narrowest)
	return piece{fmt.Sprintf("(step(t - %v) - step(t - %v))", m, m+w), 0, 0, w, 1}
}

func singularStart(r *rand.Rand, _ float64) piece {
	p := 0.1 + 0.8*r.Float64()
	return piece{fmt.Sprintf("t^%v", p), 0, 1, 1 / (p + 1), 1}
}

func singularEnd(r *rand.Rand, _ float64) piece {
	p := 0.3 + 0.6*r.Float64()
	return piece{fmt.Sprintf("(-(1 - t)^%v)", p), -1, 0, -1 / (p + 1), 1}
}

// aliased vanishes at all the nodes of a uniform grid.
func aliased(r *rand.Rand, _ float64) piece {
	turns := 1 << r.IntN(8)
	return piece{fmt.Sprintf("sin(2*pi*%d*t)", turns), 0, 0, 0, 8 * float64(turns)}
}

// drawSum returns a sum of up to three pieces with positive weights.
func drawSum(r *rand.Rand, narrowest float64, kinds ...feature) (sum piece) {
	var terms []string
	for range 1 + r.IntN(3) {
		p, weight := kinds[r.IntN(len(kinds))](r, narrowest), 0.5+r.Float64()
		terms = append(terms, fmt.Sprintf("%v*%s", weight, p.code))
		sum.first += weight * p.first
		sum.last += weight * p.last
		sum.integral += weight * p.integral
		sum.size += weight * p.size
	}
	sum.code = strings.Join(terms, " + ")
	return sum
}

// use is a place for the function f in a request, and the value that the request then has.
type use struct {
	name, regular, arguments string
	want                     func(f piece) float64
	kinds                    []feature
}

func uses() []use {
	continuous := []feature{bump, front, kink, ramp, singularStart, singularEnd, aliased}
	all := append([]feature{jump, box}, continuous...)
	rising := []feature{front, ramp, jump, singularStart, singularEnd}
	timeAgainst := func(f piece) float64 { return f.last - f.integral } // ∫ t df
	overTime := func(f piece) float64 { return f.integral - f.first }   // ∫ (f − f(0)) dt
	product := func(f piece) float64 { return timeAgainst(f) * overTime(f) }
	half := func(g func(piece) float64) func(piece) float64 {
		return func(f piece) float64 { return g(f) / 2 }
	}
	return []use{
		{"augmentation", "1", "2 2 1, bm(), augment=f", half(timeAgainst), all},
		{"augmentation of a diffusion", "1", "2 1, diffusion(fn(x) = 1, fn(x) = 1 + x^2, 0), augment=f", timeAgainst, all},
		// A shuffle is a product, here of ∫ X df and a deterministic integral.
		{"three times", "1 2", "(3 2) ⧢ (2 1), bm(drift=1), augment=[time, f]", product, all},
		{"second channel", "1 2", "1 2, bm(), augment=[time, f]", timeAgainst, all},
		{"first channel", "1 2", "1 2, bm(), augment=[f, fn(t) = t]", overTime, all},
		{"mean", "1", "2 1, gaussian(fn(s, t) = min(s, t), mean=f)", overTime, all},
		{"clock of a kernel", "1", "2 2 1, gaussian(fn(s, t) = 9 + f(min(s, t)))", half(overTime), rising},
	}
}

const featureSetup = `fn step(x) { if x > 0 { return 1 }; return 0 }`

// The error is within the estimate, and the estimate within the tolerance, on functions that can be traced.
func TestQuadratureMissesNoFeature(t *testing.T) {
	for number, u := range uses() {
		t.Run(u.name, func(t *testing.T) {
			t.Parallel()
			p, random := newPrompt(t, "regular "+u.regular+"; "+featureSetup), rand.New(rand.NewPCG(2, uint64(number)))
			for range rounds(12, 500) {
				f := drawSum(random, 1e-5, u.kinds...)
				p.must("f = fn(t) = " + f.code)
				got := assertIntegral(p, u, f)
				isCancelled := math.Abs(got.value) < 1e-2*f.size*f.size
				assert.True(t, !got.warned || isCancelled, "%v warns", got)

				// Across the narrowest features, the rounding of t may cost the tolerance.
				f = drawSum(random, 1e-10, u.kinds...)
				p.must("f = fn(t) = " + f.code)
				assertIntegral(p, u, f)
			}
		})
	}
}

// A function that looks at the digits of its argument cannot be traced, and is only probed.
func TestQuadratureFindsTheWiderFeaturesOfOpaqueFunctions(t *testing.T) {
	for number, u := range uses() {
		if strings.Contains(u.arguments, "augment=") {
			continue // the language needs its derivative, and refuses it
		}
		t.Run(u.name, func(t *testing.T) {
			t.Parallel()
			p, random := newPrompt(t, "regular "+u.regular+"; "+featureSetup), rand.New(rand.NewPCG(3, uint64(number)))
			for range rounds(3, 100) {
				f := drawSum(random, 2e-3, u.kinds...)
				p.must("f = fn(t) = " + f.code + " + 0*len(decimal(t, 1))")
				assertIntegral(p, u, f)
			}
		})
	}
}

func assertIntegral(p prompt, u use, f piece) estimate {
	got := p.expect(u.arguments)
	got.code += " for f = " + f.code
	want := known(u.want(f))
	want.err = 1e-15 * f.size
	assertAgree(p.t, got, want)
	return got
}

// The kernel max(0, 1 − |t − s|/lag) gives E (X(t) − X(0))²/2 = min(1, t/lag).
func TestEstimatesHoldAtAKinkOfAFixedLag(t *testing.T) {
	p, random := newPrompt(t, "1"), rand.New(rand.NewPCG(4, 0))
	for range rounds(10, 300) {
		lag := math.Pow(10, -4*random.Float64())
		for _, options := range []string{"tol=1e-3", "tol=1e-6", "tol=1e-10", `method="qmc", paths=2^14, tol=1e-3`} {
			got := p.expect(fmt.Sprintf("2 2 1, gaussian(fn(s, t) = max(0, 1 - abs(t - s)/%v)), %s", lag, options))
			assertAgree(t, got, known(1-lag/2))
		}
	}
}
