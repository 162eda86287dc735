package linalg

import (
	"cmp"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/dense"
)

// Entry is a coordinate of a sparse vector that is not 0.
type Entry struct {
	Index int
	Value algebra.Number
}

// bytesPerEntry is the memory of an [Entry], and of the spare room beside it.
const bytesPerEntry = 64

// Vectors is a list of sparse vectors of one length.
type Vectors struct {
	length  int
	entries [][]Entry

	hasFloats, hasFormulas bool
}

// Add appends a vector, whose entries may come in any order. It keeps the slice.
func (vs *Vectors) Add(m *budget.Meter, entries []Entry) {
	m.Reserve("this matrix", bytesPerEntry*float64(1+len(entries)))
	slices.SortFunc(entries, func(a, b Entry) int { return cmp.Compare(a.Index, b.Index) })
	for _, e := range entries {
		vs.length = max(vs.length, e.Index+1)
		vs.hasFloats = vs.hasFloats || e.Value.IsFloat()
		vs.hasFormulas = vs.hasFormulas || e.Value.IsSymbolic()
	}
	vs.entries = append(vs.entries, entries)
}

func sparseColumns(m *budget.Meter, a dense.Array) Vectors {
	var columns Vectors
	for j := 0; j < a.Columns && !m.Stopped(); j++ {
		var entries []Entry
		for i := range a.Rows {
			if x := a.Entry(i, j); !x.IsZero() {
				entries = append(entries, Entry{i, x})
			}
		}
		columns.Add(m, entries)
	}
	return columns
}

// floatColumns returns the matrix whose columns are the vectors.
func (vs *Vectors) floatColumns(m *budget.Meter) dense.Array {
	shape := dense.Matrix(vs.length, len(vs.entries))
	floats := dense.NewFloats(m, shape)
	for j := 0; j < shape.Columns && !m.Stopped(); j++ {
		for _, e := range vs.entries[j] {
			floats[e.Index*shape.Columns+j] = e.Value.Float64(m)
		}
	}
	return dense.OfFloats(m, shape, floats)
}

// RankOf returns the number of independent vectors.
func (s Solver) RankOf(vs Vectors) int {
	m := s.Meter
	switch {
	case vs.hasFloats:
		return s.Rank(vs.floatColumns(m))
	case vs.hasFormulas:
		return sparseRank(m, formulas{m}, vs)
	}
	if rank := rankModuloPrime(m, vs); rank == min(vs.length, len(vs.entries)) {
		return rank
	}
	return sparseRank(m, newIntegers(m), vs)
}

// Relations returns a basis of the coefficients with which the vectors add up to 0. Unless they are
// floats, each has a 1 for a vector that depends on earlier ones, and a 0 for all other such vectors.
func (s Solver) Relations(vs Vectors) []dense.Array {
	m := s.Meter
	switch {
	case vs.hasFloats:
		return s.Nullspace(vs.floatColumns(m))
	case vs.hasFormulas:
		return sparseRelations(m, formulas{m}, vs)
	case rankModuloPrime(m, vs) == len(vs.entries):
		return nil
	}
	return sparseRelations(m, newIntegers(m), vs)
}

func sparseRank[T any](m *budget.Meter, r ring[T], vs Vectors) int {
	defer m.ReleaseTo(m.Held())
	e := newEchelon(m, r, vs.length)
	for i := 0; i < len(vs.entries) && len(e.pivots) < vs.length && !m.Stopped(); i++ {
		e.insert(vs.entries[i])
	}
	return len(e.pivots)
}

// sparseRelations gives each vector a mark: a 1 in a further coordinate of its own. When
// elimination leaves nothing of a vector but marks, they say which combination it has become.
func sparseRelations[T any](m *budget.Meter, r ring[T], vs Vectors) []dense.Array {
	var relations []dense.Array
	e := newEchelon(m, r, vs.length)
	for i := 0; i < len(vs.entries) && !m.Stopped(); i++ {
		mark := Entry{vs.length + i, algebra.Int(1)}
		marks := e.insert(append(slices.Clip(vs.entries[i]), mark))
		if len(marks.indices) == 0 {
			continue
		}
		own := r.number(marks.values[len(marks.values)-1])
		relations = append(relations, dense.Build(m, dense.Vector(len(vs.entries)), func(j, _ int) algebra.Number {
			place, isMarked := slices.BinarySearch(marks.indices, vs.length+j)
			if !isMarked {
				return algebra.Number{}
			}
			return r.number(marks.values[place]).Quo(m, own)
		}))
	}
	return relations
}
