package expected

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/internal/quadrature"
	"github.com/sigcalc/sigcalc/numeric/path"
	"github.com/sigcalc/sigcalc/numeric/process"
)

// Method chooses a route.
type Method string

// The methods. The empty one is Auto.
const (
	// Auto takes closed forms where they exist, and quadrature elsewhere.
	Auto Method = "auto"
	// Closed takes only the closed forms and the linear system.
	Closed Method = "closed"
	// Quadrature integrates the correlators, with Sobol points beyond five dimensions.
	Quadrature Method = "quadrature"
	// QMC integrates the correlators with scrambled Sobol points.
	QMC Method = "qmc"
	// MonteCarlo averages the signatures of piecewise-linear sample paths.
	MonteCarlo Method = "mc"
)

// Defaults for the zero fields of [Options].
const (
	DefaultTol         = 1e-10
	DefaultPaths       = 1 << 14
	DefaultSteps       = 1 << 8
	DefaultSobolPoints = 1 << 21
)

// Options says which expectation to compute, and how. The zero value means
// standard coordinates of (t, X) on [0, 1], by the best method.
type Options struct {
	Split algebra.Split
	// Start and End bound the interval; an End of 0 means 1.
	Start, End algebra.Number
	// Psi asks for Ψ-coordinates.
	Psi          bool
	Augmentation Augmentation
	Method       Method
	// Tol is the error allowed, relative to the largest coordinate of the same mixed degree.
	Tol float64
	// Exact asks for rationals or formulas. A parameter with symbols implies it.
	Exact bool
	// Paths is the number of sample paths, or the most Sobol points. Steps is the number in each sample path.
	Paths, Steps int
	Seed         uint64
	// Progress, if not nil, hears from any goroutine how far a long task is, from 0 to 1.
	Progress func(task string, done float64)
}

// Augmentation is the regular part A. Its zero value is time.
type Augmentation struct {
	functions []func(t float64) (value, rate float64)
	path      *path.Path[algebra.Float]
	brownian  process.Process
}

// Functions returns the augmentation with one channel for each function of time,
// which gives its value and derivative and is called from several goroutines at once.
func Functions(channels ...func(t float64) (value, rate float64)) Augmentation {
	return Augmentation{functions: channels}
}

// Along returns the augmentation by a piecewise-linear path, whose points are spread evenly over the interval.
func Along(p path.Path[algebra.Float]) Augmentation { return Augmentation{path: &p} }

// Brownian returns the augmentation by a Brownian motion, from [process.Brownian], that is independent of X.
func Brownian(a process.Process) Augmentation { return Augmentation{brownian: a} }

func (a Augmentation) isDeterministicPath() bool { return len(a.functions) > 0 || a.path != nil }

func (a Augmentation) dim() int {
	switch {
	case a.path != nil:
		return a.path.Dim()
	case a.brownian != nil:
		return a.brownian.Dim()
	}
	return max(1, len(a.functions))
}

// deterministic returns A on an interval. For a Brownian motion it is time, to which that reduces.
func (a Augmentation) deterministic(start, length float64) quadrature.Augmentation {
	switch {
	case len(a.functions) > 0:
		return quadrature.Augmentation{Dim: a.dim(), At: func(channel int, t float64, _ int) (float64, float64) { return a.functions[channel](t) }}
	case a.path != nil:
		panels := max(1, a.path.Len()-1)
		width := length / float64(panels)
		return quadrature.Augmentation{Dim: a.dim(), Panels: panels, At: func(channel int, t float64, panel int) (float64, float64) {
			from, to := a.path.At(panel, channel), a.path.At(min(panel+1, a.path.Len()-1), channel)
			rate := float64(to-from) / width
			return float64(from-a.path.At(0, channel)) + rate*(t-start-float64(panel)*width), rate
		}}
	}
	return quadrature.Augmentation{Dim: 1}
}

// Report says how a result was computed.
type Report struct {
	// Method names the routes taken.
	Method string
	// Warning, if not empty, reports a missed tolerance, or a bias that the error estimate leaves out.
	Warning string
}
