package bigmath

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

func call(m *budget.Meter, name string, x, y float64, prec uint) *big.Float {
	switch name {
	case "exp":
		return Exp(m, big.NewFloat(x), prec)
	case "log":
		return Log(m, big.NewFloat(x), prec)
	case "gamma":
		return Gamma(m, big.NewFloat(x), prec)
	}
	return Pow(m, big.NewFloat(x), big.NewFloat(y), prec)
}

// requireClose checks for a relative error below 2^-bits.
func requireClose(t *testing.T, want, got *big.Float, bits uint) {
	t.Helper()
	diff := newFloat(64).Sub(want, got)
	if diff.Sign() != 0 {
		require.LessOrEqual(t, diff.Quo(diff, want).MantExp(nil), -int(bits), "want %.30g, got %.30g", want, got)
	}
}

// The expected digits are from mpmath.
func TestKnownValues(t *testing.T) {
	for _, c := range []struct {
		name string
		x, y float64
		want string
	}{
		{"exp", 1, 0, "2.718281828459045235360287471352662497757247093699959574966967627724077"},
		{"exp", -0.3, 0, "0.7408182206817178742916082359446519848763474027394985939040465257596979"},
		{"exp", 1e-30, 0, "1.000000000000000000000000000001000000000000000083336420607586485350931"},
		{"exp", 12345.678, 0, "4.569100959292127080892204913937242216532283024418364613393255519182915e+5361"},
		{"log", 2, 0, "0.6931471805599453094172321214581765680755001343602552541206800094933936"},
		{"log", 1.0000000000000002, 0, "0.0000000000000002220446049250312834328230454615487925982331807901114702556934266544035"},
		{"log", 0.999, 0, "-0.001000500333583534389210469441380890239764827233467990068690418112589587"},
		{"log", 1e-300, 0, "-690.7755278982137051803383445701005029086133415836413440625472017900871"},
		{"gamma", 0.5, 0, "1.772453850905516027298167483341145182797549456122387128213807789852911"},
		{"gamma", 1.18, 0, "0.9237278142980367431238646338774630197550082487069367387578736544035129"},
		{"gamma", 3.999, 0, "5.99246887598288534215452961099757375892554191872778406113127985273751"},
		{"gamma", 1e-40, 0, "10000000000000000707071206001198599971662.00719265453222217061263595926"},
		{"gamma", -2.0000000001, 0, "-4999999585.836787066934693628269949775947317841278945513822399207033893"},
		{"gamma", -30.5, 0, "-2.135797443694174559898291676231031631343039677892576847149112668736527e-33"},
		{"gamma", 1000.25, 0, "2.26257770643999407363252982226379829963551057194338351375968007777604e+2565"},
		{"pow", 2, 0.18, "1.132883885295798611848223084232543404253220918392222369294643293283955"},
		{"pow", -1.5, 7, "-17.0859375"},
		{"pow", 1.0000000001, 1000000000000.0, "26881393700484107162249515639205627521396313.94849802962963589039263836"},
	} {
		want, _ := newFloat(300).SetString(c.want)
		for _, prec := range []uint{2, 53, 220} {
			m := budget.Start(t.Context())
			requireClose(t, want, call(m, c.name, c.x, c.y, prec), prec-1)
			require.NoError(t, m.Err())
		}
	}
}

func TestIdentities(t *testing.T) {
	m, random := budget.Start(t.Context()), rand.New(rand.NewPCG(1, 2))
	for range 25 {
		prec := 64 + random.UintN(2000)
		r := big.NewRat(2*random.Int64N(2000)-999, 194)
		if r.Denom().Int64() <= 2 {
			continue
		}
		x := newFloat(prec + 64).SetRat(r)
		requireClose(t, x, Log(m, Exp(m, x, prec+16), prec), prec-2)
		requireClose(t, GammaRat(m, r, prec), Gamma(m, x, prec), prec-2)

		// Legendre: Γ(x) Γ(x + 1/2) = 2^(1-2x) Γ(1/2) Γ(2x).
		half, double := big.NewFloat(0.5), new(big.Float).Add(x, x)
		left, right := Gamma(m, new(big.Float).Add(x, half), prec), Gamma(m, double, prec)
		left.Mul(left, Gamma(m, x, prec))
		right.Mul(right, Gamma(m, half, prec)).Mul(right, Pow(m, half, double.Sub(double, one(1)), prec))
		requireClose(t, left, right, prec-4)
	}
	require.NoError(t, m.Err())
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		name string
		x, y float64
		want string
	}{
		{"exp", 1e10, 0, "overflow"},
		{"exp", -1e300, 0, "overflow"},
		{"exp", math.Inf(1), 0, "overflow"},
		{"log", 0, 0, "positive"},
		{"gamma", -3, 0, "pole"},
		{"gamma", 1e9, 0, "overflow"},
		{"pow", 10, 1e300, "overflow"},
		{"pow", 0, -1, "division by zero"},
		{"pow", -2, 0.5, "not real"},
	} {
		m := budget.Start(t.Context())
		call(m, c.name, c.x, c.y, 64)
		assert.ErrorContains(t, m.Err(), c.want, "%v", c)
	}
}

func TestCancellation(t *testing.T) {
	for _, name := range []string{"exp", "log", "gamma", "pow"} {
		ctx, stop := context.WithCancel(t.Context())
		m := budget.Start(ctx)
		go stop()
		call(m, name, 1.3, 0.7, 1_000_000)
		assert.ErrorIs(t, m.Err(), context.Canceled)
	}
}

func BenchmarkGamma(b *testing.B) {
	m, r := budget.Start(b.Context()), big.NewRat(59, 50)
	for _, prec := range []uint{200, 10_000} {
		x := newFloat(prec).SetRat(r)
		b.Run(fmt.Sprint("float/", prec), func(b *testing.B) {
			for b.Loop() {
				Gamma(m, x, prec)
			}
		})
		b.Run(fmt.Sprint("fraction/", prec), func(b *testing.B) {
			for b.Loop() {
				GammaRat(m, r, prec)
			}
		})
	}
}
