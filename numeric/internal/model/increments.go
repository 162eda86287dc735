package model

import (
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Increments is independent Gaussian processes side by side, each with its [Calculus]. Its patterns
// stand for products of powers of the increments between neighbouring times, and of dX/dt at their legs.
type Increments []*Gaussian

// component is one of a Gaussian process, by the number that its functions know it by.
type component struct {
	*Gaussian
	own int
	// group is the same for components that may be correlated.
	group int
}

func (x Increments) components() (all []component) {
	for _, g := range x {
		first := len(all)
		for i := range g.N {
			c := component{Gaussian: g, own: g.own(i), group: first}
			if g.Alike {
				c.group = first + i
			}
			all = append(all, c)
		}
	}
	return all
}

// Groups returns for each component a number that it shares with those that it may be correlated with.
func (x Increments) Groups() (groups []int) {
	for _, c := range x.components() {
		groups = append(groups, c.group)
	}
	return groups
}

// Correlators compiles the Isserlis formula for the patterns.
func (x Increments) Correlators(m *budget.Meter, q Query) Correlators {
	v := &incrementVariables{program: newProgram(m, q), Query: q, components: x.components()}
	v.jetRow = remembered(v.addJet)
	v.entryRow = remembered(v.addEntry)
	moments := newIsserlis(v.program, v)
	results := make([]int, len(q.Patterns))
	for p, pattern := range q.Patterns {
		legs := make([]int, q.times()*len(v.components))
		for time, i := range pattern.Legs {
			if i != NoLeg {
				legs[time*len(v.components)+i] = 1
			}
		}
		results[p] = moments.moment(append(slices.Concat(pattern.Powers...), legs...))
	}
	return v.correlators(results, nil)
}

// incrementVariables numbers first the increments, by the time at which they end and their component, and then the legs.
type incrementVariables struct {
	*program
	Query
	components []component
	jetRow     func(jetKey) int
	entryRow   func([2]factor) int
}

// factor is the increment of a component up to a time, or its leg there.
type factor struct {
	law   *Gaussian
	own   int
	time  int
	isLeg bool
}

func (v *incrementVariables) componentOf(u int) component { return v.components[u%len(v.components)] }

func (v *incrementVariables) factorOf(u int) factor {
	c, slot := v.componentOf(u), u/len(v.components)
	return factor{law: c.Gaussian, own: c.own, time: slot % v.times(), isLeg: slot >= v.times()}
}

func (v *incrementVariables) hasMean(u int) bool { return v.componentOf(u).Mean != nil }

func (v *incrementVariables) areCorrelated(a, b int) bool {
	return v.componentOf(a).group == v.componentOf(b).group
}

func (v *incrementVariables) varies(u int) bool { return v.factorOf(u).time >= v.last-1 }

// covariance gives components that are alike the same rows.
func (v *incrementVariables) covariance(a, b int) int {
	return v.entryRow([2]factor{v.factorOf(a), v.factorOf(b)})
}

func (v *incrementVariables) mean(u int) int {
	f := v.factorOf(u)
	return v.addLeaf(func(b *Batch, out []float64) {
		for n := range out {
			if f.isLeg {
				out[n] = v.usable(f.law.Mean.Slope(f.own, v.at(b, f.time, n)), b, n, f.time)
			} else {
				out[n] = f.law.Mean.Change(f.own, v.at(b, f.time-1, n), b.Gap[f.time][n])
			}
			if v.Magnitudes {
				out[n] = math.Abs(out[n])
			}
		}
	}, f.time-1, f.time)
}

func (v *incrementVariables) at(b *Batch, time, n int) float64 { return v.Start + b.since(time, n) }

func clearance(b *Batch, time, n int) float64 {
	if time == atStart {
		return 0
	}
	return b.Clearance[time][n]
}

// usable replaces by 0 a derivative that is infinite because a time has rounded onto a singularity. The plan counts what that loses.
func (v *incrementVariables) usable(derivative float64, b *Batch, n int, times ...int) float64 {
	if !math.IsNaN(derivative) && !math.IsInf(derivative, 0) {
		return derivative
	}
	const roundingOfTime = 0x1p-48
	for _, time := range times {
		if clearance(b, time, n) <= roundingOfTime*v.at(b, time, n) {
			return 0
		}
	}
	return derivative
}
