package expected

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/horner"
	"github.com/sigcalc/sigcalc/numeric/internal/model"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
	"github.com/sigcalc/sigcalc/numeric/internal/precise"
	"github.com/sigcalc/sigcalc/numeric/internal/stats"
)

// observable is a linear combination of signature coordinates. It is formed for
// each path, so that its standard error takes in their correlations.
type observable []weightedIndex

type weightedIndex struct {
	index  int
	weight float64
}

func (p *problem) observe(f poly, index func(algebra.Word) int) (o observable) {
	for w, c := range f.Terms() {
		o = append(o, weightedIndex{index(w), c.Float64(p.m)})
	}
	p.m.Reserve("this estimate", 32*float64(len(o)))
	return o
}

// simulate estimates functionals, from the signature coordinates that they need alone.
func (p *problem) simulate(functionals []poly, symmetric bool) ([]precise.Ball, Report) {
	graph, nodes := horner.Graph{Dim: p.alphabet.Dim()}, map[algebra.Word]int{}
	add := func(w algebra.Word) int { return graph.Add(p.m, nodes, w, p.Split, symmetric) }
	add(algebra.Word{})
	observables := mapSlice(functionals, func(f poly) observable {
		if p.Psi {
			f = p.checked(f.Psi(p.m.Context(), p.Split))
		}
		return p.observe(f, add)
	})
	return p.average(horner.PlanOf(horner.Compile(p.m, graph)), observables)
}

func (p *problem) simulateTensor(layout *algebra.Layout, words []algebra.Word) ([]precise.Ball, Report) {
	observables := make([]observable, len(words))
	for i := range observables {
		observables[i] = observable{{i, 1}}
	}
	if p.Psi {
		observables = mapSlice(p.rows(words, p.otherCoordinates(coordinates{layout.Shape().Symmetric, true})), func(row poly) observable {
			return p.observe(row, func(w algebra.Word) int {
				i, err := layout.Index(w)
				p.m.Fail(err)
				return i
			})
		})
	}
	return p.average(horner.NewPlan(p.m, layout), observables)
}

// pathsInChunk share a stream of random numbers. Chunks are merged in order, a
// few at a time, so the memory is constant and the threads do not matter.
const pathsInChunk = 256

func (p *problem) average(plan *horner.Plan, observables []observable) ([]precise.Ball, Report) {
	m, paths, steps := p.m, cmp.Or(p.Paths, DefaultPaths), cmp.Or(p.Steps, DefaultSteps)
	if paths < 2 {
		m.Fail(errors.New("a standard error needs at least 2 paths"))
	}
	threads := m.Limits().Threads
	wave := make([]*stats.Running, 8*threads)
	if !m.Reserve("this simulation", float64(threads)*8*(horner.Width+2)*float64(steps+1)*float64(p.alphabet.Dim())+
		16*float64(len(wave)+2)*float64(len(observables))) {
		return nil, Report{}
	}
	draw := p.drawer(model.Grid{Start: p.Start.Float64(m), End: p.End.Float64(m), Steps: steps})
	total, chunks := stats.NewRunning(len(observables)), (paths+pathsInChunk-1)/pathsInChunk
	for first, held := 0, m.Held(); first < chunks && !m.Stopped(); first += len(wave) {
		count := min(len(wave), chunks-first)
		parallel.Each(m, count, func() func(int) {
			lanes, sample := plan.NewLanes(m), make([]float64, len(observables))
			var points [horner.Width][]algebra.Float
			for lane := range points {
				points[lane] = budget.Make[algebra.Float](m, (steps+1)*p.alphabet.Dim())
			}
			return func(k int) {
				next, r := draw(), model.Stream(p.Seed, first+k)
				wave[k] = stats.NewRunning(len(observables))
				for left := min(pathsInChunk, paths-(first+k)*pathsInChunk); left > 0 && !m.Stopped(); left -= horner.Width {
					batch := points[:min(left, horner.Width)]
					for lane := 0; lane < len(batch) && !m.Stopped(); lane++ {
						next(r, batch[lane])
					}
					lanes.Run(batch)
					for lane := range batch {
						for i, o := range observables {
							sample[i] = 0
							for _, term := range o {
								sample[i] += term.weight * lanes.At(term.index, lane)
							}
						}
						wave[k].Add(sample)
					}
				}
			}
		})
		for k := 0; k < count && !m.Stopped(); k++ {
			total.Merge(wave[k])
		}
		m.ReleaseTo(held)
		p.Progress("Monte Carlo", float64(first+count)/float64(chunks))
	}
	values := make([]precise.Ball, len(observables))
	for i := range values {
		values[i] = precise.NewBall(total.Mean[i], total.StandardError(i))
	}
	return values, Report{
		Method:  fmt.Sprintf("Monte Carlo (%d paths, %d steps, seed %d; standard errors, without the time-step bias)", paths, steps, p.Seed),
		Warning: "a Monte Carlo standard error does not include the bias of the time step"}
}

// drawer plans paths of (A, X). The result makes, for each stream, a function that writes the points of one path.
func (p *problem) drawer(grid model.Grid) func() func(*rand.Rand, []algebra.Float) {
	joint, letters := model.Product{p.model}, append([]algebra.Letter(nil), p.alphabet.Rough...)
	letters = append(letters, p.alphabet.Regular...)
	fixed := model.NewSample(len(p.alphabet.Regular), grid.Steps)
	if p.driver != nil {
		joint, fixed = append(joint, p.driver), nil
	}
	a := p.Augmentation.deterministic(grid.Start, grid.End-grid.Start)
	for channel, values := range fixed {
		for k := 0; k < len(values) && !p.m.Stopped(); k++ {
			if values[k] = grid.At(k); a.At != nil {
				values[k], _ = a.At(channel, values[k], min(max(0, a.Panels-1), int(float64(k)/float64(grid.Steps)*float64(a.Panels))))
			}
		}
	}
	samplers, dim := joint.Samplers(p.m, grid), p.alphabet.Dim()
	return func() func(*rand.Rand, []algebra.Float) {
		sample, channels := samplers(), append(model.NewSample(joint.Dim(), grid.Steps), fixed...)
		return func(r *rand.Rand, points []algebra.Float) {
			sample(r, channels)
			for c, values := range channels {
				for k, x := range values {
					points[k*dim+int(letters[c])-1] = algebra.Float(x)
				}
			}
		}
	}
}
