package model

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// Model is a process X.
type Model interface {
	Dim() int
	// Parameters returns the numbers that decide whether results can be exact.
	Parameters() []algebra.Number
	// Check fails the meter unless X is a valid process up to the time end.
	Check(m *budget.Meter, start, end float64)
	// Correlators plans the moments of a query. The result makes one evaluator for each thread.
	Correlators(m *budget.Meter, q Query) func() Evaluator
	// Samplers plans paths on a grid. The result makes one sampler for each stream of random numbers.
	Samplers(m *budget.Meter, grid Grid) func() Sampler
}

// Query asks for moments at times within Length of Start.
type Query struct {
	Start, Length float64
	Patterns      []Pattern
	// Magnitudes asks instead for the size of the terms that make up each moment, to which
	// its rounding error is proportional. A model with little cancellation may ignore it.
	Magnitudes bool
}

// Pattern stands for E ∏ (Xⁱ(tⱼ) − Xⁱ(start))^Pattern[j][i]. The last time is the end of the interval.
type Pattern [][]int

// MaxBatch is the most nodes in a batch.
const MaxBatch = 128

// Batch holds increasing times for N nodes. Time[j][n] counts from the start,
// and Gap[j][n] from time j − 1. Differences of times are formed by adding gaps,
// which keeps their digits. The first Fixed times, and the last, are the same in all nodes.
type Batch struct {
	N, Fixed  int
	Time, Gap [][]float64
}

// NewBatch returns room for nodes with that many times.
func NewBatch(times int) *Batch { return &Batch{Time: Rows(times), Gap: Rows(times)} }

// Rows returns n rows with room for a batch.
func Rows(n int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, n*MaxBatch), MaxBatch))
}

// RowBytes is the memory of n rows for all threads.
func RowBytes(m *budget.Meter, n int) float64 {
	return float64(n) * 8 * MaxBatch * float64(m.Limits().Threads)
}

// Evaluator writes the moment of pattern p at node n to out[p][n].
type Evaluator func(b *Batch, out [][]float64)

// Grid is Steps equal steps from Start to End.
type Grid struct {
	Start, End float64
	Steps      int
}

// Step returns the length of one step.
func (g Grid) Step() float64 { return (g.End - g.Start) / float64(g.Steps) }

// At returns time number k.
func (g Grid) At(k int) float64 { return g.Start + (g.End-g.Start)*float64(k)/float64(g.Steps) }

// Sampler writes component i at time number k to out[i][k].
type Sampler func(r *rand.Rand, out [][]float64)

// Process is the public face of a model.
type Process struct {
	Model Model
}

// Dim returns the number of components.
func (p Process) Dim() int { return p.Model.Dim() }

// Moment returns one correlator.
func (p Process) Moment(start float64, times []float64, powers [][]int) (float64, error) {
	return budget.Run(context.Background(), func(m *budget.Meter) float64 { return Moment(m, p.Model, start, times, powers) })
}

// Moment returns one correlator of x.
func Moment(m *budget.Meter, x Model, start float64, times []float64, powers Pattern) float64 {
	wellFormed := func(row []int) bool { return len(row) == x.Dim() && slices.Min(row) >= 0 }
	switch {
	case len(times) != len(powers) || slices.ContainsFunc(powers, func(row []int) bool { return !wellFormed(row) }):
		m.Fail(errors.New("a moment needs, for each time, a power of each component"))
	case len(times) == 0:
		return 1
	case !slices.IsSorted(times) || !(0 <= start && start <= times[0]):
		m.Fail(errors.New("the times must increase, and lie within the interval"))
	}
	if !m.Reserve("this correlator", RowBytes(m, 2*len(times))) {
		return 0
	}
	b, out, previous := NewBatch(len(times)), Rows(1), start
	b.N = 1
	for j, t := range times {
		b.Time[j][0], b.Gap[j][0], previous = t-start, t-previous, t
	}
	if x.Check(m, start, previous); m.Stopped() {
		return 0
	}
	if evaluators := x.Correlators(m, Query{Start: start, Length: previous - start, Patterns: []Pattern{powers}}); !m.Stopped() {
		evaluators()(b, out)
	}
	return out[0][0]
}

// Correlated is the interface that a host implements.
type Correlated interface {
	Dim() int
	Moment(start float64, times []float64, powers [][]int) (float64, error)
}

// Of returns the model behind a process, or one that asks a host's process for its moments.
func Of(x Correlated) Model {
	if own, ok := x.(Process); ok {
		return own.Model
	}
	return host{x}
}

type host struct{ Correlated }

func (host) Parameters() []algebra.Number { return nil }

func (h host) Check(m *budget.Meter, _, _ float64) {
	if h.Dim() < 1 {
		m.Fail(fmt.Errorf("a process needs at least one component, not %d", h.Dim()))
	}
}

func (h host) Correlators(m *budget.Meter, q Query) func() Evaluator {
	return func() Evaluator {
		times := make([]float64, len(q.Patterns[0]))
		return func(b *Batch, out [][]float64) {
			for n := 0; n < b.N && !m.Stopped(); n++ {
				for j := range times {
					times[j] = q.Start + min(b.Time[j][n], q.Length)
				}
				for p, pattern := range q.Patterns {
					var err error
					out[p][n], err = h.Moment(q.Start, times, pattern)
					m.Fail(err)
				}
			}
		}
	}
}

func (host) Samplers(m *budget.Meter, _ Grid) func() Sampler {
	m.Fail(errors.New(`this process gives only its correlators, so it cannot be sampled: use method="quadrature" or "qmc"`))
	return nil
}

// NewSample returns room for what a [Sampler] writes.
func NewSample(dim, steps int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, dim*(steps+1)), steps+1))
}

// Fill sets all of row to x.
func Fill(row []float64, x float64) {
	for n := range row {
		row[n] = x
	}
}
