package model

import (
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Product is independent processes side by side.
type Product []Model

// Dim returns the number of components.
func (p Product) Dim() (dim int) {
	for _, part := range p {
		dim += part.Dim()
	}
	return dim
}

// Parameters returns those of all parts.
func (p Product) Parameters() (all []algebra.Number) {
	for _, part := range p {
		all = append(all, part.Parameters()...)
	}
	return all
}

// Check tests each part.
func (p Product) Check(m *budget.Meter, start, end float64) {
	for _, part := range p {
		part.Check(m, start, end)
	}
}

// Correlators multiplies those of the parts.
func (p Product) Correlators(m *budget.Meter, q Query) func() Evaluator {
	makers, uses, offset := make([]func() Evaluator, len(p)), make([][]int, len(p)), 0
	for k, part := range p {
		var distinct []Pattern
		index := map[string]int{}
		for _, pattern := range q.Patterns {
			own := make(Pattern, len(pattern))
			for j, powers := range pattern {
				own[j] = powers[offset : offset+part.Dim()]
			}
			key := fmt.Sprint(own)
			if _, ok := index[key]; !ok {
				index[key], distinct = len(distinct), append(distinct, own)
			}
			if uses[k] = append(uses[k], index[key]); m.Stopped() {
				return nil
			}
		}
		makers[k], offset = part.Correlators(m, Query{q.Start, q.Length, distinct, q.Magnitudes}), offset+part.Dim()
	}
	m.Reserve("these correlators", RowBytes(m, len(q.Patterns)))
	return func() Evaluator {
		parts, factors := makeAll(makers), Rows(len(q.Patterns))
		return func(b *Batch, out [][]float64) {
			for i := range q.Patterns {
				Fill(out[i][:b.N], 1)
			}
			for k, evaluate := range parts {
				evaluate(b, factors)
				for i, use := range uses[k] {
					floats.Mul(out[i][:b.N], factors[use][:b.N])
				}
			}
		}
	}
}

func makeAll[F Evaluator | Sampler](makers []func() F) []F {
	made := make([]F, len(makers))
	for k, maker := range makers {
		made[k] = maker()
	}
	return made
}

// Samplers samples each part in turn.
func (p Product) Samplers(m *budget.Meter, grid Grid) func() Sampler {
	makers := make([]func() Sampler, len(p))
	for k, part := range p {
		makers[k] = part.Samplers(m, grid)
	}
	return func() Sampler {
		parts := makeAll(makers)
		return func(r *rand.Rand, out [][]float64) {
			for k, sample := range parts {
				sample(r, out[:p[k].Dim()])
				out = out[p[k].Dim():]
			}
		}
	}
}

// Independent joins processes. Equal fractional Brownian motions become one, and
// so do diffusions, because both have routes that a mere product lacks.
func Independent(m *budget.Meter, parts []Model) Model {
	var flat Product
	for _, part := range parts {
		if nested, ok := part.(Product); ok {
			flat = append(flat, nested...)
		} else {
			flat = append(flat, part)
		}
	}
	first, allFBM := flat[0].(FBM)
	var diffusions []*Diffusion
	for _, part := range flat {
		other, ok := part.(FBM)
		allFBM = allFBM && ok && other.H.String() == first.H.String()
		if d := AsDiffusion(m, part); d != nil {
			diffusions = append(diffusions, d)
		}
	}
	switch {
	case len(flat) == 1:
		return flat[0]
	case allFBM:
		return FBM{first.H, flat.Dim()}
	case len(diffusions) == len(flat):
		return joinDiffusions(m, diffusions, flat)
	}
	return flat
}
