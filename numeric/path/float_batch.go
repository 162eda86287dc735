package path

import (
	"cmp"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/numeric/internal/horner"
	"github.com/sigcalc/sigcalc/numeric/internal/parallel"
)

// floatBatch cuts paths into pieces to fill the vector lanes and the threads, and joins them by Chen's relation.
// The cuts depend on the paths alone, so the rounding does not depend on the threads.
type floatBatch struct {
	layout *algebra.Layout
	plan   *horner.Plan
}

type piece struct {
	points, signature []algebra.Float
}

const (
	// longPiece is the number of segments from which a piece is worth a thread's time.
	longPiece = 1 << 14
	// maxLaneBytes is the most working storage for which lanes are used.
	maxLaneBytes = 256 << 20
)

func (b floatBatch) sign(m *budget.Meter, paths []Path[algebra.Float]) []algebra.Tensor[algebra.Float] {
	pieces, ends := b.cut(paths)
	if !b.suitsLanes(m, len(pieces)) {
		parallel.Range(m, len(pieces), 1, func(i int) { pieces[i].signature = b.plan.Single(m, pieces[i].points) })
	} else if m.Reserve("these signatures", floatBytes*float64(len(pieces))*float64(b.layout.Len())) {
		b.runLanes(m, slices.Clone(pieces))
	}
	results := make([]algebra.Tensor[algebra.Float], len(paths))
	powers := purePowersOf(b.layout)
	const tasks = 64
	parallel.Range(m, len(paths), 1+len(paths)/tasks, func(i int) {
		own := pieces[ends[i]:ends[i+1]]
		results[i] = tensor(m, b.layout, own[0].signature)
		for _, next := range own[1:] {
			if factor := tensor(m, b.layout, next.signature); !m.Stopped() {
				var err error
				results[i], err = results[i].Mul(m.Context(), factor)
				m.Fail(err)
			}
		}
		if !m.Stopped() {
			results[i] = withExtents(results[i], paths[i], powers)
		}
	})
	return results
}

// suitsLanes reports whether their storage is small beside the budget. A single piece would leave all but one lane empty.
func (b floatBatch) suitsLanes(m *budget.Meter, pieces int) bool {
	const shareOfBudget, mostForOnePiece = 1.0 / 16, 1 << 20
	most := min(maxLaneBytes, shareOfBudget*float64(m.Limits().Memory))
	if pieces == 1 {
		most = min(most, mostForOnePiece)
	}
	return b.plan.LaneBytes() <= most
}

// cut returns the pieces in order, and for path i the range ends[i] to ends[i+1] of its own.
func (b floatBatch) cut(paths []Path[algebra.Float]) (pieces []*piece, ends []int) {
	total := 1
	for _, p := range paths {
		total += p.Len() - 1
	}
	groups := 1 + total/(horner.Width*longPiece)
	if groups > 1 {
		groups += groups % 2
	}
	const segmentsPerLevel = 16 // that a join costs
	_, _, level := b.layout.Shape().Level.Bounds()
	shortest := segmentsPerLevel * (level + 1)
	ends = []int{0}
	for _, p := range paths {
		segments := p.Len() - 1
		share := int(float64(segments)/float64(total)*float64(groups*horner.Width) + 0.5)
		count := max(1, min(share, segments/shortest))
		boundary := func(k int) int { return int(int64(segments) * int64(k) / int64(count)) }
		for k := range count {
			pieces = append(pieces, &piece{points: p.coords[boundary(k)*p.dim : (boundary(k+1)+1)*p.dim]})
		}
		ends = append(ends, len(pieces))
	}
	return pieces, ends
}

func (b floatBatch) runLanes(m *budget.Meter, pieces []*piece) {
	slices.SortStableFunc(pieces, func(p, q *piece) int { return cmp.Compare(len(q.points), len(p.points)) })
	parallel.Each(m, (len(pieces)+horner.Width-1)/horner.Width, func() func(int) {
		lanes := b.plan.NewLanes(m)
		var points, signatures [][]algebra.Float
		return func(group int) {
			points, signatures = points[:0], signatures[:0]
			for _, p := range pieces[group*horner.Width : min(len(pieces), (group+1)*horner.Width)] {
				p.signature = make([]algebra.Float, b.layout.Len())
				points, signatures = append(points, p.points), append(signatures, p.signature)
			}
			lanes.Run(points)
			lanes.Signatures(signatures)
		}
	})
}
