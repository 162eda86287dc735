package diagram

import "math/bits"

// relation is Σ sign·L(set) = total, for the linear forms L(S) = 1 + Σ s(e), over the edges e in S,
// whose powers divide the Laplace transform of a diagram. So the signed sets add up to nothing.
type relation struct {
	sets, signs []int
	total       int
}

// findRelation returns one among some sets, given as a mask with a bit for each, or else the empty one. It prefers a total
// other than 0, and then few sets. The sets of gaps on a line need no other coefficients than ±1.
func findRelation(support uint) (best relation) {
	var sets []int
	for ; support != 0; support &= support - 1 {
		sets = append(sets, bits.TrailingZeros(support))
	}
	isBetter := func(r relation) bool {
		if (r.total != 0) != (best.total != 0) {
			return r.total != 0
		}
		return len(r.sets) < len(best.sets)
	}
	eachSigning(sets, relation{}, func(r relation) {
		if r.holds() && (best.sets == nil || isBetter(r)) {
			best = r
		}
	})
	return best
}

// eachSigning extends a relation in every way by the sets, each left out, added or subtracted. The first sign is +1.
func eachSigning(sets []int, r relation, visit func(relation)) {
	if len(sets) == 0 {
		visit(r)
		return
	}
	eachSigning(sets[1:], r, visit)
	for _, sign := range []int{1, -1} {
		if sign > 0 || len(r.sets) > 0 {
			longer := relation{append([]int{sets[0]}, r.sets...), append([]int{sign}, r.signs...), r.total + sign}
			eachSigning(sets[1:], longer, visit)
		}
	}
}

func (r relation) holds() bool {
	var sums [bits.UintSize]int
	for k, set := range r.sets {
		for e := 0; set>>e != 0; e++ {
			sums[e] += r.signs[k] * (set >> e & 1)
		}
	}
	return len(r.sets) > 0 && sums == [bits.UintSize]int{}
}

// move is a term of a recurrence: the diagram with a gap less under one set, and one more under another unless that is 0.
type move struct {
	lower, raise int
	// The weight is sign/divisor.
	sign, divisor int
}

// moves returns the partial fractions of a relation. Dividing it by its total, or else by its first form, gives 1,
// and multiplying the transform by that lowers a shape in each term. In the end some set has no gaps left.
func (r relation) moves() (moves []move) {
	for k, set := range r.sets {
		switch {
		case r.total != 0:
			moves = append(moves, move{lower: set, sign: r.signs[k], divisor: r.total})
		case k > 0:
			moves = append(moves, move{lower: set, raise: r.sets[0], sign: -r.signs[k] * r.signs[0], divisor: 1})
		}
	}
	return moves
}
