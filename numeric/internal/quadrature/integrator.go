package quadrature

import (
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/model"
	"github.com/sigcalc/sigcalc/numeric/internal/tanhsinh"
)

// Integral is that of a correlator over increasing times, against a channel of the augmentation
// at each, and times a signature coordinate of the augmentation over each gap.
type Integral struct {
	// Pattern has one time more than the integral, the end.
	Pattern model.Pattern
	// Rates has a channel, or the Clock, for each time.
	Rates []int
	// Gaps has a word in the channels for the gap before each time, and for that after the last.
	Gaps []algebra.Word
	// Peers is the same for the integrals whose errors are measured against the largest of them.
	Peers algebra.Word
}

// Clock stands for dt, whether or not time is a channel.
const Clock = -1

// Problem is a set of integrals along one path.
type Problem struct {
	Integrals   []Integral
	Path        *Path
	Correlators func(*budget.Meter, model.Query) model.Correlators
	// Ends says how singular the correlators are where times meet.
	Ends tanhsinh.Ends
	// Noise is their relative error, beyond rounding and what the plan of the path counts.
	Noise float64
	// ForceSobol uses scrambled Sobol points in every dimension.
	ForceSobol bool
	// MaxPoints bounds the Sobol points, over all replicates.
	MaxPoints int
	Seed      uint64
	Progress  func(task string, done float64)
}

// Integrator holds the integrals of a problem, so that they can be refined further.
type Integrator struct {
	Problem
	m      *budget.Meter
	groups []*group // by dimension
	peers  []int    // for each integral, the first of its peers
	// Values and Errors are in the order of the integrals.
	Values, Errors []float64
}

const theQuadrature = "this quadrature"

// New sorts the integrals into groups.
func New(m *budget.Meter, p Problem) *Integrator {
	in := &Integrator{Problem: p, m: m, Values: make([]float64, len(p.Integrals)), Errors: make([]float64, len(p.Integrals))}
	byDim, firstPeers := map[int][]int{}, map[algebra.Word]int{}
	for i, integral := range p.Integrals {
		if _, ok := firstPeers[integral.Peers]; !ok {
			firstPeers[integral.Peers] = i
		}
		in.peers = append(in.peers, firstPeers[integral.Peers])
		byDim[len(integral.Rates)] = append(byDim[len(integral.Rates)], i)
	}
	for _, dim := range slices.Sorted(maps.Keys(byDim)) {
		if !m.Stopped() {
			in.groups = append(in.groups, newGroup(in, dim, byDim[dim]))
		}
	}
	return in
}

// Methods names the kinds of rule in use.
func (in *Integrator) Methods() (names []string) {
	for _, g := range in.groups {
		if g.sobol != nil || in.ForceSobol {
			names = append(names, "scrambled Sobol points")
		} else {
			names = append(names, "quadrature")
		}
	}
	return names
}

// Refine works until each error is within tol of the largest value among its peers, or until the work allowed is spent.
func (in *Integrator) Refine(tol float64) {
	for _, g := range in.groups {
		for !in.m.Stopped() && !g.spent && !in.isWithin(g, tol) {
			g.refine()
		}
	}
	if slices.ContainsFunc(in.Values, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
		in.m.Fail(errors.New("the integrand is not finite: it is NaN, or beyond the range of floats"))
	}
}

func (in *Integrator) isWithin(g *group, tol float64) bool {
	if g.nested == nil && g.sobol == nil {
		return false
	}
	largest := make([]float64, len(in.Values))
	for i, value := range in.Values {
		largest[in.peers[i]] = max(largest[in.peers[i]], math.Abs(value))
	}
	return !slices.ContainsFunc(g.items, func(it item) bool { return in.Errors[it.number] > tol*largest[in.peers[it.number]] })
}
