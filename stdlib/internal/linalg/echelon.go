package linalg

import (
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
)

// sparse is a vector over a ring: the entries that are not 0, by increasing index.
type sparse[T any] struct {
	indices []int
	values  []T
}

// echelon is a set of independent sparse vectors, no two of which start at the same index.
type echelon[T any] struct {
	m    *budget.Meter
	ring ring[T]
	// length is that of the vectors. Entries beyond it are carried along, but are never pivots.
	length int
	// pivots holds the vectors by the index at which they start.
	pivots map[int]sparse[T]
}

func newEchelon[T any](m *budget.Meter, r ring[T], length int) *echelon[T] {
	return &echelon[T]{m: m, ring: r, length: length, pivots: map[int]sparse[T]{}}
}

// insert adds a vector if it is independent of the others. Otherwise it returns what elimination leaves of it.
func (e *echelon[T]) insert(entries []Entry) (rest sparse[T]) {
	v := embedEntries(e.ring, entries)
	var spare sparse[T]
	for len(v.indices) > 0 && v.indices[0] < e.length && !e.m.Stopped() {
		e.ring.reduce(v.values)
		pivot, isTaken := e.pivots[v.indices[0]]
		if !isTaken {
			e.keep(v)
			return sparse[T]{}
		}
		v, spare = e.cancelFirst(v, pivot, spare), v
	}
	return v
}

// embedEntries returns a multiple of a vector, in a ring.
func embedEntries[T any](r ring[T], entries []Entry) sparse[T] {
	indices, numbers := make([]int, len(entries)), make([]algebra.Number, len(entries))
	for i, entry := range entries {
		indices[i], numbers[i] = entry.Index, entry.Value
	}
	elements, _ := r.embed(numbers)
	return sparse[T]{indices, elements}
}

func (e *echelon[T]) keep(v sparse[T]) {
	const bytesPerVector, bytesPerIndex = 96, 8
	rebook(e.m, 0, bytesPerVector+bytesPerIndex*len(v.indices)+bytesOf(e.ring, v.values))
	e.pivots[v.indices[0]] = sparse[T]{slices.Clone(v.indices), slices.Clone(v.values)}
}

// cancelFirst returns the combination of two vectors in which their first entries cancel. It overwrites room.
func (e *echelon[T]) cancelFirst(v, pivot, room sparse[T]) sparse[T] {
	result := sparse[T]{room.indices[:0], room.values[:0]}
	zero := e.ring.zero()
	i, j := 1, 1
	for i < len(v.indices) || j < len(pivot.indices) {
		index := min(v.indexAt(i), pivot.indexAt(j))
		x, y := zero, zero
		if v.indexAt(i) == index {
			x = v.values[i]
			i++
		}
		if pivot.indexAt(j) == index {
			y = pivot.values[j]
			j++
		}
		if entry := e.ring.cross(pivot.values[0], x, v.values[0], y); !e.ring.isZero(entry) {
			result.indices = append(result.indices, index)
			result.values = append(result.values, entry)
		}
	}
	return result
}

// indexAt returns the index of an entry or, past the last one, a number beyond all indices.
func (v *sparse[T]) indexAt(place int) int {
	if place == len(v.indices) {
		return math.MaxInt
	}
	return v.indices[place]
}
