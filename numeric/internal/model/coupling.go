package model

import (
	"slices"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Coupling is a process beside the drivers of its components. A leg of its patterns is dW/dt for the driver
// of a component, and pairs with that component alone, by Gaussian integration by parts:
//
//	E[F dW(s)/ds] = Σ K(t − s) E[∂F/∂X(t)],  over the times t > s.
//
// With Stratonovich integrals, it also pairs with the component at its own time, with the weight K(0)/2.
type Coupling struct {
	X   Model
	Ito bool
}

// legPairing is the state of one compilation.
type legPairing struct {
	*program
	ito bool
	// responses has K for each component, or nil.
	responses   []func(lag float64) float64
	responseRow func(responseKey) int
	// base returns the row of a pattern without legs.
	base func(powers [][]int) int
	rows map[string]int
}

// responseKey is K for a component, between the times number s < t.
type responseKey struct{ component, s, t int }

// Correlators removes the legs one by one, down to correlators of the process.
func (c Coupling) Correlators(m *budget.Meter, q Query) Correlators {
	responses := c.responses(m, q.Start+q.Length)
	compile := func(p *program, base func([][]int) int) []int {
		l := &legPairing{program: p, ito: c.Ito, responses: responses, base: base, rows: map[string]int{}}
		l.responseRow = remembered(func(k responseKey) int { return l.addResponse(k, q) })
		results := make([]int, len(q.Patterns))
		for k, pattern := range q.Patterns {
			results[k] = l.pair(Pattern{cloneRows(pattern.Powers), slices.Clone(pattern.Legs)})
		}
		return results
	}
	// A first pass finds the correlators that are needed.
	var needed PatternSet
	trial := newProgram(m, q)
	results := compile(trial, func(powers [][]int) int {
		needed.Add(Pattern{Powers: cloneRows(powers)})
		return oneRow
	})
	if len(needed.Patterns) == 0 || m.Stopped() {
		return newProgram(m, q).correlators(results, nil)
	}
	innerQuery := q
	innerQuery.Patterns = needed.Patterns
	inner := c.X.Correlators(m, innerQuery)
	if m.Stopped() {
		return Correlators{}
	}
	p := newProgram(m, q)
	first := p.addInner(inner)
	results = compile(p, func(powers [][]int) int {
		k := needed.Add(Pattern{Powers: powers})
		if inner.Zero[k] {
			return zeroRow
		}
		return first + k
	})
	return p.correlators(results, &inner)
}

func cloneRows(rows [][]int) [][]int {
	return slices.Collect(slices.Chunk(slices.Concat(rows...), len(rows[0])))
}

func (c Coupling) responses(m *budget.Meter, end float64) (all []func(float64) float64) {
	for _, part := range Parts(c.X) {
		if DriversOf(m, part) == nil {
			all = append(all, make([]func(float64) float64, part.Dim())...)
			continue
		}
		law := LawOf(m, part, end)
		for i := range part.Dim() {
			all = append(all, func(lag float64) float64 { return law.Response.At(law.own(i), lag) })
		}
	}
	return all
}

func (l *legPairing) addResponse(k responseKey, q Query) int {
	// Times within a jump of the augmentation coincide, where K may be infinite and their weight is 0.
	const shortestGap = 1e-160
	return l.addLeaf(func(b *Batch, out []float64) {
		for n := range out {
			out[n] = l.responses[k.component](max(b.between(k.s, k.t, n), shortestGap*q.Length))
			if q.Magnitudes {
				out[n] = max(out[n], -out[n])
			}
		}
	}, k.s, k.t)
}

// pair returns the row of a pattern, which it restores before it returns.
func (l *legPairing) pair(pattern Pattern) int {
	s := slices.IndexFunc(pattern.Legs, func(component int) bool { return component != NoLeg })
	if s < 0 {
		return l.base(pattern.Powers)
	}
	key := pattern.Key()
	if row, ok := l.rows[key]; ok {
		return row
	}
	if l.m.Stopped() {
		return zeroRow
	}
	i := pattern.Legs[s]
	pattern.Legs[s] = NoLeg
	var terms []term
	for t := s; t < len(pattern.Powers); t++ {
		if pattern.Powers[t][i] == 0 || t == s && l.ito {
			continue
		}
		pattern.Powers[t][i]--
		switch rest := l.pair(pattern); {
		case rest == zeroRow:
		case t == s:
			terms = append(terms, term{l.responses[i](0) / 2, rest, oneRow})
		default:
			terms = append(terms, term{1, l.responseRow(responseKey{i, s, t}), rest})
		}
		pattern.Powers[t][i]++
	}
	pattern.Legs[s] = i
	l.rows[key] = l.addSum(terms)
	return l.rows[key]
}
