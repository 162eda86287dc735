package linalg

import (
	"math/big"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// prime is so small that a product of two residues, plus a third, fits a machine integer.
const prime = 1<<31 - 1

// rankModuloPrime returns a lower bound for the rank of rational vectors: those that are independent
// modulo a prime are independent. It is quick because residues do not grow.
func rankModuloPrime(m *budget.Meter, vs Vectors) int {
	const bytesPerIndex = 64
	defer m.ReleaseTo(m.Held())
	if !m.Reserve("this elimination", bytesPerIndex*float64(vs.length)) {
		return 0
	}
	e := modularEchelon{m: m, pivots: make([]sparse[uint64], vs.length), current: make([]uint64, vs.length)}
	rank := 0
	for i := 0; i < len(vs.entries) && rank < vs.length && !m.Stopped(); i++ {
		if e.insert(embedEntries(newIntegers(m), vs.entries[i])) {
			rank++
		}
	}
	return rank
}

// modularEchelon is an [echelon] of residues.
type modularEchelon struct {
	m *budget.Meter
	// pivots holds the vectors by the index at which they start, with a 1.
	pivots []sparse[uint64]
	// current is the vector under elimination, written out in full. Between two vectors it is 0.
	current []uint64
}

// insert adds a vector if it is independent of the others, and reports whether it was.
func (e modularEchelon) insert(v sparse[*big.Int]) bool {
	first, last := len(e.current), -1
	modulus, residue := big.NewInt(prime), new(big.Int)
	for k, index := range v.indices {
		e.current[index] = residue.Mod(v.values[k], modulus).Uint64()
		first, last = min(first, index), max(last, index)
	}
	for start := first; start <= last; start++ {
		if e.current[start] == 0 {
			continue
		}
		pivot := e.pivots[start]
		if pivot.indices == nil || e.m.Stopped() {
			e.keep(start, last)
			return true
		}
		factor := prime - e.current[start]
		for k, index := range pivot.indices {
			e.current[index] = (e.current[index] + factor*pivot.values[k]) % prime
		}
		last = max(last, pivot.indices[len(pivot.indices)-1])
	}
	return false
}

// keep moves the current vector, which lies between two indices, to the pivots.
func (e modularEchelon) keep(first, last int) {
	const bytesPerResidue = 32 // with its index, and spare room
	reciprocal := new(big.Int).ModInverse(new(big.Int).SetUint64(e.current[first]), big.NewInt(prime)).Uint64()
	pivot := &e.pivots[first]
	for index := first; index <= last; index++ {
		if e.current[index] != 0 {
			pivot.indices = append(pivot.indices, index)
			pivot.values = append(pivot.values, e.current[index]*reciprocal%prime)
			e.current[index] = 0
		}
	}
	rebook(e.m, 0, bytesPerResidue*len(pivot.indices))
}
