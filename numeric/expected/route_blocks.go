package expected

import (
	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/internal/model"
)

// offerBlocks serves the standard coordinates of classes of fBM with many rough letters and few of time, in floats.
// At such degrees, the change from Ψ-coordinates would multiply their rounding errors beyond the usual tolerance.
func offerBlocks(p *problem, w algebra.Word, q question) offer {
	const leastRough, mostRegular = 10, 4
	f, isFractional := model.AsFractional(p.model)
	if !isFractional || !f.Stationary || !q.isClass || q.psi || p.Method != Auto || p.closedOnly || p.has(w, ^timeKind) {
		return offer{}
	}
	degree := p.degreeOf(w)
	return offer{standard: degree.rough >= leastRough && degree.regular <= mostRegular, asClass: true}
}

// byBlocks takes each block for a monomial in the increment between the time letters beside it.
func byBlocks[V algebra.Scalar[V]](p *problem, a arithmetic[V], words []algebra.Word, _ coordinates) []V {
	bounded := func(algebra.Word, []int) float64 { return 1 }
	return integrateIncrements(p, a, words, p.lettersBesideBlocks, bounded)
}

// lettersBesideBlocks returns the places of the regular letters that have a rough neighbour.
func (p *problem) lettersBesideBlocks(w algebra.Word) (places []int) {
	for i := range w.Len() {
		if !p.isRoughAt(w, i) && (p.isRoughAt(w, i-1) || p.isRoughAt(w, i+1)) {
			places = append(places, i)
		}
	}
	return places
}

// isRoughAt reports whether w has a rough letter at a place.
func (p *problem) isRoughAt(w algebra.Word, i int) bool {
	return 0 <= i && i < w.Len() && !p.Split.IsRegular(w.At(i))
}
