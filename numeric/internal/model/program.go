package model

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// program is straight-line code over rows that hold one number for each node of a batch.
// A row that is the same for all nodes has length 1, which saves most of the work.
type program struct {
	m     *budget.Meter
	last  int // the number of the last time
	rows  int
	steps []step
}

// Two rows need no step.
const (
	zeroRow = -1
	oneRow  = 0
)

// step fills rows from row on: either a leaf, which depends on some times, or a sum of terms.
type step struct {
	row, width int
	times      []int
	leaf       leaf
	terms      []term
}

// leaf fills its rows, whose lengths are set. It may read the earlier rows in all.
type leaf func(b *Batch, all, out [][]float64)

// term is a weight times the product of two rows.
type term struct {
	weight      float64
	left, right int
}

const theProgram = "the Isserlis formula"

func newProgram(m *budget.Meter, q Query) *program {
	return &program{m: m, last: q.times() - 1, rows: oneRow + 1}
}

// add returns the first row of a new step.
func (p *program) add(s step) int {
	const bytesPerTerm = 32
	p.m.Reserve(theProgram, RowBytes(p.m, s.width)+float64(bytesPerTerm*len(s.terms)))
	s.row = p.rows
	p.rows += s.width
	p.steps = append(p.steps, s)
	return s.row
}

// addLeaf returns the row that fill writes, as a function of some times.
func (p *program) addLeaf(fill func(b *Batch, out []float64), times ...int) int {
	return p.add(step{width: 1, times: times, leaf: func(b *Batch, _, out [][]float64) { fill(b, out[0]) }})
}

// addSum returns the row of a sum.
func (p *program) addSum(terms []term) int {
	terms = slices.DeleteFunc(terms, func(t term) bool { return t.left == zeroRow || t.right == zeroRow || t.weight == 0 })
	switch {
	case len(terms) == 0:
		return zeroRow
	case len(terms) == 1 && terms[0].weight == 1 && terms[0].right == oneRow:
		return terms[0].left
	}
	return p.add(step{width: 1, terms: terms})
}

// addInner returns the first of the rows that other correlators fill, one for each of their patterns.
// It must be the program's first step, and those correlators must be passed to [program.correlators].
func (p *program) addInner(inner Correlators) int { return p.add(step{width: len(inner.Zero)}) }

// correlators returns the plan whose results are these rows. Inner is nil unless [program.addInner] was called.
func (p *program) correlators(results []int, inner *Correlators) Correlators {
	zero := make([]bool, len(results))
	for k, row := range results {
		zero[k] = row == zeroRow
	}
	newEvaluator := func() Evaluator {
		all, steps := Rows(p.rows), slices.Clone(p.steps)
		all[oneRow] = append(all[oneRow][:0], 1)
		if inner != nil {
			evaluate := inner.NewEvaluator()
			steps[0].times = []int{max(0, p.last-1)} // the time that varies in every batch
			steps[0].leaf = func(b *Batch, _, out [][]float64) { evaluate(b, out) }
		}
		return func(b *Batch, out [][]float64) {
			for k := range steps {
				p.run(&steps[k], b, all)
			}
			for k, row := range results {
				switch {
				case row == zeroRow:
					clear(out[k][:b.N])
				case len(all[row]) == 1:
					Fill(out[k][:b.N], all[row][0])
				default:
					copy(out[k], all[row])
				}
			}
		}
	}
	return Correlators{newEvaluator, zero}
}

func (p *program) run(s *step, b *Batch, all [][]float64) {
	if s.leaf == nil {
		all[s.row] = sumTerms(s.terms, all, all[s.row][:b.N])
		return
	}
	length := 1
	for _, time := range s.times {
		if time >= b.Fixed && time != p.last {
			length = b.N
		}
	}
	out := all[s.row : s.row+s.width]
	for k := range out {
		out[k] = out[k][:length]
	}
	s.leaf(b, all, out)
}

// valueAt reads a row at a node.
func valueAt(row []float64, n int) float64 { return row[min(n, len(row)-1)] }

// sumTerms writes a sum to out, and returns out with the length that the sum needs.
func sumTerms(terms []term, all [][]float64, out []float64) []float64 {
	constant, varies := 0.0, false
	for _, t := range terms {
		left, right := all[t.left], all[t.right]
		if len(left) == 1 && len(right) == 1 {
			constant += t.weight * left[0] * right[0]
		} else {
			varies = true
		}
	}
	if !varies {
		return append(out[:0], constant)
	}
	Fill(out, constant)
	for _, t := range terms {
		left, right := all[t.left], all[t.right]
		if len(left) == 1 {
			left, right = right, left
		}
		switch {
		case len(left) == 1:
		case len(right) == 1:
			floats.AddScaled(out, t.weight*right[0], left)
		default:
			left, right = left[:len(out)], right[:len(out)]
			for n := range out {
				out[n] += t.weight * left[n] * right[n]
			}
		}
	}
	return out
}

// remembered returns f with a memory of its results.
func remembered[K comparable](f func(K) int) func(K) int {
	rows := map[K]int{}
	return func(key K) int {
		row, ok := rows[key]
		if !ok {
			row = f(key)
			rows[key] = row
		}
		return row
	}
}
